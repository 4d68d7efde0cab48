//! Business programs, some with the same job in C.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::race::{Job, RUNS, Race, Result, geometric_mean};

const SEED: &str = "1959";

pub fn run(race: &Race, folder: &Path) -> Result<()> {
    let sizes = fs::read_to_string(folder.join("sizes.tsv"))?;
    let rows = sizes.lines().skip(1).filter_map(|row| row.split_once('\t'));
    println!("{:12}{:>9}{:>9}{:>11}{:>8}", "", "ours s", "peer s", "peer/ours", "ours/C");
    let mut ratios = Vec::new();
    for (name, size) in rows.filter(|(name, _)| race.includes(name)) {
        let seconds = time(race, &folder.join(name), size)?;
        let against_c = seconds.get(2).map(|c| format!("{:.1}", seconds[0] / c)).unwrap_or_default();
        println!("{name:12}{:9.3}{:9.3}{:11.1}{against_c:>8}", seconds[0], seconds[1], seconds[1] / seconds[0]);
        ratios.push(seconds[1] / seconds[0]);
    }
    println!("geometric mean{:27.1}", geometric_mean(&ratios));
    Ok(())
}

/// The best time of our build, of the peer's, and of the C version if there is one.
fn time(race: &Race, folder: &Path, size: &str) -> Result<Vec<f64>> {
    let mut sources = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sources.retain(|source| source.extension() == Some(OsStr::new("cob")));
    sources.sort_by_key(|source| !source.ends_with("main.cob"));
    let mut jobs = race.build(&sources)?;
    if folder.join("limit.c").exists() {
        jobs.push(Job::build(Command::new("cc").arg("-O2").arg(folder.join("limit.c")))?);
    }
    let mut best = vec![f64::MAX; jobs.len()];
    let mut agreed = None;
    for _ in 0..RUNS {
        for (job, best) in jobs.iter().zip(&mut best) {
            let run = job.run(&[size, SEED])?;
            *best = best.min(run.seconds);
            if *agreed.get_or_insert_with(|| run.printed.clone()) != run.printed {
                return Err(format!("the builds of {} print different things", folder.display()).into());
            }
        }
    }
    Ok(best)
}
