//! Line sequential files: text, one record to a line, without trailing spaces.

use std::borrow::Cow;

use simd::u8x16 as Lanes;

use crate::code_set::CodeSet;
use crate::definition::{Definition, OpenMode, Settings};
use crate::lock::Locks;
use crate::organization::{Delivered, Direction, Locator, Records, Written};
use crate::printing::{Advancing, Motion, Page, PageLayout, write_advancing};
use crate::status::{FileStatus, Outcome};
use crate::stream::Stream;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// Backspace, tab, form feed, shift in and escape, which READ does not take for bad data.
const LAYOUT_CONTROLS: &[u8] = b"\x08\t\x0c\x0f\x1b";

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
    code_set: Option<Box<CodeSet>>,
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
            (_, true) => Controls::Escaped,
            _ => Controls::Kept,
        };
        Ok(Self {
            stream,
            controls,
            keeps_spaces: settings.fixed_lines,
            splits: settings.split_lines,
            page: layout.map(Page::new),
            last_read: (0, 0),
            code_set: definition.code_set.clone(),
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

    /// The part of a record that is its line.
    fn line_of<'a>(&self, record: &'a [u8]) -> &'a [u8] {
        if self.keeps_spaces { record } else { without_trailing_spaces(record) }
    }

    /// A line as the file has it.
    #[inline]
    fn encoded<'a>(&self, line: &'a [u8]) -> Cow<'a, [u8]> {
        let mut line = Cow::from(line);
        if let Some(code_set) = &self.code_set {
            code_set.encode(line.to_mut());
        }
        if self.controls == Controls::Escaped { escaped(&line).into() } else { line }
    }

    /// Tells whether the end-of-page condition arose.
    #[inline]
    fn print(&mut self, line: &[u8], advancing: Advancing) -> Outcome<bool> {
        let stream = &mut self.stream;
        match (&mut self.page, advancing) {
            (None, Advancing::Before(Motion::Lines(1))) => {
                stream.is_line_open = false;
                write_line(stream, line).map(|()| false)
            }
            (None, advancing) => write_advancing(stream, advancing, |out| Ok(out.write(line)?)).map(|()| false),
            (Some(page), Advancing::Before(motion)) => {
                page.begin(stream)?;
                write_line(stream, line)?;
                page.advance(stream, motion)
            }
            (Some(page), Advancing::After(motion)) => {
                page.begin(stream)?;
                let end_of_page = page.advance(stream, motion)?;
                write_line(stream, line).map(|()| end_of_page)
            }
        }
    }

    fn validate(&self, line: &[u8]) -> Outcome<()> {
        // As in GnuCOBOL, a file with a CODE-SET takes what READ would.
        let is_bad = if self.code_set.is_some() { has_stray_control } else { has_control };
        if self.controls == Controls::Refused && is_bad(line) { Err(FileStatus::BadCharacterWritten) } else { Ok(()) }
    }
}

impl Records for LineSequential {
    fn read_buffered(&mut self, area: &mut [u8]) -> Option<usize> {
        let text = self.stream.buffered();
        let length = first_control(text, area.len())?;
        let line_end = match text[length..] {
            [b'\n', ..] => 1,
            [b'\r', b'\n', ..] => 2,
            _ => return None,
        };
        let (line, padding) = area.split_at_mut_checked(length).filter(|_| self.code_set.is_none())?;
        line.copy_from_slice(&text[..length]);
        padding.fill(b' ');
        self.last_read = (self.stream.position(), length);
        self.stream.consume(length + line_end);
        Some(length)
    }

    fn write_buffered(&mut self, record: &[u8]) -> bool {
        let line = self.line_of(record);
        let is_plain =
            self.page.is_none() && self.code_set.is_none() && !self.stream.is_line_open && !has_control(line);
        is_plain && self.stream.append_buffered(line.len() + 1, |space| put_line(line, space))
    }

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
        self.code_set.as_ref().inspect(|code_set| code_set.decode(line));
        if is_whole && self.controls == Controls::Refused && has_stray_control(line) {
            status = FileStatus::BadCharacterRead;
        }
        Ok(Delivered { status, length, number: 0 })
    }

    fn write(&mut self, _: Locator, record: &[u8], advancing: Option<Advancing>, _: &mut Locks) -> Outcome<Written> {
        let line = self.line_of(record);
        self.validate(line)?;
        let outcome = self.print(&self.encoded(line), advancing.unwrap_or(Advancing::Before(Motion::Lines(1))));
        self.stream.end_record()?;
        Ok(Written { end_of_page: outcome?, ..Written::PLAINLY })
    }

    /// A line is replaced where it stands, so the new one may not be longer. A shorter one is padded.
    fn rewrite(&mut self, _: Locator, record: &[u8], locks: &mut Locks) -> Outcome<FileStatus> {
        let (line, (position, length)) = (self.line_of(record), self.last_read);
        let padding = length.checked_sub(self.encoded(line).len()).ok_or(FileStatus::RecordSize)?;
        self.validate(line)?;
        let line = self.encoded(&[line, &vec![b' '; padding]].concat()).into_owned();
        locks.claim(|| position)?;
        let next = self.stream.position();
        self.stream.seek(position)?;
        self.stream.write(&line)?;
        self.stream.end_record()?;
        self.stream.seek(next)?;
        Ok(FileStatus::Success)
    }

    fn page(&mut self) -> Option<&mut Page> {
        self.page.as_mut()
    }

    fn stream(&mut self) -> Option<&mut Stream> {
        Some(&mut self.stream)
    }
}

#[inline]
fn write_line(stream: &mut Stream, line: &[u8]) -> Outcome<()> {
    put_line(line, stream.reserve(line.len() + 1)?);
    Ok(())
}

#[inline]
fn put_line(line: &[u8], place: &mut [u8]) {
    place[..line.len()].copy_from_slice(line);
    place[line.len()] = b'\n';
}

#[inline]
pub(crate) fn without_trailing_spaces(mut text: &[u8]) -> &[u8] {
    while let Some((rest, &last)) = text.split_last_chunk() {
        let others = !Lanes::from_array(last).simd_eq(Lanes::splat(b' ')).to_bitmask() as u16;
        if others != 0 {
            return &text[..text.len() - others.leading_zeros() as usize];
        }
        text = rest;
    }
    while let [rest @ .., b' '] = text {
        text = rest;
    }
    text
}

/// Where the first character below the space is. It is sought only in whole blocks, and as far as the one at `limit`.
#[inline]
fn first_control(text: &[u8], limit: usize) -> Option<usize> {
    text.as_chunks().0.iter().take(limit / 16 + 1).enumerate().find_map(|(number, &block)| {
        let lanes = Lanes::from_array(block);
        let controls = lanes.min(Lanes::splat(b' ' - 1)).simd_eq(lanes).to_bitmask();
        (controls != 0).then(|| 16 * number + controls.trailing_zeros() as usize)
    })
}

#[inline]
fn has_control(text: &[u8]) -> bool {
    let Some(&last) = text.last_chunk() else { return text.iter().any(|&byte| byte < b' ') };
    let blocks = text.as_chunks().0.iter().map(|&block| Lanes::from_array(block));
    let least = blocks.fold(Lanes::from_array(last), Lanes::min);
    least.min(Lanes::splat(b' ' - 1)).simd_eq(least).any()
}

fn has_stray_control(text: &[u8]) -> bool {
    has_control(text) && text.iter().any(|byte| *byte < b' ' && !LAYOUT_CONTROLS.contains(byte))
}

fn escaped(line: &[u8]) -> Vec<u8> {
    line.iter().flat_map(|&byte| (byte < b' ').then_some(0).into_iter().chain([byte])).collect()
}
