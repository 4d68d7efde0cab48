//! Bytes of a file are changed behind its back.

use std::path::Path;

use fastrand::Rng;
use ferrocob_files::{FileStatus, Locator, OpenMode, indexed};

use crate::ledger::{self, Contents, KEYS, LONGEST, NO_LOCK};
use crate::trials;

const PAGE: usize = 4096;

#[test]
fn a_damaged_byte_costs_at_most_one_record_and_is_never_read() {
    damage(|file, random| {
        // The first bytes of pages are few, and matter most.
        let at = random.usize(..file.len() / PAGE) * PAGE
            + if random.bool() { random.usize(..PAGE) } else { random.usize(..160) };
        file[at] ^= random.u8(1..);
        1
    });
}

#[test]
fn a_page_that_is_blank_or_belongs_elsewhere_is_never_read() {
    damage(|file, random| {
        let [from, to] = [(); 2].map(|()| random.usize(..file.len() / PAGE) * PAGE);
        match random.bool() {
            true => file[to..to + PAGE].fill(0),
            false => file.copy_within(from..from + PAGE, to),
        }
        PAGE / 30
    });
}

/// `spoil` gives the most records that its damage may cost.
fn damage(spoil: impl Fn(&mut [u8], &mut Rng) -> usize) {
    let directory = tempfile::tempdir().unwrap();
    let [path, saved] = ["ledger", "saved"].map(|name| directory.path().join(name));
    let contents = fill(&path, &mut Rng::with_seed(1959));
    let sound = std::fs::read(&path).unwrap();
    let orders: Vec<_> = (0..KEYS).map(|key| read_along(&path, key).0).collect();
    for mut random in trials() {
        let mut file = sound.clone();
        let most_lost = spoil(&mut file, &mut random);
        std::fs::write(&path, &file).unwrap();
        let mut is_noticed = false;
        for (key, order) in orders.iter().enumerate() {
            let (records, status) = read_along(&path, key);
            assert!(order.starts_with(&records));
            assert_eq!(status, if records.len() < order.len() { FileStatus::PermanentError } else { status });
            is_noticed |= status != FileStatus::EndOfFile;
        }
        let readable = read_by_key(&path, &contents);
        let is_sound = indexed::check(&path).is_ok_and(|summary| summary.faults.is_empty());
        assert!(!is_sound || !is_noticed && readable == contents.len());

        let salvage = indexed::salvage(&path, &saved).unwrap();
        let kept = ledger::contents_of(&saved);
        assert!(kept.iter().all(|(key, record)| contents.get(key) == Some(record)));
        assert!(kept.len() >= readable && kept.len() + most_lost >= contents.len());
        assert!(contents.keys().filter(|&key| !kept.contains_key(key)).eq(&salvage.lost_keys));
        assert_eq!((salvage.saved, salvage.doubtful), (kept.len() as u64, 0));
        assert!(orders[2].iter().filter(|record| kept.contains_key(&record[..6])).eq(&read_along(&saved, 2).0));

        // A statement that fails on the damage changes nothing, and those that succeed are kept.
        let mut changed = contents.clone();
        let mut file = ledger::open(&path, OpenMode::InputOutput, random.bool()).unwrap();
        for _ in 0..200 {
            let outcome = ledger::change(&mut file, &mut changed, 3000, &mut random);
            assert!(matches!(outcome, Ok(()) | Err(FileStatus::PermanentError)));
        }
        file.close(false).unwrap();
        read_by_key(&path, &changed);
    }
}

#[test]
fn the_records_before_the_cut_are_saved_from_a_truncated_file() {
    let directory = tempfile::tempdir().unwrap();
    let [path, saved] = ["ledger", "saved"].map(|name| directory.path().join(name));
    let mut file = ledger::open(&path, OpenMode::Output, false).unwrap();
    let records: Vec<_> = (0..3000).map(|number| format!("{number:06}{number:06}{number:0188}").into_bytes()).collect();
    records.iter().for_each(|record| _ = file.write(Locator::key(0), record, None, NO_LOCK).unwrap());
    file.close(false).unwrap();
    let sound = std::fs::read(&path).unwrap();
    let cut = &sound[..sound.len() / 2 + 1000];
    std::fs::write(&path, cut).unwrap();
    assert_eq!(ledger::open(&path, OpenMode::InputOutput, false).err(), Some(FileStatus::PermanentError));
    indexed::salvage(&path, &saved).unwrap();
    let whole = records.iter().filter(|record| memchr::memmem::find(cut, record).is_some());
    assert!(ledger::contents_of(&saved).values().eq(whole));
}

#[test]
fn damage_to_a_file_of_format_1_never_stops_a_run() {
    let directory = tempfile::tempdir().unwrap();
    let [path, saved] = ["ledger", "saved"].map(|name| directory.path().join(name));
    for mut random in trials() {
        let mut file = ledger::FORMAT_1.to_vec();
        let page = random.usize(2..file.len() / PAGE);
        file[page * PAGE + random.usize(..64)] ^= random.u8(1..);
        std::fs::write(&path, &file).unwrap();
        let statuses: Vec<_> = (0..KEYS).map(|key| read_along(&path, key).1).collect();
        let is_sound = indexed::check(&path).is_ok_and(|summary| summary.faults.is_empty());
        assert!(!is_sound || statuses == [FileStatus::EndOfFile; KEYS]);
        if let Ok(salvage) = indexed::salvage(&path, &saved) {
            assert_eq!(indexed::check(&saved).unwrap().entries, [salvage.saved; KEYS]);
        }
    }
}

/// Several rounds of changes leave old versions of records on free pages.
fn fill(path: &Path, random: &mut Rng) -> Contents {
    let mut contents = Contents::new();
    std::fs::write(path, []).unwrap();
    for count in [3000, 300, 30] {
        let mut file = ledger::open(path, OpenMode::InputOutput, false).unwrap();
        (0..count).for_each(|_| ledger::change(&mut file, &mut contents, 3000, random).unwrap());
        file.close(false).unwrap();
    }
    contents
}

fn read_along(path: &Path, key: usize) -> (Vec<Vec<u8>>, FileStatus) {
    ledger::open(path, OpenMode::Input, false)
        .map_or_else(|status| (Vec::new(), status), |mut file| ledger::read_along(&mut file, key))
}

/// Each record must be read as it is, or give status 30 and a reason. Counts those that are read.
fn read_by_key(path: &Path, contents: &Contents) -> usize {
    let mut file = ledger::open(path, OpenMode::Input, false).unwrap();
    let mut area = vec![0; LONGEST];
    let is_read = |(key, record): &(&Vec<u8>, &Vec<u8>)| {
        area[..6].copy_from_slice(key);
        let outcome = file.read(Locator::key(0), &mut area, NO_LOCK).map(|found| &area[..found.length]);
        match outcome {
            Ok(found) => assert_eq!(found, *record),
            Err(status) => assert!(status == FileStatus::PermanentError && file.take_explanation().is_some()),
        }
        outcome.is_ok()
    };
    contents.iter().filter(is_read).count()
}
