//! Times the programs of `programs/` against another COBOL compiler's builds and against C, in one run.
//!
//! `cargo bench -p ferrocob --bench programs -- [NAME...] [FLAG...]`: the flags go to both compilers, and are `-O2` if
//! there are none. `PEER` names the other compiler, which is otherwise `/usr/bin/cobc`.

use std::error::Error;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use tempfile::TempDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const RUNS: usize = 3;
const SEED: &str = "1959";

fn main() -> Result<()> {
    let arguments = env::args().skip(1).filter(|argument| argument != "--bench");
    let (mut flags, names): (Vec<String>, Vec<String>) = arguments.partition(|argument| argument.starts_with('-'));
    if flags.is_empty() {
        flags.push("-O2".to_owned());
    }
    let peer = env::var_os("PEER").map_or_else(|| "/usr/bin/cobc".into(), PathBuf::from);
    if !peer.exists() {
        return Err(format!("there is no {}: install gnucobol3, or set PEER", peer.display()).into());
    }
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testsuite/benchmarks/programs");
    let sizes = fs::read_to_string(programs.join("sizes.tsv"))?;
    let rows = sizes.lines().skip(1).filter_map(|row| row.split_once('\t'));
    println!("{:12}{:>9}{:>9}{:>11}{:>8}", "", "ours s", "peer s", "peer/ours", "ours/C");
    let mut logarithms = Vec::new();
    for (name, size) in rows.filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name)) {
        let seconds = race(&programs.join(name), size, &peer, &flags)?;
        let against_c = seconds.get(2).map(|c| format!("{:.1}", seconds[0] / c)).unwrap_or_default();
        println!("{name:12}{:9.3}{:9.3}{:11.1}{against_c:>8}", seconds[0], seconds[1], seconds[1] / seconds[0]);
        logarithms.push((seconds[1] / seconds[0]).ln());
    }
    println!("geometric mean{:27.1}", (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp());
    Ok(())
}

/// The best time of our build, of the peer's, and of the C version if there is one. They take turns, so that drift
/// hits all alike.
fn race(folder: &Path, size: &str, peer: &Path, flags: &[String]) -> Result<Vec<f64>> {
    let mut sources = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    sources.retain(|source| source.extension() == Some(OsStr::new("cob")));
    sources.sort_by_key(|source| !source.ends_with("main.cob"));
    let mut builds = Vec::new();
    for compiler in [Path::new(env!("CARGO_BIN_EXE_cobc")), peer] {
        builds.push(build(Command::new(compiler).arg("-x").args(flags).args(&sources))?);
    }
    if folder.join("limit.c").exists() {
        builds.push(build(Command::new("cc").arg("-O2").arg(folder.join("limit.c")))?);
    }
    let (mut best, mut agreed) = (vec![f64::MAX; builds.len()], None);
    for _ in 0..RUNS {
        for (directory, best) in builds.iter().zip(&mut best) {
            let start = Instant::now();
            let printed =
                succeed(Command::new(directory.path().join("job")).args([size, SEED]).current_dir(directory))?;
            *best = best.min(start.elapsed().as_secs_f64());
            if *agreed.get_or_insert_with(|| printed.clone()) != printed {
                return Err(format!("the builds of {} print different things", folder.display()).into());
            }
        }
    }
    Ok(best)
}

fn build(compiler: &mut Command) -> Result<TempDir> {
    let directory = TempDir::new()?;
    succeed(compiler.args(["-o", "job"]).current_dir(&directory))?;
    Ok(directory)
}

fn succeed(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output.stdout)
}
