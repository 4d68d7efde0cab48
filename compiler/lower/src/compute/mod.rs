//! The five ways to compute a value for receivers. [`way`] chooses among them.

mod estimate;
mod inline;
mod receiver;
mod stack;
mod way;
mod wide_estimate;

pub use estimate::{can_estimate, estimate_order, estimate_rounded, suits_estimate};
pub use receiver::receiver_format;
pub use way::{Way, compute, inline_way};
