//! Text for C.

use std::cell::RefCell;
use std::ffi::c_char;

use ferrocob_os::raw::slice_mut;
use ferrocob_state::storage::allocate_or_stop;

/// Copies as much text as fits to a C buffer, with a NUL. A null buffer is allocated.
///
/// # Safety
/// Any other buffer has `size` bytes, apart from the text.
pub unsafe fn to_c_string(text: &[u8], mut buffer: *mut u8, mut size: usize) -> *mut c_char {
    if buffer.is_null() {
        size = text.len() + 1;
        buffer = allocate_or_stop(size);
    }
    if let Some(capacity) = size.checked_sub(1) {
        let length = text.len().min(capacity);
        // SAFETY: the caller's promise.
        unsafe {
            std::ptr::copy_nonoverlapping(text.as_ptr(), buffer, length);
            slice_mut(buffer, size)[length] = 0;
        }
    }
    buffer.cast()
}

/// Keeps text as a string until the thread's next use of this.
pub fn buffered(mut text: Vec<u8>) -> *const c_char {
    thread_local!(static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });
    text.push(0);
    BUFFER.set(text);
    BUFFER.with_borrow(|text| text.as_ptr().cast())
}
