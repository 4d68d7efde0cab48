//! The contract between generated code and the runtime: the structures they share and the functions that one calls.
//!
//! The compiler takes its offsets and signatures from these declarations, and rustc checks the runtime's definitions
//! against them. Compiled modules outlive releases, so a change only adds: fields and variants go at the end.

pub mod coverage;
pub mod dump;
pub mod exception;
pub mod field;
pub mod file;
pub mod function;
pub mod operands;
pub mod profile;
pub mod program;
pub mod release;
pub mod screen;
pub mod service;
pub mod sql;
pub mod system;
pub mod text;

/// Each compiled program records this. The runtime refuses a program of a later version.
pub const VERSION: u32 = 3;
