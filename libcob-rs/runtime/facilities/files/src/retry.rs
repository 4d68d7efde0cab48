//! The RETRY phrase.

use std::time::{Duration, Instant};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Outcome};
use ferrocob_files::FileStatus;
use ferrocob_state::multitask;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::Decimal;

use crate::extfh;
use crate::file::{File, digits};
use crate::open_files::Retry;
use crate::statement::Statement;

/// The time between two attempts.
const INTERVAL: Duration = Duration::from_millis(10);

/// # Safety
/// The arguments are as `ferrocob_abi::function` says for `ferrocob_retry`.
#[inline]
pub unsafe fn retry(file: *mut abi::File, limit: *const Descriptor, is_time: u32) -> Outcome {
    let scaled = |factor| (&unsafe { Operand::at(limit) }.number() * &Decimal::from(factor)).to_i64().max(0) as u64;
    unsafe { File::at(file) }.state.retry = Some(match is_time {
        _ if limit.is_null() => Retry::For(Duration::MAX),
        0 => Retry::Times(scaled(1)),
        _ => Retry::For(Duration::from_millis(scaled(1000))),
    });
    Outcome::Success
}

/// Has a statement carried out, and again for as long as its RETRY phrase allows while a lock is in its way.
///
/// # Safety
/// As for [`File::at`].
#[cold]
pub(super) unsafe fn persist(shared: *mut abi::File, statement: Statement) -> Outcome {
    // SAFETY: here and below, the caller's promise.
    let retry = unsafe { File::at(shared) }.state.retry.take();
    let start = Instant::now();
    let mut repetitions = 0;
    loop {
        let mut file = unsafe { File::at(shared) };
        let status = if file.is_delegated() {
            unsafe { extfh::delegate(shared, statement) }
        } else {
            digits(file.carry_out(statement).code())
        };
        let may_repeat = retry.is_some_and(|retry| match retry {
            Retry::Times(limit) => repetitions < limit,
            Retry::For(limit) => start.elapsed() < limit,
        });
        let conflicts = [FileStatus::RecordLocked, FileStatus::SharingConflict].map(|status| digits(status.code()));
        if !(may_repeat && conflicts.contains(&status)) {
            return unsafe { File::at(shared) }.conclude_as(status);
        }
        multitask::sleep(Thread::current(), INTERVAL);
        repetitions += 1;
    }
}
