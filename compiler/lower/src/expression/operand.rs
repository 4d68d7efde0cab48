//! An expression as an operand, as characters or as an address.

use ferrocob_abi::program::Lookup;
use ferrocob_ir::{Cell, Operation, Runtime, Value};
use ferrocob_sema::model::{Expression, FileId, Function, FunctionArgument, Literal};
use ferrocob_values::intrinsic::Intrinsic;
use ferrocob_values::{Format, moves};

use super::callee::callee_address;
use super::evaluator::Evaluator;
use crate::emitter::{Form, Operand, literal_field};

impl Evaluator<'_, '_> {
    pub fn operand(&mut self, expression: &Expression) -> Operand {
        match expression {
            Expression::Data(reference) => self.locate(reference),
            Expression::Literal(literal) => self.literal(literal),
            Expression::Function(call) => self.function_result(call),
            Expression::Address(_) | Expression::ProgramAddress(_) | Expression::FileControl { .. } => {
                let address = self.pointer(expression);
                let place = self.builder.slot(8);
                self.builder.store(place, Cell::Pointer, address);
                Operand { place, length: self.builder.size(8), form: Form::Known(Format::Pointer) }
            }
            _ => {
                self.push(expression);
                let temporary = self.temporary();
                let field = self.runtime(Runtime::PopField, &[temporary]);
                self.described(field)
            }
        }
    }

    /// An operand of STRING, UNSTRING or INSPECT, or a name: its bytes as they are, and a figurative constant once.
    pub fn characters(&mut self, expression: &Expression) -> Operand {
        if let Expression::Literal(literal @ Literal::Number { .. }) = expression {
            let (format, bytes) = literal_field(literal);
            let digits = moves::with_text(ferrocob_values::Field::new(format, &bytes), <[u8]>::to_vec);
            return self.constant_operand(Format::TEXT, digits);
        }
        let operand = self.operand(expression);
        Operand::text(operand.place, operand.length)
    }

    /// An expression as an address.
    pub fn pointer(&mut self, expression: &Expression) -> Value {
        match expression {
            Expression::Literal(Literal::Null | Literal::Zero) => self.builder.null(),
            Expression::Address(reference) => {
                let checks = std::mem::take(&mut self.checks);
                let place = self.locate(reference).place;
                self.checks = checks;
                self.escape(place)
            }
            Expression::ProgramAddress(callee) => callee_address(self, callee, Lookup::Optional),
            Expression::FileControl { file, view } => {
                let arguments = [self.file_address(*file), self.file_name(*file), self.builder.integer(*view as u32)];
                self.runtime(Runtime::FileControl, &arguments)
            }
            _ => {
                let address = self.integer(expression);
                self.builder.emit(Operation::IntegerToPointer(address))
            }
        }
    }

    /// A descriptor for the value of ASSIGN.
    pub fn file_name(&mut self, file: FileId) -> Value {
        // An item that has no address gives status 31.
        let checks = std::mem::take(&mut self.checks);
        let name = self.operand(&self.unit.files[file].assign);
        self.checks = checks;
        self.describe(&[name])
    }

    pub fn byte_of(&mut self, expression: &Expression) -> Value {
        let text = self.characters(expression);
        self.only_byte(&text).expect("the operand has a fixed length of one")
    }

    /// Like [`Self::operand`], but the result of a function may be part of its argument. So it is good only until the
    /// next store.
    pub fn borrowed(&mut self, expression: &Expression) -> Operand {
        let Expression::Function(call) = expression else { return self.operand(expression) };
        let Function::Intrinsic(function, arguments) = &call.function else { return self.operand(expression) };
        let whole = match &arguments[..] {
            _ if self.is_generic() => None,
            _ if matches!(function, Intrinsic::Concat | Intrinsic::Concatenate) => self.concatenation(arguments),
            [FunctionArgument::One(argument)] => self.text_function(*function, argument),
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
}
