//! Verifying a file: every checksum, and each index against the records.

use std::ops::Bound;
use std::path::Path;

use super::open::{inspect, with_undescribed};
use super::store::survey::Survey;
use super::store::{Fault, Store, Use};
use super::{Indexed, entry_key};
use crate::organization::Direction;
use crate::server::is_on_server;
use crate::status::{Outcome, Refusal};

/// What a pass over a whole file found.
#[derive(Debug, Default)]
pub struct Summary {
    /// The number of entries in each index, if no page is damaged. The first is the number of records.
    pub entries: Vec<u64>,
    /// Empty for a sound file.
    pub faults: Vec<String>,
}

pub fn check(path: &Path) -> Result<Summary, Refusal> {
    // A server looks after its own pages.
    if is_on_server(path) {
        return with_undescribed(path, |mut file| {
            let mut summary = Summary::default();
            file.check(&mut summary).map(|()| summary).map_err(|status| file.store.refusal(status))
        });
    }
    inspect(path, |file| {
        let store = match Store::open(path, file, Use::Reading) {
            Ok(None) => return Ok(Summary { entries: vec![0], faults: Vec::new() }),
            Ok(Some(store)) => store,
            Err(refusal) => return Err(refusal),
        };
        let findings = Survey::begin(file).and_then(|survey| survey.visit(&mut |_, _, _| Ok::<_, Fault>(())));
        let damaged = findings.map_err(|fault| fault.refusal(path))?.damaged_pages;
        let mut summary = Summary::default();
        summary.faults.extend(damaged.iter().map(|page| format!("page {page} is damaged")));
        if damaged.is_empty() {
            let mut file = Indexed::new(path, store)?;
            file.check(&mut summary).map_err(|status| file.store.refusal(status))?;
        }
        Ok(summary)
    })
}

impl Indexed {
    /// Each record must have its entry in each index, and each index no more entries than that.
    fn check(&mut self, summary: &mut Summary) -> Outcome<()> {
        summary.entries = vec![0; self.layout.keys.len()];
        let mut expected = summary.entries.clone();
        let mut key = vec![0];
        let mut value = Vec::new();
        let mut entry = Vec::new();
        while let Some(found) = self.store.seek(Direction::Next, Bound::Excluded(&key))? {
            found.0.clone_into(&mut key);
            found.1.clone_into(&mut value);
            self.store.begin()?;
            let Some(count) = summary.entries.get_mut(usize::from(key[0])) else { continue };
            *count += 1;
            if key[0] != 0 {
                continue;
            }
            let mut report =
                |fault: &str| summary.faults.push(format!("record \"{}\" {fault}", key[1..].escape_ascii()));
            let Some(record) = value.get(self.header..) else {
                report("is cut short");
                continue;
            };
            entry_key(&mut entry, &self.layout.keys, 0, record);
            if entry != key {
                report("holds another prime key");
            }
            for (index, count) in expected.iter_mut().enumerate().skip(1) {
                if self.layout.index_entry(&mut entry, index, &value) {
                    *count += 1;
                    if self.store.get(&entry)? != Some(&key[1..]) {
                        report(&format!("is missing from index {index}"));
                    }
                }
            }
        }
        for (index, (found, expected)) in summary.entries.iter().zip(expected).enumerate().skip(1) {
            if *found != expected {
                summary.faults.push(format!("index {index} has {found} entries for {expected} records"));
            }
        }
        Ok(())
    }
}
