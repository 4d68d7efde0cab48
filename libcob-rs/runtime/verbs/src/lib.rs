//! What statements, intrinsic functions and system routines do, over operands. The rules for data alone are in
//! `ferrocob_values`.

pub mod check;
pub mod intrinsic;
pub mod statement;
pub mod system;
