//! `cobfile`: looks into indexed files, and makes them of dumps and of GnuCOBOL's files.

mod dump;
mod recode;
mod salvage;

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use ferrocob_files::indexed::{self, Overview, berkeley};
use ferrocob_files::{FileStatus, Key, Refusal, is_on_server, shown_name};
use tempfile::NamedTempFile;

use crate::failure::{self, Failure, Result};
use crate::output;

/// Inspects, dumps, loads, copies, salvages and converts indexed files, and recodes data sets. A file may also be postgresql://HOST/DATABASE#NAME.
#[derive(Parser)]
#[command(name = "cobfile", version)]
enum Command {
    /// Show the record lengths, the keys and the number of records
    Info { file: PathBuf },
    /// Verify every checksum, and that every index agrees with the records
    Check { file: PathBuf },
    /// Write the description and the records to standard output, as text
    Dump { file: PathBuf },
    /// Make a new file of a dump
    Load {
        file: PathBuf,
        /// The dump; without it, standard input
        dump: Option<PathBuf>,
    },
    /// Make a new file like another, on disk or in PostgreSQL
    Copy { old: PathBuf, new: PathBuf },
    /// Make a new file of the records that are whole in a damaged one, and say what was lost
    Salvage { old: PathBuf, new: PathBuf },
    /// Convert a Berkeley DB file of GnuCOBOL's, with its alternate indexes FILE.1, FILE.2 and so on
    Convert {
        file: PathBuf,
        /// The new file; without it, FILE is replaced and the old files are kept as FILE.bdb, FILE.bdb.1 and so on
        output: Option<PathBuf>,
        /// Each key in order, where the data does not show them: 1:8, or 20:2+9:4,duplicates,suppress=32
        #[arg(long = "key", value_name = "START:LENGTH")]
        keys: Vec<Key>,
    },
    /// Convert a data set from or to EBCDIC, by the layout of its records
    Recode(Box<recode::Arguments>),
}

pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Info { file } => info(&file),
        Command::Check { file } => check(&file),
        Command::Dump { file } => dump::write(&file),
        Command::Load { file, dump } => create(&file, |new| dump::load(dump.as_deref(), new)),
        Command::Copy { old, new } => create(&new, |new| indexed::copy(&old, new).map(drop).map_err(refused(&old))),
        Command::Salvage { old, .. } | Command::Convert { file: old, .. } if is_on_server(&old) => {
            Err(Failure::at(&old)("this command reads a file on disk"))
        }
        Command::Recode(arguments) => create(&arguments.output, |new| recode::run(&arguments, new)),
        Command::Salvage { old, new } => salvage::run(&old, &new),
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
    let mut text = String::new();
    let describe =
        |file: Overview| text = format!("format {}\n{}", file.format, dump::heading(file.layout, file.records));
    indexed::scan(path, describe, |_| false).map_err(refused(path))?;
    output::print(text)
}

fn check(path: &Path) -> Result<()> {
    let summary = indexed::check(path).map_err(refused(path))?;
    if !summary.faults.is_empty() {
        output::print(summary.faults.join("\n") + "\n")?;
        return Err(Failure::at(path)("it is damaged; `cobfile salvage` saves its whole records"));
    }
    output::print(format!("{}: sound, with {} records\n", shown_name(path).display(), summary.entries[0]))
}

fn convert(source: &Path, target: Option<&Path>, keys: Vec<Key>) -> Result<()> {
    let fill = |new: &Path| {
        let (layout, count) = berkeley::convert(source, new, keys).map_err(Failure::new)?;
        if !is_on_server(new) {
            let old = fs::metadata(source).map_err(Failure::at(source))?;
            fs::set_permissions(new, old.permissions()).map_err(Failure::at(source))?;
        }
        output::print(dump::heading(&layout, count))
    };
    if let Some(target) = target {
        return create(target, fill);
    }
    let new = beside(source)?;
    let kept = source.with_added_extension("bdb");
    refuse_existing(&kept)?;
    let indexes: Vec<_> = berkeley::alternate_indexes(source).collect();
    let kept_index = |number: usize| kept.with_added_extension(number.to_string());
    (1..=indexes.len()).try_for_each(|number| refuse_existing(&kept_index(number)))?;
    fill(new.path())?;
    // At no moment is there nothing under the file's name.
    let copy = |_| fs::copy(source, &kept).and_then(|_| File::open(&kept)?.sync_all());
    fs::hard_link(source, &kept).or_else(copy).map_err(Failure::at(&kept))?;
    sync_name(&kept);
    new.persist(source).map_err(|failure| Failure::at(source)(failure.error))?;
    for (index, number) in indexes.iter().zip(1..) {
        fs::rename(index, kept_index(number)).map_err(Failure::at(index))?;
    }
    sync_name(source);
    Ok(())
}

/// The file appears complete or not at all, and never in place of another.
fn create(path: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    if is_on_server(path) {
        return fill(path);
    }
    refuse_existing(path)?;
    let new = beside(path)?;
    fill(new.path())?;
    new.persist_noclobber(path).map_err(|failure| Failure::at(path)(failure.error))?;
    sync_name(path);
    Ok(())
}

/// Waits until the disk has a file's name. Not every directory lets itself be asked.
fn sync_name(path: &Path) {
    _ = File::open(output::directory_of(path)).and_then(|directory| directory.sync_all());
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
