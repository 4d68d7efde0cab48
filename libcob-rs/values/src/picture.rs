//! PICTURE character-strings: which are valid, and what they describe.

use std::fmt;

/// The most digit positions that a numeric or numeric-edited item has.
pub const MAX_DIGITS: usize = 38;
/// The most bytes that one item has.
pub const MAX_LENGTH: usize = i32::MAX as usize - 1;
/// An edited item has a mask as long as itself.
const MAX_EDITED_LENGTH: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub category: Category,
    /// Character positions, not counting a separate sign. A national position takes two bytes.
    pub length: usize,
    /// Digit positions other than `P`.
    pub digits: u16,
    pub scale: i16,
    pub signed: bool,
    /// The mask of [`crate::format::Edited`] or of an alphanumeric-edited item. A numeric PICTURE has one as well, for
    /// BLANK WHEN ZERO. Otherwise it is empty.
    pub mask: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Alphabetic,
    Alphanumeric,
    AlphanumericEdited,
    Boolean,
    National,
    NationalEdited,
    Numeric,
    NumericEdited,
    FloatingPoint,
    Utf8,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PictureError {
    UnknownSymbol(u8),
    BadRepetition,
    ZeroRepetition,
    Repeated(&'static str),
    Together(&'static str, &'static str),
    Misplaced(&'static str, &'static str),
    NoDataPosition,
    TooManyDigits,
    TooLong,
    TooLongToEdit,
    FloatingPoint,
}

impl fmt::Display for PictureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownSymbol(symbol) => write!(f, "'{}' is not a PICTURE symbol", symbol.escape_ascii()),
            Self::BadRepetition => write!(f, "parentheses in a PICTURE follow a symbol and hold an unsigned integer"),
            Self::ZeroRepetition => write!(f, "a PICTURE symbol is repeated at least once"),
            Self::Repeated(symbol) => write!(f, "{symbol} may occur only once in a PICTURE"),
            Self::Together(one, other) => write!(f, "a PICTURE cannot have both {one} and {other}"),
            Self::Misplaced(symbol, rule) => write!(f, "in a PICTURE, {symbol} {rule}"),
            Self::NoDataPosition => write!(f, "a PICTURE needs one of A, N, X, Z, 1, 9 and *, or two of +, - and $"),
            Self::TooManyDigits => write!(f, "a numeric item has at most {MAX_DIGITS} digits"),
            Self::TooLongToEdit => write!(f, "this PICTURE is too long for an edited item"),
            Self::FloatingPoint => {
                write!(f, "a floating-point PICTURE has a sign, nines with one point or V, and E+99")
            }
            Self::TooLong => write!(f, "an item has at most {MAX_LENGTH} bytes"),
        }
    }
}

/// A symbol with its number of repetitions.
type Run = (u8, usize);

impl Picture {
    /// Reads a character-string in which constants have been replaced by their values. `currency` is the symbol that
    /// stands for the currency sign in it.
    pub fn parse(text: &[u8], currency: u8, decimal_point: u8) -> Result<Picture, PictureError> {
        let runs = runs(text, currency, decimal_point)?;
        let length = count(&runs, |symbol| !matches!(symbol, b'S' | b'V' | b'P'));
        if length > MAX_LENGTH {
            return Err(PictureError::TooLong);
        }
        if runs.iter().any(|run| run.0 == b'E') {
            floating_point(&runs, length).ok_or(PictureError::FloatingPoint)
        } else if runs.iter().any(|run| matches!(run.0, b'A' | b'X' | b'N' | b'U' | b'1')) {
            characters(&runs, length)
        } else {
            number(&runs, length)
        }
    }
}

fn runs(text: &[u8], currency: u8, decimal_point: u8) -> Result<Vec<Run>, PictureError> {
    let mut runs: Vec<Run> = Vec::new();
    let mut rest = text;
    let mut repeatable = false;
    while let [first, tail @ ..] = rest {
        rest = tail;
        let next = tail.first().map(u8::to_ascii_uppercase);
        let symbol = match first.to_ascii_uppercase() {
            b'(' => {
                let end = tail.iter().position(|&byte| byte == b')').ok_or(PictureError::BadRepetition)?;
                let run = runs.last_mut().filter(|_| repeatable).ok_or(PictureError::BadRepetition)?;
                run.1 = repetition(&tail[..end])?;
                rest = &tail[end + 1..];
                repeatable = false;
                continue;
            }
            letter @ (b'C' | b'D') if matches!((letter, next), (b'C', Some(b'R')) | (b'D', Some(b'B'))) => {
                runs.extend([(letter.to_ascii_lowercase(), 1), (tail[0].to_ascii_lowercase(), 1)]);
                rest = &tail[1..];
                repeatable = false;
                continue;
            }
            symbol if symbol == currency.to_ascii_uppercase() => b'$',
            symbol if symbol == decimal_point => b'.',
            b'.' | b',' => b',',
            symbol if b"ABNPSUVXZ019/+-*".contains(&symbol) => symbol,
            b'E' if matches!(next, Some(b'+' | b'-')) => b'E',
            _ => return Err(PictureError::UnknownSymbol(*first)),
        };
        runs.push((symbol, 1));
        repeatable = true;
    }
    Ok(runs)
}

fn repetition(digits: &[u8]) -> Result<usize, PictureError> {
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return Err(PictureError::BadRepetition);
    }
    match digits.iter().fold(0, |count, digit| (count * 10 + usize::from(digit - b'0')).min(MAX_LENGTH + 1)) {
        0 => Err(PictureError::ZeroRepetition),
        count if count > MAX_LENGTH => Err(PictureError::TooLong),
        count => Ok(count),
    }
}

fn count(runs: &[Run], wanted: impl Fn(u8) -> bool) -> usize {
    runs.iter().filter(|run| wanted(run.0)).map(|run| run.1).sum()
}

fn expand(runs: &[Run]) -> Vec<u8> {
    runs.iter().flat_map(|&(symbol, count)| std::iter::repeat_n(symbol, count)).collect()
}

fn characters(runs: &[Run], length: usize) -> Result<Picture, PictureError> {
    let only = |symbols: &[u8]| runs.iter().all(|run| symbols.contains(&run.0));
    let category = [
        (&b"A"[..], Category::Alphabetic),
        (b"AX9", Category::Alphanumeric),
        (b"AX9B0/", Category::AlphanumericEdited),
        (b"1", Category::Boolean),
        (b"N", Category::National),
        (b"U", Category::Utf8),
        (b"NB0/", Category::NationalEdited),
    ]
    .into_iter()
    .find_map(|(symbols, category)| only(symbols).then_some(category))
    .ok_or(PictureError::Together("A, X, N or 1", "symbols of another class"))?;
    let mut mask = Vec::new();
    if matches!(category, Category::AlphanumericEdited | Category::NationalEdited) {
        if length > MAX_EDITED_LENGTH {
            return Err(PictureError::TooLongToEdit);
        }
        mask = expand(runs);
        mask.iter_mut().filter(|symbol| !b"B0/".contains(symbol)).for_each(|symbol| *symbol = b'X');
    }
    Ok(Picture { category, length, digits: 0, scale: 0, signed: false, mask })
}

fn floating_point(runs: &[Run], length: usize) -> Option<Picture> {
    let symbols = (count(runs, |_| true) <= MAX_DIGITS + 6).then(|| expand(runs))?;
    let [b'+' | b'-', mantissa @ .., b'E', b'+' | b'-', b'9', b'9'] = &symbols[..] else { return None };
    let parts: Vec<_> = mantissa.split(|symbol| b".V".contains(symbol)).collect();
    let digits = parts.concat();
    let is_sound = parts.len() <= 2 && !digits.is_empty() && digits.iter().all(|&symbol| symbol == b'9');
    is_sound.then(|| Picture {
        category: Category::FloatingPoint,
        length,
        digits: digits.len() as u16,
        scale: parts.get(1).map_or(0, |fraction| fraction.len() as i16),
        signed: true,
        mask: symbols.iter().copied().filter(|&symbol| symbol != b'V').collect(),
    })
}

fn number(runs: &[Run], length: usize) -> Result<Picture, PictureError> {
    if count(runs, |symbol| b"9P".contains(&symbol)) > MAX_DIGITS * 2 {
        return Err(PictureError::TooManyDigits);
    }
    if count(runs, |_| true) > usize::from(u16::MAX / 2) {
        return Err(PictureError::TooLongToEdit);
    }
    let mut symbols = expand(runs);
    let floating = floating_symbol(&symbols);
    check_symbols(&symbols, floating)?;
    blank_unreachable_digits(&mut symbols, floating);

    // The first symbol of a floating string makes room for the sign and takes no digit.
    let head = floating.and_then(|floating| symbols.iter().position(|&symbol| symbol == floating));
    let is_digit = |&at: &usize| b"9Z*".contains(&symbols[at]) || (Some(symbols[at]) == floating && Some(at) != head);
    let digits: Vec<usize> = (0..symbols.len()).filter(is_digit).collect();
    let scaling: Vec<usize> = (0..symbols.len()).filter(|&at| symbols[at] == b'P').collect();
    let (Some(&first), Some(&last)) = (digits.first(), digits.last()) else { return Err(PictureError::NoDataPosition) };
    if digits.len() + scaling.len() > MAX_DIGITS {
        return Err(PictureError::TooManyDigits);
    }
    let point = symbols.iter().position(|symbol| b"V.".contains(symbol));
    let scale = match (scaling.first(), scaling.last()) {
        (Some(&left), Some(&right)) if right < first && point.is_none_or(|point| point < left) => {
            (digits.len() + scaling.len()) as i16
        }
        (Some(&left), Some(&right)) if left > last && point.is_none_or(|point| point > right) => {
            -(scaling.len() as i16)
        }
        (Some(_), _) => {
            return Err(PictureError::Misplaced("P", "stands at one end, between the digits and the point"));
        }
        _ => point.map_or(0, |point| digits.iter().filter(|&&at| at > point).count() as i16),
    };
    let edited = symbols.iter().any(|symbol| !b"9SVP".contains(symbol));
    Ok(Picture {
        category: if edited { Category::NumericEdited } else { Category::Numeric },
        length,
        digits: digits.len() as u16,
        scale,
        signed: symbols.iter().any(|symbol| b"S+-cd".contains(symbol)),
        mask: symbols.into_iter().filter(|symbol| !b"SVP".contains(symbol)).collect(),
    })
}

/// An edited item may be wider than any number. Its leading positions then only ever show a suppressed zero.
fn blank_unreachable_digits(symbols: &mut [u8], floating: Option<u8>) {
    let suppresses = |symbol: u8| symbol == b'Z' || Some(symbol) == floating;
    let positions = symbols.iter().filter(|&&symbol| suppresses(symbol) || symbol == b'9').count();
    let mut excess = positions.saturating_sub(MAX_DIGITS + usize::from(floating.is_some()));
    for symbol in symbols.iter_mut().take_while(|symbol| !b"9V.".contains(symbol)) {
        if excess > 0 && (suppresses(*symbol) || *symbol == b',') {
            excess -= usize::from(*symbol != b',');
            *symbol = b'B';
        }
    }
}

/// The sign or currency symbol that occurs more than once, and so moves up to the first digit shown.
pub(crate) fn floating_symbol(symbols: &[u8]) -> Option<u8> {
    b"$+-".iter().copied().find(|wanted| symbols.iter().filter(|&symbol| symbol == wanted).nth(1).is_some())
}

fn check_symbols(symbols: &[u8], floating: Option<u8>) -> Result<(), PictureError> {
    use PictureError::{Misplaced, Repeated, Together};
    let count = |set: &[u8]| symbols.iter().filter(|symbol| set.contains(symbol)).count();
    let first = |set: &[u8]| symbols.iter().position(|symbol| set.contains(symbol));
    let last = |set: &[u8]| symbols.iter().rposition(|symbol| set.contains(symbol));
    let before = |left: Option<usize>, right: Option<usize>| left.zip(right).is_some_and(|(left, right)| left < right);
    let end = symbols.len().saturating_sub(1);
    let suppressors = [b'Z', b'*', floating.unwrap_or(b'Z')];
    let kinds_of_sign = [&b"+"[..], b"-", b"c", b"d"].iter().filter(|set| count(set) > 0).count();
    let fixed = |set: &[u8]| first(set).filter(|&at| Some(symbols[at]) != floating);
    let digit = |symbol: &u8| *symbol == b'9' || suppressors.contains(symbol);
    let inside = |at: usize| symbols[..at].iter().any(digit) && symbols[at..].iter().any(digit);

    let faults = [
        (count(b"S") > 1, Repeated("S")),
        (count(b"V.") > 1, Repeated("the decimal point")),
        (count(b"cd") > 1, Repeated("CR or DB")),
        (first(b"S").is_some_and(|at| at > 0), Misplaced("S", "comes first")),
        (count(b"S") > 0 && count(b"9SVP") < symbols.len(), Together("S", "editing symbols")),
        (kinds_of_sign > 1, Together("one sign", "another")),
        (count(b"Z") > 0 && count(b"*") > 0, Together("Z", "*")),
        (count(b"Z*") > 0 && floating.is_some(), Together("Z or *", "a floating symbol")),
        (count(b"$") > 1 && count(b"+-") > 1, Together("a floating sign", "a floating currency symbol")),
        (last(b"rb").is_some_and(|at| at != end), Misplaced("CR or DB", "comes last")),
        (fixed(b"+-").is_some_and(inside), Misplaced("a single + or -", "comes first or last")),
        (fixed(b"$").is_some_and(inside), Misplaced("a single currency symbol", "stands before or after the digits")),
        (before(first(b"9"), last(&suppressors)), Misplaced("Z, * or a floating symbol", "cannot follow 9")),
        (
            before(first(b"V."), last(&suppressors)) && count(b"9") > 0,
            Misplaced("9", "cannot follow suppression that passes the decimal point"),
        ),
    ];
    faults.into_iter().find_map(|(broken, error)| broken.then_some(error)).map_or(Ok(()), Err)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Picture, PictureError> {
        Picture::parse(text.as_bytes(), b'$', b'.')
    }

    #[test]
    fn digits_and_scale_follow_the_symbols() {
        for (text, length, digits, scale) in [
            ("S9(5)V99", 7, 7, 2),
            ("99PP", 2, 2, -2),
            ("SVPP99", 2, 2, 4),
            ("$$,$$9.99CR", 11, 6, 2),
            ("+++.++", 6, 4, 2),
            ("x(3)bx", 5, 0, 0),
        ] {
            let picture = parse(text).unwrap();
            assert_eq!((picture.length, picture.digits, picture.scale), (length, digits, scale), "{text}");
        }
    }

    #[test]
    fn impossible_strings_are_refused() {
        for text in
            ["", "9(0)", "(3)", "9(3", "9S", "9V9V9", "Z*9", "9Z", "9P9", "X$", "9(39)", "X(99999999999)", "+9-"]
        {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
