//! The statements that only hand fields to the runtime.

use std::time::Duration;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::program::flag;
use ferrocob_abi::service::Service;
use ferrocob_open_files::OpenFiles;
use ferrocob_os::environment;
use ferrocob_os::raw::slice_mut;
use ferrocob_programs::cancel;
use ferrocob_screen as screen;
use ferrocob_screen::terminal;
use ferrocob_state::dump::Records;
use ferrocob_state::operand::Operand;
use ferrocob_state::raised::Condition;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error, exception, multitask};
use ferrocob_threads::message;
use ferrocob_threads::message::Source;
use ferrocob_values::{Decimal, Format, moves};

use crate::statement::accept;

/// Returns whether the service succeeded.
pub fn serve(thread: &'static Thread, service: Service, operands: &[Operand]) -> bool {
    match operands.first() {
        _ if matches!(
            service,
            Service::ScreenField
                | Service::ScreenAttributes
                | Service::ScreenDisplay
                | Service::ScreenAccept
                | Service::ScreenResult
                | Service::ScreenStatus
        ) =>
        {
            screen::serve(thread, service, operands)
        }
        _ if service.makes_document() => super::document::serve(thread, service, operands),
        Some(&first) => with_operands(thread, service, first, operands),
        None => without_operands(thread, service),
    }
}

fn without_operands(thread: &'static Thread, service: Service) -> bool {
    match service {
        Service::AcceptLine | Service::Pause => return or_raise(accept::line(thread, None), Exception::ImpAccept),
        Service::ForgetRecords => Records::of(thread).borrow_mut().forget(thread),
        Service::ScreenPrefer => terminal::prefer(),
        Service::TestDebugging => return config::SET_DEBUG.flag(),
        Service::ClearException => drop(thread.exception.take()),
        Service::StopError => error::fatal(format_args!("STOP ERROR")),
        Service::CancelAll => cancel::cancel_all(thread),
        // As in GnuCOBOL, there are no transactions to undo: both release the record locks.
        Service::Commit => OpenFiles::of(thread.unit).commit(),
        Service::Rollback => OpenFiles::of(thread.unit).roll_back(),
        Service::WaitForThread => return message::wait_for(thread, Source::Any, [None; 3]),
        Service::WaitForLastThread => return message::wait_for(thread, Source::Last, [None; 3]),
        Service::StopThread => multitask::stop(thread, thread.handle),
        Service::LockThread | Service::UnlockThread => thread.unit.scheduler.lock(service == Service::LockThread),
        _ => error::fatal(format_args!("the statement {service:?} lacks its operands")),
    }
    true
}

fn with_operands(thread: &'static Thread, service: Service, first: Operand, operands: &[Operand]) -> bool {
    let unit = thread.unit;
    let optional = |index: usize| operands.get(index).and_then(|operand| operand.present());
    let second = operands.get(1).copied().unwrap_or(first);
    let source = |index| optional(index).map_or(Source::Any, |handle| Source::Thread(handle.integer()));
    let accepted = |succeeded| or_raise(succeeded, Exception::ImpAccept);
    let displayed = |succeeded| or_raise(succeeded, Exception::ImpDisplay);
    let set_variable = |name: &[u8], value: Operand| displayed(environment::set(&accept::mangled(name), &value.name()));
    match service {
        Service::AcceptLine => return accepted(accept::line(thread, first.present())),
        Service::AcceptDate
        | Service::AcceptDateWithCentury
        | Service::AcceptDay
        | Service::AcceptDayWithCentury
        | Service::AcceptDayOfWeek
        | Service::AcceptTime
        | Service::AcceptMicrosecondTime => accept::moment(service, first),
        Service::AcceptCommandLine => first.store_text(&unit.command_line.borrow().text()),
        Service::AcceptArgumentNumber => {
            accept::store_digits(first, unit.command_line.borrow().arguments().len() as i64, 9)
        }
        Service::AcceptArgumentValue => {
            let word = unit.command_line.borrow_mut().next_word();
            return accepted(word.inspect(|word| first.store_text(word)).is_some());
        }
        Service::AcceptEnvironmentValue => {
            return accepted(accept::variable(&unit.command_line.borrow().variable, first));
        }
        Service::AcceptEnvironment => return accepted(accept::variable(&second.name(), first)),
        Service::AcceptExceptionStatus => {
            first.store_integer(thread.exception.borrow().as_ref().map_or(0, |raised| raised.code()))
        }
        Service::AcceptUserName => first.store_text(&accept::user_name()),
        Service::AcceptLines => first.store_integer(terminal::size().line.into()),
        Service::AcceptColumns => first.store_integer(terminal::size().column.into()),
        Service::AcceptEscapeKey => first.store_integer(unit.escape_key.get()),
        Service::AcceptThreadHandle => first.store_integer(thread.handle),
        Service::DisplayCommandLine => unit.command_line.borrow_mut().replacement = Some(first.bytes().to_vec()),
        Service::DisplayArgumentNumber => return displayed(unit.command_line.borrow_mut().select(first.integer())),
        Service::DisplayEnvironmentName => unit.command_line.borrow_mut().variable = first.name(),
        Service::DisplayEnvironmentValue => return set_variable(&unit.command_line.borrow().variable, first),
        Service::SetEnvironment => return set_variable(&first.name(), second),
        Service::SetSwitch => unit.set_switch(first.integer() as usize, second.integer() != 0),
        Service::TestSwitch => return unit.switch(first.integer() as usize),
        Service::Raise => {
            exception::raise_condition(Condition::Named(first.name().to_ascii_uppercase()), Vec::new());
            if let Some(warning) = optional(1) {
                error::warn(format_args!("{}", String::from_utf8_lossy(warning.bytes())));
            }
        }
        Service::Sleep if first.number().is_negative() => {
            exception::raise_condition(Condition::Named(b"EC-CONTINUE-LESS-THAN-ZERO".to_vec()), Vec::new());
        }
        Service::Sleep => sleep(thread, &first.number()),
        Service::Cancel => cancel::cancel(thread, first.bytes()),
        Service::Allocate => return allocate(thread, first, second.integer(), optional(2)),
        Service::Free if unit.deallocate(first.pointer()) => first.store_pointer(std::ptr::null_mut()),
        Service::Free => return or_raise(false, Exception::StorageNotAlloc),
        Service::Chaining => {
            if thread.activations().nth(1).is_some_and(|(caller, _)| !caller.has(flag::ACUCOBOL_CALLS)) {
                // The fault is the caller's.
                thread.abandon_frames(thread.frames().next().map_or(std::ptr::null_mut(), |frame| frame.parent));
                error::fatal(format_args!("CALL of program with CHAINING clause"));
            }
            if let Some(word) = unit.command_line.borrow().words.get(second.integer() as usize) {
                moves::move_text(word, first.bytes_mut(), false);
            }
        }
        Service::WaitForThread => return message::wait_for(thread, source(0), [1, 2, 3].map(optional)),
        Service::WaitForLastThread => return message::wait_for(thread, Source::Last, [1, 2, 3].map(optional)),
        Service::StopThread => multitask::stop(thread, first.present().map_or(thread.handle, Operand::integer)),
        Service::Send => {
            (1..operands.len().max(2)).for_each(|index| message::send(thread, first.bytes(), source(index)))
        }
        Service::SendToLast => message::send(thread, first.bytes(), Source::Last),
        Service::Receive => return message::receive(thread, first, source(1), [2, 3, 4, 5].map(optional)),
        Service::ReceiveFromLast => return message::receive(thread, first, Source::Last, [2, 3, 4, 5].map(optional)),
        Service::WatchRecord => Records::of(thread).borrow_mut().watch(thread, operands),
        Service::Trace => unit.is_tracing.set(first.integer() != 0),
        _ => return without_operands(thread, service),
    }
    true
}

fn or_raise(succeeded: bool, failure: Exception) -> bool {
    if !succeeded {
        exception::raise(failure);
    }
    succeeded
}

pub fn sleep(thread: &'static Thread, seconds: &Decimal) {
    let nanoseconds = (seconds * &Decimal::from(1_000_000_000)).to_i64();
    multitask::sleep(thread, Duration::from_nanos(nanoseconds.max(0) as u64));
}

fn allocate(thread: &Thread, pointer: Operand, length: i64, pattern: Option<Operand>) -> bool {
    /// The most that GnuCOBOL gives.
    const LARGEST: i64 = i32::MAX as i64 - 1;
    let storage =
        if (1..=LARGEST).contains(&length) { thread.unit.allocate(length as usize) } else { std::ptr::null_mut() };
    if let Some(pattern) = pattern {
        // SAFETY: the storage is null or has this length.
        let bytes = unsafe { slice_mut(storage, length as usize) };
        moves::move_field(pattern.field(), Format::TEXT, bytes, b'.');
    }
    pointer.store_pointer(storage);
    or_raise(length <= 0 || !storage.is_null(), Exception::StorageNotAvail)
}
