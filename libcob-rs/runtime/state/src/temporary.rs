//! The storage for the result of a function at one call site.

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_values::Format;

use crate::operand::Operand;

pub struct Kept {
    descriptor: Descriptor,
    attribute: Attribute,
    bytes: Vec<u8>,
    /// The result before this one, which a nested or recursive call may have among its arguments.
    spare: Vec<u8>,
}

impl Default for Kept {
    #[cold]
    fn default() -> Self {
        let descriptor = Descriptor { length: 0, data: std::ptr::null_mut(), attribute: std::ptr::null() };
        Self {
            descriptor,
            attribute: Attribute::of(Format::TEXT),
            bytes: Vec::with_capacity(64),
            spare: Vec::with_capacity(64),
        }
    }
}

impl Kept {
    /// Keeps what `write` puts in an empty buffer, in the format that it returns.
    #[inline]
    pub fn fill<'a>(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Format<'a>) -> &mut Descriptor {
        self.spare.clear();
        self.attribute = Attribute::of(write(&mut self.spare));
        std::mem::swap(&mut self.bytes, &mut self.spare);
        self.descriptor =
            Descriptor { length: self.bytes.len(), data: self.bytes.as_mut_ptr(), attribute: &self.attribute };
        &mut self.descriptor
    }

    /// Keeps a copy of an operand, with its flags and these.
    pub fn copy(&mut self, operand: Operand, flags: u16) -> &Descriptor {
        let flags = operand.attribute().flags | flags;
        self.fill(|buffer| {
            operand.region().read(|bytes| buffer.extend_from_slice(bytes));
            operand.format()
        });
        self.attribute.flags = flags;
        &self.descriptor
    }
}

/// The arguments of a CALL, kept past the end of the statement.
#[derive(Default)]
pub struct Arguments {
    descriptors: Vec<Descriptor>,
    _copies: Box<[Kept]>,
}

impl Arguments {
    pub fn descriptors(&self) -> &[Descriptor] {
        &self.descriptors
    }

    /// The descriptors point to copies of the data that `is_copied` chooses, and otherwise to the caller's own.
    pub fn copy(operands: &[Operand], is_copied: impl Fn(Operand) -> bool) -> Self {
        let mut copies: Box<[Kept]> = operands.iter().map(|_| Kept::default()).collect();
        let describe = |(&operand, kept): (&Operand, &mut Kept)| {
            let copy = *kept.copy(operand, 0);
            if operand.present().is_some_and(&is_copied) {
                copy
            } else {
                Descriptor { data: operand.address(), ..copy }
            }
        };
        Self { descriptors: operands.iter().zip(&mut copies).map(describe).collect(), _copies: copies }
    }
}
