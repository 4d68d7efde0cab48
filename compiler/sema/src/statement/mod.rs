//! One module for each statement or family of them.

pub mod accept;
pub mod allocate;
pub mod alter;
pub mod arithmetic;
pub mod call;
mod checker;
pub mod conditional;
pub mod control;
pub mod corresponding;
pub mod display;
pub mod document;
pub mod evaluate;
pub mod file;
pub mod initialize;
pub mod inspect;
pub mod moves;
mod national;
pub mod perform;
mod random;
pub mod search;
pub mod set;
pub mod sort;
pub mod sql;
pub mod string;
pub mod thread;
pub mod unstring;

pub use checker::StatementChecker;
pub use file::open_mode;
