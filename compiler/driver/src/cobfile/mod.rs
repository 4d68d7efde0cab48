//! `cobfile`: looks into indexed files, and makes them of dumps and of GnuCOBOL's files.

mod dump;

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use ferrocob_files::indexed::{self, FORMAT_VERSION, berkeley};
use ferrocob_files::{FileStatus, Key, Refusal};
use tempfile::NamedTempFile;

use crate::failure::{self, Failure, Result};
use crate::output;

/// Inspects, dumps, loads and converts indexed files.
#[derive(Parser)]
#[command(name = "cobfile", version)]
enum Command {
    /// Show the record lengths, the keys and the number of records
    Info { file: PathBuf },
    /// Verify that every index agrees with the records
    Check { file: PathBuf },
    /// Write the description and the records to standard output, as text
    Dump { file: PathBuf },
    /// Make a new file of a dump
    Load {
        file: PathBuf,
        /// The dump; without it, standard input
        dump: Option<PathBuf>,
    },
    /// Convert a Berkeley DB file of GnuCOBOL's, with its alternate indexes FILE.1, FILE.2 and so on
    Convert {
        file: PathBuf,
        /// The new file; without it, FILE is replaced and the old files are kept as FILE.bdb, FILE.bdb.1 and so on
        output: Option<PathBuf>,
        /// Each key in order, where the data does not show them: 1:8, or 20:2+9:4,duplicates,suppress=32
        #[arg(long = "key", value_name = "START:LENGTH")]
        keys: Vec<Key>,
    },
}

pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Info { file } => info(&file),
        Command::Check { file } => check(&file),
        Command::Dump { file } => dump::write(&file),
        Command::Load { file, dump } => create(&file, |new| dump::load(dump.as_deref(), new)),
        Command::Convert { file, output, keys } => convert(&file, output.as_deref(), keys),
    };
    failure::conclude("cobfile", outcome.map(|()| ExitCode::SUCCESS))
}

/// For `map_err`. An explanation names the file itself.
fn refused(path: &Path) -> impl FnOnce(Refusal) -> Failure {
    move |refusal| match refusal {
        Refusal { explanation: Some(explanation), .. } => Failure::new(explanation),
        Refusal { status: FileStatus::SharingConflict, .. } => Failure::at(path)("a program has it open exclusively"),
        Refusal { status, .. } => Failure::at(path)(status),
    }
}

fn info(path: &Path) -> Result<()> {
    let mut text = format!("format {FORMAT_VERSION}\n");
    indexed::scan(path, |layout, count| text += &dump::heading(layout, count), |_| false).map_err(refused(path))?;
    output::print(text)
}

fn check(path: &Path) -> Result<()> {
    let summary = indexed::check(path).map_err(refused(path))?;
    if !summary.faults.is_empty() {
        output::print(summary.faults.join("\n") + "\n")?;
        return Err(Failure::at(path)("its indexes are damaged; `cobfile dump` and `cobfile load` make them anew"));
    }
    output::print(format!("{}: sound, with {} records\n", path.display(), summary.entries[0]))
}

fn convert(source: &Path, target: Option<&Path>, keys: Vec<Key>) -> Result<()> {
    let fill = |new: &Path| {
        let (layout, count) = berkeley::convert(source, new, keys).map_err(Failure::new)?;
        fs::metadata(source)
            .and_then(|old| fs::set_permissions(new, old.permissions()))
            .map_err(Failure::at(source))?;
        output::print(dump::heading(&layout, count))
    };
    if let Some(target) = target {
        return create(target, fill);
    }
    let (new, kept) = (beside(source)?, source.with_added_extension("bdb"));
    refuse_existing(&kept)?;
    fill(new.path())?;
    // At no moment is there nothing under the file's name.
    fs::hard_link(source, &kept).or_else(|_| fs::copy(source, &kept).map(drop)).map_err(Failure::at(&kept))?;
    new.persist(source).map_err(|failure| Failure::at(source)(failure.error))?;
    for (index, number) in berkeley::alternate_indexes(source).zip(1..) {
        fs::rename(&index, kept.with_added_extension(format!("{number}"))).map_err(Failure::at(&index))?;
    }
    Ok(())
}

/// The file appears complete or not at all, and never in place of another.
fn create(path: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    refuse_existing(path)?;
    let new = beside(path)?;
    fill(new.path())?;
    new.persist_noclobber(path).map(drop).map_err(|failure| Failure::at(path)(failure.error))
}

fn refuse_existing(path: &Path) -> Result<()> {
    if path.exists() { Err(Failure::at(path)("exists already, and is left as it is")) } else { Ok(()) }
}

fn beside(path: &Path) -> Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(output::directory_of(path))
        .map_err(Failure::at(path))
}
