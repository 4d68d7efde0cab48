//! Phrases of keywords.

use std::ops::{Shl, Shr};

use super::rule::Rule;
use super::state::State;
use super::terminal::primitive;

pub(crate) fn words(pattern: &'static str) -> Rule<()> {
    one_of(&[(pattern, ())])
}

/// Whether the phrase is there.
pub(crate) fn flag(pattern: &'static str) -> Rule<bool> {
    one_of(&[(pattern, true), ("", false)])
}

/// The value of the first phrase that matches.
pub(crate) fn one_of<T: Clone + 'static>(choices: &[(&'static str, T)]) -> Rule<T> {
    let choices: Vec<(Phrase, T)> =
        choices.iter().map(|(pattern, value)| (Phrase::new(pattern), value.clone())).collect();
    primitive(move |state, at| {
        choices.iter().find_map(|(phrase, value)| phrase.length(state, at).map(|length| (value.clone(), length)))
    })
}

impl<T: 'static> Shr<Rule<T>> for &'static str {
    type Output = Rule<T>;

    fn shr(self, kept: Rule<T>) -> Rule<T> {
        words(self) >> kept
    }
}

impl<T: 'static> Shl<&'static str> for Rule<T> {
    type Output = Rule<T>;

    fn shl(self, phrase: &'static str) -> Rule<T> {
        self << words(phrase)
    }
}

struct Phrase(Vec<Element>);

struct Element {
    presence: Presence,
    written: &'static str,
    alternatives: Vec<&'static str>,
}

#[derive(Clone, Copy)]
enum Presence {
    Required,
    Optional,
    Forbidden,
}

impl Phrase {
    fn new(pattern: &'static str) -> Phrase {
        let element = |text: &'static str| {
            let (presence, written) = match (text.strip_suffix('?'), text.strip_prefix('!')) {
                (Some(written), _) => (Presence::Optional, written),
                (_, Some(written)) => (Presence::Forbidden, written),
                _ => (Presence::Required, text),
            };
            Element { presence, written, alternatives: written.split('|').collect() }
        };
        Phrase(pattern.split_ascii_whitespace().map(element).collect())
    }

    fn length(&self, state: &mut State, start: usize) -> Option<usize> {
        let mut at = start;
        for element in &self.0 {
            match (element.presence, element.alternatives.contains(&state.keyword(at))) {
                (Presence::Forbidden, true) => return None,
                (Presence::Required, false) => {
                    state.expect(at, element.written);
                    return None;
                }
                (_, is_there) => at += usize::from(is_there),
            }
        }
        Some(at - start)
    }
}
