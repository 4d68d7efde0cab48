//! The notation of the grammar.
//!
//! Every [`Rule`] is a boxed chumsky parser, which keeps rustc's work linear in the size of the grammar. A string is a
//! phrase of keywords: `"ON? SIZE ERROR"`, `"ASCENDING|DESCENDING KEY?"`, or `"END !PROGRAM"` for a word that must not
//! follow. `a >> b` and `a << b` keep the result that they point at, and `a | b` tries `a` first.

mod boundary;
mod phrase;
mod recovery;
mod rule;
mod state;
mod syntax_error;
mod terminal;

pub(crate) use boundary::{
    ends_operands, ends_program, ends_statement, starts_entry, starts_header, starts_program, starts_screen_attribute,
    starts_statement, verb_at,
};
pub(crate) use phrase::{flag, one_of, words};
pub(crate) use recovery::{clauses, period, skip_until, unsupported_until};
pub(crate) use rule::{Rule, position, rule, seq};
pub(crate) use state::{Expected, Input, State};
pub(crate) use terminal::{any_word, integer, lookahead, name, picture, procedure_word, terminal};
