//! The operands of INSPECT and UNSTRING.

pub use ferrocob_values::inspect::Adjective;

/// A run of characters. An absent operand has a null `data`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Text {
    pub data: *const u8,
    pub length: usize,
}

/// One phrase of INSPECT TALLYING or REPLACING, or all of CONVERTING.
#[derive(Debug)]
#[repr(C)]
pub struct Inspection {
    pub scope: Adjective,
    /// Whether `replacement` is a figurative constant, which repeats to the length of `pattern`.
    pub repeats: u16,
    /// Whether BEFORE is written ahead of AFTER.
    pub is_before_first: u16,
    pub pattern: Text,
    /// Absent for TALLYING.
    pub replacement: Text,
    pub before: Text,
    pub after: Text,
    /// TALLYING sets it.
    pub count: usize,
}

#[derive(Debug)]
#[repr(C)]
pub struct Delimiter {
    pub text: Text,
    /// DELIMITED BY ALL, as 0 or 1.
    pub all: usize,
}

/// Where UNSTRING found the end of one piece.
#[derive(Debug)]
#[repr(C)]
pub struct Piece {
    /// The characters before the delimiter, or all of them.
    pub length: usize,
    /// One occurrence of the delimiter, or zero if none was found.
    pub delimiter_length: usize,
    /// The piece and all that its delimiter took.
    pub consumed: usize,
}
