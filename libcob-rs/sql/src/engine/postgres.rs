//! PostgreSQL, through libpq.
//!
//! Any error would abort the whole transaction there, so each statement goes between a savepoint and its release. The
//! three take one round trip.

use std::ffi::{CStr, CString};
use std::fmt::Write;
use std::rc::Rc;

use ferrocob_libpq::{self as libpq, Command, Connection, Rows};
use rustc_hash::FxHashMap;

use super::interface::{Access, Answer, Column, Engine, Parameter, Portal, Row, Table, TableName, folded, quoted};
use crate::datetime::Moment;
use crate::error::{self, Condition, Error, Result};
use crate::types::{Dialect, Type};
use crate::value::{Value, parse_decimal};

pub struct Postgres {
    connection: Connection,
    is_in_transaction: bool,
    tables: FxHashMap<TableName, Rc<Table>>,
    /// The server's name for each text.
    prepared: FxHashMap<String, CString>,
    /// What tidies up on the server, and can wait for the next round trip.
    deferred: Vec<CString>,
    /// SET SCHEMA, which ROLLBACK must not undo.
    set_schema: Option<CString>,
    /// Numbers prepared statements and portals.
    serial: u64,
}

const BATCH: usize = 1000;
const MOST_PREPARED: usize = 500;

const COLUMNS: &str = "SELECT a.attname, format_type(a.atttypid, a.atttypmod), coalesce(a.attnum = ANY (i.indkey), false),
        c.relkind IN ('r', 'p')
    FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid LEFT JOIN pg_index i ON i.indrelid = c.oid AND i.indisprimary
    WHERE c.oid = to_regclass($1) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum";

impl Postgres {
    pub fn open(url: &str, overrides: &[(&str, &str)], timeout: u32) -> Result<Postgres> {
        let mut connection = Connection::open(url, overrides, timeout).map_err(|failure| {
            let is_refused =
                ["authentication failed", "no password supplied"].iter().any(|it| failure.message.contains(it));
            if is_refused { error::NOT_AUTHENTICATED.error(failure.message) } else { classify(failure) }
        })?;
        let limit = format!(
            "SELECT set_config('lock_timeout', '{timeout}s', false) WHERE current_setting('lock_timeout') = '0'"
        );
        let limit = c_string(limit)?;
        let setup = [
            Command::Run(&limit, &[]),
            Command::Run(c"SET DateStyle = ISO", &[]),
            Command::Run(c"SET bytea_output = hex", &[]),
            Command::Run(c"SET standard_conforming_strings = on", &[]),
            Command::Prepare { name: c"guard", text: c"SAVEPOINT ferrocob" },
            Command::Prepare { name: c"release", text: c"RELEASE ferrocob" },
        ];
        connection.run(&setup).map_err(classify)?;
        Ok(Postgres {
            connection,
            is_in_transaction: false,
            tables: FxHashMap::default(),
            prepared: FxHashMap::default(),
            deferred: Vec::new(),
            set_schema: None,
            serial: 0,
        })
    }

    /// Runs commands as one statement, and gives the result of the last. An error counts only these as completed.
    fn guarded(&mut self, commands: &[Command]) -> std::result::Result<Rows, libpq::Error> {
        let deferred = std::mem::take(&mut self.deferred);
        let mut all: Vec<Command> = Vec::with_capacity(commands.len() + 3);
        all.extend((!std::mem::replace(&mut self.is_in_transaction, true)).then_some(Command::Run(c"BEGIN", &[])));
        all.push(Command::RunPrepared(c"guard", &[]));
        all.extend(deferred.iter().map(|text| Command::Run(text, &[])));
        let before = all.len();
        all.extend(commands);
        all.push(Command::RunPrepared(c"release", &[]));
        match self.connection.run(&all) {
            Ok(mut results) => Ok(results.swap_remove(all.len() - 2)),
            Err(failure) if self.connection.is_lost() => Err(failure),
            Err(failure) => {
                self.connection
                    .run(&[Command::Run(c"ROLLBACK TO ferrocob", &[]), Command::RunPrepared(c"release", &[])])?;
                Err(libpq::Error { completed: failure.completed.saturating_sub(before), ..failure })
            }
        }
    }

    fn unguarded(&mut self, texts: &[&CStr]) -> Result<()> {
        let commands: Vec<Command> = texts.iter().map(|text| Command::Run(text, &[])).collect();
        self.connection.run(&commands).map(drop).map_err(classify)
    }

    fn describe(&mut self, sql: String) -> Result<Table> {
        let name = Parameter { value: Value::Text(sql.clone().into()), kind: Type::TEXT };
        let mut table = Table { sql, has_stable_identity: true, ..Table::default() };
        let mut is_table = false;
        for row in self.run(COLUMNS, &[name], Access::Read)?.rows {
            let row: Vec<String> =
                row.into_iter().map(|it| String::from_utf8_lossy(&it.into_bytes()).into_owned()).collect();
            let column = Column::new(&row[0], if row[1] == "text" { Type::TEXT } else { Type::parse(&row[1]) });
            table.identity.extend((row[2] == "t").then(|| column.clone()));
            table.columns.push(column);
            is_table = row[3] == "t";
        }
        if is_table && table.identity.is_empty() {
            // Another row may come to have the same place, but not also the same transaction.
            table.identity = ["tableoid", "ctid", "xmin"].map(|name| Column::new(name, Type::Unknown)).into();
            table.has_stable_identity = false;
        }
        Ok(table)
    }

    /// Runs `first`, if there is one, and then reads a batch.
    fn batch(&mut self, portal: Portal, first: Option<Command>) -> Result<(Vec<Row>, Option<Portal>)> {
        let fetch = c_string(format!("FETCH {BATCH} FROM ferrocob_{}", portal.0))?;
        let commands: Vec<Command> = first.into_iter().chain([Command::Run(&fetch, &[])]).collect();
        let rows = decode(&self.guarded(&commands).map_err(classify)?);
        if rows.len() == BATCH {
            return Ok((rows, Some(portal)));
        }
        self.close(portal).and(Ok((rows, None)))
    }

    fn end(&mut self, statements: &[&CStr]) -> Result<()> {
        // The end of a transaction may close these cursors first, and closing one twice is an error.
        let deferred = std::mem::take(&mut self.deferred);
        let is_commit = statements.first() == Some(&c"COMMIT");
        let tidying = deferred.iter().map(CString::as_c_str).filter(|_| is_commit);
        self.is_in_transaction = false;
        self.unguarded(&tidying.chain(statements.iter().copied()).collect::<Vec<_>>())
    }
}

impl Engine for Postgres {
    fn dialect(&self) -> Dialect {
        Dialect::Postgres
    }

    /// A table that another tool has made may have a quoted name in upper case.
    fn table(&mut self, name: &TableName) -> Result<Rc<Table>> {
        if let Some(table) = self.tables.get(name) {
            return Ok(table.clone());
        }
        let spelled = |spell: fn(&str) -> String| {
            name.schema.iter().chain([&name.name]).map(|part| quoted(&spell(part), '"')).collect::<Vec<_>>().join(".")
        };
        let mut table = self.describe(spelled(folded))?;
        if table.columns.is_empty() {
            let exact = self.describe(spelled(str::to_owned))?;
            if exact.columns.is_empty() {
                return Ok(Rc::new(table));
            }
            table = exact;
        }
        Ok(self.tables.entry(name.clone()).or_insert(Rc::new(table)).clone())
    }

    fn forget_definitions(&mut self) {
        self.tables.clear();
        let names = self.prepared.drain().map(|(_, name)| name);
        self.deferred.extend(names.filter_map(|name| CString::new([b"DEALLOCATE ", name.as_bytes()].concat()).ok()));
    }

    fn set_schema(&mut self, name: &str) -> Result<()> {
        let statement = c_string(format!("SET search_path = {}", quoted(&folded(name), '"')))?;
        self.unguarded(&[&statement])?;
        self.set_schema = Some(statement);
        Ok(())
    }

    fn check(&mut self, sql: &str) -> Result<()> {
        match self.guarded(&[Command::Prepare { name: c"", text: &c_string(sql)? }]) {
            // The types of the parameters are not known until the statement is run.
            Err(failure) if !["42P18", "42P08", "42725", "42883", "42804"].contains(&&*failure.state) => {
                Err(classify(failure))
            }
            _ => Ok(()),
        }
    }

    fn run(&mut self, sql: &str, parameters: &[Parameter], access: Access) -> Result<Answer> {
        let encoded = encode(parameters)?;
        let parameters = borrowed(&encoded);
        let result = if access == Access::Define {
            self.guarded(&[Command::Run(&c_string(sql)?, &parameters)])
        } else if let Some(name) = self.prepared.get(sql).cloned() {
            self.guarded(&[Command::RunPrepared(&name, &parameters)])
        } else {
            if self.prepared.len() >= MOST_PREPARED {
                self.forget_definitions();
            }
            self.serial += 1;
            let name = c_string(format!("ferrocob_{}", self.serial))?;
            let result = self.guarded(&[
                Command::Prepare { name: &name, text: &c_string(sql)? },
                Command::RunPrepared(&name, &parameters),
            ]);
            if result.as_ref().err().is_none_or(|failure| failure.completed > 0) {
                self.prepared.insert(sql.to_owned(), name);
            }
            result
        };
        let rows = result.map_err(classify)?;
        Ok(Answer { rows: decode(&rows), changed: rows.changed() })
    }

    fn open(&mut self, sql: &str, parameters: &[Parameter], is_held: bool) -> Result<(Vec<Row>, Option<Portal>)> {
        self.serial += 1;
        let hold = if is_held { "WITH" } else { "WITHOUT" };
        let declare = c_string(format!("DECLARE ferrocob_{} NO SCROLL CURSOR {hold} HOLD FOR {sql}", self.serial))?;
        self.batch(Portal(self.serial), Some(Command::Run(&declare, &borrowed(&encode(parameters)?))))
    }

    fn more(&mut self, portal: Portal) -> Result<(Vec<Row>, Option<Portal>)> {
        self.batch(portal, None)
    }

    fn close(&mut self, portal: Portal) -> Result<()> {
        self.deferred.push(c_string(format!("CLOSE ferrocob_{}", portal.0))?);
        Ok(())
    }

    fn control(&mut self, sql: &str) -> Result<()> {
        let begin = (!std::mem::replace(&mut self.is_in_transaction, true)).then_some(c"BEGIN");
        self.unguarded(&begin.into_iter().chain([&*c_string(sql)?]).collect::<Vec<_>>())
    }

    fn is_in_transaction(&self) -> bool {
        self.is_in_transaction
    }

    fn commit(&mut self) -> Result<()> {
        self.end(&[c"COMMIT"])
    }

    fn roll_back(&mut self) -> Result<()> {
        let (closings, others) =
            self.deferred.drain(..).partition::<Vec<_>, _>(|text| text.as_bytes().starts_with(b"CLOSE"));
        drop(closings);
        let set_schema = self.set_schema.clone();
        let after = others.iter().chain(&set_schema).map(CString::as_c_str);
        self.end(&[c"ROLLBACK", c"CLOSE ALL"].into_iter().chain(after).collect::<Vec<_>>())
    }
}

fn classify(failure: libpq::Error) -> Error {
    let lacks_function = failure.state == "42883" && failure.message.starts_with("function");
    if lacks_function { error::NO_FUNCTION } else { Condition::of_postgres(&failure.state) }.error(failure.message)
}

fn c_string(text: impl Into<Vec<u8>>) -> Result<CString> {
    CString::new(text).map_err(|_| error::UNTRANSLATABLE.error("PostgreSQL cannot hold a LOW-VALUE in text"))
}

fn encode(parameters: &[Parameter]) -> Result<Vec<Option<CString>>> {
    let text = |Parameter { value, kind }: &Parameter| match value {
        Value::Null => Ok(None),
        Value::Text(text) if kind.is_temporal() => c_string(Moment::parse(text, *kind)?.iso_text(*kind)).map(Some),
        Value::Binary(bytes) => {
            let mut text = "\\x".to_owned();
            bytes.iter().for_each(|byte| _ = write!(text, "{byte:02x}"));
            c_string(text).map(Some)
        }
        other => c_string(other.clone().into_bytes()).map(Some),
    };
    parameters.iter().map(text).collect()
}

fn borrowed(encoded: &[Option<CString>]) -> Vec<libpq::Parameter<'_>> {
    encoded.iter().map(|text| text.as_deref().map_or(libpq::Parameter::Null, libpq::Parameter::Text)).collect()
}

fn decode(rows: &Rows) -> Vec<Row> {
    let types = rows.types();
    let value = |row, column, oid| {
        rows.get(row, column).map_or(Value::Null, |text| typed(text, oid).unwrap_or_else(|| Value::Text(text.into())))
    };
    (0..rows.count())
        .map(|row| types.iter().enumerate().map(|(column, &oid)| value(row, column, oid)).collect())
        .collect()
}

/// Nothing for what stays text.
fn typed(text: &[u8], oid: u32) -> Option<Value> {
    const BYTEA: u32 = 17;
    const INTEGERS: [u32; 3] = [20, 21, 23];
    const FLOATS: [u32; 2] = [700, 701];
    const NUMERIC: u32 = 1700;
    const TIME: u32 = 1083;
    const TIMESTAMP: u32 = 1114;
    const TIMESTAMP_WITH_ZONE: u32 = 1184;
    let string = || std::str::from_utf8(text).ok();
    let moment = |text: &[u8], kind| Some(Value::Text(Moment::parse(text, kind).ok()?.text(kind).into()));
    match oid {
        BYTEA => {
            let byte = |digits: &[u8]| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
            text.get(2..)?.chunks(2).map(byte).collect::<Option<_>>().map(Value::Binary)
        }
        NUMERIC => parse_decimal(text).map(Value::Decimal),
        TIME => moment(text, Type::Time),
        TIMESTAMP => moment(text, Type::Timestamp),
        TIMESTAMP_WITH_ZONE => moment(&text[..string()?.rfind(['+', '-'])?], Type::Timestamp),
        _ if INTEGERS.contains(&oid) => string()?.parse().ok().map(Value::Integer),
        _ if FLOATS.contains(&oid) => string()?.parse().ok().map(Value::Float),
        _ => None,
    }
}
