//! ACCEPT and DISPLAY on the screen, as `ferrocob_abi::screen` lays them out.

mod changes;
mod editor;
mod field;
pub mod keyboard;
mod statement;
pub mod terminal;

pub use changes::Changes;
pub use field::takes_number;
pub use statement::{Form, accept_line, display_line, finish, read_key, serve, suspended};
