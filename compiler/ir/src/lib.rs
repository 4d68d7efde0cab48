//! The typed IR: functions of blocks of operations over exact integers and places in storage.
//!
//! Integers never overflow. Each has a [`Bound`] that holds whatever bytes the program's data has, and codegen picks
//! the machine type from it. Decimal scales are gone by now: lowering has turned them into multiplications.
//!
//! A value is defined once and used only where its definition dominates. What changes lives in a [`Variable`].

mod bound;
mod builder;
mod exposure;
mod flow;
mod function;
mod module;
mod operation;
mod pass;
mod print;
mod verify;

pub use bound::Bound;
pub use builder::Builder;
pub use exposure::{Exposure, Exposures};
pub use ferrocob_abi::function::{Function as Runtime, Passed};
pub use flow::{cyclic_nodes, reverse_postorder};
pub use function::*;
pub use module::*;
pub use operation::*;
pub use pass::optimize;
pub use verify::verify;
