//! What OPEN needs to know: the file's attributes, the settings, and what the assigned name stands for.

use std::path::PathBuf;

use ferrocob_abi::file::{self as abi, flag};
use ferrocob_abi::program;
use ferrocob_files::name::{Mapping, verbatim};
use ferrocob_files::{
    Access, CodeSet, Definition, Key, KeyPart, LockMode, OpenMode, Organization, Settings, Sharing, Target,
    VariableFormat,
};
use ferrocob_os::environment;
use ferrocob_os::raw::slice;
use ferrocob_os::stdio::StandardStreams;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error};

/// `sharing` is the phrase of the OPEN statement.
pub fn definition(declared: &abi::Definition, sharing: abi::Sharing) -> Definition {
    let multiple = declared.flags & flag::MULTIPLE_LOCKS != 0;
    Definition {
        organization: match declared.organization {
            abi::Organization::Sequential | abi::Organization::Sort => Organization::Sequential,
            abi::Organization::LineSequential => Organization::LineSequential,
            abi::Organization::Relative => Organization::Relative,
            abi::Organization::Indexed => Organization::Indexed,
        },
        access: match declared.access {
            abi::Access::Sequential => Access::Sequential,
            abi::Access::Random => Access::Random,
            abi::Access::Dynamic => Access::Dynamic,
        },
        optional: declared.flags & flag::OPTIONAL != 0,
        min_length: declared.least_length,
        max_length: declared.greatest_length,
        keys: keys(declared),
        largest_number: declared.greatest_relative_key,
        sharing: match if sharing == abi::Sharing::Unspecified { declared.sharing } else { sharing } {
            abi::Sharing::Unspecified => None,
            abi::Sharing::NoOther => Some(Sharing::NoOther),
            abi::Sharing::ReadOnly => Some(Sharing::ReadOnly),
            abi::Sharing::All => Some(Sharing::All),
        },
        lock_mode: match declared.lock_mode {
            abi::LockMode::Unspecified => None,
            abi::LockMode::Exclusive => Some(LockMode::Exclusive),
            abi::LockMode::Automatic => Some(LockMode::Automatic { multiple }),
            abi::LockMode::Manual => Some(LockMode::Manual { multiple }),
        },
        is_reversed: false,
        has_earlier_layout: declared.flags & flag::EARLIER_LAYOUT != 0,
        // SAFETY: what a definition points to lives as long as it does.
        code_set: unsafe { declared.code_set.as_ref() }.map(|native| {
            let coded = parts(unsafe { slice(declared.coded_parts, declared.coded_part_count) });
            Box::new(CodeSet::new(*native, coded.iter().map(|part| part.offset..part.offset + part.length).collect()))
        }),
        is_print_file: declared.flags & flag::PRINT != 0,
    }
}

pub fn keys(declared: &abi::Definition) -> Vec<Key> {
    let ranks_of = |index| if declared.flags & flag::COLLATION_OF_EACH_KEY == 0 { 0 } else { index };
    let key = |(index, key): (usize, &abi::Key)| Key {
        // SAFETY: here and below, what a definition points to lives as long as it does.
        parts: parts(unsafe { slice(key.parts, key.part_count) }),
        duplicates: key.duplicates != 0,
        suppress: u8::try_from(key.suppress).ok(),
        collation: (!declared.collation.is_null())
            .then(|| Box::new(unsafe { *declared.collation.add(ranks_of(index)) }))
            .filter(|ranks| !ranks.iter().copied().eq(0..=u8::MAX)),
    };
    unsafe { slice(declared.keys, declared.key_count) }.iter().enumerate().map(key).collect()
}

/// Keys as a program would declare them, with the parts to which those point.
pub(crate) struct DeclaredKeys {
    pub list: Vec<abi::Key>,
    _parts: Vec<Vec<abi::KeyPart>>,
}

impl DeclaredKeys {
    pub fn new(keys: &[Key]) -> DeclaredKeys {
        let parts: Vec<_> = keys.iter().map(|key| declared_parts(&key.parts)).collect();
        let declare = |(key, parts): (&Key, &Vec<_>)| abi::Key {
            parts: parts.as_ptr(),
            part_count: parts.len(),
            duplicates: key.duplicates.into(),
            suppress: key.suppress.map_or(-1, i32::from),
        };
        DeclaredKeys { list: keys.iter().zip(&parts).map(declare).collect(), _parts: parts }
    }
}

pub(crate) fn declared_parts(parts: &[KeyPart]) -> Vec<abi::KeyPart> {
    parts.iter().map(|part| abi::KeyPart { offset: part.offset, length: part.length }).collect()
}

fn parts(declared: &[abi::KeyPart]) -> Vec<KeyPart> {
    declared.iter().map(|part| KeyPart { offset: part.offset, length: part.length }).collect()
}

/// `names` are those by which a variable may give the file a format of its own.
pub fn settings(names: [&[u8]; 2]) -> Settings {
    let own = names.into_iter().find_map(|name| {
        let spell = |byte: &u8| if byte.is_ascii_alphanumeric() { byte.to_ascii_uppercase() } else { b'_' };
        let variable: Vec<u8> = b"COB_VARSEQ_FORMAT_".iter().chain(name).map(spell).collect();
        let value = environment::get(&variable).filter(|value| !value.is_empty())?;
        VariableFormat::named(&value).or_else(|| {
            let [variable, value] = [&variable, &value].map(|text| text.escape_ascii());
            error::fatal(format_args!("invalid value '{value}' for {variable}; it should be 0, 1, 2, 3, rdw or mf"))
        })
    });
    let general = || VariableFormat::named(&config::VARSEQ_FORMAT.text()?);
    Settings {
        variable_format: own.or_else(general).unwrap_or(VariableFormat::ShortAndPadding),
        is_always_variable: own.is_some(),
        fixed_lines: config::LS_FIXED.flag(),
        validate_lines: config::LS_VALIDATE.flag(),
        escape_lines: config::LS_NULLS.flag(),
        split_lines: config::LS_SPLIT.flag(),
        sync: config::SYNC.flag(),
    }
}

/// Nothing if the device cannot be opened in that mode.
pub fn target(declared: &abi::Definition, name: &[u8], mode: OpenMode) -> Option<Target> {
    let is_in_sequence =
        matches!(declared.organization, abi::Organization::Sequential | abi::Organization::LineSequential);
    let standard = |is_allowed: bool| is_allowed.then(|| Target::Device(Box::new(StandardStreams)));
    match declared.device {
        abi::Device::Keyboard => return standard(mode == OpenMode::Input),
        abi::Device::Display => return standard(matches!(mode, OpenMode::Output | OpenMode::Extend)),
        abi::Device::Disk => {}
    }
    if is_in_sequence && config::SEQ_CONCAT_NAME.flag() {
        let separator = config::SEQ_CONCAT_SEP.text().and_then(|text| text.first().copied());
        let names = with_mapping(|mapping| mapping.substitute(name)).unwrap_or_else(|| name.to_vec());
        let paths: Vec<_> = names.split(|&byte| Some(byte) == separator).map(path).collect();
        if paths.len() > 1 {
            return Some(Target::Concatenation(paths));
        }
    }
    let path = path(name);
    // These may be redirected to files, which must not be truncated or written at offsets of our own.
    match path.to_str() {
        Some("/dev/stdout") if is_in_sequence && mode != OpenMode::Input => standard(true),
        Some("/dev/stdin") if is_in_sequence && mode == OpenMode::Input => standard(true),
        _ => Some(Target::Path(path)),
    }
}

/// The file that a name stands for in the running program.
pub fn path(name: &[u8]) -> PathBuf {
    with_mapping(|mapping| mapping.map(name)).unwrap_or_else(|| verbatim(name))
}

fn with_mapping<T>(action: impl FnOnce(&Mapping) -> T) -> Option<T> {
    let is_mapped = Thread::current().program().is_none_or(|program| program.has(program::flag::FILENAME_MAPPING));
    let directory = config::FILE_PATH.path();
    let mapping =
        Mapping { variable: &environment::get, directory: directory.as_deref(), mangles: config::ENV_MANGLE.flag() };
    is_mapped.then(|| action(&mapping))
}
