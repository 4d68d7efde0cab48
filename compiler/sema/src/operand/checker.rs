//! The layer of the state of checking that operands need.

use super::monitor::Debugging;
use crate::context::extends;
use crate::name::Resolver;

pub struct OperandChecker<'s> {
    resolver: Resolver<'s>,
    /// Where the next item would start in the record being declared, for `NEXT` in a constant.
    pub next_offset: usize,
    /// In the definition of a constant, the length of a table is that of all its elements.
    pub is_in_constant: bool,
    pub debugging: Debugging,
}

extends!(OperandChecker, resolver: Resolver);

impl<'s> OperandChecker<'s> {
    pub fn new(resolver: Resolver<'s>) -> Self {
        OperandChecker { resolver, next_offset: 0, is_in_constant: false, debugging: Debugging::default() }
    }

    pub fn enter_program(&mut self) {
        self.next_offset = 0;
        self.debugging = Debugging::default();
        self.procedures = Default::default();
        self.span = Default::default();
    }
}
