//! From a function and its arguments to the rule that gives its value.

use std::cmp::Ordering;

use super::formatted::{self, Offset};
use super::numval::{self, Notation};
use super::{Intrinsic, Returns, Value, date, mathematics, statistics, text};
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

pub struct Evaluation<'a> {
    pub value: Value<'a>,
    /// Whether EC-ARGUMENT-FUNCTION arises. The value is then zero or spaces, unless the function has another rule.
    pub is_invalid: bool,
}

/// `None` for a function that only the runtime can answer. Text goes into `buffer`, which is emptied first.
pub fn evaluate<'a>(
    function: Intrinsic,
    arguments: &[Field<'a>],
    context: &Context,
    buffer: &mut Vec<u8>,
) -> Option<Evaluation<'a>> {
    use Intrinsic as F;
    buffer.clear();
    let field = |index: usize| arguments.get(index).copied().unwrap_or(Field::text(b""));
    let bytes = |index: usize| field(index).bytes;
    let number = |index: usize| numeric::load(field(index));
    let integer = |index: usize| number(index).to_i64();
    let optional = |index: usize| (index < arguments.len()).then(|| integer(index));
    let numbers = || arguments.iter().map(|&argument| numeric::load(argument)).collect::<Vec<_>>();
    let decimal = |result: Option<Decimal>| result.map(Value::Number);
    let exact = |result: Decimal| Some(Value::Number(result));
    let whole = |result: i64| Some(Value::integer(result));
    let written = |is_valid: bool| is_valid.then_some(Value::TEXT);
    let slice = |part: &'a [u8]| Some(Value::Field(Field::text(part)));
    let extreme = |order| statistics::extreme(arguments, order, context.collation);
    let currency = || Notation::Currency(arguments.get(1).map(|symbol| symbol.bytes));
    let window = |unit| date::expand_year(integer(0), unit, optional(1), optional(2), context.now).map(Value::integer);
    let stated_offset = |index| optional(index).map_or(Offset::Unstated, Offset::Minutes);
    let system_offset = || Offset::System((context.now)().offset);
    let point = context.symbols.decimal_point;
    let value = match function {
        F::Abs => Some(mathematics::absolute(field(0), buffer)),
        F::Acos => decimal(real::acos(&number(0))),
        F::Annuity => decimal(mathematics::annuity(&number(0), &number(1))),
        F::Asin => decimal(real::asin(&number(0))),
        F::Atan => exact(real::atan(&number(0))),
        F::BitOf => written(text::spell(bytes(0), 1, buffer)),
        F::BitToChar => written(text::unspell(bytes(0), 1, buffer)),
        F::ByteLength | F::LengthAn => whole(bytes(0).len() as i64),
        F::Char => written(text::character(integer(0), buffer)),
        F::CombinedDatetime => decimal(date::combine(integer(0), &number(1))),
        F::Concat | F::Concatenate => {
            arguments.iter().for_each(|argument| buffer.extend_from_slice(argument.bytes));
            written(true)
        }
        F::Cos => exact(real::cos(&number(0))),
        F::CurrentDate => {
            buffer.extend((context.now)().stamp().bytes());
            written(true)
        }
        F::DateOfInteger => date::date_of_integer(integer(0)).map(|date| Value::Digits(date, 8)),
        F::DateToYyyymmdd => window(10_000),
        F::DayOfInteger => date::day_of_integer(integer(0)).map(|day| Value::Digits(day, 7)),
        F::DayToYyyyddd => window(1000),
        F::E => decimal(real::exp(&Decimal::ONE)),
        F::Exp => decimal(real::exp(&number(0))),
        F::Exp10 => decimal(real::power(&10.into(), &number(0))),
        F::Factorial => decimal(mathematics::factorial(integer(0))),
        F::FormattedCurrentDate => written(formatted::current(bytes(0), (context.now)(), point, buffer)),
        F::FormattedDate => written(formatted::write(bytes(0), optional(1), None, Offset::Unstated, point, buffer)),
        F::FormattedDatetime => {
            written(formatted::write(bytes(0), optional(1), Some(number(2)), stated_offset(3), point, buffer))
        }
        F::FormattedDatetimeSystemOffset => {
            written(formatted::write(bytes(0), optional(1), Some(number(2)), system_offset(), point, buffer))
        }
        F::FormattedTime => written(formatted::write(bytes(0), None, Some(number(1)), stated_offset(2), point, buffer)),
        F::FormattedTimeSystemOffset => {
            written(formatted::write(bytes(0), None, Some(number(1)), system_offset(), point, buffer))
        }
        F::FractionPart => exact(&number(0) - &number(0).truncate(Scale::ZERO)),
        F::HexOf => written(text::spell(bytes(0), 4, buffer)),
        F::HexToChar => written(text::unspell(bytes(0), 4, buffer)),
        F::HighestAlgebraic => decimal(mathematics::algebraic_limits(field(0)).map(|limits| limits.1)),
        F::Integer => decimal(number(0).round(Scale::ZERO, Rounding::TowardLesser)),
        F::IntegerOfDate => date::integer_of_date(integer(0)).map(Value::integer),
        F::IntegerOfDay => date::integer_of_day(integer(0)).map(Value::integer),
        F::IntegerOfFormattedDate => formatted::day_number(bytes(0), bytes(1), point).map(Value::integer),
        F::IntegerPart => exact(number(0).truncate(Scale::ZERO)),
        F::Length => whole(bytes(0).len() as i64 >> u8::from(matches!(field(0).format, Format::National { .. }))),
        F::Log => decimal(real::ln(&number(0))),
        F::Log10 => decimal(real::log10(&number(0))),
        F::LowerCase => {
            buffer.extend(bytes(0).iter().map(u8::to_ascii_lowercase));
            written(true)
        }
        F::LowestAlgebraic => decimal(mathematics::algebraic_limits(field(0)).map(|limits| limits.0)),
        F::Max => extreme(Ordering::Greater).map(|index| Value::Field(field(index))),
        F::Mean if let [only] = arguments => Some(Value::Field(*only)),
        F::Mean => decimal(statistics::mean(&numbers())),
        F::Median => statistics::median(arguments),
        F::Midrange => decimal(statistics::midrange(&numbers())),
        F::Min => extreme(Ordering::Less).map(|index| Value::Field(field(index))),
        F::Mod => decimal(mathematics::remainder(&number(0), &number(1), Rounding::TowardLesser)),
        F::Numval => exact(numval::value(bytes(0), Notation::Plain, context.symbols)),
        F::NumvalC => exact(numval::value(bytes(0), currency(), context.symbols)),
        F::NumvalF => exact(numval::value(bytes(0), Notation::Floating, context.symbols)),
        F::Ord => bytes(0).first().map(|&byte| Value::integer(i64::from(byte) + 1)),
        F::OrdMax => extreme(Ordering::Greater).map(|index| Value::integer(index as i64 + 1)),
        F::OrdMin => extreme(Ordering::Less).map(|index| Value::integer(index as i64 + 1)),
        F::Pi => exact(real::pi()),
        F::PresentValue => decimal(mathematics::present_value(&numbers())),
        F::Range => decimal(statistics::range(&numbers())),
        F::Rem => decimal(mathematics::remainder(&number(0), &number(1), Rounding::Truncation)),
        F::Reverse => {
            text::reverse(field(0), buffer);
            written(true)
        }
        F::SecondsFromFormattedTime => decimal(formatted::seconds(bytes(0), bytes(1), point)),
        F::SecondsPastMidnight => whole((context.now)().seconds),
        F::Sign => whole(number(0).cmp(&Decimal::ZERO) as i64),
        F::Sin => exact(real::sin(&number(0))),
        F::Sqrt => decimal(real::square_root(&number(0))),
        F::StandardDeviation => decimal(statistics::variance(&numbers()).as_ref().and_then(real::square_root)),
        F::StoredCharLength => whole(text::trim_end(bytes(0)).len() as i64),
        F::Substitute => written(text::substitute(arguments, <[u8]>::eq, buffer)),
        F::SubstituteCase => written(text::substitute(arguments, <[u8]>::eq_ignore_ascii_case, buffer)),
        F::Sum => exact(statistics::sum(&numbers())),
        F::Tan => decimal(real::tan(&number(0))),
        F::TestDateYyyymmdd => whole(date::test_date(integer(0))),
        F::TestDayYyyyddd => whole(date::test_day(integer(0))),
        F::TestFormattedDatetime => formatted::test(bytes(0), bytes(1), point).map(Value::integer),
        F::TestNumval => whole(numval::test(bytes(0), Notation::Plain, context.symbols) as i64),
        F::TestNumvalC => whole(numval::test(bytes(0), currency(), context.symbols) as i64),
        F::TestNumvalF => whole(numval::test(bytes(0), Notation::Floating, context.symbols) as i64),
        F::Trim => slice(text::trim_start(text::trim_end(bytes(0)))),
        F::TrimLeading => slice(text::trim_start(bytes(0))),
        F::TrimTrailing => slice(text::trim_end(bytes(0))),
        F::UpperCase => {
            buffer.extend(bytes(0).iter().map(u8::to_ascii_uppercase));
            written(true)
        }
        F::Variance => decimal(statistics::variance(&numbers())),
        F::YearToYyyy => window(1),
        F::ContentLength
        | F::ContentOf
        | F::CurrencySymbol
        | F::ExceptionFile
        | F::ExceptionLocation
        | F::ExceptionStatement
        | F::ExceptionStatus
        | F::LocaleCompare
        | F::LocaleDate
        | F::LocaleTime
        | F::LocaleTimeFromSeconds
        | F::ModuleCallerId
        | F::ModuleDate
        | F::ModuleFormattedDate
        | F::ModuleId
        | F::ModulePath
        | F::ModuleSource
        | F::ModuleTime
        | F::MonetaryDecimalPoint
        | F::MonetaryThousandsSeparator
        | F::NumericDecimalPoint
        | F::NumericThousandsSeparator
        | F::Random
        | F::WhenCompiled => return None,
    };
    Some(Evaluation { is_invalid: value.is_none(), value: value.unwrap_or_else(|| fallback(function)) })
}

/// The value of a function whose arguments break its rules.
fn fallback(function: Intrinsic) -> Value<'static> {
    match function {
        Intrinsic::DateOfInteger => Value::Digits(0, 8),
        Intrinsic::DayOfInteger => Value::Digits(0, 7),
        _ if function.signature().returns == Returns::Text => Value::TEXT,
        _ => Value::integer(0),
    }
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
        let evaluation = evaluate(Intrinsic::named(name).unwrap(), &arguments, &context, &mut buffer).unwrap();
        let format = evaluation.value.into_buffer(&mut buffer);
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
