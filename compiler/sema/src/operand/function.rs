//! Calls of intrinsic and user-defined functions.

use ferrocob_source::{Diagnostic, Span, Warning};
use ferrocob_syntax::ast::{self, ArgumentKeyword, ExpressionKind};
use ferrocob_values::intrinsic::{Intrinsic, Returns, formatted};

use super::callee;
use super::checker::OperandChecker;
use crate::context::{Checking, Context};
use crate::message::{FunctionMessage, Note, OperandMessage, Unsupported};
use crate::model::{Argument, Category, Expression, Function, FunctionArgument, FunctionCall, Literal, Operator};
use crate::name::{Resolver, Symbol, with_suggestion};

fn intrinsic_named(name: &str) -> Option<Intrinsic> {
    Intrinsic::named(if name == "ABSOLUTE-VALUE" { "ABS" } else { name })
}

fn keyword(argument: &ast::Expression) -> Option<ArgumentKeyword> {
    match (&argument.value, argument.as_name()) {
        (ExpressionKind::Keyword(keyword), _) => Some(*keyword),
        (_, Some(name)) if name.name.text() == "PHYSICAL" => Some(ArgumentKeyword::Physical),
        (_, Some(name)) if name.name.text() == "SYSTEM-OFFSET" => Some(ArgumentKeyword::SystemOffset),
        _ => None,
    }
}

/// Whether a name without the word FUNCTION stands for one.
pub fn names_function(resolver: &Resolver, written: &ast::Reference) -> bool {
    let name = written.name.name.text();
    let configuration = &resolver.configuration;
    match resolver.candidates(&written.name).first() {
        Some(found) => matches!(found.symbol, Symbol::Function(_)),
        None if own_function(resolver, name).is_some() => true,
        None => {
            let is_listed =
                configuration.all_intrinsics || configuration.intrinsics.iter().any(|listed| **listed == *name);
            let is_register = name == "WHEN-COMPILED" && !is_listed;
            !is_register
                && (is_listed || resolver.dialect.words.implies_function(name))
                && intrinsic_named(name).is_some()
        }
    }
}

/// A function may call itself without REPOSITORY.
fn own_function(context: &Context, name: &str) -> Option<Vec<u8>> {
    let program = context.program();
    let is_own = program.kind == crate::model::ProgramKind::Function && program.name.eq_ignore_ascii_case(name);
    is_own.then(|| program.entries[0].name.clone())
}

pub fn function(checker: &mut OperandChecker, written: &ast::Reference, span: Span) -> Option<Expression> {
    let name = &written.name.name;
    let user = checker.candidates(&written.name).into_iter().find_map(|found| match &found.symbol {
        Symbol::Function(external) => Some(external.clone()),
        _ => None,
    });
    let function = match user.or_else(|| own_function(checker, name.text())) {
        Some(external) => user_function(checker, external, &written.subscripts, span)?,
        None => {
            let intrinsic = known_intrinsic(checker, name)?;
            match folded(checker, intrinsic, written) {
                Some(value) => return value,
                None => intrinsic_call(checker, intrinsic, &written.subscripts, span)?,
            }
        }
    };
    if let (Function::Intrinsic(function, _), Some(_)) = (&function, &written.modifier)
        && matches!(function.signature().returns, Returns::Integer | Returns::Numeric)
    {
        return checker.fail(span, FunctionMessage::ModifiedNumber { name: name.to_string() });
    }
    let modification =
        checker.optional(written.modifier.as_ref(), |checker, modifier| checker.modification(modifier, None))?;
    let call = FunctionCall { function: checker.plain_call(function, span), modification: None, span };
    let whole = modification.as_ref().map(|_| Expression::Function(Box::new(call.clone())));
    let in_bytes = |(part, whole)| if checker.is_utf8(&whole) { checker.in_bytes(whole, part) } else { part };
    Some(Expression::Function(Box::new(FunctionCall { modification: modification.zip(whole).map(in_bytes), ..call })))
}

pub fn known_intrinsic(context: &Context, name: &ast::Name) -> Option<Intrinsic> {
    const NOT_BUILT: &[&str] = &["CONVERT", "MODULE-NAME", "STANDARD-COMPARE"];
    let error = Diagnostic::error(name.span, FunctionMessage::Unknown { name: name.to_string() });
    let error = match intrinsic_named(name.text()) {
        Some(function) if context.dialect.words.has_function(name.text()) => return Some(function),
        Some(_) => error.with_help(Note::FunctionInDefaultDialect { dialect: context.dialect.name.clone() }),
        None if NOT_BUILT.contains(&name.text()) => {
            Diagnostic::unsupported(name.span, Unsupported::Function { name: name.to_string() })
        }
        None => with_suggestion(error, name, Intrinsic::ALL.iter().map(|function| function.signature().name))
            .with_help(Note::NameFunctionInRepository),
    };
    context.report(error);
    None
}

/// The functions that only measure their argument.
fn folded(checker: &mut OperandChecker, function: Intrinsic, written: &ast::Reference) -> Option<Option<Expression>> {
    let argument = match &written.subscripts[..] {
        _ if !matches!(function, Intrinsic::Length | Intrinsic::LengthAn | Intrinsic::ByteLength) => return None,
        _ if written.modifier.is_some() => return None,
        [argument] => argument,
        [argument, last] if keyword(last) == Some(ArgumentKeyword::Physical) => argument,
        _ => return None,
    };
    Some(checker.measured(argument).map(|operand| {
        let operand = if let Expression::Data(item) = operand { checker.current_part(item).value() } else { operand };
        if function == Intrinsic::Length && checker.is_utf8(&operand) {
            return checker.character_count(operand);
        }
        if function != Intrinsic::Length || !checker.is_national(&operand) {
            return checker.byte_length(operand);
        }
        match checker.known_length(&operand) {
            Some(bytes) => Expression::integer(bytes / 2),
            None => Expression::binary(Operator::Divide, checker.byte_length(operand), Expression::integer(2)),
        }
    }))
}

fn intrinsic_call(
    checker: &mut OperandChecker,
    mut function: Intrinsic,
    mut written: &[ast::Expression],
    span: Span,
) -> Option<Function> {
    let name = function.signature().name;
    if let Some((last, rest)) = written.split_last()
        && let Some(word) = keyword(last)
    {
        function = match (function, word) {
            (Intrinsic::Trim, ArgumentKeyword::Leading) => Intrinsic::TrimLeading,
            (Intrinsic::Trim, ArgumentKeyword::Trailing) => Intrinsic::TrimTrailing,
            (Intrinsic::FormattedTime, ArgumentKeyword::SystemOffset) => Intrinsic::FormattedTimeSystemOffset,
            (Intrinsic::FormattedDatetime, ArgumentKeyword::SystemOffset) => Intrinsic::FormattedDatetimeSystemOffset,
            _ => return checker.unsupported(last.span, Unsupported::FunctionKeyword { name }),
        };
        written = rest;
    }
    let signature = function.signature();
    let least = signature.least_arguments;
    let most = signature.most_arguments;
    let arguments = checker.each(written, function_argument)?;
    let has_table = arguments.iter().any(|argument| matches!(argument, FunctionArgument::All { .. }));
    if has_table && most != usize::MAX {
        return checker.fail(span, FunctionMessage::AllSubscriptNotAllowed { name });
    }
    if !has_table && !(least..=most).contains(&arguments.len()) {
        let count = match most {
            usize::MAX => format!("at least {least}"),
            _ if most == least => least.to_string(),
            _ => format!("{least} to {most}"),
        };
        let plural = if most == 1 || (least, most) == (1, usize::MAX) { "" } else { "s" };
        let span = written.get(most).map_or(span, |extra| extra.span);
        return checker.fail(span, FunctionMessage::ArgumentCount { name, count, plural });
    }
    if matches!(function, Intrinsic::Substitute | Intrinsic::SubstituteCase) && arguments.len() % 2 == 0 {
        return checker.fail(span, FunctionMessage::UnpairedArguments { name });
    }
    check_arguments(checker, function, &arguments, span)?;
    Some(Function::Intrinsic(function, arguments))
}

fn check_arguments(
    context: &mut Context,
    function: Intrinsic,
    arguments: &[FunctionArgument],
    span: Span,
) -> Option<()> {
    let name = function.signature().name;
    let Some(FunctionArgument::One(first)) = arguments.first() else { return Some(()) };
    let category = context.category(first);
    let is_item = matches!(first, Expression::Data(_));
    let wanted = match name {
        "ABS" if !category.is_none_or(Category::is_number) => Some("a number"),
        "HIGHEST-ALGEBRAIC" | "LOWEST-ALGEBRAIC" if !is_item => Some("a data item"),
        "CONTENT-OF" | "CONTENT-LENGTH" if !category.is_none_or(Category::is_pointer) => Some("a pointer"),
        _ => None,
    };
    if let Some(wanted) = wanted {
        return context.fail(span, FunctionMessage::ArgumentClass { name, wanted });
    }
    let Expression::Literal(Literal::Text(format)) = first else { return Some(()) };
    let (has_date, has_time) = formatted::contents(format, context.configuration.symbols.decimal_point);
    let (is_suitable, kind) = match name.split(' ').next() {
        Some("FORMATTED-DATE") => (has_date && !has_time, "a date"),
        Some("FORMATTED-TIME") => (has_time && !has_date, "a time"),
        Some("FORMATTED-DATETIME" | "FORMATTED-CURRENT-DATE") => (has_date && has_time, "a date and time"),
        Some("INTEGER-OF-FORMATTED-DATE") => (has_date, "a date"),
        Some("SECONDS-FROM-FORMATTED-TIME") => (has_time, "a time"),
        _ => return Some(()),
    };
    if is_suitable { Some(()) } else { context.fail(span, FunctionMessage::DateFormat { name, kind }) }
}

fn function_argument(checker: &mut OperandChecker, written: &ast::Expression) -> Option<FunctionArgument> {
    let is_all = |subscript: &ast::Expression| keyword(subscript) == Some(ArgumentKeyword::All);
    let reference = match &written.value {
        ExpressionKind::Reference(reference) if reference.subscripts.iter().any(is_all) => reference,
        _ => return checker.value(written).map(FunctionArgument::One),
    };
    let item = checker.resolve_item(&reference.name)?;
    let tables = checker.tables(item);
    if tables.len() != reference.subscripts.len() {
        return checker.fail(
            written.span,
            OperandMessage::NeedsSubscripts { name: reference.name.to_string(), needed: tables.len() },
        );
    }
    let subscripts = checker.each(reference.subscripts.iter().zip(tables), |checker, (subscript, table)| {
        if is_all(subscript) { Some(None) } else { checker.subscript(subscript, table).map(Some) }
    })?;
    let modification =
        checker.optional(reference.modifier.as_ref(), |checker, written| checker.modification(written, Some(item)))?;
    Some(FunctionArgument::All { item, subscripts, modification: modification.map(Box::new), span: written.span })
}

fn user_function(
    checker: &mut OperandChecker,
    name: Vec<u8>,
    written: &[ast::Expression],
    span: Span,
) -> Option<Function> {
    let prototype = checker.prototype(&name, true);
    if prototype.is_none() {
        checker.warn(Warning::Prototypes, span, FunctionMessage::NoPrototype);
    }
    let arguments = checker.each(written.iter().enumerate(), |checker, (position, argument)| {
        if keyword(argument) == Some(ArgumentKeyword::Omitted) {
            return Some(Argument::Omitted);
        }
        let parameter = prototype.as_ref().and_then(|known| known.parameters.get(position)?.as_ref());
        Some(match (checker.value(argument)?, parameter) {
            (value, Some(parameter @ crate::model::Parameter { by_value: Some(scalar), .. })) => {
                Argument::Value(callee::converted_value(checker, value, parameter, argument.span), *scalar)
            }
            (Expression::Data(reference), _) => Argument::Reference(reference),
            (value, parameter) => {
                callee::converted_content(checker, value, parameter.map(|parameter| parameter.item), true)
            }
        })
    })?;
    if let Some(prototype) = &prototype
        && arguments.len() > prototype.parameters.len()
    {
        let message = FunctionMessage::TooManyArguments { parameters: prototype.parameters.len() };
        checker.warn(Warning::Others, span, message);
    }
    let (name, result) = prototype.map_or((name, None), |known| (known.name, known.returning));
    Some(Function::User { name, arguments, result })
}
