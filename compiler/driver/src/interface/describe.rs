//! What goes into an object's section.

use ferrocob_sema::model::{
    Action, Argument, Callee, Condition, Expression, Item, ItemId, Literal, Parameter, Program, ProgramKind, Scalar,
    Unit, walk,
};
use ferrocob_source::{SourceMap, Span};

use super::{Passing, Signature, Slot};

pub fn describe(unit: &Unit, map: &SourceMap) -> Vec<u8> {
    let mut text = String::new();
    let mut add = |is_entry, name: &[u8], span: Span, slots| {
        let name = String::from_utf8_lossy(name).trim().to_owned();
        let location = map.location(span);
        text += &Signature { is_entry, name, place: format!("{}:{}", location.path.display(), location.line), slots }
            .line();
    };
    for program in unit.programs.values().filter(|program| program.kind != ProgramKind::Prototype) {
        let mut tested = Vec::new();
        let mut counts_arguments = program.argument_count.is_some();
        for paragraph in &program.paragraphs {
            walk(&paragraph.statements, &mut |statement| match &statement.action {
                Action::If { arms, .. } => arms.iter().for_each(|(condition, _)| note_tests(condition, &mut tested)),
                Action::Call(call) => {
                    if let Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name))) = &call.callee
                    {
                        counts_arguments |= name == b"C$NARG" || name == b"C$PARAMSIZE";
                        let slots = call.arguments.iter().map(|each| argument(unit, each)).collect();
                        call.launch.is_none().then(|| add(false, name, statement.span, slots));
                    }
                }
                _ => {}
            });
        }
        for entry in program.entries.iter().filter(|_| is_public(program)) {
            let slot = |each: &Parameter| {
                parameter(unit, each, each.optional || counts_arguments || tested.contains(&each.item))
            };
            add(true, &entry.name, entry.span, entry.parameters.iter().map(slot).collect());
        }
    }
    text.into_bytes()
}

fn is_public(program: &Program) -> bool {
    program.parent.is_none() && program.kind == ProgramKind::Program
}

/// A program that asks whether it got a parameter can do without it.
fn note_tests(condition: &Condition, tested: &mut Vec<ItemId>) {
    match condition {
        Condition::Not(inner) => note_tests(inner, tested),
        Condition::And(parts) | Condition::Or(parts) => parts.iter().for_each(|part| note_tests(part, tested)),
        Condition::Omitted(item) => tested.push(*item),
        Condition::Relation(Expression::Address(reference), ..) => tested.push(reference.item),
        _ => {}
    }
}

fn by_value(scalar: Scalar) -> Passing {
    match scalar {
        Scalar::Integer { .. } => Passing::Integer,
        Scalar::Float | Scalar::Double => Passing::Floating,
        Scalar::Pointer => Passing::Pointer,
    }
}

fn name_of(item: &Item) -> String {
    item.name.clone().unwrap_or_else(|| "FILLER".to_owned())
}

fn parameter(unit: &Unit, parameter: &Parameter, is_optional: bool) -> Slot {
    let item = &unit.items[parameter.item];
    let passing = parameter.by_value.map_or(if is_optional { Passing::Omitted } else { Passing::Address }, by_value);
    Slot {
        passing,
        length: if item.any.is_some() { 0 } else { item.length - spare_bytes(unit, item) },
        name: name_of(item),
    }
}

/// The bytes that variable tables within an item can do without.
fn spare_bytes(unit: &Unit, item: &Item) -> usize {
    let spare = |child: &Item| match &child.occurs {
        Some(occurs) if occurs.depending.is_some() => child.length * (occurs.greatest - occurs.least),
        _ => spare_bytes(unit, child),
    };
    item.children
        .iter()
        .map(|&child| &unit.items[child])
        .filter(|child| !child.redefines)
        .map(spare)
        .sum::<usize>()
        .min(item.length)
}

fn argument(unit: &Unit, argument: &Argument) -> Slot {
    let (passing, operand) = match argument {
        Argument::Omitted => return Slot { passing: Passing::Omitted, length: 0, name: "OMITTED".to_owned() },
        Argument::Reference(reference) => (Passing::Address, &Expression::Data(reference.clone())),
        Argument::Content(operand) => (Passing::Address, operand),
        Argument::Value(operand, scalar) => (by_value(*scalar), operand),
    };
    let (length, name) = match operand {
        Expression::Data(reference) => {
            let item = &unit.items[reference.item];
            (if item.any.is_some() || reference.modification.is_some() { 0 } else { item.length }, name_of(item))
        }
        Expression::Literal(Literal::Text(text)) => (text.len(), format!("\"{}\"", text.escape_ascii())),
        _ => (0, "a value".to_owned()),
    };
    Slot { passing, length: if passing == Passing::Address { length } else { 0 }, name }
}
