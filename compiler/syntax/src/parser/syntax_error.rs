//! The message for a place where no rule could go on.

use ferrocob_source::{Diagnostic, Message, TokenKind, WordClass};

use super::boundary::starts_statement;
use super::state::{Expected, State};
use crate::message::{GrammarMessage, Note};

impl State {
    /// Reports the furthest point, from `at` on, that any alternative reached, and returns that point.
    pub fn report(&mut self, at: usize, context: &str) -> usize {
        self.expect(at, "");
        let at = self.furthest;
        let wants_name = self.expected.iter().any(|what| matches!(what, Expected::Name(_)));
        let mut expected: Vec<&str> = Vec::new();
        for what in self.expected.drain(..).flat_map(|(Expected::Name(what) | Expected::Tokens(what))| what.split('|'))
        {
            let what = if what == "." { "a period" } else { what };
            if !what.is_empty() && !expected.contains(&what) {
                expected.push(what);
            }
        }
        let found = self.kind(at).map_or_else(|| "the end of the source".to_owned(), TokenKind::to_string);
        let message = match expected.as_slice() {
            [only] => GrammarMessage::Expected { only: only.to_string(), context: context.to_string(), found },
            [first @ .., last] if first.len() < 5 => GrammarMessage::ExpectedOneOf {
                others: first.join(", "),
                last: last.to_string(),
                context: context.to_string(),
                found,
            },
            _ if self.token(at).is_none() => GrammarMessage::UnexpectedEnd { context: context.to_string() },
            _ => GrammarMessage::Unexpected { found, context: context.to_string() },
        };
        let mut error = Diagnostic::error(self.span(at), message);
        error.help = self.advice(at, wants_name).map(Message::from);
        self.diagnostics.push(error);
        self.sentence_is_damaged = true;
        at
    }

    fn advice(&self, at: usize, wants_name: bool) -> Option<Note> {
        let Some(TokenKind::Word(word)) = self.kind(at) else { return None };

        match word.class {
            WordClass::Reserved if wants_name && !starts_statement(self, at) => {
                Some(Note::ReservedWord { word: word.upper.to_string() })
            }
            WordClass::User => {
                Some(Note::KeywordInDefaultDialect { word: word.upper.to_string(), dialect: self.dialect.name.clone() })
            }
            _ => None,
        }
    }
}
