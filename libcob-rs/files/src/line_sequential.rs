//! Line sequential files: text, one record to a line, without trailing spaces.

use simd::u8x16 as Lanes;

use crate::definition::{Definition, OpenMode, Settings};
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Outcome, Records, Written};
use crate::printing::{Advancing, Motion, Page, PageLayout, write_advancing};
use crate::status::FileStatus;
use crate::stream::Stream;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// What becomes of characters below the space.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Controls {
    Refused,
    Escaped,
    Kept,
}

pub(crate) struct LineSequential {
    stream: Stream,
    controls: Controls,
    keeps_spaces: bool,
    splits: bool,
    page: Option<Page>,
    /// Where the line last read lies, and its length without the line end.
    last_read: (u64, usize),
    is_line_open: bool,
    /// Whether the end of the file has to be found before the next WRITE.
    must_seek_end: bool,
}

impl LineSequential {
    pub fn open(
        mut stream: Stream,
        definition: &Definition,
        mode: OpenMode,
        settings: &Settings,
        layout: Option<PageLayout>,
    ) -> Outcome<Self> {
        if matches!(mode, OpenMode::Input | OpenMode::InputOutput)
            && stream.is_disk()
            && stream.peek(BYTE_ORDER_MARK.len())?.starts_with(BYTE_ORDER_MARK)
        {
            stream.consume(BYTE_ORDER_MARK.len());
        }
        let controls = match (settings.validate_lines, settings.escape_lines) {
            (true, _) if !definition.is_print_file => Controls::Refused,
            (false, true) => Controls::Escaped,
            _ => Controls::Kept,
        };
        Ok(Self {
            stream,
            controls,
            keeps_spaces: settings.fixed_lines,
            splits: settings.split_lines,
            page: layout.map(Page::new),
            last_read: (0, 0),
            is_line_open: false,
            must_seek_end: mode == OpenMode::Extend,
        })
    }

    /// Copies a line, or as much as fits, to the area. Returns its length and whether the line ended there.
    fn take_plain(&mut self, area: &mut [u8]) -> Outcome<(usize, bool)> {
        let limit = area.len() + b"\r\n".len();
        // A terminal or a pipe must not be asked for more than the line.
        let mut wanted = 1;
        let (text, newline) = loop {
            let data = self.stream.peek(wanted)?;
            let text = &data[..data.len().min(limit)];
            let newline = memchr::memchr(b'\n', text);
            if newline.is_some() || text.len() == limit || data.len() < wanted {
                break (text, newline);
            }
            wanted = data.len() + 1;
        };
        let line = &text[..newline.unwrap_or(text.len())];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let length = line.len().min(area.len());
        area[..length].copy_from_slice(&line[..length]);
        let is_whole = length == line.len();
        let consumed = if is_whole { newline.map_or(text.len(), |end| end + 1) } else { length };
        self.stream.consume(consumed);
        Ok((length, is_whole))
    }

    /// The same for a line in which a NUL precedes each control character.
    fn take_escaped(&mut self, area: &mut [u8]) -> Outcome<(usize, bool)> {
        let mut length = 0;
        loop {
            let (byte, size) = match *self.stream.peek(2)? {
                [] => return Ok((length, true)),
                [b'\n', ..] => (None, 1),
                [b'\r', b'\n', ..] => (None, 2),
                [0, byte, ..] if byte < b' ' => (Some(byte), 2),
                [byte, ..] if byte >= b' ' => (Some(byte), 1),
                _ => return self.skip_line().and(Err(FileStatus::BadCharacterWritten)),
            };
            match (byte, area.get_mut(length)) {
                (None, _) => {
                    self.stream.consume(size);
                    return Ok((length, true));
                }
                (Some(_), None) => return Ok((length, false)),
                (Some(byte), Some(place)) => *place = byte,
            }
            self.stream.consume(size);
            length += 1;
        }
    }

    fn skip_line(&mut self) -> Outcome<()> {
        loop {
            let data = self.stream.peek(1)?;
            let newline = memchr::memchr(b'\n', data);
            let count = newline.map_or(data.len(), |end| end + 1);
            self.stream.consume(count);
            if newline.is_some() || count == 0 {
                return Ok(());
            }
        }
    }

    /// The part of a record that goes into the file.
    fn line_of<'a>(&self, record: &'a [u8]) -> Outcome<&'a [u8]> {
        let line = if self.keeps_spaces { record } else { without_trailing_spaces(record) };
        if self.controls == Controls::Refused && has_control(line) {
            return Err(FileStatus::BadCharacterWritten);
        }
        Ok(line)
    }
}

impl Records for LineSequential {
    fn read_next(&mut self, direction: Direction, area: &mut [u8], locks: &mut Locks) -> Outcome<Delivered> {
        if direction == Direction::Previous {
            return Err(FileStatus::NotAvailable);
        }
        if self.stream.peek(1)?.is_empty() {
            return Err(FileStatus::EndOfFile);
        }
        let position = self.stream.position();
        locks.claim(|| position)?;
        let is_escaped = self.controls == Controls::Escaped;
        let (length, is_whole) = if is_escaped { self.take_escaped(area)? } else { self.take_plain(area)? };
        let (line, padding) = area.split_at_mut(length);
        padding.fill(b' ');
        self.last_read = (position, if is_escaped { escaped(line).len() } else { length });
        let mut status = match (is_whole, self.splits) {
            (true, _) => FileStatus::Success,
            (false, true) => FileStatus::LineSplit,
            (false, false) => self.skip_line().map(|()| FileStatus::LengthMismatch)?,
        };
        if self.controls == Controls::Refused && has_control(line) {
            status = FileStatus::BadCharacterRead;
        }
        Ok(Delivered { status, length, number: 0 })
    }

    fn write(&mut self, _: Locator, record: &[u8], advancing: Option<Advancing>, _: &mut Locks) -> Outcome<Written> {
        let line = self.line_of(record)?;
        let escaped_line = (self.controls == Controls::Escaped).then(|| escaped(line));
        let line = escaped_line.as_deref().unwrap_or(line);
        let stream = &mut self.stream;
        if std::mem::take(&mut self.must_seek_end) {
            stream.seek(stream.length()?)?;
        }
        let mut end_of_page = false;
        match (&mut self.page, advancing.unwrap_or(Advancing::Before(Motion::Lines(1)))) {
            (None, Advancing::Before(Motion::Lines(1))) => {
                write_line(stream, line)?;
                self.is_line_open = false;
            }
            (None, advancing) => self.is_line_open = write_advancing(stream, advancing, |out| Ok(out.write(line)?))?,
            (Some(page), Advancing::Before(motion)) => {
                page.begin(stream)?;
                write_line(stream, line)?;
                end_of_page = page.advance(stream, motion)?;
            }
            (Some(page), Advancing::After(motion)) => {
                page.begin(stream)?;
                end_of_page = page.advance(stream, motion)?;
                write_line(stream, line)?;
            }
        }
        Ok(Written { end_of_page, ..Written::PLAINLY })
    }

    /// A line is replaced where it stands, so the new one may not be longer. A shorter one is padded.
    fn rewrite(&mut self, _: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        let line = without_trailing_spaces(self.line_of(record)?);
        let mut line = if self.controls == Controls::Escaped { escaped(line) } else { line.to_vec() };
        let (position, length) = self.last_read;
        if line.len() > length {
            return Err(FileStatus::RecordSize);
        }
        locks.claim(|| position)?;
        line.resize(length, b' ');
        let next = self.stream.position();
        self.stream.seek(position)?;
        self.stream.write(&line)?;
        self.stream.seek(next)?;
        Ok(FileStatus::Success)
    }

    fn page(&mut self) -> Option<&mut Page> {
        self.page.as_mut()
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

#[inline]
fn write_line(stream: &mut Stream, line: &[u8]) -> Outcome<()> {
    let place = stream.reserve(line.len() + 1)?;
    place[..line.len()].copy_from_slice(line);
    place[line.len()] = b'\n';
    Ok(())
}

pub(crate) fn without_trailing_spaces(mut text: &[u8]) -> &[u8] {
    while let Some((rest, b"        ")) = text.split_last_chunk() {
        text = rest;
    }
    while let [rest @ .., b' '] = text {
        text = rest;
    }
    text
}

fn has_control(text: &[u8]) -> bool {
    let Some(&last) = text.last_chunk() else { return text.iter().any(|&byte| byte < b' ') };
    let blocks = text.as_chunks().0.iter().map(|&block| Lanes::from_array(block));
    let least = blocks.fold(Lanes::from_array(last), Lanes::min);
    least.min(Lanes::splat(b' ' - 1)).simd_eq(least).any()
}

fn escaped(line: &[u8]) -> Vec<u8> {
    line.iter().flat_map(|&byte| (byte < b' ').then_some(0).into_iter().chain([byte])).collect()
}
