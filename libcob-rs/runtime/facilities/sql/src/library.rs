//! Finding and loading the library of SQL engines.

use std::ffi::{CStr, CString};
use std::sync::OnceLock;

use ferrocob_abi::sql::{LIBRARY, LIBRARY_SYMBOL, Library};
use ferrocob_state::error;

pub(crate) fn get() -> &'static Library {
    static LOADED: OnceLock<Result<&'static Library, String>> = OnceLock::new();
    LOADED.get_or_init(load).as_ref().unwrap_or_else(|reason| {
        error::fatal(format_args!(
            "EXEC SQL needs {LIBRARY}, beside the runtime library or in LD_LIBRARY_PATH: {reason}"
        ))
    })
}

/// It is within the executable, or beside the file that holds the runtime, or wherever the dynamic linker looks.
fn load() -> Result<&'static Library, String> {
    let paths =
        own_directory().into_iter().chain([Vec::new()]).map(|directory| [&directory, LIBRARY.as_bytes()].concat());
    // SAFETY: the names are C strings, and the library is never unloaded. It defines the symbol as a `Library`.
    unsafe {
        if let Some(library) = libc::dlsym(libc::RTLD_DEFAULT, LIBRARY_SYMBOL.as_ptr()).cast::<Library>().as_ref() {
            return Ok(library);
        }
        let open = |path: CString| Some(libc::dlopen(path.as_ptr(), libc::RTLD_NOW)).filter(|handle| !handle.is_null());
        let handle = paths.filter_map(|path| CString::new(path).ok()).find_map(open);
        let library = handle.and_then(|handle| libc::dlsym(handle, LIBRARY_SYMBOL.as_ptr()).cast::<Library>().as_ref());
        library.ok_or_else(|| match libc::dlerror() {
            reason if reason.is_null() => String::new(),
            reason => CStr::from_ptr(reason).to_string_lossy().into_owned(),
        })
    }
}

/// With its last slash.
fn own_directory() -> Option<Vec<u8>> {
    // SAFETY: zeros are a valid `Dl_info`, and on success it holds a C string.
    let path = unsafe {
        let mut found = std::mem::zeroed();
        (libc::dladdr(own_directory as *const _, &mut found) != 0)
            .then(|| CStr::from_ptr(found.dli_fname).to_str().ok())??
    };
    // The dynamic linker has only the command's name for an executable.
    let file = if path.contains(".so") { std::fs::canonicalize(path) } else { std::env::current_exe() };
    Some([file.ok()?.parent()?.as_os_str().as_encoded_bytes(), b"/"].concat())
}
