//! `cobfile recode`, with a layout that has every kind of item. The first byte picks the direction and the framing.
#![no_main]

use std::path::Path;

use ferrocob_files::VariableFormat;
use ferrocob_recode::{Direction, Framing, Layout, Translation, recode};
use ferrocob_sema::model::Unit;
use ferrocob_source::{Dialect, SourceOptions};
use ferrocob_values::unicode::CodePage;

const COPYBOOK: &str = "       >>SOURCE FORMAT FREE
    program-id. p. data division. linkage section.
    01 r. 05 kind pic x. 05 n pic 9. 05 a pic x(8). 05 b redefines a comp-2.
        05 c redefines a. 10 c1 comp-1. 10 c2 pic s9(4) comp-5. 10 c3 pic n.
        05 t occurs 0 to 3 depending on n. 10 z pic s9 sign leading. 10 p pic s9 comp-3.
        05 m pic 9 comp-3. 05 u pic s9 sign separate occurs 0 to 2 depending on m.
";

thread_local!(static UNIT: Unit = {
    let options = SourceOptions { dialect: Dialect::standard("ibm").expect("a dialect"), ..SourceOptions::default() };
    let mut source = ferrocob_source::read(Path::new("fuzz.cpy"), COPYBOOK.into(), &options);
    let (programs, _) = ferrocob_syntax::parse(std::mem::take(&mut source.tokens), &source.dialect);
    ferrocob_sema::check(programs, &source, &ferrocob_sema::Options::default()).0
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, data)) = bytes.split_first() else { return };
    let direction = if choice & 1 == 0 { Direction::FromEbcdic } else { Direction::ToEbcdic };
    let natives = CodePage::numbered(37).and_then(CodePage::native_bytes).expect("a code page");
    let mut translation = Translation::new(direction, natives);
    translation.keeps_bad_data = choice & 2 != 0;
    let format = VariableFormat::ALL.get(usize::from(choice >> 2 & 7));
    let framing = format.map_or(Framing::Detected, |format| Framing::Variable(format.1));
    let rules = ["kind=A:a", "n=2:b", "*:c"].map(|rule| rule.parse().expect("a rule"));
    UNIT.with(|unit| {
        let mut output = Vec::new();
        if recode(&Layout::new(unit, &rules).expect("a layout"), &translation, framing, data, &mut output, drop).is_ok()
        {
            assert_eq!(output.len(), data.len());
        }
    });
});
