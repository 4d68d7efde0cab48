//! Calls of intrinsic and user-defined functions that give a field. Those that are inline arithmetic are in `intrinsic`.

use std::mem::offset_of;

use ferrocob_abi::field::Field;
use ferrocob_abi::program::Lookup;
use ferrocob_ir::{Base, Bound, Cell, Passed, Place, Runtime, Type, Value};
use ferrocob_sema::model::{Expression, Function, FunctionArgument, FunctionCall, ItemId, Modification};
use ferrocob_values::Format;
use ferrocob_values::format::{Float, Numeric};
use ferrocob_values::intrinsic::{Intrinsic, Returns};

use super::argument::invoke;
use super::callee::resolve;
use super::evaluator::Evaluator;
use crate::emitter::{Emitting, Form, LONGEST, Operand};
use crate::number::push_number;
use crate::query::{lineage, single_arguments, variable_table};

impl Evaluator<'_, '_> {
    pub fn function_result(&mut self, call: &FunctionCall) -> Operand {
        let (whole, name) = match &call.function {
            Function::Intrinsic(function, arguments) => {
                (self.intrinsic_result(*function, arguments), function.signature().name)
            }
            Function::User { name, arguments, result } => {
                let name = self.constant_operand(Format::TEXT, name.clone());
                let target = resolve(self, &name, Lookup::Function);
                let temporary = self.temporary();
                let field = invoke(self, target, None, Some(temporary), arguments, Passed::Pointer);
                let operand = self.described(field);
                let fixed = result
                    .filter(|&item| self.unit.items[item].any.is_none() && variable_table(self.unit, item).is_none());
                (fixed.map_or(operand, |item| self.item_at(item, operand.place)), "function result")
            }
        };
        call.modification.as_ref().map_or(whole, |modification| self.modify(whole, whole.length, modification, name))
    }

    fn intrinsic_result(&mut self, function: Intrinsic, arguments: &[FunctionArgument]) -> Operand {
        if function == Intrinsic::Random && arguments.is_empty() {
            let place = self.builder.slot(8);
            let drawn = self.runtime(Runtime::Random, &[]);
            self.builder.store(place, Cell::Double, drawn);
            return Operand { place, length: self.builder.size(8), form: Form::Known(Format::Float(Float::Double)) };
        }
        let (number, fields, count) = self.intrinsic_arguments(function, arguments);
        let temporary = self.temporary();
        let field = self.runtime(Runtime::Intrinsic, &[number, fields, count, temporary]);
        let result = self.described(field);
        match function.signature().returns {
            Returns::Text => Operand::text(result.place, result.length),
            Returns::National => Operand { form: Form::Known(Format::National { justified: false }), ..result },
            _ => result,
        }
    }

    /// The function's number, the address of its arguments' descriptors, and their count.
    pub fn intrinsic_arguments(
        &mut self,
        function: Intrinsic,
        arguments: &[FunctionArgument],
    ) -> (Value, Value, Value) {
        use Intrinsic::{ExceptionLocation, ExceptionStatement, ExceptionStatus};
        self.lowering.asks_for_exceptions |=
            matches!(function, ExceptionLocation | ExceptionStatement | ExceptionStatus);
        let number = self.builder.integer(function as u32);
        if let Some(single) = single_arguments(arguments) {
            let operands: Vec<Operand> =
                single.into_iter().map(|expression| self.argument(function, expression)).collect();
            return (number, self.describe(&operands), self.builder.size(operands.len()));
        }

        let most = |argument: &FunctionArgument| match argument {
            FunctionArgument::One(_) => 1,
            FunctionArgument::All { item, subscripts, .. } => {
                let tables =
                    lineage(self.unit, *item).into_iter().filter_map(|level| self.unit.items[level].occurs.as_ref());
                tables
                    .zip(subscripts)
                    .filter(|(_, subscript)| subscript.is_none())
                    .map(|(occurs, _)| occurs.greatest)
                    .product()
            }
        };
        let capacity: usize = arguments.iter().map(most).sum();
        let array = self.hidden_cell("arguments", capacity * size_of::<Field>(), true);
        let array = Place::at(Base::Pointer(self.escape(array)));
        let zero = self.builder.integer(0);
        let count = self.builder.variable(Type::Integer(Bound::Range(0, LONGEST)), zero);
        let mut append = |this: &mut Self, operand: Operand| {
            let used = this.builder.get(count);
            let size = this.builder.size(size_of::<Field>());
            let offset = this.builder.multiply(used, size);
            let field = this.builder.advance(array, offset);
            let data = this.escape(operand.place);
            let descriptor = this.descriptor(&operand, data, 0);
            this.builder.store(field.plus(offset_of!(Field, length)), Cell::I64, descriptor.length);
            this.builder.store(field.plus(offset_of!(Field, data)), Cell::Pointer, descriptor.data);
            this.builder.store(field.plus(offset_of!(Field, attribute)), Cell::Pointer, descriptor.attribute);
            let used = this.builder.add_constant(used, 1);
            this.builder.set(count, used);
        };
        for argument in arguments {
            match argument {
                FunctionArgument::One(expression) => {
                    let operand = self.argument(function, expression);
                    append(self, operand);
                }
                FunctionArgument::All { item, subscripts, modification, .. } => {
                    self.each_element(*item, subscripts, &[], modification.as_deref(), &mut append);
                }
            }
        }
        (number, self.escape(array), self.builder.get(count))
    }

    /// Visits every element that the ALL subscripts after those in `chosen` stand for.
    fn each_element(
        &mut self,
        item: ItemId,
        subscripts: &[Option<Expression>],
        chosen: &[Value],
        modification: Option<&Modification>,
        visit: &mut dyn FnMut(&mut Self, Operand),
    ) {
        let mut next = |this: &mut Self, subscript| {
            this.each_element(item, subscripts, &[chosen, &[subscript]].concat(), modification, visit)
        };
        match subscripts.get(chosen.len()) {
            Some(Some(expression)) => {
                let subscript = self.integer(expression);
                next(self, subscript);
            }
            Some(None) => {
                let mut tables =
                    lineage(self.unit, item).into_iter().filter(|&level| self.unit.items[level].occurs.is_some());
                let table = tables.nth(chosen.len()).unwrap_or(item);
                let greatest = self.unit.items[table].occurs.as_ref().map_or(1, |occurs| occurs.greatest);
                let count = self.occurrences(table);
                let count = self.builder.clamp(count, 0, greatest as i128);
                self.repeat(count, |this, number| {
                    let subscript = this.builder.add_constant(number, 1);
                    next(this, subscript);
                });
            }
            None => {
                let whole = self.locate_element(item, chosen, &[], false);
                let operand =
                    modification.map_or(whole, |modification| self.modify_item(item, whole, modification, false));
                visit(self, operand);
            }
        }
    }

    /// An arithmetic argument that a machine word holds is passed in one, unless its format can show in the result.
    fn argument(&mut self, function: Intrinsic, expression: &Expression) -> Operand {
        let takes_value = matches!(function.signature().returns, Returns::Numeric | Returns::Integer)
            && !matches!(function, Intrinsic::Abs | Intrinsic::Mean | Intrinsic::Median);
        let is_computed = matches!(expression, Expression::Binary(..) | Expression::Negate(_) | Expression::Length(_));
        let Some(number) = (is_computed && takes_value).then(|| self.plain_number(expression)).flatten() else {
            return self.operand(expression);
        };
        if self.builder.bound(number.integer).bits() >= 60 {
            push_number(self, number);
            let temporary = self.temporary();
            let field = self.runtime(Runtime::PopField, &[temporary]);
            return self.described(field);
        }
        let place = self.builder.slot(8);
        self.builder.store(place, Cell::I64, number.integer);
        let numeric = Numeric { digits: 18, scale: number.scale.places() as i16, ..Numeric::INDEX };
        Operand { place, length: self.builder.size(8), form: Form::Known(Format::Numeric(numeric)) }
    }
}
