//! Db2's SQL to an engine's, in one pass.
//!
//! The grammar is tolerant: it knows where queries, tables and expressions stand, and hands on any word that it does not
//! know. So a mistake is the engine's to find, and an engine's own syntax mostly works. Queries and expressions contain
//! each other, so the steps are methods of one `Translator`.

mod change;
mod conversion;
mod definition;
mod expression;
mod function;
mod node;
mod operator;
mod query;
mod statement;
mod tables;
mod translation;
mod translator;

pub use statement::{positioned_cursor, translate};
pub use translation::{Control, Purpose, Translation, Verb};
