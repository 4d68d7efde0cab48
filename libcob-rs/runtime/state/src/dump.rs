//! `-fdump`: the data of the active programs, after a run-time error.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;

use ferrocob_abi::dump::Row;
use ferrocob_abi::operands::WatchRecord;
use ferrocob_abi::program::Frame;
use ferrocob_os::raw::{lossy, slice};
use ferrocob_os::stdio;
use ferrocob_values::display::{Style, display};
use ferrocob_values::{Field, Format, numeric};

use crate::operand::Operand;
use crate::thread::Thread;
use crate::{config, log};

/// The records to show, by activation and then by number. Those of a finished activation are never read, since the
/// next activation with a frame at the same address starts by calling [`Self::forget`].
#[derive(Default)]
pub struct Records(BTreeMap<*mut Frame, Activation>);

struct Activation {
    program: Vec<u8>,
    records: BTreeMap<i64, Record>,
}

struct Record {
    address: *const u8,
    /// A constant of the program.
    layout: *const [u8],
}

impl Records {
    pub fn of(thread: &Thread) -> &RefCell<Records> {
        thread.attachments.get()
    }

    pub fn forget(&mut self, thread: &Thread) {
        let program = thread.program().map(|program| program.name().to_vec()).unwrap_or_default();
        self.0.insert(thread.top(), Activation { program, records: BTreeMap::new() });
    }

    pub fn watch(&mut self, thread: &Thread, WatchRecord { number, address, layout }: WatchRecord<Operand>) {
        if let Some(activation) = self.0.get_mut(&thread.top()) {
            activation.records.insert(
                number.integer(),
                Record {
                    address: address.pointer(),
                    layout: std::ptr::slice_from_raw_parts(layout.address(), layout.length()),
                },
            );
        }
    }
}

pub fn write(thread: &Thread) {
    let watched = Records::of(thread).take();
    let mut text = String::new();
    for (program, frame) in thread.activations() {
        let activation = watched.0.get(&std::ptr::from_ref(frame).cast_mut());
        let Some(activation) = activation.filter(|activation| activation.program == program.name()) else { continue };
        text += &format!("\nData of {}\n", lossy(program.name()));
        for record in activation.records.values() {
            // SAFETY: the program is active, so its constants are there.
            let layout = unsafe { &*record.layout };
            let rows: Vec<Row> = str::from_utf8(layout).unwrap_or_default().lines().filter_map(Row::decode).collect();
            match rows.first() {
                Some(first) if record.address.is_null() => text += &format!("{:<40} no address\n", first.label),
                _ => items(&rows, record.address, "", &mut text),
            }
        }
    }
    match config::DUMP_FILE.text() {
        _ if text.is_empty() => {}
        Some(name) if name.eq_ignore_ascii_case(b"NONE") => {}
        name => {
            let file = name.and_then(|name| log::open(&name));
            if file.is_none_or(|mut file| std::io::Write::write_all(&mut file, text.as_bytes()).is_err()) {
                stdio::write_error(text.as_bytes());
            }
        }
    }
}

// Writing to a string cannot fail.
fn items(mut rows: &[Row], record: *const u8, subscripts: &str, text: &mut String) {
    while let [row, rest @ ..] = rows {
        let children;
        (children, rows) = rest.split_at(rest.iter().take_while(|inner| inner.depth > row.depth).count());
        // SAFETY: the program is active, and has said that the record is there.
        let bytes = |number: usize| unsafe { slice(record.add(row.offset + number * row.length), row.length) };
        let mut number = 0;
        while number < row.occurrences.max(1) {
            let alike = (number + 1..row.occurrences).take_while(|&next| bytes(next) == bytes(number)).count();
            let own = match (row.occurrences, alike) {
                (0, _) => subscripts.to_owned(),
                (_, 0) => format!("{subscripts} {}", number + 1),
                _ => format!("{subscripts} {}..{}", number + 1, number + 1 + alike),
            };
            let place = if own.is_empty() { String::new() } else { format!(" ({})", own.trim_start()) };
            let label = format!("{}{}{place}", "  ".repeat(row.depth), row.label);
            if row.format == Format::Group {
                _ = writeln!(text, "{label}");
                items(children, record.wrapping_add(number * row.length), &own, text);
            } else {
                _ = writeln!(text, "{label:<40} {}", value(Field::new(row.format, bytes(number))));
            }
            number += alike + 1;
        }
    }
}

fn value(field: Field) -> String {
    let mut shown = Vec::new();
    if field.format.is_numeric() && numeric::is_valid(field, true) {
        display(field, Style { pretty: true, decimal_point: b'.' }, &mut shown);
        return lossy(&shown);
    }
    let text = field.bytes.trim_ascii_end();
    let text = if field.format.is_numeric() || field.bytes[text.len()..].iter().any(|&byte| byte != b' ') {
        field.bytes
    } else {
        text
    };
    match text {
        [] => "SPACES".to_owned(),
        _ if text.iter().all(|&byte| byte == 0) => "LOW-VALUES".to_owned(),
        _ if text.iter().all(|&byte| byte == u8::MAX) => "HIGH-VALUES".to_owned(),
        _ if text.iter().all(|byte| (b' '..=b'~').contains(byte)) => format!("'{}'", lossy(text)),
        _ => format!("X'{}'", text.iter().map(|byte| format!("{byte:02X}")).collect::<String>()),
    }
}
