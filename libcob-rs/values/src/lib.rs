//! The rules for COBOL data: pictures, decimals, MOVE, editing, comparison and intrinsic functions.
//!
//! The compiler uses these rules for VALUE clauses and constant folding, and the runtime for every operation over
//! field descriptors, so each exists once. Generated code must give the same bytes.
//!
//! Any bytes are acceptable input: an item that holds junk has a value like any other, and nothing here panics on it.

pub mod accumulator;
pub mod calendar;
pub mod compare;
pub mod decimal;
pub mod display;
pub mod document;
pub mod edit;
pub mod estimate;
mod external_float;
pub mod float;
pub mod format;
pub mod inspect;
pub mod intrinsic;
pub mod junk;
pub mod lilian;
pub mod moves;
pub mod national;
pub mod numeric;
pub mod picture;
pub mod real;
mod scale;
pub mod scan;
pub mod unicode;
pub mod unstring;
pub mod wide;
pub mod word;

pub use decimal::{Decimal, Rounding};
pub use format::{Field, Format};
pub use scale::Scale;
