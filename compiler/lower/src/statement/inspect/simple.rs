//! The forms of INSPECT whose phrases cannot get in each other's way, as single steps on text.

use ferrocob_ir::{Base, Operation, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Adjective, Expression, InspectPhrase, Literal, Reference, Unit};
use ferrocob_values::inspect::conversion;

use crate::emitter::{Emitter, Emitting, Operand};
use crate::expression::Evaluator;
use crate::query::{fixed_length, literal_bytes};

/// Whether a phrase is about single characters.
fn is_bytewise(unit: &Unit, phrase: &InspectPhrase) -> bool {
    phrase.pattern.as_ref().is_none_or(|pattern| fixed_length(unit, pattern) == Some(1))
}

/// What BEFORE and AFTER leave of the item.
fn inspected_part(evaluator: &mut Evaluator, subject: &Operand, phrase: &InspectPhrase) -> Operand {
    let mut text = Operand::text(subject.place, subject.length);
    let end_at = |evaluator: &mut Evaluator, text: &mut Operand, before: &Expression| {
        let delimiter = evaluator.borrowed_characters(before);
        text.length = evaluator.delimited(text, &delimiter);
    };
    if let Some(before) = phrase.before.as_ref().filter(|_| phrase.is_before_first) {
        end_at(evaluator, &mut text, before);
    }
    if let Some(after) = &phrase.after {
        let delimiter = evaluator.borrowed_characters(after);
        let before = evaluator.delimited(&text, &delimiter);
        let past = evaluator.builder.add(before, delimiter.length);
        let passed = evaluator.builder.minimum(past, text.length);
        text = evaluator.after(&text, passed);
    }
    if let Some(before) = phrase.before.as_ref().filter(|_| !phrase.is_before_first) {
        end_at(evaluator, &mut text, before);
    }
    text
}

/// How many characters a phrase about single characters takes.
fn count_taken(evaluator: &mut Evaluator, region: &Operand, phrase: &InspectPhrase) -> Value {
    let Some(pattern) = &phrase.pattern else { return region.length };
    let function = match phrase.scope {
        Adjective::Leading => Runtime::Leading,
        Adjective::Trailing => Runtime::Trailing,
        _ => Runtime::Count,
    };
    let byte = evaluator.byte_of(pattern);
    evaluator.measure(function, region, &[byte])
}

/// Each of these gives `None`, with nothing done, for phrases that are not simple.
pub fn tally_simply(
    evaluator: &mut Evaluator,
    subject: &Operand,
    phrases: &[(Reference, InspectPhrase)],
) -> Option<()> {
    let mut is_counted = [false; 256];
    let mut is_new = |byte: u8| !std::mem::replace(&mut is_counted[usize::from(byte)], true);
    let is_simple = match phrases {
        [(_, only)] => is_bytewise(evaluator.unit, only) && only.scope != Adjective::First,
        _ => phrases.iter().all(|(_, phrase)| everywhere(phrase).is_some_and(&mut is_new)),
    };
    let count = |(_, phrase): &(Reference, InspectPhrase)| {
        let region = inspected_part(evaluator, subject, phrase);
        count_taken(evaluator, &region, phrase)
    };
    let counts: Vec<Value> = is_simple.then(|| phrases.iter().map(count).collect())?;
    phrases.iter().zip(counts).for_each(|((counter, _), count)| evaluator.add_to(counter, count));
    Some(())
}

pub fn replace_simply(
    evaluator: &mut Evaluator,
    subject: &Operand,
    phrases: &[(InspectPhrase, Expression)],
) -> Option<()> {
    let [(phrase, by)] = phrases else {
        let pair = |(phrase, by): &(InspectPhrase, Expression)| match literal_bytes(by)? {
            &[new] => Some((everywhere(phrase)?, new)),
            _ => None,
        };
        let (old, new): (Vec<u8>, Vec<u8>) = phrases.iter().map(pair).collect::<Option<_>>()?;
        convert_by_table(evaluator, subject, conversion(&old, &new));
        return Some(());
    };
    let length = fixed_length(evaluator.unit, by)?;
    if let (Adjective::First, Some(pattern)) = (phrase.scope, &phrase.pattern) {
        return (fixed_length(evaluator.unit, pattern)? == length)
            .then(|| replace_first(evaluator, subject, phrase, pattern, by));
    }
    if length != 1 || !is_bytewise(evaluator.unit, phrase) {
        return None;
    }
    let region = inspected_part(evaluator, subject, phrase);
    let new = evaluator.byte_of(by);
    if let (Adjective::All, Some(pattern)) = (phrase.scope, &phrase.pattern) {
        let old = evaluator.byte_of(pattern);
        let step = evaluator.builder.subtract(new, old);
        evaluator.shift_range(&region, region.place, [old, old, step]);
        return Some(());
    }
    let length = count_taken(evaluator, &region, phrase);
    let kept = if phrase.scope == Adjective::Trailing {
        evaluator.after(&region, length).length
    } else {
        evaluator.builder.integer(0)
    };
    let target = evaluator.builder.advance(region.place, kept);
    evaluator.builder.emit(Operation::Fill { target, byte: new, length });
    Some(())
}

fn replace_first(
    evaluator: &mut Evaluator,
    subject: &Operand,
    phrase: &InspectPhrase,
    pattern: &Expression,
    by: &Expression,
) {
    let region = inspected_part(evaluator, subject, phrase);
    let pattern = evaluator.characters(pattern);
    let by = evaluator.characters(by);
    let before = evaluator.delimited(&region, &pattern);
    let found = evaluator.builder.compare(Predicate::Less, before, region.length);
    evaluator.when(found, |evaluator| {
        let target = evaluator.builder.advance(region.place, before);
        evaluator.builder.copy(target, by.place, by.length);
    });
}

pub fn convert_simply(
    evaluator: &mut Evaluator,
    subject: &Operand,
    phrase: &InspectPhrase,
    to: &Expression,
) -> Option<()> {
    let from = phrase.pattern.as_ref()?;
    let length = fixed_length(evaluator.unit, from)?;
    if let Some((old, new)) = literal_bytes(from).zip(literal_bytes(to)) {
        let region = (is_figurative(to) || new.len() == length).then(|| inspected_part(evaluator, subject, phrase))?;
        convert_by_table(evaluator, &region, conversion(old, new));
        return Some(());
    }
    if fixed_length(evaluator.unit, to)? != length || length > 256 {
        return None;
    }
    // The operands are nearly always alphabets that never change, so the statement keeps their table.
    let region = inspected_part(evaluator, subject, phrase);
    let old = evaluator.characters(from);
    let new = evaluator.characters(to);
    let kept = evaluator.hidden_cell("alphabets", 2 * length, false);
    let table = evaluator.hidden_cell("conversion", 256, false);
    let table = Operand::text(table, evaluator.builder.size(256));
    let pairs = [(kept, old), (kept.plus(length), new)];
    let [same_old, same_new] =
        pairs.map(|(copy, operand)| evaluator.builder.emit(Operation::Equal(copy, operand.place, length)));
    let same = evaluator.builder.and(same_old, same_new);
    let changed = evaluator.builder.not(same);
    evaluator.rarely(changed, |evaluator| {
        pairs.iter().for_each(|(copy, operand)| evaluator.builder.copy(*copy, operand.place, operand.length));
        let arguments = [evaluator.read(&old), evaluator.read(&new), old.length, evaluator.write(&table)];
        evaluator.runtime(Runtime::Conversion, &arguments);
    });
    translate(evaluator, &region, &table);
    Some(())
}

fn convert_by_table(emitter: &mut Emitter, region: &Operand, changes: [u8; 256]) {
    let step = |byte: u8| (byte ^ changes[usize::from(byte)]).wrapping_sub(byte);
    let mut changed = (0..=u8::MAX).filter(|&byte| step(byte) != 0);
    let Some(first) = changed.next() else { return };
    let last = changed.next_back().unwrap_or(first);
    if (first..=last).all(|byte| step(byte) == step(first)) {
        let range = [first, last, step(first)].map(|byte| emitter.builder.integer(byte));
        return emitter.shift_range(region, region.place, range);
    }
    let table = Operand::text(Place::at(Base::Constant(emitter.lowering.bytes(changes))), emitter.builder.size(256));
    translate(emitter, region, &table);
}

fn translate(emitter: &mut Emitter, region: &Operand, table: &Operand) {
    let arguments = [emitter.write(region), region.length, emitter.read(table)];
    emitter.runtime(Runtime::Translate, &arguments);
}

fn is_figurative(expression: &Expression) -> bool {
    matches!(expression, Expression::Literal(Literal::Repeated(_) | Literal::Zero))
}

/// The character of `ALL "x"` over the whole item.
fn everywhere(phrase: &InspectPhrase) -> Option<u8> {
    let is_whole = phrase.scope == Adjective::All && phrase.before.is_none() && phrase.after.is_none();
    if let (true, &[byte]) = (is_whole, literal_bytes(phrase.pattern.as_ref()?)?) { Some(byte) } else { None }
}
