//! The statements that the runtime carries out whole.

mod accept;
pub mod display;
mod document;
pub mod inspect;
pub mod launch;
pub mod service;
pub mod trace;
