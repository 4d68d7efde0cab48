//! Programs: finding them, activating them, cancelling them, and starting them as run units.

mod activation;
mod blocks;
mod cancel;
mod handover;
mod launch;
pub mod loader;
mod resolve;
mod search;

use std::cell::RefCell;
use std::ffi::c_void;
use std::ops::Deref;

use ferrocob_abi::program::{self as abi, Entry};
use ferrocob_values::compare::Collation;
use rustc_hash::FxHashMap;

pub use activation::{ferrocob_activate, ferrocob_callable, ferrocob_check_stack};
pub use blocks::{Blocks, ferrocob_instance};
pub use cancel::{cancel, cancel_all, ferrocob_cancel_instance};
pub use handover::{ferrocob_hand_back, ferrocob_hand_over};
pub use launch::{Successor, ferrocob_launch, leave};
pub use resolve::{Unresolved, ferrocob_resolve, resolve};

use crate::operand::{c_bytes, slice};
use activation::Activated;

/// The programs that a run unit knows.
#[derive(Default)]
pub struct Registry {
    known: RefCell<FxHashMap<Vec<u8>, Known>>,
    /// Each comes from a box, and is the `state` of its instance.
    instances: RefCell<Vec<*mut Activated>>,
}

/// What a name stands for.
#[derive(Clone, Copy)]
struct Known {
    function: *const c_void,
    /// Absent for a C function, and for a program that has not run.
    program: Option<Program>,
}

/// The description of a program whose module is loaded.
#[derive(Clone, Copy)]
pub struct Program(&'static abi::Program);

impl Program {
    /// # Safety
    /// The pointer is null, or is to the description in a module that stays loaded while the result is used.
    #[inline]
    pub unsafe fn at(description: *const abi::Program) -> Option<Program> {
        // SAFETY: the caller's promise.
        unsafe { description.as_ref() }.map(Program)
    }

    pub fn address(self) -> *const abi::Program {
        self.0
    }

    pub fn has(self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    pub fn name(self) -> &'static [u8] {
        // SAFETY: here and below, what a description points to is a constant of the same module.
        unsafe { c_bytes(self.0.name) }
    }

    pub fn source(self) -> &'static [u8] {
        unsafe { c_bytes(self.0.source) }
    }

    pub fn compiled(self) -> &'static [u8] {
        unsafe { slice(self.0.compiled.cast(), 21) }
    }

    #[inline]
    pub fn collation(self) -> Option<&'static Collation> {
        unsafe { self.0.collation.as_ref() }
    }

    pub fn parent(self) -> Option<Program> {
        unsafe { Program::at(self.0.parent) }
    }

    /// This program, then those that contain it.
    pub fn lineage(self) -> impl Iterator<Item = Program> {
        std::iter::successors(Some(self), |program| program.parent())
    }

    fn entries(self) -> impl Iterator<Item = (&'static [u8], Known)> {
        Self::named(unsafe { slice(self.0.entries, self.entry_count) })
    }

    fn visible(self) -> impl Iterator<Item = (&'static [u8], Known)> {
        Self::named(unsafe { slice(self.0.visible, self.visible_count) })
    }

    fn named(entries: &'static [Entry]) -> impl Iterator<Item = (&'static [u8], Known)> {
        entries.iter().map(|entry| unsafe {
            (c_bytes(entry.name), Known { function: entry.function, program: Program::at(entry.program) })
        })
    }
}

impl Deref for Program {
    type Target = abi::Program;

    fn deref(&self) -> &abi::Program {
        self.0
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Program) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}
