//! Statements. `block` parses a row of them, `dispatch` chooses by the verb, and each other module parses what
//! follows its verbs.

mod accept;
mod allocate;
mod alter;
mod arithmetic;
mod block;
mod call;
mod conditional;
mod control;
mod dispatch;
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
mod string;
mod thread;
mod unstring;

pub(crate) use block::statements;
pub(crate) use dispatch::after_verb;
pub(crate) use file::open_mode;
