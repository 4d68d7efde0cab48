//! An open cursor: the rows that have arrived, and the position among them.

use std::rc::Rc;

use ferrocob_abi::sql::{Orientation, flag};

use crate::engine::{Access, Engine, Portal, Row};
use crate::error::{self, Result};
use crate::host::Host;
use crate::status::Status;
use crate::translate::Translation;
use crate::value::Value;

pub struct Cursor {
    translation: Rc<Translation>,
    /// The host variables as they were at OPEN.
    values: Vec<Value>,
    /// The name of the prepared statement that it runs.
    pub prepared: Option<String>,
    is_held: bool,
    scrolls: bool,
    /// Where more rows come from.
    portal: Option<Portal>,
    rows: Vec<Row>,
    /// How many rows before `rows` have been let go.
    passed: i64,
    /// The number of the first row of the current rowset, from 1. It is 0 before the first row, and one more than the
    /// count after the last.
    position: i64,
    /// How many rows the last FETCH gave, and how many the last FETCH of a rowset asked for.
    delivered: i64,
    rowset_size: usize,
    /// What identifies each row that a positioned UPDATE or DELETE would change.
    identities: Vec<Row>,
    /// The engine could not give the next rows.
    pub is_broken: bool,
}

#[derive(Clone, Copy)]
pub struct Movement {
    pub orientation: Orientation,
    /// For ABSOLUTE and RELATIVE.
    pub distance: i64,
    pub is_rowset: bool,
    /// `FOR n ROWS`
    pub rows: Option<usize>,
    /// How many rows the host arrays hold.
    pub capacity: usize,
}

impl Cursor {
    pub fn open(
        engine: &mut dyn Engine,
        translation: Rc<Translation>,
        values: Vec<Value>,
        flags: u8,
        may_stream: bool,
    ) -> Result<Cursor> {
        let is_held = flags & flag::HOLD != 0;
        let scrolls = flags & flag::SCROLL != 0;
        let parameters = translation.bind(values.clone())?;
        let locks_all = translation.updatable.as_ref().is_some_and(|updatable| updatable.reread.is_none());
        let (rows, portal) = if may_stream && !scrolls && !locks_all {
            engine.open(&translation.sql, &parameters, is_held)?
        } else {
            (engine.run(&translation.sql, &parameters, Access::Read)?.rows, None)
        };
        Ok(Cursor {
            translation,
            values,
            prepared: None,
            is_held,
            scrolls,
            portal,
            rows,
            passed: 0,
            position: 0,
            delivered: 0,
            rowset_size: 1,
            identities: Vec::new(),
            is_broken: false,
        })
    }

    pub fn close(self, engine: &mut dyn Engine) -> Result<()> {
        self.portal.map_or(Ok(()), |portal| engine.close(portal))
    }

    /// A held cursor is then before its next row.
    pub fn survives_commit(&mut self) -> bool {
        self.identities.clear();
        self.is_held
    }

    pub fn fetch(
        &mut self,
        engine: &mut dyn Engine,
        movement: Movement,
        targets: &[Host],
        status: &mut Status,
    ) -> Result<()> {
        self.rowset_size = if movement.is_rowset { movement.rows.unwrap_or(self.rowset_size) } else { 1 };
        if self.rowset_size > movement.capacity {
            return error::ROWSET_SIZE.fail(format!("the host arrays cannot hold {} rows", self.rowset_size));
        }
        self.identities.clear();
        let size = self.rowset_size as i64;
        let count = self.passed + self.rows.len() as i64;
        let distance = movement.distance.clamp(i32::MIN.into(), i32::MAX.into());
        let mut first = match movement.orientation {
            Orientation::Next => self.position + self.delivered.max(1),
            Orientation::Prior => self.position - size,
            Orientation::First => 1,
            Orientation::Last => (count - size + 1).max(1),
            Orientation::Current => self.position,
            Orientation::Absolute if distance < 0 => count + 1 + distance,
            Orientation::Absolute => distance,
            Orientation::Relative => self.position + distance,
            Orientation::Before | Orientation::After => {
                self.position = if movement.orientation == Orientation::After { count + 1 } else { 0 };
                self.delivered = 0;
                return Ok(());
            }
        };
        let mut wanted = size;
        if first < 1 {
            // Going back, a rowset may be cut short by the start of the result.
            wanted = if movement.orientation == Orientation::Prior { first + size - 1 } else { 0 };
            first = i64::from(wanted > 0);
        }
        // A row that is gone when it is read anew is passed over, in the direction of the movement.
        let step =
            if size == 1 && matches!(movement.orientation, Orientation::Prior | Orientation::Last) { -1 } else { 1 };
        let mut number = first;
        self.position = first;
        self.delivered = 0;
        while (status.rows as i64) < wanted && self.has_row(engine, number)? {
            self.position = self.position.min(number);
            let row = self.current_row(engine, number).inspect_err(|_| self.position = first - 1)?;
            self.delivered = number - self.position + 1;
            number += step;
            let Some(mut row) = row else { continue };
            if let Some(updatable) = &self.translation.updatable {
                self.identities.push(row.split_off(row.len().saturating_sub(updatable.identity_length)));
            }
            status.deliver(&row, targets, status.rows as usize)?;
            status.rows += 1;
        }
        status.is_not_found = (status.rows as i64) < size;
        if status.rows == 0 {
            self.position = number.min(self.passed + self.rows.len() as i64 + 1);
            self.delivered = 0;
        }
        Ok(())
    }

    fn has_row(&mut self, engine: &mut dyn Engine, number: i64) -> Result<bool> {
        while number > self.passed + self.rows.len() as i64
            && let Some(portal) = self.portal
        {
            self.passed += self.rows.len() as i64;
            (self.rows, self.portal) = engine.more(portal).inspect_err(|_| self.is_broken = true)?;
        }
        Ok((1..=self.rows.len() as i64).contains(&(number - self.passed)))
    }

    /// A cursor FOR UPDATE locks the row and reads it anew, so no change that was made since OPEN is lost.
    fn current_row(&mut self, engine: &mut dyn Engine, number: i64) -> Result<Option<Row>> {
        let row = &mut self.rows[(number - self.passed - 1) as usize];
        let Some((updatable, reread)) =
            self.translation.updatable.as_ref().and_then(|it| Some((it, it.reread.as_ref()?)))
        else {
            return Ok(Some(if self.scrolls { row.clone() } else { std::mem::take(row) }));
        };
        let identity = &row[row.len().saturating_sub(updatable.identity_length)..];
        let parameters = self.translation.bind([&self.values, identity].concat())?;
        Ok(engine.run(reread, &parameters, Access::Write)?.rows.pop())
    }

    pub fn identity(&self, table: &str) -> Result<Row> {
        match (&self.translation.updatable, &self.identities[..]) {
            (None, _) => error::READ_ONLY_CURSOR.fail("the cursor is read-only"),
            (Some(updatable), _) if updatable.table != table => {
                error::OTHER_TABLE.fail("the cursor is over another table")
            }
            (_, [identity]) => Ok(identity.clone()),
            (_, []) => error::NOT_ON_ROW.fail("the cursor is not on a row"),
            _ => error::UNSUPPORTED.fail("WHERE CURRENT OF cannot change a rowset of several rows"),
        }
    }

    /// What identifies the current row after an UPDATE, or nothing after a DELETE.
    pub fn set_identity(&mut self, identity: Option<Row>) {
        let index = (self.position + self.delivered - self.passed - 2) as usize;
        if let (Some(identity), Some(row)) = (&identity, self.rows.get_mut(index).filter(|_| self.scrolls)) {
            row.splice(row.len().saturating_sub(identity.len()).., identity.iter().cloned());
        }
        self.identities = identity.into_iter().collect();
    }
}
