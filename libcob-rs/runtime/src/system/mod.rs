//! The system routines.

use std::ffi::c_void;

pub fn find(_name: &[u8]) -> Option<*const c_void> {
    None
}
