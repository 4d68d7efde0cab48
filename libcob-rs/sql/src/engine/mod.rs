//! The two databases, behind one interface. They are given SQL in their own dialect.

mod interface;
mod postgres;
mod sqlite;
mod sqlite_functions;

pub use interface::{Access, Column, Engine, Parameter, Portal, Row, Table, TableName, folded, quoted};
pub use postgres::Postgres;
pub use sqlite::Sqlite;
