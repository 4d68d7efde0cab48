//! Host variables: reading a value from COBOL's storage, and storing one there.

use std::marker::PhantomData;

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_abi::operands;
use ferrocob_abi::sql::Shape;
use ferrocob_values::format::{Encoding, Float};
use ferrocob_values::numeric::{self, Overflow};
use ferrocob_values::{Decimal, Field, Format, Rounding, Scale, float, moves};

use crate::error::{self, Result};
use crate::types::{Size, Type};
use crate::value::Value;

/// Describes storage that stays in place for `'a`. Items may overlap, so their bytes are only lent to a closure.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Item<'a>(Descriptor, PhantomData<&'a ()>);

impl<'a> Item<'a> {
    pub const OMITTED: Self =
        Item(Descriptor { length: 0, data: std::ptr::null_mut(), attribute: &Attribute::TEXT }, PhantomData);

    /// # Safety
    /// The descriptors are valid for `'a`, and so is each element of the arrays that their shapes declare.
    pub unsafe fn list(descriptors: *const Descriptor, count: usize) -> &'a [Self] {
        // SAFETY: the caller's promise, and `Item` is transparent.
        unsafe { std::slice::from_raw_parts(descriptors.cast(), count) }
    }

    pub fn present(self) -> Option<Self> {
        (!self.0.data.is_null()).then_some(self)
    }

    fn format(self) -> Format<'a> {
        // SAFETY: the invariant of the type.
        unsafe { (*self.0.attribute).format() }
    }

    fn moved_by(self, bytes: usize) -> Self {
        self.present()
            .map_or(self, |_| Item(Descriptor { data: self.0.data.wrapping_add(bytes), ..self.0 }, PhantomData))
    }

    /// `Send` keeps the closure from holding another item.
    pub fn read<T>(self, action: impl FnOnce(Field) -> T + Send) -> T {
        // SAFETY: the invariant of the type, and nothing else reaches the storage meanwhile.
        let bytes =
            self.present().map_or(&[][..], |_| unsafe { std::slice::from_raw_parts(self.0.data, self.0.length) });
        action(Field::new(self.format(), bytes))
    }

    /// Nothing is done with an omitted item.
    pub fn write<T>(self, action: impl FnOnce(Format, &mut [u8]) -> T + Send) -> Option<T> {
        // SAFETY: as in `read`.
        self.present()
            .map(|_| action(self.format(), unsafe { std::slice::from_raw_parts_mut(self.0.data, self.0.length) }))
    }

    pub fn name(self) -> String {
        self.read(|field| String::from_utf8_lossy(field.bytes).into_owned())
    }

    fn integer(self) -> i64 {
        self.read(numeric::load).to_i64()
    }

    /// An SQLCA's binary fields hold more than their pictures say, as under IBM's TRUNC(BIN).
    pub fn store_integer(self, integer: i64) {
        self.write(|format, bytes| match format {
            Format::Numeric(
                numeric @ ferrocob_values::format::Numeric { encoding: Encoding::Binary { .. }, scale: 0, .. },
            ) => numeric::encode(numeric, integer.into(), bytes),
            _ => moves::move_number(&integer.into(), format, bytes),
        });
    }

    pub fn store_text(self, text: &[u8]) {
        self.write(|_, bytes| moves::move_text(text, bytes, false));
    }
}

#[derive(Clone, Copy)]
pub struct Host<'a> {
    pub shape: Shape,
    pub items: operands::Host<Item<'a>>,
}

/// How much of a value reached its host variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    Whole,
    Truncated,
}

impl Host<'_> {
    /// A lone item is the same for every row.
    pub fn element(self, row: usize) -> Self {
        let row = row.min((self.shape.elements as usize).saturating_sub(1));
        let operands::Host { data, length, indicator } = self.items;
        let offset = row * self.shape.stride as usize;
        let indicator = indicator.moved_by(row * self.shape.indicator_stride as usize);
        Host {
            items: operands::Host { data: data.moved_by(offset), length: length.moved_by(offset), indicator },
            ..self
        }
    }

    pub fn sql_type(self) -> Type {
        match self.items.data.format() {
            Format::Numeric(number) | Format::NationalNumeric(number) => {
                let is_binary = matches!(number.encoding, Encoding::Binary { .. });
                if is_binary && number.scale == 0 && (number.signed || self.items.data.0.length < 8) {
                    return Type::BIGINT;
                }
                let precision = if number.is_limited_by_storage() { 20 } else { number.digits };
                Type::Decimal(u16::try_from(number.scale).ok().map(|scale| Size { precision, scale }))
            }
            Format::Float(Float::Decimal64 | Float::Decimal128) => Type::DECIMAL,
            Format::Float(_) => Type::Float,
            _ => Type::TEXT,
        }
    }

    pub fn load(self) -> Result<Value> {
        let operands::Host { data, length, indicator } = self.items;
        if indicator.present().is_some_and(|indicator| indicator.integer() < 0) {
            return Ok(Value::Null);
        }
        let length = length.present().map(Item::integer);
        let kind = self.sql_type();
        data.read(|field| match field.format {
            Format::Numeric(_) | Format::NationalNumeric(_) | Format::Float(_) if !is_number(field) => {
                error::INVALID_DECIMAL.fail("a numeric host variable does not hold a number")
            }
            // By way of its shortest digits, so that 0.1 stays 0.1.
            Format::Float(Float::Single) => {
                Value::Text((float::binary(Float::Single, field.bytes) as f32).to_string().into()).assign(kind)
            }
            Format::Float(float) if kind == Type::Float => Ok(Value::Float(float::value(float, field.bytes))),
            _ if kind == Type::BIGINT => Ok(Value::Integer(numeric::load(field).to_i64())),
            _ if kind.is_number() => Ok(Value::Decimal(numeric::load(field))),
            Format::National { .. } => {
                let units = field.bytes.as_chunks().0.iter().map(|&unit| u16::from_be_bytes(unit)).collect::<Vec<_>>();
                Ok(Value::Text(String::from_utf16_lossy(current_part(&units, length)?).into()))
            }
            _ => Ok(Value::Text(current_part(field.bytes, length)?.to_vec())),
        })
    }

    /// A name, or a part of CONNECT: up to a NUL, and without padding.
    pub fn text(self) -> Result<String> {
        let bytes = self.load()?.into_bytes();
        Ok(String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).trim().to_owned())
    }

    pub fn integer(self) -> Result<i64> {
        Ok(self.load()?.decimal()?.to_i64())
    }

    pub fn store(self, value: &Value) -> Result<Stored> {
        let operands::Host { data, indicator, .. } = self.items;
        if *value == Value::Null {
            let indicator = indicator.present();
            indicator
                .ok_or_else(|| error::NULL_WITHOUT_INDICATOR.error("a null has no indicator to go to"))?
                .store_integer(-1);
            return Ok(Stored::Whole);
        }
        let whole_length = match self.sql_type() {
            Type::Varchar(_) => self.store_text(value.clone().into_bytes()),
            kind => store_number(data, kind, value).map(|()| None)?,
        };
        indicator.store_integer(whole_length.map_or(0, |length| length.min(i16::MAX as usize) as i64));
        Ok(if whole_length.is_some() { Stored::Truncated } else { Stored::Whole })
    }

    /// Gives the length of a text that did not fit. A VARCHAR keeps the bytes past its new length.
    fn store_text(self, mut text: Vec<u8>) -> Option<usize> {
        let operands::Host { data, length, .. } = self.items;
        let is_national = matches!(data.format(), Format::National { .. });
        let width = if is_national { 2 } else { 1 };
        if is_national {
            text = String::from_utf8_lossy(&text).encode_utf16().flat_map(u16::to_be_bytes).collect();
        }
        let is_varying = length.present().is_some();
        let stored = text.len().min(data.0.length);
        data.write(|_, bytes| {
            bytes[..stored].copy_from_slice(&text[..stored]);
            if !is_varying {
                moves::fill(if is_national { b"\0 " } else { b" " }, &mut bytes[stored..]);
            }
        });
        length.store_integer((stored / width) as i64);
        (text.len() > stored).then_some(text.len() / width)
    }
}

fn is_number(field: Field) -> bool {
    matches!(field.format, Format::Numeric(number) if matches!(number.encoding, Encoding::Binary { .. }))
        || numeric::is_valid(field, true)
}

fn current_part<T>(units: &[T], length: Option<i64>) -> Result<&[T]> {
    let part = length.map_or(Some(units), |length| units.get(..usize::try_from(length).ok()?));
    part.ok_or_else(|| error::INVALID_LENGTH.error("the length of a VARCHAR is negative or more than it holds"))
}

fn store_number(target: Item, kind: Type, value: &Value) -> Result<()> {
    let incompatible =
        |_| error::INCOMPATIBLE_TARGET.error("a value that is no number cannot go to a numeric host variable");
    let is_stored = if kind == Type::Float {
        let number = value.float().map_err(incompatible)?;
        target.write(|format, bytes| {
            matches!(format, Format::Float(kind) if float::store_binary(number, kind, bytes, Overflow::Keep).is_ok())
        })
    } else {
        let number = value.decimal().map_err(incompatible)?;
        target.write(|format, bytes| store_decimal(&number, format, bytes))
    };
    if is_stored == Some(true) {
        Ok(())
    } else {
        error::TARGET_TOO_SMALL.fail("a number does not fit its host variable")
    }
}

fn store_decimal(number: &Decimal, format: Format, bytes: &mut [u8]) -> bool {
    if let Format::Numeric(numeric) | Format::NationalNumeric(numeric) = format {
        let cut = number.truncate(Scale::from(numeric.scale));
        if cut.is_negative() && !numeric.signed {
            return false;
        }
        // S9(4) COMP is a SMALLINT, and takes all that its two bytes hold.
        if let Encoding::Binary { .. } = numeric.encoding {
            let limit = 1i128 << (bytes.len().min(15) * 8 - usize::from(numeric.signed));
            let fitting = cut.small_coefficient().filter(|integer| (-limit..limit).contains(integer));
            return fitting.map(|integer| numeric::encode(numeric, integer, bytes)).is_some();
        }
    }
    numeric::store(number, format, bytes, Rounding::Truncation, Overflow::Keep).is_ok()
}
