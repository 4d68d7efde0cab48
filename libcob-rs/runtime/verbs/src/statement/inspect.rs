//! INSPECT.

use std::ops::Range;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::field::{flag, kind};
use ferrocob_abi::text::{self as abi, Text};
use ferrocob_os::raw::slice_mut;
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::region::Region;
use ferrocob_state::thread::Thread;
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric, Overpunch};
use ferrocob_values::inspect::{self, Adjective, Inspection, Phrase, Positions, ShortInspection};
use ferrocob_values::numeric::{add_overpunch, remove_overpunch};

/// # Safety
/// The texts of the phrases are valid.
#[inline]
pub unsafe fn tallying(subject: Operand, phrases: &mut [abi::Inspection], backward: bool) {
    let mut marks = Thread::current().marks.borrow_mut();
    if is_plain(subject, backward) {
        // SAFETY: counting stores in no item.
        return tally(unsafe { subject.region().view() }, phrases, &mut marks);
    }
    let mut copy = Copied::of(subject, phrases, backward);
    tally(&copy.text, &mut copy.phrases, &mut marks);
    phrases.iter_mut().zip(&copy.phrases).for_each(|(phrase, counted)| phrase.count = counted.count);
}

/// # Safety
/// The texts of the phrases are valid.
#[inline]
pub unsafe fn replacing(subject: Operand, phrases: &[abi::Inspection], backward: bool) {
    change(subject, phrases, backward, replace);
}

/// # Safety
/// The texts of the phrases are valid.
#[inline]
pub unsafe fn converting(subject: Operand, phrases: &[abi::Inspection], backward: bool) {
    let convert = |text: &mut [u8], phrases: &[abi::Inspection]| {
        applicable(phrases).for_each(|phrase| inspect::convert(text, &phrase))
    };
    change(subject, phrases, backward, convert);
}

#[inline]
fn tally(text: &[u8], phrases: &mut [abi::Inspection], marks: &mut Vec<u64>) {
    if let Some(mut inspection) = ShortInspection::<u64, 4>::new(text) {
        return phrases.iter_mut().for_each(|each| each.count = inspection.tally(&phrase(each)));
    }
    if let Some(mut inspection) = ShortInspection::<u128, 8>::new(text) {
        return phrases.iter_mut().for_each(|each| each.count = inspection.tally(&phrase(each)));
    }
    if let [only] = phrases {
        only.count = inspect::tally_alone(text, &phrase(only), marks);
        return;
    }
    let mut inspection = Inspection::new(text, marks);
    phrases.iter_mut().for_each(|each| each.count = inspection.tally(&phrase(each)));
}

#[inline]
fn replace(text: &mut [u8], phrases: &[abi::Inspection]) {
    if let [only] = phrases
        && inspect::replace_alone(text, &phrase(only))
    {
        return;
    }
    if replace_short::<u64, 2>(text, phrases)
        || replace_short::<u64, 4>(text, phrases)
        || replace_short::<u128, 8>(text, phrases)
    {
        return;
    }
    let thread = Thread::current();
    let mut original = thread.text.borrow_mut();
    let mut marks = thread.marks.borrow_mut();
    (*text).clone_into(&mut original);
    let mut inspection = Inspection::new(&original, &mut marks);
    applicable(phrases).for_each(|phrase| inspection.replace(&phrase, text));
}

/// False, with nothing done, if the text is too long.
#[inline]
fn replace_short<Set: Positions, const N: usize>(text: &mut [u8], phrases: &[abi::Inspection]) -> bool {
    let Some(mut inspection) = ShortInspection::<Set, N>::new(text) else { return false };
    for phrase in applicable(phrases) {
        inspection.replace(&phrase, text);
    }
    true
}

#[inline]
fn change(
    subject: Operand,
    phrases: &[abi::Inspection],
    backward: bool,
    apply: impl Fn(&mut [u8], &[abi::Inspection]),
) {
    let is_apart = |phrase: &abi::Inspection| texts(phrase).iter().all(|text| !subject.region().overlaps(region(text)));
    if is_plain(subject, backward) && phrases.iter().all(is_apart) {
        // SAFETY: the statement reads nothing but the phrases, which lie apart from the subject.
        return apply(unsafe { slice_mut(subject.address(), subject.length()) }, phrases);
    }
    let mut copy = Copied::of(subject, phrases, backward);
    apply(&mut copy.text, &copy.phrases);
    copy.store(subject, backward);
}

/// Leaves out a phrase whose replacement has another length than its pattern, and raises the exception for that.
#[inline]
fn applicable(phrases: &[abi::Inspection]) -> impl Iterator<Item = Phrase<'_>> {
    let is_applicable = |each: &&abi::Inspection| {
        let fits =
            each.repeats != 0 || each.scope == Adjective::Characters || each.replacement.length == each.pattern.length;
        if !fits {
            exception::raise(Exception::RangeInspectSize);
        }
        fits
    };
    phrases.iter().filter(is_applicable).map(phrase)
}

#[inline]
fn is_plain(subject: Operand, backward: bool) -> bool {
    !backward && (subject.attribute().kind != kind::ZONED || subject.attribute().flags & flag::SIGNED == 0)
}

fn texts(phrase: &abi::Inspection) -> [&Text; 4] {
    [&phrase.pattern, &phrase.replacement, &phrase.before, &phrase.after]
}

#[inline]
fn region(text: &Text) -> Region<'_> {
    // SAFETY: every phrase in this module has come through one of its `unsafe` functions, or is a copy of one.
    unsafe { Region::new(text.data.cast_mut(), text.length) }
}

#[inline]
fn bytes(text: &Text) -> Option<&[u8]> {
    // SAFETY: `change` stores in the subject only if no phrase overlaps it, or after the phrases have been used.
    (!text.data.is_null()).then(|| unsafe { region(text).view() })
}

#[inline]
fn phrase(phrase: &abi::Inspection) -> Phrase<'_> {
    let [pattern, replacement, before, after] = texts(phrase).map(bytes);
    let [pattern, replacement] = [pattern, replacement].map(Option::unwrap_or_default);
    Phrase { scope: phrase.scope, pattern, replacement, before, after, is_before_first: phrase.is_before_first != 0 }
}

/// A statement's operands when it cannot work in place: without the sign, and reversed for BACKWARD.
struct Copied {
    text: Vec<u8>,
    is_negative: bool,
    phrases: Vec<abi::Inspection>,
    _operands: Vec<Vec<u8>>,
}

impl Copied {
    #[cold]
    fn of(subject: Operand, phrases: &[abi::Inspection], backward: bool) -> Copied {
        let (digits, punched) = sign_layout(subject);
        let mut text = subject.region().read(|bytes| bytes[digits].to_vec());
        let mut is_negative = false;
        if let Some((index, overpunch)) = punched {
            (text[index], is_negative) = remove_overpunch(text[index], overpunch);
        }
        let orient = |bytes: &[u8]| if !backward { bytes.to_vec() } else { bytes.iter().rev().copied().collect() };
        let mut operands = Vec::new();
        let mut copy = |text: &Text| {
            bytes(text).map_or(*text, |bytes| {
                operands.push(orient(bytes));
                Text { data: operands[operands.len() - 1].as_ptr(), ..*text }
            })
        };
        let copy_phrase = |phrase: &abi::Inspection| {
            let [pattern, replacement, before, after] = texts(phrase).map(&mut copy);
            abi::Inspection { pattern, replacement, before, after, ..*phrase }
        };
        Copied {
            text: orient(&text),
            is_negative,
            phrases: phrases.iter().map(copy_phrase).collect(),
            _operands: operands,
        }
    }

    fn store(mut self, subject: Operand, backward: bool) {
        let (digits, punched) = sign_layout(subject);
        if backward {
            self.text.reverse();
        }
        if let Some((index, overpunch)) = punched.filter(|&(index, _)| self.text[index].is_ascii_digit()) {
            self.text[index] = add_overpunch(self.text[index], self.is_negative, overpunch);
        }
        subject.region().write(|bytes| bytes[digits].copy_from_slice(&self.text));
    }
}

/// The characters that are inspected, and which of them carries a sign in what way.
fn sign_layout(subject: Operand) -> (Range<usize>, Option<(usize, Overpunch)>) {
    let length = subject.length();
    match subject.format() {
        Format::Numeric(Numeric { encoding: Encoding::Zoned { sign, overpunch }, signed: true, .. }) if length > 0 => {
            match (sign.is_separate(), sign.is_leading()) {
                (true, true) => (1..length, None),
                (true, false) => (0..length - 1, None),
                (false, is_leading) => (0..length, Some((if is_leading { 0 } else { length - 1 }, overpunch))),
            }
        }
        _ => (0..length, None),
    }
}
