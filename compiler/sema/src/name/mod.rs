//! User-defined words: what each stands for, and how a use finds its definition.

mod procedure;
mod register;
mod resolver;
mod symbol;

pub use resolver::{Resolver, with_suggestion};
pub use symbol::{ConditionName, Definition, Mnemonic, Procedure, Procedures, Prototype, Symbol};
