//! Times whole programs and single statements against another COBOL compiler's builds, in one run.
//!
//! `cargo bench -p ferrocob --bench benchmarks -- [programs|statements] [NAME...] [FLAG...]`: a name chooses those that start with it. The
//! flags go to both compilers, and are `-O2` if there are none. `PEER` names the other compiler, which is otherwise
//! `/usr/bin/cobc`.

mod programs;
mod race;
mod statements;

use std::env;
use std::path::{Path, PathBuf};

use race::{Race, Result};

fn main() -> Result<()> {
    let arguments = env::args().skip(1).filter(|argument| argument != "--bench");
    let (mut flags, mut names): (Vec<String>, Vec<String>) = arguments.partition(|argument| argument.starts_with('-'));
    if flags.is_empty() {
        flags.push("-O2".to_owned());
    }
    let peer = env::var_os("PEER").map_or_else(|| "/usr/bin/cobc".into(), PathBuf::from);
    if !peer.exists() {
        return Err(format!("there is no {}: install gnucobol3, or set PEER", peer.display()).into());
    }
    let kind = names.extract_if(.., |name| name == "programs" || name == "statements").next();
    let race = Race { compilers: [env!("CARGO_BIN_EXE_cobc").into(), peer], flags, names };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testsuite/benchmarks");
    if kind.as_deref() != Some("statements") {
        programs::run(&race, &root.join("programs"))?;
    }
    if kind.as_deref() != Some("programs") {
        statements::run(&race, &root.join("statements"))?;
    }
    Ok(())
}
