//! The statements that the runtime carries out whole.

pub mod accept;
mod command_line;
pub mod display;
mod document;
pub mod inspect;
pub mod service;
pub mod unstring;

pub use command_line::CommandLine;
