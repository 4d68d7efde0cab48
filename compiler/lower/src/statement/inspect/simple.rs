//! The forms of INSPECT whose phrases cannot get in each other's way, as single steps on text.

use ferrocob_ir::{Base, Operation, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Expression, InspectPhrase, Literal, Reference, Scope};
use ferrocob_values::inspect::conversion;

use crate::operand::Operand;
use crate::procedure::Procedure;

/// The characters of a literal, with a figurative constant once.
fn literal_bytes(expression: &Expression) -> Option<&[u8]> {
    match expression {
        Expression::Literal(Literal::Text(bytes) | Literal::Repeated(bytes)) => Some(bytes),
        Expression::Literal(Literal::Zero) => Some(b"0"),
        _ => None,
    }
}

fn is_figurative(expression: &Expression) -> bool {
    matches!(expression, Expression::Literal(Literal::Repeated(_) | Literal::Zero))
}

/// The character of `ALL "x"` over the whole item.
fn everywhere(phrase: &InspectPhrase) -> Option<u8> {
    let is_whole = phrase.scope == Scope::All && phrase.before.is_none() && phrase.after.is_none();
    if let (true, &[byte]) = (is_whole, literal_bytes(phrase.pattern.as_ref()?)?) { Some(byte) } else { None }
}

impl Procedure<'_, '_> {
    /// The length of an operand, if it is known without evaluating anything.
    pub fn fixed_length(&self, expression: &Expression) -> Option<usize> {
        let Expression::Data(reference) = expression else { return literal_bytes(expression).map(<[u8]>::len) };
        let item = &self.unit.items[reference.item];
        match reference.modification.as_deref().map(|part| &part.length) {
            _ if !self.is_single_byte(expression) => None,
            Some(Some(Expression::Literal(Literal::Number { value, .. }))) => value.to_i64().try_into().ok(),
            None if item.any.is_none() && item.children.is_empty() => Some(item.length),
            _ => None,
        }
    }

    /// Whether a phrase is about single characters.
    fn is_bytewise(&self, phrase: &InspectPhrase) -> bool {
        phrase.pattern.as_ref().is_none_or(|pattern| self.fixed_length(pattern) == Some(1))
    }

    pub fn byte_of(&mut self, expression: &Expression) -> Value {
        let text = self.characters(expression);
        self.only_byte(&text).expect("the operand has a fixed length of one")
    }

    /// What BEFORE and AFTER leave of the item.
    fn region(&mut self, subject: &Operand, phrase: &InspectPhrase) -> Operand {
        let mut text = Operand::text(subject.place, subject.length);
        let end_at = |this: &mut Self, text: &mut Operand, before: &Expression| {
            let delimiter = this.borrowed_characters(before);
            text.length = this.delimited(text, &delimiter);
        };
        if let Some(before) = phrase.before.as_ref().filter(|_| phrase.is_before_first) {
            end_at(self, &mut text, before);
        }
        if let Some(after) = &phrase.after {
            let delimiter = self.borrowed_characters(after);
            let before = self.delimited(&text, &delimiter);
            let past = self.builder.add(before, delimiter.length);
            let passed = self.builder.minimum(past, text.length);
            text = self.after(&text, passed);
        }
        if let Some(before) = phrase.before.as_ref().filter(|_| !phrase.is_before_first) {
            end_at(self, &mut text, before);
        }
        text
    }

    /// How many characters a phrase about single characters takes.
    fn count_taken(&mut self, region: &Operand, phrase: &InspectPhrase) -> Value {
        let Some(pattern) = &phrase.pattern else { return region.length };
        let function = match phrase.scope {
            Scope::Leading => Runtime::Leading,
            Scope::Trailing => Runtime::Trailing,
            _ => Runtime::Count,
        };
        let byte = self.byte_of(pattern);
        self.measure(function, region, &[byte])
    }

    /// Each of these gives `None`, with nothing done, for phrases that are not simple.
    pub(super) fn tally_simply(&mut self, subject: &Operand, phrases: &[(Reference, InspectPhrase)]) -> Option<()> {
        let mut is_counted = [false; 256];
        let mut is_new = |byte: u8| !std::mem::replace(&mut is_counted[usize::from(byte)], true);
        let is_simple = match phrases {
            [(_, only)] => self.is_bytewise(only) && only.scope != Scope::First,
            _ => phrases.iter().all(|(_, phrase)| everywhere(phrase).is_some_and(&mut is_new)),
        };
        let count = |(_, phrase): &(Reference, InspectPhrase)| {
            let region = self.region(subject, phrase);
            self.count_taken(&region, phrase)
        };
        let counts: Vec<Value> = is_simple.then(|| phrases.iter().map(count).collect())?;
        phrases.iter().zip(counts).for_each(|((counter, _), count)| self.add_to(counter, count));
        Some(())
    }

    pub(super) fn replace_simply(&mut self, subject: &Operand, phrases: &[(InspectPhrase, Expression)]) -> Option<()> {
        let [(phrase, by)] = phrases else {
            let pair = |(phrase, by): &(InspectPhrase, Expression)| match literal_bytes(by)? {
                &[new] => Some((everywhere(phrase)?, new)),
                _ => None,
            };
            let (old, new): (Vec<u8>, Vec<u8>) = phrases.iter().map(pair).collect::<Option<_>>()?;
            self.convert_by_table(subject, conversion(&old, &new));
            return Some(());
        };
        let length = self.fixed_length(by)?;
        if let (Scope::First, Some(pattern)) = (phrase.scope, &phrase.pattern) {
            return (self.fixed_length(pattern)? == length).then(|| self.replace_first(subject, phrase, pattern, by));
        }
        if length != 1 || !self.is_bytewise(phrase) {
            return None;
        }
        let region = self.region(subject, phrase);
        let new = self.byte_of(by);
        if let (Scope::All, Some(pattern)) = (phrase.scope, &phrase.pattern) {
            let old = self.byte_of(pattern);
            let step = self.builder.subtract(new, old);
            self.shift_range(&region, region.place, [old, old, step]);
            return Some(());
        }
        let length = self.count_taken(&region, phrase);
        let kept =
            if phrase.scope == Scope::Trailing { self.after(&region, length).length } else { self.builder.integer(0) };
        let target = self.builder.advance(region.place, kept);
        self.builder.emit(Operation::Fill { target, byte: new, length });
        Some(())
    }

    fn replace_first(&mut self, subject: &Operand, phrase: &InspectPhrase, pattern: &Expression, by: &Expression) {
        let region = self.region(subject, phrase);
        let pattern = self.characters(pattern);
        let by = self.characters(by);
        let before = self.delimited(&region, &pattern);
        let found = self.builder.compare(Predicate::Less, before, region.length);
        self.when(found, |this| {
            let target = this.builder.advance(region.place, before);
            this.builder.copy(target, by.place, by.length);
        });
    }

    pub(super) fn convert_simply(&mut self, subject: &Operand, phrase: &InspectPhrase, to: &Expression) -> Option<()> {
        let from = phrase.pattern.as_ref()?;
        let length = self.fixed_length(from)?;
        if let Some((old, new)) = literal_bytes(from).zip(literal_bytes(to)) {
            let region = (is_figurative(to) || new.len() == length).then(|| self.region(subject, phrase))?;
            self.convert_by_table(&region, conversion(old, new));
            return Some(());
        }
        if self.fixed_length(to)? != length || length > 256 {
            return None;
        }
        // The operands are nearly always alphabets that never change, so the statement keeps their table.
        let region = self.region(subject, phrase);
        let old = self.characters(from);
        let new = self.characters(to);
        let kept = self.hidden_cell("alphabets", 2 * length, false);
        let table = self.hidden_cell("conversion", 256, false);
        let table = Operand::text(table, self.builder.size(256));
        let pairs = [(kept, old), (kept.plus(length), new)];
        let [same_old, same_new] =
            pairs.map(|(copy, operand)| self.builder.emit(Operation::Equal(copy, operand.place, length)));
        let same = self.builder.and(same_old, same_new);
        let changed = self.builder.not(same);
        self.rarely(changed, |this| {
            pairs.iter().for_each(|(copy, operand)| this.builder.copy(*copy, operand.place, operand.length));
            let arguments = [this.read(&old), this.read(&new), old.length, this.write(&table)];
            this.runtime(Runtime::Conversion, &arguments);
        });
        self.translate(&region, &table);
        Some(())
    }

    fn convert_by_table(&mut self, region: &Operand, changes: [u8; 256]) {
        let step = |byte: u8| (byte ^ changes[usize::from(byte)]).wrapping_sub(byte);
        let mut changed = (0..=u8::MAX).filter(|&byte| step(byte) != 0);
        let Some(first) = changed.next() else { return };
        let last = changed.next_back().unwrap_or(first);
        if (first..=last).all(|byte| step(byte) == step(first)) {
            let range = [first, last, step(first)].map(|byte| self.builder.integer(byte));
            return self.shift_range(region, region.place, range);
        }
        let table = Operand::text(Place::at(Base::Constant(self.lowering.bytes(changes))), self.builder.size(256));
        self.translate(region, &table);
    }

    fn translate(&mut self, region: &Operand, table: &Operand) {
        let arguments = [self.write(region), region.length, self.read(table)];
        self.runtime(Runtime::Translate, &arguments);
    }
}
