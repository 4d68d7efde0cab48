//! Statements. `block` dispatches on the verb; each other module parses what follows its verbs.

mod accept;
mod allocate;
mod alter;
mod arithmetic;
mod block;
mod call;
mod conditional;
mod control;
mod display;
mod document;
mod evaluate;
mod file;
mod initialize;
mod inspect;
mod moves;
mod perform;
mod report;
mod search;
mod set;
mod sort;
mod sql;
mod string;
mod thread;
mod unstring;

pub(crate) use arithmetic::{rounding, rounding_mode};
pub(crate) use block::statements;
pub(crate) use file::open_mode;
pub(crate) use sql::{sql_declarations, sql_in_data_division};
