//! Statements. `block` dispatches on the verb; each other module parses what follows its verbs.

mod accept;
mod arithmetic;
mod block;
mod call;
mod control;
mod data;
mod display;
mod document;
mod file;
mod inspect;
mod perform;
mod selection;
mod set;
mod sort;
mod string;
mod thread;

pub(crate) use arithmetic::{rounding, rounding_mode};
pub(crate) use block::{starts_statement, statements};
pub(crate) use file::open_mode;
