//! Verifying that the indexes of a file agree with its records.

use std::ops::Bound;
use std::path::Path;

use super::layout::Layout;
use super::open::inspect;
use super::{Indexed, entry_key, serial_place};
use crate::organization::Outcome;
use crate::status::Refusal;

/// What a pass over a whole file found.
#[derive(Debug)]
pub struct Summary {
    pub layout: Layout,
    /// The number of entries in each index. The first is the number of records.
    pub entries: Vec<u64>,
    /// Empty for a sound file.
    pub faults: Vec<String>,
}

pub fn check(path: &Path) -> Result<Summary, Refusal> {
    inspect(path, |store, layout| {
        let mut summary = Summary { entries: vec![0; layout.keys.len()], layout: layout.clone(), faults: Vec::new() };
        Indexed::new(store, layout).check(&mut summary)?;
        Ok(summary)
    })
}

impl Indexed {
    /// Each record must have its entry in each index, and each index no more entries than that.
    fn check(&mut self, summary: &mut Summary) -> Outcome<()> {
        let mut expected = vec![0; self.keys.len()];
        let (mut key, mut value, mut entry) = (vec![0], Vec::new(), Vec::new());
        while let Some(found) = self.store.above(Bound::Excluded(&key))? {
            found.0.clone_into(&mut key);
            found.1.clone_into(&mut value);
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
            entry_key(&mut entry, &self.keys, 0, record);
            if entry != key {
                report("holds another prime key");
            }
            for (index, count) in expected.iter_mut().enumerate().skip(1) {
                if entry_key(&mut entry, &self.keys, index, record) {
                    *count += 1;
                    entry.extend_from_slice(&value[serial_place(&self.keys, index).unwrap_or_default()]);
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
