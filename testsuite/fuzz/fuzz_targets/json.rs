//! JSON PARSE, into a record that has an item of each kind at each level.
#![no_main]

use ferrocob_parsers::json::Cursor;
use ferrocob_values::Format;
use ferrocob_values::format::{Edited, Float, Numeric, Symbols};

const EDITED: Edited =
    Edited { mask: b"-ZZ9.999", digits: 6, scale: 3, blank_when_zero: false, symbols: Symbols::DEFAULT };
const FLOATING: Edited = Edited { mask: b"+9.9E+99", digits: 2, scale: 1, ..EDITED };
const ITEMS: [(&str, Format); 7] = [
    ("x", Format::TEXT),
    ("n", Format::National { justified: false }),
    ("u", Format::Utf8 { by_characters: true }),
    ("z", Format::Numeric(Numeric::zoned(8, 2, true))),
    ("e", Format::NumericEdited(EDITED)),
    ("f", Format::ExternalFloat(FLOATING)),
    ("d", Format::Float(Float::Double)),
];

fn group(cursor: &mut Cursor, depth: usize) -> Option<()> {
    cursor.open_object()?;
    for (name, format) in ITEMS {
        if cursor.enter_member(name, false).is_some() {
            cursor.store(format, &mut [b'0'; 8]);
            cursor.leave();
        }
    }
    cursor.enter_member("t", true).filter(|()| depth < 3)?;
    while cursor.open_array().and_then(|()| cursor.enter_element()).is_some() {
        group(cursor, depth + 1);
    }
    cursor.leave();
    Some(())
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let mut cursor = Cursor::new(text);
    group(&mut cursor, 0);
    cursor.finish();
});
