//! The RETRY phrase.

use std::time::{Duration, Instant};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::file::{self as abi, Outcome};
use ferrocob_files::FileStatus;
use ferrocob_values::Decimal;

use super::File;
use super::statement::Statement;
use crate::multitask;
use crate::operand::Operand;
use crate::thread::Thread;

/// The time between two attempts.
const INTERVAL: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub enum Retry {
    Times(u64),
    For(Duration),
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_retry(file: *mut abi::File, limit: *const Descriptor, is_time: u32) -> Outcome {
    let scaled = |factor| (&unsafe { Operand::at(limit) }.number() * &Decimal::from(factor)).to_i64().max(0) as u64;
    unsafe { File::at(file) }.state.retry = Some(match is_time {
        _ if limit.is_null() => Retry::For(Duration::MAX),
        0 => Retry::Times(scaled(1)),
        _ => Retry::For(Duration::from_millis(scaled(1000))),
    });
    Outcome::Success
}

impl File<'_> {
    /// Carries out a statement again for as long as another connector's lock is in its way, up to the limit.
    #[cold]
    pub(super) fn persist(&mut self, statement: Statement, retry: Retry) -> FileStatus {
        self.state.retry = None;
        let (start, mut repetitions) = (Instant::now(), 0);
        loop {
            let status = self.carry_out(statement);
            let may_repeat = match retry {
                Retry::Times(limit) => repetitions < limit,
                Retry::For(limit) => start.elapsed() < limit,
            };
            if !(may_repeat && matches!(status, FileStatus::RecordLocked | FileStatus::SharingConflict)) {
                return status;
            }
            multitask::sleep(Thread::current(), INTERVAL);
            repetitions += 1;
        }
    }
}
