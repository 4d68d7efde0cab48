//! ACUCOBOL's CALL RUN, CALL PROGRAM and CHAIN.

use ferrocob_abi::program::{Launch, Lookup};
use ferrocob_programs::{loader, resolve};
use ferrocob_state::run_unit::{MainProgram, RunUnit, Successor};
use ferrocob_state::temporary::Arguments;
use ferrocob_state::thread::Thread;
use ferrocob_state::{lifecycle, scheduler};
use ferrocob_threads::spawn;
use ferrocob_values::intrinsic::text::trim_end;

/// SWITCH "A" is this switch.
const FIRST_LETTER_SWITCH: u8 = 11;

/// Gives 1 if the program was not found and the statement may go on.
pub fn launch(thread: &'static Thread, how: Launch, name: &[u8], lookup: Lookup) -> u32 {
    let mut name = trim_end(name);
    let mut switches = thread.unit.switches.get();
    if how == Launch::Program {
        // These are ICOBOL's system calls.
        if name.starts_with(b"#") {
            return 0;
        }
        switches = 0;
        while let [rest @ .., b'/', letter @ (b'A'..=b'Z' | b'a'..=b'z')] = name {
            switches |= 1 << (letter.to_ascii_uppercase() - b'A' + FIRST_LETTER_SWITCH);
            name = rest;
        }
    }
    let function = match resolve::resolve(thread, name, lookup) {
        Ok(function) => function,
        Err(_) if lookup == Lookup::Optional || how == Launch::Program => return 1,
        Err(unresolved) => unresolved.stop(),
    };
    // SAFETY: they are copied before anything else runs.
    let operands = unsafe { thread.arguments() };
    let chained = || {
        let words = std::iter::once(name.to_vec()).chain(operands.iter().map(|operand| operand.region().to_vec()));
        MainProgram { function, arguments: Arguments::default(), command_line: Some(words.collect()), switches }
    };
    let program = match how {
        Launch::Thread => {
            // SAFETY: the statement has named it as a program.
            unsafe { spawn::call_in_thread(thread, function) };
            return 0;
        }
        Launch::Run => {
            run_enclosed(thread, chained());
            return 0;
        }
        Launch::Program => {
            MainProgram { function, arguments: Arguments::copy(operands, |_| true), command_line: None, switches }
        }
        Launch::Chain => chained(),
    };
    if !lifecycle::wind_up(thread) {
        lifecycle::exit(1);
    }
    lifecycle::leave(thread, Successor::Start(program))
}

/// CALL RUN.
fn run_enclosed(outer: &'static Thread, program: MainProgram) {
    loader::keep_modules_loaded();
    lifecycle::flush(outer.unit);
    let unit = RunUnit::new(Vec::new());
    unit.outer.set(Some(outer.unit));
    unit.successor.replace(Some(Successor::Start(program)));
    let thread = Thread::start(unit, scheduler::FIRST);
    lifecycle::run_successors(thread);
    lifecycle::clear(thread);
    // SAFETY: the programs of the run unit have ended, and so have its other threads.
    unsafe {
        lifecycle::end_thread(thread, Some(outer));
        unit.free();
    }
}
