//! The modules that the process has loaded.

use std::ffi::{CStr, OsStr, c_void};
use std::fmt::Display;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use ferrocob_abi::program::symbol;
use ferrocob_os::raw::c_bytes;
use ferrocob_os::stdio;
use ferrocob_state::program;
use ferrocob_state::program::Program;
use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_LAZY};

static MODULES: Mutex<Vec<Module>> = Mutex::new(Vec::new());
/// The files of the modules that CANCEL has unloaded.
static UNLOADED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// Once a second run unit exists, no one of them knows which modules are in use.
static IS_SHARED: AtomicBool = AtomicBool::new(false);

struct Module {
    library: Library,
    path: PathBuf,
    /// Where it is mapped, if a program was found in it. One that was not is never unloaded.
    base: Option<usize>,
}

pub fn has_modules() -> bool {
    !modules().is_empty()
}

fn modules() -> MutexGuard<'static, Vec<Module>> {
    MODULES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn keep_modules_loaded() {
    IS_SHARED.store(true, Ordering::Relaxed);
}

/// A function of the executable, of a library that it is linked with, or of a loaded module.
pub fn find_loaded(symbol: &str) -> Option<*const c_void> {
    static PROCESS: LazyLock<Library> = LazyLock::new(Library::this);
    function_in(&PROCESS, symbol)
}

/// A function of the C mathematics library, which programs can call under GnuCOBOL without linking it.
pub fn find_in_mathematics(symbol: &str) -> Option<*const c_void> {
    // SAFETY: loading it has no other effect.
    static MATHEMATICS: LazyLock<Option<Library>> = LazyLock::new(|| unsafe { Library::new("libm.so.6") }.ok());
    function_in(MATHEMATICS.as_ref()?, symbol)
}

fn function_in(library: &Library, symbol: &str) -> Option<*const c_void> {
    // SAFETY: only the address is taken.
    unsafe { library.get::<*const c_void>(symbol) }.ok().map(|found| *found).filter(|address| !address.is_null())
}

/// Loads a module, and gives the first of these functions that it has. The error says why it cannot be loaded.
pub fn load(path: &Path, symbols: &[String]) -> Result<Option<*const c_void>, String> {
    let path = std::path::absolute(path).map_err(|error| error.to_string())?;
    // The module's constructors may write, and what was displayed has to come out before that.
    stdio::flush();
    // SAFETY: the program asked for this module's code to be run.
    let library =
        unsafe { Library::open(Some(&path), RTLD_LAZY | RTLD_GLOBAL) }.map_err(|error| explain(&path, &error))?;
    // Only GnuCOBOL's own library has this function. A module in C may be linked with that, and still use ours.
    if function_in(&library, "cob_decimal_init").is_some() && is_from_gnucobol(&path) {
        return Err(compiled_by_gnucobol(path.display()));
    }
    let function = symbols.iter().find_map(|symbol| function_in(&library, symbol));
    let mut modules = modules();
    if modules.iter().all(|module| module.path != path) {
        modules.push(Module { library, path, base: function.map(base_of) });
    }
    Ok(function)
}

/// The first program of a module that has been loaded.
pub fn principal(path: &Path) -> Option<*const c_void> {
    let path = std::path::absolute(path).ok()?;
    let mut modules = modules();
    let module = modules.iter_mut().find(|module| module.path == path)?;
    // SAFETY: the compiler has put a string there.
    let name = unsafe { c_bytes(function_in(&module.library, ferrocob_abi::program::PRINCIPAL)?.cast()) };
    let function = function_in(&module.library, str::from_utf8(name).ok()?)?;
    module.base = Some(base_of(function));
    Some(function)
}

pub fn compiled_by_gnucobol(file: impl Display) -> String {
    format!("{file} was compiled by GnuCOBOL; compile it again with this cobc")
}

/// Whether a file has this text in it, as it has the name of each symbol that it needs.
fn mentions(path: &Path, text: &[u8]) -> bool {
    std::fs::read(path).is_ok_and(|bytes| bytes.windows(text.len()).any(|window| window == text))
}

fn is_from_gnucobol(path: &Path) -> bool {
    mentions(path, b"cob_check_version\0")
}

fn explain(path: &Path, error: &libloading::Error) -> String {
    let mut magic = [0; 4];
    match std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut magic)) {
        Ok(()) if &magic != b"\x7fELF" => {
            format!(
                "{} is not a native module; if another compiler made it, compile its source with cobc",
                path.display()
            )
        }
        _ if is_from_gnucobol(path) => compiled_by_gnucobol(path.display()),
        _ => match std::error::Error::source(error).map_or_else(|| error.to_string(), ToString::to_string) {
            reason if reason.contains("undefined symbol: ferrocob_") => {
                format!("{} was compiled for a later release of Ferrocob ({reason})", path.display())
            }
            reason => reason,
        },
    }
}

pub fn may_unload(base: usize) -> bool {
    !IS_SHARED.load(Ordering::Relaxed) && modules().iter().any(|module| module.base == Some(base))
}

pub fn unload(base: usize) {
    program::advance_epoch();
    let unloaded: Vec<_> = modules().extract_if(.., |module| module.base == Some(base)).collect();
    let mut remembered = UNLOADED.lock().unwrap_or_else(PoisonError::into_inner);
    for Module { library, path, .. } in unloaded {
        drop(library);
        remembered.retain(|earlier| *earlier != path);
        remembered.push(path);
    }
}

/// A function of a module that CANCEL has unloaded, which is loaded again. The program that a module is named
/// after is left to the search, which knows where such a file may be.
pub fn find_unloaded(symbols: &[String]) -> Option<*const c_void> {
    let has_symbol = |path: &&PathBuf| {
        if path.file_stem().is_some_and(|stem| symbols.contains(&symbol(stem.as_encoded_bytes()))) {
            return false;
        }
        // SAFETY: the program has had this module's code run before.
        let library = unsafe { Library::open(Some(*path), RTLD_LAZY) };
        library.is_ok_and(|library| symbols.iter().any(|symbol| function_in(&library, symbol).is_some()))
    };
    let path = UNLOADED.lock().unwrap_or_else(PoisonError::into_inner).iter().rev().find(has_symbol)?.clone();
    load(&path, symbols).ok()?
}

fn describe(address: *const c_void) -> libc::Dl_info {
    // SAFETY: the structure is plain data, which the call fills in.
    unsafe {
        let mut information = std::mem::zeroed();
        libc::dladdr(address, &mut information);
        information
    }
}

/// The function that a static CALL reaches. Generated code has only the address of a stub, so that its module loads
/// even if the function is missing; but a program knows a caller in COBOL by having its own address in the frame.
pub fn behind_stub(stub: *const c_void, symbol: &CStr) -> *const c_void {
    // The linker makes no stub for a function in the same file.
    if describe(stub).dli_saddr.cast_const() == stub {
        return stub;
    }
    // SAFETY: the name is a string. The search keeps the module that it finds loaded, as binding the stub would.
    let found = unsafe { libc::dlsym(libc::RTLD_DEFAULT, symbol.as_ptr()) };
    if found.is_null() { stub } else { found }
}

/// Where the module that holds an address is mapped.
pub fn base_of(address: *const c_void) -> usize {
    describe(address).dli_fbase.addr()
}

/// The module or executable that holds a program.
pub fn file_of(program: Program) -> Option<PathBuf> {
    let information = describe(program.address().cast());
    // SAFETY: the program headers are part of the executable, and the name is a string of the dynamic linker's.
    unsafe {
        if information.dli_fbase.addr() == base_of(libc::getauxval(libc::AT_PHDR) as *const c_void) {
            return std::env::current_exe().ok();
        }
        std::path::absolute(OsStr::from_bytes(c_bytes(information.dli_fname))).ok()
    }
}
