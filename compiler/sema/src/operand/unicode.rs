//! National and UTF-8 operands of functions and of reference modification, in terms of plainer ones.

use ferrocob_source::Span;
use ferrocob_values::Format;
use ferrocob_values::intrinsic::{Intrinsic, Returns};
use ferrocob_values::lilian::LILIAN_LEAD;

use crate::context::Context;
use crate::model::{Category, Expression, Function, FunctionArgument, FunctionCall, Modification, Operator, Reference};

fn applied(function: Intrinsic, arguments: impl IntoIterator<Item = Expression>) -> Function {
    Function::Intrinsic(function, arguments.into_iter().map(FunctionArgument::One).collect())
}

fn value_of(function: Function, span: Span) -> Expression {
    Expression::Function(Box::new(FunctionCall { function, modification: None, span }))
}

impl Context<'_> {
    pub fn is_national(&self, operand: &Expression) -> bool {
        match operand {
            Expression::Data(reference) => self.item(reference.item).format.is_national(),
            other => self.category(other) == Some(Category::National),
        }
    }

    pub fn is_utf8(&self, operand: &Expression) -> bool {
        match operand {
            Expression::Data(reference) => matches!(self.item(reference.item).format, Format::Utf8 { .. }),
            Expression::Function(call) => {
                matches!(call.function, Function::Intrinsic(Intrinsic::Utf8Of, _))
            }
            _ => false,
        }
    }

    /// A national operand with a byte for each character, for a class test.
    pub fn narrowed(&self, operand: Expression) -> Expression {
        if !self.is_national(&operand) {
            return operand;
        }
        value_of(applied(Intrinsic::DisplayOf, [operand, Expression::integer(819)]), self.span)
    }

    /// A UTF-8 operand without the bytes that it has to spare.
    pub fn significant(&self, operand: Expression) -> Expression {
        if self.is_utf8(&operand) { value_of(applied(Intrinsic::DisplayOf, [operand]), self.span) } else { operand }
    }

    /// How many characters a UTF-8 operand has.
    pub fn character_count(&self, operand: Expression) -> Expression {
        value_of(applied(Intrinsic::Ulength, [operand]), self.span)
    }

    /// Reference modification of UTF-8 data counts characters, and this gives the same in bytes.
    pub fn in_bytes(&self, whole: Expression, Modification { start, length }: Modification) -> Modification {
        let bytes =
            |count| value_of(applied(Intrinsic::Utf8Offset, [self.significant(whole.clone()), count]), self.span);
        let skipped = Expression::binary(Operator::Subtract, start, Expression::integer(1));
        let through = match length {
            Some(length) => Expression::binary(Operator::Add, skipped.clone(), length),
            None => self.character_count(whole.clone()),
        };
        Modification {
            start: Expression::binary(Operator::Add, bytes(skipped.clone()), Expression::integer(1)),
            length: Some(Expression::binary(Operator::Subtract, bytes(through), bytes(skipped))),
        }
    }

    /// Whether a reference is to a part of a UTF-8 item.
    pub fn is_utf8_part(&self, reference: &Reference) -> bool {
        reference.modification.is_some() && self.is_utf8(&reference.value())
    }

    /// A function takes national and UTF-8 text as alphanumeric UTF-8, and its result is converted back. The dialect
    /// decides the default code page, and from which day dates count.
    pub fn plain_call(&self, call: Function, span: Span) -> Function {
        use Intrinsic as F;
        let Function::Intrinsic(function, mut arguments) = call else { return call };
        let lead = || Expression::integer(LILIAN_LEAD as usize);
        let nested = |outer, inner| applied(outer, [value_of(inner, span)]);
        match (function, &mut arguments[..]) {
            (F::ExceptionFileN, _) => return nested(F::NationalOf, applied(F::ExceptionFile, [])),
            (F::ExceptionLocationN, _) => return nested(F::NationalOf, applied(F::ExceptionLocation, [])),
            (F::NationalOf | F::DisplayOf, [_]) if self.dialect.code_page != 0 => {
                arguments.push(FunctionArgument::One(Expression::integer(self.dialect.code_page as usize)))
            }
            (F::DateOfInteger | F::DayOfInteger, [FunctionArgument::One(day)])
            | (F::FormattedDate | F::FormattedDatetime, [_, FunctionArgument::One(day), ..])
                if self.dialect.lilian_dates =>
            {
                *day = Expression::binary(Operator::Subtract, day.clone(), lead())
            }
            (F::IntegerOfDate | F::IntegerOfDay | F::IntegerOfFormattedDate, _) if self.dialect.lilian_dates => {
                return applied(F::Sum, [value_of(Function::Intrinsic(function, arguments), span), lead()]);
            }
            _ => {}
        }
        let takes_any =
            matches!(function, F::BitOf | F::HexOf | F::NationalOf | F::DisplayOf | F::Ord | F::OrdMax | F::OrdMin)
                || matches!(
                    function,
                    F::Ulength | F::Upos | F::Uwidth | F::Usupplementary | F::Uvalid | F::Max | F::Min
                )
                || matches!(
                    function,
                    F::Length | F::LengthAn | F::ByteLength | F::HighestAlgebraic | F::LowestAlgebraic
                );
        let mut back = None;
        for argument in arguments.iter_mut().filter(|_| !takes_any) {
            let FunctionArgument::One(text) = argument else { continue };
            if self.is_utf8(text) || (self.is_national(text) && self.category(text) != Some(Category::Numeric)) {
                back.get_or_insert(if self.is_utf8(text) { F::Utf8Of } else { F::NationalOf });
                *text = value_of(applied(F::DisplayOf, [text.clone()]), span);
            }
        }
        let Some(back) = back.filter(|_| function.signature().returns == Returns::Text) else {
            return Function::Intrinsic(function, arguments);
        };
        let function = match function {
            F::LowerCase => F::LowerCaseUnicode,
            F::UpperCase => F::UpperCaseUnicode,
            F::Reverse => F::ReverseUnicode,
            other => other,
        };
        nested(back, Function::Intrinsic(function, arguments))
    }
}
