//! The environment and the command line.

use std::ffi::{c_char, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicU32, Ordering};

use ferrocob_open_files::sort::temporary_directory;
use ferrocob_os::environment;
use ferrocob_os::raw::{c_bytes, c_text, slice};
use ferrocob_state::command_line::CommandLine;
use ferrocob_state::thread::Thread;

use super::string::to_c_string;

/// The size that C is to give the buffer for a path: `COB_FILE_BUFF`.
const PATH_BUFFER: usize = 4096;

static TEMPORARY_NUMBER: AtomicU32 = AtomicU32::new(0);

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_getenv(name: *const c_char) -> *mut c_char {
    unsafe { environment::get(c_bytes(name)).map_or(null_mut(), |value| to_c_string(&value, null_mut(), 0)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_putenv(assignment: *const c_char) -> i32 {
    let mut parts = unsafe { c_bytes(assignment) }.splitn(2, |&byte| byte == b'=');
    i32::from(parts.next().zip(parts.next()).is_some_and(|(name, value)| environment::set(name, value))) - 1
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_setenv(name: *const c_char, value: *const c_char, overwrite: i32) -> i32 {
    let name = unsafe { c_bytes(name) };
    let value = unsafe { c_bytes(value) };
    i32::from((overwrite == 0 && environment::get(name).is_some()) || environment::set(name, value)) - 1
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_unsetenv(name: *const c_char) -> i32 {
    environment::unset(unsafe { c_bytes(name) });
    0
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_command_line(
    _: i32,
    argc: *const i32,
    argv: *const *const *const c_char,
    _: *mut c_void,
    _: *mut c_void,
) -> *mut c_void {
    let unit = Thread::current().unit;
    if let Some((&count, &words)) = unsafe { argc.as_ref().zip(argv.as_ref()) } {
        let words = unsafe { slice(words, count.max(0) as usize).iter().map(|&word| c_bytes(word).to_vec()) };
        unit.command_line.replace(CommandLine::new(words.collect()));
    }
    null_mut()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_getenv_direct(name: *const c_char) -> *mut c_char {
    if name.is_null() { null_mut() } else { unsafe { libc::getenv(name) } }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_expand_env_string(text: *const c_char) -> *mut c_char {
    unsafe { to_c_string(&environment::expand(c_bytes(text)), null_mut(), 0) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_temp_name(path: *mut u8, extension: *const c_char) {
    let stem = if extension.is_null() { "cobsort" } else { "cob" };
    let number = TEMPORARY_NUMBER.load(Ordering::Relaxed);
    let name = format!("{stem}{}_{number}{}", std::process::id(), unsafe { c_text(extension) });
    let whole = temporary_directory().join(name).into_os_string().into_encoded_bytes();
    unsafe { to_c_string(&whole, path, PATH_BUFFER.min(whole.len() + 1)) };
}

#[unsafe(no_mangle)]
pub extern "C" fn cob_incr_temp_iteration() {
    TEMPORARY_NUMBER.fetch_add(1, Ordering::Relaxed);
}
