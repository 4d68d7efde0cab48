//! Any bytes as a data file: each organization reads and changes it, and `cobfile` checks, salvages and converts it.

#![no_main]

use std::path::Path;

use ferrocob_files::{
    Connector, Definition, Direction, Locator, LockRequest, OpenMode, Organization, Settings, Target, VariableFormat,
    indexed,
};

const LONGEST: usize = 24;
const FORMATS: [VariableFormat; 6] = [
    VariableFormat::ShortAndPadding,
    VariableFormat::Long,
    VariableFormat::NativeLong,
    VariableFormat::Short,
    VariableFormat::DescriptorWord,
    VariableFormat::MicroFocus { has_long_headers: false },
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let directory = tempfile::tempdir().expect("a temporary directory");
    let path = directory.path().join("data");
    std::fs::write(&path, bytes).expect("room for the file");
    _ = indexed::check(&path);
    _ = indexed::salvage(&path, &directory.path().join("salvaged"));
    if let Ok(indexed::Layout { min_length, max_length: max_length @ ..=0x10000, keys }) = indexed::describe(&path) {
        let definition = Definition { min_length, keys, ..Definition::new(Organization::Indexed, max_length) };
        update(&path, &definition, &Settings::default());
        return;
    }
    _ = indexed::berkeley::convert(&path, &directory.path().join("converted"), Vec::new());
    // The length chooses the settings, so that real files can be the first inputs.
    let choice = |bit: usize| bytes.len() >> bit & 1 != 0;
    let settings = Settings {
        variable_format: FORMATS[bytes.len() % 4],
        validate_lines: choice(2),
        escape_lines: choice(3),
        split_lines: choice(4),
        ..Settings::default()
    };
    for organization in [Organization::Relative, Organization::Sequential, Organization::LineSequential] {
        let min_length = if choice(5) { 1 } else { LONGEST };
        update(&path, &Definition { min_length, ..Definition::new(organization, LONGEST) }, &settings);
    }
});

fn update(path: &Path, definition: &Definition, settings: &Settings) {
    let mut file = Connector::default();
    let mut area = vec![0; definition.max_length];
    file.open(Target::Path(path.into()), definition, OpenMode::InputOutput, None, settings);
    for turn in 0..200 {
        if let Ok(record) = file.read_next(Direction::Next, &mut area, LockRequest::Unstated) {
            if turn % 3 == 0 {
                _ = file.delete(Locator::Current, &area);
            } else {
                area[record.length.saturating_sub(1)] ^= 1;
                _ = file.rewrite(Locator::Current, &area[..record.length], LockRequest::Unstated);
            }
        }
    }
    _ = file.close(false);
}
