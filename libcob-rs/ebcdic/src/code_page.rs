//! Code pages, by IBM's numbers for them: CCSIDs.

use std::borrow::Cow;

use crate::tables::TABLES;

/// What stands for a character that a code page lacks.
const SUBSTITUTE: char = '\x1A';
/// The pages that 1140 to 1149 repeat, with the euro sign in the place of the general currency sign.
const BEFORE_THE_EURO: [i64; 10] = [37, 273, 277, 278, 280, 284, 285, 297, 500, 871];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    /// Alphanumeric data of no stated page: UTF-8, in which a byte that is not UTF-8 is read as Latin-1.
    Native,
    Utf8,
    /// Big-endian, as national data is.
    Utf16,
    Ascii,
    Latin1,
    Table {
        characters: &'static [u16; 256],
        has_euro: bool,
    },
}

impl CodePage {
    pub fn numbered(ccsid: i64) -> Option<CodePage> {
        let (base, has_euro) = match ccsid {
            1208 | 1209 => return Some(CodePage::Utf8),
            1200 | 1201 | 13488 | 17584 => return Some(CodePage::Utf16),
            367 => return Some(CodePage::Ascii),
            819 => return Some(CodePage::Latin1),
            5348 => (1252, false),
            1140..=1149 => (BEFORE_THE_EURO[ccsid as usize - 1140], true),
            _ => (ccsid, false),
        };
        let (_, characters) = TABLES.iter().find(|(number, _)| i64::from(*number) == base)?;
        Some(CodePage::Table { characters, has_euro })
    }

    /// `cp037`, `IBM-1047` or `1140`.
    pub fn named(name: &str) -> Option<CodePage> {
        let name = name.to_ascii_lowercase();
        let digits = ["cp", "ibm-", "ibm"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
        CodePage::numbered(digits.parse().ok()?)
    }

    pub fn is_ebcdic(self) -> bool {
        self.character(0x40) == ' '
    }

    fn character(self, byte: u8) -> char {
        match self {
            CodePage::Table { characters, has_euro } => match characters[usize::from(byte)] {
                0xA4 if has_euro => '€',
                unit => char::from_u32(unit.into()).unwrap_or(SUBSTITUTE),
            },
            CodePage::Ascii if !byte.is_ascii() => SUBSTITUTE,
            _ => char::from(byte),
        }
    }

    /// For an EBCDIC page of Latin-1's characters: the native byte of each code. The euro sign is X"A4".
    pub fn native_bytes(self) -> Option<[u8; 256]> {
        let CodePage::Table { characters, .. } = self else { return None };
        (self.is_ebcdic() && characters.iter().all(|&unit| unit < 256)).then(|| characters.map(|unit| unit as u8))
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            CodePage::Native if let Ok(text) = str::from_utf8(bytes) => text.into(),
            CodePage::Native => bytes
                .utf8_chunks()
                .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from)))
                .collect(),
            CodePage::Utf8 => String::from_utf8_lossy(bytes),
            CodePage::Utf16 => char::decode_utf16(bytes.as_chunks().0.iter().map(|&unit| u16::from_be_bytes(unit)))
                .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
                .collect(),
            _ => bytes.iter().map(|&byte| self.character(byte)).collect(),
        }
    }

    /// Whether the page has the character.
    pub fn has(self, character: char) -> bool {
        matches!(self, CodePage::Native | CodePage::Utf8 | CodePage::Utf16) || self.code(character).is_some()
    }

    fn code(self, character: char) -> Option<u8> {
        u8::try_from(character).into_iter().chain(0..=u8::MAX).find(|&byte| self.character(byte) == character)
    }

    /// A character that the page lacks becomes its substitute.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            CodePage::Native | CodePage::Utf8 => text.into(),
            CodePage::Utf16 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.chars().filter_map(|character| self.code(character).or_else(|| self.code(SUBSTITUTE))).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn western_pages_map_one_to_one_onto_latin_1() {
        for ccsid in BEFORE_THE_EURO.into_iter().chain([1047]).chain(1140..=1149) {
            let mut bytes = CodePage::numbered(ccsid).and_then(CodePage::native_bytes).unwrap();
            bytes.sort_unstable();
            assert!(bytes.into_iter().eq(0..=u8::MAX), "{ccsid}");
        }
    }
}
