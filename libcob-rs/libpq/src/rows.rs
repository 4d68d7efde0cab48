//! What one command gave.

use std::ffi::c_int;

use crate::functions::{Functions, Handle, string};

pub struct Rows {
    pub(crate) pq: &'static Functions,
    /// A live `PGresult`. libpq checks the row and column that it is given, so each call on it is sound.
    pub(crate) result: Handle,
}

impl Rows {
    pub fn count(&self) -> usize {
        // SAFETY: see `result`.
        unsafe { (self.pq.PQntuples)(self.result) as usize }
    }

    /// The OID of each column's type.
    pub fn types(&self) -> Vec<u32> {
        // SAFETY: see `result`.
        unsafe { (0..(self.pq.PQnfields)(self.result)).map(|column| (self.pq.PQftype)(self.result, column)).collect() }
    }

    /// Nothing for null.
    pub fn get(&self, row: usize, column: usize) -> Option<&[u8]> {
        let (row, column) = (row as c_int, column as c_int);
        // SAFETY: see `result`. The value lives as long as that does.
        unsafe {
            ((self.pq.PQgetisnull)(self.result, row, column) == 0).then(|| {
                let length = (self.pq.PQgetlength)(self.result, row, column) as usize;
                std::slice::from_raw_parts((self.pq.PQgetvalue)(self.result, row, column).cast(), length)
            })
        }
    }

    /// How many rows the command changed.
    pub fn changed(&self) -> u64 {
        // SAFETY: see `result`.
        unsafe { string((self.pq.PQcmdTuples)(self.result)) }.parse().unwrap_or(0)
    }

    pub(crate) fn status(&self) -> c_int {
        // SAFETY: see `result`.
        unsafe { (self.pq.PQresultStatus)(self.result) }
    }

    pub(crate) fn error_field(&self, code: u8) -> String {
        // SAFETY: see `result`.
        unsafe { string((self.pq.PQresultErrorField)(self.result, code.into())) }
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        // SAFETY: see `result`.
        unsafe { (self.pq.PQclear)(self.result) }
    }
}
