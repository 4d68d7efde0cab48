//! Syntax tree to a checked program.
