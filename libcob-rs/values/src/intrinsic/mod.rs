//! Intrinsic functions.

mod catalogue;

pub use catalogue::{Intrinsic, Returns, Signature};
