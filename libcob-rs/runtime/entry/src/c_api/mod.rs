//! The functions of `libcob.h`, where each is documented. They rely on C to pass what that says.

mod call;
mod field;
mod global;
mod item;
mod parameter;
mod process;
mod screen;

mod string;
