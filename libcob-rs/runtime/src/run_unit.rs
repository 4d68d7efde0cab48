//! What the programs of one run unit share.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, c_char, c_void};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::file::OpenFiles;
use crate::intrinsic::Random;
use crate::multitask::Scheduler;
use crate::operand::{c_bytes, lossy};
use crate::program::{Registry, Successor};
use crate::statement::CommandLine;
use crate::thread::Thread;
use crate::{config, environment, error, system};

/// SWITCH-0 to SWITCH-36. Those from 11 on are also SWITCH "A" to "Z".
pub const SWITCH_COUNT: usize = 37;

#[derive(Default)]
pub struct RunUnit {
    pub programs: Registry,
    pub files: OpenFiles,
    pub scheduler: Scheduler,
    pub command_line: RefCell<CommandLine>,
    /// A bit for each switch.
    pub switches: Cell<u64>,
    pub is_tracing: Cell<bool>,
    /// The key that ended the last screen ACCEPT.
    pub escape_key: Cell<i64>,
    pub random: Random,
    pub last_error: RefCell<CString>,
    pub routines: system::State,
    /// What CBL_ERROR_PROC and CBL_EXIT_PROC installed, the first to run last.
    pub error_procedures: RefCell<Vec<*const c_void>>,
    pub exit_procedures: RefCell<Vec<ExitProcedure>>,
    /// Whether one of those is running. It may be an entry point of a program that is active.
    pub is_in_procedure: Cell<bool>,
    /// What is to happen once STOP RUN, CHAIN or CALL PROGRAM has ended the programs that are running.
    pub successor: RefCell<Option<Successor>>,
    externals: RefCell<FxHashMap<Vec<u8>, (*mut u8, usize)>>,
    allocations: RefCell<FxHashSet<*mut u8>>,
}

// SAFETY: the threads of a run unit take turns, and each turn begins by taking a mutex. A C program that calls into one
// run unit from several threads has to do the same.
unsafe impl Sync for RunUnit {}
unsafe impl Send for RunUnit {}

#[derive(Clone, Copy)]
pub struct ExitProcedure {
    pub function: *const c_void,
    pub priority: u8,
    pub has_run: bool,
}

impl RunUnit {
    pub fn new(arguments: Vec<Vec<u8>>) -> &'static RunUnit {
        let unit = Box::leak(Box::new(RunUnit { command_line: CommandLine::new(arguments).into(), ..Self::default() }));
        unit.is_tracing.set(config::SET_TRACE.flag());
        for (number, value) in environment::with_prefix(b"COB_SWITCH_") {
            if let Ok(number @ 0..SWITCH_COUNT) = lossy(number).parse() {
                unit.set_switch(number, value == b"1" || value.eq_ignore_ascii_case(b"ON"));
            }
        }
        unit
    }

    /// # Safety
    /// The run unit has been cleared, and no reference to it is used again.
    pub unsafe fn free(&'static self) {
        // SAFETY: `new` leaked the box.
        drop(unsafe { Box::from_raw(std::ptr::from_ref(self).cast_mut()) });
    }

    /// Closes the files, cancels the programs and frees the storage. None of its programs is active.
    pub fn clear(&self, thread: &Thread) {
        thread.blocks.release(thread);
        self.programs.clear(thread);
        self.files.forget_all();
        self.is_in_procedure.set(false);
        self.error_procedures.take();
        self.exit_procedures.take();
        let externals = self.externals.take().into_values().map(|(storage, _)| storage);
        // SAFETY: both come from `calloc`, and no program that knew them is left.
        externals.chain(self.allocations.take()).for_each(|storage| unsafe { libc::free(storage.cast()) });
    }

    /// Calls an error or exit procedure.
    pub fn call_procedure(&self, thread: &Thread, function: *const c_void, arguments: &[*mut u8]) -> i32 {
        let outer = self.is_in_procedure.replace(true);
        // SAFETY: the program installed it as an entry point.
        let result = unsafe { thread.call_plainly(function, arguments) };
        self.is_in_procedure.set(outer);
        result
    }

    pub fn switch(&self, number: usize) -> bool {
        number < SWITCH_COUNT && self.switches.get() >> number & 1 == 1
    }

    pub fn set_switch(&self, number: usize, is_on: bool) {
        if number < SWITCH_COUNT {
            self.switches.set(self.switches.get() & !(1 << number) | u64::from(is_on) << number);
        }
    }

    /// ALLOCATE: zeroed storage, or null.
    pub fn allocate(&self, size: usize) -> *mut u8 {
        // SAFETY: any size may be asked for.
        let storage = unsafe { libc::calloc(1, size) }.cast::<u8>();
        if !storage.is_null() {
            self.allocations.borrow_mut().insert(storage);
        }
        storage
    }

    /// FREE. False if the storage did not come from ALLOCATE.
    pub fn deallocate(&self, storage: *mut u8) -> bool {
        let is_known = self.allocations.borrow_mut().remove(&storage);
        if is_known {
            // SAFETY: it came from `calloc`, and has not been freed.
            unsafe { libc::free(storage.cast()) };
        }
        is_known
    }
}

/// Zeroed storage that is aligned to 16, for `free` to release.
pub fn allocate_or_stop(size: usize) -> *mut u8 {
    // SAFETY: any size may be asked for.
    let storage = unsafe { libc::calloc(1, size.max(16)) };
    if storage.is_null() {
        error::fatal(format_args!("unable to allocate {size} bytes of memory"));
    }
    storage.cast()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_external(name: *const c_char, size: usize, is_new: *mut u32) -> *mut u8 {
    let name = unsafe { c_bytes(name) };
    if name.eq_ignore_ascii_case(b"errno") && size == size_of::<i32>() {
        return unsafe { libc::__errno_location() }.cast();
    }
    let externals = &Thread::current().unit.externals;
    let found = externals.borrow().get(name).copied();
    let (storage, allocated) = found.unwrap_or_else(|| (allocate_or_stop(size), size));
    if size != allocated {
        let name = lossy(name);
        let complaint =
            format_args!("EXTERNAL item '{name}' previously allocated with size {allocated}, requested size is {size}");
        if size > allocated { error::fatal(complaint) } else { error::warn(complaint) }
    }
    externals.borrow_mut().insert(name.to_vec(), (storage, allocated));
    unsafe { *is_new = found.is_none().into() };
    storage
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_allocate_local(size: usize) -> *mut u8 {
    allocate_or_stop(size)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_free_local(storage: *mut u8) {
    unsafe { libc::free(storage.cast()) };
}
