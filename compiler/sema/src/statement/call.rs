//! CALL, CHAIN and CANCEL.

use ferrocob_source::{Diagnostic, Feature, Span, Warning};
use ferrocob_syntax::ast::{self, CallForm, ExpressionKind, PassingMode, Returning, Spanned, ValueSize};
use ferrocob_values::Format;

use super::allocate;
use super::checker::StatementChecker;
use crate::context::{Checking, Context, Elementary, known_integer};
use crate::emitter::{Emitter, Emitting};
use crate::message::{CallMessage, Note, SignatureMessage};
use crate::model::{
    Action, Argument, Call, Callee, Category, Condition, Expression, ItemId, Launch, Literal, Parameter, Reference,
    Relation, Scalar, Service, View,
};
use crate::name::{Mnemonic, Prototype, Resolver, Symbol};
use crate::{dump, operand};

/// The bits of a CALL-CONVENTION that mean something here.
const KEEPS_RETURN_CODE: usize = 4;
const LINKS_STATICALLY: usize = 8;

const INT: Scalar = Scalar::Integer { bytes: 4, signed: true };
/// A whole register serves a callee that takes any narrower integer too.
const LONG: Scalar = Scalar::Integer { bytes: 8, signed: true };

pub fn call(checker: &mut StatementChecker, call: &ast::Call) -> Option<()> {
    let launch = match call.form {
        CallForm::Plain => None,
        CallForm::Thread => Some(Launch::Thread),
        CallForm::Run => Some(Launch::Run),
        CallForm::Program => Some(Launch::Program),
        CallForm::Chain => Some(Launch::Chain),
    };
    let convention = call.convention.as_ref().and_then(|name| convention(checker, name)).unwrap_or(0);
    let is_static = convention & LINKS_STATICALLY != 0 || checker.directives.static_calls;
    let callee = match launch {
        Some(_) => operand::program_name(checker, &call.target).map(Callee::Named),
        None => operand::callee(checker, &call.target, is_static),
    };
    let prototype = call_prototype(checker, call, callee.as_ref());
    let arguments = arguments(checker, &call.arguments, prototype.as_ref());
    let handle = checker.optional(call.handle.as_ref(), |checker, written| checker.numeric_target(written));
    let mut exception = checker.handlers(&call.exception);
    let callee = callee?;
    let arguments = arguments?;
    let handle = handle?;
    if let Some(handle) = handle.as_ref().filter(|handle| !is_handle(checker, handle.item)) {
        checker.error(handle.span, CallMessage::NotAHandle { name: checker.name_of(handle.item) });
    }
    if launch == Some(Launch::Program) && exception.not_on.is_some() {
        return checker.fail(call.exception.span, CallMessage::CallProgramWithNotOnException);
    }
    if call.convention.as_ref().is_some_and(|name| name.text() == "STATIC") && matches!(callee, Callee::Named(_)) {
        checker.error(call.target.span, CallMessage::StaticWithoutLiteral);
    }
    check_callee(checker, &callee, arguments.len(), call.target.span);
    let mut after = Vec::new();
    let result = match call.returning.as_ref().map(|returning| &returning.value) {
        Some(Returning::Item(item)) if launch.is_some() => {
            return checker.fail(item.span, CallMessage::ReturningNotAllowed);
        }
        Some(Returning::Item(item)) => {
            let mut result = None;
            after = checker.collect(|checker| result = call_result(checker, item));
            Some(result?)
        }
        Some(Returning::Nothing) => None,
        None if convention & KEEPS_RETURN_CODE != 0 => None,
        None if checker.dialect.shared_return_code && launch.is_none() => {
            let mut result = None;
            after = checker.collect(|checker| result = shared_result(checker));
            result
        }
        None => {
            checker.return_code().map(|register| (if checker.dialect.rtncode_size == 8 { LONG } else { INT }, register))
        }
    };
    if checker.dialect.shared_return_code && call.returning.is_some() {
        // RETURNING leaves the RETURN-CODE that the callee shares as it was.
        let register = checker.return_code()?;
        let saved = checker.temporary(Elementary::integer(8, true));
        checker.emit_move(Expression::Data(register.clone()), saved.clone());
        after.extend(checker.collect(|checker| checker.emit_move(Expression::Data(saved), register)));
    }
    if !after.is_empty() {
        exception.not_on.get_or_insert_default().splice(0..0, after);
    }
    checker.emit(Action::Call(Box::new(Call { callee, arguments, result, launch, handle, exception })));
    Some(())
}

fn convention(resolver: &mut Resolver, name: &ast::Name) -> Option<usize> {
    match (resolver.peek_mnemonic(name), name.text()) {
        (Some(Mnemonic::Convention(bits)), _) => Some(bits),
        (_, "STATIC") => Some(LINKS_STATICALLY),
        (_, "EXTERN" | "STDCALL" | "C" | "PASCAL" | "COBOL") => Some(0),
        _ => resolver.resolve_as(&name.clone().into(), "a CALL-CONVENTION", |_| None),
    }
}

fn check_callee(context: &mut Context, callee: &Callee, count: usize, span: Span) {
    let (Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name)))) = callee else { return };
    if let Some(routine) = ferrocob_abi::system::find(name)
        && !(routine.least_arguments..=routine.most_arguments).contains(&count)
    {
        let message = CallMessage::RoutineArgumentCount {
            routine: name.escape_ascii().to_string(),
            wanted: routine.most_arguments,
            count,
        };
        if count < routine.least_arguments {
            context.error(span, message)
        } else {
            context.warn(Warning::Others, span, message)
        }
    }
    let program = context.program();
    if program.entries[0].name == *name && !program.recursive && !program.initial && program.parent.is_none() {
        context.program_mut().recursive = context.uses(Feature::SelfCallRecursive, span);
    }
}

fn call_prototype(resolver: &mut Resolver, call: &ast::Call, callee: Option<&Callee>) -> Option<Prototype> {
    let named = call.prototype.clone().map(Into::into).or(call.target.as_name().cloned());
    if let Some(Symbol::Program(name)) = named.and_then(|name| resolver.peek(&name)) {
        return resolver.prototype(name, false);
    }
    if let Some(name) = &call.prototype {
        return resolver.resolve_as(&name.clone().into(), "a program of the REPOSITORY paragraph", |_| None);
    }
    let (Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name)))) = callee? else {
        return None;
    };
    resolver.prototypes.iter().rfind(|known| known.is_external && known.name.eq_ignore_ascii_case(name)).cloned()
}

/// The C type of the result and the item that takes it. It emits what must follow the call.
fn call_result(emitter: &mut Emitter, written: &ast::Expression) -> Option<(Scalar, Reference)> {
    if let ExpressionKind::AddressOf(record) = &written.value {
        let (_, area) = allocate::based_record(emitter, record)?;
        let pointer = emitter.temporary(Elementary::POINTER);
        dump::set_address(emitter, area, pointer.value());
        return Some((Scalar::Pointer, pointer));
    }
    let target = emitter.target(written)?;
    let scalar = match (emitter.category_of(&target), emitter.item(target.item).format) {
        (category, _) if category.is_pointer() => Scalar::Pointer,
        (Category::Numeric, _) if emitter.dialect.rtncode_size == 8 => LONG,
        (Category::Numeric, format) if emitter.dialect.shared_return_code => {
            let result = shared_result(emitter);
            let area = emitter.item(emitter.return_code()?.item).area;
            let is_signed = !matches!(format, Format::Numeric(numeric) if !numeric.signed);
            let register = emitter.synthetic_record(None, Elementary::integer(8, is_signed), area, written.span);
            emitter.emit_move(Expression::Data(Reference::to(register, written.span)), target);
            return result;
        }
        (Category::Numeric | Category::NumericEdited | Category::Index, _) => INT,
        _ => return emitter.fail(written.span, CallMessage::ReturningNotNumeric),
    };
    Some((scalar, target))
}

/// The same for the RETURN-CODE that a run unit shares. C gives an `int`; COBOL has left all of its value there.
fn shared_result(emitter: &mut Emitter) -> Option<(Scalar, Reference)> {
    let register = emitter.return_code()?;
    let result = emitter.temporary(Elementary::integer(4, true));
    let area = emitter.item(register.item).area;
    let span = register.span;
    let low_half = Reference::to(emitter.synthetic_record(None, Elementary::integer(4, true), area, span), span);
    let differs = Condition::Relation(Expression::Data(low_half), Relation::NotEqual, Expression::Data(result.clone()));
    let store = emitter.collect(|emitter| emitter.emit_move(Expression::Data(result.clone()), register));
    emitter.emit(Action::If { arms: vec![(differs, store)], otherwise: Vec::new() });
    Some((INT, result))
}

fn is_handle(context: &Context, item: ItemId) -> bool {
    context.facts[item].shape.as_ref().is_some_and(|shape| shape.usage == Some(ast::Usage::Handle))
}

fn arguments(emitter: &mut Emitter, written: &[ast::Argument], prototype: Option<&Prototype>) -> Option<Vec<Argument>> {
    let mut mode = None;
    let mut size = None;
    let arguments = emitter.each(written.iter().enumerate(), |emitter, (position, argument)| {
        mode = argument.mode.or(mode);
        size = argument.size.or(size);
        let parameter = prototype.and_then(|known| {
            known.parameters.get(position).or(known.parameters.last().filter(|_| known.repeats))?.as_ref()
        });
        let implied = parameter.and_then(|parameter| parameter.by_value).map(|_| PassingMode::Value);
        let mode = argument.own_mode.or(mode).or(implied).unwrap_or(PassingMode::Reference);
        if argument.size.is_some() && mode != PassingMode::Value {
            emitter.error(argument.span, CallMessage::SizeNotByValue);
        }
        let scalar = sized_scalar(emitter, size);
        passed_argument(emitter, argument, mode, scalar, parameter)
    });
    if let Some(known) = prototype {
        let needed = known.parameters.iter().rposition(|parameter| parameter.as_ref().is_none_or(|it| !it.optional));
        let needed =
            needed.map_or(0, |last| last + 1 - usize::from(known.repeats && last + 1 == known.parameters.len()));
        if written.len() < needed || (written.len() > known.parameters.len() && !known.repeats) {
            let message =
                CallMessage::PrototypeArgumentCount { parameters: known.parameters.len(), arguments: written.len() };
            emitter.warn(Warning::CallMismatch, emitter.span, message);
        }
    }
    arguments
}

fn passed_argument(
    emitter: &mut Emitter,
    written: &ast::Argument,
    mode: PassingMode,
    size: Option<Scalar>,
    parameter: Option<&Parameter>,
) -> Option<Argument> {
    emitter.optional(written.memory_size.as_ref(), |emitter, written| emitter.integer(written))?;
    let Some(operand) = &written.value else {
        if mode != PassingMode::Reference && !emitter.program().rules.calls.allows_omitted_in_any_mode() {
            emitter.tolerate(written.span, CallMessage::OmittedNotByReference);
        }
        return Some(Argument::Omitted);
    };
    if let Some(&Symbol::File(file)) = operand.as_name().and_then(|name| emitter.peek(name)) {
        if !emitter.program().rules.calls.passes_file_as_handle() {
            if mode != PassingMode::Reference {
                return emitter.fail(operand.span, CallMessage::FileNotByReference);
            }
            let view = Expression::FileControl { file, view: View::Connector };
            return Some(Argument::Value(view, Scalar::Pointer));
        }
        if written.mode.is_none_or(|mode| mode == PassingMode::Value) {
            return Some(Argument::Value(Expression::FileHandle(file), INT));
        }
        let bytes = if matches!(emitter.dialect.file_id_size, 4 | 8) { emitter.dialect.file_id_size } else { 2 };
        let handle = emitter.temporary(Elementary::integer(bytes as usize, true));
        emitter.emit_move(Expression::FileHandle(file), handle.clone());
        return Some(Argument::Reference(handle));
    }
    let value = emitter.value(operand)?;
    if let Some(parameter) = parameter {
        check_argument(emitter, &value, mode, parameter, operand.span);
    }
    Some(match (mode, value) {
        (PassingMode::Value, value) => {
            if let (Some(Scalar::Integer { bytes, signed }), Some(number)) = (size, known_integer(&value)) {
                let span = 1i128 << (8 * bytes);
                if !if signed { -span / 2..span / 2 } else { 0..span }.contains(&number.into()) {
                    emitter.error(operand.span, CallMessage::ValueExceedsSize { number });
                }
            }
            let scalar = match (emitter.category(&value), &value) {
                (_, Expression::Data(reference)) if matches!(emitter.item(reference.item).format, Format::Float(_)) => {
                    if !emitter.program().rules.calls.allows_float_by_value() {
                        emitter.error(operand.span, CallMessage::FloatByValue);
                    }
                    let is_short = matches!(size, Some(Scalar::Integer { bytes: 4, .. }));
                    let usual = if is_short { Scalar::Float } else { Scalar::Double };
                    parameter.and_then(|parameter| parameter.by_value).unwrap_or(usual)
                }
                (Some(Category::Numeric | Category::Index), _) => {
                    size.or(parameter.and_then(|parameter| parameter.by_value)).unwrap_or(LONG)
                }
                _ if emitter.known_length(&value) == Some(1)
                    && emitter.program().rules.calls.passes_character_as_int() =>
                {
                    INT
                }
                _ => Scalar::Pointer,
            };
            match parameter {
                Some(parameter) => {
                    Argument::Value(operand::converted_value(emitter, value, parameter, operand.span), scalar)
                }
                None => Argument::Value(value, scalar),
            }
        }
        (PassingMode::Reference, Expression::Literal(Literal::Null)) => Argument::Omitted,
        (_, Expression::Literal(Literal::Null)) if emitter.program().rules.calls.omits_null_content() => {
            Argument::Omitted
        }
        (PassingMode::Reference, Expression::Data(reference)) => {
            if emitter.item(reference.item).parent.is_some() {
                emitter.warn(
                    Warning::CallParams,
                    operand.span,
                    CallMessage::ArgumentNotARecord { name: emitter.name_of(reference.item) },
                );
            }
            Argument::Reference(reference)
        }
        (_, value) => operand::converted_content(emitter, value, parameter.map(|parameter| parameter.item), false),
    })
}

fn check_argument(context: &Context, value: &Expression, mode: PassingMode, parameter: &Parameter, span: Span) {
    let wanted = context.item(parameter.item);
    let argument = context.describe(value);
    let name = context.name_of(parameter.item);
    let message = match value {
        _ if (mode == PassingMode::Value) != parameter.by_value.is_some() => {
            if parameter.by_value.is_some() {
                CallMessage::PrototypeTakesByValue { argument, name }
            } else {
                CallMessage::PrototypeTakesByReference { argument, name }
            }
        }
        _ if wanted.any.is_some() => return,
        _ if context.is_pointer(value) != wanted.category.is_pointer() => {
            CallMessage::PrototypeClassDiffers { argument, name }
        }
        Expression::Data(reference) if reference.modification.is_none() => {
            let given = context.item(reference.item);
            let is_exact = (given.format, given.length) == (wanted.format, wanted.length);
            match given.format.is_numeric() && wanted.format.is_numeric() {
                true if is_exact || (mode == PassingMode::Value && !context.dialect.prototype_strict) => return,
                true => CallMessage::PrototypeUsageDiffers { argument, name },
                false if given.length < wanted.length => CallMessage::PrototypeIsLonger { argument, name },
                false => return,
            }
        }
        _ => return,
    };

    let warning = Diagnostic::warning(Warning::CallMismatch, span, message);
    context.report(warning.with_label(wanted.span, Note::ParameterHere));
}

pub fn cancel(emitter: &mut Emitter, written: &ast::Expression) -> Option<()> {
    let name = operand::program_name(emitter, written)?;
    emitter.service(Service::Cancel, [name]);
    Some(())
}

/// The integer type that a SIZE phrase names.
pub fn sized_scalar(context: &Context, size: Option<Spanned<ValueSize>>) -> Option<Scalar> {
    let size = size?;
    match size.value.bytes? {
        bytes @ (1 | 2 | 4 | 8) => Some(Scalar::Integer { bytes: bytes as u8, signed: !size.value.is_unsigned }),
        _ => context.fail(size.span, SignatureMessage::InvalidSize),
    }
}
