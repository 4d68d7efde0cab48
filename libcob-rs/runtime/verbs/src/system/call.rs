//! The arguments of a call of a system routine.

use ferrocob_state::operand::Operand;
use ferrocob_state::region::Region;
use ferrocob_state::thread::Thread;

/// One call of a routine. It has at least as many arguments as the routine takes, but any may be OMITTED.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub thread: &'static Thread,
    pub arguments: &'a [Operand<'a>],
}

impl<'a> Call<'a> {
    pub fn get(self, index: usize) -> Option<Operand<'a>> {
        self.arguments.get(index)?.present()
    }

    pub fn integer(self, index: usize) -> i64 {
        self.get(index).map_or(0, Operand::integer)
    }

    /// Empty if the argument is omitted.
    pub fn region(self, index: usize) -> Region<'a> {
        self.get(index).map(Operand::region).unwrap_or_default()
    }

    /// The first `length` bytes from the argument's address, which may go past the item that was named.
    pub fn storage(self, index: usize, length: i64) -> Region<'a> {
        // SAFETY: the program vouches for the length, as it would to a C function.
        self.get(index)
            .map_or(Region::default(), |operand| unsafe { Region::new(operand.address(), length.max(0) as usize) })
    }

    /// A parameter that Micro Focus declares as COMP-X, in whatever item the program has passed.
    pub fn unsigned(self, index: usize) -> u64 {
        match self.get(index) {
            Some(operand) if !operand.format().is_numeric() => {
                operand.region().cells().iter().take(8).fold(0, |sum, byte| sum << 8 | u64::from(byte.get()))
            }
            _ => self.integer(index) as u64,
        }
    }

    pub fn store_unsigned(self, index: usize, value: u64) {
        match self.get(index) {
            Some(operand) if operand.format().is_numeric() => operand.store_integer(value as i64),
            _ => self.region(index).cells().iter().rev().zip(value.to_le_bytes()).for_each(|(cell, low)| cell.set(low)),
        }
    }
}
