//! What an engine is asked to do.

use std::rc::Rc;

use crate::error::Result;
use crate::types::{Dialect, Type};
use crate::value::Value;

/// A statement that fails is undone alone. The engine begins a transaction when it needs one.
pub trait Engine {
    fn dialect(&self) -> Dialect;

    /// A table that does not exist has no columns.
    fn table(&mut self, name: &TableName) -> Result<Rc<Table>>;

    /// Forgets what it knows of tables, and the statements that it has prepared.
    fn forget_definitions(&mut self);

    fn set_schema(&mut self, name: &str) -> Result<()>;

    /// Finds the mistakes in a statement without running it.
    fn check(&mut self, sql: &str) -> Result<()>;

    fn run(&mut self, sql: &str, parameters: &[Parameter], access: Access) -> Result<Answer>;

    /// The first rows of a query, and where the rest are if there are more.
    fn open(&mut self, sql: &str, parameters: &[Parameter], _is_held: bool) -> Result<(Vec<Row>, Option<Portal>)> {
        Ok((self.run(sql, parameters, Access::Read)?.rows, None))
    }

    fn more(&mut self, _: Portal) -> Result<(Vec<Row>, Option<Portal>)> {
        Ok((Vec::new(), None))
    }

    fn close(&mut self, _: Portal) -> Result<()> {
        Ok(())
    }

    /// Runs a statement on savepoints.
    fn control(&mut self, sql: &str) -> Result<()>;

    fn is_in_transaction(&self) -> bool;

    fn commit(&mut self) -> Result<()>;

    fn roll_back(&mut self) -> Result<()>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    /// Enough to tell whether there is exactly one.
    ReadTwoRows,
    Write,
    /// The statement is not worth keeping prepared.
    Define,
}

pub type Row = Vec<Value>;

#[derive(Default)]
pub struct Answer {
    pub rows: Vec<Row>,
    pub changed: u64,
}

pub struct Parameter {
    pub value: Value,
    pub kind: Type,
}

/// A cursor on the server.
#[derive(Clone, Copy)]
pub struct Portal(pub u64);

/// As Db2 has it: an ordinary name is in upper case.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TableName {
    pub schema: Option<String>,
    pub name: String,
}

#[derive(Default)]
pub struct Table {
    /// Its name in a statement for the engine.
    pub sql: String,
    pub columns: Vec<Column>,
    /// What identifies a row. A view has nothing.
    pub identity: Vec<Column>,
    /// Whether a row keeps its identity when it is changed.
    pub has_stable_identity: bool,
}

#[derive(Clone)]
pub struct Column {
    /// As Db2 would have it, and as the engine does.
    pub name: String,
    pub sql: String,
    pub kind: Type,
    /// The engine's expression, where it has no DEFAULT keyword to stand for it.
    pub default: Option<String>,
}

impl Column {
    pub fn new(engine_name: &str, kind: Type) -> Column {
        Column { name: engine_name.to_ascii_uppercase(), sql: quoted(engine_name, '"'), kind, default: None }
    }
}

pub fn quoted(text: &str, quote: char) -> String {
    format!("{quote}{}{quote}", text.replace(quote, &format!("{quote}{quote}")))
}

/// PostgreSQL has in lower case the names that Db2 has in upper case.
pub fn folded(name: &str) -> String {
    if name.bytes().any(|byte| byte.is_ascii_lowercase()) { name.to_owned() } else { name.to_ascii_lowercase() }
}
