//! The body of one function.

use ferrocob_abi::function::Effect;
use ferrocob_ir::{
    self as ir, Base, BlockId, Callee, Cell, Descriptor, Exit, FunctionId, Operation, Passed, Place, Predicate, Type,
    Value, VariableId,
};
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::types::BasicTypeEnum;
use inkwell::values::{BasicMetadataValueEnum, BasicValue, BasicValueEnum, FunctionValue, IntValue, PointerValue};
use la_arena::ArenaMap;

use crate::Result;
use crate::debug::Scope;
use crate::plan::index;
use crate::symbols::{Symbols, takes_instance};

pub struct Body<'s, 'c, 'm> {
    s: &'s mut Symbols<'c, 'm>,
    function: &'m ir::Function,
    llvm: FunctionValue<'c>,
    scope: Option<Scope<'c>>,
    instance: Option<PointerValue<'c>>,
    blocks: ArenaMap<BlockId, BasicBlock<'c>>,
    values: ArenaMap<Value, BasicValueEnum<'c>>,
    variables: ArenaMap<VariableId, PointerValue<'c>>,
    slots: ArenaMap<ir::SlotId, PointerValue<'c>>,
    /// Whether the current block runs often enough to have everything inline.
    often: bool,
}

impl<'s, 'c, 'm> Body<'s, 'c, 'm> {
    pub fn define(s: &'s mut Symbols<'c, 'm>, id: FunctionId) -> Result<()> {
        let (function, order) = (&s.module.functions[id], &s.plan.functions[id].blocks);
        let (llvm, optimized) = (s.function(id), s.plan.functions[id].optimized);
        (s.aliases.reading, s.aliases.writing) = (None, None);
        let entry = s.context.append_basic_block(llvm, "");
        let blocks = order.iter().map(|&(block, _)| (block, s.context.append_basic_block(llvm, ""))).collect();
        let mut body = Body {
            scope: s.debug.as_ref().and_then(|debug| debug.function(id, function, llvm)),
            instance: llvm
                .get_first_param()
                .filter(|_| takes_instance(function))
                .map(|first| first.into_pointer_value()),
            values: ArenaMap::new(),
            variables: ArenaMap::new(),
            slots: ArenaMap::new(),
            often: false,
            s,
            function,
            llvm,
            blocks,
        };
        body.s.builder.position_at_end(entry);
        body.s.builder.unset_current_debug_location();
        if let Some((debug, scope)) = body.s.debug.clone().zip(body.scope) {
            body.s.describe_locals(&debug, scope, function, body.instance)?;
        }
        body.s.builder.build_unconditional_branch(body.blocks[order[0].0])?;
        for &(id, often) in order {
            let block = &function.blocks[id];
            body.s.builder.position_at_end(body.blocks[id]);
            body.often = often;
            for &value in &block.instructions {
                body.locate(function.instructions[value].position);
                if optimized {
                    body.choose_tags(&function.instructions[value].operation);
                }
                if let Some(result) = body.instruction(value)? {
                    body.values.insert(value, result);
                }
            }
            body.locate(block.exit_position);
            body.exit(&block.exit)?;
        }
        Ok(())
    }

    fn locate(&self, position: ir::Position) {
        if let (Some(debug), Some(scope)) = (&self.s.debug, self.scope) {
            self.s.builder.set_current_debug_location(debug.location(scope, position));
        }
    }

    fn choose_tags(&mut self, operation: &Operation) {
        let (exposures, aliases) = (&self.s.plan.exposures, &mut self.s.aliases);
        // Nothing writes to a constant, so any tag suits it.
        let variable = operation.places().filter(|place| !matches!(place.base, Base::Constant(_)));
        let mut touched = variable.map(|place| exposures.at(place.base));
        let (first, second) = (touched.next(), touched.next());
        let read = match operation {
            Operation::Copy { .. } => second,
            _ => first.filter(|_| second.is_none_or(|second| Some(second) == first)),
        };
        (aliases.reading, aliases.writing) =
            (read.map(|read| aliases.tag(read)), first.map(|first| aliases.tag(first)));
    }

    fn llvm_type(&self, ty: Type) -> BasicTypeEnum<'c> {
        match ty {
            Type::Integer(bound) => self.s.int(bound.width()).into(),
            Type::Truth | Type::Nothing => self.s.context.bool_type().into(),
            Type::Pointer => self.s.pointer().into(),
            Type::Double => self.s.context.f64_type().into(),
        }
    }

    fn value(&mut self, value: Value) -> BasicValueEnum<'c> {
        let instruction = &self.function.instructions[value];
        match &instruction.operation {
            Operation::Integer(integer) => self.s.constant_integer(self.function.bound(value).width(), *integer).into(),
            Operation::Big(big) => self.s.constant_big(self.function.bound(value).width(), big).into(),
            Operation::Truth(truth) => self.s.context.bool_type().const_int((*truth).into(), false).into(),
            Operation::Null => self.s.pointer().const_null().into(),
            Operation::Symbol(symbol) => self.s.symbol(symbol).into(),
            _ => self.values[value],
        }
    }

    /// An integer in a machine type of this width, of which only the low bits are right if it does not fit.
    fn integer(&mut self, value: Value, width: u32) -> Result<IntValue<'c>> {
        if let Operation::Integer(integer) = self.function.instructions[value].operation {
            return Ok(self.s.constant_integer(width, integer));
        }
        let integer = self.value(value).into_int_value();
        self.s.resize(integer, width, self.function.bound(value).may_be_negative())
    }

    fn truth(&mut self, value: Value) -> IntValue<'c> {
        self.value(value).into_int_value()
    }

    fn converted(&mut self, value: Value, ty: BasicTypeEnum<'c>) -> Result<BasicValueEnum<'c>> {
        Ok(match (ty, self.function.instructions[value].ty) {
            (BasicTypeEnum::IntType(ty), Type::Integer(_)) => self.integer(value, ty.get_bit_width())?.into(),
            (BasicTypeEnum::FloatType(ty), _) => {
                let float = self.value(value).into_float_value();
                self.s.builder.build_float_cast(float, ty, "")?.into()
            }
            _ => self.value(value),
        })
    }

    /// A C value as the IR holds it.
    fn widened(&self, value: BasicValueEnum<'c>) -> Result<BasicValueEnum<'c>> {
        Ok(match value {
            BasicValueEnum::IntValue(integer) => self.s.resize(integer, 64, true)?.into(),
            BasicValueEnum::FloatValue(float) => {
                self.s.builder.build_float_cast(float, self.s.context.f64_type(), "")?.into()
            }
            other => other,
        })
    }

    fn variable(&mut self, variable: VariableId) -> Result<(BasicTypeEnum<'c>, PointerValue<'c>)> {
        let ty = self.llvm_type(self.function.variables[variable].ty);
        if !self.variables.contains_idx(variable) {
            self.variables.insert(variable, self.s.stack(ty)?);
        }
        Ok((ty, self.variables[variable]))
    }

    fn address(&mut self, place: Place) -> Result<PointerValue<'c>> {
        let mut offset = place.offset as u64;
        let base = match place.base {
            Base::Storage(storage) => match self.s.plan.offsets.get(storage) {
                Some(start) => {
                    offset = offset.wrapping_add(*start);
                    self.instance.expect("a function that uses an instance has entered it")
                }
                None => self.s.storage(storage).as_pointer_value(),
            },
            Base::Constant(constant) => self.s.constant(constant),
            Base::Pointer(pointer) => self.value(pointer).into_pointer_value(),
            Base::Slot(slot) => {
                if !self.slots.contains_idx(slot) {
                    let words =
                        self.s.context.i64_type().array_type(self.function.slots[slot].length.div_ceil(8) as u32);
                    self.slots.insert(slot, self.s.stack(words.into())?);
                }
                self.slots[slot]
            }
        };
        let start = self.s.advance(base, offset as usize)?;
        match place.index {
            Some(index) => {
                let index = self.integer(index, 64)?;
                self.s.advance_by(start, index)
            }
            None => Ok(start),
        }
    }

    fn instruction(&mut self, value: Value) -> Result<Option<BasicValueEnum<'c>>> {
        let function = self.function;
        let ir::Instruction { operation, ty, .. } = &function.instructions[value];
        Ok(Some(match *operation {
            _ if operation.is_constant() => return Ok(None),
            Operation::Parameter(number) => {
                let number = number as u32 + u32::from(takes_instance(function));
                self.widened(self.llvm.get_nth_param(number).expect("the verifier has seen the parameter"))?
            }
            Operation::Get(variable) => {
                let (ty, address) = self.variable(variable)?;
                self.s.builder.build_load(ty, address, "")?
            }
            Operation::Select(condition, then, otherwise) => {
                let ty = self.llvm_type(*ty);
                let (condition, then) = (self.truth(condition), self.converted(then, ty)?);
                let otherwise = self.converted(otherwise, ty)?;
                self.s.builder.build_select(condition, then, otherwise, "")?
            }
            Operation::IntegerToPointer(integer) => {
                let integer = self.integer(integer, 64)?;
                self.s.builder.build_int_to_ptr(integer, self.s.pointer(), "")?.into()
            }
            Operation::Load(place, cell) => {
                let address = self.address(place)?;
                match cell {
                    Cell::Number(numeric, length) => self.s.load_number(address, numeric, length, self.often)?.into(),
                    Cell::Bounded(bound) => self.s.load_bounded(address, bound)?.into(),
                    Cell::Pointer => self.s.load(self.s.pointer(), address)?,
                    Cell::Single => self.widened(self.s.load(self.s.context.f32_type(), address)?)?,
                    Cell::Double => self.s.load(self.s.context.f64_type(), address)?,
                }
            }
            Operation::Address(place, _) => self.address(place)?.into(),
            Operation::Describe(ref fields) => self.describe(fields)?.into(),
            Operation::Call { ref callee, ref arguments, result } => return self.call(callee, arguments, result),
            Operation::Thread => self.s.builder.build_load(self.s.pointer(), self.s.thread(), "")?,
            Operation::InstanceAddress => self.instance.unwrap_or_else(|| self.s.pointer().const_null()).into(),
            _ => match *ty {
                Type::Integer(bound) => self.arithmetic(operation, bound)?.into(),
                Type::Truth => self.test(operation)?.into(),
                _ => return self.effect(operation).map(|()| None),
            },
        }))
    }

    fn arithmetic(&mut self, operation: &Operation, bound: ir::Bound) -> Result<IntValue<'c>> {
        let width = bound.width();
        let function = self.function;
        let (result, signed) = match *operation {
            Operation::Add(a, b) | Operation::Subtract(a, b) | Operation::Multiply(a, b) => {
                let (a, b) = (self.integer(a, width)?, self.integer(b, width)?);
                return Ok(match operation {
                    Operation::Add(..) => self.s.builder.build_int_add(a, b, "")?,
                    Operation::Subtract(..) => self.s.builder.build_int_sub(a, b, "")?,
                    _ => self.s.builder.build_int_mul(a, b, "")?,
                });
            }
            Operation::Quotient(a, b) => {
                let bounds = [function.bound(a), function.bound(b)];
                let wide = bounds[0].width().max(bounds[1].width()).max(width);
                let (a, b) = (self.integer(a, wide)?, self.integer(b, wide)?);
                (self.s.quotient(a, b, bounds, self.often)?, true)
            }
            Operation::Remainder { dividend, divisor, quotient } => {
                let (divisor, quotient) = (self.integer(divisor, width)?, self.integer(quotient, width)?);
                let (dividend, whole) =
                    (self.integer(dividend, width)?, self.s.builder.build_int_mul(divisor, quotient, "")?);
                (self.s.builder.build_int_sub(dividend, whole, "")?, true)
            }
            Operation::Reduce(a, modulus) => {
                let operand = self.value(a).into_int_value();
                return self.s.reduce(operand, function.bound(a), modulus, width, self.often);
            }
            Operation::Absolute(a) => {
                let operand = self.integer(a, width)?;
                (if function.bound(a).may_be_negative() { self.s.absolute(operand)? } else { operand }, false)
            }
            Operation::Wrap { value, .. } if function.bound(value).is_within(bound) => {
                (self.integer(value, width)?, true)
            }
            Operation::Wrap { value, length: length @ ..8, signed }
                if self.often && barely_exceeds(function.bound(value), bound) =>
            {
                let operand = self.integer(value, 64)?;
                (self.s.wrap_counter(operand, length, signed)?, true)
            }
            Operation::Wrap { value, length, signed } => (self.integer(value, 8 * length as u32)?, signed),
            Operation::Assume(a, _) => (self.integer(a, width)?, true),
            Operation::Bitwise(how, a, b) => {
                let (a, b) = (self.integer(a, 64)?, self.integer(b, 64)?);
                (self.s.bitwise(how, a, b)?, false)
            }
            Operation::TrailingZeros(a) => {
                let operands = [self.integer(a, 64)?, self.s.int(1).const_zero()];
                (self.s.intrinsic("llvm.cttz", &operands)?, false)
            }
            Operation::PointerToInteger(pointer) => {
                let pointer = self.value(pointer).into_pointer_value();
                (self.s.builder.build_ptr_to_int(pointer, self.s.int(64), "")?, false)
            }
            Operation::Order(a, b, length) => {
                let (a, b) = (self.address(a)?, self.address(b)?);
                (self.s.order(a, b, length, self.often)?, true)
            }
            Operation::InstanceLength(instance) => (self.s.word(self.s.plan.instance_lengths[index(instance)]), false),
            _ => unreachable!("{operation:?} gives no integer"),
        };
        self.s.resize(result, width, signed)
    }

    fn test(&mut self, operation: &Operation) -> Result<IntValue<'c>> {
        Ok(match *operation {
            Operation::Compare(predicate, a, b) if self.function.instructions[a].ty == Type::Pointer => {
                let (a, b) = (self.value(a).into_pointer_value(), self.value(b).into_pointer_value());
                self.s.builder.build_int_compare(int_predicate(predicate, false), a, b, "")?
            }
            Operation::Compare(predicate, a, b) => {
                let both = self.function.bound(a).union(self.function.bound(b));
                let unsigned = both.is_within(ir::Bound::U64);
                let width = if unsigned { 64 } else { both.width() };
                let (a, b) = (self.integer(a, width)?, self.integer(b, width)?);
                self.s.builder.build_int_compare(int_predicate(predicate, !unsigned), a, b, "")?
            }
            Operation::Not(a) => {
                let a = self.truth(a);
                self.s.builder.build_not(a, "")?
            }
            Operation::And(a, b) | Operation::Or(a, b) => {
                let (a, b) = (self.truth(a), self.truth(b));
                let builder = &self.s.builder;
                if matches!(operation, Operation::And(..)) {
                    builder.build_and(a, b, "")?
                } else {
                    builder.build_or(a, b, "")?
                }
            }
            Operation::Equal(a, b, length) => {
                let (a, b) = (self.address(a)?, self.address(b)?);
                if self.often && length > 64 {
                    self.s.equal_or_soon_not(a, b, length)?
                } else {
                    self.s.equal(a, b, length, self.often)?
                }
            }
            Operation::IsValid { place, numeric, length, host_sign } => {
                let address = self.address(place)?;
                self.s.is_valid(address, numeric, length, host_sign, self.often)?
            }
            Operation::AllWithin(place, length, least, greatest) => {
                let address = self.address(place)?;
                self.s.all_within(address, length, least, greatest, self.often)?
            }
            _ => unreachable!("{operation:?} gives no truth"),
        })
    }

    fn effect(&mut self, operation: &Operation) -> Result<()> {
        match *operation {
            Operation::Set(variable, value) => {
                let (ty, address) = self.variable(variable)?;
                let value = self.converted(value, ty)?;
                self.s.builder.build_store(address, value)?;
            }
            Operation::Store(place, Cell::Number(numeric, length), value) => {
                let address = self.address(place)?;
                match self.function.bound(value).constant() {
                    Some(constant) => self.s.store_constant(address, numeric, length, constant)?,
                    None => {
                        let integer = self.integer(value, crate::number::store_width(numeric))?;
                        let negative = self.function.bound(value).may_be_negative();
                        self.s.store_number(address, numeric, length, integer, negative, self.often)?;
                    }
                }
            }
            Operation::Store(place, cell, value) => {
                let ty = match cell {
                    Cell::Bounded(bound) => self.s.int(bound.width()).into(),
                    Cell::Single => self.s.context.f32_type().into(),
                    _ => self.llvm_type(self.function.instructions[value].ty),
                };
                let (address, value) = (self.address(place)?, self.converted(value, ty)?);
                self.s.store(address, value)?;
            }
            Operation::Edit(place, edited, value) => {
                let (address, value) =
                    (self.address(place)?, self.integer(value, if edited.digits > 18 { 128 } else { 64 })?);
                self.s.edit(address, edited, value, self.often)?;
            }
            Operation::Copy { target, source, length } => {
                let size = self.function.bound(length).constant().filter(|_| self.often).map(|size| size as usize);
                let by_seams = size.and_then(|size| Some((size, self.s.plan.seams.pieces(source, size)?)));
                let (to, from, length) = (self.address(target)?, self.address(source)?, self.integer(length, 64)?);
                match by_seams {
                    // Anything long but an element of a table may soon be read whole in its turn.
                    Some((size, pieces)) if size <= 8 || target.index.is_some() => {
                        self.s.copy_by_seams(to, from, size, pieces)?
                    }
                    _ => self.s.copy(to, from, length)?,
                }
            }
            Operation::Fill { target, byte, length } => {
                let (target, byte, length) = (self.address(target)?, self.integer(byte, 8)?, self.integer(length, 64)?);
                self.s.fill(target, byte, length)?;
            }
            Operation::EnterInstance(address) => self.instance = Some(self.value(address).into_pointer_value()),
            Operation::Fence(address) => {
                let address = self.value(address).into_pointer_value();
                self.s.fence(address)?;
            }
            Operation::Prefetch(place) => {
                let address = self.address(place)?;
                self.s.prefetch(address)?;
            }
            Operation::Updated(..) => {}
            _ => unreachable!("{operation:?} has a result"),
        }
        Ok(())
    }

    /// An array of descriptors: a constant if it can be, which takes no code.
    fn describe(&mut self, fields: &[Descriptor]) -> Result<PointerValue<'c>> {
        let mut words: Vec<BasicValueEnum> = Vec::new();
        let mut constant = true;
        for field in fields {
            let (length, data, attribute) =
                (self.integer(field.length, 64)?, self.value(field.data), self.value(field.attribute));
            constant &=
                length.is_const() && data.into_pointer_value().is_const() && attribute.into_pointer_value().is_const();
            words.extend([length.into(), data, attribute]);
        }
        if constant {
            return Ok(self.s.private_constant(self.s.context.const_struct(&words, false).into(), 8));
        }
        let array = self.s.stack(self.s.context.i64_type().array_type(words.len() as u32).into())?;
        for (number, word) in words.into_iter().enumerate() {
            self.s.builder.build_store(self.s.advance(array, 8 * number)?, word)?;
        }
        Ok(array)
    }

    fn call(
        &mut self,
        callee: &Callee,
        arguments: &[(Value, Passed)],
        result: Passed,
    ) -> Result<Option<BasicValueEnum<'c>>> {
        let mut values: Vec<BasicMetadataValueEnum> = Vec::new();
        if let Callee::Function(callee) = callee
            && takes_instance(&self.s.module.functions[*callee])
        {
            values.extend(self.instance.map(BasicMetadataValueEnum::from));
        }
        for &(argument, passed) in arguments {
            let ty = self.s.passed(passed).expect("an argument has a type");
            values.push(self.converted(argument, ty)?.into());
        }
        let call = match *callee {
            Callee::Runtime(function) => {
                let call = self.s.builder.build_call(self.s.runtime(function), &values, "")?;
                let is_closed = matches!(function.signature().effect, Effect::Closed | Effect::Writes | Effect::Reads);
                self.s
                    .aliases
                    .mark(self.s.current_block().get_last_instruction(), is_closed.then_some(self.s.aliases.reachable));
                call
            }
            Callee::Function(function) => {
                let function = self.s.function(function);
                self.s.builder.build_call(function, &values, "")?
            }
            Callee::Address(address) => {
                let parameters: Vec<_> = arguments.iter().map(|argument| argument.1).collect();
                let (ty, address) =
                    (self.s.signature(&parameters, result, true), self.value(address).into_pointer_value());
                self.s.builder.build_indirect_call(ty, address, &values, "")?
            }
        };
        call.try_as_basic_value().basic().map(|value| self.widened(value)).transpose()
    }

    fn exit(&mut self, exit: &Exit) -> Result<()> {
        match *exit {
            Exit::Jump(target) => _ = self.s.builder.build_unconditional_branch(self.blocks[target])?,
            Exit::Branch { condition, then, otherwise } => {
                let condition = self.truth(condition);
                let [then_cold, otherwise_cold] = [then, otherwise].map(|block| self.function.blocks[block].cold);
                let expected = (then_cold != otherwise_cold).then_some(otherwise_cold);
                self.s.branch(condition, self.blocks[then], self.blocks[otherwise], expected)?;
            }
            Exit::Switch { selector, ref cases, otherwise } => {
                let width = self.function.bound(selector).width();
                let selector = self.integer(selector, width)?;
                let case = |&(case, target): &(i64, BlockId)| {
                    (self.s.constant_integer(width, case.into()), self.blocks[target])
                };
                self.s.builder.build_switch(
                    selector,
                    self.blocks[otherwise],
                    &cases.iter().map(case).collect::<Vec<_>>(),
                )?;
            }
            Exit::Return(value) => {
                let value = value.zip(self.s.passed(self.function.result)).map(|(value, ty)| self.converted(value, ty));
                self.s.builder.build_return(value.transpose()?.as_ref().map(|value| value as &dyn BasicValue))?;
            }
            Exit::Unreachable => _ = self.s.builder.build_unreachable()?,
        }
        Ok(())
    }
}

/// Whether a bound is that of a counter that has taken one step.
fn barely_exceeds(bound: ir::Bound, limit: ir::Bound) -> bool {
    bound.is_within(limit.sum(ir::Bound::Range(-100, 100)))
}

fn int_predicate(predicate: Predicate, signed: bool) -> IntPredicate {
    let (if_signed, if_unsigned) = match predicate {
        Predicate::Equal => (IntPredicate::EQ, IntPredicate::EQ),
        Predicate::NotEqual => (IntPredicate::NE, IntPredicate::NE),
        Predicate::Less => (IntPredicate::SLT, IntPredicate::ULT),
        Predicate::NotLess => (IntPredicate::SGE, IntPredicate::UGE),
        Predicate::Greater => (IntPredicate::SGT, IntPredicate::UGT),
        Predicate::NotGreater => (IntPredicate::SLE, IntPredicate::ULE),
    };
    if signed { if_signed } else { if_unsigned }
}
