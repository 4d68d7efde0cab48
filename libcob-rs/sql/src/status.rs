//! The outcome of a statement, and the SQLCA that receives it.

use ferrocob_abi::operands::Sql;
use ferrocob_abi::sql::Outcome;

use crate::error::{self, Condition, Error, Result};
use crate::host::{Host, Item, Stored};
use crate::value::Value;

/// What a statement has to tell, besides a failure.
#[derive(Default)]
pub struct Status {
    pub rows: u64,
    pub is_not_found: bool,
    is_truncated: bool,
    has_spare_columns: bool,
}

const SQLCA_LENGTH: i64 = 136;

impl Status {
    /// Stores a row in the host variables, or in the elements of host arrays at `index`.
    pub fn deliver(&mut self, row: &[Value], targets: &[Host], index: usize) -> Result<()> {
        if targets.len() > row.len() {
            return error::TOO_MANY_TARGETS.fail("there are more host variables than columns");
        }
        self.has_spare_columns |= !targets.is_empty() && targets.len() < row.len();
        for (target, value) in targets.iter().zip(row) {
            self.is_truncated |= target.element(index).store(value)? == Stored::Truncated;
        }
        Ok(())
    }

    /// Gives the whole message.
    pub fn report(&self, failure: Option<Error>, sqlca: &Sql<Item>) -> String {
        let plain = |code, state: &[u8; 5], message: &str| Condition { code, state: *state }.error(message);
        let (outcome, Error { condition, message }) = match failure {
            Some(failure) => (Outcome::Error, failure),
            None if self.is_not_found => (Outcome::NotFound, plain(100, b"02000", "no row was found")),
            None if self.is_truncated => {
                (Outcome::Warning, plain(0, b"01004", "a string was cut to fit its host variable"))
            }
            None if self.has_spare_columns => {
                (Outcome::Warning, plain(0, b"01503", "there are more columns than host variables"))
            }
            None => (Outcome::Success, plain(0, b"00000", "")),
        };
        let warning = |is_set| if is_set { b'W' } else { b' ' };
        let warnings = [self.is_truncated || self.has_spare_columns, self.is_truncated, false, self.has_spare_columns];
        sqlca.warnings.store_text(&warnings.map(warning));
        sqlca.identifier.store_text(b"SQLCA");
        sqlca.byte_count.store_integer(SQLCA_LENGTH);
        sqlca.code.store_integer(condition.code.into());
        sqlca.state.store_text(&condition.state);
        sqlca.message.store_text(message.as_bytes());
        sqlca.message_length.store_integer(sqlca.message.read(|field| field.bytes.len()).min(message.len()) as i64);
        sqlca.whole_message.store_text(message.as_bytes());
        sqlca.row_count.store_integer(self.rows as i64);
        sqlca.outcome.store_integer(outcome as i64);
        message
    }
}
