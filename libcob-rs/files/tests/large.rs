//! Indexed files of many pages, against ordered maps in memory.

use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};
use std::path::PathBuf;

use fastrand::Rng;
use ferrocob_files::{
    Access, Connector, Definition, Direction, FileStatus, Key, KeyPart, Locator, LockRequest, OpenMode, Organization,
    Relation, Settings, Target, indexed,
};
use tempfile::TempDir;

const NO_LOCK: LockRequest = LockRequest::Unstated;

#[test]
fn a_load_in_any_order_gives_each_status_and_keeps_duplicates_in_turn() {
    for (count, committed_at) in [(0, None), (1, None), (900, None), (900, Some(400)), (30_000, None)] {
        for in_order in [0, count / 2, count] {
            let mut file = Trial::new(customer_keys(), 120);
            for number in 0..count {
                let number = if number < in_order { number } else { file.random.u32(..2 * count) };
                let record = customer(number, count, &mut file.random);
                file.write(&record);
                if committed_at == Some(file.clock) {
                    assert_eq!(file.connector.unlock(), Ok(()));
                }
            }
            file.verify();
        }
    }
}

#[test]
fn a_long_load_on_one_key_that_begins_in_order_keeps_every_record() {
    let mut file = Trial::new(vec![key(&[(0, 4)], false)], 200);
    let numbers = (0..20_000u32).map(|number| 2 * number).chain([39_998]).chain((1..40_000).step_by(2));
    numbers.for_each(|number| file.write(&[&number.to_be_bytes()[..], &[b'x'; 196]].concat()));
    file.verify();
}

#[test]
fn keys_and_records_of_every_length_are_told_apart_by_their_last_bytes() {
    let lengths = [(4, 20), (11, 40), (12, 40), (13, 40), (15, 60), (16, 60), (25, 230), (300, 2100), (1900, 9000)];
    for (key_length, length) in lengths {
        let keys = vec![key(&[(0, key_length)], false), key(&[(key_length, key_length)], true)];
        let mut file = Trial::new(keys, length);
        let record = |random: &mut Rng| {
            let mut record = vec![0; random.usize(2 * key_length..=length)];
            for at in [key_length / 2, key_length - 2, key_length - 1, key_length + key_length / 2, 2 * key_length - 1]
            {
                record[at] = b"\0\x01 AZaz\x7f\x80\xc0\xfe\xff"[random.usize(..12)];
            }
            random.fill(&mut record[2 * key_length..]);
            record
        };
        file.load(1500, record);
        file.reopen(OpenMode::InputOutput);
        (0..300).for_each(|_| file.browse(record, 40));
        file.verify();
    }
}

#[test]
fn reading_sees_each_change_to_a_file_too_large_to_keep_the_leaves_that_were_passed() {
    const COUNT: u32 = 130_000;
    let mut file = Trial::new(customer_keys(), 120);
    let record = |random: &mut Rng| customer(random.u32(..4 * COUNT), COUNT, random);
    file.load(COUNT, record);
    assert_eq!(file.connector.close(false), Ok(()));
    assert!(file.path.metadata().unwrap().len() > 24 << 20);
    file.reopen(OpenMode::InputOutput);
    for rarity in [2, 30, 500] {
        (0..2000).for_each(|_| file.browse(record, rarity));
    }
    file.verify();
}

#[test]
fn a_file_that_is_emptied_from_either_end_takes_records_again() {
    for is_falling in [false, true] {
        let mut file = Trial::new(vec![key(&[(0, 300)], false)], 400);
        let record = |number: u32| format!("{number:0300}{number:0100}").into_bytes();
        for round in 0..3 {
            let numbers = (0..2000).map(|number| if is_falling { 1999 - number } else { number });
            numbers.clone().for_each(|number| file.write(&record(number)));
            file.reopen(OpenMode::InputOutput);
            for record in numbers.skip(round).map(record) {
                file.remove(&record[..300]);
                assert_eq!(file.connector.delete(Locator::key(0), &record), Ok(()));
            }
        }
        file.verify();
    }
}

#[test]
fn a_load_goes_on_when_its_directory_is_renamed() {
    let mut file = Trial::new(customer_keys(), 120);
    let elsewhere = file.directory.path().join("moved");
    std::fs::rename(file.path.parent().unwrap(), &elsewhere).unwrap();
    file.path = elsewhere.join("file");
    file.load(20_000, |random| customer(random.u32(..40_000), 20_000, random));
    file.verify();
}

fn key(parts: &[(usize, usize)], duplicates: bool) -> Key {
    Key {
        parts: parts.iter().map(|&(offset, length)| KeyPart { offset, length }).collect(),
        duplicates,
        ..Key::default()
    }
}

/// A number, a unique code that may be absent, and a split key with duplicates.
fn customer_keys() -> Vec<Key> {
    vec![key(&[(0, 8)], false), Key { suppress: Some(b' '), ..key(&[(8, 8)], false) }, key(&[(30, 4), (16, 14)], true)]
}

fn customer(number: u32, among: u32, random: &mut Rng) -> Vec<u8> {
    let code = if random.u8(..8) == 0 { String::new() } else { random.u32(..20 * among).to_string() };
    let (street, town) = (random.u32(..=among / 50), random.u8(..5));
    format!("{number:08}{code:8}{street:014}{town:04}{:086}", random.u64(..)).into_bytes()
}

/// The place of a record in an index: the key's value, and when the record got it.
type Rank = (Vec<u8>, u64);

struct Stored {
    record: Vec<u8>,
    /// One for each index that does not suppress the record.
    ranks: Vec<Option<Rank>>,
}

/// A file, and what it should hold. Each statement is made on both.
struct Trial {
    connector: Connector,
    definition: Definition,
    path: PathBuf,
    directory: TempDir,
    /// By prime key.
    records: BTreeMap<Vec<u8>, Stored>,
    indexes: Vec<BTreeMap<Rank, Vec<u8>>>,
    clock: u64,
    random: Rng,
}

impl Trial {
    fn new(keys: Vec<Key>, length: usize) -> Self {
        let directory = tempfile::tempdir().unwrap();
        std::fs::create_dir(directory.path().join("data")).unwrap();
        let plain = Definition::new(Organization::Indexed, length);
        let mut trial = Self {
            connector: Connector::default(),
            indexes: vec![BTreeMap::new(); keys.len()],
            definition: Definition { access: Access::Dynamic, min_length: 1, keys, ..plain },
            path: directory.path().join("data/file"),
            directory,
            records: BTreeMap::new(),
            clock: 0,
            random: Rng::with_seed(1959),
        };
        trial.reopen(OpenMode::Output);
        trial
    }

    fn reopen(&mut self, mode: OpenMode) {
        if self.connector.mode().is_some() {
            assert_eq!(self.connector.close(false), Ok(()));
        }
        let target = Target::Path(self.path.clone());
        assert_eq!(
            self.connector.open(target, &self.definition, mode, None, &Settings::default()),
            FileStatus::Success
        );
    }

    fn value(&self, key: usize, record: &[u8]) -> Vec<u8> {
        self.definition.keys[key].parts.iter().flat_map(|part| &record[part.offset..][..part.length]).copied().collect()
    }

    /// Adds a record to the maps, or replaces one.
    fn store(&mut self, record: &[u8]) -> Result<FileStatus, FileStatus> {
        let (prime, mut status, mut ranks) = (self.value(0, record), FileStatus::Success, Vec::new());
        self.clock += 1;
        for (number, key) in self.definition.keys.iter().enumerate() {
            let value = self.value(number, record);
            let kept = self.records.get(&prime).and_then(|old| old.ranks[number].clone()).filter(|old| old.0 == value);
            let mut equals = self.indexes[number].range((value.clone(), 0)..=(value.clone(), u64::MAX));
            if kept.is_none() && equals.next().is_some() {
                status = key.duplicates.then_some(FileStatus::SuccessDuplicate).ok_or(FileStatus::DuplicateKey)?;
            }
            let is_listed = value.iter().any(|&byte| Some(byte) != key.suppress);
            ranks.push(kept.or(is_listed.then_some((value, if key.duplicates { self.clock } else { 0 }))));
        }
        self.remove(&prime);
        for (index, rank) in self.indexes.iter_mut().zip(&ranks) {
            index.extend(rank.clone().map(|rank| (rank, prime.clone())));
        }
        self.records.insert(prime, Stored { record: record.to_vec(), ranks });
        Ok(status)
    }

    fn remove(&mut self, prime: &[u8]) {
        let ranks = self.records.remove(prime).map(|old| old.ranks).unwrap_or_default();
        for (index, rank) in self.indexes.iter_mut().zip(ranks) {
            rank.inspect(|rank| _ = index.remove(rank));
        }
    }

    fn write(&mut self, record: &[u8]) {
        let is_there = self.records.contains_key(&self.value(0, record));
        let expected = if is_there { Err(FileStatus::DuplicateKey) } else { self.store(record) };
        assert_eq!(self.connector.write(Locator::key(0), record, None, NO_LOCK).map(|done| done.status), expected);
    }

    fn load(&mut self, count: u32, record: impl Fn(&mut Rng) -> Vec<u8>) {
        for _ in 0..count {
            let record = record(&mut self.random);
            self.write(&record);
        }
    }

    /// Reads the record that has this rank, or finds the end.
    fn step(&mut self, key: usize, direction: Direction, rank: Option<&Rank>) {
        let mut area = vec![0; self.definition.max_length];
        let found = self.connector.read_next(direction, &mut area, NO_LOCK).map(|found| &area[..found.length]);
        let expected = rank.map(|rank| &self.records[&self.indexes[key][rank]].record[..]);
        assert_eq!(found, expected.ok_or(FileStatus::EndOfFile));
    }

    /// Walks a stretch of an index. After one step in `rarity`, it changes a record that it is about to reach.
    fn browse(&mut self, record: impl Fn(&mut Rng) -> Vec<u8>, rarity: u32) {
        let (key, mut area) = (self.random.usize(..self.indexes.len()), record(&mut self.random));
        area.resize(self.definition.max_length, 0);
        let first = self.indexes[key].range((self.value(key, &area), 0)..).next().map(|(rank, _)| rank.clone());
        let started = self.connector.start(Relation::GreaterOrEqual, Locator::key(key), &area);
        assert_eq!(started.err(), first.is_none().then_some(FileStatus::NotFound));
        let (Some(mut at), mut direction) = (first, Direction::Next) else { return };
        self.step(key, direction, Some(&at));
        for _ in 0..self.random.u8(..60) {
            if self.random.u8(..25) == 0 {
                direction = if direction == Direction::Next { Direction::Previous } else { Direction::Next };
            }
            if self.random.u32(..rarity) == 0 {
                let (distance, other) = (self.random.usize(..6), record(&mut self.random));
                let near = self.beyond(key, &at, direction, distance).unwrap_or(at.clone());
                self.indexes[key].get(&near).cloned().inspect(|prime| self.change(prime, other));
            }
            let next = self.beyond(key, &at, direction, 0);
            self.step(key, direction, next.as_ref());
            let Some(next) = next else { return };
            at = next;
        }
    }

    fn beyond(&self, key: usize, rank: &Rank, direction: Direction, skipped: usize) -> Option<Rank> {
        let found = match direction {
            Direction::Next => self.indexes[key].range((Excluded(rank), Unbounded)).nth(skipped),
            Direction::Previous => self.indexes[key].range((Unbounded, Excluded(rank))).nth_back(skipped),
        };
        found.map(|(rank, _)| rank.clone())
    }

    /// Deletes a record, gives it the data or also the alternate keys of `other`, or adds that.
    fn change(&mut self, prime: &[u8], mut other: Vec<u8>) {
        let old = self.records[prime].record.clone();
        let kept_keys = match self.random.u8(..40) {
            0 => return assert_eq!(self.connector.unlock(), Ok(())),
            1..10 => return self.write(&other),
            10..20 => {
                self.remove(prime);
                return assert_eq!(self.connector.delete(Locator::key(0), &old), Ok(()));
            }
            20..30 => 1,
            _ => self.indexes.len(),
        };
        for &KeyPart { offset, length } in self.definition.keys[..kept_keys].iter().flat_map(|key| &key.parts) {
            other[offset..][..length].copy_from_slice(&old[offset..][..length]);
        }
        assert_eq!(self.connector.rewrite(Locator::key(0), &other, NO_LOCK), self.store(&other));
    }

    /// Reads everything by every key, both ways.
    fn verify(mut self) {
        self.reopen(OpenMode::Input);
        let mut area = vec![0; self.definition.max_length];
        for key in 0..self.indexes.len() {
            let ranks: Vec<Rank> = self.indexes[key].keys().cloned().collect();
            if self.connector.start(Relation::First, Locator::key(key), &area).is_ok() {
                ranks.iter().map(Some).chain([None]).for_each(|rank| self.step(key, Direction::Next, rank));
                ranks.iter().rev().map(Some).chain([None]).for_each(|rank| self.step(key, Direction::Previous, rank));
            }
        }
        for Stored { record, .. } in self.records.values() {
            area[..record.len()].copy_from_slice(record);
            assert_eq!(
                self.connector.read(Locator::key(0), &mut area, NO_LOCK).map(|found| &area[..found.length]),
                Ok(&record[..])
            );
        }
        assert_eq!(self.connector.close(false), Ok(()));
        let summary = indexed::check(&self.path).unwrap();
        let counts: Vec<u64> = self.indexes.iter().map(|index| index.len() as u64).collect();
        assert_eq!((summary.entries, summary.faults), (counts, Vec::new()));
        assert_eq!(self.path.parent().unwrap().read_dir().unwrap().count(), 1);
    }
}
