//! Intrinsic functions.
//!
//! [`evaluate`] computes every function whose value follows from its arguments and the clock. The runtime answers the
//! rest, which ask about the run unit, the locale or memory.

mod catalogue;
pub mod date;
mod evaluate;
pub mod formatted;
pub mod mathematics;
pub mod numval;
mod statistics;
pub mod text;
mod unicode;
mod value;

pub use catalogue::{Intrinsic, Returns, Signature};
pub use evaluate::{Context, Failure, evaluate, evaluate_integer, evaluate_text, fallback};
pub use value::Value;
