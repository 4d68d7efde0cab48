//! Syntax tree to a checked program.

pub mod model;
