//! How the bytes of an item are to be read.

/// An item's bytes with their format.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub format: Format<'a>,
    pub bytes: &'a [u8],
}

impl<'a> Field<'a> {
    pub fn new(format: Format<'a>, bytes: &'a [u8]) -> Self {
        Field { format, bytes }
    }

    /// Plain alphanumeric data.
    pub fn text(bytes: &'a [u8]) -> Self {
        Field { format: Format::TEXT, bytes }
    }
}

/// Everything about an item's representation but its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format<'a> {
    Group,
    /// Alphanumeric, alphabetic and boolean items, and whatever is reference-modified.
    Alphanumeric {
        justified: bool,
    },
    /// Two bytes a character, big-endian.
    National {
        justified: bool,
    },
    /// A figurative constant or `ALL literal`: the bytes repeat to fill what they meet.
    Repeated,
    Numeric(Numeric),
    /// A zoned number with each of its characters as a national one.
    NationalNumeric(Numeric),
    Float(Float),
    /// A data or program address.
    Pointer,
    /// Also a numeric item with BLANK WHEN ZERO.
    NumericEdited(Edited<'a>),
    /// The mask has `X` for each character of data, and otherwise `B`, `0` or `/`.
    AlphanumericEdited {
        mask: &'a [u8],
    },
    /// A floating-point PICTURE. The digits and scale are those of the mantissa, and the mask ends in `E+99`.
    ExternalFloat(Edited<'a>),
    /// These three are the formats above, with each character as a national one.
    NationalNumericEdited(Edited<'a>),
    NationalEdited {
        mask: &'a [u8],
    },
    NationalFloat(Edited<'a>),
    /// It holds one character for each four of its bytes, or else as many as fit. Spaces fill the rest.
    Utf8 {
        by_characters: bool,
    },
}

impl<'a> Format<'a> {
    /// Whether each character position has two bytes.
    pub fn is_national(self) -> bool {
        matches!(self, Format::National { .. } | Format::NationalEdited { .. }) || self.as_display().is_some()
    }

    /// For a number of USAGE NATIONAL: the format of the same number in single bytes.
    pub fn as_display(self) -> Option<Format<'a>> {
        match self {
            Format::NationalNumeric(numeric) => Some(Format::Numeric(numeric)),
            Format::NationalNumericEdited(edited) => Some(Format::NumericEdited(edited)),
            Format::NationalFloat(edited) => Some(Format::ExternalFloat(edited)),
            _ => None,
        }
    }

    pub fn mask(self) -> Option<&'a [u8]> {
        match self {
            Format::AlphanumericEdited { mask } | Format::NationalEdited { mask } => Some(mask),
            Format::NumericEdited(edited)
            | Format::NationalNumericEdited(edited)
            | Format::ExternalFloat(edited)
            | Format::NationalFloat(edited) => Some(edited.mask),
            _ => None,
        }
    }

    pub const TEXT: Format<'static> = Format::Alphanumeric { justified: false };

    /// Whether the item takes part in arithmetic and is compared by value.
    pub fn is_numeric(self) -> bool {
        matches!(
            self,
            Format::Numeric(_)
                | Format::NationalNumeric(_)
                | Format::Float(_)
                | Format::Pointer
                | Format::ExternalFloat(_)
                | Format::NationalFloat(_)
        )
    }

    pub fn is_justified(self) -> bool {
        matches!(self, Format::Alphanumeric { justified: true } | Format::National { justified: true })
    }
}

/// A fixed-point number: its value is the stored integer divided by `10^scale`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numeric {
    pub encoding: Encoding,
    /// The digits that are stored: `P` positions do not count.
    pub digits: u16,
    /// Negative for trailing `P`s, and above `digits` for leading ones.
    pub scale: i16,
    pub signed: bool,
}

impl Numeric {
    /// An index, and the special registers that are C `int`s.
    pub const INDEX: Numeric = Numeric {
        encoding: Encoding::Binary { order: ByteOrder::Little, kind: BinaryKind::CompX },
        digits: 9,
        scale: 0,
        signed: true,
    };

    /// USAGE DISPLAY with the default sign.
    pub const fn zoned(digits: u16, scale: i16, signed: bool) -> Numeric {
        let encoding = Encoding::Zoned { sign: SignPosition::Trailing, overpunch: Overpunch::Ascii };
        Numeric { encoding, digits, scale, signed }
    }

    /// COMP-5, whose length decides what it holds.
    pub const fn native(digits: u16, scale: i16, signed: bool) -> Numeric {
        let encoding = Encoding::Binary { order: ByteOrder::Little, kind: BinaryKind::Comp5 };
        Numeric { encoding, digits, scale, signed }
    }

    /// The length in bytes, except for binary items, whose length depends on the dialect.
    pub fn decimal_length(self) -> Option<usize> {
        let digits = usize::from(self.digits);
        match self.encoding {
            Encoding::Zoned { sign, .. } => Some(digits + usize::from(self.signed && sign.is_separate())),
            Encoding::Packed => Some(digits / 2 + 1),
            Encoding::UnsignedPacked => Some(digits.div_ceil(2)),
            Encoding::Binary { .. } => None,
        }
    }

    /// Whether the item holds whatever fits its bytes, and not only what fits its PICTURE.
    pub fn is_limited_by_storage(self) -> bool {
        matches!(self.encoding, Encoding::Binary { kind: BinaryKind::Comp5 | BinaryKind::CompX, .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// USAGE DISPLAY.
    Zoned { sign: SignPosition, overpunch: Overpunch },
    /// COMP-3.
    Packed,
    /// COMP-6: packed, with no sign nibble.
    UnsignedPacked,
    /// Two's complement in 1 to 8 bytes.
    Binary { order: ByteOrder, kind: BinaryKind },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SignPosition {
    Trailing,
    Leading,
    TrailingSeparate,
    LeadingSeparate,
}

impl SignPosition {
    pub fn is_separate(self) -> bool {
        matches!(self, SignPosition::TrailingSeparate | SignPosition::LeadingSeparate)
    }

    pub fn is_leading(self) -> bool {
        matches!(self, SignPosition::Leading | SignPosition::LeadingSeparate)
    }
}

/// How a sign shares a byte with a digit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overpunch {
    /// `0`-`9` when positive and `p`-`y` when negative.
    Ascii,
    /// `{`, `A`-`I` when positive and `}`, `J`-`R` when negative (`-fsign=EBCDIC`).
    Ebcdic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    Big,
    /// The order of every supported machine.
    Little,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryKind {
    /// Holds what fits its PICTURE: COMP under `binary-truncate`.
    Comp,
    /// Holds what fits its bytes, and DISPLAY shows all of it: COMP-5, BINARY-LONG and the like, and COMP without
    /// `binary-truncate`.
    Comp5,
    /// Holds what fits its bytes, but DISPLAY follows its PICTURE: COMP-X, COMP-N and indexes.
    CompX,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Float {
    /// COMP-1.
    Single,
    /// COMP-2.
    Double,
    /// FLOAT-EXTENDED: the 80 bits of an x87 `long double`, in 16 bytes.
    Extended,
    /// FLOAT-DECIMAL-16: IEEE 754 decimal64 with a binary coefficient.
    Decimal64,
    /// FLOAT-DECIMAL-34: IEEE 754 decimal128 with a binary coefficient.
    Decimal128,
}

impl Float {
    pub fn length(self) -> usize {
        match self {
            Float::Single => 4,
            Float::Double | Float::Decimal64 => 8,
            Float::Extended | Float::Decimal128 => 16,
        }
    }

    /// Whether it is compared with a tolerance.
    pub fn is_binary(self) -> bool {
        matches!(self, Float::Single | Float::Double | Float::Extended)
    }
}

/// A numeric-edited PICTURE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edited<'a> {
    /// One symbol for each byte of the item, so no `V` or `P`. Whatever the program's own signs are, `$` stands for
    /// the currency sign, `.` for the decimal point and `,` for the other separator. `cr` and `db` are in lower case.
    pub mask: &'a [u8],
    pub digits: u16,
    pub scale: i16,
    pub blank_when_zero: bool,
    pub symbols: Symbols,
}

impl Edited<'_> {
    pub fn is_signed(self) -> bool {
        self.mask.iter().any(|symbol| matches!(symbol, b'+' | b'-' | b'c' | b'd'))
    }

    /// The numeric item that holds the same values.
    pub fn unedited(self) -> Numeric {
        Numeric::zoned(self.digits, self.scale, self.is_signed())
    }
}

/// What SPECIAL-NAMES says about the look of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Symbols {
    pub decimal_point: u8,
    pub currency: u8,
}

impl Symbols {
    pub const DEFAULT: Symbols = Symbols { decimal_point: b'.', currency: b'$' };

    /// The mark between thousands.
    pub fn separator(self) -> u8 {
        if self.decimal_point == b',' { b'.' } else { b',' }
    }
}

impl Default for Symbols {
    fn default() -> Self {
        Symbols::DEFAULT
    }
}
