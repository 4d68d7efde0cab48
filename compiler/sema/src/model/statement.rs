//! The statements of the PROCEDURE DIVISION.

use std::fmt;
use std::rc::Rc;

pub use ferrocob_abi::function::Stream;
pub use ferrocob_abi::program::Launch;
pub use ferrocob_abi::service::Service;
pub use ferrocob_abi::text::Adjective;
use ferrocob_source::Span;
pub use ferrocob_syntax::ast::Verb;
use ferrocob_values::Rounding;
use ferrocob_values::compare::Collation;

use super::{
    AreaId, Category, Condition, Expression, FileStatement, ItemId, Operator, ParagraphId, ProgramId, Range, Reference,
    Scalar, Sort, SortKey,
};

#[derive(Clone, Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    pub origin: Origin,
    pub checks: Checks,
}

/// The source statement that a checked one comes from. It is displayed as FUNCTION EXCEPTION-STATEMENT names it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// None: sema has made it up.
    #[default]
    Implicit,
    Written(Verb),
    /// The GO TO of a paragraph that ALTER changes.
    AlteredGoTo,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Implicit => Ok(()),
            Origin::Written(verb) => verb.fmt(f),
            Origin::AlteredGoTo => f.write_str("GO TO"),
        }
    }
}

/// The run-time checks in force, from `-debug`, `-fec`, `>>TURN` and the like.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Checks {
    pub subscripts: bool,
    /// Without it a subscript is held only to the table's greatest size (`subscript-check: max`).
    pub subscripts_follow_depending: bool,
    pub modification: bool,
    /// `ref-mod-zero-length`.
    pub zero_length_allowed: bool,
    pub depending: bool,
    /// A zoned or packed item that is read as a number holds one.
    pub numeric: bool,
    /// A based item has an address, and a parameter is passed and long enough.
    pub linkage: bool,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// The source is located once. A pointer or an index is moved like a number.
    Move {
        source: Expression,
        targets: Vec<Reference>,
    },
    /// ADD, SUBTRACT, MULTIPLY, DIVIDE, COMPUTE and SET UP or DOWN. CORRESPONDING has several computations.
    Arithmetic {
        computations: Vec<Computation>,
        size_error: Handlers,
    },
    DivideWithRemainder(Box<Division>),
    Initialize(Box<Initialize>),
    Inspect(Box<Inspect>),
    String(Box<Concatenation>),
    Unstring(Box<Unstring>),
    Display {
        operands: Vec<Expression>,
        stream: Stream,
        newline: bool,
    },
    /// The runtime may store into an operand that is `Expression::Data`.
    Service {
        service: Service,
        operands: Vec<Option<Expression>>,
        exception: Handlers,
    },
    /// SET ADDRESS OF, for an area that is `Residence::Based`. ALLOCATE and FREE of a based item go through this, a
    /// service and a pointer of sema's.
    SetAddress {
        area: AreaId,
        address: Expression,
    },

    /// Gives a based area whose record has `Any::Length` the address and the length that are in a cell of 16 bytes.
    Bind {
        area: AreaId,
        cell: Reference,
    },

    /// IF and EVALUATE: the first arm whose condition holds.
    If {
        arms: Vec<(Condition, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    /// Statements that `Leave` can cut short: a sentence with NEXT SENTENCE, a paragraph with EXIT PARAGRAPH, a PERFORM
    /// with EXIT PERFORM, or its body with EXIT PERFORM CYCLE.
    Block {
        label: Label,
        body: Vec<Statement>,
    },
    /// Goes to the end of the enclosing block with this label.
    Leave(Label),
    /// A plain out-of-line PERFORM. Any other is a `Repeat` around one.
    Perform(Range),
    Repeat {
        repetition: Repetition,
        body: Vec<Statement>,
    },
    /// PERFORM THREAD. Sema moves an inline body to a paragraph that control cannot fall into.
    PerformThread {
        range: Range,
        handle: Option<Reference>,
    },
    GoTo(ParagraphId),
    /// Also an alterable GO TO, whose selector is an item of sema's that ALTER sets.
    GoToDepending {
        targets: Vec<ParagraphId>,
        selector: Expression,
    },
    Search(Box<Search>),
    SearchAll(Box<SearchAll>),

    Call(Box<Call>),
    /// GOBACK and EXIT FUNCTION. Sema moves the value of a RETURNING phrase to RETURN-CODE first.
    GoBack,
    /// EXIT PROGRAM, which does nothing in the program that the run started with.
    ExitProgram,
    /// The operand is the exit status.
    StopRun(Expression),
    /// A run-time error with this message: control has reached a place where it must not be.
    Fail(String),

    File(Box<FileStatement>),
    Sort(Box<Sort>),
    /// SORT of a table. `table` has the subscripts of the tables around it only.
    SortTable {
        table: Reference,
        keys: Vec<SortKey>,
        collation: Option<Rc<Collation>>,
    },
}

/// Unique in its paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// A pair of phrases such as ON SIZE ERROR and NOT ON SIZE ERROR. A phrase that is present is `Some`, even if empty.
#[derive(Clone, Debug, Default)]
pub struct Handlers {
    pub on: Option<Vec<Statement>>,
    pub not_on: Option<Vec<Statement>>,
}

/// Evaluates `value` once. Then each receiver in turn is located and gets `value`, or `receiver combine value`.
#[derive(Clone, Debug)]
pub struct Computation {
    pub value: Expression,
    pub combine: Option<Operator>,
    pub receivers: Vec<Receiver>,
}

/// A numeric, numeric-edited, index or pointer item.
#[derive(Clone, Debug)]
pub struct Receiver {
    pub target: Reference,
    pub rounding: Rounding,
}

#[derive(Clone, Debug)]
pub struct Division {
    pub dividend: Expression,
    pub divisor: Expression,
    pub quotient: Receiver,
    pub remainder: Reference,
    pub size_error: Handlers,
}

/// INITIALIZE of one item. Each elementary item takes the first that applies: its VALUE, a replacement, its default.
#[derive(Clone, Debug)]
pub struct Initialize {
    pub target: Reference,
    pub with_filler: bool,
    /// The categories of TO VALUE. With `Category::Group`, the VALUE of a group counts too.
    pub to_value: Vec<Category>,
    pub replacing: Vec<(Category, Expression)>,
    /// TO DEFAULT, or neither of the other two phrases.
    pub to_default: bool,
}

/// INSPECT does its three parts in this order.
#[derive(Clone, Debug)]
pub struct Inspect {
    pub subject: Expression,
    pub backward: bool,
    pub tallying: Vec<(Reference, InspectPhrase)>,
    pub replacing: Vec<(InspectPhrase, Expression)>,
    /// The pattern of the phrase holds the characters that are converted.
    pub converting: Option<(InspectPhrase, Expression)>,
}

#[derive(Clone, Debug)]
pub struct InspectPhrase {
    pub scope: Adjective,
    /// `None` for CHARACTERS.
    pub pattern: Option<Expression>,
    pub before: Option<Expression>,
    pub after: Option<Expression>,
    /// Each delimiter is sought in what the one written ahead of it has left.
    pub is_before_first: bool,
}

/// STRING.
#[derive(Clone, Debug)]
pub struct Concatenation {
    /// Each with its delimiter, or `None` for SIZE.
    pub sources: Vec<(Expression, Option<Expression>)>,
    pub target: Reference,
    pub pointer: Option<Reference>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct Unstring {
    pub source: Expression,
    /// Each with whether it has ALL.
    pub delimiters: Vec<(Expression, bool)>,
    pub targets: Vec<UnstringTarget>,
    pub pointer: Option<Reference>,
    pub tallying: Option<Reference>,
    pub overflow: Handlers,
}

#[derive(Clone, Debug)]
pub struct UnstringTarget {
    pub target: Reference,
    pub delimiter: Option<Reference>,
    pub count: Option<Reference>,
}

#[derive(Clone, Debug)]
pub enum Repetition {
    Forever,
    Times(Expression),
    Until {
        condition: Condition,
        test_after: bool,
    },
    /// VARYING, then each AFTER.
    Varying {
        levels: Vec<Varying>,
        test_after: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Varying {
    /// The MOVE for FROM.
    pub start: Vec<Statement>,
    /// The ADD for BY.
    pub step: Vec<Statement>,
    pub until: Condition,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub table: ItemId,
    /// The table's index that the search runs on.
    pub index: ItemId,
    /// Another index or item that goes up with it.
    pub varying: Option<Reference>,
    pub at_end: Vec<Statement>,
    pub arms: Vec<(Condition, Vec<Statement>)>,
}

#[derive(Clone, Debug)]
pub struct SearchAll {
    pub table: ItemId,
    pub index: ItemId,
    /// In the order of the KEY phrases.
    pub keys: Vec<SearchKey>,
    pub at_end: Vec<Statement>,
    pub found: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct SearchKey {
    /// The key item, subscripted with the index.
    pub key: Expression,
    pub value: Expression,
    pub descending: bool,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
    /// The C type of the result, and the item that it is MOVEd to: RETURNING, or else RETURN-CODE. `None` ignores it.
    pub result: Option<(Scalar, Reference)>,
    /// `None` for an ordinary CALL. Otherwise `callee` is `Callee::Named`.
    pub launch: Option<Launch>,
    /// HANDLE IN.
    pub handle: Option<Reference>,
    pub exception: Handlers,
}

#[derive(Clone, Debug)]
pub enum Callee {
    /// A literal that names a visible program.
    Contained(ProgramId),
    /// Bound by the linker: CALL STATIC, or a call convention that says so. Lowering applies `-fstatic-call` and `-K`.
    Static(Vec<u8>),
    /// A literal, an item or a function.
    Named(Expression),
    Pointer(Expression),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Omitted,
    Reference(Reference),
    /// The address of a copy, with a NUL after it. A number that is not an item goes as a 4-byte native integer if it
    /// is an integer that fits, as an 8-byte one if it is a larger integer, and otherwise as USAGE DISPLAY. Where a
    /// prototype or the dialect wants another format, sema moves the value to an item of its own first.
    Content(Expression),
    /// A number, a pointer, or text as its address (`Scalar::Pointer`) or its first byte.
    Value(Expression, Scalar),
}
