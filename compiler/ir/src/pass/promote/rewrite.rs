//! Sends loads and stores to the shadows, and keeps bytes and shadows in step.

use super::item::{
    Item, Items, Touch, accessed, constant_write, copied, exact, extent, load_shadow, overlapping, own_place,
    shadow_place, touches,
};
use super::select::copies_as_number;
use crate::{Function, Instruction, Operation, StorageId, Value};

pub fn rewrite(function: &mut Function, items: &Items) {
    let item = |(storage, at): (StorageId, usize)| &items[&storage][at];
    rewrite_blocks(function, |function, value, output| {
        let operation = function.instructions[value].operation.clone();
        let mut rewriter = Rewriter { function, origin: value, output };
        if let Some(key) = accessed(items, &operation) {
            match operation {
                Operation::Store(.., stored) => rewriter.store(key.0, item(key), stored),
                _ => {
                    rewriter.function.instructions[value].operation = load_shadow(item(key));
                    rewriter.output.push(value);
                }
            }
        } else if let Some([from, to]) = copied(items, rewriter.function, &operation)
            && copies_as_number(item(from), item(to))
        {
            let number = rewriter.emit(load_shadow(item(from)));
            rewriter.store(to.0, item(to), number);
        } else if let Operation::IsValid { place, numeric, length, .. } = operation
            && exact(items, place, Some(length)).map(item).is_some_and(|item| !item.written && item.numeric == numeric)
        {
            rewriter.function.instructions[value].operation = Operation::Truth(true);
            rewriter.output.push(value);
        } else if constant_write(rewriter.function, &operation).is_some() {
            rewriter.output.push(value);
        } else {
            rewriter.synchronize(items, &operation);
        }
    });
}

struct Rewriter<'a> {
    function: &'a mut Function,
    origin: Value,
    output: &'a mut Vec<Value>,
}

impl Rewriter<'_> {
    fn emit(&mut self, operation: Operation) -> Value {
        let value = create(self.function, self.origin, operation);
        self.output.push(value);
        value
    }

    fn store(&mut self, storage: StorageId, item: &Item, mut value: Value) {
        if item.is_binary() {
            value = self.emit(Operation::Wrap { value, length: item.bytes.len(), signed: item.numeric.signed });
        }
        self.emit(Operation::Store(shadow_place(item), item.shadow_cell(), value));
        if item.read && item.written {
            self.emit(Operation::Store(own_place(storage, item), item.cell(), value));
        }
    }

    /// Keeps the original operation, with the bytes brought up to date before it and the shadows after it.
    fn synchronize(&mut self, items: &Items, operation: &Operation) {
        let mut touched = Vec::new();
        for (place, length, touch) in touches(self.function, operation) {
            let Some((storage, bytes)) = extent(place, length) else { continue };
            let Some(items) = items.get(&storage) else { continue };
            touched.extend(items[overlapping(items, &bytes)].iter().map(|item| (storage, item, touch)));
        }
        for &(storage, item, _) in touched.iter().filter(|(_, item, touch)| *touch == Touch::Read && !item.written) {
            let value = self.emit(load_shadow(item));
            self.emit(Operation::Store(own_place(storage, item), item.cell(), value));
        }
        self.output.push(self.origin);
        for &(storage, item, _) in touched.iter().filter(|(.., touch)| *touch != Touch::Read) {
            let value = self.emit(Operation::Load(own_place(storage, item), item.cell()));
            self.emit(Operation::Store(shadow_place(item), item.shadow_cell(), value));
        }
    }
}

/// A new instruction at the source position of `origin`, not yet in any block.
pub fn create(function: &mut Function, origin: Value, operation: Operation) -> Value {
    let (ty, position) = (operation.result_type(function), function.instructions[origin].position);
    function.instructions.alloc(Instruction { operation, ty, position })
}

/// Replaces each instruction by those that `replace` appends for it.
pub fn rewrite_blocks(function: &mut Function, mut replace: impl FnMut(&mut Function, Value, &mut Vec<Value>)) {
    for block in function.blocks.iter().map(|(id, _)| id).collect::<Vec<_>>() {
        let mut output = Vec::new();
        for value in std::mem::take(&mut function.blocks[block].instructions) {
            replace(function, value, &mut output);
        }
        function.blocks[block].instructions = output;
    }
}
