//! The layer of the state of checking that declares records.

use rustc_hash::FxHashMap;

use crate::context::extends;
use crate::model::ItemId;
use crate::operand::OperandChecker;

pub struct DataChecker<'s> {
    operands: OperandChecker<'s>,
    /// What each SAME AS clause named where it was written, by its place in the source.
    pub(super) models: FxHashMap<u32, ItemId>,
}

extends!(DataChecker, operands: OperandChecker);

impl<'s> DataChecker<'s> {
    pub fn new(operands: OperandChecker<'s>) -> Self {
        DataChecker { operands, models: FxHashMap::default() }
    }

    pub fn enter_program(&mut self) {
        self.operands.enter_program();
        self.models.clear();
    }
}
