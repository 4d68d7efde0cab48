//! What a program has besides its statements: declarations, entry points and what a debugger is told.

pub mod declare;
pub mod entry;
pub mod outline;
mod parameter;
