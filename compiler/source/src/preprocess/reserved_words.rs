//! The directives that change which words are reserved.

use super::context::Context;
use super::operands::{Operand, Operands};
use crate::message::DirectiveMessage;
use crate::{Diagnostic, WordClass};

impl Context<'_> {
    pub(super) fn cobol_words(&mut self, operands: &mut Operands) -> Result<(), Diagnostic> {
        let action = operands.next("EQUATE, UNDEFINE, SUBSTITUTE or RESERVE")?;
        let word = operands.next("a word in quotes")?;
        match action.text.as_str() {
            "RESERVE" => self.reserve(&word),
            "UNDEFINE" => self.release(&word),
            "EQUATE" | "SUBSTITUTE" => {
                _ = operands.eat("WITH") || operands.eat("BY");
                self.add_synonym(&word, &operands.next("a second word in quotes")?)?;
                if action.text == "SUBSTITUTE" { self.release(&word) } else { Ok(()) }
            }
            _ => Err(Diagnostic::error(action.span, DirectiveMessage::UnknownWordsAction)),
        }
    }

    pub(super) fn reserve(&mut self, word: &Operand) -> Result<(), Diagnostic> {
        let word = word.text.to_ascii_uppercase();
        self.out.dialect.words.reserve(&word, &word, WordClass::Reserved);
        Ok(())
    }

    pub(super) fn release(&mut self, word: &Operand) -> Result<(), Diagnostic> {
        self.out.dialect.words.release(&word.text.to_ascii_uppercase());
        Ok(())
    }

    pub(super) fn add_synonym(&mut self, known: &Operand, new: &Operand) -> Result<(), Diagnostic> {
        let words = &mut self.out.dialect.words;
        let keyword = known.text.to_ascii_uppercase();
        let word = new.text.to_ascii_uppercase();
        if !words.is_keyword(&keyword) {
            return Err(Diagnostic::error(known.span, DirectiveMessage::NotReserved { keyword: keyword.clone() }));
        }
        if words.is_keyword(&word) {
            return Err(Diagnostic::error(new.span, DirectiveMessage::AlreadyReserved { word: word.clone() }));
        }
        words.reserve(&word, &keyword, WordClass::Reserved);
        Ok(())
    }
}
