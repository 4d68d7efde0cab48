//! XML PARSE. A line feed ends a segment, and the length of the input picks the kind of parser.
#![no_main]

use ferrocob_parsers::xml::{Options, Parser};
use ferrocob_values::unicode::CodePage;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = CodePage::Native.decode(bytes);
    let mut segments = text.split('\n');
    let options = Options { is_xmlss: bytes.len() % 4 != 0, page: CodePage::Latin1 };
    let mut parser = Parser::new(segments.next().unwrap_or_default(), options);
    while let Some(event) = parser.next_event() {
        if event.name == "END-OF-INPUT" {
            match segments.next() {
                Some(segment) => parser.extend(segment),
                None => parser.end_input(),
            }
        }
    }
});
