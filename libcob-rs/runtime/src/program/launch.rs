//! ACUCOBOL's CALL RUN, CALL PROGRAM and CHAIN, and the loop in which one main program succeeds another.

use std::ffi::c_void;
use std::ptr::null_mut;

use ferrocob_abi::program::{Launch, Lookup};
use ferrocob_values::intrinsic::text::trim_end;

use super::{loader, resolve};
use crate::operand::slice;
use crate::run_unit::RunUnit;
use crate::statement::CommandLine;
use crate::temporary::Arguments;
use crate::thread::Thread;
use crate::{lifecycle, multitask};

/// SWITCH "A" is this switch.
const FIRST_LETTER_SWITCH: u8 = 11;

/// What follows the end of a run unit's programs.
pub enum Successor {
    Stop(i32),
    Start(MainProgram),
}

pub struct MainProgram {
    function: *const c_void,
    /// What its LINKAGE items receive.
    arguments: Arguments,
    /// What its CHAINING items receive, after its own name.
    command_line: Option<Vec<Vec<u8>>>,
    switches: u64,
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_launch(how: Launch, name: *const u8, length: usize, lookup: Lookup) -> u32 {
    let (thread, mut name) = (Thread::current(), trim_end(unsafe { slice(name, length) }));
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
    let function = match resolve(thread, name, lookup) {
        Ok(function) => function,
        Err(_) if lookup == Lookup::Optional || how == Launch::Program => return 1,
        Err(unresolved) => unresolved.stop(),
    };
    let operands = thread.arguments();
    let chained = || {
        let words = std::iter::once(name).chain(operands.iter().map(|operand| operand.bytes())).map(<[u8]>::to_vec);
        MainProgram { function, arguments: Arguments::default(), command_line: Some(words.collect()), switches }
    };
    let program = match how {
        Launch::Thread => {
            multitask::call_in_thread(thread, function);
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
    leave(thread, Successor::Start(program))
}

/// CALL RUN.
fn run_enclosed(outer: &'static Thread, program: MainProgram) {
    loader::keep_modules_loaded();
    outer.unit.files.flush();
    let unit = RunUnit::new(Vec::new());
    unit.scheduler.enclose(outer.unit);
    unit.successor.replace(Some(Successor::Start(program)));
    let thread = Thread::start(unit, multitask::FIRST);
    run_successors(thread);
    unit.clear(thread);
    // SAFETY: the programs of the run unit have ended, and so have its other threads.
    unsafe {
        thread.finish(Some(outer));
        unit.free();
    }
}

/// Abandons every active program of the run unit, which has been wound up.
pub fn leave(thread: &'static Thread, successor: Successor) -> ! {
    thread.unit.successor.replace(Some(successor));
    if thread.handle != multitask::FIRST {
        thread.unit.scheduler.stop_all();
    }
    if thread.is_enclosed() {
        // SAFETY: between here and the base lie only programs, and runtime functions that have let go of what they had.
        unsafe { thread.escape() }
    }
    // The stack below stays as it is, once: every later successor starts from here.
    lifecycle::exit(run_successors(thread))
}

/// Runs main programs for as long as each names another, and gives the status of the last.
fn run_successors(thread: &'static Thread) -> i32 {
    let unit = thread.unit;
    loop {
        let successor = unit.successor.take();
        multitask::end_other_threads(thread);
        thread.abandon_frames(null_mut());
        let program = match successor {
            Some(Successor::Start(program)) => program,
            Some(Successor::Stop(status)) => return status,
            None => return 0,
        };
        unit.clear(thread);
        unit.switches.set(program.switches);
        if let Some(words) = program.command_line {
            unit.command_line.replace(CommandLine::new(words));
        }
        // SAFETY: the function is a program that was called with these arguments.
        thread.enclose(&mut || {
            lifecycle::stop_run(unsafe { thread.call_described(program.function, program.arguments.descriptors()) })
        });
    }
}
