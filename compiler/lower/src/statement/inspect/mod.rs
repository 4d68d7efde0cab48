//! INSPECT.

mod simple;

use std::mem::offset_of;

use ferrocob_abi::text::{Inspection, Text};
use ferrocob_ir::{Bound, Cell, Place, Runtime};
use ferrocob_sema::model::{Expression, Inspect, InspectPhrase, Literal};

use crate::operand::{LONGEST, Operand};
use crate::procedure::Procedure;

impl Procedure<'_, '_> {
    pub(super) fn inspect(&mut self, inspect: &Inspect) {
        let subject = self.borrowed(&inspect.subject);
        let backward = self.builder.integer(inspect.backward);
        let is_plain = subject.is_plain_text() && !inspect.backward && !self.is_generic();
        if !inspect.tallying.is_empty() && (!is_plain || self.tally_simply(&subject, &inspect.tallying).is_none()) {
            let phrases = self.phrases(inspect.tallying.iter().map(|(_, phrase)| (phrase, None)));
            let arguments =
                [self.describe(&[subject]), self.escape(phrases), self.builder.size(inspect.tallying.len()), backward];
            self.runtime(Runtime::Tally, &arguments);
            for (number, (counter, _)) in inspect.tallying.iter().enumerate() {
                let count = self
                    .builder
                    .load(phrases.plus(number * size_of::<Inspection>() + offset_of!(Inspection, count)), Cell::I64);
                let count = self.builder.assume(count, Bound::Range(0, LONGEST));
                self.add_to(counter, count);
            }
        }
        if !inspect.replacing.is_empty() && (!is_plain || self.replace_simply(&subject, &inspect.replacing).is_none()) {
            let phrases = self.phrases(inspect.replacing.iter().map(|(phrase, by)| (phrase, Some(by))));
            let arguments = [
                self.describe_target(&subject),
                self.escape(phrases),
                self.builder.size(inspect.replacing.len()),
                backward,
            ];
            self.runtime(Runtime::Replace, &arguments);
        }
        if let Some((phrase, to)) = &inspect.converting
            && (!is_plain || self.convert_simply(&subject, phrase, to).is_none())
        {
            let phrase = self.phrases([(phrase, Some(to))].into_iter());
            let arguments = [self.describe_target(&subject), self.escape(phrase), backward];
            self.runtime(Runtime::Convert, &arguments);
        }
    }

    /// An array of `Inspection`, from phrases with their replacements.
    fn phrases<'a>(
        &mut self,
        phrases: impl ExactSizeIterator<Item = (&'a InspectPhrase, Option<&'a Expression>)>,
    ) -> Place {
        let array = self.builder.slot(phrases.len() * size_of::<Inspection>());
        for (number, (phrase, replacement)) in phrases.enumerate() {
            let field = |offset| array.plus(number * size_of::<Inspection>() + offset);
            let repeats = matches!(replacement, Some(Expression::Literal(Literal::Zero | Literal::Repeated(_))));
            self.builder.store_constant(field(offset_of!(Inspection, scope)), Cell::U32, phrase.scope as u32);
            self.builder.store_constant(field(offset_of!(Inspection, repeats)), Cell::U16, repeats);
            self.builder.store_constant(
                field(offset_of!(Inspection, is_before_first)),
                Cell::U16,
                phrase.is_before_first,
            );
            self.builder.store_constant(field(offset_of!(Inspection, count)), Cell::I64, 0);
            for (offset, text) in [
                (offset_of!(Inspection, pattern), phrase.pattern.as_ref()),
                (offset_of!(Inspection, replacement), replacement),
                (offset_of!(Inspection, before), phrase.before.as_ref()),
                (offset_of!(Inspection, after), phrase.after.as_ref()),
            ] {
                let text = text.map(|text| self.characters(text));
                self.store_text(field(offset), text.as_ref());
            }
        }
        array
    }

    /// Fills in a `Text`.
    pub(super) fn store_text(&mut self, place: Place, text: Option<&Operand>) {
        let (data, length) = match text {
            Some(text) => (self.read(text), text.length),
            None => (self.builder.null(), self.builder.integer(0)),
        };
        self.builder.store(place.plus(offset_of!(Text, data)), Cell::Pointer, data);
        self.builder.store(place.plus(offset_of!(Text, length)), Cell::I64, length);
    }
}
