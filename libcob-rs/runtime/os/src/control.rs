//! The functions of `c/control.c`.

use std::cell::Cell;
use std::ffi::{c_int, c_void};

use ferrocob_abi::program::Thread as Head;

/// The most arguments that the runtime passes to a program.
pub const MAX_ARGUMENTS: usize = 256;

unsafe extern "C" {
    pub fn control_set_thread(head: *mut Head);
    fn control_call(function: *const c_void, arguments: *const [*mut u8; MAX_ARGUMENTS]) -> c_int;
    fn control_enclose(body: extern "C" fn(*mut c_void), data: *mut c_void, escape: *mut *mut c_void);
    fn control_escape(escape: *mut c_void) -> !;
}

/// What generated code sees of the running thread, or null if that has joined no run unit. Nearly every entry to the
/// runtime asks for this, and stable Rust cannot name a thread-local of C's.
#[inline(always)]
pub fn control_thread() -> *mut Head {
    let head;
    // SAFETY: this is the ABI's sequence for reading a variable of the initial-exec model.
    unsafe {
        std::arch::asm!(
            "mov {head}, qword ptr [rip + ferrocob_thread@GOTTPOFF]",
            "mov {head}, qword ptr fs:[{head}]",
            head = out(reg) head,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    head
}

/// Calls a C function with these pointers, and null for any further parameter that it has.
///
/// # Safety
/// `function` is a function whose parameters are all pointers.
pub unsafe fn call(function: *const c_void, arguments: impl Iterator<Item = *mut u8>) -> i32 {
    let mut padded = [std::ptr::null_mut(); MAX_ARGUMENTS];
    padded.iter_mut().zip(arguments).for_each(|(place, argument)| *place = argument);
    // SAFETY: the caller's promise.
    unsafe { control_call(function, &padded) }
}

/// A point that running COBOL programs can be abandoned to.
#[derive(Default)]
pub struct Escape(Cell<*mut c_void>);

impl Escape {
    /// Runs `body`, which [`Self::take`] may cut short.
    pub fn enclose(&self, mut body: &mut dyn FnMut()) {
        extern "C" fn run(body: *mut c_void) {
            // SAFETY: `enclose` passes a pointer to its `body`.
            unsafe { (*body.cast::<&mut dyn FnMut()>())() }
        }
        // SAFETY: both pointers outlive the call.
        unsafe { control_enclose(run, (&raw mut body).cast(), self.0.as_ptr()) }
    }

    pub fn is_set(&self) -> bool {
        !self.0.get().is_null()
    }

    /// Returns from the innermost [`Self::enclose`].
    ///
    /// # Safety
    /// That is under way on this thread, and no Rust function that it has called still owns or borrows anything.
    pub unsafe fn take(&self) -> ! {
        // SAFETY: the caller's promise.
        unsafe { control_escape(self.0.get()) }
    }
}
