//! The arguments of a call of a system routine.

use ferrocob_os::raw::slice_mut;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;

/// One call of a routine. It has at least as many arguments as the routine takes, but any may be OMITTED.
#[derive(Clone, Copy)]
pub struct Call {
    pub thread: &'static Thread,
    pub arguments: &'static [Operand],
}

impl Call {
    pub fn get(self, index: usize) -> Option<Operand> {
        self.arguments.get(index)?.present()
    }

    pub fn integer(self, index: usize) -> i64 {
        self.get(index).map_or(0, Operand::integer)
    }

    pub fn bytes<'a>(self, index: usize) -> &'a mut [u8] {
        self.get(index).map_or(&mut [], Operand::bytes_mut)
    }

    /// The first `length` bytes from the argument's address, which may go past the item that was named.
    pub fn storage<'a>(self, index: usize, length: i64) -> &'a mut [u8] {
        // SAFETY: the program vouches for the length, as it would to a C function.
        self.get(index).map_or(&mut [], |operand| unsafe { slice_mut(operand.address(), length.max(0) as usize) })
    }

    /// A parameter that Micro Focus declares as COMP-X, in whatever item the program has passed.
    pub fn unsigned(self, index: usize) -> u64 {
        match self.get(index) {
            Some(operand) if !operand.format().is_numeric() => {
                operand.bytes().iter().take(8).fold(0, |sum, &byte| sum << 8 | u64::from(byte))
            }
            _ => self.integer(index) as u64,
        }
    }

    pub fn store_unsigned(self, index: usize, value: u64) {
        match self.get(index) {
            Some(operand) if operand.format().is_numeric() => operand.store_integer(value as i64),
            _ => self.bytes(index).iter_mut().rev().zip(value.to_le_bytes()).for_each(|(byte, low)| *byte = low),
        }
    }
}
