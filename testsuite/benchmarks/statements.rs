//! One kind of statement at a time, in a loop over varied records.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::race::{Job, RUNS, Race, Result, geometric_mean};

/// The records in a round of `frame.cob`.
const RECORDS: f64 = 256.0;
/// What it prints last is all its results.
const RESULT_LENGTH: usize = 256 * 300 + 1;
const LEAST_SECONDS: f64 = 0.06;
/// A greater ratio counts as this in the mean, which a few rows would otherwise decide.
const GREATEST_RATIO: f64 = 100.0;

pub fn run(race: &Race, folder: &Path) -> Result<()> {
    let table = fs::read_to_string(folder.join("rows.txt"))?;
    let rows = table.lines().filter(|row| !row.starts_with('#')).filter_map(|row| row.split_once(" | "));
    println!("{:26}{:>9}{:>11}{:>11}", "", "ours ns", "peer ns", "peer/ours");
    let mut ratios = Vec::new();
    for (name, parts) in rows.filter(|(name, _)| race.includes(name)) {
        match time(race, folder, parts) {
            Ok([ours, peer]) => {
                println!("{name:26}{ours:9.1}{peer:11.1}{:11.1}", peer / ours);
                ratios.push((peer / ours).min(GREATEST_RATIO));
            }
            // An older peer lacks some of the functions.
            Err(fault) => println!("{name:26}not timed: {}", fault.to_string().lines().last().unwrap_or_default()),
        }
    }
    let under = |limit| ratios.iter().filter(|&&ratio| ratio < limit).count();
    let mean = geometric_mean(&ratios);
    println!("geometric mean {mean:.1}; of {}, {} under 3 and {} under 1", ratios.len(), under(3.0), under(1.0));
    Ok(())
}

/// The nanoseconds of a pass in our build and in the peer's, without the set-up.
fn time(race: &Race, folder: &Path, parts: &str) -> Result<[f64; 2]> {
    let copybooks = TempDir::new()?;
    let texts = parts.split(" | ").chain(std::iter::repeat("continue"));
    for (name, text) in ["body.cpy", "before.cpy", "after.cpy"].into_iter().zip(texts) {
        fs::write(copybooks.path().join(name), format!("{text}\n"))?;
    }
    let [frame, callees] = ["frame.cob", "callees.cob"].map(|name| folder.join(name));
    let jobs = race.build(&[Path::new("-free"), Path::new("-I"), copybooks.path(), &frame, &callees])?;
    let results = |job: &Job| job.run(&["2"]).map(|run| run.printed.rchunks(RESULT_LENGTH).next().map(<[u8]>::to_vec));
    if results(&jobs[0])? != results(&jobs[1])? {
        return Err("the builds print different things".into());
    }
    let mut trials = [Trial::of(&jobs[0])?, Trial::of(&jobs[1])?];
    for _ in 0..RUNS {
        for trial in &mut trials {
            trial.best = trial.best.min(seconds(trial.job, trial.rounds)?);
        }
    }
    Ok(trials.map(|trial| (trial.best - trial.set_up).max(1e-4) / trial.rounds as f64 / RECORDS * 1e9))
}

struct Trial<'a> {
    job: &'a Job,
    set_up: f64,
    rounds: u32,
    best: f64,
}

impl Trial<'_> {
    /// With enough rounds to be timed.
    fn of(job: &Job) -> Result<Trial<'_>> {
        let set_up = seconds(job, 0)?.min(seconds(job, 0)?);
        let mut rounds = 1;
        while seconds(job, rounds)? - set_up < LEAST_SECONDS && rounds < 1_000_000 {
            rounds *= 3;
        }
        Ok(Trial { job, set_up, rounds, best: f64::MAX })
    }
}

fn seconds(job: &Job, rounds: u32) -> Result<f64> {
    Ok(job.run(&[&rounds.to_string()])?.seconds)
}
