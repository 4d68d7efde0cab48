//! EXEC SQL. Only what concerns COBOL is parsed: the rest of a statement stays text, for the database to judge.

use super::{Expression, Name, QualifiedName, Spanned};

#[derive(Clone, Debug)]
pub struct Sql {
    /// `AT name`
    pub connection: Option<SqlValue>,
    pub kind: SqlKind,
}

#[derive(Clone, Debug)]
pub enum SqlKind {
    /// DECLARE SECTION, DECLARE TABLE and the like, which only document.
    Declaration,
    DeclareCursor(Cursor),
    Whenever(SqlCondition, WheneverAction),
    /// Any statement that the database runs as it is written.
    Static(StaticSql),
    Open {
        cursor: Name,
        using: Vec<HostVariable>,
    },
    Fetch(Fetch),
    Close(Name),
    Prepare {
        statement: Name,
        text: SqlValue,
    },
    Execute {
        statement: Name,
        using: Vec<HostVariable>,
        into: Vec<HostVariable>,
        rows: Option<SqlValue>,
    },
    ExecuteImmediate(SqlValue),
    Connect {
        database: Option<SqlValue>,
        user: Option<SqlValue>,
        password: Option<SqlValue>,
        /// `AT name`: the new connection does not become the one that statements without AT use.
        is_additional: bool,
    },
    Disconnect,
    DisconnectAll,
    SetConnection,
}

/// What the statements of a program declare for all of it, wherever they stand.
#[derive(Clone, Debug, Default)]
pub struct SqlDeclarations {
    /// Each cursor, with the connection that its `AT` phrase names.
    pub cursors: Vec<(Cursor, Option<SqlValue>)>,
    /// The names after WHERE CURRENT OF.
    pub positioned: Vec<Name>,
    /// The WHENEVER statements that stand in the DATA DIVISION.
    pub whenevers: Vec<(SqlCondition, WheneverAction)>,
}

#[derive(Clone, Debug, Default)]
pub struct StaticSql {
    pub text: Vec<SqlPart>,
    pub into: Vec<HostVariable>,
    /// How many columns a query gives, if its text shows that.
    pub columns: Option<usize>,
    pub current_of: Option<Name>,
    /// `FOR n ROWS`
    pub rows: Option<SqlValue>,
    pub is_not_atomic: bool,
}

#[derive(Clone, Debug)]
pub enum SqlPart {
    Text(Vec<u8>),
    Host(HostVariable),
}

#[derive(Clone, Debug)]
pub struct HostVariable {
    pub item: HostName,
    pub indicator: Option<HostName>,
}

#[derive(Clone, Debug)]
pub struct HostName {
    pub name: QualifiedName,
    pub subscripts: Vec<Expression>,
}

/// A name or a text that is either written in the statement or held in a host variable.
#[derive(Clone, Debug)]
pub enum SqlValue {
    Written(Vec<u8>),
    Host(HostName),
}

#[derive(Clone, Debug)]
pub struct Cursor {
    pub name: Name,
    pub is_held: bool,
    pub scrolls: bool,
    /// SENSITIVE STATIC
    pub is_sensitive: bool,
    pub query: CursorQuery,
}

#[derive(Clone, Debug)]
pub enum CursorQuery {
    Static(StaticSql),
    Prepared(Name),
}

#[derive(Clone, Debug)]
pub struct Fetch {
    pub cursor: Name,
    pub orientation: Spanned<FetchOrientation>,
    pub position: Option<SqlValue>,
    pub is_rowset: bool,
    pub rows: Option<SqlValue>,
    pub into: Vec<HostVariable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FetchOrientation {
    Next,
    Prior,
    First,
    Last,
    Current,
    Before,
    After,
    Absolute,
    Relative,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SqlCondition {
    Warning,
    NotFound,
    Error,
}

#[derive(Clone, Debug)]
pub enum WheneverAction {
    Continue,
    GoTo(Name),
    Perform(Name),
    Stop,
}
