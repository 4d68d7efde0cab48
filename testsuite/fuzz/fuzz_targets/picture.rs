//! PICTURE character-strings.
#![no_main]

use ferrocob_values::picture::{MAX_LENGTH, Picture};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    for decimal_point in *b".," {
        if let Ok(picture) = Picture::parse(text, b'$', decimal_point) {
            assert!(picture.length <= MAX_LENGTH);
        }
    }
});
