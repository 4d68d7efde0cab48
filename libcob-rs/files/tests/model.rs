//! Random statements on indexed and relative files, against a plain map in memory.

use std::collections::BTreeMap;
use std::path::Path;

use ferrocob_files::{
    Access, Connector, Definition, Direction, FileStatus, Key, KeyPart, Locator, LockRequest, OpenMode, Organization,
    Relation, Settings, Sharing, Target, indexed,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Its bytes are the prime key or the record's number, a unique key, a key with duplicates in which 0 is suppressed,
/// and data.
type Record = [u8; 4];
/// The place of a record in an index: the key's value, and when the record got it.
type Rank = (u8, u64);

const NO_LOCK: LockRequest = LockRequest::Unstated;

#[derive(Clone, Copy, Debug)]
enum Statement {
    Write(Record),
    Rewrite(Record),
    Delete(u8),
    Read { key: usize, value: u8 },
    Start { key: usize, relation: Relation, value: u8 },
    Step(Direction),
    Reopen,
}

struct Model {
    is_indexed: bool,
    records: BTreeMap<u8, (Record, u64)>,
    clock: u64,
    key: usize,
    position: (Option<Rank>, bool),
    /// The directions in which a sequential READ has nothing to go on from.
    blocked: Vec<Direction>,
    /// The key of the START that blocked both directions.
    failed_start: Option<usize>,
}

impl Model {
    fn index(&self, key: usize) -> BTreeMap<Rank, Record> {
        let listed = self.records.values().filter(|(record, _)| key != 2 || record[2] != 0);
        listed.map(|&(record, time)| ((record[key], if key == 2 { time } else { 0 }), record)).collect()
    }

    fn store(&mut self, record: Record) -> FileStatus {
        let others = || self.records.values().filter(|(other, _)| self.is_indexed && other[0] != record[0]);
        if others().any(|(other, _)| other[1] == record[1]) {
            return FileStatus::DuplicateKey;
        }
        let kept = self.records.get(&record[0]).filter(|(old, _)| old[2] == record[2]).map(|&(_, time)| time);
        let is_duplicate = kept.is_none() && record[2] != 0 && others().any(|(other, _)| other[2] == record[2]);
        self.clock += 1;
        self.records.insert(record[0], (record, kept.unwrap_or(self.clock)));
        if is_duplicate { FileStatus::SuccessDuplicate } else { FileStatus::Success }
    }

    fn find(&self, key: usize, relation: Relation, value: u8) -> Option<(Rank, Record)> {
        let mut matching = self.index(key).into_iter().filter(|&((own, _), _)| match relation {
            Relation::Equal => own == value,
            Relation::NotEqual => own != value,
            Relation::Greater => own > value,
            Relation::GreaterOrEqual => own >= value,
            Relation::Less => own < value,
            Relation::LessOrEqual => own <= value,
            Relation::First | Relation::Last => true,
        });
        if matches!(relation, Relation::Less | Relation::LessOrEqual | Relation::Last) {
            matching.next_back()
        } else {
            matching.next()
        }
    }

    fn step(&mut self, direction: Direction) -> Result<Record, FileStatus> {
        if direction == Direction::Previous
            && self.blocked.len() == 2
            && let Some(key) = self.failed_start.take()
        {
            let (rank, _) = self.find(key, Relation::Last, 0).ok_or(FileStatus::EndOfFile)?;
            (self.key, self.position, self.blocked) = (key, (Some(rank), true), Vec::new());
        }
        if self.blocked.contains(&direction) {
            return Err(FileStatus::NoNextRecord);
        }
        let ((from, is_pending), mut entries) = (self.position, self.index(self.key).into_iter());
        let found = match direction {
            Direction::Next => entries.find(|&(rank, _)| Some(rank) > from || (is_pending && Some(rank) == from)),
            Direction::Previous => entries.rfind(|&(rank, _)| Some(rank) < from || (is_pending && Some(rank) == from)),
        };
        let end = (direction == Direction::Next).then_some((u8::MAX, 0));
        self.position = (found.map_or(end, |(rank, _)| Some(rank)), false);
        self.blocked = found.map_or(vec![direction], |_| Vec::new());
        found.map(|(_, record)| record).ok_or(FileStatus::EndOfFile)
    }

    fn run(&mut self, statement: Statement) -> Result<Record, FileStatus> {
        Err(match statement {
            Statement::Write(record) if self.records.contains_key(&record[0]) => FileStatus::DuplicateKey,
            Statement::Rewrite(record) if !self.records.contains_key(&record[0]) => FileStatus::NotFound,
            Statement::Write(record) | Statement::Rewrite(record) => self.store(record),
            Statement::Delete(key) => self.records.remove(&key).map_or(FileStatus::NotFound, |_| FileStatus::Success),
            Statement::Read { key, value } => {
                // In a relative file, reading in sequence goes on from the slot that was asked for.
                if !self.is_indexed && value > 0 {
                    self.position = (Some((value, 0)), false);
                }
                let (rank, record) = self.find(key, Relation::Equal, value).ok_or(FileStatus::NotFound)?;
                (self.key, self.position, self.blocked) = (key, (Some(rank), false), Vec::new());
                return Ok(record);
            }
            Statement::Start { key, relation, value } => {
                (self.blocked, self.failed_start) = (vec![Direction::Next, Direction::Previous], Some(key));
                let (rank, _) = self.find(key, relation, value).ok_or(FileStatus::NotFound)?;
                (self.key, self.position, self.blocked) = (key, (Some(rank), true), Vec::new());
                FileStatus::Success
            }
            Statement::Step(direction) => return self.step(direction),
            Statement::Reopen => {
                (self.key, self.position, self.blocked) = (0, (None, false), Vec::new());
                FileStatus::Success
            }
        })
    }
}

fn open(file: &mut Connector, path: &Path, definition: &Definition, mode: OpenMode) -> FileStatus {
    file.close(false).ok();
    file.open(Target::Path(path.into()), definition, mode, None, &Settings::default())
}

fn run(file: &mut Connector, path: &Path, definition: &Definition, statement: Statement) -> Result<Record, FileStatus> {
    let locator =
        |key, value: u8| if definition.keys.is_empty() { Locator::Number(value.into()) } else { Locator::key(key) };
    let mut area = [0; 4];
    Err(match statement {
        Statement::Write(record) => file.write(locator(0, record[0]), &record, None, NO_LOCK)?.status,
        Statement::Rewrite(record) => file.rewrite(locator(0, record[0]), &record, NO_LOCK)?,
        Statement::Delete(key) => file.delete(locator(0, key), &[key; 4]).map(|()| FileStatus::Success)?,
        Statement::Read { key, value } => {
            area.fill(value);
            return file.read(locator(key, value), &mut area, NO_LOCK).map(|_| area);
        }
        Statement::Start { key, relation, value } => {
            file.start(relation, locator(key, value), &[value; 4]).map(|_| FileStatus::Success)?
        }
        Statement::Step(direction) => return file.read_next(direction, &mut area, NO_LOCK).map(|_| area),
        Statement::Reopen => open(file, path, definition, OpenMode::InputOutput),
    })
}

fn record() -> impl Strategy<Value = Record> {
    // Trailing spaces are not stored, and may reach into a key.
    let or_space = |bytes| prop_oneof![2 => bytes, 1 => Just(b' ')];
    (1..16u8, 0..24u8, or_space(0..4u8), or_space(0..255u8)).prop_map(Record::from)
}

/// What follows OPEN OUTPUT.
fn statements(keys: usize) -> impl Strategy<Value = Vec<Statement>> {
    use Relation::*;
    let relation =
        prop::sample::select(&[Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual, First, Last][..]);
    let statement = prop_oneof![
        6 => record().prop_map(Statement::Write),
        4 => record().prop_map(Statement::Rewrite),
        3 => (1..16u8).prop_map(Statement::Delete),
        3 => (0..keys, 0..17u8).prop_map(|(key, value)| Statement::Read { key, value }),
        3 => (0..keys, relation, 0..17u8).prop_map(|(key, relation, value)| Statement::Start { key, relation, value }),
        5 => Just(Statement::Step(Direction::Next)),
        4 => Just(Statement::Step(Direction::Previous)),
        1 => Just(Statement::Reopen),
    ];
    let load = prop::collection::vec(record().prop_map(Statement::Write), 0..20);
    (load, prop::collection::vec(statement, 1..150))
        .prop_map(|(load, rest)| [load, vec![Statement::Reopen], rest].concat())
}

fn compare(
    organization: Organization,
    is_shared: bool,
    url: Option<&str>,
    statements: &[Statement],
) -> Result<(), TestCaseError> {
    let is_indexed = organization == Organization::Indexed;
    let key = |offset| Key {
        parts: vec![KeyPart { offset, length: 1 }],
        duplicates: offset == 2,
        suppress: (offset == 2).then_some(0),
        collation: None,
    };
    let definition = Definition {
        access: Access::Dynamic,
        keys: (0..if is_indexed { 3 } else { 0 }).map(key).collect(),
        sharing: is_shared.then_some(Sharing::All),
        ..Definition::new(organization, 4)
    };
    let directory = tempfile::tempdir()?;
    let (path, mut file) = (url.map_or(directory.path().join("file"), Into::into), Connector::default());
    let mut model = Model {
        is_indexed,
        records: BTreeMap::new(),
        clock: 0,
        key: 0,
        position: (None, false),
        blocked: Vec::new(),
        failed_start: None,
    };
    prop_assert_eq!(open(&mut file, &path, &definition, OpenMode::Output), FileStatus::Success);
    let reading = [Statement::Step(Direction::Next); 16];
    for &statement in [statements, &[Statement::Reopen], &reading].concat().iter() {
        prop_assert_eq!(run(&mut file, &path, &definition, statement), model.run(statement), "{:?}", statement);
    }
    prop_assert_eq!(file.close(false), Ok(()));
    if is_indexed {
        prop_assert_eq!(indexed::check(&path).map(|summary| summary.faults).ok(), Some(Vec::new()));
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1959), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_indexed_file_is_a_map_with_three_orders(is_shared: bool, statements in statements(3)) {
        compare(Organization::Indexed, is_shared, None, &statements)?;
    }

    #[test]
    fn a_relative_file_is_a_map_from_numbers(is_shared: bool, statements in statements(1)) {
        compare(Organization::Relative, is_shared, None, &statements)?;
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1959), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    #[ignore = "needs the server of ci/with-postgres"]
    fn an_indexed_file_on_postgresql_is_the_same(is_shared: bool, statements in statements(3)) {
        let url = std::env::var("FERROCOB_POSTGRES")? + "#model";
        compare(Organization::Indexed, is_shared, Some(&url), &statements)?;
    }
}
