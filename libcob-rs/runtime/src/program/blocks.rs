//! The data of reentrant programs, of which each thread has its own.

use std::cell::RefCell;
use std::ffi::c_void;

use ferrocob_abi::program::{self as abi, Instance, flag};

use super::Program;
use super::activation::thread_for;
use crate::config;
use crate::run_unit::allocate_or_stop;
use crate::thread::Thread;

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

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_instance(program: *const abi::Program, size: usize) -> *mut Instance {
    let program = Program(unsafe { &*program });
    let thread = thread_for(program);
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
    let found = thread.blocks.0.borrow().iter().find(is_suitable).map(|block| block.instance);
    found.unwrap_or_else(|| {
        let instance = allocate_or_stop(size).cast();
        thread.blocks.0.borrow_mut().push(Block { program, instance, size, cells: Vec::new() });
        instance
    })
}

impl Blocks {
    /// If the cell lies in a block, has it released with that.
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
        thread.unit.programs.forget(thread, |activated| activated.owner == Some(thread));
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
