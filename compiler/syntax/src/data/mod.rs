//! The DATA DIVISION.

mod communication;
mod division;
mod entry;
mod file;
mod report;
mod screen;
mod usage;
mod varying;

pub(crate) use division::data_division;
pub(crate) use entry::{sign, sort_keys};
pub(crate) use screen::{screen_attribute, screen_flag};
