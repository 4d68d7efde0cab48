//! EXEC SQL. Each statement becomes one service, with its host variables as ordinary operands.

mod call;
mod host;
mod statement;

pub use statement::{declare_sql, sql};
