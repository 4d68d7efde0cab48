//! Identifiers, literals, functions, arithmetic expressions and conditions.

mod callee;
mod checker;
mod condition;
mod constant;
mod expression;
mod function;
mod intermediate;
mod monitor;
mod reference;
mod unicode;

pub use callee::{callee, converted_content, converted_value, program_name};
pub use checker::OperandChecker;
pub use condition::{condition, condition_about, is_condition_name};
pub use expression::arithmetic_operator;
pub use function::known_intrinsic;
pub use intermediate::limit_computed;
pub use monitor::{Monitor, Registers, Subject};
