//! The data of reentrant programs, of which each thread has its own.

use std::cell::RefCell;
use std::ffi::c_void;

use ferrocob_abi::program::{Instance, flag};
use ferrocob_state::config;
use ferrocob_state::facility::Facility;
use ferrocob_state::program::Program;
use ferrocob_state::storage::allocate_or_stop;
use ferrocob_state::thread::Thread;

use crate::registry::Registry;

/// Frees what a cell in a program's data points to.
type Release = unsafe extern "C" fn(*mut *mut c_void);

#[derive(Default)]
pub struct Blocks(RefCell<Vec<Block>>);

struct Block {
    program: Program,
    instance: *mut Instance,
    size: usize,
    cells: Vec<(*mut *mut c_void, Release)>,
}

/// The thread's block for a call of the program, which is made if there is none.
#[inline]
pub fn instance(thread: &Thread, program: Program, size: usize) -> *mut Instance {
    let mut needs_idle = false;
    if program.has(flag::ACUCOBOL_CALLS)
        && let Some((_, frame)) = thread.activations().find(|&(active, _)| active == program)
    {
        // An ACUCOBOL program that calls itself gets new data. Its contained programs share that of their caller.
        let target = thread.frames().next().map(|caller| caller.target);
        let is_recursion = program.entries().any(|(_, entry)| Some(entry.function) == target);
        if !is_recursion
            || program.has(flag::RECURSIVE)
            || config::RECURSION_DATA_GLOBAL.flag()
            || !config::RECURSION.flag()
        {
            return frame.instance;
        }
        needs_idle = true;
    }
    let is_suitable =
        |block: &&Block| block.program == program && (!needs_idle || unsafe { (*block.instance).depth } == 0);
    let found = Blocks::of(thread).0.borrow().iter().find(is_suitable).map(|block| block.instance);
    found.unwrap_or_else(|| {
        let instance = allocate_or_stop(size).cast();
        Blocks::of(thread).0.borrow_mut().push(Block { program, instance, size, cells: Vec::new() });
        instance
    })
}

/// The programs' part in the end of a thread or a run unit.
pub struct Programs;

impl Facility for Programs {
    fn end_thread(&self, thread: &Thread) {
        Blocks::of(thread).release(thread);
    }

    fn clear(&self, thread: &Thread) {
        Registry::of(thread.unit).clear(thread);
    }
}

impl Blocks {
    #[inline]
    pub fn of(thread: &Thread) -> &Blocks {
        thread.attachments.get()
    }

    /// If the cell lies in one of the blocks, arranges for `release` to be called on it when that block is freed.
    #[cold]
    pub fn adopt(&self, cell: *mut *mut c_void, release: Release) {
        let mut blocks = self.0.borrow_mut();
        if let Some(block) =
            blocks.iter_mut().find(|block| cell.addr().wrapping_sub(block.instance.addr()) < block.size)
            && block.cells.iter().all(|&(adopted, _)| adopted != cell)
        {
            block.cells.push((cell, release));
        }
    }

    /// Cancels the thread's reentrant programs and frees their data. None of them is active.
    pub fn release(&self, thread: &Thread) {
        Registry::of(thread.unit).forget(thread, |activated| activated.owner == Some(thread));
        self.free(|_| true);
    }

    /// Frees the data of programs that have been forgotten.
    pub(super) fn free(&self, is_meant: impl Fn(Program) -> bool) {
        for block in self.0.borrow_mut().extract_if(.., |block| is_meant(block.program)) {
            // SAFETY: each cell is null or holds what its function frees, and the block came from `calloc`.
            unsafe {
                block.cells.iter().for_each(|&(cell, release)| release(cell));
                libc::free(block.instance.cast());
            }
        }
    }
}
