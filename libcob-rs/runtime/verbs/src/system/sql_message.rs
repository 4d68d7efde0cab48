//! DSNTIAR and DSNTIAC, which turn an SQLCA into lines of text.

use super::call::Call;

const SQLCA_LENGTH: u32 = 136;
const TRUNCATED: i64 = 4;
const BAD_LINE_LENGTH: i64 = 8;
const AREA_TOO_SMALL: i64 = 12;
const BAD_ARGUMENTS: i64 = 16;

/// The arguments from `first` on are the SQLCA, an area that starts with its own length, and the length of a line.
pub fn format(call: Call, first: usize) -> i64 {
    let sqlca = call.region(first).to_vec();
    let area = call.region(first + 1).to_vec();
    let (Some(&declared), true) = (area.first_chunk(), sqlca.len() >= 133) else { return BAD_ARGUMENTS };
    let width = call.integer(first + 2) as usize;
    if !(72..=240).contains(&width) {
        return BAD_LINE_LENGTH;
    }
    // A group does not tell whether its length is COMP or COMP-5. The better reading is the one that fills the area.
    let readings = [u16::from_be_bytes(declared), u16::from_le_bytes(declared)].map(usize::from);
    let length = readings.into_iter().filter(|&length| length <= area.len() - 2).max().unwrap_or(area.len() - 2);
    if length < width {
        return AREA_TOO_SMALL;
    }
    let lines = lines(&sqlca, &ferrocob_sql_session::last_message(call.thread.unit), width);
    let mut text: Vec<u8> = lines.iter().take(length / width).flat_map(|line| padded(line, width)).collect();
    text.resize(length, b' ');
    call.region(first + 1).overwrite(&[&declared[..], &text].concat());
    if lines.len() > length / width { TRUNCATED } else { 0 }
}

fn padded(line: &[u8], width: usize) -> impl Iterator<Item = u8> {
    line.iter().copied().chain(std::iter::repeat(b' ')).take(width)
}

fn lines(sqlca: &[u8], last_message: &[u8], width: usize) -> Vec<Vec<u8>> {
    let word = |at: usize| sqlca[at..].as_chunks::<4>().0[0];
    let is_big_endian = u32::from_be_bytes(word(8)) <= SQLCA_LENGTH && word(8) != [0; 4];
    let code = if is_big_endian { i32::from_be_bytes(word(12)) } else { i32::from_le_bytes(word(12)) };
    let start = sqlca[18..88].trim_ascii_end();
    let message = if !start.is_empty() && last_message.starts_with(start) { last_message } else { start };
    let heading = match code {
        0 => "DSNT400I SQLCODE = 000,  SUCCESSFUL EXECUTION".to_owned(),
        100 => "DSNT404I SQLCODE = 100, NOT FOUND: ".to_owned(),
        1.. => format!("DSNT404I SQLCODE = {code}, WARNING: "),
        _ => format!("DSNT408I SQLCODE = {code}, ERROR: "),
    };
    // The first column is for carriage control.
    let mut lines = vec![format!(" {heading}").into_bytes()];
    for word in message.split(u8::is_ascii_whitespace).flat_map(|word| word.chunks(width - 10)) {
        match lines.last_mut().filter(|line| line.len() + 1 + word.len() <= width) {
            Some(line) => line.extend([b" ", word].concat()),
            None => lines.push([&[b' '; 10], word].concat()),
        }
    }
    let state = if sqlca.len() >= SQLCA_LENGTH as usize { &sqlca[131..136] } else { &sqlca[128..133] };
    lines.push([b" DSNT418I SQLSTATE   = ", state, b" SQLSTATE RETURN CODE"].concat());
    lines
}
