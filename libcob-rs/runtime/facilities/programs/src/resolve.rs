//! From the name in a CALL to a function.

use std::borrow::Cow;
use std::ffi::c_void;
use std::sync::OnceLock;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::program::{Lookup, flag, symbol};
use ferrocob_os::raw::lossy;
use ferrocob_state::program::Known;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error, exception};
use ferrocob_values::intrinsic::text::{trim_end, trim_start};
use ferrocob_values::scan;

use crate::loader;
use crate::registry::Registry;
use crate::search::{Search, program_name};

/// Finds a system routine by its name.
type Finder = fn(&[u8]) -> Option<*const c_void>;

/// The routines that are found before any program, and those that are found only if no program is.
pub struct BuiltIn {
    pub first: Finder,
    pub last: Finder,
}

static BUILT_IN: OnceLock<BuiltIn> = OnceLock::new();

/// Makes the system routines, which lie on a floor above, known to CALL.
pub fn register_built_in(finders: BuiltIn) {
    BUILT_IN.get_or_init(|| finders);
}

pub(crate) fn built_in(name: &[u8]) -> Option<*const c_void> {
    (BUILT_IN.get()?.first)(name)
}

/// Why a name stands for nothing.
pub struct Unresolved {
    pub message: String,
    pub note: String,
}

impl Unresolved {
    pub fn stop(self) -> ! {
        ferrocob_state::lifecycle::announce_failure();
        error::report(&self.message, &self.note);
        drop(self);
        error::end_run()
    }
}

/// Sets the last exception if the name stands for nothing.
#[inline]
pub fn resolve(thread: &Thread, name: &[u8], lookup: Lookup) -> Result<*const c_void, Unresolved> {
    let name = spelling(thread, name);
    match find_known(thread, &name) {
        Some(known) => Ok(known.function),
        None => discover(thread, &name, lookup),
    }
}

/// The name without padding, in the case that `-ffold-call` asks for.
#[inline]
pub(super) fn spelling<'a>(thread: &Thread, name: &'a [u8]) -> Cow<'a, [u8]> {
    let mut name = trim_start(trim_end(name));
    if let Some(end) = scan::find(name, &[0]) {
        name = trim_end(&name[..end]);
    }
    match thread.program() {
        Some(caller) if caller.has(flag::FOLD_CALLS_UPPER) => fold(name, u8::to_ascii_uppercase).into(),
        Some(caller) if caller.has(flag::FOLD_CALLS_LOWER) => fold(name, u8::to_ascii_lowercase).into(),
        _ => name.into(),
    }
}

/// Changes the case of a name, but not of its directory.
fn fold(name: &[u8], change: fn(&u8) -> u8) -> Vec<u8> {
    let (directory, file) = name.split_at(name.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
    directory.iter().copied().chain(file.iter().map(change)).collect()
}

#[inline]
pub(super) fn find_known(thread: &Thread, name: &[u8]) -> Option<Known> {
    let contained = thread.program().and_then(|caller| caller.visible().find(|&(visible, _)| visible == name));
    contained.map(|(_, known)| known).or_else(|| Registry::of(thread.unit).known.borrow().get(name).copied())
}

#[cold]
fn discover(thread: &Thread, name: &[u8], lookup: Lookup) -> Result<*const c_void, Unresolved> {
    let program = program_name(name);
    let mut symbols = vec![symbol(program)];
    if lookup == Lookup::Function {
        symbols.extend([symbol(&program.to_ascii_uppercase()), symbol(&program.to_ascii_lowercase())]);
    }
    let is_bare = program == name;
    let loaded = || symbols.iter().find_map(|symbol| loader::find_loaded(symbol));
    // Micro Focus forgets the entry points of a module that it has unloaded.
    let remembers = thread.program().is_none_or(|caller| !caller.has(flag::MICRO_FOCUS_CALLS));
    let unloaded = || remembers.then(|| loader::find_unloaded(&symbols)).flatten();
    let elsewhere =
        || unloaded().or_else(|| (BUILT_IN.get()?.last)(name)).or_else(|| loader::find_in_mathematics(&symbols[0]));
    let known = match find_known(thread, program).filter(|known| known.program.is_some()) {
        Some(known) => Ok(known),
        None => built_in(name)
            .or_else(|| is_bare.then(loaded).flatten())
            .map_or_else(|| load(thread, name, &symbols, lookup), Ok)
            .or_else(|unresolved| is_bare.then(elsewhere).flatten().ok_or(unresolved))
            .map(|function| Known { function, program: None }),
    };
    let condition = if lookup == Lookup::Function { Exception::FunctionNotFound } else { Exception::ProgramNotFound };
    let known = known.inspect_err(|_| exception::raise(condition))?;
    Registry::of(thread.unit).known.borrow_mut().insert(name.to_vec(), known);
    Ok(known.function)
}

fn load(thread: &Thread, name: &[u8], symbols: &[String], lookup: Lookup) -> Result<*const c_void, Unresolved> {
    let file_names = match lookup {
        _ if config::LOAD_CASE.is("upper") => vec![fold(name, u8::to_ascii_uppercase)],
        _ if config::LOAD_CASE.is("lower") => vec![fold(name, u8::to_ascii_lowercase)],
        Lookup::Function => vec![name.to_vec(), name.to_ascii_uppercase(), name.to_ascii_lowercase()],
        _ => vec![name.to_vec()],
    };
    let searches: Vec<_> = file_names.iter().map(|file_name| Search::new(file_name, thread.program())).collect();
    let kind = if lookup == Lookup::Function { "user-defined FUNCTION" } else { "module" };
    let Some(path) = searches.iter().flat_map(Search::files).next() else {
        return Err(Unresolved {
            message: format!("{kind} '{}' not found", lossy(name)),
            note: searches[0].describe(),
        });
    };
    match loader::load(&path, symbols) {
        Ok(Some(function)) => Ok(function),
        Ok(None) if name.ends_with(b".lbr") => Ok(call_library as *const c_void),
        Ok(None)
            if thread.program().is_some_and(|caller| caller.has(flag::MICRO_FOCUS_CALLS))
                && let Some(function) = loader::principal(&path) =>
        {
            Ok(function)
        }
        Ok(None) => {
            // ON EXCEPTION would hide this, though it is nearly always a mistake.
            let program = lossy(program_name(name));
            error::warn(format_args!(
                "{} was loaded, but has no program or function named '{program}'",
                path.display()
            ));
            Err(Unresolved { message: format!("entry point '{program}' not found"), note: String::new() })
        }
        Err(note) => Err(Unresolved { message: format!("{kind} '{}' cannot be loaded", lossy(name)), note }),
    }
}

/// Calling a Micro Focus library only makes its programs known, which loading it has done.
extern "C" fn call_library() -> i64 {
    0
}
