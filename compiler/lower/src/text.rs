//! Steps on runs of characters, and the text functions that are made of them.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Bound, Cell, Place, Runtime, Value};
use ferrocob_sema::model::{Expression, Function, FunctionArgument};
use ferrocob_values::Format;
use ferrocob_values::intrinsic::Intrinsic;

use crate::operand::{LONGEST, Operand};
use crate::procedure::Procedure;

/// The result of a function goes on the stack if it cannot be longer than this.
const LONGEST_ON_THE_STACK: i128 = 4096;

impl Procedure<'_, '_> {
    /// The greatest length that an operand can have.
    pub fn greatest_length(&self, text: &Operand) -> i128 {
        self.builder.bound(text.length).range().map_or(LONGEST, |range| range.1.clamp(0, LONGEST))
    }

    /// A function of the runtime that counts some of the characters of a text.
    pub fn measure(&mut self, function: Runtime, text: &Operand, criteria: &[Value]) -> Value {
        let arguments = [&[self.read(text), text.length], criteria].concat();
        let count = self.runtime(function, &arguments);
        self.builder.assume(count, Bound::Range(0, self.greatest_length(text)))
    }

    /// What is left of a text after some of its characters.
    pub fn after(&mut self, text: &Operand, count: Value) -> Operand {
        let rest = self.builder.subtract(text.length, count);
        let rest = self.builder.assume(rest, Bound::Range(0, self.greatest_length(text)));
        Operand::text(self.builder.advance(text.place, count), rest)
    }

    /// What is left of a text without its last characters.
    pub fn without_last(&mut self, text: &Operand, count: Value) -> Operand {
        Operand::text(text.place, self.after(text, count).length)
    }

    /// The character of an operand that is sure to have just one.
    pub fn only_byte(&mut self, text: &Operand) -> Option<Value> {
        Some(match self.constant_bytes(text).as_deref() {
            Some(&[byte]) => self.builder.integer(byte),
            _ if self.builder.size_of(text.length)? == 1 => self.builder.load(text.place, Cell::BYTE),
            _ => return None,
        })
    }

    /// The number of characters before the first occurrence of a delimiter, or all of them.
    pub fn delimited(&mut self, text: &Operand, delimiter: &Operand) -> Value {
        if let Some((text, delimiter)) = self.constant_bytes(text).zip(self.constant_bytes(delimiter)) {
            return self.builder.size(ferrocob_values::scan::find(&text, &delimiter).unwrap_or(text.len()));
        }
        if let Some(byte) = self.only_byte(delimiter) {
            return self.measure(Runtime::Until, text, &[byte]);
        }
        let criteria = [self.read(delimiter), delimiter.length];
        self.measure(Runtime::Delimited, text, &criteria)
    }

    /// Copies a text, adding a step to each character in a range. The target is the source, or lies apart from it.
    pub fn shift_range(&mut self, source: &Operand, target: Place, [least, greatest, step]: [Value; 3]) {
        let from = self.read(source);
        let to = self.write(&Operand::text(target, source.length));
        self.runtime(Runtime::ShiftRange, &[from, to, source.length, least, greatest, step]);
    }

    /// Like [`Self::operand`], but the result of a function may be part of its argument. So it is good only until the
    /// next store.
    pub fn borrowed(&mut self, expression: &Expression) -> Operand {
        let Expression::Function(call) = expression else { return self.operand(expression) };
        let Function::Intrinsic(function, arguments) = &call.function else { return self.operand(expression) };
        let whole = match &arguments[..] {
            [FunctionArgument::One(argument)] if !self.is_generic() => self.text_function(*function, argument),
            _ => None,
        };
        match (whole, &call.modification) {
            (Some(whole), Some(part)) => self.modify(whole, whole.length, part, function.signature().name),
            (Some(whole), None) => whole,
            (None, _) => self.operand(expression),
        }
    }

    /// Like [`Self::characters`], and good as long as [`Self::borrowed`] is.
    pub fn borrowed_characters(&mut self, expression: &Expression) -> Operand {
        let Expression::Function(_) = expression else { return self.characters(expression) };
        let operand = self.borrowed(expression);
        Operand::text(operand.place, operand.length)
    }

    /// Whether the text functions take an expression as single-byte characters.
    pub fn is_single_byte(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Data(reference) => {
                let item = &self.unit.items[reference.item];
                !matches!(item.format, Format::National { .. }) && item.any != Some(ferrocob_sema::model::Any::Numeric)
            }
            Expression::Literal(literal) => matches!(literal, ferrocob_sema::model::Literal::Text(_)),
            Expression::Function(call) => match &call.function {
                Function::Intrinsic(_, arguments) if !self.is_numeric(expression) => arguments.iter().all(|argument| {
                    matches!(argument, FunctionArgument::One(one) if self.is_numeric(one) || self.is_single_byte(one))
                }),
                _ => false,
            },
            _ => false,
        }
    }

    fn text_function(&mut self, function: Intrinsic, argument: &Expression) -> Option<Operand> {
        if function == Intrinsic::Char && self.program.collation.is_none() && self.shape(argument).is_some() {
            return Some(self.character(argument));
        }
        use Intrinsic::{LowerCase, Reverse, Trim, TrimLeading, TrimTrailing, UpperCase};
        if !matches!(function, Trim | TrimLeading | TrimTrailing | UpperCase | LowerCase | Reverse)
            || !self.is_single_byte(argument)
        {
            return None;
        }
        let mut text = self.borrowed_characters(argument);
        let space = self.builder.integer(b' ');
        if let Trim | TrimTrailing = function {
            let padding = self.measure(Runtime::Trailing, &text, &[space]);
            text = self.without_last(&text, padding);
        }
        let (first, step) = match function {
            TrimTrailing => return Some(text),
            Trim | TrimLeading => {
                let padding = self.measure(Runtime::Leading, &text, &[space]);
                return Some(self.after(&text, padding));
            }
            UpperCase => (b'a', b'A'.wrapping_sub(b'a')),
            _ => (b'A', b'a' - b'A'),
        };
        let result = Operand::text(self.buffer_for(&text), text.length);
        if function == Reverse {
            let arguments = [self.read(&text), self.write(&result), text.length];
            self.runtime(Runtime::Reverse, &arguments);
        } else {
            let range = [first, first + 25, step].map(|byte| self.builder.integer(byte));
            self.shift_range(&text, result.place, range);
        }
        Some(result)
    }

    /// FUNCTION CHAR in the native order.
    fn character(&mut self, ordinal: &Expression) -> Operand {
        let ordinal = self.integer(ordinal);
        let last = self.builder.integer(256);
        let one = self.builder.integer(1);
        let is_outside = self.builder.outside(ordinal, 1, last);
        self.rarely(is_outside, |this| this.raise(Exception::ArgumentFunction));
        let ordinal = self.builder.select(is_outside, one, ordinal);
        let place = self.builder.slot(1);
        let code = self.builder.add_constant(ordinal, -1);
        self.builder.store(place, Cell::BYTE, code);
        Operand::text(place, one)
    }

    /// Bytes of the current statement's own, as many as a text has.
    fn buffer_for(&mut self, text: &Operand) -> Place {
        let greatest = self.greatest_length(text);
        if greatest <= LONGEST_ON_THE_STACK {
            return self.builder.slot(greatest.max(1) as usize);
        }
        let arguments = [self.describe(&[*text]), self.builder.integer(0), self.temporary()];
        let field = self.runtime(Runtime::Keep, &arguments);
        self.described(field).place
    }
}
