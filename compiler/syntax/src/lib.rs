//! Tokens to a syntax tree.
//!
//! [`parse`] always gives a tree and a list of diagnostics: after a mistake it goes on at the next verb, entry or
//! period. The tree records what was written, or implied by a CBL card, and resolves no name.
//! A condition stays a flat row of terms, because only sema can tell a condition name from an abbreviated comparison.
//!
//! `parser` is the thin layer over chumsky in which the grammar is written. The other modules follow COBOL's divisions,
//! or hold a construct that several divisions share.

pub mod ast;
mod condition;
mod data;
mod environment;
mod expression;
mod implied;
mod message;
mod parser;
mod procedure;
mod program;
mod rounding;
mod signature;
mod sql;
mod statement;

pub use message::MESSAGES;
pub use program::parse;
