//! Comparing the CALLs in what is being linked with the entry points that they name.

use std::collections::HashMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;
use object::{Object, ObjectSection, ReadCache, ReadRef};

use super::{Passing, SECTION, Signature, Slot};
use crate::failure::{Failure, Result};
use crate::message::LinkMessage;
use crate::options::Options;
use ferrocob_source::{Message, Severity, Warning};

const WARNING: Warning = Warning::CallMismatch;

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
                let Some(fault) = fault(call, number, parameter) else { continue };
                has_faults = true;
                eprintln!("{}: {severity}: {} [-W{}]", call.place, Message::from(fault), WARNING.name());
                let note = LinkMessage::ParameterHere { callee: call.name.clone(), parameter: parameter.name.clone() };
                eprintln!("{}: note: {}", entry.place, Message::from(note));
            }
        }
    }
    if has_faults && severity == Severity::Error { Err(Failure::Reported) } else { Ok(()) }
}

/// What is wrong with the argument of this number, which counts from 1.
fn fault(call: &Signature, number: usize, slot: &Slot) -> Option<LinkMessage> {
    use Passing::*;
    let callee = call.name.clone();
    let parameter = slot.name.clone();
    let Some(argument) = call.slots.get(number - 1) else {
        return (slot.passing != Omitted).then_some(LinkMessage::MissingArgument { number, callee });
    };
    let name = argument.name.clone();
    let manner = |passing| match passing {
        Address | Omitted => "BY REFERENCE",
        Integer => "BY VALUE as an integer",
        Floating => "BY VALUE as a floating-point number",
        Pointer => "BY VALUE as a pointer",
    };
    match (argument.passing, slot.passing) {
        (Omitted, Address) => Some(LinkMessage::OmittedNotOptional { number, callee, parameter }),
        (Address, Address | Omitted) if (1..slot.length).contains(&argument.length) => {
            Some(LinkMessage::ShortArgument {
                number,
                callee,
                name,
                given: argument.length,
                parameter,
                wanted: slot.length,
            })
        }
        (Address | Omitted | Pointer, Address | Omitted | Pointer) | (Omitted, Integer) => None,
        (given, taken) if given == taken => None,
        (given, taken) => Some(LinkMessage::WrongPassing {
            number,
            callee,
            name,
            given: manner(given),
            parameter,
            taken: manner(taken),
        }),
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
