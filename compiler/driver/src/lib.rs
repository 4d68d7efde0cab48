//! The commands: `cobc`, `cobcrun`, `cob-config` and `cobfile`.
//!
//! This is the only crate of the compiler that writes files, prints and runs other programs. `cobc` reads its options
//! ([`options`]), takes each COBOL source through the compiler's stages ([`pipeline`]), shows what they found
//! ([`report`]), and has the C toolchain link the objects with the runtime ([`toolchain`], [`installation`]).

mod build;
mod c_header;
pub mod cob_config;
pub mod cobc;
pub mod cobcrun;
pub mod cobfile;
mod dependencies;
mod failure;
mod information;
mod input;
mod installation;
mod instrument;
mod interface;
mod listing;
mod lists;
mod merge;
pub mod message;
mod moment;
mod options;
mod output;
mod parallel;
mod pipeline;
mod report;
mod toolchain;
