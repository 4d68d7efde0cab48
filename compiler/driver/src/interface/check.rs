//! Comparing the CALLs in what is being linked with the entry points that they name.

use std::collections::HashMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;
use object::{Object, ObjectSection, ReadCache, ReadRef};

use super::{Passing, SECTION, Signature, Slot};
use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::report::severity_name;
use ferrocob_source::Severity;

const WARNING: &str = "call-mismatch";

/// One object's section.
struct Member {
    signatures: Vec<Signature>,
    /// The CALLs in a library count only once something calls the program that has them.
    is_used: bool,
}

/// Reports each mismatch, and fails if the options make those errors.
pub fn check(inputs: &[PathBuf], options: &Options) -> Result<()> {
    let Some(severity) = options.warnings.severity_of(WARNING) else { return Ok(()) };
    let mut members: Vec<_> = inputs.iter().cloned().chain(archives(options)).flat_map(|path| read(&path)).collect();
    let mut entries = HashMap::new();
    for (index, member) in members.iter().enumerate() {
        for entry in member.signatures.iter().filter(|signature| signature.is_entry) {
            entries.entry(entry.name.clone()).or_insert((index, entry.clone()));
        }
    }
    let mut pending: Vec<_> = (0..members.len()).rev().filter(|&index| members[index].is_used).collect();
    let mut has_faults = false;
    while let Some(index) = pending.pop() {
        for call in std::mem::take(&mut members[index].signatures).iter().filter(|signature| !signature.is_entry) {
            let Some((owner, entry)) = entries.get(&call.name) else { continue };
            pending.extend((!std::mem::replace(&mut members[*owner].is_used, true)).then_some(*owner));
            for (number, parameter) in (1..).zip(&entry.slots) {
                let Some(fault) = fault(call.slots.get(number - 1), parameter) else { continue };
                has_faults = true;
                let place = &call.place;
                let kind = severity_name(severity);
                let name = &call.name;
                eprintln!("{place}: {kind}: argument {number} of CALL \"{name}\"{fault} [-W{WARNING}]");
                eprintln!("{}: note: {name} takes {} here", entry.place, parameter.name);
            }
        }
    }
    if has_faults && severity == Severity::Error { Err(Failure::Reported) } else { Ok(()) }
}

/// The rest of a sentence about the argument.
fn fault(argument: Option<&Slot>, parameter: &Slot) -> Option<String> {
    use Passing::*;
    let Slot { name, length, .. } = parameter;
    let Some(argument) = argument else { return (parameter.passing != Omitted).then(|| " is missing".to_owned()) };
    let manner = |passing| match passing {
        Address | Omitted => "BY REFERENCE",
        Integer => "BY VALUE as an integer",
        Floating => "BY VALUE as a floating-point number",
        Pointer => "BY VALUE as a pointer",
    };
    match (argument.passing, parameter.passing) {
        (Omitted, Address) => Some(format!(" is OMITTED, but {name} is not OPTIONAL")),
        (Address, Address | Omitted) if (1..*length).contains(&argument.length) => {
            Some(format!(", {}, has {} bytes, but {name} has {length}", argument.name, argument.length))
        }
        (Address | Omitted | Pointer, Address | Omitted | Pointer) | (Omitted, Integer) => None,
        (given, taken) if given == taken => None,
        (given, taken) => {
            Some(format!(", {}, is passed {}, but {name} is taken {}", argument.name, manner(given), manner(taken)))
        }
    }
}

/// The files that `-l` names in the directories of `-L`.
fn archives(options: &Options) -> impl Iterator<Item = PathBuf> {
    options.arguments.libraries.iter().filter_map(|library| {
        let names = ["so", "a"].map(|extension| format!("lib{}.{extension}", library.display()));
        let mut paths =
            options.arguments.library_paths.iter().flat_map(|directory| names.iter().map(|name| directory.join(name)));
        paths.find(|path| path.is_file())
    })
}

/// What cannot be read is left for the linker to complain of.
fn read(path: &Path) -> Vec<Member> {
    let Ok(file) = File::open(path).map(ReadCache::new) else { return Vec::new() };
    let Ok(archive) = ArchiveFile::parse(&file) else { return member(&file, true).into_iter().collect() };
    archive.members().map_while(|each| each.ok()).filter_map(|each| member(each.data(&file).ok()?, false)).collect()
}

fn member<'a>(data: impl ReadRef<'a>, is_named: bool) -> Option<Member> {
    let object = object::File::parse(data).ok()?;
    let text = String::from_utf8_lossy(object.section_by_name(SECTION)?.data().ok()?);
    let is_used = is_named && object.kind() == object::ObjectKind::Relocatable;
    Some(Member { signatures: text.lines().filter_map(Signature::parse).collect(), is_used })
}
