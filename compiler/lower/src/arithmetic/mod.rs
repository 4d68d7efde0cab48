//! Arithmetic: load to a scaled integer, compute, round, check, store.
//!
//! Results equal those of [`ferrocob_values::Decimal`] digit for digit. Sums and products are exact in both. A quotient
//! there is cut after some 38 places; here it rides along as a fraction until it is rounded, and the runtime is asked
//! only when the cut could change the rounded result.

mod estimate;
mod exact;
mod generic;
mod intrinsic;
mod round;
mod store;
mod wide_estimate;

use ferrocob_ir::Value;

pub use exact::{Exact, is_repeatable};
pub use intrinsic::single_arguments;
pub use store::SizeErrors;

/// An exact decimal in a machine integer: its value is `integer / 10^scale`. The IR has the integer's bound.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub integer: Value,
    pub scale: i32,
}

impl Number {
    pub fn whole(integer: Value) -> Number {
        Number { integer, scale: 0 }
    }
}
