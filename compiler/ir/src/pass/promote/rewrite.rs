//! Sends loads and stores to the native copies, and keeps bytes and native copies in step.

use la_arena::Arena;

use super::image::image;
use super::item::{Item, Items, Upkeep};
use super::out_of_range::{self, Guards};
use super::touch::{Kind, touches};
use super::upkeep::{decode, flag, is_stale, load, note_written, update_bytes};
use crate::{Builder, Callee, Cell, Constant, Exit, FunctionId, Operation, Passed, Place, Predicate, Value};

#[derive(Clone, Copy)]
pub struct Rewriter<'a> {
    pub constants: &'a Arena<Constant>,
    pub items: &'a Items,
    pub guards: &'a Guards,
}

impl Rewriter<'_> {
    /// Appends what takes the place of an instruction. That still gives the same `value`.
    pub fn rewrite(&self, builder: &mut Builder, value: Value) {
        let operation = builder.function.instructions[value].operation.clone();
        if let Some(id) = self.items.accessed(&operation) {
            access(builder, value, operation, &self.items[id]);
        } else if let Some(transfer) = self.items.copied(&builder.function, &operation) {
            copy(builder, value, &self.items[transfer.source], &self.items[transfer.target]);
        } else if let Operation::Equal(left, right, length) | Operation::Order(left, right, length) = operation
            && let Some(id) = self.items.compared(left, right, length)
        {
            self.compare(builder, value, [left, right], &self.items[id]);
        } else {
            self.touch_bytes(builder, value, &operation);
        }
    }

    fn emit(&self, builder: &mut Builder, operation: Operation) -> Value {
        let value = builder.create(operation);
        self.rewrite(builder, value);
        value
    }

    /// Two runs of digits, one of which is `item`, are in the order of their values.
    fn compare(&self, builder: &mut Builder, value: Value, places: [Place; 2], item: &Item) {
        let by_bytes = builder.function.instructions[value].operation.clone();
        let result = builder.declare(builder.ty(value));
        let junk = builder.cold_block();
        let end = builder.block();
        for place in places {
            let test = Operation::IsValid { place, numeric: item.numeric, length: item.bytes.len(), host_sign: false };
            let is_valid = self.emit(builder, test);
            let is_junk = builder.not(is_valid);
            builder.jump_if(is_junk, junk);
        }
        let [left, right] = places.map(|place| self.emit(builder, Operation::Load(place, item.cell())));
        let by_value = if let Operation::Equal(..) = by_bytes {
            builder.compare(Predicate::Equal, left, right)
        } else {
            let [is_greater, is_less] =
                [Predicate::Greater, Predicate::Less].map(|how| builder.compare(how, left, right));
            let [above, below] = [is_greater, is_less].map(|holds| builder.select_constant(holds, 1, 0));
            builder.subtract(above, below)
        };
        builder.set(result, by_value);
        builder.exit_to(Exit::Jump(end), junk);
        let original = builder.create(by_bytes.clone());
        self.touch_bytes(builder, original, &by_bytes);
        builder.set(result, original);
        builder.enter(end);
        builder.function.instructions[value].operation = Operation::Get(result);
        builder.keep(value);
    }

    /// Keeps an operation, with the bytes brought up to date before it and the native copies after it.
    fn touch_bytes(&self, builder: &mut Builder, value: Value, operation: &Operation) {
        let Rewriter { constants, items, guards } = *self;
        let mut written = Vec::new();
        let mut guarded_write = None;
        for touch in touches(&builder.function, operation) {
            if let Some((storage, bytes)) = touch.fixed_bytes() {
                let covered = items.overlapping(storage, &bytes).map(|id| &items[id]);
                match touch.kind {
                    Kind::Read => covered.for_each(|item| update_bytes(builder, item)),
                    // Only items that are covered whole are left.
                    _ => written.extend(covered),
                }
            } else if let Some((out_of_range, guard)) = out_of_range::check(builder, items, guards, touch) {
                call_if(builder, out_of_range, guard.before);
                guarded_write = (touch.kind == Kind::Write).then_some((out_of_range, guard));
            }
        }
        builder.keep(value);
        for item in written {
            match image(constants, &builder.function, operation, item) {
                Some(image) => {
                    let number = builder.integer(image.value);
                    note_written(builder, item, number);
                }
                None => decode(builder, item),
            }
        }
        if let Some((out_of_range, guard)) = guarded_write {
            call_if(builder, out_of_range, guard.after);
        }
    }
}

/// A load, a store or a class test of the item itself.
fn access(builder: &mut Builder, value: Value, operation: Operation, item: &Item) {
    let replacement = match (operation, item.upkeep()) {
        (Operation::Store(.., stored), _) => return store(builder, item, stored),
        (Operation::Load(..), _) => Operation::Load(item.copy_place(), item.copy_cell()),
        _ if !item.may_hold_junk => Operation::Truth(true),
        (test, Upkeep::Flagged { stale }) => Operation::Or(is_stale(builder, stale), builder.emit(test)),
        (test, _) => test,
    };
    builder.function.instructions[value].operation = replacement;
    builder.keep(value);
}

/// `original` copies the bytes of one item to another of the same format.
fn copy(builder: &mut Builder, original: Value, source: &Item, target: &Item) {
    let number = load(builder, source);
    if !source.may_hold_junk {
        return store(builder, target, number);
    }
    match (source.upkeep(), target.upkeep()) {
        (Upkeep::Flagged { stale: from }, Upkeep::Flagged { stale: to }) => {
            let stale = builder.load(flag(from), Cell::BYTE);
            builder.store(flag(to), Cell::BYTE, stale);
            builder.store(target.copy_place(), target.copy_cell(), number);
        }
        _ => {
            update_bytes(builder, source);
            note_written(builder, target, number);
        }
    }
    builder.keep(original);
}

fn call_if(builder: &mut Builder, condition: Value, function: FunctionId) {
    let call = Operation::Call { callee: Callee::Function(function), arguments: Vec::new(), result: Passed::Nothing };
    let rare = builder.cold_block();
    let next = builder.block();
    builder.branch(condition, rare, next);
    builder.emit(call);
    builder.enter(next);
}

fn store(builder: &mut Builder, item: &Item, mut number: Value) {
    if item.is_binary() {
        number = builder.emit(Operation::Wrap { value: number, length: item.bytes.len(), signed: item.numeric.signed });
    }
    builder.store(item.copy_place(), item.copy_cell(), number);
    match item.upkeep() {
        Upkeep::Derived => {}
        Upkeep::Flagged { stale } => builder.store_constant(flag(stale), Cell::BYTE, 1),
        Upkeep::Mirrored => builder.store(item.place(), item.cell(), number),
    }
}
