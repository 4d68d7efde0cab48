//! INSPECT, TRANSFORM and EXAMINE.

use ferrocob_syntax::ast::{self, InspectMode};

use super::string;
use crate::context::Checking;
use crate::emitter::Emitter;
use crate::message::StatementMessage;
use crate::model::{Action, Adjective, Category, Expression, Inspect, InspectPhrase, Literal};
use crate::operand::OperandChecker;

fn scope(mode: InspectMode) -> Adjective {
    match mode {
        InspectMode::Characters => Adjective::Characters,
        InspectMode::All => Adjective::All,
        InspectMode::Leading => Adjective::Leading,
        InspectMode::First => Adjective::First,
        InspectMode::Trailing => Adjective::Trailing,
    }
}

pub fn inspect(emitter: &mut Emitter, inspect: &ast::Inspect) -> Option<()> {
    let subject = match inspect.replacing.is_empty() && inspect.converting.is_none() {
        true => emitter.value(&inspect.subject),
        false => emitter.target(&inspect.subject).map(Expression::Data),
    };
    let tallying = emitter.each(&inspect.tallying, |emitter, (counter, phrases)| {
        let counter = emitter.numeric_target(counter);
        let phrases = emitter.each(phrases, |emitter, written| inspect_phrase(emitter, written));
        let counter = counter?;
        if phrases.iter().flatten().any(|phrase| phrase.scope == Adjective::First) {
            emitter.error(counter.span, StatementMessage::FirstInTallying);
        }
        Some(phrases?.into_iter().map(|phrase| (counter.clone(), phrase)).collect::<Vec<_>>())
    });
    let replacing = emitter.each(&inspect.replacing, |emitter, written| replacement(emitter, written));
    let converting =
        emitter.optional(inspect.converting.as_deref(), |emitter, written| replacement(emitter, written))?;
    let subject = subject?;
    let tallying = tallying?.concat();
    let replacing = replacing?;
    let backward = inspect.is_backward;
    let inspect = Inspect { subject, backward, tallying, replacing, converting };
    if emitter.is_national(&inspect.subject) {
        super::national::inspect(emitter, inspect);
    } else {
        emitter.emit(Action::Inspect(Box::new(inspect)));
    }
    Some(())
}

fn inspect_phrase(checker: &mut OperandChecker, written: &ast::InspectPhrase) -> Option<InspectPhrase> {
    let pattern = checker.optional(written.pattern.as_ref(), string::characters_operand)?;
    let is_before_first = written.bounds.first().is_some_and(|bound| bound.is_before);
    let mut phrase = InspectPhrase { scope: scope(written.mode), pattern, before: None, after: None, is_before_first };
    for bound in &written.bounds {
        let delimiter = string::text_operand(checker, &bound.delimiter)?;
        if (if bound.is_before { &mut phrase.before } else { &mut phrase.after }).replace(delimiter).is_some() {
            return checker.fail(bound.delimiter.span, StatementMessage::RepeatedBeforeOrAfter);
        }
    }
    Some(phrase)
}

fn replacement(checker: &mut OperandChecker, written: &ast::InspectPhrase) -> Option<(InspectPhrase, Expression)> {
    let replacement = written.replacement.as_ref()?;
    let phrase = inspect_phrase(checker, written);
    let by = string::characters_operand(checker, replacement);
    let mut phrase = phrase?;
    let by = by?;
    let is_figurative = |side: &Expression| matches!(side, Expression::Literal(Literal::Repeated(_) | Literal::Zero));
    let lengths =
        phrase.pattern.as_ref().and_then(|pattern| checker.known_length(pattern)).zip(checker.known_length(&by));
    match (lengths, &mut phrase.pattern) {
        _ if is_figurative(&by) => {}
        (Some((1, _)), Some(Expression::Literal(Literal::Repeated(_) | Literal::Zero))) if checker.is_national(&by) => {
        }
        (Some((1, length)), Some(Expression::Literal(pattern @ (Literal::Repeated(_) | Literal::Zero)))) => {
            let byte = if let Literal::Repeated(bytes) = pattern { bytes[0] } else { b'0' };
            *pattern = Literal::Text(vec![byte; length]);
        }
        (_, None)
            if checker.known_length(&by).is_some_and(|length| length > 1)
                && checker.category(&by) != Some(Category::National) =>
        {
            checker.tolerate(replacement.span, StatementMessage::CharactersByLongerText);
        }
        (Some((old, new)), _) if old != new => {
            return checker.fail(replacement.span, StatementMessage::ReplacementLengthDiffers { old, new });
        }
        _ => {}
    }
    Some((phrase, by))
}

pub fn examine(emitter: &mut Emitter, examine: &ast::Examine) -> Option<()> {
    let subject = emitter.target(&examine.subject);
    let pattern = string::text_operand(emitter, &examine.pattern);
    let replacement =
        emitter.optional(examine.replacement.as_ref(), |emitter, written| string::text_operand(emitter, written))?;
    let (pattern, before) = if examine.mode == InspectMode::Characters { (None, pattern) } else { (pattern, None) };
    let phrase = InspectPhrase { scope: scope(examine.mode), pattern, before, after: None, is_before_first: true };
    let mut tallying = Vec::new();
    if examine.is_tallying {
        let tally = emitter.register_reference("TALLY")?;
        emitter.emit_move(Expression::Literal(Literal::Zero), tally.clone());
        tallying.push((tally, phrase.clone()));
    }
    let subject = Expression::Data(subject?);
    let replacing = replacement.map(|by| (phrase, by)).into_iter().collect();
    emitter.emit(Action::Inspect(Box::new(Inspect {
        subject,
        backward: false,
        tallying,
        replacing,
        converting: None,
    })));
    Some(())
}
