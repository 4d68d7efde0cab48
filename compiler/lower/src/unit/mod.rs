//! What all the programs of one source file share.

mod allocation;
mod constant;
mod lowering;
mod region;

pub use allocation::{Binding, is_indirect};
pub use lowering::{Allocation, Lowering, ProgramState, passed};
pub use region::{Course, Regions, whole};
