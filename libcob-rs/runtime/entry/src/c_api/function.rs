//! The intrinsic functions, for which `c/functions.c` collects the arguments.

use std::cell::RefCell;
use std::ffi::c_char;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_os::raw::{c_text, slice};
use ferrocob_state::error;
use ferrocob_state::operand::Operand;
use ferrocob_state::temporary::Kept;
use ferrocob_state::thread::Thread;
use ferrocob_values::intrinsic::Intrinsic;
use ferrocob_verbs::intrinsic;

use super::given::Given;

/// The latest results, which are used again in turn.
#[derive(Default)]
struct Results {
    kept: [Kept; 32],
    next: usize,
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_named_function(
    name: *const c_char,
    start: i32,
    length: i32,
    count: i32,
    fields: *const *const Descriptor,
) -> *const Descriptor {
    let name = unsafe { c_text(name) };
    let given: Vec<_> = unsafe { slice(fields, count as usize).iter().map(|&field| Given::at(field)) }.collect();
    let arguments: Vec<_> = given.iter().map(Given::operand).filter_map(Operand::present).collect();
    let takes_them = |function: &Intrinsic| {
        (function.signature().least_arguments..=function.signature().most_arguments).contains(&arguments.len())
    };
    let Some(function) = Intrinsic::named(&name).filter(takes_them) else {
        error::fatal(format_args!("FUNCTION {name} does not take {} arguments", arguments.len()));
    };
    let results = &mut *Thread::current().attachments.get::<RefCell<Results>>().borrow_mut();
    results.next = (results.next + 1) % results.kept.len();
    let result = results.kept[results.next].fill(|buffer| intrinsic::write(function, &arguments, buffer));
    if let Some(skipped) = (start as usize).checked_sub(1).filter(|&skipped| skipped < result.length) {
        let rest = result.length - skipped;
        result.data = result.data.wrapping_add(skipped);
        result.length = if length > 0 { rest.min(length as usize) } else { rest };
    }
    result
}
