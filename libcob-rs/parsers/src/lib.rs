//! What JSON PARSE and XML PARSE read, with IBM's codes.
//!
//! Any bytes are acceptable input. Nothing here recurses on a document's depth or opens a file.

pub mod json;
pub mod xml;

/// The most arrays, objects or elements that may be open at once.
pub const DEEPEST: usize = 1000;
