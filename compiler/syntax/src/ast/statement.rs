//! Statements.

use ferrocob_source::Span;

use super::{
    Accept, CloseMode, Condition, DisplayGroup, Expression, GenerateDocument, Name, OpenFile, Operator, PassingMode,
    QualifiedName, Read, ReportAction, Retry, Returning, ScreenFlag, Signature, Sort, Spanned, StartPosition,
    ValueSize, Write,
};

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Statement {
    pub verb: super::Verb,
    /// The span of the verb.
    pub span: Span,
    pub kind: Box<StatementKind>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Accept(Box<Accept>),
    Allocate(Allocate),
    Alter(Vec<(QualifiedName, QualifiedName)>),
    Arithmetic(Arithmetic),
    Call(Box<Call>),
    Cancel(Vec<Expression>),
    Close(Vec<(Name, CloseMode)>),
    Commit,
    /// A statement of the communication module.
    Communication,
    Continue {
        after: Option<Expression>,
    },
    Delete {
        file: Name,
        retry: Option<Retry>,
        invalid_key: Handlers,
    },
    DeleteFiles(Vec<Name>),
    Display {
        groups: Vec<DisplayGroup>,
        exception: Handlers,
    },
    Entry {
        name: Expression,
        signature: Signature,
    },
    /// `ENTRY FOR GO TO`
    EntryLabel(Expression),
    Evaluate(Evaluate),
    Examine(Examine),
    Exhibit {
        is_changed: bool,
        is_named: bool,
        items: Vec<Expression>,
    },
    Exit(Exit),
    Free(Vec<Expression>),
    GenerateDocument(GenerateDocument),
    ParseJson(super::ParseJson),
    ParseXml(super::ParseXml),
    GoTo {
        targets: Vec<QualifiedName>,
        depending: Option<Expression>,
    },
    GoToEntry {
        targets: Vec<Expression>,
        depending: Option<Expression>,
    },
    If {
        condition: Option<Condition>,
        then: Block,
        otherwise: Block,
    },
    Initialize(Initialize),
    Inspect(Inspect),
    Move {
        source: Expression,
        targets: Vec<Expression>,
        is_corresponding: bool,
    },
    NextSentence,
    Open(Vec<OpenFile>),
    Perform(Perform),
    Raise(Name),
    Read(Box<Read>),
    Release(Box<Write>),
    Report(ReportAction),
    Return(Box<Read>),
    Rewrite(Box<Write>),
    Rollback,
    Search(Search),
    Set(Vec<Set>),
    Sort(Sort),
    Start {
        file: Name,
        position: Option<StartPosition>,
        length: Option<Expression>,
        invalid_key: Handlers,
    },
    Sql(Box<super::Sql>),
    Stop(Stop),
    String(StringStatement),
    Thread(Thread),
    Trace {
        is_on: bool,
    },
    Unlock(Name),
    Unstring(Unstring),
    Write(Box<Write>),
    /// A statement that the parser has refused.
    Unsupported,
}

/// A conditional phrase and its NOT form.
#[derive(Clone, Debug, Default)]
pub struct Handlers {
    pub on: Option<Block>,
    pub not_on: Option<Block>,
    pub span: Span,
}

impl Handlers {
    pub fn is_written(&self) -> bool {
        self.on.is_some() || self.not_on.is_some()
    }
}

#[derive(Clone, Debug)]
pub struct Arithmetic {
    pub form: ArithmeticForm,
    pub receivers: Vec<Receiver>,
    pub remainder: Option<Expression>,
    pub size_error: Handlers,
}

#[derive(Clone, Debug)]
pub enum ArithmeticForm {
    Compute(Expression),
    /// `receiver = receiver operator (the sum of the operands)`
    Update {
        operator: Operator,
        operands: Vec<Expression>,
    },
    /// `receiver = left operator (the sum of the operands)`
    Giving {
        left: Expression,
        operator: Operator,
        operands: Vec<Expression>,
    },
    Corresponding {
        operator: Operator,
        source: Expression,
    },
}

#[derive(Clone, Debug)]
pub struct Receiver {
    pub target: Expression,
    pub rounding: Option<Rounding>,
}

/// ROUNDED, with its MODE if it has one.
#[derive(Clone, Copy, Debug)]
pub struct Rounding(pub Option<RoundingMode>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundingMode {
    AwayFromZero,
    NearestAwayFromZero,
    NearestEven,
    NearestTowardZero,
    Prohibited,
    TowardGreater,
    TowardLesser,
    Truncation,
}

#[derive(Clone, Debug)]
pub struct Allocate {
    /// A based item, or a number of characters.
    pub what: Expression,
    pub is_characters: bool,
    pub is_initialized: bool,
    pub initial_value: Option<Expression>,
    pub returning: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub form: CallForm,
    /// STATIC, STDCALL, EXTERN or a mnemonic name
    pub convention: Option<Name>,
    pub target: Expression,
    /// `AS prototype`
    pub prototype: Option<Name>,
    pub handle: Option<Expression>,
    pub arguments: Vec<Argument>,
    pub returning: Option<Spanned<Returning>>,
    pub exception: Handlers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallForm {
    Plain,
    Thread,
    Run,
    Program,
    Chain,
}

#[derive(Clone, Debug)]
pub struct Argument {
    /// `None` if no mode is written here, in which case the last one that was written applies.
    pub mode: Option<PassingMode>,
    /// HP's `@item` and `\item\`, which apply to this argument alone.
    pub own_mode: Option<PassingMode>,
    pub size: Option<Spanned<ValueSize>>,
    /// `None` for OMITTED.
    pub value: Option<Expression>,
    pub memory_size: Option<Expression>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Evaluate {
    pub subjects: Vec<Spanned<Selection>>,
    pub branches: Vec<When>,
    pub other: Option<Block>,
}

/// One or more WHEN phrases and the statements that they share.
#[derive(Clone, Debug)]
pub struct When {
    pub alternatives: Vec<Spanned<Vec<Spanned<Selection>>>>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Selection {
    Any,
    Truth(bool),
    /// A value, a condition or part of one, and what follows THRU.
    Terms {
        terms: Condition,
        through: Option<Expression>,
    },
}

#[derive(Clone, Debug)]
pub enum Exit {
    Plain,
    Program(Option<Expression>),
    Function,
    Goback(Option<Expression>),
    Perform,
    PerformCycle,
    Paragraph,
    Section,
}

#[derive(Clone, Debug)]
pub enum Stop {
    Run(Option<Expression>),
    Message(Expression),
    Error(Option<Expression>),
}

#[derive(Clone, Debug)]
pub struct Initialize {
    pub targets: Vec<Expression>,
    pub with_filler: bool,
    /// `ALL TO VALUE` is `Some(None)`.
    pub to_value: Option<Option<Category>>,
    pub replacing: Vec<(Category, Expression)>,
    pub to_default: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    National,
    NationalEdited,
    Numeric,
    NumericEdited,
    Pointer,
    ProgramPointer,
}

#[derive(Clone, Debug)]
pub struct Inspect {
    pub subject: Expression,
    pub is_backward: bool,
    pub tallying: Vec<(Expression, Vec<InspectPhrase>)>,
    pub replacing: Vec<InspectPhrase>,
    /// CONVERTING or TRANSFORM
    pub converting: Option<Box<InspectPhrase>>,
}

#[derive(Clone, Debug)]
pub struct InspectPhrase {
    pub mode: InspectMode,
    /// `None` for CHARACTERS.
    pub pattern: Option<Expression>,
    pub replacement: Option<Expression>,
    pub bounds: Vec<InspectBound>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InspectMode {
    Characters,
    All,
    Leading,
    First,
    Trailing,
}

#[derive(Clone, Debug)]
pub struct InspectBound {
    pub is_before: bool,
    pub delimiter: Expression,
}

#[derive(Clone, Debug)]
pub struct Examine {
    pub subject: Expression,
    pub is_tallying: bool,
    /// [`InspectMode::Characters`] is UNTIL FIRST.
    pub mode: InspectMode,
    pub pattern: Expression,
    pub replacement: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Perform {
    pub body: PerformBody,
    pub repetition: Repetition,
    /// `IN THREAD`, with the item of `HANDLE IN`.
    pub thread: Option<Option<Expression>>,
}

#[derive(Clone, Debug)]
pub enum PerformBody {
    Range(ProcedureRange),
    Inline(Block),
}

#[derive(Clone, Debug)]
pub struct ProcedureRange {
    pub first: QualifiedName,
    pub last: Option<QualifiedName>,
}

#[derive(Clone, Debug, Default)]
pub enum Repetition {
    #[default]
    Once,
    Times(Expression),
    Forever,
    Until {
        tests_after: bool,
        condition: Condition,
    },
    Varying {
        tests_after: bool,
        loops: Vec<Varying>,
    },
}

#[derive(Clone, Debug)]
pub struct Varying {
    pub variable: Expression,
    pub from: Expression,
    pub by: Option<Expression>,
    pub until: Condition,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub is_all: bool,
    pub table: Expression,
    pub varying: Option<Expression>,
    pub at_end: Option<Block>,
    pub branches: Vec<(Condition, Block)>,
}

#[derive(Clone, Debug)]
pub enum Set {
    To { targets: Vec<Expression>, value: Expression },
    Step { targets: Vec<Expression>, is_down: bool, amount: Expression },
    Truth { targets: Vec<Expression>, value: bool },
    Switches { targets: Vec<Expression>, is_on: bool },
    Environment { name: Expression, value: Expression, exception: Handlers },
    Attributes { target: Expression, changes: Vec<(ScreenFlag, bool)> },
    LastExceptionOff,
}

#[derive(Clone, Debug)]
pub struct StringStatement {
    /// Operands with their delimiter; `None` is SIZE.
    pub sources: Vec<(Vec<Expression>, Option<Expression>)>,
    pub target: Expression,
    pub pointer: Option<Expression>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct Unstring {
    pub source: Expression,
    /// Each delimiter, and whether it has ALL.
    pub delimiters: Vec<(bool, Expression)>,
    pub targets: Vec<UnstringTarget>,
    pub pointer: Option<Expression>,
    pub tallying: Option<Expression>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct UnstringTarget {
    pub target: Expression,
    pub delimiter: Option<Expression>,
    pub count: Option<Expression>,
}

/// ACUCOBOL's statements for threads.
#[derive(Clone, Debug)]
pub enum Thread {
    /// WAIT, or RECEIVE if there is a `message`.
    Wait {
        message: Option<Expression>,
        from: ThreadChoice,
        options: Vec<WaitOption>,
        exception: Handlers,
    },
    Send {
        message: Expression,
        to: Vec<ThreadChoice>,
    },
    Stop(Option<Expression>),
    Lock,
    Unlock,
}

#[derive(Clone, Debug)]
pub enum ThreadChoice {
    Handle(Expression),
    Last,
    /// ANY THREAD or ALL THREADS
    Any,
}

#[derive(Clone, Debug)]
pub enum WaitOption {
    Timeout(Expression),
    NoWait,
    Thread(Expression),
    Size(Expression),
    Status(Expression),
}
