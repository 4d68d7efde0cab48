//! DISPLAY, and the statements that only hand fields to the runtime.

use ferrocob_ir::{Runtime, Value};
use ferrocob_sema::model::{Expression, Service, Stream};

use crate::arithmetic::is_repeatable;
use crate::operand::Operand;
use crate::procedure::Procedure;

impl Procedure<'_, '_> {
    pub(super) fn display(&mut self, operands: &[Expression], stream: Stream, newline: bool) {
        let stores_nothing = operands.iter().all(is_repeatable);
        let locate = |operand| if stores_nothing { self.borrowed(operand) } else { self.operand(operand) };
        let operands: Vec<Operand> = operands.iter().map(locate).collect();
        let arguments = [
            self.builder.integer(stream as u32),
            self.describe(&operands),
            self.builder.size(operands.len()),
            self.builder.integer(newline),
        ];
        self.runtime(Runtime::Display, &arguments);
    }

    /// Gives whether the service failed.
    pub fn service<'a>(&mut self, service: Service, operands: impl Iterator<Item = Option<&'a Expression>>) -> Value {
        self.lowering.asks_for_exceptions |= service == Service::AcceptExceptionStatus;
        let operands: Vec<Option<Operand>> =
            operands.map(|operand| operand.map(|operand| self.operand(operand))).collect();
        let describe = |operand: &Option<Operand>| match operand {
            Some(operand) => {
                let data = self.write(operand);
                self.descriptor(operand, data, 0)
            }
            None => self.omitted(),
        };
        let descriptors = operands.iter().map(describe).collect();
        let arguments =
            [self.builder.integer(service as u32), self.describe_all(descriptors), self.builder.size(operands.len())];
        self.runtime_test(Runtime::Service, &arguments)
    }
}
