//! The routines about the calling program, and about what happens when the run ends.

use std::cell::Cell;
use std::ffi::c_void;

use ferrocob_abi::program::{Frame, flag};
use ferrocob_os::environment;
use ferrocob_os::raw::lossy;
use ferrocob_state::operand::Operand;
use ferrocob_state::run_unit::ExitProcedure;
use ferrocob_state::{config, error};

use crate::system::call::Call;

const USUAL_PRIORITY: u8 = 64;
const LOWEST_PRIORITY: u8 = 127;
/// The statuses of CBL_EXIT_PROC.
const NOT_INSTALLED: i64 = 1000;
const BAD_PARAMETER: i64 = 1009;

/// The frame that holds the arguments with which the calling program was itself called.
fn invocation(call: Call) -> Option<&'static Frame> {
    call.thread.frames().nth(1)
}

pub fn called_by(call: Call) -> i64 {
    let caller = call.thread.activations().nth(1).map(|(program, _)| program.name());
    call.get(0).inspect(|receiver| receiver.store_text(caller.unwrap_or(b" ")));
    caller.is_some().into()
}

/// The main program's arguments are those of the command line.
pub fn argument_count(call: Call) -> i64 {
    let count = match invocation(call) {
        Some(frame)
            if frame.argument_count == 0
                && frame.parent.is_null()
                && frame.program.is_null()
                && !frame.target.is_null() =>
        {
            call.thread.unit.command_line.borrow().arguments().len()
        }
        frame => frame.map_or(0, |frame| frame.argument_count),
    };
    call.get(0).inspect(|receiver| receiver.store_integer(count as i64));
    0
}

pub fn argument_size(call: Call) -> i64 {
    // SAFETY: they stay in place until that CALL returns.
    let arguments =
        invocation(call).map_or(&[][..], |frame| unsafe { Operand::list(frame.arguments, frame.argument_count) });
    arguments.get((call.integer(0) - 1) as usize).map_or(0, |argument| argument.length() as i64)
}

/// The first byte of the first argument says what to do, and the second starts with a program pointer.
fn installation(call: Call) -> Option<(u8, *const c_void)> {
    let action = call
        .get(0)
        .map(|flag| if flag.format().is_numeric() { flag.integer() as u8 } else { call.unsigned(0) as u8 })?;
    let function = call.get(1)?.pointer();
    (!function.is_null()).then_some((action, function.cast_const().cast()))
}

/// 0 installs, and anything else removes.
pub fn error_procedure(call: Call) -> i64 {
    let Some((action, function)) = installation(call) else { return -1 };
    let mut procedures = call.thread.unit.error_procedures.borrow_mut();
    match action {
        0 if procedures.contains(&function) => {}
        0 => procedures.push(function),
        _ => procedures.retain(|&procedure| procedure != function),
    }
    0
}

/// 0 installs, 1 removes, 2 asks for the priority, and 3 installs with the priority that follows the pointer.
pub fn exit_procedure(call: Call) -> i64 {
    let Some((action, function)) = installation(call) else { return -1 };
    let mut procedures = call.thread.unit.exit_procedures.borrow_mut();
    let stated = call.region(1).cells().get(size_of::<usize>());
    let installed = procedures.iter().position(|procedure| procedure.function == function);
    let priority = match (action, installed, stated) {
        (0, ..) => USUAL_PRIORITY,
        (3, _, Some(priority)) if priority.get() > LOWEST_PRIORITY => USUAL_PRIORITY,
        (3, _, Some(priority)) => priority.get(),
        (1 | 2, None, _) => return NOT_INSTALLED,
        (1, Some(index), _) => {
            procedures.remove(index);
            return 0;
        }
        (2, Some(index), Some(priority)) => {
            priority.set(procedures[index].priority);
            return 0;
        }
        _ => return BAD_PARAMETER,
    };
    if installed.is_some_and(|index| procedures[index].priority == priority) {
        return -1;
    }
    procedures.retain(|procedure| procedure.function != function);
    // Under Micro Focus lower numbers run first. GnuCOBOL only keeps them, and runs the latest first.
    let is_ordered = call.thread.program().is_some_and(|program| program.has(flag::MICRO_FOCUS_CALLS));
    let place = procedures.partition_point(|procedure| !is_ordered || procedure.priority >= priority);
    procedures.insert(place, ExitProcedure { function, priority, has_run: false });
    0
}

/// A number that is not used, and a message.
pub fn runtime_error(call: Call) -> i64 {
    let message = call.get(1).map(|message| lossy(&message.name())).filter(|message| !message.is_empty());
    error::fatal(format_args!(
        "Program abandoned at user request{}",
        message.map(|message| format!(": {message}")).unwrap_or_default()
    ))
}

/// Micro Focus's `X"91"`: a result, the number of a function, and its parameter.
pub fn subfunction(call: Call) -> i64 {
    /// Functions 13 and 14 are about SWITCH "A" to "Z".
    const FIRST_LETTER: usize = 11;
    const DEBUG_SWITCH: usize = 8;
    let unit = call.thread.unit;
    let parameter = call.region(2).cells();
    let set = |first: usize, count: usize| {
        let states = parameter.iter().take(count).map(Cell::get).zip(first..);
        states.filter(|&(state, _)| state <= 1).for_each(|(state, number)| unit.set_switch(number, state == 1));
    };
    let get = |first: usize, count: usize| {
        parameter.iter().take(count).zip(first..).for_each(|(state, number)| state.set(unit.switch(number).into()))
    };
    let mut result = 0;
    match call.unsigned(1) {
        11 => {
            set(0, DEBUG_SWITCH);
            if let Some(state) = parameter.get(DEBUG_SWITCH) {
                environment::set(config::SET_DEBUG.variable.as_bytes(), if state.get() == 1 { b"1" } else { b"0" });
            }
        }
        12 => {
            get(0, DEBUG_SWITCH);
            parameter.get(DEBUG_SWITCH).inspect(|state| state.set(config::SET_DEBUG.flag().into()));
        }
        13 => set(FIRST_LETTER, 26),
        14 => get(FIRST_LETTER, 26),
        16 => call.region(2).overwrite(&[invocation(call).map_or(0, |frame| frame.argument_count as u8)]),
        _ => result = 1,
    }
    call.store_unsigned(0, result);
    0
}
