//! Literals, and the expressions that the compiler works out.

use ferrocob_source::{ConstantValue, Number, Span, TextKind};
use ferrocob_syntax::ast::{self, ExpressionKind, Figurative};
use ferrocob_values::{Decimal, moves};

use crate::checker::Checker;
use crate::message::{OperandMessage, Unsupported};
use crate::model::{Bitwise, Expression, Literal, Operator};
use crate::name::{Definition, Symbol};

/// No constant needs more digits than this, and more would cost time without bound.
const MOST_DIGITS: usize = 400;

pub fn number(number: &Number) -> Literal {
    let value = Decimal::from_digits(number.digits.as_bytes(), number.is_negative(), number.scale);
    let value = if number.scale < 0 { value.truncate(0) } else { value };
    let digits = number.digits.len().max(value.digits().len()).max(value.scale() as usize);
    Literal::Number { value, digits: digits as u16, signed: number.sign.is_some() }
}

fn computed(value: Decimal) -> Literal {
    let value = if value.scale() < 0 { value.truncate(0) } else { value };
    let digits = value.digits().len().max(value.scale() as usize) as u16;
    Literal::Number { signed: value.is_negative(), value, digits }
}

/// The value of arithmetic on literals. As in a level 78 entry, a quotient loses its fraction.
fn fold(expression: &Expression) -> Option<Decimal> {
    let value = match expression {
        Expression::Literal(Literal::Number { value, .. }) => value.clone(),
        Expression::Literal(Literal::Zero) => Decimal::ZERO,
        Expression::Negate(inner) => -&fold(inner)?,
        Expression::Binary(operator, left, right) => {
            let left = fold(left)?;
            let right = fold(right)?;
            match operator {
                Operator::Add => &left + &right,
                Operator::Subtract => &left - &right,
                Operator::Multiply => &left * &right,
                Operator::Divide => left.divide(&right)?.truncate(0),
                Operator::Power => left.raise(u8::try_from(right.to_i64()).ok()?.into()),
            }
        }
        Expression::Bitwise(operator, left, right) => {
            let left = fold(left)?.to_i64() as u64;
            let right = fold(right)?.to_i64() as u64;
            let bits = match operator {
                Bitwise::And => left & right,
                Bitwise::Or => left | right,
                Bitwise::Xor => left ^ right,
                Bitwise::ShiftLeft => left.checked_shl(right.try_into().ok()?)?,
                Bitwise::ShiftRight => left.checked_shr(right.try_into().ok()?)?,
            };
            Decimal::new(bits.into(), 0)
        }
        _ => return None,
    };
    (value.digits().len() <= MOST_DIGITS && value.scale() <= MOST_DIGITS as i32).then_some(value)
}

/// The value of an integer literal, or of sums and products of them.
pub fn known_integer(expression: &Expression) -> Option<i64> {
    fn is_exact(expression: &Expression) -> bool {
        match expression {
            Expression::Binary(Operator::Divide | Operator::Power, ..) => false,
            Expression::Binary(_, left, right) => is_exact(left) && is_exact(right),
            Expression::Negate(inner) => is_exact(inner),
            _ => true,
        }
    }
    let value = fold(expression).filter(|value| value.is_integer() && is_exact(expression))?;
    value.truncate(0).small_coefficient()?.try_into().ok()
}

impl Checker<'_> {
    /// What an outermost program knows before its first line: constants from directives and what prototypes lend.
    pub fn define_inherited_names(&mut self) {
        for constant in self.source.constants.iter().filter(|constant| constant.is_visible) {
            let symbol = Symbol::Constant(directive_literal(constant));
            let definition = Definition { symbol, span: constant.span, within: None, is_global: true };
            self.scope.names.insert(constant.name.to_ascii_uppercase().into(), vec![definition]);
        }
        // A scope around the program holds these, so that it may define the same names.
        let mut lent = crate::checker::ProgramScope::new(self.scope.program, Default::default());
        for (name, definition) in self.prototypes.iter().flat_map(|prototype| &prototype.lends) {
            lent.names.insert(name.clone(), vec![Definition { is_global: true, ..definition.clone() }]);
        }
        self.enclosing = vec![lent];
    }

    /// `CONSTANT FROM name`.
    pub fn directive_constant(&mut self, name: &ast::Name) -> Option<Literal> {
        self.directive_value(name)
            .or_else(|| self.fail(name.span, OperandMessage::UndefinedDirectiveConstant { name: name.to_string() }))
    }

    /// What the last directive before this use of a name made it.
    pub fn directive_value(&self, name: &ast::Name) -> Option<Literal> {
        let namesakes = || self.source.constants.iter().filter(|constant| constant.name == name.text());
        let earlier = namesakes()
            .rfind(|constant| constant.span.is_nowhere() || self.source.map.precedes(constant.span, name.span));
        earlier.or(namesakes().next()).map(directive_literal)
    }

    pub fn constant(&mut self, written: &ast::Expression) -> Option<Literal> {
        match self.value(written)? {
            Expression::Literal(literal) => Some(literal),
            other => match fold(&other) {
                // As in GnuCOBOL, arithmetic gives an integer.
                Some(value) if matches!(other, Expression::Binary(..)) => Some(computed(value.truncate(0))),
                Some(value) => Some(computed(value)),
                None => self.fail(written.span, OperandMessage::NotConstant),
            },
        }
    }

    /// A constant that counts something.
    pub fn count(&mut self, written: &ast::Expression) -> Option<usize> {
        let count = known_integer(&Expression::Literal(self.constant(written)?));
        match count.and_then(|count| i32::try_from(count).ok()?.try_into().ok()) {
            Some(count) => Some(count),
            None => self.fail(written.span, OperandMessage::NotACount { limit: i32::MAX }),
        }
    }

    /// The characters of a constant.
    pub fn text_constant(&mut self, written: &ast::Expression) -> Option<Vec<u8>> {
        match self.constant(written)? {
            Literal::Text(bytes) | Literal::Repeated(bytes) => Some(bytes),
            Literal::Zero => Some(b"0".to_vec()),
            Literal::Null => Some(vec![0]),
            _ => self.fail(written.span, OperandMessage::NotAlphanumericLiteral),
        }
    }

    pub fn literal(&mut self, written: &ast::Expression) -> Option<Literal> {
        Some(match &written.value {
            ExpressionKind::Number(written) => number(written),
            ExpressionKind::Text(text) if text.bytes.is_empty() => Literal::Text(b" ".to_vec()),
            ExpressionKind::Text(text) if text.kind == TextKind::National => Literal::National(text.bytes.to_vec()),
            ExpressionKind::Text(text) => Literal::Text(text.bytes.to_vec()),
            ExpressionKind::Figurative(figurative) => self.figurative(*figurative),
            ExpressionKind::Repeated(inner) => match self.constant(inner)? {
                Literal::Text(bytes) => Literal::Repeated(bytes),
                Literal::Number { value, digits, .. } => {
                    Literal::Repeated(format!("{:0>1$}", value.digits(), usize::from(digits)).into_bytes())
                }
                Literal::National(_) => return self.unsupported(written.span, Unsupported::AllNationalLiteral),
                figurative => figurative,
            },
            ExpressionKind::Concatenation(parts) => self.concatenation(parts, written.span)?,
            _ => return self.constant(written),
        })
    }

    fn figurative(&self, figurative: Figurative) -> Literal {
        let sequence = self.scope.configuration.sequence.as_deref();
        Literal::Repeated(vec![match figurative {
            Figurative::Zero => return Literal::Zero,
            Figurative::Null => return Literal::Null,
            Figurative::Space => b' ',
            Figurative::Quote if self.dialect.single_quote => b'\'',
            Figurative::Quote => b'"',
            Figurative::LowValue => sequence.map_or(0, |alphabet| alphabet.lowest),
            Figurative::HighValue => sequence.map_or(u8::MAX, |alphabet| alphabet.highest),
        }])
    }

    fn concatenation(&mut self, parts: &[ast::Expression], span: Span) -> Option<Literal> {
        let parts = self.each(parts, Self::constant)?;
        let is_national = parts.iter().any(|part| matches!(part, Literal::National(_)));
        let mut joined = Vec::new();
        for part in parts {
            let bytes = match part {
                Literal::National(bytes) => {
                    joined.extend(bytes);
                    continue;
                }
                Literal::Text(bytes) | Literal::Repeated(bytes) => bytes,
                Literal::Zero => b"0".to_vec(),
                Literal::Null => vec![0],
                Literal::Number { .. } => {
                    return self.fail(span, OperandMessage::ConcatenatedNumber);
                }
            };
            joined.extend(if is_national { moves::widen(&bytes) } else { bytes });
        }
        if joined.len() > 1 << 20 {
            return self.fail(span, OperandMessage::ConcatenationTooLong);
        }
        Some(if is_national { Literal::National(joined) } else { Literal::Text(joined) })
    }
}

fn directive_literal(constant: &ferrocob_source::Constant) -> Literal {
    match &constant.value {
        ConstantValue::Number(value) => number(value),
        ConstantValue::Text(text) if text.is_empty() => Literal::Text(b" ".to_vec()),
        ConstantValue::Text(text) => Literal::Text(text.clone()),
    }
}
