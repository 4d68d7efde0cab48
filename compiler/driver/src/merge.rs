//! Choosing which of the inputs of a link are optimized together.

use std::fs;
use std::path::{Path, PathBuf};

use ferrocob_codegen::BITCODE_SECTION;
use object::{Object, ObjectSection};

use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::parallel::in_parallel;

const BITCODE_MAGIC: &[u8] = b"BC\xC0\xDE";

/// Without `-flto`, neighbours on the command line are merged up to this much bitcode, so that a large build still
/// keeps every processor busy.
const MOST_BYTES_IN_A_GROUP: usize = 400_000;

struct Member {
    /// Among the inputs.
    position: usize,
    bitcode: Vec<u8>,
    has_object_code: bool,
}

/// The inputs for the linker: those that have bitcode have been replaced by objects in `scratch`.
pub fn merged(inputs: Vec<PathBuf>, options: &Options, scratch: &Path) -> Result<Vec<PathBuf>> {
    let members = inputs.iter().enumerate().filter_map(|(position, path)| member(position, path, options));
    let mut groups: Vec<Vec<Member>> = Vec::new();
    for member in members {
        let size = |group: &[Member]| group.iter().chain([&member]).map(|it| it.bitcode.len()).sum::<usize>();
        match groups.last_mut() {
            Some(group) if options.flags.lto || size(group) <= MOST_BYTES_IN_A_GROUP => group.push(member),
            _ => groups.push(vec![member]),
        }
    }
    let mut inputs: Vec<Option<PathBuf>> = inputs.into_iter().map(Some).collect();
    for (group, objects) in groups.iter().zip(in_parallel(groups.len(), |index| compile(&groups[index], options))?) {
        for (member, object) in group.iter().zip(objects?) {
            let input = &mut inputs[member.position];
            match object {
                Outcome::Kept => {}
                Outcome::Merged => *input = None,
                Outcome::Object(bytes) => {
                    let path = scratch.join(format!("merged-{}.o", member.position));
                    fs::write(&path, bytes).map_err(Failure::at(&path))?;
                    *input = Some(path);
                }
            }
        }
    }
    Ok(inputs.into_iter().flatten().collect())
}

fn member(position: usize, path: &Path, options: &Options) -> Option<Member> {
    let bytes = fs::read(path).ok().filter(|_| path.extension().is_some_and(|extension| extension == "o"))?;
    if bytes.starts_with(BITCODE_MAGIC) {
        return Some(Member { position, bitcode: bytes, has_object_code: false });
    }
    let object = object::File::parse(&bytes[..]).ok().filter(|_| options.flags.lto)?;
    let bitcode = object.section_by_name(BITCODE_SECTION)?.data().ok()?.to_vec();
    Some(Member { position, bitcode, has_object_code: true })
}

/// What becomes of a member.
enum Outcome {
    Kept,
    /// It is in the object of the first of its group.
    Merged,
    Object(Vec<u8>),
}

/// Members that cannot be merged go to the linker one by one, which says what is wrong with them.
fn compile(group: &[Member], options: &Options) -> Result<Vec<Outcome>> {
    let merge = |members: &[Member]| {
        let bitcodes: Vec<&[u8]> = members.iter().map(|member| &member.bitcode[..]).collect();
        ferrocob_codegen::merge(&bitcodes, &options.codegen).map(Outcome::Object).map_err(Failure::new)
    };
    let alone =
        |member: &Member| if member.has_object_code { Ok(Outcome::Kept) } else { merge(std::slice::from_ref(member)) };
    match merge(group) {
        Ok(whole) => Ok(std::iter::once(whole).chain(group[1..].iter().map(|_| Outcome::Merged)).collect()),
        Err(_) => group.iter().map(alone).collect(),
    }
}
