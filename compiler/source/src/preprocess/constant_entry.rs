//! The constants of the DATA DIVISION, as far as conditional compilation can see them.
//!
//! They are read from the text so far, so they are seen as the REPLACING phrase of a finished COPY left them.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::expression::Evaluator;
use super::operands::{Operand, Operands};
use super::value::Value;
use crate::program_text::{Piece, PieceKind};

/// `None` for a value that is known only later, such as LENGTH OF an item.
pub(super) type ConstantEntries = FxHashMap<String, Option<Value>>;

impl Context<'_> {
    /// The level 78 and CONSTANT entries of the programs that have not ended.
    pub(super) fn constant_entries(&self) -> ConstantEntries {
        let text = &self.out.text;
        let mut entries = ConstantEntries::default();
        let mut outer = Vec::new();
        for sentence in text.pieces.split(|piece| piece.kind == PieceKind::Period) {
            let is = |at: usize, word| sentence.get(at).is_some_and(|piece| text.is_word(piece, word));
            if is(0, "PROGRAM-ID") || is(0, "FUNCTION-ID") {
                outer.push(entries.clone());
            } else if is(0, "END") && (is(1, "PROGRAM") || is(1, "FUNCTION")) {
                entries = outer.pop().unwrap_or_default();
            } else if is(0, "78") || ((is(0, "01") || is(0, "1")) && is(2, "CONSTANT")) {
                entries.extend(self.constant_entry(&sentence[1..], !is(0, "78"), &entries));
            }
        }
        entries
    }

    fn constant_entry(
        &self,
        pieces: &[Piece],
        has_precedence: bool,
        earlier: &ConstantEntries,
    ) -> Option<(String, Option<Value>)> {
        // REPLACING may have made the name of several pieces.
        let length = 1 + pieces.get(1..)?.iter().take_while(|piece| !piece.follows_space).count();
        let name: String = pieces[..length].iter().map(|piece| self.out.text.string(piece)).collect();
        let mut operands = Operands::of(&pieces[length..], pieces[0].span, &self.out.text, &self.out.dialect);
        let pass_keywords = |operands: &mut Operands| {
            while ["CONSTANT", "IS", "GLOBAL", "AS", "FROM", "VALUE"].iter().any(|word| operands.eat(word)) {}
        };
        let named =
            |name: &Operand| Ok(earlier.get(&name.text).cloned().unwrap_or_else(|| self.directive_value(&name.text)));
        pass_keywords(&mut operands);
        let value = Evaluator { named: &named, has_precedence }.expression(&mut operands);
        pass_keywords(&mut operands);
        Some((name.to_ascii_uppercase(), value.ok().flatten().filter(|_| operands.peek().is_none())))
    }
}
