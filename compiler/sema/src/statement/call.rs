//! CALL, CHAIN and CANCEL.

use ferrocob_source::{Diagnostic, Feature, Span, Warning};
use ferrocob_syntax::ast::{self, CallForm, ExpressionKind, PassingMode, Returning};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric, SignPosition};
use ferrocob_values::intrinsic::Intrinsic;

use crate::checker::Checker;
use crate::constant::known_integer;
use crate::data::Elementary;
use crate::environment::Mnemonic;
use crate::message::{CallMessage, Note};
use crate::model::{
    Action, Argument, Call, CallRules, Callee, Category, Condition, Expression, Function, FunctionArgument,
    FunctionCall, ItemId, Launch, Literal, Parameter, Reference, Relation, Scalar, Service, View,
};
use crate::name::Symbol;
use crate::signature::Prototype;

/// The bits of a CALL-CONVENTION that mean something here.
const KEEPS_RETURN_CODE: usize = 4;
const LINKS_STATICALLY: usize = 8;

const INT: Scalar = Scalar::Integer { bytes: 4, signed: true };
/// A whole register serves a callee that takes any narrower integer too.
const LONG: Scalar = Scalar::Integer { bytes: 8, signed: true };

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call) -> Option<()> {
        let launch = match call.form {
            CallForm::Plain => None,
            CallForm::Thread => Some(Launch::Thread),
            CallForm::Run => Some(Launch::Run),
            CallForm::Program => Some(Launch::Program),
            CallForm::Chain => Some(Launch::Chain),
        };
        let convention = call.convention.as_ref().and_then(|name| self.convention(name)).unwrap_or(0);
        let callee = match launch {
            Some(_) => self.program_name(&call.target).map(Callee::Named),
            None => self.callee(&call.target, convention & LINKS_STATICALLY != 0 || self.directives.static_calls),
        };
        let prototype = self.call_prototype(call, callee.as_ref());
        let arguments = self.arguments(&call.arguments, prototype.as_ref());
        let handle = self.optional(call.handle.as_ref(), Self::numeric_target);
        let mut exception = self.handlers(&call.exception);
        let callee = callee?;
        let arguments = arguments?;
        let handle = handle?;
        if let Some(handle) = handle.as_ref().filter(|handle| !self.is_handle(handle.item)) {
            self.error(handle.span, CallMessage::NotAHandle { name: self.name_of(handle.item) });
        }
        if launch == Some(Launch::Program) && exception.not_on.is_some() {
            return self.fail(call.exception.span, CallMessage::CallProgramWithNotOnException);
        }
        if call.convention.as_ref().is_some_and(|name| name.text() == "STATIC") && matches!(callee, Callee::Named(_)) {
            self.error(call.target.span, CallMessage::StaticWithoutLiteral);
        }
        self.check_callee(&callee, arguments.len(), call.target.span);
        let mut after = Vec::new();
        let result = match call.returning.as_ref().map(|returning| &returning.value) {
            Some(Returning::Item(item)) if launch.is_some() => {
                return self.fail(item.span, CallMessage::ReturningNotAllowed);
            }
            Some(Returning::Item(item)) => {
                let mut result = None;
                after = self.collect(|this| result = this.call_result(item));
                Some(result?)
            }
            Some(Returning::Nothing) => None,
            None if convention & KEEPS_RETURN_CODE != 0 => None,
            None if self.dialect.shared_return_code && launch.is_none() => {
                let mut result = None;
                after = self.collect(|this| result = this.shared_result());
                result
            }
            None => {
                self.return_code().map(|register| (if self.dialect.rtncode_size == 8 { LONG } else { INT }, register))
            }
        };
        if self.dialect.shared_return_code && call.returning.is_some() {
            // RETURNING leaves the RETURN-CODE that the callee shares as it was.
            let register = self.return_code()?;
            let saved = self.temporary(Elementary::integer(8, true));
            self.emit_move(Expression::Data(register.clone()), saved.clone());
            after.extend(self.collect(|this| this.emit_move(Expression::Data(saved), register)));
        }
        if !after.is_empty() {
            exception.not_on.get_or_insert_default().splice(0..0, after);
        }
        self.emit(Action::Call(Box::new(Call { callee, arguments, result, launch, handle, exception })));
        Some(())
    }

    fn convention(&mut self, name: &ast::Name) -> Option<usize> {
        match (self.peek_mnemonic(name), name.text()) {
            (Some(Mnemonic::Convention(bits)), _) => Some(bits),
            (_, "STATIC") => Some(LINKS_STATICALLY),
            (_, "EXTERN" | "STDCALL" | "C" | "PASCAL" | "COBOL") => Some(0),
            _ => self.resolve_as(&name.clone().into(), "a CALL-CONVENTION", |_| None),
        }
    }

    /// A literal, an item, or a name from REPOSITORY.
    fn program_name(&mut self, written: &ast::Expression) -> Option<Expression> {
        if let Some(Symbol::Program(name) | Symbol::Function(name)) = written.as_name().and_then(|name| self.peek(name))
        {
            return Some(Expression::text(name.clone()));
        }
        match self.value(written)? {
            Expression::Literal(Literal::Text(name)) if !name.trim_ascii().is_empty() => {
                Some(Expression::text(name.trim_ascii()))
            }
            Expression::Literal(_) => self.fail(written.span, CallMessage::InvalidProgramName),
            name if self.program().rules.calls == CallRules::Acucobol
                && self.category(&name) == Some(Category::Numeric) =>
            {
                self.fail(written.span, CallMessage::NumericProgramName)
            }
            name => Some(name),
        }
    }

    pub fn callee(&mut self, written: &ast::Expression, is_static: bool) -> Option<Callee> {
        let name = self.program_name(written)?;
        let Expression::Literal(Literal::Text(literal)) = &name else {
            return Some(if self.is_pointer(&name) { Callee::Pointer(name) } else { Callee::Named(name) });
        };
        let folded = self.dialect.fold_call.apply(&String::from_utf8_lossy(literal));
        let mut visible = self.program().visible.iter().copied();
        Some(match visible.find(|&program| self.unit.programs[program].entries[0].name == folded.as_bytes()) {
            Some(program) => Callee::Contained(program),
            None if is_static => Callee::Static(literal.clone()),
            None => Callee::Named(name),
        })
    }

    fn check_callee(&mut self, callee: &Callee, count: usize, span: Span) {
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
                self.error(span, message)
            } else {
                self.warn(Warning::Others, span, message)
            }
        }
        let program = self.program();
        if program.entries[0].name == *name && !program.recursive && !program.initial && program.parent.is_none() {
            self.program_mut().recursive = self.uses(Feature::SelfCallRecursive, span);
        }
    }

    fn call_prototype(&mut self, call: &ast::Call, callee: Option<&Callee>) -> Option<Prototype> {
        let named = call.prototype.clone().map(Into::into).or(call.target.as_name().cloned());
        if let Some(Symbol::Program(name)) = named.and_then(|name| self.peek(&name)) {
            return self.prototype(name, false);
        }
        if let Some(name) = &call.prototype {
            return self.resolve_as(&name.clone().into(), "a program of the REPOSITORY paragraph", |_| None);
        }
        let (Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name)))) = callee? else {
            return None;
        };
        self.prototypes.iter().rfind(|known| known.is_external && known.name.eq_ignore_ascii_case(name)).cloned()
    }

    /// The C type of the result and the item that takes it. It emits what must follow the call.
    fn call_result(&mut self, written: &ast::Expression) -> Option<(Scalar, Reference)> {
        if let ExpressionKind::AddressOf(record) = &written.value {
            let (_, area) = self.based_record(record)?;
            let pointer = self.temporary(Elementary::POINTER);
            self.set_address(area, pointer.value());
            return Some((Scalar::Pointer, pointer));
        }
        let target = self.target(written)?;
        let scalar = match (self.category_of(&target), self.item(target.item).format) {
            (category, _) if category.is_pointer() => Scalar::Pointer,
            (Category::Numeric, _) if self.dialect.rtncode_size == 8 => LONG,
            (Category::Numeric, format) if self.dialect.shared_return_code => {
                let result = self.shared_result();
                let area = self.item(self.return_code()?.item).area;
                let is_signed = !matches!(format, Format::Numeric(numeric) if !numeric.signed);
                let register = self.synthetic_record(None, Elementary::integer(8, is_signed), area, written.span);
                self.emit_move(Expression::Data(Reference::to(register, written.span)), target);
                return result;
            }
            (Category::Numeric | Category::NumericEdited | Category::Index, _) => INT,
            _ => return self.fail(written.span, CallMessage::ReturningNotNumeric),
        };
        Some((scalar, target))
    }

    /// The same for the RETURN-CODE that a run unit shares. C gives an `int`; COBOL has left all of its value there.
    fn shared_result(&mut self) -> Option<(Scalar, Reference)> {
        let register = self.return_code()?;
        let result = self.temporary(Elementary::integer(4, true));
        let area = self.item(register.item).area;
        let span = register.span;
        let low_half = Reference::to(self.synthetic_record(None, Elementary::integer(4, true), area, span), span);
        let differs =
            Condition::Relation(Expression::Data(low_half), Relation::NotEqual, Expression::Data(result.clone()));
        let store = self.collect(|this| this.emit_move(Expression::Data(result.clone()), register));
        self.emit(Action::If { arms: vec![(differs, store)], otherwise: Vec::new() });
        Some((INT, result))
    }

    fn is_handle(&self, item: ItemId) -> bool {
        self.facts[item].shape.as_ref().is_some_and(|shape| shape.usage == Some(ast::Usage::Handle))
    }

    fn arguments(&mut self, written: &[ast::Argument], prototype: Option<&Prototype>) -> Option<Vec<Argument>> {
        let mut mode = None;
        let mut size = None;
        let arguments = self.each(written.iter().enumerate(), |this, (position, argument)| {
            mode = argument.mode.or(mode);
            size = argument.size.or(size);
            let parameter = prototype.and_then(|known| {
                known.parameters.get(position).or(known.parameters.last().filter(|_| known.repeats))?.as_ref()
            });
            let implied = parameter.and_then(|parameter| parameter.by_value).map(|_| PassingMode::Value);
            let mode = argument.own_mode.or(mode).or(implied).unwrap_or(PassingMode::Reference);
            if argument.size.is_some() && mode != PassingMode::Value {
                this.error(argument.span, CallMessage::SizeNotByValue);
            }
            let scalar = this.sized_scalar(size);
            this.argument(argument, mode, scalar, parameter)
        });
        if let Some(known) = prototype {
            let needed =
                known.parameters.iter().rposition(|parameter| parameter.as_ref().is_none_or(|it| !it.optional));
            let needed =
                needed.map_or(0, |last| last + 1 - usize::from(known.repeats && last + 1 == known.parameters.len()));
            if written.len() < needed || (written.len() > known.parameters.len() && !known.repeats) {
                let message = CallMessage::PrototypeArgumentCount {
                    parameters: known.parameters.len(),
                    arguments: written.len(),
                };
                self.warn(Warning::CallMismatch, self.body.span, message);
            }
        }
        arguments
    }

    fn argument(
        &mut self,
        written: &ast::Argument,
        mode: PassingMode,
        size: Option<Scalar>,
        parameter: Option<&Parameter>,
    ) -> Option<Argument> {
        self.optional(written.memory_size.as_ref(), Self::integer)?;
        let Some(operand) = &written.value else {
            if mode != PassingMode::Reference && self.program().rules.calls == CallRules::GnuCobol {
                self.tolerate(written.span, CallMessage::OmittedNotByReference);
            }
            return Some(Argument::Omitted);
        };
        if let Some(&Symbol::File(file)) = operand.as_name().and_then(|name| self.peek(name)) {
            if self.program().rules.calls != CallRules::Acucobol {
                if mode != PassingMode::Reference {
                    return self.fail(operand.span, CallMessage::FileNotByReference);
                }
                let view = Expression::FileControl { file, view: View::Connector };
                return Some(Argument::Value(view, Scalar::Pointer));
            }
            if written.mode.is_none_or(|mode| mode == PassingMode::Value) {
                return Some(Argument::Value(Expression::FileHandle(file), INT));
            }
            let bytes = if matches!(self.dialect.file_id_size, 4 | 8) { self.dialect.file_id_size } else { 2 };
            let handle = self.temporary(Elementary::integer(bytes as usize, true));
            self.emit_move(Expression::FileHandle(file), handle.clone());
            return Some(Argument::Reference(handle));
        }
        let value = self.value(operand)?;
        if let Some(parameter) = parameter {
            self.check_argument(&value, mode, parameter, operand.span);
        }
        Some(match (mode, value) {
            (PassingMode::Value, value) => {
                if let (Some(Scalar::Integer { bytes, signed }), Some(number)) = (size, known_integer(&value)) {
                    let span = 1i128 << (8 * bytes);
                    if !if signed { -span / 2..span / 2 } else { 0..span }.contains(&number.into()) {
                        self.error(operand.span, CallMessage::ValueExceedsSize { number });
                    }
                }
                let scalar = match (self.category(&value), &value) {
                    (_, Expression::Data(reference))
                        if matches!(self.item(reference.item).format, Format::Float(_)) =>
                    {
                        if self.program().rules.calls == CallRules::Acucobol {
                            self.error(operand.span, CallMessage::FloatByValue);
                        }
                        parameter.and_then(|parameter| parameter.by_value).unwrap_or(Scalar::Double)
                    }
                    (Some(Category::Numeric | Category::Index), _) => {
                        size.or(parameter.and_then(|parameter| parameter.by_value)).unwrap_or(LONG)
                    }
                    _ if self.known_length(&value) == Some(1) && self.program().rules.calls != CallRules::GnuCobol => {
                        INT
                    }
                    _ => Scalar::Pointer,
                };
                match parameter {
                    Some(parameter) => Argument::Value(self.converted_value(value, parameter, operand.span), scalar),
                    None => Argument::Value(value, scalar),
                }
            }
            (PassingMode::Reference, Expression::Literal(Literal::Null)) => Argument::Omitted,
            (_, Expression::Literal(Literal::Null)) if self.program().rules.calls == CallRules::Acucobol => {
                Argument::Omitted
            }
            (PassingMode::Reference, Expression::Data(reference)) => {
                if self.item(reference.item).parent.is_some() {
                    self.warn(
                        Warning::CallParams,
                        operand.span,
                        CallMessage::ArgumentNotARecord { name: self.name_of(reference.item) },
                    );
                }
                Argument::Reference(reference)
            }
            (_, value) => self.converted_content(value, parameter.map(|parameter| parameter.item), false),
        })
    }

    /// An argument BY VALUE. A parameter that is known to be an integer gets the whole part of a number, not its digits.
    pub fn converted_value(&self, value: Expression, parameter: &Parameter, span: Span) -> Expression {
        let has_places = |item: ItemId| matches!(self.item(item).format, Format::Numeric(numeric) if numeric.scale > 0);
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
        &mut self,
        value: Expression,
        parameter: Option<ItemId>,
        is_for_function: bool,
    ) -> Argument {
        let numeric = parameter
            .map(|item| self.item(item))
            .filter(|item| item.category == Category::Numeric && item.any.is_none());
        let kind = match (&value, numeric) {
            (Expression::Literal(_), Some(item)) if self.category(&value) == Some(Category::Numeric) => {
                Elementary { format: item.format, category: item.category, length: item.length }
            }
            (Expression::Literal(Literal::Number { value, digits, signed }), None) if is_for_function => {
                let mut numeric = Numeric::zoned(*digits, value.scale() as i16, *signed);
                let takes_sign_as_written = *signed && parameter.is_some();
                if let (Encoding::Zoned { sign, .. }, true) = (&mut numeric.encoding, takes_sign_as_written) {
                    *sign = SignPosition::LeadingSeparate;
                }
                Elementary::number(numeric, usize::from(*digits) + usize::from(takes_sign_as_written))
            }
            (Expression::Literal(Literal::Zero), None) => return Argument::Content(Expression::text("0")),
            _ => return Argument::Content(value),
        };
        let item = self.synthetic(None, kind, crate::model::Residence::Working, self.body.span);
        if let Expression::Literal(literal) = value {
            self.unit.items[item].values = vec![literal];
        }
        Argument::Content(Expression::Data(Reference::to(item, self.body.span)))
    }

    fn check_argument(&mut self, value: &Expression, mode: PassingMode, parameter: &Parameter, span: Span) {
        let wanted = self.item(parameter.item);
        let argument = self.describe(value);
        let name = self.name_of(parameter.item);
        let message = match value {
            _ if (mode == PassingMode::Value) != parameter.by_value.is_some() => {
                if parameter.by_value.is_some() {
                    CallMessage::PrototypeTakesByValue { argument, name }
                } else {
                    CallMessage::PrototypeTakesByReference { argument, name }
                }
            }
            _ if wanted.any.is_some() => return,
            _ if self.is_pointer(value) != wanted.category.is_pointer() => {
                CallMessage::PrototypeClassDiffers { argument, name }
            }
            Expression::Data(reference) if reference.modification.is_none() => {
                let given = self.item(reference.item);
                let is_exact = (given.format, given.length) == (wanted.format, wanted.length);
                match given.format.is_numeric() && wanted.format.is_numeric() {
                    true if is_exact || (mode == PassingMode::Value && !self.dialect.prototype_strict) => return,
                    true => CallMessage::PrototypeUsageDiffers { argument, name },
                    false if given.length < wanted.length => CallMessage::PrototypeIsLonger { argument, name },
                    false => return,
                }
            }
            _ => return,
        };

        let warning = Diagnostic::warning(Warning::CallMismatch, span, message);
        self.report(warning.with_label(wanted.span, Note::ParameterHere));
    }

    pub(super) fn cancel(&mut self, written: &ast::Expression) -> Option<()> {
        let name = self.program_name(written)?;
        self.service(Service::Cancel, [name]);
        Some(())
    }
}
