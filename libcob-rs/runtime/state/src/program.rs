//! The description of a compiled program, and the chain of those that are active.

use std::ffi::c_void;
use std::ops::Deref;
use std::sync::atomic::{AtomicU64, Ordering};

use ferrocob_abi::program::{self as abi, EntryPoint, Frame};
use ferrocob_values::compare::Collation;
use ferrocob_values::format::Symbols;

use ferrocob_os::control;
use ferrocob_os::raw::{c_bytes, lossy, slice};

static EPOCH: AtomicU64 = AtomicU64::new(1);

/// What a name stands for.
#[derive(Clone, Copy)]
pub struct Known {
    pub function: *const c_void,
    /// Absent for a C function, and for a program that has not run.
    pub program: Option<Program>,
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

    /// The SPECIAL-NAMES of the running program.
    #[inline]
    pub fn running_symbols() -> Symbols {
        // SAFETY: only this thread uses its head, and an active program's module is loaded.
        let running = unsafe {
            control::control_thread()
                .as_ref()
                .and_then(|head| frames(head.frame).find_map(|frame| Program::at(frame.program)))
        };
        running.map_or(Symbols::DEFAULT, |program| program.symbols)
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

    /// As FUNCTION MODULE-FORMATTED-DATE gives it.
    pub fn compiled_in_words(self) -> String {
        const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let [month, day, hour, minute, second] = [4, 6, 8, 10, 12].map(|at| lossy(&self.compiled()[at..at + 2]));
        let month = month.parse().ok().and_then(|month: usize| MONTHS.get(month.wrapping_sub(1))).unwrap_or(&"");
        format!("{month} {day} {} {hour}:{minute}:{second}", lossy(&self.compiled()[..4]))
    }

    /// The line at which the procedure of an entry point starts.
    pub fn entry_line(self, number: usize) -> Option<u32> {
        let is_there = self.version >= abi::FIRST_VERSION_WITH_ENTRY_LINES && number < self.entry_count;
        is_there.then(|| unsafe { self.0.entry_lines.add(number).read_unaligned() })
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

    pub fn entries(self) -> impl Iterator<Item = (&'static [u8], Known)> {
        Self::named(unsafe { slice(self.0.entries, self.entry_count) })
    }

    pub fn visible(self) -> impl Iterator<Item = (&'static [u8], Known)> {
        Self::named(unsafe { slice(self.0.visible, self.visible_count) })
    }

    fn named(entries: &'static [EntryPoint]) -> impl Iterator<Item = (&'static [u8], Known)> {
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

/// A chain of activations, innermost first.
///
/// # Safety
/// `top` is null or the innermost frame of a thread, and none of the activations ends while the result is used.
#[inline]
pub unsafe fn frames<'a>(top: *mut Frame) -> impl Iterator<Item = &'a Frame> {
    // SAFETY: the caller's promise.
    std::iter::successors(unsafe { top.as_ref() }, |frame| unsafe { frame.parent.as_ref() })
}

/// Changes whenever a module is unloaded.
pub fn epoch() -> u64 {
    EPOCH.load(Ordering::Relaxed)
}

pub fn advance_epoch() {
    EPOCH.fetch_add(1, Ordering::Relaxed);
}
