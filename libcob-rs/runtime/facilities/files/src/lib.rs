//! The facility for files: from a program's file statement to `ferrocob_files`, and from a status back to the program.

pub mod assign;
pub mod c_file;
mod ending;
pub mod execute;
pub mod extfh;
mod fcd;
mod file;
mod open_files;
pub mod retry;
pub mod sort;
mod statement;
mod view;

pub use ending::Files;
pub use open_files::OpenFiles;
