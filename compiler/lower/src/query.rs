//! Questions about items and expressions that the checked program answers alone.

use ferrocob_sema::model::{Any, Expression, Function, FunctionArgument, ItemId, Literal, Reference, Unit};
use ferrocob_values::Format;
use ferrocob_values::format::Float;
use ferrocob_values::intrinsic::{Intrinsic, Returns};

/// Whether it is a COMP-1 or COMP-2 item.
pub fn is_binary_float(unit: &Unit, expression: &Expression) -> bool {
    let Expression::Data(reference) = expression else { return false };
    let item = &unit.items[reference.item];
    reference.modification.is_none()
        && item.any.is_none()
        && matches!(item.format, Format::Float(Float::Single | Float::Double))
}

pub fn name_of(unit: &Unit, item: ItemId) -> &str {
    unit.items[item].name.as_deref().unwrap_or("FILLER")
}

fn is_numeric_argument(unit: &Unit, argument: &FunctionArgument) -> bool {
    match argument {
        FunctionArgument::One(expression) => is_numeric(unit, expression),
        FunctionArgument::All { item, modification, .. } => {
            modification.is_none() && unit.items[*item].format.is_numeric()
        }
    }
}

/// Whether an expression is a number, and so compares by value.
pub fn is_numeric(unit: &Unit, expression: &Expression) -> bool {
    match expression {
        Expression::Data(reference) => {
            let item = &unit.items[reference.item];
            reference.modification.is_none() && (item.format.is_numeric() || item.any == Some(Any::Numeric))
        }
        Expression::Literal(literal) => matches!(literal, Literal::Number { .. } | Literal::Zero | Literal::Null),
        Expression::Function(call) if call.modification.is_some() => false,
        Expression::Function(call) => match &call.function {
            Function::Intrinsic(function, arguments) => match function.signature().returns {
                Returns::Integer | Returns::Numeric => true,
                Returns::Text | Returns::National | Returns::Utf8 => false,
                Returns::Argument => arguments.iter().all(|argument| is_numeric_argument(unit, argument)),
            },
            Function::User { result, .. } => result.is_some_and(|item| unit.items[item].format.is_numeric()),
        },
        _ => true,
    }
}

/// The format of the item that a reference stands for, unless that is a part of one or takes after an argument.
pub fn declared_format(unit: &Unit, reference: &Reference) -> Option<Format<'static>> {
    let item = &unit.items[reference.item];
    (item.any.is_none() && reference.modification.is_none()).then_some(item.format)
}

/// An item and those that contain it, outermost first.
pub fn lineage(unit: &Unit, item: ItemId) -> Vec<ItemId> {
    let mut lineage: Vec<_> = std::iter::successors(Some(item), |&item| unit.items[item].parent).collect();
    lineage.reverse();
    lineage
}

/// The table with DEPENDING ON that ends a group.
pub fn variable_table(unit: &Unit, group: ItemId) -> Option<ItemId> {
    let last_child =
        |&item: &ItemId| unit.items[item].children.iter().copied().rfind(|&child| !unit.items[child].redefines);
    let mut descendants = std::iter::successors(last_child(&group), last_child);
    descendants.find(|&item| unit.items[item].occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some()))
}

/// The length of an operand, if it is known without evaluating anything.
pub fn fixed_length(unit: &Unit, expression: &Expression) -> Option<usize> {
    let Expression::Data(reference) = expression else { return literal_bytes(expression).map(<[u8]>::len) };
    let item = &unit.items[reference.item];
    match reference.modification.as_deref().map(|part| &part.length) {
        _ if !is_single_byte(unit, expression) => None,
        Some(Some(Expression::Literal(Literal::Number { value, .. }))) => value.to_i64().try_into().ok(),
        None if item.any.is_none() && item.children.is_empty() => Some(item.length),
        _ => None,
    }
}

/// Whether the text functions take an expression as single-byte characters.
pub fn is_single_byte(unit: &Unit, expression: &Expression) -> bool {
    match expression {
        Expression::Data(reference) => {
            let item = &unit.items[reference.item];
            !item.format.is_national() && item.any != Some(ferrocob_sema::model::Any::Numeric)
        }
        Expression::Literal(literal) => matches!(literal, ferrocob_sema::model::Literal::Text(_)),
        Expression::Function(call) => match &call.function {
            Function::Intrinsic(function, _) if function.signature().returns == Returns::National => false,
            Function::Intrinsic(_, arguments) if !is_numeric(unit, expression) => arguments.iter().all(|argument| {
                matches!(argument, FunctionArgument::One(one) if is_numeric(unit, one) || is_single_byte(unit, one))
            }),
            _ => false,
        },
        _ => false,
    }
}

/// Whether evaluating an expression twice gives what evaluating it once does.
pub fn is_repeatable(expression: &Expression) -> bool {
    let reference = |reference: &Reference| {
        let modification =
            reference.modification.iter().flat_map(|part| [Some(&part.start), part.length.as_ref()]).flatten();
        reference.subscripts.iter().chain(modification).all(is_repeatable)
    };
    match expression {
        Expression::Data(data) | Expression::Address(data) => reference(data),
        Expression::Function(call) => match &call.function {
            Function::User { .. } | Function::Intrinsic(Intrinsic::Random, _) => false,
            Function::Intrinsic(_, arguments) => arguments.iter().all(|argument| match argument {
                FunctionArgument::One(argument) => is_repeatable(argument),
                FunctionArgument::All { subscripts, .. } => subscripts.iter().flatten().all(is_repeatable),
            }),
        },
        Expression::Length(inner) | Expression::Negate(inner) | Expression::Truncate(inner, _) => is_repeatable(inner),
        Expression::Binary(_, left, right) | Expression::Bitwise(_, left, right) => {
            is_repeatable(left) && is_repeatable(right)
        }
        _ => true,
    }
}

/// The arguments, unless one has an ALL subscript.
pub fn single_arguments(arguments: &[FunctionArgument]) -> Option<Vec<&Expression>> {
    arguments.iter().map(|argument| if let FunctionArgument::One(one) = argument { Some(one) } else { None }).collect()
}

/// The characters of a literal, with a figurative constant once.
pub fn literal_bytes(expression: &Expression) -> Option<&[u8]> {
    match expression {
        Expression::Literal(Literal::Text(bytes) | Literal::Repeated(bytes)) => Some(bytes),
        Expression::Literal(Literal::Zero) => Some(b"0"),
        _ => None,
    }
}
