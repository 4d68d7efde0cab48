//! Making a new file of the whole records in a damaged one.

use std::collections::BTreeSet;
use std::path::Path;

use super::open::{inspect, stored_layout};
use super::store::Fault;
use super::store::survey::{Gap, Standing, Survey};
use super::value::record_in;
use super::{Indexed, Loader, entry_key};
use crate::status::{FileStatus, Refusal};

#[derive(Debug, Default)]
pub struct Salvage {
    pub saved: u64,
    /// How many of those come from pages that may be out of date, since nothing was left to tell which are in use.
    pub doubtful: u64,
    pub damaged_pages: Vec<u32>,
    /// Where in the order of the prime key records may be missing.
    pub lost_stretches: Vec<Stretch>,
    /// The prime keys of records that are known to be missing.
    pub lost_keys: BTreeSet<Vec<u8>>,
}

/// The prime keys between two that were saved. An absent one stands for that end of the file.
#[derive(Debug, PartialEq, Eq)]
pub struct Stretch {
    pub after: Option<Vec<u8>>,
    pub before: Option<Vec<u8>>,
}

/// The indexes of the new file are made anew, so damage to those of the old one loses nothing.
pub fn salvage(old: &Path, new: &Path) -> Result<Salvage, Refusal> {
    let failure = |explanation| Refusal::explained(FileStatus::PermanentError, explanation);
    inspect(old, |file| {
        let survey = Survey::begin(file).map_err(|fault| fault.refusal(old))?;
        let description = survey.description().ok().flatten().ok_or_else(|| {
            failure(format!("{} is not an indexed file, or has lost every description of its keys", old.display()))
        })?;
        let mut loader = Loader::create(new, &stored_layout(old, &description)?).map_err(failure)?;
        let salvage = loader.file.save_all(&survey).map_err(|fault| fault.refusal(old))?;
        loader.finish().map_err(failure)?;
        Ok(salvage)
    })
}

impl Indexed {
    fn save_all(&mut self, survey: &Survey) -> Result<Salvage, Fault> {
        let mut salvage = Salvage::default();
        let findings = survey.visit(&mut |key, value, standing| {
            let [0, prime @ ..] = key else { return Ok(()) };
            match if self.is_record(key, value) { self.restore(value) } else { Err(FileStatus::DuplicateKey) } {
                Ok(()) => {
                    salvage.saved += 1;
                    salvage.doubtful += u64::from(standing == Standing::Doubtful);
                }
                Err(FileStatus::DuplicateKey) => _ = salvage.lost_keys.insert(prime.to_vec()),
                Err(status) => return Err(Fault::System(status)),
            }
            Ok(())
        })?;
        salvage.lost_stretches = findings.gaps.into_iter().filter_map(stretch_of_records).collect();
        salvage.lost_stretches.dedup();
        salvage.damaged_pages = findings.damaged_pages;
        // The entries of the alternate indexes name records.
        if !salvage.lost_stretches.is_empty() {
            survey.visit(&mut |key, prime, standing| {
                self.store.begin().map_err(Fault::System)?;
                let is_named = key[0] != 0 && standing == Standing::Certain;
                if is_named && self.store.get(&[&[0], prime].concat()).map_err(Fault::System)?.is_none() {
                    salvage.lost_keys.insert(prime.to_vec());
                }
                Ok(())
            })?;
        }
        Ok(salvage)
    }

    /// Only format 1, which has no checksums, can have anything else under a prime key.
    fn is_record(&mut self, key: &[u8], value: &[u8]) -> bool {
        record_in(value, self.header).is_some_and(|(stored, length)| {
            entry_key(&mut self.scratch.entry, &self.layout.keys, 0, stored);
            self.scratch.entry == key && length <= self.layout.max_length
        })
    }
}

/// None for a gap in an alternate index.
fn stretch_of_records(Gap { after, before }: Gap) -> Option<Stretch> {
    let prime = |key: Vec<u8>| key.strip_prefix(&[0]).map(<[u8]>::to_vec);
    let after = match after {
        Some(key) => Some(prime(key)?),
        None => None,
    };
    Some(Stretch { after, before: before.and_then(prime) })
}
