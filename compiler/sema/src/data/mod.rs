//! The DATA DIVISION.

mod condition_name;
mod description;
mod division;
mod file;
mod format;
mod hierarchy;
mod item;
mod register;
mod renames;
mod synthetic;
mod table;
mod value;

pub use condition_name::ConditionName;
pub use format::Elementary;
pub use hierarchy::Node;
pub use item::{Facts, Section};
