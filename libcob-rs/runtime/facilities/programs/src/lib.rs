//! The facility for programs: finding them, loading their modules, entering them and cancelling them.

pub mod activation;
pub mod blocks;
pub mod cancel;
pub mod handover;
pub mod loader;
mod registry;
pub mod resolve;
pub mod search;
