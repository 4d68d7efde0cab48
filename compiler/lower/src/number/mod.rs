//! Arithmetic: load to a scaled integer, compute, round, check, store.
//!
//! Results equal those of [`ferrocob_values::Decimal`] digit for digit. Sums and products are exact in both. A quotient
//! there is cut after some 38 places; here it rides along as a fraction until it is rounded, and the runtime is asked
//! only when the cut could change the rounded result.

mod exact;
mod expansion;
mod round;
mod shape;
mod stack;
mod store;

pub use exact::{
    Cut, Exact, Number, align, apply, constant_number, greatest_magnitude, load, remainder_or_zero, rescale,
    without_denominator,
};
pub use expansion::expansion;
pub use round::round;
pub use shape::{
    Guess, guessed_text, inline_shape, is_plain, literal_value, reciprocal, shape_assuming, shape_of, small_exponent,
};
pub use stack::{
    drop_values, operate, pop_integer, push_copy, push_number, push_operand, push_operation, truncate_top,
};
pub use store::{SizeErrors, inline_receiver, pop_store, store_checked, store_number, store_rounded, store_top};
