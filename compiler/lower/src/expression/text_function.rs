//! The text functions that are made of inline steps.

use ferrocob_abi::exception::Exception;
use ferrocob_ir::{Cell, Place, Runtime};
use ferrocob_sema::model::{Expression, FunctionArgument};
use ferrocob_values::intrinsic::Intrinsic;

use super::evaluator::Evaluator;
use crate::emitter::{Emitter, Emitting, Operand};
use crate::number::shape_of;
use crate::query::{is_repeatable, is_single_byte, single_arguments};

/// The result of a function goes on the stack if it cannot be longer than this.
const LONGEST_ON_THE_STACK: i128 = 4096;

impl Evaluator<'_, '_> {
    pub fn text_function(&mut self, function: Intrinsic, argument: &Expression) -> Option<Operand> {
        if function == Intrinsic::Char && self.program.collation.is_none() && shape_of(self, argument).is_some() {
            return Some(character(self, argument));
        }
        use Intrinsic::{LowerCase, Reverse, Trim, TrimLeading, TrimTrailing, UpperCase};
        if !matches!(function, Trim | TrimLeading | TrimTrailing | UpperCase | LowerCase | Reverse)
            || !is_single_byte(self.unit, argument)
        {
            return None;
        }
        let whole = self.borrowed_characters(argument);
        let mut text = whole;
        let space = self.builder.integer(b' ');
        if let Trim | TrimTrailing = function {
            let padding = self.measure(Runtime::Trailing, &text, &[space]);
            text = self.without_last(&text, padding);
        }
        let (first, step) = match function {
            TrimTrailing => return Some(text),
            Trim | TrimLeading => {
                // The whole argument is searched, since its length may be a constant.
                let padding = self.measure(Runtime::Leading, &whole, &[space]);
                let padding = self.builder.minimum(padding, text.length);
                return Some(self.after(&text, padding));
            }
            UpperCase => (b'a', b'A'.wrapping_sub(b'a')),
            _ => (b'A', b'a' - b'A'),
        };
        let result = Operand::text(buffer_for(self, &text), text.length);
        if function == Reverse {
            let arguments = [self.read(&text), self.write(&result), text.length];
            self.runtime(Runtime::Reverse, &arguments);
        } else {
            let range = [first, first + 25, step].map(|byte| self.builder.integer(byte));
            self.shift_range(&text, result.place, range);
        }
        Some(result)
    }

    pub fn concatenation(&mut self, arguments: &[FunctionArgument]) -> Option<Operand> {
        let parts = single_arguments(arguments)?;
        if !parts.iter().all(|part| is_single_byte(self.unit, part) && is_repeatable(part)) {
            return None;
        }
        let parts: Vec<Operand> = parts.into_iter().map(|part| self.borrowed_characters(part)).collect();
        let greatest: i128 = parts.iter().map(|part| self.greatest_length(part)).sum();
        if greatest > LONGEST_ON_THE_STACK {
            let number = self.builder.integer(Intrinsic::Concatenate as u32);
            let arguments = [number, self.describe(&parts), self.builder.size(parts.len()), self.temporary()];
            let field = self.runtime(Runtime::Intrinsic, &arguments);
            let result = self.described(field);
            return Some(Operand::text(result.place, result.length));
        }
        let place = self.builder.slot(greatest.max(1) as usize);
        let mut length = self.builder.integer(0);
        for part in parts {
            let end = self.builder.advance(place, length);
            self.copy_text(end, &part);
            length = self.builder.add(length, part.length);
        }
        Some(Operand::text(place, length))
    }
}

/// FUNCTION CHAR in the native order.
fn character(evaluator: &mut Evaluator, ordinal: &Expression) -> Operand {
    let ordinal = evaluator.integer(ordinal);
    let last = evaluator.builder.integer(256);
    let one = evaluator.builder.integer(1);
    let is_outside = evaluator.builder.outside(ordinal, 1, last);
    evaluator.rarely(is_outside, |evaluator| evaluator.raise(Exception::ArgumentFunction));
    let ordinal = evaluator.builder.select(is_outside, one, ordinal);
    let place = evaluator.builder.slot(1);
    let code = evaluator.builder.add_constant(ordinal, -1);
    evaluator.builder.store(place, Cell::BYTE, code);
    Operand::text(place, one)
}

/// Bytes of the current statement's own, as many as a text has.
fn buffer_for(emitter: &mut Emitter, text: &Operand) -> Place {
    let greatest = emitter.greatest_length(text);
    if greatest <= LONGEST_ON_THE_STACK {
        return emitter.builder.slot(greatest.max(1) as usize);
    }
    let arguments = [emitter.describe(&[*text]), emitter.builder.integer(0), emitter.temporary()];
    let field = emitter.runtime(Runtime::Keep, &arguments);
    emitter.described(field).place
}
