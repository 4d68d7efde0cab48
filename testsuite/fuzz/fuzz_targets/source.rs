//! Reference formats, directives, REPLACE and the lexer.
#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use ferrocob_source::SourceOptions;

static OPTIONS: LazyLock<SourceOptions> = LazyLock::new(SourceOptions::default);

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let source = ferrocob_source::read(Path::new("fuzz.cob"), text.to_vec(), &OPTIONS);
    for diagnostic in &source.diagnostics {
        source.map.location(source.blame_margin(diagnostic.clone()).span);
    }
});
