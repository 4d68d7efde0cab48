//! The records of a data set, one at a time.

use std::io::{self, Read, Write};

use ferrocob_files::VariableFormat;

use crate::field::Translation;
use crate::layout::Layout;
use crate::record;

/// So much of a data set shows how its records are set apart.
const TELLING_BYTES: usize = 128 << 10;

#[derive(Clone, Copy, Debug)]
pub enum Framing {
    /// Variable if the data is a chain of records in some format, and otherwise fixed.
    Detected,
    /// Each record has the greatest length of the layout.
    Fixed,
    Variable(VariableFormat),
}

fn take(input: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length.min(TELLING_BYTES));
    input.take(length as u64).read_to_end(&mut bytes).map(|_| bytes)
}

/// The output is framed as the input is. `progress` is told the bytes read so far. Gives the number of records.
pub fn recode(
    layout: &Layout,
    translation: &Translation,
    framing: Framing,
    mut input: impl Read,
    mut output: impl Write,
    mut progress: impl FnMut(u64),
) -> io::Result<u64> {
    let longest = *layout.lengths.end();
    let start = take(&mut input, TELLING_BYTES)?;
    let format = match framing {
        Framing::Detected => VariableFormat::detect(&start, start.len() < TELLING_BYTES, &layout.lengths),
        Framing::Fixed => None,
        Framing::Variable(format) => Some(format.for_file(&start, longest)),
    };
    let mut input = start.as_slice().chain(input);
    output.write_all(&take(&mut input, format.map_or(0, VariableFormat::first_record))?)?;
    let mut count = 0;
    let mut done = 0;
    loop {
        let fault = move |reason: String| io::Error::other(format!("record {}: {reason}", count + 1));
        let header = take(&mut input, format.map_or(0, VariableFormat::header_size))?;
        let (length, padding, is_data) = match format {
            None => (longest, 0, true),
            Some(_) if header.is_empty() => return Ok(count),
            Some(format) => {
                let frame = format.decode(&header).filter(|_| header.len() == format.header_size());
                let frame = frame.filter(|frame| frame.length <= longest || !frame.is_data);
                let frame = frame.ok_or_else(|| {
                    fault(format!("it has no length of up to {longest} in the format {}", format.name()))
                })?;
                (frame.length, frame.padding, frame.is_data)
            }
        };
        let old = take(&mut input, length)?;
        if old.is_empty() && format.is_none() {
            return Ok(count);
        }
        if old.len() < length {
            return Err(fault(format!("the data ends after {} of its {length} bytes", old.len())));
        }
        let new = if is_data { record::convert(layout, translation, &old).map_err(fault)? } else { old };
        [&header, &new, &take(&mut input, padding)?].into_iter().try_for_each(|part| output.write_all(part))?;
        count += u64::from(is_data);
        done += (header.len() + length + padding) as u64;
        progress(done);
    }
}
