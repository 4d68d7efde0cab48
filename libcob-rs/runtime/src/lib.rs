//! The library that compiled programs run on: the run unit, CALL, files, and every operation over field descriptors.
//!
//! State has three owners. The process has its configuration and loaded modules. A [`run_unit::RunUnit`] has what
//! COBOL programs share: EXTERNAL data, open files, switches. A [`thread::Thread`] has the chain of active programs.
//! Only one thread of a run unit runs at a time, so that state is kept in cells, none of which stays borrowed across a
//! call to a program.
//!
//! Each `ferrocob_` function is specified in `ferrocob_abi::function`, and relies on generated code to pass what is
//! said there: that is what makes its `unsafe` blocks sound. The library is built to abort on a panic, so none crosses
//! into C. The driver's build script links it as `libferrocob.so` and `libferrocob.a`.

mod arithmetic;
mod c_api;
mod check;
mod clock;
mod config;
mod control;
mod data;
mod definitions;
mod dump;
mod environment;
mod error;
mod estimate;
mod exception;
mod exclusive;
mod file;
mod intrinsic;
mod launcher;
mod lifecycle;
mod multitask;
mod operand;
mod perform;
mod program;
mod run_unit;
mod screen;
mod signal;
mod statement;
mod stdio;
mod system;
mod temporary;
mod text;
mod thread;
mod trace;
