//! Programs, their activations and CALL.
//!
//! A CALL between COBOL programs makes no call to the runtime once its target is known. The caller fills in the
//! `target` and `arguments` of its [`Frame`] and calls a plain C function, whose prologue is:
//!
//! ```text
//! thread = ferrocob_thread                      a thread-local pointer, null until the thread is attached
//! instance = &static data                       or, if REENTRANT: ferrocob_instance(program, size)
//! if thread is null or instance.ready != thread:
//!     thread = ferrocob_activate(program, instance)
//!     if !instance.initialized: apply VALUE clauses; instance.initialized = 1
//! if RECURSIVE: ferrocob_check_stack(thread) if the stack is below thread.stack_limit
//! else: instance.ready = null
//! instance.depth += 1
//! frame = { parent: thread.frame, program, instance, ... }; thread.frame = &frame
//! called by COBOL = frame.parent && frame.parent.target == this function
//! ```
//!
//! The epilogue undoes that, and sets `instance.ready = thread`. For an INITIAL program it then calls
//! `ferrocob_cancel_instance`.
//!
//! While `thread.interest` is not zero, a CALL of a function from outside the source file first calls
//! `ferrocob_hand_over`, a program that C has called directly calls `ferrocob_argument_count`, and the epilogue calls
//! `ferrocob_hand_back`.

use std::ffi::{c_char, c_void};

use ferrocob_values::compare::Collation;
use ferrocob_values::format::Symbols;

use crate::field::Field;

/// The runtime exports a thread-local `*mut Thread` under this name, which generated code reads with the initial-exec
/// model.
pub const THREAD_SYMBOL: &str = "ferrocob_thread";

/// A program of an earlier [`crate::VERSION`] does not look at [`Thread::interest`].
pub const FIRST_VERSION_THAT_HANDS_OVER: u32 = 2;
/// A program of an earlier one has no [`Program::entry_lines`], and does not trace its entry and exit.
pub const FIRST_VERSION_WITH_ENTRY_LINES: u32 = 3;
/// The C that a program of an earlier one calls expects the `cob_global` and `cob_file` of release 0.1.
pub const FIRST_VERSION_WITH_GNUCOBOL_LAYOUTS: u32 = 3;

/// The head of the runtime's state for one thread of one run unit.
#[derive(Debug)]
#[repr(C)]
pub struct Thread {
    /// The innermost active program, or null.
    pub frame: *mut Frame,
    /// A [`CallSite`] is good while it holds this. It is never zero, and changes when a name may resolve anew.
    pub epoch: u64,
    /// A recursive program whose frame lies below this address is running away.
    pub stack_limit: *const u8,
    pub interest: Interest,
}

/// Why the runtime has to be told when control may pass between COBOL and C. Generated code tests it as one word.
#[derive(Debug, Default)]
#[repr(C, align(4))]
pub struct Interest {
    /// Not zero while DISPLAY may be holding output back.
    pub held_output: u16,
    /// Not zero once C has the address of `cob_global`.
    pub is_watched: u16,
}

/// One activation of a program. The runtime pushes one with a null `program` when it calls COBOL with descriptors.
#[derive(Debug)]
#[repr(C)]
pub struct Frame {
    pub parent: *mut Frame,
    pub program: *const Program,
    pub instance: *mut Instance,
    /// The function that this activation's latest CALL entered. The runtime clears it before it calls anything else.
    /// A program with a RETURNING item leaves the address of this frame here, to say that its result has all 64 bits.
    pub target: *const c_void,
    /// The arguments of that CALL.
    pub arguments: *const Field,
    pub argument_count: usize,
    /// The statement that is calling the runtime or another program, if the program records that, or null.
    pub location: *const Location,
    /// LOCAL-STORAGE from `ferrocob_allocate_local`, or null. The runtime frees it if it abandons the frame.
    pub local_storage: *mut u8,
}

#[derive(Debug)]
#[repr(C)]
pub struct Location {
    pub file: *const c_char,
    pub line: usize,
    /// These three are null where there is none.
    pub section: *const c_char,
    pub paragraph: *const c_char,
    pub verb: *const c_char,
}

/// The changing state of one copy of a program, all zero at first.
#[derive(Debug)]
#[repr(C)]
pub struct Instance {
    /// The thread that may enter without asking the runtime. CANCEL clears it.
    pub ready: *const Thread,
    /// CANCEL clears it.
    pub initialized: u32,
    /// How many activations there are.
    pub depth: u32,
    /// The runtime's own.
    pub state: *mut c_void,
}

/// The constant description of a program or user-defined function.
#[derive(Debug)]
#[repr(C)]
pub struct Program {
    /// [`crate::VERSION`].
    pub version: u32,
    /// The bits of [`flag`].
    pub flags: u32,
    pub name: *const c_char,
    pub source: *const c_char,
    /// As FUNCTION WHEN-COMPILED gives it: 21 characters.
    pub compiled: *const c_char,
    /// The program that contains this one, or null.
    pub parent: *const Program,
    /// The program itself, then each ENTRY. Those of an outermost program are known to the run unit once it has run.
    pub entries: *const EntryPoint,
    pub entry_count: usize,
    /// The contained and COMMON programs that CALL and CANCEL find first from here.
    pub visible: *const EntryPoint,
    pub visible_count: usize,
    /// PROGRAM COLLATING SEQUENCE, or null.
    pub collation: *const Collation,
    pub symbols: Symbols,
    /// For each of `entries`, the line at which its procedure starts.
    pub entry_lines: *const u32,
}

#[derive(Debug)]
#[repr(C)]
pub struct EntryPoint {
    /// As CALL spells it.
    pub name: *const c_char,
    pub function: *const c_void,
    pub program: *const Program,
}

/// The bits of [`Program::flags`].
pub mod flag {
    pub const RECURSIVE: u32 = 1 << 0;
    pub const INITIAL: u32 = 1 << 1;
    pub const FUNCTION: u32 = 1 << 2;
    /// The data of this program and of those it contains is in one block for each run unit or ACUCOBOL thread.
    pub const REENTRANT: u32 = 1 << 3;
    pub const PRETTY_DISPLAY: u32 = 1 << 4;
    pub const HOST_SIGN: u32 = 1 << 5;
    pub const FILENAME_MAPPING: u32 = 1 << 6;
    pub const MICRO_FOCUS_CALLS: u32 = 1 << 7;
    pub const ACUCOBOL_CALLS: u32 = 1 << 8;
    pub const FOLD_CALLS_UPPER: u32 = 1 << 9;
    pub const FOLD_CALLS_LOWER: u32 = 1 << 10;
    /// `-fimplicit-init`: the runtime starts by itself when C has not called `cob_init`.
    pub const IMPLICIT_INIT: u32 = 1 << 11;
    pub const EBCDIC_SIGN: u32 = 1 << 12;
    /// `-debug`.
    pub const CHECKED: u32 = 1 << 13;
    /// CANCEL does nothing to it.
    pub const RESIDENT: u32 = 1 << 14;
}

/// What a dynamic CALL remembers, all zero at first.
#[derive(Debug)]
#[repr(C)]
pub struct CallSite {
    pub target: *const c_void,
    pub epoch: u64,
}

/// What is sought by name, and what happens when it is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Lookup {
    /// A run-time error that says where the program was sought.
    Required,
    /// The result is null and EC-PROGRAM-NOT-FOUND is set.
    Optional,
    /// A user-defined function; otherwise as `Required`.
    Function,
}

/// The ACUCOBOL statements that start a program other than by calling it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Launch {
    /// CALL IN THREAD. Arguments BY CONTENT and BY VALUE are gone when the statement ends, so the runtime copies them.
    Thread,
    Run,
    Program,
    Chain,
}

/// The return points of PERFORMs that take no native frame, all zero at first. It is the runtime's own.
pub type PerformStack = *mut c_void;

/// A failed run-time check, with what the message needs. `name` is the item as the source spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Check {
    /// `first` is the subscript, `second` the greatest allowed.
    Subscript,
    /// The same, where `second` is the current value of DEPENDING ON.
    SubscriptDepending,
    /// `first` is the offset counted from 1, `second` the item's length.
    ModificationOffset,
    /// `first` is the length, `second` the item's length, and `third` the offset.
    ModificationLength,
    /// `first` is the value of the item `name`, `second` and `third` the bounds, and `other` names the table.
    Depending,
    /// A BASED or LINKAGE item has no address. `other` names the subordinate item that was used, if any.
    NoAddress,
    /// A parameter is used that the caller did not pass. `other` is as for `NoAddress`.
    NotPassed,
    /// The argument has `first` bytes and the parameter `second`.
    ArgumentTooSmall,
    /// A CALL through a null program pointer.
    NullTarget,
    /// Control reached END DECLARATIVES, or a GO TO that was never altered.
    Flow,
}

/// The name of the C function for a program: GnuCOBOL's, so that C code and linkers find it.
pub fn symbol(name: &[u8]) -> String {
    let mut symbol = String::from(if name.first().is_some_and(u8::is_ascii_digit) { "_" } else { "" });
    for &byte in name {
        match byte {
            b'-' => symbol.push_str("__"),
            _ if byte == b'_' || byte.is_ascii_alphanumeric() => symbol.push(byte.into()),
            _ => symbol.push_str(&format!("_{byte:02X}")),
        }
    }
    symbol
}

/// The symbol of a string in a module: the symbol of its first program.
pub const PRINCIPAL: &str = "ferrocob_principal_program";
