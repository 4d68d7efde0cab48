//! The callable services of z/OS Language Environment.

mod argument;
mod condition;
pub mod dates;
pub mod general;
pub mod heap;

pub use condition::answer;
