//! The statements that the runtime carries out whole.

mod accept;
mod coverage;
pub mod display;
mod document;
pub mod inspect;
pub mod launch;
mod profile;
pub mod service;
pub mod trace;
