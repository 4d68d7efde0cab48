//! The format and length of an elementary item.

use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Float, Numeric};

use crate::model::Category;

#[derive(Clone, Copy)]
pub struct Elementary {
    pub format: Format<'static>,
    pub category: Category,
    pub length: usize,
}

impl Elementary {
    pub const POINTER: Elementary = Elementary { format: Format::Pointer, category: Category::DataPointer, length: 8 };
    pub const INDEX: Elementary = Elementary { category: Category::Index, ..Elementary::number(Numeric::INDEX, 4) };

    pub const fn text(length: usize) -> Elementary {
        Elementary { format: Format::TEXT, category: Category::Alphanumeric, length }
    }

    pub const fn number(numeric: Numeric, length: usize) -> Elementary {
        Elementary { format: Format::Numeric(numeric), category: Category::Numeric, length }
    }

    /// A C integer of 1, 2, 4 or 8 bytes.
    pub const fn integer(bytes: usize, signed: bool) -> Elementary {
        let digits = [2, 4, 9, 18][bytes.trailing_zeros() as usize];
        Elementary::number(Numeric::native(digits, 0, signed), bytes)
    }

    pub fn float(float: Float) -> Elementary {
        Elementary { format: Format::Float(float), category: Category::Numeric, length: float.length() }
    }

    /// What SYNCHRONIZED makes its offset a multiple of.
    pub fn alignment(self) -> usize {
        match self.format {
            Format::Numeric(Numeric { encoding: Encoding::Binary { .. }, .. }) | Format::Float(_) | Format::Pointer
                if self.length.is_power_of_two() =>
            {
                self.length
            }
            _ => 1,
        }
    }
}
