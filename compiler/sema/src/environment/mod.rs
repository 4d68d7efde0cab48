//! The ENVIRONMENT DIVISION.

mod alphabet;
mod configuration;
mod file_control;
mod mnemonic;

pub use alphabet::Alphabet;
pub use configuration::Configuration;
pub use file_control::Selected;
pub use mnemonic::Mnemonic;
