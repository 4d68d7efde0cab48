//! The syntax tree. Wherever a constant name could stand for a literal, the tree holds an [`Expression`].

mod data;
mod environment;
mod expression;
mod input_output;
mod program;
mod screen;
mod sql;
mod statement;
mod verb;

pub use data::*;
pub use environment::*;
pub use expression::*;
pub use input_output::*;
pub use program::*;
pub use screen::*;
pub use sql::*;
pub use statement::*;
pub use verb::Verb;
