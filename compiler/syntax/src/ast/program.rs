//! Programs and the outline of their PROCEDURE DIVISION.

use ferrocob_source::Span;

use super::{Block, DataDivision, Environment, Expression, Name, OpenMode, QualifiedName, RoundingMode, Spanned};

#[derive(Clone, Debug)]
pub struct Program {
    pub header: ProgramHeader,
    pub options: Vec<Spanned<ProgramOption>>,
    pub environment: Environment,
    pub data: DataDivision,
    pub procedure: Option<ProcedureDivision>,
    pub contained: Vec<Program>,
    /// The name in END PROGRAM or END FUNCTION.
    pub end: Option<Spanned<String>>,
    /// The last token of the program.
    pub last: Span,
}

#[derive(Clone, Debug)]
pub struct ProgramHeader {
    pub is_function: bool,
    /// As written. Empty if there is no PROGRAM-ID.
    pub name: Spanned<String>,
    pub external_name: Option<Spanned<String>>,
    pub attributes: Vec<Spanned<ProgramAttribute>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProgramAttribute {
    Common,
    Initial,
    Recursive,
    Resident,
    /// `IS PROTOTYPE`
    Prototype,
    /// `IS EXTERNAL`: Micro Focus's prototype, which applies to every literal CALL of the name.
    External,
}

#[derive(Clone, Debug)]
pub enum ProgramOption {
    DefaultRounding(RoundingMode),
    /// A clause that only states the default.
    Native,
}

#[derive(Clone, Debug, Default)]
pub struct ProcedureDivision {
    pub span: Span,
    pub convention: Option<Name>,
    pub signature: Signature,
    pub body: Vec<ProcedureItem>,
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub is_chaining: bool,
    pub parameters: Vec<Parameter>,
    pub returning: Option<Spanned<Returning>>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// `None` if no mode is written here, in which case the last one that was written applies.
    pub mode: Option<PassingMode>,
    pub size: Option<Spanned<ValueSize>>,
    pub is_optional: bool,
    /// `None` for ANY.
    pub name: Option<Name>,
    pub is_repeated: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassingMode {
    Reference,
    Content,
    Value,
}

/// `[UNSIGNED] SIZE IS n`; `bytes` is `None` for AUTO.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueSize {
    pub is_unsigned: bool,
    pub bytes: Option<u64>,
}

#[derive(Clone, Debug)]
pub enum Returning {
    Item(Expression),
    /// OMITTED, NOTHING or NULL
    Nothing,
}

#[derive(Clone, Debug)]
pub enum ProcedureItem {
    Declaratives(Span),
    EndDeclaratives(Span),
    Section { name: Name, segment: Option<Expression> },
    Paragraph(Name),
    Use(Spanned<Use>),
    Sentence(Block),
}

#[derive(Clone, Debug)]
pub enum Use {
    FileError {
        is_global: bool,
        files: Vec<Name>,
    },
    ModeError {
        is_global: bool,
        mode: OpenMode,
    },
    Debugging(Vec<DebuggingTarget>),
    BeforeReporting {
        is_global: bool,
        group: QualifiedName,
    },
    /// A form that the parser has refused.
    Unsupported,
}

#[derive(Clone, Debug)]
pub enum DebuggingTarget {
    AllProcedures(Span),
    AllReferences(QualifiedName),
    /// A procedure, a file or a data item.
    Named(QualifiedName),
}
