//! An indexed file as text: a heading, then a line for each record.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use ferrocob_files::indexed::{self, Layout, Loader};

use super::refused;
use crate::failure::{Failure, Result};

pub fn heading(layout: &Layout, count: u64) -> String {
    let keys: String = layout.keys.iter().map(|key| format!("key {key}\n")).collect();
    format!("length {} to {}\n{keys}records {count}\n", layout.min_length, layout.max_length)
}

pub fn write(path: &Path) -> Result<()> {
    let out = RefCell::new(Ok(BufWriter::new(io::stdout().lock())));
    let put = |line: &[u8]| {
        let mut out = out.borrow_mut();
        if let Ok(Err(error)) = out.as_mut().map(|writer| writer.write_all(line)) {
            *out = Err(error);
        }
        out.is_ok()
    };
    indexed::scan(path, |file| _ = put(heading(file.layout, file.records).as_bytes()), |record| put(&escape(record)))
        .map_err(refused(path))?;
    match out.into_inner().and_then(|mut writer| writer.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A backslash and two hexadecimal digits stand for a backslash, a byte that is not printable ASCII, and a space at
/// the end, which an editor might drop.
fn escape(record: &[u8]) -> Vec<u8> {
    let mut line = Vec::with_capacity(record.len() + 3);
    for (index, &byte) in record.iter().enumerate() {
        if (byte.is_ascii_graphic() && byte != b'\\') || (byte == b' ' && index + 1 < record.len()) {
            line.push(byte);
        } else {
            line.extend(format!("\\{byte:02x}").bytes());
        }
    }
    line.push(b'\n');
    line
}

fn unescape(line: &[u8]) -> Option<Vec<u8>> {
    let mut pieces = line.split(|&byte| byte == b'\\');
    let mut record = pieces.next()?.to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        record.push(u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?);
        record.extend(rest);
    }
    Some(record)
}

pub fn load(dump: Option<&Path>, target: &Path) -> Result<()> {
    let name = dump.unwrap_or(Path::new("standard input"));
    let reader: Box<dyn BufRead> = match dump {
        Some(path) => Box::new(BufReader::new(File::open(path).map_err(Failure::at(path))?)),
        None => Box::new(io::stdin().lock()),
    };
    let mut lines = Lines { reader, number: 0 };
    fill(&mut lines, target).map_err(|fault| Failure::new(format_args!("{}:{}: {fault}", name.display(), lines.number)))
}

struct Lines {
    reader: Box<dyn BufRead>,
    number: u64,
}

impl Lines {
    fn next(&mut self) -> std::result::Result<Option<Vec<u8>>, String> {
        let mut line = Vec::new();
        self.number += 1;
        let count = self.reader.read_until(b'\n', &mut line).map_err(|error| error.to_string())?;
        line.pop_if(|last| *last == b'\n');
        line.pop_if(|last| *last == b'\r');
        Ok((count > 0).then_some(line))
    }
}

fn fill(lines: &mut Lines, target: &Path) -> std::result::Result<(), String> {
    let mut layout = Layout { min_length: 0, max_length: 0, keys: Vec::new() };
    let number =
        |text: &str| text.parse::<u32>().map(|number| number as usize).map_err(|_| format!("'{text}' is not a number"));
    let count = loop {
        let line = String::from_utf8_lossy(&lines.next()?.unwrap_or_default()).into_owned();
        match line.trim_start_matches('\u{feff}').split_whitespace().collect::<Vec<_>>()[..] {
            ["length", least, "to", most] => (layout.min_length, layout.max_length) = (number(least)?, number(most)?),
            ["key", key] => layout.keys.push(key.parse()?),
            ["records", count] if layout.is_valid() => break number(count)?,
            ["records", _] => return Err("the heading needs a length, and keys that lie within it".into()),
            _ => return Err("expected 'length N to N', 'key START:LENGTH' or 'records N'".into()),
        }
    };
    let mut loader = Loader::create(target, &layout)?;
    for done in 0..count {
        let line = lines.next()?.ok_or_else(|| format!("the dump ends after {done} of its {count} records"))?;
        let record = unescape(&line).ok_or("a backslash must be followed by two hexadecimal digits")?;
        if record.len() < layout.min_length {
            return Err(format!("the record has {} bytes, and the least is {}", record.len(), layout.min_length));
        }
        loader.add(&record)?;
    }
    if lines.next()?.is_some_and(|line| !line.is_empty()) {
        return Err(format!("the heading says that there are only {count} records"));
    }
    loader.finish()
}
