//! The ENVIRONMENT DIVISION.

use ferrocob_source::Span;

use super::{Clauses, Expression, Name, QualifiedName, Sharing, Sign, Spanned, ValueRange};

#[derive(Clone, Debug, Default)]
pub struct Environment {
    /// The header of the CONFIGURATION SECTION.
    pub configuration_span: Option<Span>,
    pub configuration: Vec<Spanned<Configuration>>,
    pub files: Vec<Select>,
    pub same_areas: Vec<Spanned<SameArea>>,
    /// Files that the other clauses of I-O-CONTROL name.
    pub mentioned_files: Vec<Name>,
    /// The files and items of APPLY COMMIT.
    pub committed: Vec<QualifiedName>,
}

/// A clause of any paragraph of the CONFIGURATION SECTION.
#[derive(Clone, Debug)]
pub enum Configuration {
    DebuggingMode,
    CollatingSequence(Name),
    SegmentLimit(Expression),
    /// A device, feature or switch, with the names of its states.
    Mnemonic {
        system_name: Name,
        mnemonic: Option<Name>,
        states: Vec<(bool, Name)>,
    },
    CallConvention {
        bits: Expression,
        mnemonic: Name,
    },
    Alphabet {
        name: Name,
        alphabet: Alphabet,
    },
    SymbolicCharacters {
        groups: Vec<(Vec<Name>, Vec<Expression>)>,
        alphabet: Option<Name>,
    },
    SymbolicConstants(Vec<(Vec<Name>, Vec<Expression>)>),
    Class {
        name: Name,
        ranges: Vec<ValueRange>,
        alphabet: Option<Name>,
    },
    Locale {
        name: Name,
        locale: Expression,
    },
    Currency {
        sign: Expression,
        symbol: Option<Expression>,
    },
    DecimalPointIsComma,
    NumericSign(Sign),
    Cursor(QualifiedName),
    CrtStatus(QualifiedName),
    ConsoleIsCrt,
    AllIntrinsics,
    Intrinsics(Vec<Name>),
    Function {
        name: Name,
        external_name: Option<Expression>,
    },
    Program {
        name: Name,
        external_name: Option<Expression>,
    },
    /// A clause that is documentation.
    Comment,
}

#[derive(Clone, Debug)]
pub enum Alphabet {
    Native,
    Ascii,
    Ebcdic,
    Listed(Vec<AlphabetEntry>),
}

#[derive(Clone, Debug)]
pub struct AlphabetEntry {
    pub range: ValueRange,
    pub also: Vec<Expression>,
}

#[derive(Clone, Debug)]
pub struct Select {
    /// `None` if neither OPTIONAL nor NOT OPTIONAL is written.
    pub is_optional: Option<bool>,
    pub name: Name,
    pub clauses: Clauses<SelectClause>,
}

#[derive(Clone, Debug)]
pub enum SelectClause {
    Assign(Assign),
    Organization(Organization),
    Access(Access),
    RecordKey(Key),
    AlternateKey(Key),
    RelativeKey(QualifiedName),
    ActualKey(QualifiedName),
    Status {
        status: QualifiedName,
        secondary: Option<QualifiedName>,
    },
    Lock {
        mode: LockMode,
        is_multiple: bool,
    },
    Sharing(Sharing),
    CollatingSequence {
        alphabet: Name,
        keys: Vec<QualifiedName>,
    },
    RecordDelimiter(Name),
    Padding(Expression),
    Password(QualifiedName),
    NominalKey(QualifiedName),
    MassUpdate,
    /// A clause that is documentation.
    Comment,
}

#[derive(Clone, Debug)]
pub struct Assign {
    pub binding: Option<AssignBinding>,
    pub device: Option<AssignDevice>,
    pub is_line_advancing: bool,
    pub target: Option<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignBinding {
    External,
    Dynamic,
    /// USING, VARYING or DISK FROM: the data item must be defined.
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignDevice {
    Disk,
    /// A device such as CARD-PUNCH, whose file is line sequential.
    Lines,
    Keyboard,
    Display,
    /// PRINT, PRINTER or PRINTER-1, and the name of the file if none follows.
    Printer(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    /// RECORD SEQUENTIAL or BINARY SEQUENTIAL, which `$SET SEQUENTIAL"LINE"` does not change.
    RecordSequential,
    LineSequential,
    Relative,
    Indexed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockMode {
    Manual,
    Automatic,
    Exclusive,
}

#[derive(Clone, Debug)]
pub struct Key {
    pub name: QualifiedName,
    /// The parts of a split key.
    pub parts: Vec<QualifiedName>,
    pub has_duplicates: bool,
    pub suppress: Option<Expression>,
    pub password: Option<QualifiedName>,
}

#[derive(Clone, Debug)]
pub struct SameArea {
    pub shares_record: bool,
    pub files: Vec<Name>,
}
