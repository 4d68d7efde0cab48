//! INSPECT.

mod simple;

use std::mem::offset_of;

use ferrocob_abi::text::Inspection;
use ferrocob_ir::{Bound, Cell, Place, Runtime};
use ferrocob_sema::model::{Expression, Inspect, InspectPhrase, Literal};

use crate::emitter::LONGEST;
use crate::expression::Evaluator;
use simple::{convert_simply, replace_simply, tally_simply};

pub fn inspect(evaluator: &mut Evaluator, inspect: &Inspect) {
    let subject = evaluator.borrowed(&inspect.subject);
    let backward = evaluator.builder.integer(inspect.backward);
    let is_plain = subject.is_plain_text() && !inspect.backward && !evaluator.is_generic();
    if !inspect.tallying.is_empty() && (!is_plain || tally_simply(evaluator, &subject, &inspect.tallying).is_none()) {
        let phrases = phrase_array(evaluator, inspect.tallying.iter().map(|(_, phrase)| (phrase, None)));
        let arguments = [
            evaluator.describe(&[subject]),
            evaluator.escape(phrases),
            evaluator.builder.size(inspect.tallying.len()),
            backward,
        ];
        evaluator.runtime(Runtime::Tally, &arguments);
        for (number, (counter, _)) in inspect.tallying.iter().enumerate() {
            let count = evaluator
                .builder
                .load(phrases.plus(number * size_of::<Inspection>() + offset_of!(Inspection, count)), Cell::I64);
            let count = evaluator.builder.assume(count, Bound::Range(0, LONGEST));
            evaluator.add_to(counter, count);
        }
    }
    if !inspect.replacing.is_empty() && (!is_plain || replace_simply(evaluator, &subject, &inspect.replacing).is_none())
    {
        let phrases = phrase_array(evaluator, inspect.replacing.iter().map(|(phrase, by)| (phrase, Some(by))));
        let arguments = [
            evaluator.describe_target(&subject),
            evaluator.escape(phrases),
            evaluator.builder.size(inspect.replacing.len()),
            backward,
        ];
        evaluator.runtime(Runtime::Replace, &arguments);
    }
    if let Some((phrase, to)) = &inspect.converting
        && (!is_plain || convert_simply(evaluator, &subject, phrase, to).is_none())
    {
        let phrase = phrase_array(evaluator, [(phrase, Some(to))].into_iter());
        let arguments = [evaluator.describe_target(&subject), evaluator.escape(phrase), backward];
        evaluator.runtime(Runtime::Convert, &arguments);
    }
}

/// An array of `Inspection`, from phrases with their replacements.
fn phrase_array<'a>(
    evaluator: &mut Evaluator,
    phrases: impl ExactSizeIterator<Item = (&'a InspectPhrase, Option<&'a Expression>)>,
) -> Place {
    let array = evaluator.builder.slot(phrases.len() * size_of::<Inspection>());
    for (number, (phrase, replacement)) in phrases.enumerate() {
        let field = |offset| array.plus(number * size_of::<Inspection>() + offset);
        let repeats = matches!(replacement, Some(Expression::Literal(Literal::Zero | Literal::Repeated(_))));
        evaluator.builder.store_constant(field(offset_of!(Inspection, scope)), Cell::U32, phrase.scope as u32);
        evaluator.builder.store_constant(field(offset_of!(Inspection, repeats)), Cell::U16, repeats);
        evaluator.builder.store_constant(
            field(offset_of!(Inspection, is_before_first)),
            Cell::U16,
            phrase.is_before_first,
        );
        evaluator.builder.store_constant(field(offset_of!(Inspection, count)), Cell::I64, 0);
        for (offset, text) in [
            (offset_of!(Inspection, pattern), phrase.pattern.as_ref()),
            (offset_of!(Inspection, replacement), replacement),
            (offset_of!(Inspection, before), phrase.before.as_ref()),
            (offset_of!(Inspection, after), phrase.after.as_ref()),
        ] {
            let text = text.map(|text| evaluator.characters(text));
            evaluator.store_text(field(offset), text.as_ref());
        }
    }
    array
}
