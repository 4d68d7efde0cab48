//! STRING, and the operands that it shares with UNSTRING and INSPECT.

use ferrocob_syntax::ast;
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};

use super::checker::StatementChecker;
use crate::context::Checking;
use crate::message::OperandMessage;
use crate::model::{Action, Concatenation, Expression, Literal, Reference};
use crate::name::Symbol;
use crate::operand::OperandChecker;

/// An operand whose characters count, not its value.
pub fn text_operand(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Expression> {
    // An alphabet stands for the code of each character, to convert from or to.
    if let Some(Symbol::Alphabet(alphabet)) = written.as_name().and_then(|name| checker.peek(name)) {
        return Some(Expression::text(alphabet.weights));
    }
    Some(match checker.value(written)? {
        Expression::Literal(Literal::Null) => Expression::Literal(Literal::Repeated(vec![0])),
        other => checker.significant(other),
    })
}

/// A pattern or a delimiter.
pub fn characters_operand(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Expression> {
    if let ast::ExpressionKind::Number(_) = written.value {
        checker.tolerate(written.span, OperandMessage::NumberAsCharacters);
    }
    usage_display(checker, written)
}

fn usage_display(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Expression> {
    let operand = text_operand(checker, written)?;
    if let Expression::Data(Reference { item, modification: None, .. }) = operand
        && let format @ (Format::Numeric(_) | Format::Float(_)) = checker.item(item).format
        && !matches!(format, Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }))
        && checker.item(item).any.is_none()
    {
        return checker.fail(written.span, OperandMessage::NotUsageDisplay { name: checker.name_of(item) });
    }
    Some(operand)
}

pub fn string(checker: &mut StatementChecker, string: &ast::StringStatement) -> Option<()> {
    let sources = checker.each(&string.sources, |checker, (operands, delimiter)| {
        let operands = checker.each(operands, |checker, written| usage_display(checker, written));
        let delimiter = checker.optional(delimiter.as_ref(), |checker, written| text_operand(checker, written))?;
        Some(operands?.into_iter().map(|operand| (operand, delimiter.clone())).collect::<Vec<_>>())
    });
    let target = checker.target(&string.target);
    let pointer = checker.optional(string.pointer.as_ref(), |checker, written| checker.integer_target(written));
    let overflow = checker.handlers(&string.overflow);
    let sources = sources?.concat();
    let target = target?;
    let pointer = pointer?;
    let is_national = checker.is_national(&target.value());
    if is_national && checker.is_dynamic(&target) {
        return checker.unsupported(target.span, crate::message::Unsupported::DynamicOperand);
    }
    let string = Concatenation { sources, target, pointer, overflow };
    checker.emit(if is_national { super::national::string(string) } else { Action::String(Box::new(string)) });
    Some(())
}
