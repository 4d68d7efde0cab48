//! Identifiers, expressions and function calls, which may contain each other.

mod argument;
mod arithmetic;
mod callee;
mod check;
mod evaluator;
mod function;
mod intrinsic;
mod operand;
mod reference;
mod service;
mod text_function;

pub use argument::{as_digits, has_interest, invoke, pass_arguments, report_transfer};
pub use callee::{callee_address, likely_callee, names_own_program};
pub use evaluator::Evaluator;
pub use service::call_service;
