//! The file that the trials use, and random statements on it.

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;
use ferrocob_files::{
    Access, Connector, Definition, Direction, FileStatus, Locator, LockRequest, OpenMode, Organization, Relation,
    Settings, Sharing, Target,
};

pub const LONGEST: usize = 6000;
pub const KEYS: usize = 3;
pub const NO_LOCK: LockRequest = LockRequest::Unstated;

/// A file of format 1, which release 0.1 wrote, with some records on pages of their own.
pub const FORMAT_1: &[u8] = include_bytes!("format-1");

/// Records by their prime key.
pub type Contents = BTreeMap<Vec<u8>, Vec<u8>>;

pub fn open(path: &Path, mode: OpenMode, is_shared: bool) -> Result<Connector, FileStatus> {
    let definition = Definition {
        access: Access::Dynamic,
        min_length: 20,
        keys: ["1:6", "7:6", "13:2,duplicates"].map(|key| key.parse().unwrap()).into(),
        sharing: is_shared.then_some(Sharing::All),
        ..Definition::new(Organization::Indexed, LONGEST)
    };
    let mut file = Connector::default();
    match file.open(Target::Path(path.into()), &definition, mode, None, &Settings::default()) {
        FileStatus::Success => Ok(file),
        status => Err(status),
    }
}

/// Makes one WRITE, REWRITE or DELETE, on a key below `range`.
pub fn change(file: &mut Connector, contents: &mut Contents, range: u32, random: &mut Rng) -> Result<(), FileStatus> {
    let number = random.u32(..range);
    let mut record = format!("{number:06}{:06}{:02}", 999_999 - number, random.u8(..20)).into_bytes();
    let length = if random.u8(..60) == 0 { random.usize(20..=LONGEST) } else { random.usize(20..200) };
    record.resize_with(length, || random.u8(..));
    let key = record[..6].to_vec();
    if !contents.contains_key(&key) {
        file.write(Locator::key(0), &record, None, NO_LOCK)?;
    } else if random.bool() {
        file.rewrite(Locator::key(0), &record, NO_LOCK)?;
    } else {
        file.delete(Locator::key(0), &record)?;
        contents.remove(&key);
        return Ok(());
    }
    contents.insert(key, record);
    Ok(())
}

/// The records in the order of a key, and the status that came after the last.
pub fn read_along(file: &mut Connector, key: usize) -> (Vec<Vec<u8>>, FileStatus) {
    let mut area = vec![0; LONGEST];
    let mut records = Vec::new();
    match file.start(Relation::First, Locator::key(key), &area) {
        Ok(_) => {}
        Err(FileStatus::NotFound) => return (records, FileStatus::EndOfFile),
        Err(status) => return (records, status),
    }
    loop {
        match file.read_next(Direction::Next, &mut area, NO_LOCK) {
            Ok(found) => records.push(area[..found.length].to_vec()),
            Err(status) => return (records, status),
        }
    }
}

/// What a sound file holds, which must be the same by every key.
pub fn contents_of(path: &Path) -> Contents {
    assert_eq!(ferrocob_files::indexed::check(path).unwrap().faults, [""; 0]);
    let mut file = open(path, OpenMode::Input, true).unwrap();
    let [first, others @ ..] = std::array::from_fn::<_, KEYS, _>(|key| {
        let (records, status) = read_along(&mut file, key);
        assert_eq!(status, FileStatus::EndOfFile);
        records.into_iter().map(|record| (record[..6].to_vec(), record)).collect::<Contents>()
    });
    assert!(others.iter().all(|other| *other == first));
    first
}
