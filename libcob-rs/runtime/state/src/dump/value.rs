//! How a dump shows the bytes of an elementary item.

use std::io::Write;

use ferrocob_values::display::{Style, display};
use ferrocob_values::format::{Encoding, Numeric};
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::{Field, Format};

/// Counted from 0.
pub const VALUE_COLUMN: usize = 41;
const ESCAPES: [(u8, u8); 7] =
    [(0, b'0'), (b'\\', b'\\'), (b'\r', b'r'), (b'\n', b'n'), (b'\t', b't'), (0x08, b'b'), (0x0C, b'f')];

/// Starts at the value's column, and ends its last line. Here and below, writing to a vector cannot fail.
pub fn write(field: Field, width: usize, out: &mut Vec<u8>) {
    let space = width.saturating_sub(VALUE_COLUMN).max(16);
    let bytes = field.bytes;
    let is_all = |byte| bytes.iter().all(|&other| other == byte);
    let before_nulls = &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let is_zoned = matches!(field.format, Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }));
    match field.format {
        Format::NumericEdited(_) if are_printable(bytes) => out.extend([b" ", bytes, b"\n"].concat()),
        format if (format.is_numeric() || format == Format::Pointer) && (!is_zoned || are_printable(bytes)) => {
            out.push(b' ');
            display(field, Style { pretty: true, decimal_point: b'.' }, out);
            out.push(b'\n');
        }
        _ if is_all(b' ') => out.extend(b"ALL SPACES\n"),
        _ if is_all(b'0') => out.extend(b"ALL ZEROES\n"),
        _ if is_all(0) => out.extend(b"ALL LOW-VALUES\n"),
        _ if is_all(u8::MAX) => out.extend(b"ALL HIGH-VALUES\n"),
        _ if are_printable(bytes) => quoted(trim_end(bytes), space - 2, out),
        _ if are_printable(before_nulls) => {
            quoted(before_nulls, space - 2, out);
            _ = writeln!(out, "{:1$}trailing LOW-VALUES", "", VALUE_COLUMN - 7);
        }
        _ if bytes.iter().all(|byte| is_printable(byte) || escape(*byte).is_some()) => escaped(bytes, space - 2, out),
        _ => hexadecimal(bytes, (space + 1) / 9 * 4, out),
    }
}

fn is_printable(byte: &u8) -> bool {
    (b' '..=b'~').contains(byte)
}

fn are_printable(bytes: &[u8]) -> bool {
    bytes.iter().all(is_printable)
}

fn escape(byte: u8) -> Option<u8> {
    ESCAPES.iter().find(|(known, _)| *known == byte).map(|&(_, letter)| letter)
}

/// Calls `show` with each piece and its offset. Pieces that repeat the one before them have one line, from `repeated`.
fn in_pieces(
    bytes: &[u8],
    size: usize,
    out: &mut Vec<u8>,
    show: impl Fn(usize, &[u8], &mut Vec<u8>),
    repeated: impl Fn(usize, usize) -> String,
) {
    let mut offset = 0;
    while offset < bytes.len() {
        let piece = &bytes[offset..bytes.len().min(offset + size)];
        show(offset, piece, out);
        offset += piece.len();
        let repeats = bytes[offset..].chunks_exact(size).take_while(|&next| next == piece).count() * size;
        if repeats > 0 {
            out.extend(repeated(offset + 1, offset + repeats).bytes());
            offset += repeats;
        }
    }
}

fn quoted(text: &[u8], size: usize, out: &mut Vec<u8>) {
    let show = |offset: usize, piece: &[u8], out: &mut Vec<u8>| {
        if offset > 0 {
            _ = write!(out, "{offset:>0$}:", VALUE_COLUMN - 1);
        }
        out.extend([b"'", piece, b"'\n"].concat());
    };
    in_pieces(text, size, out, show, |first, last| {
        format!("{first:>0$} thru {last} same as above\n", VALUE_COLUMN - 1)
    });
}

fn escaped(bytes: &[u8], size: usize, out: &mut Vec<u8>) {
    let mut used = 0;
    for (index, &byte) in bytes.iter().enumerate() {
        if used >= size {
            _ = write!(out, "\n{:>1$} : ", index + 1, VALUE_COLUMN - 3);
            used = 0;
        }
        let shown = escape(byte).map_or(vec![byte], |letter| vec![b'\\', letter]);
        used += shown.len();
        out.extend(shown);
    }
    out.push(b'\n');
}

/// Each piece has a line of its printable characters, above one of its bytes in groups of four.
fn hexadecimal(bytes: &[u8], size: usize, out: &mut Vec<u8>) {
    let show = |offset: usize, piece: &[u8], out: &mut Vec<u8>| {
        let grouped = |shown: fn(&u8) -> String| {
            piece.chunks(4).map(|group| group.iter().map(shown).collect::<String>()).collect::<Vec<_>>().join(" ")
        };
        let characters = grouped(|byte| format!(" {}", if is_printable(byte) { char::from(*byte) } else { ' ' }));
        _ = writeln!(out, "{:1$}{characters}", "", if offset == 0 { 0 } else { VALUE_COLUMN });
        _ = writeln!(out, "{:>2$} x {}", offset + 1, grouped(|byte| format!("{byte:02X}")), VALUE_COLUMN - 3);
    };
    in_pieces(bytes, size, out, show, |first, last| {
        format!("{:VALUE_COLUMN$}--- {first} thru {last} same as above ---\n", "")
    });
}
