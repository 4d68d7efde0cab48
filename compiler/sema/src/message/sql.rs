//! EXEC SQL.

use ferrocob_source::messages;

messages! {
    pub enum SqlMessage {
        UndeclaredCursor { name: String } => "the cursor {name} is not declared",
        CursorDeclaredTwice { name: String } => "the cursor {name} is already declared",
        CursorWithoutScroll { name: String } => "{name} can only be fetched forward; declare it as a SCROLL CURSOR",
        UnsuitableHost { name: String, category: &'static str } => "{name} is {category}, so it cannot be a host variable",
        HostInTable { name: String } => "{name} is in a table; give it a subscript, or use it with FOR n ROWS",
        HostNotArray { name: String } => "{name} needs an OCCURS clause, to receive several rows",
        UnsuitableIndicator { name: String } => "{name} cannot be an indicator, which is a signed integer",
        HostNotText { name: String } => "{name} must be text or a VARCHAR here",
        HostNotInteger { name: String } => "{name} must be an integer here",
        TooManyTargets { targets: usize, columns: usize } =>
            "INTO has more host variables ({targets}) than the query has columns ({columns})",
        TooFewTargets { targets: usize, columns: usize } =>
            "INTO has fewer host variables ({targets}) than the query has columns ({columns})",
        NoStatus => "nothing receives the outcome of this statement; add EXEC SQL INCLUDE SQLCA END-EXEC",
    }
}
