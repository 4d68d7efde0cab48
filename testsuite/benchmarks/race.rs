//! Building a job with each compiler, and timing it.

use std::error::Error;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use tempfile::TempDir;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The best of so many counts. The builds take turns, so that drift hits all alike.
pub const RUNS: usize = 3;

pub struct Race {
    /// Ours and the peer.
    pub compilers: [PathBuf; 2],
    pub flags: Vec<String>,
    pub names: Vec<String>,
}

impl Race {
    pub fn includes(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|start| name.starts_with(start))
    }

    /// Our build and the peer's.
    pub fn build(&self, arguments: &[impl AsRef<OsStr>]) -> Result<Vec<Job>> {
        let build = |compiler| Job::build(Command::new(compiler).arg("-x").args(&self.flags).args(arguments));
        self.compilers.iter().map(build).collect()
    }
}

/// An executable, in a directory of its own.
pub struct Job(TempDir);

pub struct Run {
    pub seconds: f64,
    pub printed: Vec<u8>,
}

impl Job {
    pub fn build(compiler: &mut Command) -> Result<Job> {
        let directory = TempDir::new()?;
        succeed(compiler.args(["-o", "job"]).current_dir(&directory))?;
        Ok(Job(directory))
    }

    pub fn run(&self, arguments: &[&str]) -> Result<Run> {
        let start = Instant::now();
        let printed = succeed(Command::new(self.0.path().join("job")).args(arguments).current_dir(&self.0))?;
        Ok(Run { seconds: start.elapsed().as_secs_f64(), printed })
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn succeed(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(output.stdout)
}
