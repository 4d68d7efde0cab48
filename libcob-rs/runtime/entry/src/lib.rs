//! The library that compiled programs run on, and its top floor: every function that generated code or C calls is here.
//!
//! Each `ferrocob_` function is specified in `ferrocob_abi::function`, and relies on generated code to pass what is
//! said there: that is what makes its `unsafe` blocks sound. The library is built to abort on a panic, so none crosses
//! into C. The driver's build script links it as `libferrocob.so` and `libferrocob.a`.

mod arithmetic;
mod c_api;
mod data;
mod definitions;
mod estimate;
mod file;
mod intrinsic;
mod launcher;
mod perform;
mod program;
mod start;
mod statement;
mod temporary;
mod text;
mod thread;
mod unstring;
