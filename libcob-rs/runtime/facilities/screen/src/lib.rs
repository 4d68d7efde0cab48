//! The screen facility: ACCEPT and DISPLAY on the terminal, as `ferrocob_abi::screen` lays them out.

mod changes;
mod editor;
mod field;
pub mod keyboard;
mod statement;
pub mod terminal;

pub use field::takes_number;
pub use statement::{
    Screen, accept, accept_line, add_field, display, display_line, read_key, set_attributes, store_result,
    store_statuses, suspended,
};
