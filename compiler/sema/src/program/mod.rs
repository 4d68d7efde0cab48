//! The order in which the programs of a source file, their divisions and their statements are checked.

mod block;
mod data_division;
mod nesting;
mod procedure_division;
mod signature;

pub use nesting::source_file;
