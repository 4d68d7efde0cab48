//! Record sequential files: records end to end, each after its length if that varies.

use crate::definition::{Definition, OpenMode, VariableFormat};
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Outcome, Records, Written};
use crate::printing::{Advancing, write_advancing};
use crate::status::FileStatus;
use crate::stream::Stream;

pub(crate) struct Sequential {
    stream: Stream,
    format: Option<VariableFormat>,
    min_length: usize,
    /// Where the data of the record last read lies, and its length.
    last_read: (u64, usize),
    is_line_open: bool,
    /// Whether the end of the file has to be found before the next WRITE.
    must_seek_end: bool,
    /// When it is read in reverse: how many records are still to come.
    unread: Option<u64>,
}

impl Sequential {
    pub fn open(mut stream: Stream, definition: &Definition, mode: OpenMode, format: VariableFormat) -> Outcome<Self> {
        let format = (definition.min_length != definition.max_length).then_some(format);
        if let Some(format) = format
            && matches!(mode, OpenMode::Input | OpenMode::InputOutput)
            && let Some(header) = stream.peek(header_size(format))?.get(..header_size(format))
        {
            decode_length(format, header).ok_or(FileStatus::ConflictingAttributes)?;
        }
        let min_length = definition.min_length;
        let unread =
            if definition.is_reversed { Some(stream.length()?.div_ceil(min_length.max(1) as u64)) } else { None };
        let must_seek_end = mode == OpenMode::Extend;
        Ok(Self { stream, format, min_length, last_read: (0, 0), is_line_open: false, must_seek_end, unread })
    }

    fn read_variable(&mut self, format: VariableFormat, area: &mut [u8]) -> Outcome<Delivered> {
        let size = header_size(format);
        let header = match self.stream.peek(size)? {
            [] => return Err(FileStatus::EndOfFile),
            bytes => bytes.get(..size).ok_or(FileStatus::PermanentError)?,
        };
        let stored = decode_length(format, header).ok_or(FileStatus::PermanentError)?;
        let wanted = stored.min(area.len());
        let data = &self.stream.peek(size + wanted)?[size..];
        let length = wanted.min(data.len());
        area[..length].copy_from_slice(&data[..length]);
        self.last_read = (self.stream.position() + size as u64, stored);
        self.stream.consume(size + length);
        if stored > wanted {
            self.stream.seek(self.last_read.0 + stored as u64)?;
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
        let position = self.stream.position();
        if let Some(format) = self.format {
            locks.claim(|| position + header_size(format) as u64)?;
            return self.read_variable(format, area);
        }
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

    fn read_buffered(&mut self, area: &mut [u8]) -> bool {
        let position = self.stream.position();
        let is_read = self.format.is_none() && self.unread.is_none() && self.stream.take_buffered(area);
        if is_read {
            self.last_read = (position, area.len());
        }
        is_read
    }

    fn write_buffered(&mut self, record: &[u8]) -> bool {
        self.format.is_none() && !self.must_seek_end && self.stream.append_buffered(record)
    }

    fn write(&mut self, _: Locator, record: &[u8], advancing: Option<Advancing>, _: &mut Locks) -> Outcome<Written> {
        if std::mem::take(&mut self.must_seek_end) {
            self.stream.seek(self.stream.length()?)?;
        }
        let format = self.format;
        let write_record = |stream: &mut Stream| {
            if let Some(format) = format {
                let header = encode_length(format, record.len()).ok_or(FileStatus::RecordSize)?;
                stream.write(&header[..header_size(format)])?;
            }
            Ok(stream.write(record)?)
        };
        match advancing {
            None => write_record(&mut self.stream)?,
            Some(advancing) => self.is_line_open = write_advancing(&mut self.stream, advancing, write_record)?,
        }
        Ok(Written::PLAINLY)
    }

    fn rewrite(&mut self, _: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        let (position, length) = self.last_read;
        if record.len() != length {
            return Err(FileStatus::RecordSize);
        }
        locks.claim(|| position)?;
        self.stream.seek(position)?;
        self.stream.write(record)?;
        Ok(FileStatus::Success)
    }

    fn flush(&mut self) -> Outcome<()> {
        Ok(self.stream.flush()?)
    }

    fn release(&mut self) -> Outcome<()> {
        self.must_seek_end = true;
        Ok(self.stream.release()?)
    }

    fn sync(&mut self) -> Outcome<()> {
        Ok(self.stream.sync()?)
    }

    fn close(mut self: Box<Self>, _: bool) -> Outcome<()> {
        if self.is_line_open {
            self.stream.write(b"\n")?;
        }
        self.flush()
    }
}

fn header_size(format: VariableFormat) -> usize {
    if format == VariableFormat::Short { 2 } else { 4 }
}

fn decode_length(format: VariableFormat, header: &[u8]) -> Option<usize> {
    match (format, header) {
        (VariableFormat::ShortAndPadding, &[high, low, 0, 0]) | (VariableFormat::Short, &[high, low]) => {
            Some(u16::from_be_bytes([high, low]).into())
        }
        (VariableFormat::Long, _) => Some(u32::from_be_bytes(header.try_into().ok()?) as usize),
        (VariableFormat::NativeLong, _) => Some(u32::from_ne_bytes(header.try_into().ok()?) as usize),
        _ => None,
    }
}

fn encode_length(format: VariableFormat, length: usize) -> Option<[u8; 4]> {
    Some(match format {
        VariableFormat::ShortAndPadding | VariableFormat::Short => {
            let [high, low] = u16::try_from(length).ok()?.to_be_bytes();
            [high, low, 0, 0]
        }
        VariableFormat::Long => u32::try_from(length).ok()?.to_be_bytes(),
        VariableFormat::NativeLong => u32::try_from(length).ok()?.to_ne_bytes(),
    })
}
