//! A job is stopped at any moment. Its file must be as it was after some statement, and no earlier one than was promised.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use fastrand::Rng;
use ferrocob_files::OpenMode;

use crate::ledger::{self, Contents};
use crate::{disk, trials};

#[test]
fn a_power_loss_keeps_all_up_to_the_last_commit_or_close() {
    interrupt(&[0.0, 0.1, 0.5, 0.9, 0.99], |step| step.is_durable);
}

#[test]
fn a_kill_keeps_all_up_to_the_last_unlock_or_shared_statement() {
    interrupt(&[1.0], |step| step.is_durable || step.is_handed_over);
}

/// A statement that has ended.
struct Step {
    event_count: usize,
    contents: u64,
    is_handed_over: bool,
    is_durable: bool,
}

fn interrupt(shares: &[f64], is_promised: impl Fn(&Step) -> bool) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("ledger");
    let hasher = RandomState::new();
    for mut random in trials() {
        let mut file = if random.u8(..4) == 0 { ledger::FORMAT_1.to_vec() } else { Vec::new() };
        // Each job but the first starts from what an interruption has left.
        for _ in 0..3 {
            std::fs::write(&path, &file).unwrap();
            let contents = ledger::contents_of(&path);
            disk::start_noting();
            let steps = run_job(&path, contents, &hasher, &mut random);
            let events = disk::stop_noting();
            let mut left = Vec::new();
            for _ in 0..4 {
                // Most events are additions to the log, and those around a wait for the disk matter as much.
                let waits: Vec<_> = (0..events.len()).filter(|&at| matches!(events[at], disk::Event::Sync)).collect();
                let near_wait = random.choice(waits).filter(|_| random.bool()).map(|at| at + random.usize(..3));
                let moment = near_wait.unwrap_or(random.usize(..=events.len())).min(events.len());
                let share = *random.choice(shares).unwrap();
                left = disk::after_power_loss(file.clone(), &events[..moment], share, &mut random);
                std::fs::write(&path, &left).unwrap();
                let ended = steps.partition_point(|step| step.event_count <= moment);
                let promised = steps[..ended].iter().rposition(&is_promised).unwrap();
                let found = hasher.hash_one(ledger::contents_of(&path));
                assert!(steps.iter().take(ended + 1).skip(promised).any(|step| step.contents == found));
            }
            file = left;
        }
    }
}

/// On a shared file, two connectors take turns.
fn run_job(path: &Path, mut contents: Contents, hasher: &RandomState, random: &mut Rng) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut note = |contents: &Contents, is_handed_over, is_durable| {
        steps.push(Step {
            event_count: disk::event_count(),
            contents: hasher.hash_one(contents),
            is_handed_over,
            is_durable,
        });
    };
    note(&contents, true, true);
    for _ in 0..random.u8(1..4) {
        let mode = if random.u8(..6) == 0 { OpenMode::Output } else { OpenMode::InputOutput };
        let is_shared = mode != OpenMode::Output && random.bool();
        let mut files: Vec<_> =
            (0..=u8::from(is_shared)).map(|_| ledger::open(path, mode, is_shared).unwrap()).collect();
        if mode == OpenMode::Output {
            contents.clear();
            note(&contents, false, false);
        }
        for turn in 0..random.u32(..150) {
            let file = random.choice(files.iter_mut()).unwrap();
            match random.u8(..40) {
                0 => file.commit().map(|()| note(&contents, true, true)).unwrap(),
                1..4 => file.unlock().map(|()| note(&contents, true, false)).unwrap(),
                _ if mode == OpenMode::Output && turn > 0 => {}
                _ => ledger::change(file, &mut contents, 400, random)
                    .map(|()| note(&contents, is_shared, false))
                    .unwrap(),
            }
        }
        for mut file in files {
            file.close(false).map(|()| note(&contents, true, true)).unwrap();
        }
    }
    steps
}
