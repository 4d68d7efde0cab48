//! Where the records of each activation are.

use std::cell::RefCell;
use std::collections::BTreeMap;

use ferrocob_abi::dump::Line;
use ferrocob_abi::operands::WatchRecord;
use ferrocob_abi::program::Frame;

use crate::operand::Operand;
use crate::program::Program;
use crate::thread::Thread;

/// The records to show, by activation and then by number. Those of a finished activation are never read, since the
/// next activation with a frame at the same address starts by calling [`Self::forget`].
#[derive(Default)]
pub struct Records(BTreeMap<*mut Frame, Activation>);

pub struct Activation {
    program: Vec<u8>,
    pub records: BTreeMap<i64, Record>,
}

pub struct Record {
    pub address: *const u8,
    /// A constant of the program.
    layout: *const [u8],
}

impl Records {
    pub fn of(thread: &Thread) -> &RefCell<Records> {
        thread.attachments.get()
    }

    pub fn find(&self, program: Program, frame: &Frame) -> Option<&Activation> {
        self.0.get(&std::ptr::from_ref(frame).cast_mut()).filter(|activation| activation.program == program.name())
    }

    pub fn forget(&mut self, thread: &Thread) {
        let program = thread.program().map(|program| program.name().to_vec()).unwrap_or_default();
        self.0.insert(thread.top(), Activation { program, records: BTreeMap::new() });
    }

    pub fn watch(&mut self, thread: &Thread, WatchRecord { number, address, layout }: WatchRecord<Operand>) {
        if let Some(activation) = self.0.get_mut(&thread.top()) {
            activation.records.insert(
                number.integer(),
                Record {
                    address: address.pointer(),
                    layout: std::ptr::slice_from_raw_parts(layout.address(), layout.length()),
                },
            );
        }
    }
}

impl Record {
    /// # Safety
    /// Its program is active.
    pub unsafe fn lines(&self) -> Vec<Line<'_>> {
        // SAFETY: the caller's promise.
        str::from_utf8(unsafe { &*self.layout }).unwrap_or_default().lines().filter_map(Line::decode).collect()
    }
}
