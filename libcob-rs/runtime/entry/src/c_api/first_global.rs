//! `cob_global` as release 0.1 laid it out, for C that was compiled then: a copy of what is known of the latest CALL.

use std::cell::RefCell;
use std::ffi::{c_char, c_void};
use std::ptr::null;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::program::FIRST_VERSION_WITH_GNUCOBOL_LAYOUTS;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;

#[derive(Default)]
#[repr(C)]
struct Module {
    module_name: *const c_char,
    cob_procedure_params: *const *const Descriptor,
    decimal_point: u8,
    currency_symbol: u8,
}

#[derive(Default)]
#[repr(C)]
struct Global {
    cob_current_module: *const Module,
    cob_call_params: i32,
    /// What the pointers point to. C does not see these.
    module: Module,
    arguments: Vec<*const Descriptor>,
}

/// Today's header renames this. So its caller was compiled with that of release 0.1, which shows in the program that is
/// running, or else has GnuCOBOL's layout from elsewhere.
#[unsafe(no_mangle)]
pub extern "C" fn cob_get_global_ptr() -> *mut c_void {
    let thread = Thread::current();
    if thread.program().is_some_and(|program| program.version < FIRST_VERSION_WITH_GNUCOBOL_LAYOUTS) {
        renewed(thread).cast()
    } else {
        super::global::ferrocob_global().cast()
    }
}

fn renewed(thread: &Thread) -> *mut Global {
    let global = &mut *thread.attachments.get::<RefCell<Global>>().borrow_mut();
    let address = |argument: &Operand| argument.present().map_or(null(), |_| std::ptr::from_ref(argument).cast());
    global.arguments.clear();
    // SAFETY: `libcob.h` tells C how long they last.
    global.arguments.extend(unsafe { thread.arguments() }.iter().map(address));
    global.cob_call_params = global.arguments.len() as i32;
    global.cob_current_module = null();
    if let Some(program) = thread.program() {
        global.module = Module {
            module_name: program.name,
            cob_procedure_params: global.arguments.as_ptr(),
            decimal_point: program.symbols.decimal_point,
            currency_symbol: program.symbols.currency,
        };
        global.cob_current_module = &raw const global.module;
    }
    global
}
