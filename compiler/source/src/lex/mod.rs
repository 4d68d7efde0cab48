//! From text words to tokens. What a character means depends on what came before: PICTURE starts a character-string,
//! and DECIMAL-POINT IS COMMA swaps the period and the comma in numbers.

mod lexer;
mod literal;
mod number;
mod sql;

pub(crate) use lexer::tokens;
pub(crate) use literal::decode;
