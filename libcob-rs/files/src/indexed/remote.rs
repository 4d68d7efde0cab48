//! The ordered map of a file on PostgreSQL.
//!
//! While nobody else can change the file, what has been read stays in memory, with the ranges of keys in which that is
//! complete. So reading in sequence takes growing batches, and a load seldom has to ask whether a key is there.

use std::collections::BTreeMap;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::sync::Arc;

use super::map::OrderedMap;
use super::store::{Changes, Entry, Use};
use crate::organization::Direction;
use crate::server::{Session, WriteBehind};
use crate::status::{FileStatus, Outcome, Refusal};

/// Every key starts with the number of an index, and so lies from the first up to the second.
const BOTTOM: &[u8] = &[0];
const TOP: &[u8] = &[u8::MAX];
const LARGEST_BATCH: u32 = 1024;
const MOST_WAITING_BYTES: usize = 256 << 10;
const MOST_KEPT_BYTES: usize = 64 << 20;
/// About what an entry takes in memory besides its bytes.
const OVERHEAD: usize = 96;

pub(super) struct Remote {
    write_behind: Option<WriteBehind>,
    session: Arc<Session>,
    usage: Use,
    description: Vec<u8>,
    entries: BTreeMap<Vec<u8>, Vec<u8>>,
    /// From each start up to its end, the file has no entries but those above. No two ranges touch.
    known: BTreeMap<Vec<u8>, Vec<u8>>,
    kept_bytes: usize,
    batch: u32,
    /// Why the last statement failed.
    fault: Option<Refusal>,
}

impl Remote {
    pub fn open(session: &Arc<Session>, usage: Use) -> Result<Remote, Refusal> {
        let description = session.description()?;
        session.prepare()?;
        Ok(Remote {
            write_behind: (usage == Use::WritingAlone).then(|| WriteBehind::start(session)).flatten(),
            session: Arc::clone(session),
            usage,
            description,
            entries: BTreeMap::new(),
            known: BTreeMap::new(),
            kept_bytes: 0,
            batch: 1,
            fault: None,
        })
    }

    fn noting<T>(&mut self, result: Result<T, Refusal>) -> Outcome<T> {
        result.map_err(|refusal| {
            self.release();
            self.fault.insert(refusal).status
        })
    }

    fn keep(&mut self, key: Vec<u8>, value: &[u8]) {
        self.kept_bytes += key.len() + value.len() + OVERHEAD;
        self.entries.insert(key, value.to_vec());
    }

    /// The known range that has this key, or that ends at it.
    fn range_at(&self, key: &[u8]) -> Option<(&Vec<u8>, &Vec<u8>)> {
        self.known.range::<[u8], _>((Unbounded, Included(key))).next_back().filter(|(_, end)| key <= &end[..])
    }

    /// Reads a batch from a key upwards, or from below it downwards.
    fn fetch(&mut self, from: &[u8], ascends: bool) -> Outcome<()> {
        let goes_on = self.range_at(from).is_some();
        self.batch = if goes_on { (self.batch * 4).min(LARGEST_BATCH) } else { 1 };
        let rows = self.session.entries(from, ascends, self.batch);
        let rows = self.noting(rows)?.ok_or(FileStatus::PermanentError)?;
        for row in 0..rows.count() {
            let [key, value, record] = [0, 1, 2].map(|column| rows.get(row, column));
            self.keep(key.unwrap_or_default().to_vec(), value.unwrap_or_default());
            if let (Some(prime), Some(record)) = (value, record) {
                self.keep([BOTTOM, prime].concat(), record);
            }
        }
        let last = (rows.count() == self.batch as usize).then(|| rows.get(rows.count() - 1, 0)).flatten();
        let (mut start, mut end) = if ascends {
            (from.to_vec(), last.map_or(TOP.to_vec(), successor))
        } else {
            (last.unwrap_or(BOTTOM).to_vec(), from.to_vec())
        };
        self.kept_bytes += start.len() + end.len() + OVERHEAD;
        start = self.range_at(&start).map_or(start.clone(), |(earlier, _)| earlier.clone());
        end = self.range_at(&end).map_or(end.clone(), |(_, later)| later.clone());
        self.known.extract_if(start.clone()..=end.clone(), |_, _| true).for_each(drop);
        self.known.insert(start, end);
        Ok(())
    }

    /// Fetches until the nearest entry from a key upwards, or below it, is in memory. Gives the range that has it.
    fn reach(&mut self, key: Vec<u8>, ascends: bool) -> Outcome<std::ops::Range<Vec<u8>>> {
        loop {
            let (start, end) = self.range_at(&key).unwrap_or((&key, &key));
            let (range, edge, limit) = if ascends {
                (key.clone()..end.clone(), end, TOP)
            } else {
                (start.clone()..key.clone(), start, BOTTOM)
            };
            if edge == limit || self.entries.range(range.clone()).next().is_some() {
                return Ok(range);
            }
            self.fetch(&edge.clone(), ascends)?;
        }
    }
}

/// The least key that is greater.
fn successor(key: &[u8]) -> Vec<u8> {
    [key, &[0]].concat()
}

impl OrderedMap for Remote {
    fn is_writable(&self) -> bool {
        self.usage != Use::Reading
    }

    /// The entries are those of a local file of this format.
    fn format(&self) -> u32 {
        2
    }

    fn description(&self) -> &[u8] {
        &self.description
    }

    fn describe(&mut self, description: Vec<u8>) -> Outcome<()> {
        let stored = self.session.change([(&[][..], Some(&description[..]))].into_iter());
        self.description = description;
        self.noting(stored).and_then(|()| self.flush())
    }

    fn refusal(&mut self, status: FileStatus) -> Refusal {
        self.fault.take().unwrap_or(status.into())
    }

    fn begin(&mut self) -> Outcome<()> {
        self.fault = None;
        if self.kept_bytes > MOST_KEPT_BYTES {
            self.release();
        }
        Ok(())
    }

    fn release(&mut self) {
        self.entries.clear();
        self.known.clear();
        self.kept_bytes = 0;
    }

    fn can_read_unlocked(&mut self) -> bool {
        false
    }

    fn get(&mut self, key: &[u8]) -> Outcome<Option<&[u8]>> {
        if !self.entries.contains_key(key) && self.range_at(key).is_none_or(|(_, end)| key == end) {
            self.fetch(key, true)?;
        }
        Ok(self.entries.get(key).map(Vec::as_slice))
    }

    fn seek(&mut self, direction: Direction, bound: Bound<&[u8]>) -> Outcome<Option<Entry<'_>>> {
        let ascends = direction == Direction::Next;
        let key = match (bound, ascends) {
            (Included(key), true) | (Excluded(key), false) => key.to_vec(),
            (Excluded(key), true) | (Included(key), false) => successor(key),
            (Unbounded, true) => BOTTOM.to_vec(),
            (Unbounded, false) => TOP.to_vec(),
        };
        let range = self.reach(key, ascends)?;
        let mut found = self.entries.range(range).map(|(key, value)| (&key[..], &value[..]));
        Ok(if ascends { found.next() } else { found.next_back() })
    }

    fn apply(&mut self, changes: &Changes) -> Outcome<()> {
        let accepted = self.session.change(changes.iter().map(|change| (change.key, change.value)));
        self.noting(accepted)?;
        for change in changes.iter() {
            match change.value {
                Some(value) => self.keep(change.key.to_vec(), value),
                None => _ = self.entries.remove(change.key),
            }
        }
        if self.write_behind.is_none() || self.session.waiting_bytes() > MOST_WAITING_BYTES {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn flush(&mut self) -> Outcome<()> {
        self.noting(self.session.flush())
    }

    fn sync(&mut self) -> Outcome<()> {
        if self.is_writable() { self.noting(self.session.sync()) } else { Ok(()) }
    }

    fn finish(&mut self) -> Outcome<()> {
        self.sync()
    }

    fn finish_in_handler(&mut self) -> Outcome<()> {
        if WriteBehind::wait(&self.session) { Ok(()) } else { Err(FileStatus::PermanentError) }
    }
}
