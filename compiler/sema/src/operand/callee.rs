//! The program that a CALL or ADDRESS OF PROGRAM names, and arguments that are converted for a prototype.

use ferrocob_source::Span;
use ferrocob_syntax::ast;
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric, SignPosition};
use ferrocob_values::intrinsic::Intrinsic;

use super::checker::OperandChecker;
use crate::context::{Context, Elementary};
use crate::message::CallMessage;
use crate::model::{
    Argument, Callee, Category, Expression, Function, FunctionArgument, FunctionCall, ItemId, Literal, Parameter,
    Reference, Scalar,
};
use crate::name::Symbol;

pub fn callee(checker: &mut OperandChecker, written: &ast::Expression, is_static: bool) -> Option<Callee> {
    let name = program_name(checker, written)?;
    let Expression::Literal(Literal::Text(literal)) = &name else {
        return Some(if checker.is_pointer(&name) { Callee::Pointer(name) } else { Callee::Named(name) });
    };
    let folded = checker.dialect.fold_call.apply(&String::from_utf8_lossy(literal));
    let mut visible = checker.program().visible.iter().copied();
    Some(match visible.find(|&program| checker.unit.programs[program].entries[0].name == folded.as_bytes()) {
        Some(program) => Callee::Contained(program),
        None if is_static => Callee::Static(literal.clone()),
        None => Callee::Named(name),
    })
}

/// A literal, an item, or a name from REPOSITORY.
pub fn program_name(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Expression> {
    if let Some(Symbol::Program(name) | Symbol::Function(name)) = written.as_name().and_then(|name| checker.peek(name))
    {
        return Some(Expression::text(name.clone()));
    }
    match checker.value(written)? {
        Expression::Literal(Literal::Text(name)) if !name.trim_ascii().is_empty() => {
            Some(Expression::text(name.trim_ascii()))
        }
        Expression::Literal(_) => checker.fail(written.span, CallMessage::InvalidProgramName),
        name if !checker.program().rules.calls.allows_numeric_name()
            && checker.category(&name) == Some(Category::Numeric) =>
        {
            checker.fail(written.span, CallMessage::NumericProgramName)
        }
        name => Some(name),
    }
}

/// An argument BY VALUE. A parameter that is known to be an integer gets the whole part of a number, not its digits.
pub fn converted_value(context: &Context, value: Expression, parameter: &Parameter, span: Span) -> Expression {
    let has_places = |item: ItemId| matches!(context.item(item).format, Format::Numeric(numeric) if numeric.scale > 0);
    let is_fraction = match &value {
        Expression::Data(reference) => reference.modification.is_none() && has_places(reference.item),
        Expression::Literal(Literal::Number { value, .. }) => value.scale() > 0,
        _ => false,
    };
    if !is_fraction || has_places(parameter.item) || !matches!(parameter.by_value, Some(Scalar::Integer { .. })) {
        return value;
    }
    let function = Function::Intrinsic(Intrinsic::IntegerPart, vec![FunctionArgument::One(value)]);
    Expression::Function(Box::new(FunctionCall { function, modification: None, span }))
}

/// An argument BY CONTENT. A number takes the format of a known numeric parameter; otherwise a literal given to a
/// function stays as it is written.
pub fn converted_content(
    context: &mut Context,
    value: Expression,
    parameter: Option<ItemId>,
    is_for_function: bool,
) -> Argument {
    let numeric = parameter
        .map(|item| context.item(item))
        .filter(|item| item.category == Category::Numeric && item.any.is_none());
    let kind = match (&value, numeric) {
        (Expression::Literal(_), Some(item)) if context.category(&value) == Some(Category::Numeric) => {
            Elementary { format: item.format, category: item.category, length: item.length }
        }
        (Expression::Literal(Literal::Number { value, digits, signed }), None) if is_for_function => {
            let mut numeric = Numeric::zoned(*digits, value.scale().places() as i16, *signed);
            let takes_sign_as_written = *signed && parameter.is_some();
            if let (Encoding::Zoned { sign, .. }, true) = (&mut numeric.encoding, takes_sign_as_written) {
                *sign = SignPosition::LeadingSeparate;
            }
            Elementary::number(numeric, usize::from(*digits) + usize::from(takes_sign_as_written))
        }
        (Expression::Literal(Literal::Zero), None) => return Argument::Content(Expression::text("0")),
        _ => return Argument::Content(value),
    };
    let item = context.synthetic(None, kind, crate::model::Residence::Working, context.span);
    if let Expression::Literal(literal) = value {
        context.unit.items[item].values = vec![literal];
    }
    Argument::Content(Expression::Data(Reference::to(item, context.span)))
}
