//! The DATA DIVISION.

mod checker;
mod condition_name;
mod constant;
mod description;
mod dynamic;
mod file;
mod format;
mod hierarchy;
mod item;
mod renames;
mod table;
mod value;

pub use checker::DataChecker;
pub use file::{file_records, finish_file_description};
pub use hierarchy::hierarchy;
pub use item::records;
pub use table::finish_table;
