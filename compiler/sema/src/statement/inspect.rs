//! INSPECT, TRANSFORM and EXAMINE.

use ferrocob_syntax::ast::{self, InspectMode};

use crate::checker::Checker;
use crate::message::StatementMessage;
use crate::model::{Action, Category, Expression, Inspect, InspectPhrase, Literal, Reference, Scope};

fn scope(mode: InspectMode) -> Scope {
    match mode {
        InspectMode::Characters => Scope::Characters,
        InspectMode::All => Scope::All,
        InspectMode::Leading => Scope::Leading,
        InspectMode::First => Scope::First,
        InspectMode::Trailing => Scope::Trailing,
    }
}

impl Checker<'_> {
    pub(super) fn inspect(&mut self, inspect: &ast::Inspect) -> Option<()> {
        let subject = match inspect.replacing.is_empty() && inspect.converting.is_none() {
            true => self.value(&inspect.subject),
            false => self.target(&inspect.subject).map(Expression::Data),
        };
        let tallying = self.each(&inspect.tallying, |this, (counter, phrases)| {
            let counter = this.numeric_target(counter);
            let phrases = this.each(phrases, Self::inspect_phrase);
            let counter = counter?;
            if phrases.iter().flatten().any(|phrase| phrase.scope == Scope::First) {
                this.error(counter.span, StatementMessage::FirstInTallying);
            }
            Some(phrases?.into_iter().map(|phrase| (counter.clone(), phrase)).collect::<Vec<_>>())
        });
        let replacing = self.each(&inspect.replacing, Self::replacement);
        let converting = self.optional(inspect.converting.as_deref(), Self::replacement)?;
        let subject = subject?;
        let tallying = tallying?.concat();
        let replacing = replacing?;
        let backward = inspect.is_backward;
        self.emit(Action::Inspect(Box::new(Inspect { subject, backward, tallying, replacing, converting })));
        Some(())
    }

    fn inspect_phrase(&mut self, written: &ast::InspectPhrase) -> Option<InspectPhrase> {
        let pattern = self.optional(written.pattern.as_ref(), Self::characters_operand)?;
        let is_before_first = written.bounds.first().is_some_and(|bound| bound.is_before);
        let mut phrase =
            InspectPhrase { scope: scope(written.mode), pattern, before: None, after: None, is_before_first };
        for bound in &written.bounds {
            let delimiter = self.text_operand(&bound.delimiter)?;
            if (if bound.is_before { &mut phrase.before } else { &mut phrase.after }).replace(delimiter).is_some() {
                return self.fail(bound.delimiter.span, StatementMessage::RepeatedBeforeOrAfter);
            }
        }
        Some(phrase)
    }

    fn replacement(&mut self, written: &ast::InspectPhrase) -> Option<(InspectPhrase, Expression)> {
        let replacement = written.replacement.as_ref()?;
        let phrase = self.inspect_phrase(written);
        let by = self.characters_operand(replacement);
        let mut phrase = phrase?;
        let by = by?;
        let is_figurative =
            |side: &Expression| matches!(side, Expression::Literal(Literal::Repeated(_) | Literal::Zero));
        let lengths =
            phrase.pattern.as_ref().and_then(|pattern| self.known_length(pattern)).zip(self.known_length(&by));
        match (lengths, &mut phrase.pattern) {
            _ if is_figurative(&by) => {}
            (Some((1, length)), Some(Expression::Literal(pattern @ (Literal::Repeated(_) | Literal::Zero)))) => {
                let byte = if let Literal::Repeated(bytes) = pattern { bytes[0] } else { b'0' };
                *pattern = Literal::Text(vec![byte; length]);
            }
            (_, None)
                if self.known_length(&by).is_some_and(|length| length > 1)
                    && self.category(&by) != Some(Category::National) =>
            {
                self.tolerate(replacement.span, StatementMessage::CharactersByLongerText);
            }
            (Some((old, new)), _) if old != new => {
                return self.fail(replacement.span, StatementMessage::ReplacementLengthDiffers { old, new });
            }
            _ => {}
        }
        Some((phrase, by))
    }

    pub(super) fn examine(&mut self, examine: &ast::Examine) -> Option<()> {
        let subject = self.target(&examine.subject);
        let pattern = self.text_operand(&examine.pattern);
        let replacement = self.optional(examine.replacement.as_ref(), Self::text_operand)?;
        let (pattern, before) = if examine.mode == InspectMode::Characters { (None, pattern) } else { (pattern, None) };
        let phrase = InspectPhrase { scope: scope(examine.mode), pattern, before, after: None, is_before_first: true };
        let mut tallying = Vec::new();
        if examine.is_tallying {
            let tally = Reference::to(self.plain_register("TALLY", self.body.span)?, self.body.span);
            self.emit_move(Expression::Literal(Literal::Zero), tally.clone());
            tallying.push((tally, phrase.clone()));
        }
        let subject = Expression::Data(subject?);
        let replacing = replacement.map(|by| (phrase, by)).into_iter().collect();
        self.emit(Action::Inspect(Box::new(Inspect {
            subject,
            backward: false,
            tallying,
            replacing,
            converting: None,
        })));
        Some(())
    }
}
