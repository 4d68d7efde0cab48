//! The functions of `libcob.h`, where each is documented. They rely on C to pass what that says.

mod arithmetic;
mod call;
mod clock;
mod environment;
mod error;
mod field;
mod file;
mod first_global;
mod function;
pub mod global;
mod item;
mod memory;
mod module;
mod parameter;
mod process;
mod routine;
mod screen;
mod service;
mod setting;
mod table;

mod given;
mod string;
