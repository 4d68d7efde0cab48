//! An operand that has been located: where its bytes are, how many, and in what format.

use std::mem::offset_of;

use ferrocob_abi::field::{Field, flag};
use ferrocob_ir::{Access, Base, Bound, Cell, Descriptor, Operation, Place, Runtime, Value};
use ferrocob_sema::model::Literal;
use ferrocob_values::format::{Encoding, Numeric, Overpunch, SignPosition};
use ferrocob_values::{Decimal, Format};

use super::state::Emitter;

/// No item, and no part of one, is longer than this.
pub const LONGEST: i128 = i32::MAX as i128;

#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub place: Place,
    pub length: Value,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Known(Format<'static>),
    /// Only the runtime knows. This is the address of the attribute.
    Described(Value),
}

impl Operand {
    pub fn text(place: Place, length: Value) -> Operand {
        Operand { place, length, form: Form::Known(Format::TEXT) }
    }

    pub fn format(&self) -> Option<Format<'static>> {
        match self.form {
            Form::Known(format) => Some(format),
            Form::Described(_) => None,
        }
    }

    pub fn is_repeated(&self) -> bool {
        self.format() == Some(Format::Repeated)
    }

    /// Whether its bytes are the characters that it sends to text.
    pub fn is_plain_text(&self) -> bool {
        match self.format() {
            Some(
                Format::Group
                | Format::Alphanumeric { .. }
                | Format::AlphanumericEdited { .. }
                | Format::NumericEdited(_),
            ) => true,
            Some(Format::Numeric(numeric)) => {
                matches!(numeric.encoding, Encoding::Zoned { .. }) && !numeric.signed && numeric.scale >= 0
            }
            _ => false,
        }
    }
}

/// Text up to this length is compared or classified inline.
pub const LONGEST_INLINE: usize = 128;

impl Emitter<'_, '_> {
    /// The operand that a descriptor from the runtime stands for.
    pub fn described(&mut self, field: Value) -> Operand {
        let field = Place::at(Base::Pointer(field));
        let length = self.builder.load(field.plus(offset_of!(Field, length)), Cell::I64);
        let attribute = self.builder.load(field.plus(offset_of!(Field, attribute)), Cell::Pointer);
        Operand {
            place: self.pointed_to(field.plus(offset_of!(Field, data))),
            length: self.builder.assume(length, Bound::Range(0, LONGEST)),
            form: Form::Described(attribute),
        }
    }

    pub fn constant_operand(&mut self, format: Format<'static>, bytes: Vec<u8>) -> Operand {
        let length = self.builder.size(bytes.len());
        Operand { place: Place::at(Base::Constant(self.lowering.bytes(bytes))), length, form: Form::Known(format) }
    }

    pub fn literal(&mut self, literal: &Literal) -> Operand {
        let (format, bytes) = literal_field(literal);
        self.constant_operand(format, bytes)
    }

    /// The bytes of an operand that is a literal.
    pub fn constant_bytes(&self, operand: &Operand) -> Option<Vec<u8>> {
        let Place { base: Base::Constant(constant), offset, index: None, .. } = operand.place else { return None };
        let bytes = self.lowering.module.constants[constant].bytes.get(usize::try_from(offset).ok()?..)?;
        Some(bytes.get(..self.builder.size_of(operand.length)?)?.to_vec())
    }

    pub fn read(&mut self, operand: &Operand) -> Value {
        self.builder.address(operand.place, Access::Read(operand.length))
    }

    pub fn write(&mut self, operand: &Operand) -> Value {
        self.builder.address(operand.place, Access::Write(operand.length))
    }

    pub fn descriptor(&mut self, operand: &Operand, data: Value, mut flags: u16) -> Descriptor {
        if let Base::Constant(_) = operand.place.base {
            flags |= flag::CONSTANT;
        }
        let attribute = match operand.form {
            Form::Known(format) => {
                let attribute = self.lowering.attribute(format, flags);
                self.constant(attribute)
            }
            Form::Described(attribute) => attribute,
        };
        Descriptor { length: operand.length, data, attribute }
    }

    pub fn omitted(&mut self) -> Descriptor {
        let attribute = self.lowering.attribute(Format::TEXT, 0);
        Descriptor { length: self.builder.integer(0), data: self.builder.null(), attribute: self.constant(attribute) }
    }

    pub fn describe_all(&mut self, descriptors: Vec<Descriptor>) -> Value {
        if descriptors.is_empty() { self.builder.null() } else { self.builder.emit(Operation::Describe(descriptors)) }
    }

    /// Descriptors through which the next call only reads.
    pub fn describe(&mut self, operands: &[Operand]) -> Value {
        let describe = |operand| {
            let data = self.read(operand);
            self.descriptor(operand, data, 0)
        };
        let descriptors = operands.iter().map(describe).collect();
        self.describe_all(descriptors)
    }

    /// A descriptor through which the next call may write anything.
    pub fn describe_target(&mut self, operand: &Operand) -> Value {
        let data = self.write(operand);
        let descriptor = self.descriptor(operand, data, 0);
        self.describe_all(vec![descriptor])
    }

    /// Gives `call` a descriptor through which it stores a number, or nothing.
    pub fn update(&mut self, target: &Operand, call: impl FnOnce(&mut Self, Value) -> Value) -> Value {
        let (Some(Format::Numeric(_)), Some(length)) = (target.format(), self.builder.size_of(target.length)) else {
            let field = self.describe_target(target);
            return call(self, field);
        };
        let field = self.describe(&[*target]);
        let result = call(self, field);
        self.builder.emit(Operation::Updated(target.place, length));
        result
    }

    /// The NUMERIC class test.
    pub fn is_valid_number(&mut self, operand: &Operand) -> Value {
        let length =
            self.builder.size_of(operand.length).filter(|&length| length <= LONGEST_INLINE && !self.is_generic());
        match (operand.format(), length) {
            (Some(Format::Numeric(numeric)), Some(length)) => self.builder.emit(Operation::IsValid {
                place: operand.place,
                numeric,
                length,
                host_sign: self.program.rules.host_sign,
            }),
            (_, Some(length)) if operand.is_plain_text() => {
                self.builder.emit(Operation::AllWithin(operand.place, length, b'0', b'9'))
            }
            _ => {
                let field = self.describe(&[*operand]);
                self.runtime_test(Runtime::IsNumeric, &[field])
            }
        }
    }

    pub fn store_bytes(&mut self, place: Place, bytes: &[u8]) {
        let length = self.builder.size(bytes.len());
        match bytes {
            [first, rest @ ..] if rest.iter().all(|byte| byte == first) => self.builder.fill(place, *first, length),
            _ => {
                let source = Place::at(Base::Constant(self.lowering.bytes(bytes)));
                self.builder.copy(place, source, length);
            }
        }
    }
}

/// A literal as a field. A number is zoned, with its sign in front if it was written with one.
pub fn literal_field(literal: &Literal) -> (Format<'static>, Vec<u8>) {
    match literal {
        Literal::Text(bytes) => (Format::TEXT, bytes.clone()),
        Literal::National(bytes) => (Format::National { justified: false }, bytes.clone()),
        Literal::Repeated(bytes) => (Format::Repeated, bytes.clone()),
        Literal::Zero => (Format::Repeated, b"0".to_vec()),
        Literal::Null => (Format::Pointer, vec![0; 8]),
        Literal::Number { value, digits, signed } => number_field(value, *digits, *signed),
    }
}

fn number_field(value: &Decimal, digits: u16, signed: bool) -> (Format<'static>, Vec<u8>) {
    let sign = if value.is_negative() {
        "-"
    } else if signed {
        "+"
    } else {
        ""
    };
    let digits = format!("{:0>width$}", value.digits(), width = usize::from(digits));
    let encoding = Encoding::Zoned { sign: SignPosition::LeadingSeparate, overpunch: Overpunch::Ascii };
    let numeric = Numeric {
        encoding,
        digits: digits.len() as u16,
        scale: value.scale().places() as i16,
        signed: !sign.is_empty(),
    };
    (Format::Numeric(numeric), format!("{sign}{digits}").into_bytes())
}
