//! The embedded engine.
//!
//! A transaction begins with the first change, and a query is read whole. So a reader holds no lock between statements,
//! as under Db2's cursor stability, and two programs cannot deadlock by both reading first.

use std::rc::Rc;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags, ffi};
use rustc_hash::FxHashMap;

use super::interface::{Access, Answer, Column, Engine, Parameter, Table, TableName, quoted};
use super::sqlite_functions::{self, Shared, from_sqlite};
use crate::datetime::Moment;
use crate::error::{self, Error, Result};
use crate::types::{Dialect, Type};
use crate::value::{Value, padded};

pub struct Sqlite {
    connection: Connection,
    tables: FxHashMap<TableName, Rc<Table>>,
    schema: Option<String>,
    shared: Shared,
}

impl Sqlite {
    pub fn open(path: &str, timeout: u32) -> Result<Sqlite> {
        let shared = Shared::default();
        let open = || {
            let connection =
                Connection::open_with_flags(path, OpenFlags::default().difference(OpenFlags::SQLITE_OPEN_URI))?;
            connection.busy_timeout(Duration::from_secs(timeout.into()))?;
            connection.set_prepared_statement_cache_capacity(256);
            // Otherwise a quoted name that is no column's would pass for a string.
            connection.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
            connection.execute_batch("PRAGMA foreign_keys = ON; PRAGMA case_sensitive_like = ON")?;
            sqlite_functions::register(&connection, &shared)?;
            rusqlite::Result::<_>::Ok(connection)
        };
        if path.is_empty() {
            return error::NOT_CONNECTED.fail("COB_SQL_URL or CONNECT names no file after sqlite:");
        }
        let connection = open().map_err(|reason| error::NO_COMMUNICATION.error(reason.to_string()))?;
        Ok(Sqlite { connection, tables: FxHashMap::default(), schema: None, shared })
    }

    fn begin(&self) -> rusqlite::Result<()> {
        if self.connection.is_autocommit() { self.connection.execute_batch("BEGIN IMMEDIATE") } else { Ok(()) }
    }

    fn describe(&self, name: &str) -> rusqlite::Result<Table> {
        let mut table = Table { sql: quoted(name, '"'), has_stable_identity: true, ..Table::default() };
        let mut statement = self.connection.prepare("SELECT name, type, dflt_value, pk FROM pragma_table_info(?)")?;
        let mut rows = statement.query([name])?;
        while let Some(row) = rows.next()? {
            let column = Column {
                default: row.get(2)?,
                ..Column::new(&row.get::<_, String>(0)?, Type::parse(&row.get::<_, String>(1)?))
            };
            table.identity.extend(row.get::<_, bool>(3)?.then(|| column.clone()));
            table.columns.push(column);
        }
        let mut kinds =
            self.connection.prepare("SELECT 1 FROM pragma_table_list(?) WHERE type = 'table' AND NOT wr")?;
        if table.identity.is_empty() && kinds.exists([name])? {
            table.identity = vec![Column::new("_rowid_", Type::BIGINT)];
        }
        Ok(table)
    }

    fn answer(&self, sql: &str, parameters: &[Parameter], access: Access) -> rusqlite::Result<Answer> {
        let mut statement = self.connection.prepare_cached(sql)?;
        if !statement.readonly() || access == Access::Write {
            self.begin()?;
        }
        for (index, parameter) in parameters.iter().enumerate().take(statement.parameter_count()) {
            statement.raw_bind_parameter(index + 1, &parameter.value)?;
        }
        let kinds: Vec<Type> =
            statement.columns().map(|it| it.decl_type().map_or(Type::Unknown, Type::parse)).collect();
        let mut answer = Answer::default();
        let mut rows = statement.raw_query();
        while !(access == Access::ReadTwoRows && answer.rows.len() == 2)
            && let Some(row) = rows.next()?
        {
            let value = |(index, &kind)| Ok(as_declared(from_sqlite(row.get_ref(index)?), kind));
            answer.rows.push(kinds.iter().enumerate().map(value).collect::<rusqlite::Result<_>>()?);
        }
        answer.changed = self.connection.changes();
        Ok(answer)
    }

    fn failure(&self, failure: rusqlite::Error) -> Error {
        self.shared.take_failure().unwrap_or_else(|| classify(failure))
    }
}

/// Rows that another tool has stored are not in Db2's form yet.
fn as_declared(value: Value, kind: Type) -> Value {
    match (value, kind) {
        (Value::Text(text), Type::Char(length)) => Value::Text(padded(text, length)),
        (Value::Text(text), Type::Time | Type::Timestamp) => {
            Value::Text(Moment::parse(&text, kind).map_or(text, |moment| moment.text(kind).into()))
        }
        (value, _) => value,
    }
}

impl Engine for Sqlite {
    fn dialect(&self) -> Dialect {
        Dialect::Sqlite
    }

    /// SQLite has no schemas, so the schema is a part of the table's name.
    fn table(&mut self, name: &TableName) -> Result<Rc<Table>> {
        if let Some(table) = self.tables.get(name) {
            return Ok(table.clone());
        }
        let schema = name.schema.as_ref().or(self.schema.as_ref());
        let whole = schema.map_or(name.name.clone(), |schema| format!("{schema}.{}", name.name));
        let table = Rc::new(self.describe(&whole).map_err(classify)?);
        if !table.columns.is_empty() {
            self.tables.insert(name.clone(), table.clone());
        }
        Ok(table)
    }

    fn forget_definitions(&mut self) {
        self.tables.clear();
        self.connection.flush_prepared_statement_cache();
    }

    fn set_schema(&mut self, name: &str) -> Result<()> {
        self.schema = Some(name.to_owned());
        Ok(())
    }

    fn check(&mut self, sql: &str) -> Result<()> {
        self.connection.prepare(sql).map(drop).map_err(classify)
    }

    fn run(&mut self, sql: &str, parameters: &[Parameter], access: Access) -> Result<Answer> {
        self.shared.begin_statement();
        self.answer(sql, parameters, access).map_err(|failure| self.failure(failure))
    }

    fn control(&mut self, sql: &str) -> Result<()> {
        self.begin().and_then(|()| self.connection.execute_batch(sql)).map_err(classify)
    }

    fn is_in_transaction(&self) -> bool {
        !self.connection.is_autocommit()
    }

    fn commit(&mut self) -> Result<()> {
        if self.is_in_transaction() { self.connection.execute_batch("COMMIT").map_err(classify) } else { Ok(()) }
    }

    fn roll_back(&mut self) -> Result<()> {
        if self.is_in_transaction() { self.connection.execute_batch("ROLLBACK").map_err(classify) } else { Ok(()) }
    }
}

/// SQLite gives many mistakes one code, and tells them apart only in its message.
const BY_MESSAGE: [(&str, error::Condition); 17] = [
    ("FOREIGN KEY constraint failed", error::NO_PARENT),
    ("no such table", error::UNDEFINED),
    ("no such view", error::UNDEFINED),
    ("no such index", error::UNDEFINED),
    ("no such column", error::NO_COLUMN),
    ("has no column named", error::NO_COLUMN),
    ("does not match any column", error::NO_COLUMN),
    ("ambiguous column name", error::AMBIGUOUS),
    ("no such function", error::NO_FUNCTION),
    ("wrong number of arguments", error::NO_FUNCTION),
    ("already exists", error::ALREADY_EXISTS),
    ("integer overflow", error::NUMBER_TOO_LARGE),
    ("misuse of aggregate", error::NOT_GROUPED),
    ("too large (maximum depth", error::TOO_COMPLEX),
    ("syntax error", error::SYNTAX),
    ("incomplete input", error::SYNTAX),
    ("unrecognized token", error::SYNTAX),
];

fn classify(failure: rusqlite::Error) -> Error {
    let (code, message) = match failure {
        rusqlite::Error::SqliteFailure(error, message) => {
            (error.extended_code.get(), message.unwrap_or(error.to_string()))
        }
        rusqlite::Error::SqlInputError { error, msg, .. } => (error.extended_code.get(), msg),
        rusqlite::Error::MultipleStatement => return error::SYNTAX.error("only one statement can be run at a time"),
        other => (ffi::SQLITE_ERROR, other.to_string()),
    };
    let condition = match (code, code & 0xFF) {
        (ffi::SQLITE_CONSTRAINT_UNIQUE | ffi::SQLITE_CONSTRAINT_PRIMARYKEY | ffi::SQLITE_CONSTRAINT_ROWID, _) => {
            error::DUPLICATE
        }
        (ffi::SQLITE_CONSTRAINT_NOTNULL, _) => error::NULL_NOT_ALLOWED,
        (ffi::SQLITE_CONSTRAINT_CHECK, _) => error::CHECK_FAILED,
        (_, ffi::SQLITE_BUSY | ffi::SQLITE_LOCKED) => error::BUSY,
        (_, ffi::SQLITE_READONLY | ffi::SQLITE_PERM) => error::NOT_AUTHORIZED,
        (_, ffi::SQLITE_FULL | ffi::SQLITE_NOMEM | ffi::SQLITE_IOERR | ffi::SQLITE_CANTOPEN) => error::NO_RESOURCE,
        _ => BY_MESSAGE
            .iter()
            .find(|(part, _)| message.contains(part))
            .map_or(error::SYSTEM, |&(_, condition)| condition),
    };
    condition.error(message)
}
