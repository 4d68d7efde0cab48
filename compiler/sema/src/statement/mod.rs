//! One module for each statement or family of them.

mod accept;
mod allocate;
mod alter;
mod arithmetic;
mod block;
mod call;
mod control;
mod corresponding;
mod display;
mod document;
mod evaluate;
mod file;
mod initialize;
mod inspect;
mod moves;
mod perform;
mod search;
mod set;
mod sort;
mod string;
mod thread;

pub use alter::Alterations;
pub use arithmetic::rounding_mode;
pub use file::{open_mode, sharing};
