//! Builds a function an operation at a time, folding what is constant.

use ferrocob_values::decimal::power_of_ten;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::{
    Access, Base, Block, BlockId, Bound, Callee, Cell, Exit, Function, Instruction, Operation, Place, Position,
    Predicate, Runtime, Slot, Symbol, Type, Value, Variable, VariableId,
};

pub struct Builder {
    pub function: Function,
    /// Given to the operations that follow.
    pub position: Position,
    current: BlockId,
}

impl Builder {
    pub fn new(mut function: Function) -> Builder {
        let position = function.position;
        let current = function.blocks.alloc(empty_block(false));
        Builder { function, position, current }
    }

    /// Builds every block of a function anew. `replace` gets each instruction in turn, and may [`Self::keep`] it, add
    /// others around it, and branch.
    pub fn rebuild(function: &mut Function, mut replace: impl FnMut(&mut Builder, Value)) {
        let blocks: Vec<BlockId> = function.blocks.iter().map(|(id, _)| id).collect();
        let Some(&current) = blocks.first() else { return };
        let empty = Function::new(String::new(), function.linkage, Vec::new(), function.result);
        let mut builder =
            Builder { position: function.position, function: std::mem::replace(function, empty), current };
        for id in blocks {
            let block = &mut builder.function.blocks[id];
            let old = std::mem::replace(block, empty_block(block.cold));
            builder.current = id;
            for value in old.instructions {
                builder.position = builder.function.instructions[value].position;
                replace(&mut builder, value);
            }
            builder.position = old.exit_position;
            builder.exit_to(old.exit, id);
        }
        *function = builder.function;
    }

    /// An instruction that is not folded, and in no block yet.
    pub fn create(&mut self, operation: Operation) -> Value {
        let ty = operation.result_type(&self.function);
        self.function.instructions.alloc(Instruction { operation, ty, position: self.position })
    }

    /// Appends an instruction that is in no block.
    pub fn keep(&mut self, value: Value) {
        self.function.blocks[self.current].instructions.push(value);
    }

    /// A block that is as cold as the current one.
    pub fn block(&mut self) -> BlockId {
        self.function.blocks.alloc(empty_block(self.function.blocks[self.current].cold))
    }

    pub fn cold_block(&mut self) -> BlockId {
        self.function.blocks.alloc(empty_block(true))
    }

    pub fn switch_to(&mut self, block: BlockId) {
        self.current = block;
    }

    /// Ends the current block. What follows goes into one that nothing reaches, until `switch_to`.
    pub fn exit(&mut self, exit: Exit) {
        let unreached = self.block();
        self.exit_to(exit, unreached);
    }

    /// Ends the current block and goes on building in `next`.
    pub fn exit_to(&mut self, exit: Exit, next: BlockId) {
        let block = &mut self.function.blocks[self.current];
        block.exit = exit;
        block.exit_position = self.position;
        self.current = next;
    }

    pub fn jump(&mut self, target: BlockId) {
        self.exit(Exit::Jump(target));
    }

    /// Falls into `block` and goes on building there.
    pub fn enter(&mut self, block: BlockId) {
        self.exit_to(Exit::Jump(block), block);
    }

    /// Branches, and goes on building in `then`.
    pub fn branch(&mut self, condition: Value, then: BlockId, otherwise: BlockId) {
        self.exit_to(Exit::Branch { condition, then, otherwise }, then);
    }

    /// Leaves for `target` if the condition holds, and otherwise goes on.
    pub fn jump_if(&mut self, condition: Value, target: BlockId) {
        if self.truth_of(condition) != Some(false) {
            let next = self.block();
            self.exit_to(Exit::Branch { condition, then: target, otherwise: next }, next);
        }
    }

    pub fn emit(&mut self, operation: Operation) -> Value {
        let ty = operation.result_type(&self.function);
        let operation = folded(&operation, ty, &self.function).unwrap_or(operation);
        let placed = !operation.is_constant();
        let value = self.function.instructions.alloc(Instruction { operation, ty, position: self.position });
        if placed {
            self.function.blocks[self.current].instructions.push(value);
        }
        value
    }

    pub fn ty(&self, value: Value) -> Type {
        self.function.instructions[value].ty
    }

    pub fn bound(&self, value: Value) -> Bound {
        self.function.bound(value)
    }

    pub fn constant_of(&self, value: Value) -> Option<i128> {
        self.bound(value).constant()
    }

    pub fn size_of(&self, value: Value) -> Option<usize> {
        self.constant_of(value).and_then(|constant| constant.try_into().ok())
    }

    pub fn truth_of(&self, value: Value) -> Option<bool> {
        self.function.instructions[value].operation.decided(&self.function)
    }

    pub fn integer(&mut self, value: impl Into<i128>) -> Value {
        self.emit(Operation::Integer(value.into()))
    }

    pub fn size(&mut self, value: usize) -> Value {
        self.integer(value as u64)
    }

    pub fn big(&mut self, value: &BigInt) -> Value {
        let small = value.to_i128().filter(|&small| small > i128::MIN);
        self.emit(small.map_or_else(|| Operation::Big(value.clone()), Operation::Integer))
    }

    pub fn power_of_ten(&mut self, exponent: u32) -> Value {
        self.big(&power_of_ten(exponent))
    }

    pub fn truth(&mut self, truth: bool) -> Value {
        self.emit(Operation::Truth(truth))
    }

    pub fn null(&mut self) -> Value {
        self.emit(Operation::Null)
    }

    pub fn symbol(&mut self, symbol: Symbol) -> Value {
        self.emit(Operation::Symbol(symbol))
    }

    pub fn add(&mut self, left: Value, right: Value) -> Value {
        match (self.constant_of(left), self.constant_of(right)) {
            (_, Some(0)) => left,
            (Some(0), _) => right,
            _ => self.emit(Operation::Add(left, right)),
        }
    }

    pub fn add_constant(&mut self, left: Value, right: impl Into<i128>) -> Value {
        let right = self.integer(right);
        self.add(left, right)
    }

    pub fn subtract(&mut self, left: Value, right: Value) -> Value {
        if self.constant_of(right) == Some(0) { left } else { self.emit(Operation::Subtract(left, right)) }
    }

    pub fn negate(&mut self, value: Value) -> Value {
        let zero = self.integer(0);
        self.subtract(zero, value)
    }

    pub fn multiply(&mut self, left: Value, right: Value) -> Value {
        match (self.constant_of(left), self.constant_of(right)) {
            (_, Some(1)) => left,
            (Some(1), _) => right,
            _ => self.emit(Operation::Multiply(left, right)),
        }
    }

    pub fn quotient(&mut self, dividend: Value, divisor: Value) -> Value {
        if self.constant_of(divisor) == Some(1) { dividend } else { self.emit(Operation::Quotient(dividend, divisor)) }
    }

    pub fn quotient_and_remainder(&mut self, dividend: Value, divisor: Value) -> (Value, Value) {
        let quotient = self.quotient(dividend, divisor);
        (quotient, self.emit(Operation::Remainder { dividend, divisor, quotient }))
    }

    pub fn absolute(&mut self, value: Value) -> Value {
        if self.bound(value).may_be_negative() { self.emit(Operation::Absolute(value)) } else { value }
    }

    pub fn wrap(&mut self, value: Value, length: usize, signed: bool) -> Value {
        let fits = self.bound(value).is_within(Bound::of_bytes(length, signed));
        if fits { value } else { self.emit(Operation::Wrap { value, length, signed }) }
    }

    pub fn assume(&mut self, value: Value, bound: Bound) -> Value {
        if self.bound(value).is_within(bound) { value } else { self.emit(Operation::Assume(value, bound)) }
    }

    pub fn compare(&mut self, predicate: Predicate, left: Value, right: Value) -> Value {
        self.emit(Operation::Compare(predicate, left, right))
    }

    pub fn compare_with(&mut self, predicate: Predicate, left: Value, right: impl Into<i128>) -> Value {
        let right = self.integer(right);
        self.compare(predicate, left, right)
    }

    /// Whether `value` is below `least` or above `greatest`.
    pub fn outside(&mut self, value: Value, least: impl Into<i128>, greatest: Value) -> Value {
        let below = self.compare_with(Predicate::Less, value, least);
        let above = self.compare(Predicate::Greater, value, greatest);
        self.or(below, above)
    }

    pub fn is_zero(&mut self, value: Value) -> Value {
        let zero = if self.ty(value) == Type::Pointer { self.null() } else { self.integer(0) };
        self.compare(Predicate::Equal, value, zero)
    }

    pub fn is_not_zero(&mut self, value: Value) -> Value {
        let zero = self.is_zero(value);
        self.not(zero)
    }

    pub fn not(&mut self, value: Value) -> Value {
        self.emit(Operation::Not(value))
    }

    pub fn and(&mut self, left: Value, right: Value) -> Value {
        match (self.truth_of(left), self.truth_of(right)) {
            (Some(true), _) => right,
            (_, Some(true)) => left,
            _ => self.emit(Operation::And(left, right)),
        }
    }

    pub fn or(&mut self, left: Value, right: Value) -> Value {
        match (self.truth_of(left), self.truth_of(right)) {
            (Some(false), _) => right,
            (_, Some(false)) => left,
            _ => self.emit(Operation::Or(left, right)),
        }
    }

    pub fn select(&mut self, condition: Value, then: Value, otherwise: Value) -> Value {
        match self.truth_of(condition) {
            Some(true) => then,
            Some(false) => otherwise,
            None => self.emit(Operation::Select(condition, then, otherwise)),
        }
    }

    pub fn select_constant(&mut self, condition: Value, then: i128, otherwise: i128) -> Value {
        let then = self.integer(then);
        let otherwise = self.integer(otherwise);
        self.select(condition, then, otherwise)
    }

    pub fn minimum(&mut self, left: Value, right: Value) -> Value {
        let less = self.compare(Predicate::Less, left, right);
        self.select(less, left, right)
    }

    pub fn maximum(&mut self, left: Value, right: Value) -> Value {
        let less = self.compare(Predicate::Less, left, right);
        self.select(less, right, left)
    }

    /// The nearest value from `least` to `greatest`.
    pub fn clamp(&mut self, value: Value, least: i128, greatest: i128) -> Value {
        let low = self.integer(least);
        let high = self.integer(greatest);
        let raised = self.maximum(value, low);
        let lowered = self.minimum(raised, high);
        self.assume(lowered, Bound::Range(least, greatest))
    }

    /// A variable with no value yet.
    pub fn declare(&mut self, ty: Type) -> VariableId {
        self.function.variables.alloc(Variable { ty })
    }

    pub fn variable(&mut self, ty: Type, initial: Value) -> VariableId {
        let variable = self.declare(ty);
        self.set(variable, initial);
        variable
    }

    pub fn get(&mut self, variable: VariableId) -> Value {
        self.emit(Operation::Get(variable))
    }

    pub fn set(&mut self, variable: VariableId, value: Value) {
        self.emit(Operation::Set(variable, value));
    }

    pub fn slot(&mut self, length: usize) -> Place {
        Place::at(Base::Slot(self.function.slots.alloc(Slot { length })))
    }

    /// `bytes` further on.
    pub fn advance(&mut self, place: Place, bytes: Value) -> Place {
        match self.constant_of(bytes) {
            Some(constant) => Place { offset: place.offset.wrapping_add(constant as i64), ..place },
            None => Place { index: Some(place.index.map_or(bytes, |index| self.add(index, bytes))), ..place },
        }
    }

    pub fn address(&mut self, place: Place, access: Access) -> Value {
        match place {
            Place { base: Base::Pointer(pointer), offset: 0, index: None, .. } => pointer,
            Place { base: Base::Constant(constant), offset: 0, index: None, .. } => {
                self.symbol(Symbol::Constant(constant))
            }
            _ => self.emit(Operation::Address(place, access)),
        }
    }

    pub fn load(&mut self, place: Place, cell: Cell) -> Value {
        self.emit(Operation::Load(place, cell))
    }

    pub fn store(&mut self, place: Place, cell: Cell, value: Value) {
        self.emit(Operation::Store(place, cell, value));
    }

    pub fn store_constant(&mut self, place: Place, cell: Cell, value: impl Into<i128>) {
        let value = self.integer(value);
        self.store(place, cell, value);
    }

    pub fn copy(&mut self, target: Place, source: Place, length: Value) {
        if self.constant_of(length) != Some(0) {
            self.emit(Operation::Copy { target, source, length });
        }
    }

    pub fn fill(&mut self, target: Place, byte: u8, length: Value) {
        if self.constant_of(length) != Some(0) {
            let byte = self.integer(byte);
            self.emit(Operation::Fill { target, byte, length });
        }
    }

    /// Calls the runtime. After a function that does not return, nothing is reached.
    pub fn runtime(&mut self, function: Runtime, arguments: &[Value]) -> Value {
        let signature = function.signature();
        let arguments = arguments.iter().copied().zip(signature.parameters.iter().copied()).collect();
        let value =
            self.emit(Operation::Call { callee: Callee::Runtime(function), arguments, result: signature.result });
        if signature.effect == ferrocob_abi::function::Effect::Ends {
            self.exit(Exit::Unreachable);
        }
        value
    }
}

fn empty_block(cold: bool) -> Block {
    Block { instructions: Vec::new(), exit: Exit::Unreachable, exit_position: Position::default(), cold }
}

/// The constant that an operation of this type is sure to give.
pub(crate) fn folded(operation: &Operation, ty: Type, function: &Function) -> Option<Operation> {
    let constant = |value| function.bound(value).constant();
    match (ty, operation) {
        (Type::Truth, _) => operation.decided(function).map(Operation::Truth),
        (_, &Operation::Remainder { dividend, divisor, .. }) if constant(dividend).is_some() => {
            constant(dividend)?.checked_rem(constant(divisor)?).map(Operation::Integer)
        }
        (_, &Operation::Reduce(value, modulus)) => constant(value).map(|value| Operation::Integer(value % modulus)),
        (Type::Integer(bound), _) if !operation.has_effect() => bound.constant().map(Operation::Integer),
        _ => None,
    }
}
