//! The description that an indexed file carries of itself.

use crate::definition::{Definition, Key, KeyPart};

/// The key of the description. It sorts after every index.
pub(super) const LAYOUT_KEY: &[u8] = b"\xffferrocob";
/// The format that this release writes.
pub const FORMAT_VERSION: u32 = 1;
const NOT_SUPPRESSED: u32 = u32::MAX;

/// The record sizes and keys of an indexed file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    pub min_length: usize,
    pub max_length: usize,
    pub keys: Vec<Key>,
}

impl Layout {
    pub fn of(definition: &Definition) -> Self {
        Self { min_length: definition.min_length, max_length: definition.max_length, keys: definition.keys.clone() }
    }

    /// A list of big-endian 32-bit numbers, the format version first.
    pub(super) fn encode(&self) -> Vec<u8> {
        let mut numbers = vec![FORMAT_VERSION, self.min_length as u32, self.max_length as u32, self.keys.len() as u32];
        for key in &self.keys {
            numbers.extend([
                key.duplicates.into(),
                key.suppress.map_or(NOT_SUPPRESSED, u32::from),
                key.parts.len() as u32,
            ]);
            numbers.extend(key.parts.iter().flat_map(|part| [part.offset as u32, part.length as u32]));
        }
        numbers.into_iter().flat_map(u32::to_be_bytes).collect()
    }

    /// The error says what is wrong with the file.
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, String> {
        let mut numbers = bytes.as_chunks().0.iter().map(|&number| u32::from_be_bytes(number) as usize);
        let mut next = || numbers.next().ok_or_else(|| "has a damaged description of its keys".to_owned());
        let version = next()?;
        if version != FORMAT_VERSION as usize {
            return Err(format!("is of format {version}, and this release reads only format {FORMAT_VERSION}"));
        }
        let mut layout = Self { min_length: next()?, max_length: next()?, keys: Vec::new() };
        for _ in 0..next()? {
            let mut key = Key { duplicates: next()? != 0, suppress: u8::try_from(next()?).ok(), parts: Vec::new() };
            for _ in 0..next()? {
                key.parts.push(KeyPart { offset: next()?, length: next()? });
            }
            layout.keys.push(key);
        }
        if layout.is_valid() { Ok(layout) } else { Err("has a damaged description of its keys".to_owned()) }
    }

    /// Whether there is a prime key, and every key lies within the record.
    pub fn is_valid(&self) -> bool {
        let fits = |part: &KeyPart| part.length > 0 && part.offset + part.length <= self.max_length;
        (1..usize::from(LAYOUT_KEY[0])).contains(&self.keys.len())
            && self.keys.iter().all(|key| !key.parts.is_empty() && key.parts.iter().all(fits))
    }

    /// For each key of a program, the index of this file that serves it. A program need not declare every alternate.
    pub(super) fn indexes_for(&self, keys: &[Key]) -> Result<Vec<usize>, String> {
        let index_for = |(number, key): (usize, &Key)| {
            let mut candidates = self.keys.iter().enumerate().filter(|&(index, _)| (index == 0) == (number == 0));
            let found = candidates.find(|(_, stored)| stored.parts == key.parts && stored.duplicates == key.duplicates);
            found.map(|(index, _)| index).ok_or_else(|| match number {
                0 => "has a different RECORD KEY than the program declares".to_owned(),
                _ => format!("has no index like the program's ALTERNATE RECORD KEY number {number}"),
            })
        };
        keys.iter().enumerate().map(index_for).collect()
    }
}
