//! The parser and the semantic checks. The length of the input picks the dialect.
#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use ferrocob_source::{Dialect, SourceOptions};

static OPTIONS: LazyLock<[SourceOptions; 3]> = LazyLock::new(|| {
    ["default", "mf", "acu"]
        .map(|name| SourceOptions { dialect: Dialect::standard(name).expect("a dialect"), ..SourceOptions::default() })
});

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let mut source = ferrocob_source::read(Path::new("fuzz.cob"), text.to_vec(), &OPTIONS[text.len() % OPTIONS.len()]);
    let (programs, _) = ferrocob_syntax::parse(std::mem::take(&mut source.tokens), &source.dialect);
    ferrocob_sema::check(programs, &source, &ferrocob_sema::Options::default());
});
