//! How the runtime fills in a file of counts for gcov, whose format only the compiler knows.

/// A number at an offset in the file, to which each run adds.
#[derive(Clone, Copy)]
pub enum Term {
    /// 32 bits.
    Runs { offset: u32 },
    /// 64 bits: a counter, less another.
    Count { offset: u32, plus: u32, minus: Option<u32> },
}

const NONE: u32 = u32::MAX;

impl Term {
    pub fn encode(self) -> impl Iterator<Item = u8> {
        let words = match self {
            Term::Runs { offset } => [offset, NONE, NONE],
            Term::Count { offset, plus, minus } => [offset, plus, minus.unwrap_or(NONE)],
        };
        words.into_iter().flat_map(u32::to_le_bytes)
    }

    pub fn decode(bytes: &[u8]) -> impl Iterator<Item = Term> {
        bytes.as_chunks().0.as_chunks().0.iter().map(|words: &[[u8; 4]; 3]| match words.map(u32::from_le_bytes) {
            [offset, NONE, _] => Term::Runs { offset },
            [offset, plus, minus] => Term::Count { offset, plus, minus: (minus != NONE).then_some(minus) },
        })
    }
}
