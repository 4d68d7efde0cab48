//! How the records of a variable-length sequential file are set apart.

use std::ops::RangeInclusive;

/// The length of the header that starts a Micro Focus file.
const FILE_HEADER: usize = 128;
/// How that header starts, in a file of two-byte and of four-byte record headers.
const SHORT_MARK: [u8; 4] = [0x30, 0x7E, 0, 0];
const LONG_MARK: [u8; 4] = [0x30, 0, 0, 0x7C];
/// The type of a Micro Focus record that holds the program's data. Those of types 1 to 3 are passed over.
const USER_DATA: u8 = 4;

/// How the length before each record is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableFormat {
    /// Two bytes, big-endian, and two NULs.
    ShortAndPadding,
    /// Four bytes, big-endian.
    Long,
    /// Four bytes in the machine's order.
    NativeLong,
    /// Two bytes, big-endian.
    Short,
    /// z/OS's record descriptor word: as `ShortAndPadding`, but it counts itself.
    DescriptorWord,
    /// After a file header, each record starts at a multiple of four, with four bits of type and then its length.
    MicroFocus { has_long_headers: bool },
}

/// What a record's header says.
#[derive(Clone, Copy)]
pub struct Frame {
    pub length: usize,
    /// The bytes between the record and the next header.
    pub padding: usize,
    /// Otherwise it is deleted, or the system's.
    pub is_data: bool,
}

impl VariableFormat {
    /// By the values of COB_VARSEQ_FORMAT.
    pub const ALL: [(&str, VariableFormat); 6] = [
        ("mf", Self::MicroFocus { has_long_headers: false }),
        ("rdw", Self::DescriptorWord),
        ("0", Self::ShortAndPadding),
        ("1", Self::Long),
        ("2", Self::NativeLong),
        ("3", Self::Short),
    ];

    pub fn named(name: &[u8]) -> Option<VariableFormat> {
        Self::ALL.iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes())).map(|known| known.1)
    }

    pub fn name(self) -> &'static str {
        Self::ALL.iter().find(|known| known.1 == self).map_or("mf", |known| known.0)
    }

    /// Whether it is another compiler's.
    pub fn is_foreign(self) -> bool {
        matches!(self, Self::DescriptorWord | Self::MicroFocus { .. })
    }

    /// The variant of the format that a file has which starts so, or that a new one is to have.
    pub fn for_file(self, start: &[u8], max_length: usize) -> VariableFormat {
        match self {
            Self::MicroFocus { .. } if start.is_empty() => Self::MicroFocus { has_long_headers: max_length >= 4095 },
            Self::MicroFocus { .. } => Self::MicroFocus { has_long_headers: start.starts_with(&LONG_MARK) },
            other => other,
        }
    }

    /// What precedes the first record of a new file.
    pub fn file_header(self, lengths: &RangeInclusive<usize>) -> Vec<u8> {
        let Self::MicroFocus { has_long_headers } = self else { return Vec::new() };
        let mut header = vec![0; FILE_HEADER];
        header[..4].copy_from_slice(if has_long_headers { &LONG_MARK } else { &SHORT_MARK });
        header[37] = 62;
        // The organization is sequential, and the recording mode variable.
        header[39] = 1;
        header[48] = 1;
        header[54..58].copy_from_slice(&(*lengths.end() as u32).to_be_bytes());
        header[58..62].copy_from_slice(&(*lengths.start() as u32).to_be_bytes());
        header
    }

    pub fn first_record(self) -> usize {
        if matches!(self, Self::MicroFocus { .. }) { FILE_HEADER } else { 0 }
    }

    pub fn header_size(self) -> usize {
        if matches!(self, Self::Short | Self::MicroFocus { has_long_headers: false }) { 2 } else { 4 }
    }

    pub fn padding(self, length: usize) -> usize {
        if matches!(self, Self::MicroFocus { .. }) { (self.header_size() + length).wrapping_neg() % 4 } else { 0 }
    }

    pub fn decode(self, header: &[u8]) -> Option<Frame> {
        let big_endian = header.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        let mut is_data = true;
        let length = match (self, header) {
            (Self::ShortAndPadding, [_, _, 0, 0]) => big_endian >> 16,
            (Self::DescriptorWord, [_, _, 0, 0]) => (big_endian >> 16).checked_sub(4)?,
            (Self::Short | Self::Long, _) => big_endian,
            (Self::NativeLong, _) => u32::from_ne_bytes(header.try_into().ok()?) as usize,
            (Self::MicroFocus { .. }, [first, ..]) if (1..=USER_DATA).contains(&(first >> 4)) => {
                is_data = first >> 4 == USER_DATA;
                big_endian & ((1 << (8 * header.len() - 4)) - 1)
            }
            _ => return None,
        };
        Some(Frame { length, padding: self.padding(length), is_data })
    }

    /// The header is the first [`Self::header_size`] bytes. Nothing if the record is too long for it.
    pub fn encode(self, length: usize) -> Option<[u8; 4]> {
        let short = |value: usize| u16::try_from(value).ok().map(|value| u32::from(value) << 16);
        let typed = |bits: u32| u32::try_from(length).ok().filter(|length| length >> bits == 0);
        let word = match self {
            Self::ShortAndPadding | Self::Short => short(length)?,
            Self::DescriptorWord => short(length + 4)?,
            Self::Long => length.try_into().ok()?,
            Self::NativeLong => return Some(u32::try_from(length).ok()?.to_ne_bytes()),
            Self::MicroFocus { has_long_headers: true } => u32::from(USER_DATA) << 28 | typed(28)?,
            Self::MicroFocus { has_long_headers: false } => u32::from(USER_DATA) << 28 | typed(12)? << 16,
        };
        Some(word.to_be_bytes())
    }

    /// Whether a file that starts so is a chain of records of these lengths. `is_whole` if that is all of the file.
    pub fn describes(self, start: &[u8], is_whole: bool, lengths: &RangeInclusive<usize>) -> bool {
        if let Self::MicroFocus { .. } = self {
            // Byte 41 names a routine that has compressed the records.
            let is_plain = |header: &[u8]| header[39] == 1 && header[41] == 0;
            return (start.starts_with(&SHORT_MARK) || start.starts_with(&LONG_MARK))
                && start.get(..FILE_HEADER).is_some_and(is_plain);
        }
        let mut at = 0;
        while let Some(header) = start.get(at..at + self.header_size()) {
            let Some(frame) = self.decode(header).filter(|frame| lengths.contains(&frame.length)) else { return false };
            at += header.len() + frame.length;
        }
        !is_whole || at == start.len()
    }

    /// The format that [`Self::describes`] a file.
    pub fn detect(start: &[u8], is_whole: bool, lengths: &RangeInclusive<usize>) -> Option<VariableFormat> {
        let formats = Self::ALL.iter().map(|known| known.1.for_file(start, *lengths.end()));
        formats.into_iter().find(|format| format.describes(start, is_whole, lengths))
    }
}
