//! From a function and its arguments to the rule that gives its value.

use std::cmp::Ordering;

use super::formatted::{self, Offset};
use super::numval::{self, Notation};
use super::{Intrinsic as F, Intrinsic, Returns, Value, date, mathematics, statistics, text, unicode};
use crate::calendar::Moment;
use crate::compare::Collation;
use crate::format::Symbols;
use crate::{Decimal, Field, Format, Rounding, Scale, numeric, real};

/// What a function may depend on besides its arguments.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub symbols: Symbols,
    pub collation: Option<&'a Collation>,
    pub now: &'a dyn Fn() -> Moment,
}

/// Why a function has no proper value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// EC-ARGUMENT-FUNCTION arises. The value is then zero, or what the function has left in the buffer.
    InvalidArgument,
    /// Only the runtime can answer.
    NeedsTheRun,
}

/// The value of any function. Text goes into `buffer`, which is empty.
pub fn evaluate<'a>(
    function: Intrinsic,
    arguments: &[Field<'a>],
    context: &Context,
    buffer: &mut Vec<u8>,
) -> Result<Value<'a>, Failure> {
    match function.signature().returns {
        Returns::Text => evaluate_text(function, arguments, context, buffer).map(|()| Value::TEXT),
        Returns::National | Returns::Utf8 => {
            evaluate_text(function, arguments, context, buffer).map(|()| fallback(function))
        }
        Returns::Integer => {
            evaluate_integer(function, arguments, context).map(|integer| integer_value(function, integer))
        }
        Returns::Numeric | Returns::Argument => evaluate_number(function, Arguments(arguments), context, buffer),
    }
}

/// The value of a function whose arguments break its rules.
pub fn fallback(function: Intrinsic) -> Value<'static> {
    match function.signature().returns {
        Returns::Text => Value::TEXT,
        Returns::National => Value::Buffered(Format::National { justified: false }),
        Returns::Utf8 => Value::Buffered(Format::Utf8 { by_characters: false }),
        _ => integer_value(function, 0),
    }
}

fn integer_value(function: Intrinsic, integer: i64) -> Value<'static> {
    match function {
        F::DateOfInteger => Value::Digits(integer, 8),
        F::DayOfInteger => Value::Digits(integer, 7),
        _ => Value::integer(integer),
    }
}

/// One that is left out is empty text.
#[derive(Clone, Copy)]
struct Arguments<'list, 'a>(&'list [Field<'a>]);

impl<'list, 'a> Arguments<'list, 'a> {
    fn field(self, index: usize) -> &'list Field<'a> {
        self.0.get(index).unwrap_or(const { &Field { format: Format::TEXT, bytes: b"" } })
    }

    fn bytes(self, index: usize) -> &'a [u8] {
        self.field(index).bytes
    }

    fn number(self, index: usize) -> Decimal {
        numeric::load(*self.field(index))
    }

    #[inline(never)]
    fn integer(self, index: usize) -> i64 {
        numeric::integer(*self.field(index))
    }

    fn optional(self, index: usize) -> Option<i64> {
        (index < self.0.len()).then(|| self.integer(index))
    }

    fn numbers(self) -> Vec<Decimal> {
        self.0.iter().map(|&argument| numeric::load(argument)).collect()
    }

    fn currency(self) -> Notation<'a> {
        Notation::Currency(self.0.get(1).map(|symbol| symbol.bytes))
    }
}

/// For a function that returns [`Returns::Text`], which goes into the empty `buffer`.
pub fn evaluate_text(
    function: Intrinsic,
    arguments: &[Field],
    context: &Context,
    buffer: &mut Vec<u8>,
) -> Result<(), Failure> {
    let given = Arguments(arguments);
    let first = given.bytes(0);
    let point = context.symbols.decimal_point;
    let stated_offset = |index| given.optional(index).map_or(Offset::Unstated, Offset::Minutes);
    let system_offset = || Offset::System((context.now)().offset);
    let mut is_valid = true;
    match function {
        F::BitOf => is_valid = text::spell::<8>(first, buffer),
        F::BitToChar => is_valid = text::unspell::<8>(first, buffer),
        F::Char => is_valid = text::character(given.integer(0), buffer),
        F::Concat | F::Concatenate => arguments.iter().for_each(|argument| buffer.extend_from_slice(argument.bytes)),
        F::CurrentDate => buffer.extend((context.now)().stamp()),
        F::FormattedCurrentDate => is_valid = formatted::current(first, (context.now)(), point, buffer),
        F::FormattedDate => {
            is_valid = formatted::write(first, given.optional(1), None, Offset::Unstated, point, buffer)
        }
        F::FormattedDatetime | F::FormattedDatetimeSystemOffset => {
            let offset = if function == F::FormattedDatetime { stated_offset(3) } else { system_offset() };
            is_valid = formatted::write(first, given.optional(1), Some(given.number(2)), offset, point, buffer);
        }
        F::FormattedTime | F::FormattedTimeSystemOffset => {
            let offset = if function == F::FormattedTime { stated_offset(2) } else { system_offset() };
            is_valid = formatted::write(first, None, Some(given.number(1)), offset, point, buffer);
        }
        F::HexOf => is_valid = text::spell::<2>(first, buffer),
        F::HexToChar => is_valid = text::unspell::<2>(first, buffer),
        F::LowerCase => buffer.extend(first.iter().map(u8::to_ascii_lowercase)),
        F::Reverse => text::reverse(*given.field(0), buffer),
        F::Substitute => is_valid = text::substitute(arguments, <[u8]>::eq, buffer),
        F::SubstituteCase => is_valid = text::substitute(arguments, <[u8]>::eq_ignore_ascii_case, buffer),
        F::Trim => buffer.extend_from_slice(text::trim_start(text::trim_end(first))),
        F::TrimLeading => buffer.extend_from_slice(text::trim_start(first)),
        F::TrimTrailing => buffer.extend_from_slice(text::trim_end(first)),
        F::UpperCase => buffer.extend(first.iter().map(u8::to_ascii_uppercase)),
        _ => buffer.extend(converted(function, given)?),
    }
    if is_valid { Ok(()) } else { Err(Failure::InvalidArgument) }
}

/// The functions that give text in another code or notation.
#[inline(never)]
fn converted(function: Intrinsic, given: Arguments) -> Result<Vec<u8>, Failure> {
    let first = *given.field(0);
    let bytes = match function {
        F::Baseconvert => text::convert_base(first.bytes, given.integer(1), given.integer(2)),
        F::BooleanOfInteger => text::bits(given.integer(0), given.integer(1)),
        F::CharNational => u16::try_from(given.integer(0).saturating_sub(1)).ok().map(|unit| unit.to_be_bytes().into()),
        F::DisplayOf => unicode::display_of(first, given.0.get(1)),
        F::NationalOf => unicode::national_of(first, given.0.get(1)),
        F::LowerCaseUnicode => Some(unicode::change_case(first, char::to_lowercase).into()),
        F::UpperCaseUnicode => Some(unicode::change_case(first, char::to_uppercase).into()),
        F::ReverseUnicode => Some(crate::unicode::characters(first).chars().rev().collect::<String>().into()),
        F::Usubstr => unicode::substring(first, given.integer(1), given.integer(2)).map(String::into_bytes),
        F::Utf8Of => Some(first.bytes.to_vec()),
        _ => return Err(Failure::NeedsTheRun),
    };
    bytes.ok_or(Failure::InvalidArgument)
}

/// For a function that returns [`Returns::Integer`].
pub fn evaluate_integer(function: Intrinsic, arguments: &[Field], context: &Context) -> Result<i64, Failure> {
    let given = Arguments(arguments);
    let first = given.bytes(0);
    let point = context.symbols.decimal_point;
    let ordinal = |order| statistics::extreme(arguments, order, context.collation).map(|index| index as i64 + 1);
    let window = |unit| date::expand_year(given.integer(0), unit, given.optional(1), given.optional(2), context.now);
    let tested = |notation| Some(numval::test(first, notation, context.symbols) as i64);
    let integer = match function {
        F::ByteLength | F::LengthAn => Some(first.len() as i64),
        F::DateToYyyymmdd => window(10_000),
        F::DayToYyyyddd => window(1000),
        F::IntegerOfFormattedDate => formatted::day_number(first, given.bytes(1), point),
        F::Length => Some(first.len() as i64 >> u8::from(matches!(given.field(0).format, Format::National { .. }))),
        F::Ord if given.field(0).format.is_national() => {
            first.first_chunk().map(|&unit| i64::from(u16::from_be_bytes(unit)) + 1)
        }
        F::Ord => first.first().map(|&byte| i64::from(byte) + 1),
        F::OrdMax => ordinal(Ordering::Greater),
        F::OrdMin => ordinal(Ordering::Less),
        F::SecondsPastMidnight => Some((context.now)().seconds),
        F::Sign => Some(given.number(0).cmp(&Decimal::ZERO) as i64),
        F::StoredCharLength => Some(text::trim_end(first).len() as i64),
        F::TestFormattedDatetime => formatted::test(first, given.bytes(1), point),
        F::TestNumval => tested(Notation::Plain),
        F::TestNumvalC => tested(given.currency()),
        F::TestNumvalF => tested(Notation::Floating),
        F::YearToYyyy => window(1),
        F::FindString => {
            let wanted = given.bytes(1);
            Some(first.windows(wanted.len().max(1)).position(|window| window == wanted).map_or(0, |at| at as i64 + 1))
        }
        F::Ulength => Some(unicode::widths(*given.field(0)).count() as i64),
        F::Upos => Some(unicode::place(*given.field(0), given.integer(1)).0),
        F::Uwidth => Some(unicode::place(*given.field(0), given.integer(1)).1),
        F::Usupplementary => Some(unicode::supplementary(*given.field(0))),
        F::Uvalid => Some(unicode::first_fault(*given.field(0))),
        F::Utf8Offset => Some(crate::unicode::offset(first, given.integer(1).max(0) as usize) as i64),
        _ => date::unary(function).ok_or(Failure::NeedsTheRun)?(given.integer(0)),
    };
    integer.ok_or(Failure::InvalidArgument)
}

fn evaluate_number<'a>(
    function: Intrinsic,
    given: Arguments<'_, 'a>,
    context: &Context,
    buffer: &mut Vec<u8>,
) -> Result<Value<'a>, Failure> {
    let first = || given.number(0);
    let extreme = |order| {
        let index = statistics::extreme(given.0, order, context.collation);
        index.map(|index| Value::Field(given.0[index])).ok_or(Failure::InvalidArgument)
    };
    let read = |notation| Some(numval::value(given.bytes(0), notation, context.symbols));
    let number = match function {
        F::Abs => return Ok(mathematics::absolute(*given.field(0), buffer)),
        F::Acos => real::acos(&first()),
        F::Annuity => mathematics::annuity(&first(), &given.number(1)),
        F::Asin => real::asin(&first()),
        F::Atan => Some(real::atan(&first())),
        F::CombinedDatetime => date::combine(given.integer(0), &given.number(1)),
        F::Cos => Some(real::cos(&first())),
        F::E => Some(real::e()),
        F::Exp => real::exp(&first()),
        F::Exp10 => real::power(&10.into(), &first()),
        F::Factorial => mathematics::factorial(given.integer(0)),
        F::FractionPart => Some(&first() - &first().truncate(Scale::ZERO)),
        F::HighestAlgebraic => mathematics::algebraic_limits(*given.field(0)).map(|limits| limits.1),
        F::Integer => first().round(Scale::ZERO, Rounding::TowardLesser),
        F::IntegerOfBoolean if given.field(0).format.is_numeric() => Some(first()),
        F::IntegerOfBoolean => {
            text::convert_base(given.bytes(0), 2, 10).map(|digits| Decimal::from_digits(&digits, false, Scale::ZERO))
        }
        F::IntegerPart => Some(first().truncate(Scale::ZERO)),
        F::Log => real::ln(&first()),
        F::Log10 => real::log10(&first()),
        F::LowestAlgebraic => mathematics::algebraic_limits(*given.field(0)).map(|limits| limits.0),
        F::Max => return extreme(Ordering::Greater),
        F::Mean if let [only] = given.0 => return Ok(Value::Field(*only)),
        F::Mean => statistics::mean(&given.numbers()),
        F::Median => return statistics::median(given.0).ok_or(Failure::InvalidArgument),
        F::Midrange => statistics::midrange(&given.numbers()),
        F::Min => return extreme(Ordering::Less),
        F::Mod => mathematics::remainder(&first(), &given.number(1), Rounding::TowardLesser),
        F::Numval => read(Notation::Plain),
        F::NumvalC => read(given.currency()),
        F::NumvalF => read(Notation::Floating),
        F::Pi => Some(real::pi()),
        F::PresentValue => mathematics::present_value(&given.numbers()),
        F::Range => statistics::range(&given.numbers()),
        F::Rem => mathematics::remainder(&first(), &given.number(1), Rounding::Truncation),
        F::SecondsFromFormattedTime => {
            formatted::seconds(given.bytes(0), given.bytes(1), context.symbols.decimal_point)
        }
        F::Sin => Some(real::sin(&first())),
        F::Sqrt => real::square_root(&first()),
        F::StandardDeviation => statistics::variance(&given.numbers()).as_ref().and_then(real::square_root),
        F::Sum => Some(statistics::sum(&given.numbers())),
        F::Tan => real::tan(&first()),
        F::Variance => statistics::variance(&given.numbers()),
        _ => return Err(Failure::NeedsTheRun),
    };
    number.map(Value::Number).ok_or(Failure::InvalidArgument)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::display::{Style, display};

    /// Arguments are separated by `|`, and the numeric ones are read from their text.
    fn shown(name: &str, arguments: &str) -> String {
        let arguments: Vec<_> = arguments.split('|').map(|text| Field::text(text.as_bytes())).collect();
        let context =
            Context { symbols: Symbols::DEFAULT, collation: None, now: &|| Moment::from_unix(1 << 30, 0, 60) };
        let mut buffer = Vec::new();
        let mut output = Vec::new();
        let value = evaluate(Intrinsic::named(name).unwrap(), &arguments, &context, &mut buffer).unwrap();
        let format = value.into_buffer(&mut buffer);
        display(Field::new(format, &buffer), Style { pretty: true, decimal_point: b'.' }, &mut output);
        String::from_utf8(output).unwrap()
    }

    #[test]
    fn functions_have_their_values() {
        for (name, arguments, expected) in [
            ("MOD", "-11|5", "000000004"),
            ("REM", "-12.5|2", "-00000000.5"),
            ("NUMVAL", " 12.50 cr", "-00000012.5"),
            ("NUMVAL", "1. A-0B4.5", "-000001.045"),
            ("NUMVAL-C", "EUR 1,200.5|EUR", "00001200.5"),
            ("NUMVAL-F", "1.5E+3", "000001500"),
            ("TEST-NUMVAL", "1 2", "000000003"),
            ("TEST-NUMVAL-C", "$ 1,0 DB", "000000000"),
            ("TEST-NUMVAL-F", "1E+12345", "000000008"),
            ("ANNUITY", "0.1|3", ".40211480362537764350453172205438066463"),
            ("DATE-OF-INTEGER", "150000", "20110908"),
            ("YEAR-TO-YYYY", "55", "000001955"),
            ("CURRENT-DATE", "", "2004011014370400+0100"),
            ("FORMATTED-DATETIME", "YYYY-Www-DThh:mm:ss+hh:mm|150000|3600|-90", "2011-W36-4T01:00:00-01:30"),
            ("FORMATTED-TIME", "hhmmss.ssZ|3600.567|120", "230000.56Z"),
            ("TEST-FORMATTED-DATETIME", "YYYYMMDD|20230229", "000000008"),
            ("INTEGER-OF-FORMATTED-DATE", "YYYYWwwD|2011W364", "000150000"),
            ("SUBSTITUTE-CASE", "a-B-c|b|xx|-|", "axxc"),
            ("HEX-TO-CHAR", "4a6B", "Jk"),
        ] {
            assert_eq!(shown(name, arguments), expected, "{name} ({arguments})");
        }
    }
}
