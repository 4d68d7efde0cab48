//! One connection and its unit of work.

use std::rc::Rc;

use ferrocob_abi::sql::flag;
use rustc_hash::FxHashMap;

use crate::cursor::{Cursor, Movement};
use crate::engine::{Access, Engine, Row};
use crate::error::{self, Error, Result};
use crate::host::Host;
use crate::status::Status;
use crate::translate::{self, Control, Purpose, Translation, Verb};
use crate::types::Type;
use crate::value::Value;

pub struct Connection {
    engine: Box<dyn Engine>,
    translations: FxHashMap<(Vec<u8>, Vec<Type>, Purpose), Rc<Translation>>,
    /// Those that are open, by program and name.
    cursors: FxHashMap<String, Cursor>,
    /// Oldest first. The engine knows each by its place here.
    savepoints: Vec<Savepoint>,
    has_changes: bool,
    /// Whether undoing the unit of work may change a table's definition.
    has_definitions: bool,
    /// Whether the program has been told that the connection is lost.
    is_lost: bool,
    /// COMMIT or ROLLBACK has asked to disconnect.
    pub is_released: bool,
}

struct Savepoint {
    name: String,
    is_unique: bool,
}

/// A program that builds its statements from data has no end of them.
const MOST_TRANSLATIONS: usize = 1000;

impl Connection {
    pub fn new(engine: Box<dyn Engine>) -> Connection {
        Connection {
            engine,
            translations: FxHashMap::default(),
            cursors: FxHashMap::default(),
            savepoints: Vec::new(),
            has_changes: false,
            has_definitions: false,
            is_lost: false,
            is_released: false,
        }
    }

    pub fn is_lost(&self) -> bool {
        self.is_lost
    }

    pub fn has_changes(&self) -> bool {
        self.has_changes
    }

    pub fn has_cursor(&self, name: &str) -> bool {
        self.cursors.contains_key(name)
    }

    pub fn has_cursor_over(&self, prepared: &str) -> bool {
        self.cursors.values().any(|cursor| cursor.prepared.as_deref() == Some(prepared))
    }

    pub fn close(mut self, commits: bool) -> Result<()> {
        // A query may have called a function that changes something.
        let committed = if commits && self.engine.is_in_transaction() { self.engine.commit() } else { Ok(()) };
        // A run that only read does not fail because its server has gone.
        committed.or_else(|error| {
            if self.has_changes || error.condition != error::NO_COMMUNICATION { Err(error) } else { Ok(()) }
        })
    }

    /// Checks a statement for PREPARE.
    pub fn check(&mut self, text: &[u8]) -> Result<()> {
        self.attempt(|this| {
            let translation = translate::translate(text, None, Purpose::Statement, &mut *this.engine)?;
            match translation.verb {
                Verb::Query | Verb::Change | Verb::Delete => this.engine.check(&translation.sql),
                _ => Ok(()),
            }
        })
    }

    pub fn execute(
        &mut self,
        text: &[u8],
        program: &str,
        inputs: &[Host],
        outputs: &[Host],
        status: &mut Status,
    ) -> Result<()> {
        self.attempt(|this| {
            let translation = this.translation(text, inputs, Purpose::Statement)?;
            let mut values = inputs.iter().map(|input| input.load()).collect::<Result<Vec<_>>>()?;
            let rows = match &translation.verb {
                Verb::Control(control) => return this.control(control),
                Verb::Query if outputs.is_empty() && !translation.has_effects => {
                    return error::UNACCEPTABLE.fail("a query needs INTO or a cursor");
                }
                _ => match &translation.positioned {
                    None => this.run(&translation, values, status)?,
                    Some(positioned) => {
                        let name = format!("{program}{}", positioned.cursor);
                        let not_open = || error::POSITIONED_NOT_OPEN.error("the cursor is not open");
                        values.extend(this.cursors.get(&name).ok_or_else(not_open)?.identity(&positioned.table)?);
                        let changed = this.run(&translation, values, status)?.pop();
                        let identity = changed
                            .ok_or_else(|| error::NOT_ON_ROW.error("the cursor's row has been changed or deleted"))?;
                        status.is_not_found = false;
                        let remaining = (translation.verb != Verb::Delete).then_some(identity);
                        this.cursors.get_mut(&name).ok_or_else(not_open)?.set_identity(remaining);
                        return Ok(());
                    }
                },
            };
            match &rows[..] {
                _ if outputs.is_empty() => Ok(()),
                [] => {
                    status.is_not_found = true;
                    Ok(())
                }
                [row] => {
                    status.rows = 1;
                    status.deliver(row, outputs, 0)
                }
                _ => error::SEVERAL_ROWS.fail("the query gives more than one row"),
            }
        })
        .inspect_err(|_| status.is_not_found = false)
    }

    /// Runs a statement once for each element of its host arrays.
    pub fn execute_for_rows(
        &mut self,
        text: &[u8],
        inputs: &[Host],
        rows: usize,
        is_atomic: bool,
        status: &mut Status,
    ) -> Result<()> {
        self.attempt(|this| {
            let translation = this.translation(text, inputs, Purpose::Statement)?;
            if !matches!(translation.verb, Verb::Change | Verb::Delete) || translation.positioned.is_some() {
                return error::UNACCEPTABLE.fail("FOR n ROWS goes with INSERT, UPDATE or DELETE");
            }
            this.engine.control("SAVEPOINT ferrocob_rows")?;
            let mut failure: Option<Error> = None;
            for row in 0..rows {
                let values = inputs.iter().map(|input| input.element(row).load()).collect::<Result<_>>();
                match values.and_then(|values| this.run(&translation, values, status)) {
                    Err(error) if this.ends_unit_of_work(&error) => return Err(error),
                    Err(error) if is_atomic => {
                        this.engine.control("ROLLBACK TO ferrocob_rows")?;
                        status.rows = 0;
                        failure = Some(error);
                        break;
                    }
                    outcome => failure = failure.or(outcome.err()),
                }
            }
            status.is_not_found = status.rows == 0;
            this.engine.control("RELEASE ferrocob_rows")?;
            failure.map_or(Ok(()), Err)
        })
    }

    pub fn open(
        &mut self,
        name: &str,
        text: &[u8],
        prepared: Option<String>,
        inputs: &[Host],
        flags: u8,
    ) -> Result<()> {
        self.attempt(|this| {
            let purpose = if flags & flag::POSITIONED != 0 { Purpose::PositionedCursor } else { Purpose::Cursor };
            let translation = this.translation(text, inputs, purpose)?;
            if translation.verb != Verb::Query {
                return error::NOT_A_QUERY.fail("a cursor needs a query");
            }
            let values = inputs.iter().map(|input| input.load()).collect::<Result<_>>()?;
            // ROLLBACK TO SAVEPOINT would close the server's cursor, which Db2 keeps.
            let may_stream = this.savepoints.is_empty() && !translation.has_effects;
            let has_effects = translation.has_effects;
            let mut cursor = Cursor::open(&mut *this.engine, translation, values, flags, may_stream)?;
            cursor.prepared = prepared;
            this.has_changes |= has_effects;
            this.cursors.insert(name.to_owned(), cursor);
            Ok(())
        })
    }

    pub fn fetch(&mut self, name: &str, movement: Movement, outputs: &[Host], status: &mut Status) -> Result<()> {
        self.attempt(|this| {
            let Some(cursor) = this.cursors.get_mut(name) else { return Ok(()) };
            let fetched = cursor.fetch(&mut *this.engine, movement, outputs, status);
            if cursor.is_broken {
                _ = this.close_cursor(name);
            }
            fetched
        })
    }

    pub fn close_cursor(&mut self, name: &str) -> Result<()> {
        let cursor = self.cursors.remove(name);
        self.attempt(|this| cursor.map_or(Ok(()), |cursor| cursor.close(&mut *this.engine)))
    }

    /// Runs a statement, and draws the consequences of a failure that goes beyond it.
    fn attempt(&mut self, statement: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let Err(error) = statement(self) else { return Ok(()) };
        // Another connection may have changed a table's definition.
        if error.condition.state.starts_with(b"42") {
            self.forget_definitions();
        }
        if !self.ends_unit_of_work(&error) {
            return Err(error);
        }
        self.is_lost = error.condition == error::NO_COMMUNICATION;
        _ = self.roll_back();
        if self.is_lost || error.condition == error::ROLLED_BACK {
            return Err(error);
        }
        error::ROLLED_BACK.fail(format!("the unit of work is rolled back: {}", error.message))
    }

    fn ends_unit_of_work(&self, error: &Error) -> bool {
        [error::ROLLED_BACK, error::NO_COMMUNICATION].contains(&error.condition)
            || (self.has_changes && !self.engine.is_in_transaction())
    }

    fn translation(&mut self, text: &[u8], inputs: &[Host], purpose: Purpose) -> Result<Rc<Translation>> {
        let key = (text.to_vec(), inputs.iter().map(|input| input.sql_type()).collect::<Vec<_>>(), purpose);
        if let Some(known) = self.translations.get(&key) {
            return Ok(known.clone());
        }
        let translation = Rc::new(translate::translate(text, Some(&key.1), purpose, &mut *self.engine)?);
        if self.translations.len() >= MOST_TRANSLATIONS {
            self.translations.clear();
        }
        self.translations.insert(key, translation.clone());
        Ok(translation)
    }

    fn forget_definitions(&mut self) {
        self.translations.clear();
        self.engine.forget_definitions();
    }

    fn run(&mut self, translation: &Translation, values: Vec<Value>, status: &mut Status) -> Result<Vec<Row>> {
        let parameters = translation.bind(values)?;
        let is_query = translation.verb == Verb::Query;
        if translation.verb == Verb::Definition {
            self.has_definitions = true;
            let steps = translation.before.iter().chain([&translation.sql]).filter(|sql| !sql.is_empty());
            let outcome =
                steps.into_iter().try_for_each(|sql| self.engine.run(sql, &parameters, Access::Define).map(drop));
            self.forget_definitions();
            self.has_changes |= outcome.is_ok() && self.engine.is_in_transaction();
            return outcome.map(|()| Vec::new());
        }
        let access = if is_query && !translation.has_effects { Access::ReadTwoRows } else { Access::Write };
        let result = self.engine.run(&translation.sql, &parameters, access).map_err(|error| match error.condition {
            error::NO_PARENT if translation.verb == Verb::Delete => error::HAS_DEPENDENTS.error(error.message),
            _ => error,
        })?;
        self.has_changes |= access == Access::Write;
        if !is_query {
            status.rows += result.changed;
            status.is_not_found = result.changed == 0;
        }
        Ok(result.rows)
    }

    fn control(&mut self, control: &Control) -> Result<()> {
        match control {
            Control::Commit { releases } => {
                self.commit()?;
                self.is_released = *releases;
            }
            Control::Rollback { releases } => {
                self.is_released = *releases;
                self.roll_back()?;
            }
            Control::Savepoint { name, is_unique } => {
                if let Some(earlier) = self.savepoints.iter_mut().find(|earlier| earlier.name == *name) {
                    if earlier.is_unique || *is_unique {
                        return error::SAVEPOINT_EXISTS.fail(format!("the savepoint {name} exists"));
                    }
                    earlier.name.clear();
                }
                self.engine.control(&format!("SAVEPOINT ferrocob_{}", self.savepoints.len()))?;
                self.savepoints.push(Savepoint { name: name.clone(), is_unique: *is_unique });
            }
            Control::RollbackTo(name) => {
                let place = self.savepoint(name.as_deref())?;
                self.engine.control(&format!("ROLLBACK TO ferrocob_{place}"))?;
                self.savepoints.truncate(place + 1);
                if self.has_definitions {
                    self.forget_definitions();
                }
            }
            Control::Release(name) => {
                let place = self.savepoint(Some(name))?;
                self.engine.control(&format!("RELEASE ferrocob_{place}"))?;
                self.savepoints.truncate(place);
            }
            Control::SetSchema(name) => {
                self.engine.set_schema(name)?;
                self.forget_definitions();
            }
        }
        Ok(())
    }

    /// Without a name, the latest.
    fn savepoint(&self, name: Option<&str>) -> Result<usize> {
        let place = self.savepoints.iter().rposition(|savepoint| name.is_none_or(|name| savepoint.name == name));
        place.ok_or_else(|| error::NO_SAVEPOINT.error("there is no such savepoint"))
    }

    fn commit(&mut self) -> Result<()> {
        self.engine.commit()?;
        self.cursors.retain(|_, cursor| cursor.survives_commit());
        self.savepoints.clear();
        self.has_changes = false;
        self.has_definitions = false;
        Ok(())
    }

    fn roll_back(&mut self) -> Result<()> {
        self.cursors.clear();
        self.savepoints.clear();
        self.has_changes = false;
        if std::mem::take(&mut self.has_definitions) {
            self.forget_definitions();
        }
        self.engine.roll_back()
    }
}
