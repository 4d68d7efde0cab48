//! What the program and the run-time configuration say about a file.

use crate::code_set::CodeSet;
use crate::framing::VariableFormat;

/// The fixed attributes of a file, from its SELECT and FD entries.
#[derive(Clone, Debug)]
pub struct Definition {
    pub organization: Organization,
    pub access: Access,
    pub optional: bool,
    pub min_length: usize,
    pub max_length: usize,
    /// The keys of an indexed file, the prime key first.
    pub keys: Vec<Key>,
    /// The largest record number that the RELATIVE KEY item can hold.
    pub largest_number: u64,
    pub sharing: Option<Sharing>,
    pub lock_mode: Option<LockMode>,
    /// A print file may hold control characters, so its lines are not validated.
    pub is_print_file: bool,
    /// OPEN INPUT REVERSED, which takes a sequential file of fixed-length records.
    pub is_reversed: bool,
    /// Release 0.1 laid this file out otherwise, and one that it wrote is kept that way. A sequential file, whose record
    /// has an item after a table of varying length, had no lengths. A line sequential one, assigned to a printer by name,
    /// was sequential.
    pub has_earlier_layout: bool,
    pub code_set: Option<Box<CodeSet>>,
}

impl Definition {
    /// A file of fixed-length records that is accessed in sequence and has no other clause.
    pub fn new(organization: Organization, length: usize) -> Self {
        Self {
            organization,
            access: Access::Sequential,
            optional: false,
            min_length: length,
            max_length: length,
            keys: Vec::new(),
            largest_number: u64::MAX,
            sharing: None,
            lock_mode: None,
            is_print_file: false,
            is_reversed: false,
            has_earlier_layout: false,
            code_set: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Organization {
    Sequential,
    LineSequential,
    Relative,
    Indexed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Sequential,
    Random,
    Dynamic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenMode {
    Input,
    Output,
    InputOutput,
    Extend,
}

/// What other file connectors may do while this one is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    NoOther,
    ReadOnly,
    All,
}

/// The LOCK MODE clause. `multiple` is WITH LOCK ON MULTIPLE RECORDS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockMode {
    Exclusive,
    Automatic { multiple: bool },
    Manual { multiple: bool },
}

/// A key of an indexed file. A split key has several parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Key {
    pub parts: Vec<KeyPart>,
    pub duplicates: bool,
    /// A record whose key consists of this byte alone is left out of the index.
    pub suppress: Option<u8>,
    /// The rank of each byte, unless the order is the native one. An index holds ranks in place of bytes.
    pub collation: Option<Box<[u8; 256]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPart {
    pub offset: usize,
    pub length: usize,
}

impl Key {
    pub fn length(&self) -> usize {
        self.parts.iter().map(|part| part.length).sum()
    }

    /// Whether the two take the same bytes of a record in the same order, however they divide them into parts.
    pub fn has_bytes_of(&self, other: &Key) -> bool {
        let [own, other] =
            [self, other].map(|key| key.parts.iter().flat_map(|part| part.offset..part.offset + part.length));
        own.eq(other)
    }

    pub fn rank(&self, byte: u8) -> u8 {
        self.collation.as_ref().map_or(byte, |ranks| ranks[usize::from(byte)])
    }

    /// Appends the key's value in `record` to `out`. What a short record lacks counts as spaces.
    pub fn extract(&self, record: &[u8], out: &mut Vec<u8>) {
        for part in &self.parts {
            let end = out.len() + part.length;
            let rest = record.get(part.offset..).unwrap_or_default();
            out.extend_from_slice(&rest[..part.length.min(rest.len())]);
            out.resize(end, b' ');
        }
    }
}

/// The run-time settings that affect files.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// COB_VARSEQ_FORMAT.
    pub variable_format: VariableFormat,
    /// The format is stated for this file alone, so it holds even if all the records have one length.
    pub is_always_variable: bool,
    /// COB_LS_FIXED: lines keep their trailing spaces.
    pub fixed_lines: bool,
    /// COB_LS_VALIDATE: a control character in a line is an error.
    pub validate_lines: bool,
    /// COB_LS_NULLS: a control character in a line is written after a NUL.
    pub escape_lines: bool,
    /// COB_LS_SPLIT: the rest of an over-long line is the next record.
    pub split_lines: bool,
    /// COB_SYNC: each change reaches the disk before its statement ends.
    pub sync: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            variable_format: VariableFormat::ShortAndPadding,
            is_always_variable: false,
            fixed_lines: false,
            validate_lines: true,
            escape_lines: false,
            split_lines: true,
            sync: false,
        }
    }
}
