//! The arguments of a CALL or of a user-defined function.

use std::mem::offset_of;

use ferrocob_abi::field::flag;
use ferrocob_abi::program::{Frame, Thread};
use ferrocob_ir::{self as ir, Base, Cell, Descriptor, Operation, Passed, Place, Runtime, Symbol, Value};
use ferrocob_sema::model::{Argument, Expression, Literal, Scalar};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Float, Numeric};

use super::evaluator::Evaluator;
use crate::emitter::Emitting;
use crate::emitter::{Emitter, Form, Operand};
use crate::query::is_numeric;
use crate::unit::passed;

/// An argument BY CONTENT of up to this length is copied to the stack.
const LONGEST_ON_THE_STACK: usize = 4096;

/// Calls a program or a function, directly if it is the `likely` one. `first` goes before the arguments and has no descriptor.
pub fn invoke(
    evaluator: &mut Evaluator,
    target: Value,
    likely: Option<Value>,
    first: Option<Value>,
    arguments: &[Argument],
    result: Passed,
) -> Value {
    let (frame, values) = pass_arguments(evaluator, arguments);
    evaluator.builder.store(frame.plus(offset_of!(Frame, target)), Cell::Pointer, target);
    let arguments: Vec<_> = first.map(|first| (first, Passed::Pointer)).into_iter().chain(values).collect();
    let callee = match evaluator.builder.function.instructions[target].operation {
        Operation::Symbol(Symbol::Function(id)) => {
            let declared = &evaluator.lowering.module.functions[id];
            let matches = declared.result == result
                && declared.parameters.iter().eq(arguments.iter().map(|argument| &argument.1));
            if matches { ir::Callee::Function(id) } else { ir::Callee::Address(target) }
        }
        _ => ir::Callee::Address(target),
    };
    if let ir::Callee::Address(_) = callee {
        report_transfer(evaluator, Runtime::HandOver, target);
    }
    let Some(likely) = likely else { return evaluator.builder.emit(Operation::Call { callee, arguments, result }) };
    let [direct, indirect, end] = [(); 3].map(|()| evaluator.builder.block());
    let is_likely = evaluator.builder.compare(ir::Predicate::Equal, target, likely);
    evaluator.builder.branch(is_likely, direct, indirect);
    let mut returned = None;
    for (block, callee) in [(direct, ir::Callee::Address(likely)), (indirect, callee)] {
        evaluator.builder.switch_to(block);
        let value = evaluator.builder.emit(Operation::Call { callee, arguments: arguments.clone(), result });
        let ty = evaluator.builder.ty(value);
        let variable = *returned.get_or_insert_with(|| evaluator.builder.declare(ty));
        evaluator.builder.set(variable, value);
        evaluator.builder.jump(end);
    }
    evaluator.builder.switch_to(end);
    evaluator.builder.get(returned.expect("both ways have set it"))
}

/// Evaluates the arguments and leaves their descriptors in the frame.
pub fn pass_arguments(evaluator: &mut Evaluator, arguments: &[Argument]) -> (Place, Vec<(Value, Passed)>) {
    let (values, descriptors): (Vec<_>, Vec<_>) =
        arguments.iter().map(|argument| call_argument(evaluator, argument)).unzip();
    let descriptors = evaluator.describe_all(descriptors);
    let frame = evaluator.frame();
    evaluator.builder.store(frame.plus(offset_of!(Frame, arguments)), Cell::Pointer, descriptors);
    evaluator.builder.store_constant(frame.plus(offset_of!(Frame, argument_count)), Cell::I64, arguments.len() as u64);
    evaluator.note_location(frame);
    (frame, values)
}

fn call_argument(evaluator: &mut Evaluator, argument: &Argument) -> ((Value, Passed), Descriptor) {
    let (operand, flags) = match argument {
        Argument::Omitted => return ((evaluator.builder.null(), Passed::Pointer), evaluator.omitted()),
        Argument::Reference(reference) => {
            // A parameter that was omitted may be passed on.
            let whole = evaluator.unit.items[reference.item].parent.is_none() && reference.modification.is_none();
            let checks = evaluator.checks;
            evaluator.checks.linkage &= !whole;
            let operand = evaluator.locate(reference);
            evaluator.checks = checks;
            (operand, 0)
        }
        Argument::Content(expression) => content(evaluator, expression),
        Argument::Value(expression, scalar) => return by_value(evaluator, expression, *scalar),
    };
    let address = evaluator.escape(operand.place);
    ((address, Passed::Pointer), evaluator.descriptor(&operand, address, flags))
}

fn content(evaluator: &mut Evaluator, expression: &Expression) -> (Operand, u16) {
    let flags = flag::CONTENT | if matches!(expression, Expression::Literal(_)) { flag::CONSTANT } else { 0 };
    let integer = match expression {
        Expression::Literal(Literal::Number { value, .. }) if value.scale() == 0 => value
            .small_coefficient()
            .and_then(|number| i64::try_from(number).ok())
            .map(|number| evaluator.builder.integer(number)),
        Expression::Literal(Literal::Zero) | Expression::Length(_) | Expression::FileHandle(_) => {
            Some(evaluator.integer(expression))
        }
        _ => None,
    };
    if let Some(integer) = integer {
        return (binary_operand(evaluator, integer), flags);
    }
    let mut source = evaluator.operand(expression);
    if source.is_repeated() {
        source.form = Form::Known(Format::TEXT);
    }
    let (Some(length @ ..=LONGEST_ON_THE_STACK), Form::Known(_)) =
        (evaluator.builder.size_of(source.length), source.form)
    else {
        let arguments = [evaluator.describe(&[source]), evaluator.builder.integer(flags), evaluator.temporary()];
        let field = evaluator.runtime(Runtime::Keep, &arguments);
        return (evaluator.described(field), flags);
    };
    let place = evaluator.builder.slot(length + 1);
    evaluator.builder.copy(place, source.place, source.length);
    evaluator.builder.store_constant(place.plus(length), Cell::BYTE, 0);
    (Operand { place, ..source }, flags)
}

/// An integer in a C `int`, or in 8 bytes if it needs them.
fn binary_operand(emitter: &mut Emitter, integer: Value) -> Operand {
    let (length, digits) = if emitter.builder.bound(integer).is_within(ir::Bound::I32) { (4, 9) } else { (8, 18) };
    let place = emitter.builder.slot(8);
    emitter.builder.store(place, Cell::I64, integer);
    Operand {
        place,
        length: emitter.builder.size(length),
        form: Form::Known(Format::Numeric(Numeric::native(digits, 0, true))),
    }
}

fn by_value(evaluator: &mut Evaluator, expression: &Expression, scalar: Scalar) -> ((Value, Passed), Descriptor) {
    let is_number = is_numeric(evaluator.unit, expression);
    let (value, shown) = match scalar {
        Scalar::Pointer if is_number => {
            let pointer = evaluator.pointer(expression);
            let place = evaluator.builder.slot(8);
            evaluator.builder.store(place, Cell::Pointer, pointer);
            (pointer, Operand { place, length: evaluator.builder.size(8), form: Form::Known(Format::Pointer) })
        }
        Scalar::Pointer => {
            let (copy, _) = content(evaluator, expression);
            (evaluator.escape(copy.place), copy)
        }
        Scalar::Integer { bytes, signed } if is_number => {
            let (integer, shown) = integer_by_value(evaluator, expression);
            (evaluator.builder.wrap(integer, bytes.into(), signed), shown)
        }
        Scalar::Integer { .. } => {
            let text = evaluator.characters(expression);
            (evaluator.builder.load(text.place, Cell::BYTE), text)
        }
        Scalar::Float | Scalar::Double => {
            let operand = evaluator.operand(expression);
            let value = match operand.format() {
                Some(Format::Float(Float::Single)) => evaluator.builder.load(operand.place, Cell::Single),
                Some(Format::Float(Float::Double)) => evaluator.builder.load(operand.place, Cell::Double),
                _ => {
                    let field = evaluator.describe(&[operand]);
                    evaluator.runtime(Runtime::Double, &[field])
                }
            };
            (value, operand)
        }
    };
    let data = evaluator.read(&shown);
    ((value, passed(scalar)), evaluator.descriptor(&shown, data, flag::VALUE | flag::CONSTANT))
}

/// The integer that stands for a number, and the operand that its descriptor shows.
fn integer_by_value(evaluator: &mut Evaluator, expression: &Expression) -> (Value, Operand) {
    match expression {
        Expression::Data(reference) => {
            let item = evaluator.locate(reference);
            match item.format().and_then(as_digits).zip(evaluator.builder.size_of(item.length)) {
                Some((numeric, length)) => (evaluator.builder.load(item.place, Cell::Number(numeric, length)), item),
                None => (evaluator.integer(expression), item),
            }
        }
        Expression::Literal(literal @ Literal::Number { value, .. })
            if let (1.., Some(digits)) = (value.scale().places(), value.small_coefficient()) =>
        {
            (evaluator.builder.integer(digits), evaluator.literal(literal))
        }
        _ => {
            let integer = evaluator.integer(expression);
            (integer, binary_operand(evaluator, integer))
        }
    }
}

/// As in GnuCOBOL, a binary or packed item with decimal places goes BY VALUE as its digits, without the point.
pub fn as_digits(format: Format) -> Option<Numeric> {
    let Format::Numeric(numeric) = format else { return None };
    (numeric.scale > 0 && !matches!(numeric.encoding, Encoding::Zoned { .. })).then_some(numeric)
}

/// Whether the runtime has to be told when control may pass between COBOL and C.
pub fn has_interest(emitter: &mut Emitter) -> Value {
    let thread = Place::at(Base::Pointer(emitter.builder.emit(Operation::Thread)));
    let interest = emitter.builder.load(thread.plus(offset_of!(Thread, interest)), Cell::U32);
    emitter.builder.is_not_zero(interest)
}

/// Control may be passing to C.
pub fn report_transfer(emitter: &mut Emitter, how: Runtime, function: Value) {
    let is_wanted = has_interest(emitter);
    emitter.rarely(is_wanted, |emitter| _ = emitter.builder.runtime(how, &[function]));
}
