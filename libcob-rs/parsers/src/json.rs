//! JSON PARSE. Generated code walks the receiving record, and a [`Cursor`] follows it through the text.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

use ferrocob_values::numeric::{self, Overflow};
use ferrocob_values::{Decimal, Field, Format, Rounding, Scale, moves, unicode};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::DEEPEST;

/// A byte that is not UTF-8 is parsed as this character plus the byte, so that it reaches its item as it was.
const STRAY_BYTES: u32 = 0x10_FF00;

/// A value of JSON-CODE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Invalid = 100,
    Empty = 101,
    Superfluous = 102,
    ConflictingDuplicates = 103,
    Incompatible = 104,
    NothingMatched = 106,
    UnconvertedBoolean = 107,
    AnonymousArray = 108,
    Encoding = 109,
}

/// A bit of JSON-STATUS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    UnmatchedItem = 1,
    UnmatchedName = 2,
    Duplicates = 4,
    ShortArray = 8,
    LongArray = 16,
    Null = 32,
    NullElement = 64,
    SizeError = 128,
    TextLost = 256,
}

/// After a fault, nothing more is found.
#[derive(Default)]
pub struct Cursor {
    text: String,
    has_stray_bytes: bool,
    /// The values that have been entered, outermost first.
    levels: Vec<Level>,
    has_matched: bool,
    /// A name occurs twice with different values, of which the first is taken.
    has_conflict: bool,
    status: i64,
    fault: Option<Fault>,
}

#[derive(Default)]
struct Level {
    value: Range<usize>,
    is_element: bool,
    /// Of an object that has been opened: the members that no item has taken, by their names in upper case.
    members: HashMap<String, Vec<(String, Range<usize>)>>,
    /// Of an array that has been opened: the elements to come, last first.
    elements: Vec<Range<usize>>,
}

struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'a>>(self, mut map: Map) -> Result<Self::Value, Map::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

impl Cursor {
    /// Checks all of a text in UTF-8, and stands at its outermost value.
    pub fn new(bytes: &[u8]) -> Cursor {
        let mut cursor = Cursor::default();
        for chunk in bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).utf8_chunks() {
            cursor.text += chunk.valid();
            cursor
                .text
                .extend(chunk.invalid().iter().filter_map(|&byte| char::from_u32(STRAY_BYTES + u32::from(byte))));
            cursor.has_stray_bytes |= !chunk.invalid().is_empty();
        }
        let mut values = serde_json::Deserializer::from_str(&cursor.text).into_iter::<&RawValue>();
        let value = match values.next() {
            None => Err(Fault::Empty),
            Some(Ok(value)) if is_shallow(value.get()) => Ok(cursor.range_of(value)),
            Some(_) => Err(Fault::Invalid),
        };
        cursor.fault = value.as_ref().err().copied();
        cursor.levels.extend(value.map(|value| Level { value, ..Level::default() }));
        cursor
    }

    pub fn failed(fault: Fault) -> Cursor {
        Cursor { fault: Some(fault), ..Cursor::default() }
    }

    fn range_of(&self, value: &RawValue) -> Range<usize> {
        let start = value.get().as_ptr().addr() - self.text.as_ptr().addr();
        start..start + value.get().len()
    }

    fn current(&self) -> Option<&str> {
        self.levels.last().filter(|_| self.fault.is_none()).map(|level| &self.text[level.value.clone()])
    }

    pub fn remark(&mut self, remark: Remark) {
        self.status |= remark as i64;
    }

    fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.fault.get_or_insert(fault);
        None
    }

    /// The current value is not of the kind that its item takes.
    fn mismatch<T>(&mut self) -> Option<T> {
        match self.current()?.as_bytes()[0] {
            b'[' if self.levels.len() == 1 => return self.fail(Fault::AnonymousArray),
            _ if self.levels.len() == 1 => return self.fail(Fault::Invalid),
            b'n' => self.remark(if self.levels.last()?.is_element { Remark::NullElement } else { Remark::Null }),
            b't' | b'f' => return self.fail(Fault::UnconvertedBoolean),
            _ => return self.fail(Fault::Incompatible),
        }
        None
    }

    pub fn open_object(&mut self) -> Option<()> {
        let Some(text) = self.current().filter(|text| text.starts_with('{')) else { return self.mismatch() };
        let Ok(pairs) = serde_json::Deserializer::from_str(text).deserialize_map(Members) else {
            return self.fail(Fault::Invalid);
        };
        let mut members: HashMap<_, Vec<_>> = HashMap::new();
        for (name, value) in pairs {
            members.entry(name.to_ascii_uppercase()).or_default().push((name, self.range_of(value)));
        }
        self.levels.last_mut()?.members = members;
        Some(())
    }

    pub fn open_array(&mut self) -> Option<()> {
        let Ok(values) = serde_json::from_str::<Vec<&RawValue>>(self.current()?) else { return self.mismatch() };
        self.levels.last_mut()?.elements = values.iter().rev().map(|value| self.range_of(value)).collect();
        Some(())
    }

    /// Takes the values that have this name out of the open object.
    pub fn take_members(&mut self, name: &str, is_exact: bool) -> Vec<Range<usize>> {
        let alike = self.levels.last_mut().and_then(|level| level.members.get_mut(&name.to_ascii_uppercase()));
        let taken = alike.into_iter().flat_map(|alike| alike.extract_if(.., |member| !is_exact || member.0 == name));
        taken.map(|member| member.1).collect()
    }

    pub fn enter_member(&mut self, name: &str, is_exact: bool) -> Option<()> {
        self.current()?;
        let values = self.take_members(name, is_exact);
        let Some((first, others)) = values.split_first() else {
            self.remark(Remark::UnmatchedItem);
            return None;
        };
        self.has_matched = true;
        if others.iter().any(|other| self.text[other.clone()] != self.text[first.clone()]) {
            self.has_conflict = true;
        } else if !others.is_empty() {
            self.remark(Remark::Duplicates);
        }
        self.levels.push(Level { value: first.clone(), ..Level::default() });
        Some(())
    }

    pub fn enter_element(&mut self) -> Option<()> {
        self.current()?;
        let Some(value) = self.levels.last_mut()?.elements.pop() else {
            self.remark(Remark::ShortArray);
            return None;
        };
        self.has_matched = true;
        self.levels.push(Level { value, is_element: true, ..Level::default() });
        Some(())
    }

    pub fn leave(&mut self) {
        let Some(level) = self.levels.pop().filter(|_| self.fault.is_none()) else { return };
        if level.members.values().any(|alike| !alike.is_empty()) {
            self.remark(Remark::UnmatchedName);
        }
        if !level.elements.is_empty() {
            self.remark(Remark::LongArray);
        }
    }

    /// Whether the current value is `true`, `false` or `null`.
    pub fn is(&self, word: &[u8]) -> bool {
        self.current().is_some_and(|value| value.as_bytes() == word)
    }

    /// The current value for an elementary item: the characters of a string, or a number as it is written.
    pub fn scalar(&mut self) -> Option<Vec<u8>> {
        let value = self.current()?;
        if value.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            return Some(value.into());
        }
        if !value.starts_with('"') {
            return self.mismatch();
        }
        let Ok(text) = serde_json::from_str::<String>(value) else { return self.fail(Fault::Invalid) };
        let mut bytes = Vec::with_capacity(text.len());
        for character in text.chars() {
            match u32::from(character).checked_sub(STRAY_BYTES).filter(|_| self.has_stray_bytes) {
                Some(byte) => bytes.push(byte as u8),
                None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        Some(bytes)
    }

    pub fn store(&mut self, format: Format, target: &mut [u8]) -> Option<()> {
        let text = self.scalar()?;
        self.has_matched = true;
        let is_edited = matches!(format, Format::NumericEdited(_) | Format::NationalNumericEdited(_));
        let is_string = self.current()?.starts_with('"');
        match number(&text).filter(|_| format.is_numeric() || is_edited) {
            Some(number) => {
                let is_unsigned = matches!(format, Format::Numeric(it) | Format::NationalNumeric(it) if !it.signed);
                let outcome = numeric::store(&number, format, target, Rounding::Truncation, Overflow::Truncate);
                if outcome.is_err() || (is_unsigned && number.is_negative()) {
                    self.remark(Remark::SizeError);
                }
            }
            // GENERATE gives an edited number as the string that it shows.
            None if is_edited => {
                let shown = if format.is_national() { Format::National { justified: false } } else { Format::TEXT };
                let mut image = target.to_vec();
                moves::move_field(Field::text(&text), shown, &mut image, b'.');
                let value = numeric::load(Field::new(format, &image));
                let mut again = image.clone();
                moves::move_number(&value, format, &mut again);
                if again != image {
                    return self.fail(Fault::Incompatible);
                }
                target.copy_from_slice(&image);
            }
            None if format.is_numeric() || (!is_string && text.iter().any(|byte| b".eE".contains(byte))) => {
                return self.fail(Fault::Incompatible);
            }
            None => {
                if !unicode::fits(Field::text(&text), format, target.len()) {
                    self.remark(Remark::TextLost);
                }
                moves::move_field(Field::text(&text), format, target, b'.');
            }
        }
        Some(())
    }

    /// JSON-CODE, unless it is zero, and JSON-STATUS.
    pub fn finish(mut self) -> (Option<Fault>, i64) {
        let end = self.levels.first().map_or(self.text.len(), |level| level.value.end);
        self.leave();
        let faults = [
            (!self.text[end..].trim_ascii().is_empty(), Fault::Superfluous),
            (self.has_conflict, Fault::ConflictingDuplicates),
            (!self.has_matched, Fault::NothingMatched),
        ];
        (self.fault.or(faults.into_iter().find_map(|(holds, fault)| holds.then_some(fault))), self.status)
    }
}

fn is_shallow(text: &str) -> bool {
    let mut depth = 0;
    let mut is_in_string = false;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_in_string = !is_in_string,
            b'[' | b'{' if !is_in_string && depth == DEEPEST => return false,
            b'[' | b'{' if !is_in_string => depth += 1,
            b']' | b'}' if !is_in_string => depth -= 1,
            _ => {}
        }
    }
    true
}

/// A decimal number with an optional exponent. Digits that are too far from the point for any item are dropped.
fn number(text: &[u8]) -> Option<Decimal> {
    const REACH: i64 = 6200;
    let text = str::from_utf8(text).ok()?.trim_ascii();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let [unsigned, power] = [mantissa, exponent].map(|part| part.strip_prefix(['+', '-']).unwrap_or(part));
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = format!("{whole}{fraction}");
    if !is_digits(&digits) || !is_digits(power) {
        return None;
    }
    let power = i64::from(power.parse().unwrap_or(i32::MAX));
    let scale = fraction.len() as i64 + if exponent.starts_with('-') { power } else { -power };
    let digits = digits.trim_start_matches('0').as_bytes();
    let digits = &digits[..digits.len().saturating_sub((scale - REACH).max(0) as usize)];
    let mut kept = digits[digits.len().saturating_sub(2 * REACH as usize)..].to_vec();
    if kept.len() < digits.len() {
        kept[0] = b'1';
    }
    Some(Decimal::from_digits(&kept, mantissa.starts_with('-'), Scale(scale.clamp(-REACH, REACH) as i32)))
}
