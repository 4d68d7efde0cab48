//! The CODE-SET clause: a file whose text is in another code than the program's.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct CodeSet {
    native: [u8; 256],
    foreign: [u8; 256],
    parts: Vec<Range<usize>>,
}

impl CodeSet {
    /// `native` has the program's byte for each byte in the file. With no `parts`, the whole record is translated.
    pub fn new(native: [u8; 256], parts: Vec<Range<usize>>) -> Self {
        let mut foreign = [0; 256];
        (0..=u8::MAX).for_each(|byte| foreign[usize::from(native[usize::from(byte)])] = byte);
        Self { native, foreign, parts }
    }

    pub(crate) fn decode(&self, record: &mut [u8]) {
        self.translate(record, &self.native);
    }

    pub(crate) fn encode(&self, record: &mut [u8]) {
        self.translate(record, &self.foreign);
    }

    fn translate(&self, record: &mut [u8], table: &[u8; 256]) {
        for (offset, byte) in record.iter_mut().enumerate() {
            if self.parts.is_empty() || self.parts.iter().any(|part| part.contains(&offset)) {
                *byte = table[usize::from(*byte)];
            }
        }
    }
}
