//! WRITE ADVANCING and the logical page of the LINAGE clause.

use crate::status::{FileStatus, Outcome};
use crate::stream::Stream;

/// The ADVANCING phrase of WRITE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advancing {
    Before(Motion),
    After(Motion),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Lines(u32),
    Page,
}

/// The values of a LINAGE clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageLayout {
    pub lines: i64,
    pub footing: Option<i64>,
    pub top: i64,
    pub bottom: i64,
}

impl PageLayout {
    pub(crate) fn checked(self) -> Outcome<Self> {
        let footing_fits = self.footing.is_none_or(|footing| (1..=self.lines).contains(&footing));
        let is_valid = self.lines >= 1 && footing_fits && self.top >= 0 && self.bottom >= 0;
        if is_valid { Ok(self) } else { Err(FileStatus::BadLinage) }
    }
}

/// Where on its logical page a file is.
pub(crate) struct Page {
    layout: PageLayout,
    /// The clause's values as they are now. They take effect when the next page begins.
    pub next_layout: PageLayout,
    /// LINAGE-COUNTER, or zero once the clause's values were found invalid.
    pub counter: i64,
    is_begun: bool,
}

impl Page {
    pub fn new(layout: PageLayout) -> Self {
        Self { layout, next_layout: layout, counter: 1, is_begun: false }
    }

    /// Writes the top margin of the first page.
    pub fn begin(&mut self, stream: &mut Stream) -> Outcome<()> {
        if !std::mem::replace(&mut self.is_begun, true) {
            write_newlines(stream, self.layout.top)?;
        }
        Ok(())
    }

    /// Moves down the page and tells whether the end-of-page condition arose. Each line on a logical page ends with a
    /// newline of its own, which counts as the first of the motion.
    pub fn advance(&mut self, stream: &mut Stream, motion: Motion) -> Outcome<bool> {
        if self.counter == 0 {
            return Err(FileStatus::BadLinage);
        }
        match motion {
            Motion::Page => self.turn(stream).map(|()| false),
            Motion::Lines(count) if self.counter + i64::from(count) > self.layout.lines => {
                self.turn(stream).map(|()| true)
            }
            Motion::Lines(count) => {
                self.counter += i64::from(count);
                write_newlines(stream, i64::from(count) - 1)?;
                Ok(self.layout.footing.is_some_and(|footing| self.counter >= footing))
            }
        }
    }

    fn turn(&mut self, stream: &mut Stream) -> Outcome<()> {
        write_newlines(stream, self.layout.lines - self.counter + self.layout.bottom)?;
        self.counter = 0;
        self.layout = self.next_layout.checked()?;
        self.counter = 1;
        write_newlines(stream, self.layout.top)
    }
}

/// Writes a record with the control characters of its ADVANCING phrase, in a file without LINAGE.
pub(crate) fn write_advancing(
    stream: &mut Stream,
    advancing: Advancing,
    write_record: impl FnOnce(&mut Stream) -> Outcome<()>,
) -> Outcome<()> {
    match advancing {
        Advancing::After(motion) => {
            write_motion(stream, motion)?;
            write_record(stream)?;
        }
        Advancing::Before(motion) => {
            write_record(stream)?;
            write_motion(stream, motion)?;
        }
    }
    stream.is_line_open = matches!(advancing, Advancing::After(_));
    Ok(())
}

fn write_motion(stream: &mut Stream, motion: Motion) -> Outcome<()> {
    match motion {
        Motion::Page => Ok(stream.write(b"\x0c")?),
        Motion::Lines(0) => Ok(stream.write(b"\r")?),
        Motion::Lines(count) => write_newlines(stream, count.into()),
    }
}

fn write_newlines(stream: &mut Stream, count: i64) -> Outcome<()> {
    (0..count).try_for_each(|_| Ok(stream.write(b"\n")?))
}
