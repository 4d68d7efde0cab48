//! How an entry point receives its arguments, and checks them.

use std::mem::offset_of;

use ferrocob_abi::field::Field;
use ferrocob_abi::program::{Check, Frame};
use ferrocob_ir::{
    Base, Bound, Callee, Cell, FunctionId, Operation, Passed, Place, Predicate, Runtime, Symbol, Type, Value,
};
use ferrocob_sema::model::{Any, AreaId, EntryPoint, Parameter, ProgramKind, Reference, Scalar};
use ferrocob_values::Format;
use ferrocob_values::format::Numeric;

use crate::emitter::{Emitter, Emitting, Form, Operand};
use crate::expression::{Evaluator, as_digits, has_interest};
use crate::query::{name_of, variable_table};
use crate::statement::call::store_scalar;
use crate::statement::moves::move_operand;
use crate::unit::{Allocation, Binding};

/// What a callee knows of the CALL that entered it.
struct Caller {
    /// Whether descriptors came with the arguments.
    is_cobol: Value,
    arguments: Value,
    count: Value,
}

/// Gives a based item its address.
pub fn bind(emitter: &mut Emitter, area: AreaId, address: Value) {
    let binding = emitter.binding(area);
    emitter.builder.store(binding.plus(offset_of!(Binding, address)), Cell::Pointer, address);
}

/// C passes as many arguments as the entry point takes, for all that can be known.
fn find_caller(emitter: &mut Emitter, entry: &EntryPoint, function: FunctionId, parent: Value) -> Caller {
    let no = emitter.builder.truth(false);
    let null = emitter.builder.null();
    let declared = emitter.builder.size(entry.parameters.len());
    let is_cobol = emitter.builder.variable(Type::Truth, no);
    let arguments = emitter.builder.variable(Type::Pointer, null);
    let count = emitter.builder.variable(Type::Integer(Bound::I64), declared);
    let is_counted = emitter.builder.variable(Type::Truth, no);
    let has_parent = emitter.builder.is_not_zero(parent);
    emitter.when(has_parent, |emitter| {
        let field = |offset| Place::at(Base::Pointer(parent)).plus(offset);
        let target = emitter.builder.load(field(offset_of!(Frame, target)), Cell::Pointer);
        let own = emitter.builder.symbol(Symbol::Function(function));
        let described = emitter.builder.compare(Predicate::Equal, target, own);
        // The frames that cob_call and its kin push have a count and nothing else.
        let program = emitter.builder.load(field(offset_of!(Frame, program)), Cell::Pointer);
        let no_program = emitter.builder.is_zero(program);
        let no_target = emitter.builder.is_zero(target);
        let from_api = emitter.builder.and(no_program, no_target);
        let counted = emitter.builder.or(described, from_api);
        let passed = emitter.builder.load(field(offset_of!(Frame, argument_count)), Cell::I64);
        let passed = emitter.builder.select(counted, passed, declared);
        let fields = emitter.builder.load(field(offset_of!(Frame, arguments)), Cell::Pointer);
        emitter.builder.set(is_cobol, described);
        emitter.builder.set(arguments, fields);
        emitter.builder.set(count, passed);
        emitter.builder.set(is_counted, counted);
    });
    if !entry.parameters.is_empty() || emitter.program.argument_count.is_some() {
        let counted = emitter.builder.get(is_counted);
        let is_direct = emitter.builder.not(counted);
        emitter.when(is_direct, |emitter| {
            let may_be_stated = has_interest(emitter);
            emitter.rarely(may_be_stated, |emitter| {
                let stated = emitter.builder.runtime(Runtime::ArgumentCount, &[declared]);
                emitter.builder.set(count, stated);
            });
        });
    }
    Caller {
        is_cobol: emitter.builder.get(is_cobol),
        arguments: emitter.builder.get(arguments),
        count: emitter.builder.get(count),
    }
}

/// Gives whether the caller is COBOL.
pub fn receive_arguments(
    evaluator: &mut Evaluator,
    entry: &EntryPoint,
    function: FunctionId,
    parent: Value,
    copies: &[Allocation],
) -> Value {
    let caller = find_caller(evaluator, entry, function, parent);
    if let Some(register) = evaluator.program.argument_count {
        evaluator.store_integer(caller.count, &Reference::to(register, entry.span));
    }
    let first_statement = evaluator.program.paragraphs[entry.start.0 as usize..]
        .iter()
        .find_map(|paragraph| paragraph.statements.first());
    evaluator.checks = first_statement.map(|statement| statement.checks).unwrap_or_default();
    let skipped = usize::from(evaluator.program.kind == ProgramKind::Function);
    let mut copies = copies.iter();
    for (number, parameter) in entry.parameters.iter().enumerate() {
        let area = evaluator.unit.items[parameter.item].area;
        let value = evaluator.builder.emit(Operation::Parameter(skipped + number));
        let passed = evaluator.builder.compare_with(Predicate::Greater, caller.count, number as u64);
        evaluator.when(passed, |evaluator| match parameter.by_value.map(|scalar| (scalar, copies.next())) {
            Some((scalar, Some(&copy))) => {
                receive_value(evaluator, parameter, scalar, value, copy);
                let format = evaluator.unit.items[parameter.item].format;
                if matches!(format, Format::Float(_) | Format::Numeric(Numeric { scale: 1.., .. })) {
                    evaluator.when(caller.is_cobol, |evaluator| {
                        receive_fraction(evaluator, parameter, &caller, number, copy)
                    });
                }
            }
            _ => {
                bind(evaluator, area, value);
                receive_description(evaluator, parameter, &caller, number, value);
            }
        });
        check_parameter(evaluator, parameter);
    }
    evaluator.span = entry.span;
    caller.is_cobol
}

fn receive_value(emitter: &mut Emitter, parameter: &Parameter, scalar: Scalar, value: Value, copy: Allocation) {
    let item = &emitter.unit.items[parameter.item];
    let place = emitter.place(copy);
    let address = emitter.escape(place);
    bind(emitter, item.area, address);
    let target = emitter.item_at(parameter.item, place);
    match scalar {
        Scalar::Pointer if item.format != Format::Pointer => bind(emitter, item.area, value),
        Scalar::Integer { .. } if !item.format.is_numeric() => emitter.builder.store(place, Cell::I64, value),
        Scalar::Integer { .. } if let Some(numeric) = as_digits(item.format) => {
            let form = Form::Known(Format::Numeric(Numeric { scale: 0, ..numeric }));
            store_scalar(emitter, value, scalar, &Operand { form, ..target });
        }
        _ => store_scalar(emitter, value, scalar, &target),
    }
}

/// The register does not say where the decimal point is, or whether a `float` or a `double` was passed, so the value
/// is taken from the argument's descriptor.
fn receive_fraction(emitter: &mut Emitter, parameter: &Parameter, caller: &Caller, number: usize, copy: Allocation) {
    let field = Place::at(Base::Pointer(caller.arguments)).plus(number * size_of::<Field>());
    let data = emitter.builder.load(field.plus(offset_of!(Field, data)), Cell::Pointer);
    let is_present = emitter.builder.is_not_zero(data);
    emitter.when(is_present, |emitter| {
        let source = emitter.escape(field);
        let source = emitter.described(source);
        let place = emitter.place(copy);
        let target = emitter.item_at(parameter.item, place);
        move_operand(emitter, &source, &target);
    });
}

/// Notes the length and format of the argument, for a parameter that needs them.
fn receive_description(
    evaluator: &mut Evaluator,
    parameter: &Parameter,
    caller: &Caller,
    number: usize,
    address: Value,
) {
    let item = &evaluator.unit.items[parameter.item];
    if item.any.is_none() && !checks_argument_lengths(evaluator) {
        return;
    }
    let binding = evaluator.binding(item.area);
    let length = binding.plus(offset_of!(Binding, length));
    let attribute = binding.plus(offset_of!(Binding, attribute));
    let field = Place::at(Base::Pointer(caller.arguments)).plus(number * size_of::<Field>());
    let from_cobol = |evaluator: &mut Evaluator| {
        let eight = evaluator.builder.size(8);
        evaluator.builder.copy(length, field.plus(offset_of!(Field, length)), eight);
        evaluator.builder.copy(attribute, field.plus(offset_of!(Field, attribute)), eight);
    };
    evaluator.either(caller.is_cobol, from_cobol, |evaluator| {
        let declared = evaluator.lowering.attribute(item.format, 0);
        let declared = evaluator.constant(declared);
        evaluator.builder.store(attribute, Cell::Pointer, declared);
        evaluator.builder.store_constant(length, Cell::I64, item.length as u64);
        if item.any == Some(Any::Length) {
            let present = evaluator.builder.is_not_zero(address);
            evaluator.when(present, |evaluator| {
                let callee = Callee::Address(evaluator.builder.symbol(Symbol::External("strlen".to_owned())));
                let count = evaluator.builder.emit(Operation::Call {
                    callee,
                    arguments: vec![(address, Passed::Pointer)],
                    result: Passed::I64,
                });
                evaluator.builder.store(length, Cell::I64, count);
            });
        }
    });
}

fn checks_argument_lengths(evaluator: &Evaluator) -> bool {
    evaluator.checks.linkage && evaluator.program.kind == ProgramKind::Program
}

fn check_parameter(evaluator: &mut Evaluator, parameter: &Parameter) {
    let unit = evaluator.unit;
    let item = &unit.items[parameter.item];
    let rules = &evaluator.program.rules;
    evaluator.span = parameter.span;
    if checks_argument_lengths(evaluator) && !parameter.optional && rules.requires_arguments && !rules.sticky_linkage {
        let address = evaluator.area_address(item.area);
        let missing = evaluator.builder.is_zero(address);
        evaluator
            .rarely(missing, |evaluator| evaluator.fail(Check::NotPassed, name_of(unit, parameter.item), None, &[]));
    }
    if !checks_argument_lengths(evaluator)
        || parameter.by_value.is_some()
        || item.any.is_some()
        || variable_table(unit, parameter.item).is_some()
    {
        return;
    }
    let binding = evaluator.binding(item.area);
    let address = evaluator.area_address(item.area);
    let passed = evaluator.builder.load(binding.plus(offset_of!(Binding, length)), Cell::I64);
    let needed = evaluator.builder.size(item.length);
    let present = evaluator.builder.is_not_zero(address);
    let short = evaluator.builder.compare(Predicate::Less, passed, needed);
    let too_small = evaluator.builder.and(present, short);
    evaluator.rarely(too_small, |evaluator| {
        evaluator.fail(Check::ArgumentTooSmall, name_of(unit, parameter.item), None, &[passed, needed])
    });
}
