//! The ENVIRONMENT DIVISION.

mod configuration;
mod division;
mod file_control;
mod header;
mod special_names;

pub(crate) use division::environment_division;
pub(crate) use file_control::sharing;
