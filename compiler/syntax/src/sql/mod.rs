//! EXEC SQL, which may stand in the DATA DIVISION as well as among statements.
//!
//! The whole block is one token. Its content is parsed by plain functions over a `reader`, and not by rules.

mod connect;
mod cursor;
mod grammar;
mod placement;
mod reader;
mod text;

pub(crate) use placement::{sql, sql_declarations, sql_in_data_division};
