//! The text manipulation that comes before tokens: formats, directives, COPY and REPLACE.
//!
//! `lines` joins continued lines, `scan` cuts them into text words, and `expand` drives both through a file and its
//! copybooks. As in GnuCOBOL 3.2, REPLACE is a second pass over what COPY leaves.

mod card;
mod condition;
mod conditional;
mod constant_entry;
mod copy;
mod directive;
mod expand;
mod lines;
mod replace;
mod scan;
mod set;
mod text;
mod value;

pub use conditional::Constant;
pub use directive::{Switch, SwitchKind};
pub use expand::read_bounded;
pub(crate) use expand::{Preprocessed, preprocess};
pub(crate) use text::{Piece, PieceKind, ProgramText};
pub use value::Value as ConstantValue;
