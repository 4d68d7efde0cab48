//! The DATA DIVISION.

use std::rc::Rc;

use ferrocob_source::Span;

use super::{Clauses, Condition, Expression, Name, QualifiedName, Rounding, ScreenAttribute, Spanned, ValueRange};

#[derive(Clone, Debug, Default)]
pub struct DataDivision {
    pub files: Vec<FileDescription>,
    pub working_storage: Vec<DataEntry>,
    pub local_storage: Vec<DataEntry>,
    pub linkage: Vec<DataEntry>,
    pub reports: Vec<ReportDescription>,
    pub screens: Vec<DataEntry>,
    pub sql: super::SqlDeclarations,
}

#[derive(Clone, Debug)]
pub struct FileDescription {
    pub is_sort: bool,
    pub name: Name,
    pub clauses: Clauses<FileClause>,
    pub entries: Vec<DataEntry>,
}

#[derive(Clone, Debug)]
pub enum FileClause {
    External(Option<Expression>),
    Global,
    Record {
        is_varying: bool,
        least: Option<Expression>,
        most: Option<Expression>,
        depending: Option<QualifiedName>,
    },
    RecordingMode(RecordingMode),
    DataRecords(Vec<QualifiedName>),
    /// `VALUE OF FILE-ID`
    FileId(Expression),
    Linage(Box<Linage>),
    CodeSet {
        alphabet: Name,
        items: Vec<QualifiedName>,
    },
    Reports(Vec<Name>),
    /// A clause that is documentation.
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordingMode {
    Fixed,
    Variable,
    /// U or S
    Undefined,
}

#[derive(Clone, Debug)]
pub struct Linage {
    pub lines: Expression,
    pub footing: Option<Expression>,
    pub top: Option<Expression>,
    pub bottom: Option<Expression>,
}

/// A data description, report group description or screen description.
#[derive(Clone, Debug)]
pub struct DataEntry {
    pub level: Spanned<u64>,
    /// `None` for FILLER.
    pub name: Option<Name>,
    pub clauses: Clauses<Clause>,
}

impl DataEntry {
    /// An entry that the compiler makes up. With an empty picture it is a group.
    pub fn implied(level: u64, name: Option<Name>, picture: &str, span: Span) -> DataEntry {
        let picture = (!picture.is_empty()).then(|| Clause::Picture(Spanned { value: picture.into(), span }));
        let list = picture.into_iter().map(|value| Spanned { value, span }).collect();
        DataEntry { level: Spanned { value: level, span }, name, clauses: Clauses { list, is_damaged: false } }
    }

    pub fn span(&self) -> Span {
        self.name.as_ref().map_or(self.level.span, |name| name.span)
    }
}

#[derive(Clone, Debug)]
pub enum Clause {
    Picture(Spanned<Rc<str>>),
    Usage(Usage),
    /// `TYPE TO name` or `USAGE name`
    TypeName(Name),
    SameAs(QualifiedName),
    Like {
        item: QualifiedName,
        adjustment: Option<Expression>,
    },
    Typedef,
    Value(Vec<ValueRange>),
    FalseValue(Expression),
    /// `CONSTANT AS value`
    Constant(Expression),
    /// `CONSTANT FROM name`
    ConstantFrom(Name),
    Redefines(Expression),
    Renames {
        first: Expression,
        last: Option<Expression>,
    },
    Occurs(Box<Occurs>),
    /// The DEPENDING ON of a PICTURE that starts with L.
    Length(QualifiedName),
    Sign(Sign),
    Justified,
    Synchronized,
    BlankWhenZero,
    Based,
    External(Option<Expression>),
    Global,
    Volatile,
    /// VARYING. The parser turns such an entry into a group, so a finished tree never has this clause.
    Varying,
    /// DYNAMIC LENGTH, with its LIMIT if it has one.
    DynamicLength(Option<Expression>),
    GroupUsage(Usage),
    /// The bytes of a UTF-8 item.
    ByteLength(Expression),
    AnyLength,
    AnyNumeric,
    /// `SPECIAL-NAMES CURSOR`
    IsCursor,
    /// `SPECIAL-NAMES CRT STATUS`
    IsCrtStatus,
    Report(ReportClause),
    Screen(ScreenAttribute),
    From(Expression),
    To(Expression),
    Using(Expression),
    /// A clause that the parser has refused.
    Unsupported,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Display,
    National,
    Utf8,
    Binary,
    /// COMP-5
    NativeBinary,
    CompX,
    CompN,
    Packed,
    /// COMP-6
    UnsignedPacked,
    /// COMP-1, which some dialects make a 16-bit integer
    Comp1,
    Float,
    Double,
    FloatExtended,
    FloatDecimal16,
    FloatDecimal34,
    /// BINARY-CHAR, SIGNED-INT and the like
    Integer {
        bytes: u8,
        is_signed: bool,
    },
    Index,
    Pointer,
    ProgramPointer,
    Handle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub is_leading: bool,
    pub is_separate: bool,
}

#[derive(Clone, Debug)]
pub struct Occurs {
    /// The number before TO, if the clause has TO.
    pub least: Option<Expression>,
    /// `None` for UNBOUNDED.
    pub most: Option<Expression>,
    pub depending: Option<QualifiedName>,
    pub keys: Vec<SortKey>,
    pub indexes: Vec<Name>,
    pub step: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct SortKey {
    pub is_descending: bool,
    pub names: Vec<QualifiedName>,
}

#[derive(Clone, Debug)]
pub struct ReportDescription {
    pub name: Name,
    pub clauses: Clauses<ReportLayout>,
    pub entries: Vec<DataEntry>,
}

/// A clause of an RD entry.
#[derive(Clone, Debug)]
pub enum ReportLayout {
    Global,
    Code(Expression),
    /// From major to minor; FINAL is implied.
    Controls(Vec<Expression>),
    PageLimit {
        lines: Option<Expression>,
        columns: Option<Expression>,
    },
    Heading(Expression),
    FirstDetail(Expression),
    LastControlHeading(Expression),
    LastDetail(Expression),
    Footing(Expression),
}

#[derive(Clone, Debug)]
pub enum ReportClause {
    Type(GroupType),
    NextGroup(LinePosition),
    Line(Vec<LinePosition>),
    Column {
        alignment: Option<Alignment>,
        positions: Vec<ColumnPosition>,
    },
    Source {
        value: Expression,
        rounding: Option<Rounding>,
    },
    Sum {
        addends: Vec<Expression>,
        upon: Vec<QualifiedName>,
    },
    /// `RESET ON control`; `None` is FINAL.
    Reset(Option<Expression>),
    GroupIndicate,
    PresentWhen {
        condition: Condition,
        is_absent: bool,
    },
    /// `PRESENT AFTER NEW PAGE OR control`
    PresentAfter {
        page: bool,
        controls: Vec<Expression>,
        is_absent: bool,
    },
    Varying(Vec<ReportVariable>),
}

#[derive(Clone, Debug)]
pub struct ReportVariable {
    pub name: Name,
    pub from: Option<Expression>,
    pub by: Option<Expression>,
}

/// A control of `None` is FINAL.
#[derive(Clone, Debug)]
pub enum GroupType {
    ReportHeading,
    PageHeading,
    ControlHeading { control: Option<Expression>, or_page: bool },
    Detail,
    ControlFooting { control: Option<Expression>, for_all: bool },
    PageFooting,
    ReportFooting,
}

#[derive(Clone, Debug)]
pub enum LinePosition {
    Absolute { line: Expression, on_next_page: bool },
    Plus(Expression),
    NextPage,
}

#[derive(Clone, Debug)]
pub enum ColumnPosition {
    Absolute(Expression),
    Plus(Expression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Right,
    Center,
}
