//! Field descriptors, laid out as `cob_field` and `cob_field_attr` are in `libcob.h`.

use std::ffi::c_void;

use ferrocob_values::format::{
    BinaryKind, ByteOrder, Edited, Encoding, Float, Format, Numeric, Overpunch, SignPosition, Symbols,
};

/// An operand. An omitted one has a null `data`, a length of zero and a valid `attribute`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Field {
    pub length: usize,
    pub data: *mut u8,
    pub attribute: *const Attribute,
}

/// A [`Format`] as plain data.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Attribute {
    pub kind: u16,
    pub digits: u16,
    pub scale: i16,
    pub flags: u16,
    /// The mask of an edited item, or null. Only then are the fields after it read, since C code does not have them.
    pub mask: *const u8,
    pub mask_length: u32,
    pub symbols: Symbols,
}

/// A cell in which the runtime keeps the result of one function call site. It starts null, and the result stays valid
/// until the same cell is used again or released.
pub type Temporary = *mut c_void;

/// The values of [`Attribute::kind`].
pub mod kind {
    pub const GROUP: u16 = 0x01;
    pub const ZONED: u16 = 0x10;
    pub const BINARY: u16 = 0x11;
    pub const PACKED: u16 = 0x12;
    pub const SINGLE: u16 = 0x13;
    pub const DOUBLE: u16 = 0x14;
    pub const EXTENDED: u16 = 0x15;
    pub const DECIMAL_64: u16 = 0x16;
    pub const DECIMAL_128: u16 = 0x17;
    pub const COMP_5: u16 = 0x1B;
    pub const ALPHANUMERIC: u16 = 0x21;
    pub const REPEATED: u16 = 0x22;
    pub const ALPHANUMERIC_EDITED: u16 = 0x23;
    pub const NUMERIC_EDITED: u16 = 0x24;
    pub const NATIONAL: u16 = 0x40;
    pub const NATIONAL_EDITED: u16 = 0x41;
    pub const NATIONAL_NUMERIC: u16 = 0x50;
    pub const EXTERNAL_FLOAT: u16 = 0x25;
    /// With [`super::flag::LIMITED_BY_PICTURE`], it holds a character for each four bytes.
    pub const UTF_8: u16 = 0x26;
    pub const NATIONAL_NUMERIC_EDITED: u16 = 0x44;
    pub const NATIONAL_FLOAT: u16 = 0x45;
}

/// The bits of [`Attribute::flags`].
pub mod flag {
    pub const SIGNED: u16 = 0x0001;
    pub const SIGN_SEPARATE: u16 = 0x0002;
    pub const SIGN_LEADING: u16 = 0x0004;
    pub const BLANK_WHEN_ZERO: u16 = 0x0008;
    pub const JUSTIFIED: u16 = 0x0010;
    pub const BIG_ENDIAN: u16 = 0x0020;
    pub const COMP_5: u16 = 0x0040;
    pub const POINTER: u16 = 0x0080;
    pub const NO_SIGN_NIBBLE: u16 = 0x0100;
    pub const FLOATING: u16 = 0x0200;
    pub const LIMITED_BY_PICTURE: u16 = 0x0800;
    /// A literal, or an argument passed BY VALUE: nothing may be stored in it.
    pub const CONSTANT: u16 = 0x1000;
    /// An argument passed BY CONTENT.
    pub const CONTENT: u16 = 0x2000;
    /// An argument passed BY VALUE. The descriptor shows the item, not what the callee receives.
    pub const VALUE: u16 = 0x4000;
    pub const EBCDIC_SIGN: u16 = 0x8000;
}

impl Attribute {
    pub const TEXT: Attribute = Attribute {
        kind: kind::ALPHANUMERIC,
        digits: 0,
        scale: 0,
        flags: 0,
        mask: std::ptr::null(),
        mask_length: 0,
        symbols: Symbols::DEFAULT,
    };

    /// Describes a format. The result points into the format's mask.
    #[inline]
    pub fn of(format: Format) -> Attribute {
        if let Format::Alphanumeric { justified: false } = format { Attribute::TEXT } else { Attribute::of_any(format) }
    }

    fn of_any(format: Format) -> Attribute {
        let bit = |set: bool, flag: u16| if set { flag } else { 0 };
        let plain = |kind, flags| Attribute { kind, flags, ..Attribute::TEXT };
        let masked =
            |mask: &[u8], attribute| Attribute { mask: mask.as_ptr(), mask_length: mask.len() as u32, ..attribute };
        match format {
            Format::Group => plain(kind::GROUP, 0),
            Format::Alphanumeric { justified } => plain(kind::ALPHANUMERIC, bit(justified, flag::JUSTIFIED)),
            Format::National { justified } => plain(kind::NATIONAL, bit(justified, flag::JUSTIFIED)),
            Format::NationalNumeric(numeric) => {
                Attribute { kind: kind::NATIONAL_NUMERIC, ..Attribute::of(Format::Numeric(numeric)) }
            }
            Format::NationalEdited { mask } => masked(mask, plain(kind::NATIONAL_EDITED, 0)),
            Format::NationalNumericEdited(edited) => Attribute::edited(kind::NATIONAL_NUMERIC_EDITED, edited),
            Format::ExternalFloat(edited) => Attribute::edited(kind::EXTERNAL_FLOAT, edited),
            Format::NationalFloat(edited) => Attribute::edited(kind::NATIONAL_FLOAT, edited),
            Format::Utf8 { by_characters } => plain(kind::UTF_8, bit(by_characters, flag::LIMITED_BY_PICTURE)),
            Format::Repeated => plain(kind::REPEATED, 0),
            Format::Pointer => Attribute { digits: 17, ..plain(kind::BINARY, flag::POINTER) },
            Format::AlphanumericEdited { mask } => masked(mask, plain(kind::ALPHANUMERIC_EDITED, 0)),
            Format::NumericEdited(edited @ Edited { mask, digits, scale, symbols, .. }) => {
                let flags = bit(edited.is_signed(), flag::SIGNED) | bit(edited.blank_when_zero, flag::BLANK_WHEN_ZERO);
                masked(mask, Attribute { digits, scale, symbols, ..plain(kind::NUMERIC_EDITED, flags) })
            }
            Format::Float(float) => {
                let (kind, digits, scale) = match float {
                    Float::Single => (kind::SINGLE, 15, 8),
                    Float::Double => (kind::DOUBLE, 34, 17),
                    Float::Extended => (kind::EXTENDED, 34, 17),
                    Float::Decimal64 => (kind::DECIMAL_64, 17, 8),
                    Float::Decimal128 => (kind::DECIMAL_128, 34, 17),
                };
                Attribute { digits, scale, ..plain(kind, flag::SIGNED | flag::FLOATING) }
            }
            Format::Numeric(Numeric { encoding, digits, scale, signed }) => {
                let (kind, flags) = match encoding {
                    Encoding::Zoned { sign, overpunch } => (
                        kind::ZONED,
                        bit(signed && sign.is_separate(), flag::SIGN_SEPARATE)
                            | bit(signed && sign.is_leading(), flag::SIGN_LEADING)
                            | bit(overpunch == Overpunch::Ebcdic, flag::EBCDIC_SIGN),
                    ),
                    Encoding::Packed => (kind::PACKED, 0),
                    Encoding::UnsignedPacked => (kind::PACKED, flag::NO_SIGN_NIBBLE),
                    Encoding::Binary { order, kind } => (
                        kind::BINARY,
                        bit(order == ByteOrder::Big, flag::BIG_ENDIAN)
                            | bit(kind == BinaryKind::Comp5, flag::COMP_5)
                            | bit(kind == BinaryKind::Comp, flag::LIMITED_BY_PICTURE),
                    ),
                };
                Attribute { digits, scale, ..plain(kind, flags | bit(signed, flag::SIGNED)) }
            }
        }
    }

    #[cold]
    fn edited(kind: u16, edited: Edited) -> Attribute {
        Attribute { kind, ..Attribute::of(Format::NumericEdited(edited)) }
    }

    /// Of a fixed-point number. Unlike a whole [`Format`], this stays in registers, so the everyday paths start from it.
    #[inline(always)]
    pub fn numeric(&self) -> Option<Numeric> {
        let has = |flag: u16| self.flags & flag != 0;
        let encoding = match self.kind {
            kind::ZONED => self.zoned(),
            kind::PACKED if has(flag::NO_SIGN_NIBBLE) => Encoding::UnsignedPacked,
            kind::PACKED => Encoding::Packed,
            kind::BINARY if has(flag::POINTER) => return None,
            kind::BINARY | kind::COMP_5 => Encoding::Binary {
                order: if has(flag::BIG_ENDIAN) { ByteOrder::Big } else { ByteOrder::Little },
                kind: match (has(flag::COMP_5) || self.kind == kind::COMP_5, has(flag::LIMITED_BY_PICTURE)) {
                    (true, _) => BinaryKind::Comp5,
                    (false, true) => BinaryKind::Comp,
                    (false, false) => BinaryKind::CompX,
                },
            },
            _ => return None,
        };
        Some(Numeric { encoding, digits: self.digits, scale: self.scale, signed: has(flag::SIGNED) })
    }

    #[inline(always)]
    fn zoned(&self) -> Encoding {
        let has = |flag: u16| self.flags & flag != 0;
        Encoding::Zoned {
            sign: match (has(flag::SIGN_LEADING), has(flag::SIGN_SEPARATE)) {
                (false, false) => SignPosition::Trailing,
                (true, false) => SignPosition::Leading,
                (false, true) => SignPosition::TrailingSeparate,
                (true, true) => SignPosition::LeadingSeparate,
            },
            overpunch: if has(flag::EBCDIC_SIGN) { Overpunch::Ebcdic } else { Overpunch::Ascii },
        }
    }

    /// Whether it is a group, or text that is not justified.
    #[inline(always)]
    pub fn is_plain_text(&self) -> bool {
        self.kind == kind::GROUP || (self.kind == kind::ALPHANUMERIC && self.flags & flag::JUSTIFIED == 0)
    }

    /// The format described. An unknown kind is text.
    ///
    /// # Safety
    /// `mask` is null, or points to `mask_length` bytes that outlive the result.
    // Out of line, the result would be written in pieces and copied whole, which stalls the processor.
    #[inline(always)]
    pub unsafe fn format<'a>(&self) -> Format<'a> {
        let has = |flag: u16| self.flags & flag != 0;
        let digits = self.digits;
        let scale = self.scale;
        if let Some(numeric) = self.numeric() {
            return Format::Numeric(numeric);
        }
        // SAFETY: the caller's promise.
        let mask = || unsafe { std::slice::from_raw_parts(self.mask, self.mask_length as usize) };
        let edited = || Edited {
            mask: mask(),
            digits,
            scale,
            blank_when_zero: has(flag::BLANK_WHEN_ZERO),
            symbols: self.symbols,
        };
        match self.kind {
            kind::GROUP => Format::Group,
            kind::NATIONAL_NUMERIC => {
                Format::NationalNumeric(Numeric { encoding: self.zoned(), digits, scale, signed: has(flag::SIGNED) })
            }
            kind::BINARY => Format::Pointer,
            kind::SINGLE => Format::Float(Float::Single),
            kind::DOUBLE => Format::Float(Float::Double),
            kind::EXTENDED => Format::Float(Float::Extended),
            kind::DECIMAL_64 => Format::Float(Float::Decimal64),
            kind::DECIMAL_128 => Format::Float(Float::Decimal128),
            kind::REPEATED => Format::Repeated,
            kind::NATIONAL => Format::National { justified: has(flag::JUSTIFIED) },
            kind::ALPHANUMERIC_EDITED if !self.mask.is_null() => Format::AlphanumericEdited { mask: mask() },
            kind::NATIONAL_EDITED if !self.mask.is_null() => Format::NationalEdited { mask: mask() },
            kind::NUMERIC_EDITED if !self.mask.is_null() => Format::NumericEdited(edited()),
            kind::NATIONAL_NUMERIC_EDITED if !self.mask.is_null() => Format::NationalNumericEdited(edited()),
            kind::EXTERNAL_FLOAT if !self.mask.is_null() => Format::ExternalFloat(edited()),
            kind::NATIONAL_FLOAT if !self.mask.is_null() => Format::NationalFloat(edited()),
            kind::UTF_8 => Format::Utf8 { by_characters: has(flag::LIMITED_BY_PICTURE) },
            _ => Format::Alphanumeric { justified: has(flag::JUSTIFIED) },
        }
    }
}
