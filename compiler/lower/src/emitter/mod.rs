//! The function that is being built, and the steps on operands that have been located.

mod flow;
mod operand;
mod state;
mod storage;
mod text;

pub use flow::Emitting;
pub use operand::{Form, LONGEST, LONGEST_INLINE, Operand, literal_field};
pub use state::Emitter;

pub(crate) use flow::extends;
