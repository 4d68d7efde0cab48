//! EXEC SQL. The whole block is one token, whose inside a `reader` goes through by hand.

mod connect;
mod cursor;
mod grammar;
mod placement;
mod reader;
mod text;

pub(super) use placement::sql;
pub(crate) use placement::{sql_declarations, sql_in_data_division};
