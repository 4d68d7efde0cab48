//! The description that an indexed file carries of itself.

use super::value::header_length;
use super::{entry_key, serial_place};
use crate::definition::{Definition, Key, KeyPart};

/// The first number of a description.
const VERSION: u32 = 1;
/// The same, when each key ends with the number of its ranks, 0 or 256, and those.
const VERSION_WITH_RANKS: u32 = 2;
/// An index's number is one byte, and format 1 has a use for the last.
const MOST_KEYS: usize = 254;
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

    /// A list of big-endian 32-bit numbers.
    pub(super) fn encode(&self) -> Vec<u8> {
        let has_ranks = self.keys.iter().any(|key| key.collation.is_some());
        let version = if has_ranks { VERSION_WITH_RANKS } else { VERSION };
        let mut numbers = vec![version, self.min_length as u32, self.max_length as u32, self.keys.len() as u32];
        for key in &self.keys {
            numbers.extend([
                key.duplicates.into(),
                key.suppress.map_or(NOT_SUPPRESSED, u32::from),
                key.parts.len() as u32,
            ]);
            numbers.extend(key.parts.iter().flat_map(|part| [part.offset as u32, part.length as u32]));
            if has_ranks {
                let ranks = key.collation.as_ref().map_or(&[][..], |ranks| &ranks[..]);
                numbers.push(ranks.len() as u32);
                numbers.extend(ranks.iter().copied().map(u32::from));
            }
        }
        numbers.into_iter().flat_map(u32::to_be_bytes).collect()
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let mut numbers = bytes.as_chunks().0.iter().map(|&number| u32::from_be_bytes(number) as usize);
        let mut next = || numbers.next();
        let version = next().map(|version| version as u32).filter(|it| [VERSION, VERSION_WITH_RANKS].contains(it))?;
        let mut layout = Self { min_length: next()?, max_length: next()?, keys: Vec::new() };
        for _ in 0..next()? {
            let mut key = Key { duplicates: next()? != 0, suppress: u8::try_from(next()?).ok(), ..Key::default() };
            for _ in 0..next()? {
                key.parts.push(KeyPart { offset: next()?, length: next()? });
            }
            if version == VERSION_WITH_RANKS && next()? != 0 {
                let ranks: Vec<u8> = (0..256).map(|_| next()?.try_into().ok()).collect::<Option<_>>()?;
                key.collation = Some(ranks.try_into().ok()?);
            }
            layout.keys.push(key);
        }
        Some(layout).filter(Self::is_valid)
    }

    /// Sets `entry` to the key of the entry that a record's value has in an alternate index. False if it has none.
    #[inline]
    pub(super) fn index_entry(&self, entry: &mut Vec<u8>, index: usize, value: &[u8]) -> bool {
        let is_listed = entry_key(entry, &self.keys, index, &value[header_length(&self.keys)..]);
        entry.extend_from_slice(&value[serial_place(&self.keys, index).unwrap_or_default()]);
        is_listed
    }

    /// Whether there is a prime key, and every key lies within the record.
    pub fn is_valid(&self) -> bool {
        let fits = |part: &KeyPart| part.length > 0 && part.offset + part.length <= self.max_length;
        (1..=MOST_KEYS).contains(&self.keys.len())
            && self.keys.iter().all(|key| !key.parts.is_empty() && key.parts.iter().all(fits))
    }

    /// For each key of a program, the index of this file that serves it. A program need not declare every alternate.
    pub(super) fn indexes_for(&self, keys: &[Key]) -> Result<Vec<usize>, String> {
        let index_for = |(number, key): (usize, &Key)| {
            let candidates = self.keys.iter().enumerate().filter(|&(index, _)| (index == 0) == (number == 0));
            // Two keys may have the same bytes in different parts, and then each has its own index.
            let is_alike = |(_, stored): &(usize, &Key)| {
                stored.duplicates == key.duplicates && stored.collation == key.collation && stored.has_bytes_of(key)
            };
            let found = candidates.filter(is_alike).min_by_key(|(_, stored)| stored.parts != key.parts);
            found.map(|(index, _)| index).ok_or_else(|| match number {
                0 => "has a different RECORD KEY than the program declares".to_owned(),
                _ => format!("has no index like the program's ALTERNATE RECORD KEY number {number}"),
            })
        };
        keys.iter().enumerate().map(index_for).collect()
    }
}
