//! From PICTURE, USAGE and SIGN to the format and length of an elementary item.

use std::rc::Rc;

use ferrocob_source::{BinaryByteOrder, BinarySize, SignEncoding, Span, Warning};
use ferrocob_syntax::ast::{self, Name, Sign, Spanned, Usage};
use ferrocob_values::Format;
use ferrocob_values::format::{BinaryKind, ByteOrder, Edited, Encoding, Float, Numeric, Overpunch, SignPosition};
use ferrocob_values::picture::{self, Picture};

use crate::context::{Context, Elementary, Shape};
use crate::message::{DataMessage, PictureMessage, Unsupported};
use crate::model::{Category, Literal};
use crate::operand::OperandChecker;

/// The digits that `PIC X(n)` stands for in a binary item.
const DIGITS_OF_BYTES: [u16; 8] = [2, 4, 7, 9, 12, 14, 16, 18];

/// The fewest bytes that hold every number of so many digits.
fn fewest_bytes(digits: u16, signed: bool) -> usize {
    let bits = (10u128.pow(digits.into()) - 1).ilog2() + 1 + u32::from(signed);
    bits.div_ceil(8) as usize
}

/// `shape` has the USAGE that applies. `group_sign` is the SIGN clause of a containing group.
pub fn elementary(
    checker: &mut OperandChecker,
    shape: &Shape,
    group_sign: Option<Sign>,
    span: Span,
) -> Option<Elementary> {
    let usage = shape.usage.unwrap_or(Usage::Display);
    if let Some(fixed) = without_picture(checker, usage) {
        if let Some(picture) =
            shape.picture.as_ref().filter(|_| !checker.dialect.binary_comp_1 || usage != Usage::Comp1)
        {
            checker.tolerate(picture.span, PictureMessage::UsageTakesNoPicture);
        }
        return Some(fixed);
    }
    let picture = match &shape.picture {
        Some(written) => picture(checker, written)?,
        None => implied_picture(checker, shape, span)?,
    };
    if let Some(sign) = shape.sign
        && !(picture.signed
            && picture.category == picture::Category::Numeric
            && matches!(usage, Usage::Display | Usage::National))
    {
        checker.tolerate(sign.span, PictureMessage::SignClauseNotAllowed);
    }
    let is_number = matches!(picture.category, picture::Category::Numeric | picture::Category::NumericEdited);
    if shape.justified && (is_number || !picture.mask.is_empty()) {
        checker.error(span, PictureMessage::JustifiedNotAllowed);
    }
    let is_signed_number = picture.signed && picture.category == picture::Category::Numeric;
    if shape.blank_when_zero && (!is_number || !matches!(usage, Usage::Display | Usage::National) || is_signed_number) {
        checker.error(span, PictureMessage::BlankWhenZeroNotAllowed);
    }
    if let Some(written) = &shape.byte_length {
        let length = checker.count(written)?;
        if picture.category != picture::Category::Utf8 || picture.length != 1 || length == 0 {
            return checker.fail(written.span, DataMessage::ByteLengthWithoutUtf8);
        }
        return Some(Elementary { format: Format::Utf8 { by_characters: false }, ..Elementary::text(length) });
    }
    match usage {
        Usage::Utf8 if picture.category != picture::Category::Utf8 => {
            checker.unsupported(span, Unsupported::Utf8UsagePicture)
        }
        Usage::Display | Usage::National | Usage::Utf8 => {
            let sign = shape.sign.map(|sign| sign.value).or(group_sign).or(checker.configuration.sign);
            let displayed = displayed(checker, picture, shape, sign, span)?;
            if usage == Usage::National { national(checker, displayed, span) } else { Some(displayed) }
        }
        _ => computational(checker, &picture, usage, span),
    }
}

fn national(context: &Context, displayed: Elementary, span: Span) -> Option<Elementary> {
    let format = match displayed.format {
        Format::Numeric(numeric) => Format::NationalNumeric(numeric),
        Format::NumericEdited(edited) => Format::NationalNumericEdited(edited),
        Format::ExternalFloat(picture) => Format::NationalFloat(picture),
        format if format.is_national() => return Some(displayed),
        _ => return context.unsupported(span, Unsupported::NationalUsagePicture),
    };
    Some(Elementary { format, length: displayed.length * 2, ..displayed })
}

fn without_picture(context: &Context, usage: Usage) -> Option<Elementary> {
    Some(match usage {
        Usage::Comp1 if context.dialect.binary_comp_1 => Elementary::integer(2, true),
        Usage::Comp1 | Usage::Float => Elementary::float(Float::Single),
        Usage::Double => Elementary::float(Float::Double),
        Usage::FloatExtended => Elementary::float(Float::Extended),
        Usage::FloatDecimal16 => Elementary::float(Float::Decimal64),
        Usage::FloatDecimal34 => Elementary::float(Float::Decimal128),
        Usage::Integer { bytes, is_signed } => Elementary::integer(bytes.into(), is_signed),
        Usage::Index => Elementary::INDEX,
        Usage::Pointer if context.dialect.numeric_pointer => Elementary::integer(8, false),
        Usage::Pointer => Elementary::POINTER,
        Usage::ProgramPointer => Elementary { category: Category::ProgramPointer, ..Elementary::POINTER },
        Usage::Handle => Elementary::integer(4, true),
        _ => return None,
    })
}

/// A repetition count may be the name of a constant.
fn picture(checker: &mut OperandChecker, written: &Spanned<Rc<str>>) -> Option<Picture> {
    if written.value.len() > checker.dialect.pic_length as usize {
        checker.warn(
            Warning::Dialect,
            written.span,
            PictureMessage::LongPicture { limit: checker.dialect.pic_length.to_string() },
        );
    }
    let mut text = String::new();
    for part in written.value.split_inclusive('(') {
        match part.split_once(')').filter(|_| !text.is_empty()) {
            Some((name, rest)) if name.bytes().any(|byte| byte.is_ascii_alphabetic()) => {
                let count = checker.count(&ast::Expression::named(Name::new(name, written.span).into()))?;
                text += &format!("{count}){rest}");
            }
            _ => text += part,
        }
    }
    let configuration = &checker.configuration;
    let currency = configuration.currency_symbol.unwrap_or(b'$');
    // A byte that is not UTF-8 stands in the text as the character of the same number.
    let bytes: Vec<u8> = text.chars().map(|symbol| u8::try_from(symbol).unwrap_or(currency)).collect();
    match Picture::parse(&bytes, currency, configuration.symbols.decimal_point) {
        Ok(picture) => Some(picture),
        Err(reason) => checker.fail(written.span, PictureMessage::Malformed { reason: reason.to_string() }),
    }
}

/// A VALUE can stand in for the PICTURE.
fn implied_picture(checker: &mut OperandChecker, shape: &Shape, span: Span) -> Option<Picture> {
    let value = shape.values.as_ref().and_then(|values| checker.constant(&values.value.first()?.low));
    let is_usual = shape.is_subordinate && matches!(value, Some(Literal::Text(_)));
    let text = match value {
        Some(Literal::Text(bytes)) => format!("X({})", bytes.len()),
        Some(Literal::National(bytes)) => format!("N({})", bytes.len() / 2),
        Some(Literal::Number { value, digits, signed }) if value.scale() == 0 => {
            format!("{}9({digits})", if signed { "S" } else { "" })
        }
        _ => return checker.fail(span, PictureMessage::MissingPicture),
    };
    if is_usual {
        checker.warn(Warning::Additional, span, PictureMessage::ImpliedPicture { text: text.clone() });
    } else {
        checker.tolerate(span, PictureMessage::MissingPictureWithValue { text: text.clone() });
    }
    picture(checker, &Spanned { value: text.into(), span })
}

fn displayed(context: &Context, picture: Picture, shape: &Shape, sign: Option<Sign>, span: Span) -> Option<Elementary> {
    let Picture { length, digits, scale, signed, .. } = picture;
    let text = |category| Elementary { format: Format::Alphanumeric { justified: shape.justified }, category, length };
    Some(match picture.category {
        picture::Category::Alphabetic => text(Category::Alphabetic),
        picture::Category::Alphanumeric => text(Category::Alphanumeric),
        picture::Category::Boolean => text(Category::Boolean),
        picture::Category::National => Elementary {
            format: Format::National { justified: shape.justified },
            category: Category::National,
            length: length * 2,
        },
        picture::Category::NationalEdited => Elementary {
            format: Format::NationalEdited { mask: picture.mask.leak() },
            category: Category::NationalEdited,
            length: length * 2,
        },
        picture::Category::Utf8 => {
            Elementary { format: Format::Utf8 { by_characters: true }, ..Elementary::text(length * 4) }
        }
        picture::Category::FloatingPoint => {
            let symbols = context.configuration.symbols;
            let edited = Edited { mask: picture.mask.leak(), digits, scale, blank_when_zero: false, symbols };
            Elementary { format: Format::ExternalFloat(edited), category: Category::Numeric, length }
        }
        picture::Category::AlphanumericEdited => Elementary {
            format: Format::AlphanumericEdited { mask: picture.mask.leak() },
            category: Category::AlphanumericEdited,
            length,
        },
        picture::Category::Numeric if !shape.blank_when_zero => {
            let sign = match sign.filter(|_| signed) {
                Some(Sign { is_leading: true, is_separate: true }) => SignPosition::LeadingSeparate,
                Some(Sign { is_leading: false, is_separate: true }) => SignPosition::TrailingSeparate,
                Some(Sign { is_leading: true, is_separate: false }) => SignPosition::Leading,
                _ => SignPosition::Trailing,
            };
            let is_ebcdic = context.dialect.sign == SignEncoding::Ebcdic && signed && !sign.is_separate();
            let overpunch = if is_ebcdic { Overpunch::Ebcdic } else { Overpunch::Ascii };
            let numeric = Numeric { encoding: Encoding::Zoned { sign, overpunch }, digits, scale, signed };
            Elementary::number(numeric, numeric.decimal_length()?)
        }
        picture::Category::Numeric | picture::Category::NumericEdited => {
            // With check protection a zero shows as asterisks, so BLANK WHEN ZERO cannot apply.
            let blank_when_zero = shape.blank_when_zero && !picture.mask.contains(&b'*');
            if shape.blank_when_zero && !blank_when_zero {
                context.tolerate(span, PictureMessage::BlankWhenZeroWithAsterisk);
            }
            let symbols = context.configuration.symbols;
            let edited = Edited { mask: picture.mask.leak(), digits, scale, blank_when_zero, symbols };
            Elementary { format: Format::NumericEdited(edited), category: Category::NumericEdited, length }
        }
    })
}

fn computational(context: &mut Context, picture: &Picture, usage: Usage, span: Span) -> Option<Elementary> {
    let by_bytes = picture.category == picture::Category::Alphanumeric
        && !matches!(usage, Usage::Packed | Usage::UnsignedPacked)
        && (usage != Usage::Binary || context.dialect.relax_syntax_checks);
    let digits = match DIGITS_OF_BYTES.get(picture.length.wrapping_sub(1)) {
        Some(&digits) if by_bytes => digits,
        None if by_bytes => return context.fail(span, PictureMessage::BinaryTooManyBytes),
        _ if picture.category == picture::Category::Numeric => picture.digits,
        // As in GnuCOBOL, each `1` is then a decimal digit.
        _ if picture.category == picture::Category::Boolean && picture.length <= picture::MAX_DIGITS => {
            picture.length as u16
        }
        _ => return context.fail(span, PictureMessage::UsageNeedsNumericPicture),
    };
    let scale = picture.scale;
    let signed = picture.signed;
    let default_order = match context.dialect.binary_byteorder {
        BinaryByteOrder::BigEndian => ByteOrder::Big,
        BinaryByteOrder::Native => ByteOrder::Little,
    };
    let (order, kind) = match usage {
        Usage::Packed | Usage::UnsignedPacked => {
            let encoding = if usage == Usage::Packed || signed { Encoding::Packed } else { Encoding::UnsignedPacked };
            let numeric = Numeric { encoding, digits, scale, signed };
            return Some(Elementary::number(numeric, numeric.decimal_length()?));
        }
        Usage::Binary if context.dialect.binary_truncate => (default_order, BinaryKind::Comp),
        // They differ only in how DISPLAY shows them: by the PICTURE, or with every digit that the bytes hold.
        Usage::Binary if context.dialect.pretty_display => (default_order, BinaryKind::CompX),
        Usage::Binary => (default_order, BinaryKind::Comp5),
        Usage::NativeBinary => (ByteOrder::Little, BinaryKind::Comp5),
        _ => (default_order, BinaryKind::CompX),
    };
    let fewest = fewest_bytes(digits, signed);
    let is_compact = matches!(usage, Usage::CompX | Usage::CompN);
    if fewest > 8 || (digits > 18 && !is_compact && !by_bytes) {
        return context.fail(span, PictureMessage::BinaryTooManyDigits);
    }
    let own_size = context.dialect.comp_5_size.filter(|_| usage == Usage::NativeBinary);
    let length = match own_size.unwrap_or(context.dialect.binary_size) {
        _ if is_compact => fewest,
        BinarySize::Smallest => fewest,
        BinarySize::OneTwoFourEight => fewest.next_power_of_two(),
        BinarySize::TwoFourEight if by_bytes => fewest.next_power_of_two(),
        BinarySize::TwoFourEight => fewest.next_power_of_two().max(2),
    };
    Some(Elementary::number(Numeric { encoding: Encoding::Binary { order, kind }, digits, scale, signed }, length))
}
