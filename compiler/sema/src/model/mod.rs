//! The checked program: what sema hands to lowering.
//!
//! Every name is a handle, every item has its offset, and every choice of dialect has been made. Whatever these types
//! can express and their comments allow is compiled without further complaint.
//!
//! Some source forms have no type here, because sema rewrites them into others, on items that it declares itself where
//! it needs them: condition names, abbreviated conditions, constants, TYPEDEF, CORRESPONDING, EVALUATE, SET, the FROM
//! phrase of WRITE, TRANSFORM, EXHIBIT, Report Writer, and USE FOR DEBUGGING.

mod data;
mod expression;
mod file;
mod program;
mod statement;
mod walk;

pub use data::*;
pub use expression::*;
pub use file::*;
pub use program::*;
pub use statement::*;
pub use walk::{nested_mut, walk};
