//! `cob_file`: a file as C sees it, and the statements that C carries out on one.
//!
//! Its `file` member points to the [`abi::File`](ferrocob_abi::file::File) that the statements work on. That is a
//! program's own if the name of a file was passed to C, and otherwise is made from the description at each OPEN.

mod description;
mod statement;

pub use crate::view::layout::{CobFile, CobKey, Linage};
pub use description::disconnect;
pub use statement::{Request, carry_out, find_key};
