//! Record sequential files: records end to end, each after its length if that varies.

use crate::code_set::CodeSet;
use crate::definition::{Definition, OpenMode, Settings};
use crate::framing::VariableFormat;
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Records, Written};
use crate::printing::{Advancing, write_advancing};
use crate::status::{FileStatus, Outcome, Refusal};
use crate::stream::Stream;

/// So many records in a row, each after a length that the program allows, are no accident.
const CONVINCING: usize = 1000;
/// So much of a file shows which format it has.
const TELLING_BYTES: usize = 16 << 10;

pub(crate) struct Sequential {
    stream: Stream,
    format: Option<VariableFormat>,
    min_length: usize,
    max_length: usize,
    code_set: Option<Box<CodeSet>>,
    /// Where the data of the record last read lies, and its length.
    last_read: (u64, usize),
    /// When it is read in reverse: how many records are still to come.
    unread: Option<u64>,
}

impl Sequential {
    pub fn open(stream: Stream, definition: &Definition, mode: OpenMode, settings: &Settings) -> Result<Self, Refusal> {
        let &Definition { min_length, max_length, .. } = definition;
        let unread =
            if definition.is_reversed { Some(stream.length()?.div_ceil(min_length.max(1) as u64)) } else { None };
        let code_set = definition.code_set.clone();
        let is_variable = min_length != max_length || settings.is_always_variable;
        let format = is_variable.then(|| settings.variable_format.for_file(&[], max_length));
        let mut file = Self { stream, format, min_length, max_length, code_set, last_read: (0, 0), unread };
        let is_readable = mode != OpenMode::Output && (mode != OpenMode::Extend || file.stream.is_disk());
        if let Some(format) = format.filter(|_| is_readable) {
            if definition.has_earlier_layout && file.lacks_lengths(format)? {
                file.format = None;
            } else {
                file.check_format(format, mode)?;
            }
        }
        if let Some(format) = file.format.filter(|format| format.first_record() > 0)
            && mode != OpenMode::Input
            && file.stream.length()? == 0
        {
            file.stream.write(&format.file_header(&(min_length..=max_length)))?;
            file.stream.end_record()?;
        }
        Ok(file)
    }

    /// Refuses a file that is in another format, and goes to the first record of one that is not.
    fn check_format(&mut self, format: VariableFormat, mode: OpenMode) -> Result<(), Refusal> {
        let lengths = self.min_length..=self.max_length;
        let wanted = if self.stream.is_disk() { TELLING_BYTES.max(2 * self.max_length) } else { format.first_record() };
        let start = self.stream.peek(wanted).unwrap_or_default();
        let is_whole = start.len() < wanted;
        let format = format.for_file(start, self.max_length);
        self.format = Some(format);
        if !start.is_empty() && !format.describes(start, is_whole, &lengths) {
            let actual = VariableFormat::detect(start, is_whole, &lengths);
            let first = start.get(..format.header_size()).and_then(|header| format.decode(header));
            let starts_well = format.first_record() == 0 && first.is_some_and(|first| lengths.contains(&first.length));
            let advice = match actual {
                Some(actual) if actual.is_foreign() || format.is_foreign() => {
                    Some(format!("it looks like COB_VARSEQ_FORMAT={}", actual.name()))
                }
                None if format.is_foreign() && !starts_well => Some("nor is it in another known format".to_owned()),
                _ => None,
            };
            if let Some(advice) = advice {
                let explanation =
                    format!("the file is not in the format COB_VARSEQ_FORMAT={}; {advice}", format.name());
                return Err(Refusal::explained(FileStatus::ConflictingAttributes, explanation));
            }
        }
        if format.first_record() == 0 {
            return Ok(self.check_first_length(format, mode)?);
        }
        let header = if mode == OpenMode::Extend { 0 } else { start.len().min(format.first_record()) };
        self.stream.consume(header);
        Ok(())
    }

    /// Whether the file consists of records of the greatest length, with nothing between them.
    fn lacks_lengths(&mut self, format: VariableFormat) -> Outcome<bool> {
        let (end, size) = (self.stream.length()?, format.header_size());
        if end == 0 || end % self.max_length as u64 != 0 {
            return Ok(false);
        }
        let (mut position, mut count) = (0, 0);
        while position < end && count < CONVINCING {
            self.stream.seek(position)?;
            let length =
                self.stream.peek(size)?.get(..size).and_then(|header| format.decode(header).map(|frame| frame.length));
            let length = length.filter(|length| (self.min_length..=self.max_length).contains(length));
            position = length.map_or(u64::MAX, |length| position + (size + length) as u64);
            count += 1;
        }
        self.stream.seek(0)?;
        Ok(position > end)
    }

    /// Refuses a file that is in another format, or starts with a record of a length that the program does not allow.
    fn check_first_length(&mut self, format: VariableFormat, mode: OpenMode) -> Outcome<()> {
        let header = match self.stream.peek(format.header_size()) {
            // A file may be extended without permission to read it, and a listing starts with its ADVANCING.
            Err(_) | Ok([b'\n' | b'\r' | b'\x0c', ..]) if mode == OpenMode::Extend => None,
            read => read?.get(..format.header_size()),
        };
        let fits = |header| {
            format
                .decode(header)
                .map(|frame| frame.length)
                .is_some_and(|length| (self.min_length..=self.max_length).contains(&length))
        };
        if header.is_none_or(fits) { Ok(()) } else { Err(FileStatus::ConflictingAttributes) }
    }

    fn read_fixed(&mut self, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        let position = self.stream.position();
        let data = self.stream.peek(area.len())?;
        let length = area.len().min(data.len());
        if length == 0 {
            return Err(FileStatus::EndOfFile);
        }
        locks.claim(|| position)?;
        area[..length].copy_from_slice(&data[..length]);
        self.stream.consume(length);
        self.last_read = (position, length);
        let status = if length == area.len() { FileStatus::Success } else { FileStatus::LengthMismatch };
        Ok(Delivered { status, length, number: 0 })
    }

    /// How many bytes the file gives to a record.
    fn stored_length(&self, record: &[u8]) -> usize {
        if self.format.is_some() { record.len() } else { self.max_length }
    }

    fn read_variable(&mut self, format: VariableFormat, area: &mut [u8]) -> Outcome<Delivered> {
        let size = format.header_size();
        let frame = loop {
            let header = match self.stream.peek(size)? {
                [] => return Err(FileStatus::EndOfFile),
                bytes => bytes.get(..size).ok_or(FileStatus::PermanentError)?,
            };
            let frame = format.decode(header).ok_or(FileStatus::ConflictingAttributes)?;
            if frame.is_data {
                break frame;
            }
            self.stream.seek(self.stream.position() + (size + frame.length + frame.padding) as u64)?;
        };
        let stored = frame.length;
        let wanted = stored.min(area.len());
        let data = &self.stream.peek(size + wanted + frame.padding)?[size..];
        let length = wanted.min(data.len());
        area[..length].copy_from_slice(&data[..length]);
        self.last_read = (self.stream.position() + size as u64, stored);
        self.stream.consume(size + length);
        if stored + frame.padding > wanted {
            self.stream.seek(self.last_read.0 + (stored + frame.padding) as u64)?;
        }
        let fits = length == stored && length >= self.min_length;
        Ok(Delivered { status: if fits { FileStatus::Success } else { FileStatus::LengthMismatch }, length, number: 0 })
    }
}

impl Records for Sequential {
    fn read_next(&mut self, direction: Direction, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        if direction == Direction::Previous {
            return Err(FileStatus::NotAvailable);
        }
        if let Some(unread) = &mut self.unread {
            *unread = unread.checked_sub(1).ok_or(FileStatus::EndOfFile)?;
            self.stream.seek(*unread * area.len() as u64)?;
        }
        let delivered = match self.format {
            Some(format) => {
                locks.claim(|| self.stream.position() + format.header_size() as u64)?;
                self.read_variable(format, area)?
            }
            None => self.read_fixed(area, locks)?,
        };
        self.code_set.as_ref().inspect(|code_set| code_set.decode(&mut area[..delivered.length]));
        Ok(delivered)
    }

    fn read_buffered(&mut self, area: &mut [u8]) -> Option<usize> {
        let position = self.stream.position();
        let is_plain = self.format.is_none() && self.unread.is_none() && self.code_set.is_none();
        let is_read = is_plain && self.stream.take_buffered(area);
        if is_read {
            self.last_read = (position, area.len());
        }
        is_read.then_some(area.len())
    }

    fn write_buffered(&mut self, record: &[u8]) -> bool {
        let is_plain = self.format.is_none() && self.code_set.is_none() && record.len() == self.max_length;
        is_plain && self.stream.append_buffered(record.len(), |space| space.copy_from_slice(record))
    }

    fn write(&mut self, _: Locator, record: &[u8], advancing: Option<Advancing>, _: &mut Locks) -> Outcome<Written> {
        let header = self.format.map_or(Some([0; 4]), |format| format.encode(record.len()));
        let padding = self.format.map_or(0, |format| format.padding(record.len()));
        let header = &header.ok_or(FileStatus::RecordSize)?[..self.format.map_or(0, VariableFormat::header_size)];
        let (length, code_set) = (self.stored_length(record), self.code_set.as_deref());
        let write_record = |stream: &mut Stream| {
            let (front, rest) = stream.reserve(header.len() + length + padding)?.split_at_mut(header.len());
            let (data, back) = rest.split_at_mut(length);
            back.fill(0);
            front.copy_from_slice(header);
            fill(data, record, code_set);
            Ok(())
        };
        match advancing {
            None => write_record(&mut self.stream)?,
            Some(advancing) => write_advancing(&mut self.stream, advancing, write_record)?,
        }
        self.stream.end_record()?;
        Ok(Written::PLAINLY)
    }

    fn rewrite(&mut self, _: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        let (position, length) = self.last_read;
        if self.stored_length(record) != length {
            return Err(FileStatus::RecordSize);
        }
        locks.claim(|| position)?;
        self.stream.seek(position)?;
        fill(self.stream.reserve(length)?, record, self.code_set.as_deref());
        self.stream.end_record()?;
        Ok(FileStatus::Success)
    }

    fn stream(&mut self) -> Option<&mut Stream> {
        Some(&mut self.stream)
    }
}

/// Puts a record in its place in the file, which may be longer.
#[inline]
pub(crate) fn fill(place: &mut [u8], record: &[u8], code_set: Option<&CodeSet>) {
    let (data, padding) = place.split_at_mut(record.len());
    data.copy_from_slice(record);
    if !padding.is_empty() {
        padding.fill(b' ');
    }
    code_set.inspect(|code_set| code_set.encode(place));
}
