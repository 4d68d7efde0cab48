//! The USING and RETURNING phrases of a program, a function or an ENTRY, and the prototypes that they make.

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, PassingMode, Returning, Spanned, ValueSize};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Float};

use crate::checker::Checker;
use crate::data::Section;
use crate::message::{SignatureMessage, Unsupported};
use crate::model::{Expression, Item, ItemId, Origin, Parameter, ProgramKind, Reference, Residence, Scalar, Service};
use crate::name::{Definition, Symbol};

#[derive(Clone)]
pub struct Prototype {
    pub name: Vec<u8>,
    pub is_function: bool,
    /// Micro Focus's `IS EXTERNAL`: it applies to every literal CALL of its name.
    pub is_external: bool,
    /// `None` for ANY.
    pub parameters: Vec<Option<Parameter>>,
    /// The last parameter is REPEATED.
    pub repeats: bool,
    pub returning: Option<ItemId>,
    /// The types and constants that it lends to the programs after it.
    pub lends: Vec<(Box<str>, Definition)>,
}

impl Checker<'_> {
    /// The PROCEDURE DIVISION header.
    pub fn main_signature(&mut self, division: &ast::ProcedureDivision, is_external: bool) {
        let signature = &division.signature;
        let is_first = self.unit.programs.iter().find(|(_, program)| program.kind == ProgramKind::Program);
        let is_main = self.options.main && is_first.is_some_and(|(id, _)| id == self.scope.program);
        let parameters = if signature.is_chaining {
            self.chaining(signature);
            Vec::new()
        } else {
            if is_main && !signature.parameters.is_empty() && self.program().rules.calls == Default::default() {
                self.error(division.span, SignatureMessage::MainWithUsing);
            }
            self.parameters(signature)
        };
        self.program_mut().entries[0].parameters = parameters.iter().flatten().cloned().collect();
        let is_function = self.program().kind == ProgramKind::Function;
        let returning = match signature.returning.as_ref().map(|returning| &returning.value) {
            Some(Returning::Item(item)) => self.returning_item(item),
            Some(Returning::Nothing) if is_main => self.fail(division.span, SignatureMessage::MainReturningNothing),
            _ if is_function => self.fail(self.program().span, SignatureMessage::FunctionWithoutReturning),
            _ => None,
        };
        self.program_mut().returning = returning;
        let is_lent = |definition: &&Definition| matches!(definition.symbol, Symbol::Type(_) | Symbol::Constant(_));
        let names = self.scope.names.iter().filter(|_| is_external);
        let lends = names.filter_map(|(name, all)| Some((name.clone(), all.iter().find(is_lent)?.clone()))).collect();
        self.prototypes.push(Prototype {
            name: self.program().entries[0].name.clone(),
            is_function: is_function || (self.program().kind == ProgramKind::Prototype && self.program().recursive),
            repeats: signature.parameters.last().is_some_and(|last| last.is_repeated),
            is_external,
            parameters,
            returning,
            lends,
        });
    }

    pub fn parameters(&mut self, signature: &ast::Signature) -> Vec<Option<Parameter>> {
        let mut mode = PassingMode::Reference;
        let mut size = None;
        let mut parameters: Vec<Option<Parameter>> = Vec::new();
        for written in &signature.parameters {
            mode = written.mode.unwrap_or(mode);
            size = written.size.or(size);
            let Some(name) = written.name.as_ref().filter(|_| !written.is_repeated || self.is_prototype()) else {
                if !self.is_prototype() {
                    self.error(written.span, SignatureMessage::AnyOutsidePrototype);
                }
                parameters.push(None);
                continue;
            };
            if mode == PassingMode::Content {
                self.error(written.span, SignatureMessage::ParameterByContent);
            } else if mode != PassingMode::Value && written.size.is_some() {
                self.error(written.span, SignatureMessage::SizeNotByValue);
            } else if mode == PassingMode::Value && written.is_optional {
                self.error(written.span, SignatureMessage::OptionalByValue);
            }
            let Some(item) = self.parameter_item(name) else { continue };
            if parameters.iter().flatten().any(|earlier| earlier.item == item) {
                self.error(name.span, SignatureMessage::RepeatedParameter { name: name.to_string() });
            }
            if mode == PassingMode::Value && self.item(item).any.is_some() {
                self.error(name.span, SignatureMessage::AnyByValue);
            }
            let by_value = (mode == PassingMode::Value).then(|| self.received_scalar(item, size));
            parameters.push(Some(Parameter { item, by_value, optional: written.is_optional }));
        }
        parameters
    }

    /// An item with ANY has no length but that of its argument.
    pub fn check_any_items(&mut self) {
        let is_ours = |item: &Item| item.any.is_some() && self.unit.areas[item.area].owner == self.scope.program;
        let is_passed = |id| {
            self.program().entries.iter().flat_map(|entry| &entry.parameters).any(|parameter| parameter.item == id)
        };
        let is_used = |id| is_passed(id) || self.program().returning == Some(id) || self.is_prototype();
        let unused =
            self.unit.items.iter().filter(|(id, item)| is_ours(item) && !is_used(*id)).map(|(_, item)| item.span);
        for span in unused.collect::<Vec<_>>() {
            self.error(span, SignatureMessage::AnyNotAParameter);
        }
    }

    pub fn is_prototype(&self) -> bool {
        self.program().kind == ProgramKind::Prototype
    }

    fn parameter_item(&mut self, name: &ast::Name) -> Option<ItemId> {
        let name = name.clone().into();
        let record = self.candidates(&name).into_iter().find_map(|found| match found.symbol {
            Symbol::Item(item) if self.item(item).parent.is_none() && self.facts[item].section == Section::Linkage => {
                Some(item)
            }
            _ => None,
        });
        let id = record.or_else(|| self.resolve_item(&name))?;
        let item = self.item(id);
        let facts = &self.facts[id];
        let fault = match () {
            _ if facts.section != Section::Linkage => {
                SignatureMessage::ParameterNotInLinkage { name: name.to_string() }
            }
            _ if !matches!(facts.level, 1 | 77) => SignatureMessage::ParameterNotARecord { name: name.to_string() },
            _ if facts.is_based => SignatureMessage::ParameterBased { name: name.to_string() },
            _ if item.redefines && !self.dialect.relax_syntax_checks => {
                SignatureMessage::ParameterRedefines { name: name.to_string() }
            }
            _ => {
                let area = item.area;
                self.unit.areas[area].residence = Residence::Based { local: true };
                return Some(id);
            }
        };
        self.fail(name.span(), fault)
    }

    /// The C type in which a parameter BY VALUE arrives.
    fn received_scalar(&mut self, item: ItemId, size: Option<Spanned<ValueSize>>) -> Scalar {
        let item = self.item(item);
        let natural = match item.format {
            Format::Float(Float::Single) => return Scalar::Float,
            Format::Float(_) => return Scalar::Double,
            Format::Numeric(numeric) => {
                let is_binary = matches!(numeric.encoding, Encoding::Binary { .. });
                let is_long = if is_binary { item.length > 4 } else { numeric.digits > 9 };
                Scalar::Integer { bytes: if is_long { 8 } else { 4 }, signed: numeric.signed }
            }
            _ => return Scalar::Pointer,
        };
        self.sized_scalar(size).unwrap_or(natural)
    }

    /// The integer type that a SIZE phrase names.
    pub fn sized_scalar(&mut self, size: Option<Spanned<ValueSize>>) -> Option<Scalar> {
        let size = size?;
        match size.value.bytes? {
            bytes @ (1 | 2 | 4 | 8) => Some(Scalar::Integer { bytes: bytes as u8, signed: !size.value.is_unsigned }),
            _ => self.fail(size.span, SignatureMessage::InvalidSize),
        }
    }

    fn returning_item(&mut self, written: &ast::Expression) -> Option<ItemId> {
        let Some(name) = written.as_name() else {
            return self.fail(written.span, SignatureMessage::ReturningNotAName);
        };
        let id = self.resolve_item(name)?;
        let item = self.item(id);
        let facts = &self.facts[id];
        let area = item.area;
        let span = written.span;
        let is_parameter = self.program().entries[0].parameters.iter().any(|parameter| parameter.item == id);
        if !matches!(facts.level, 1 | 77) || item.occurs.is_some() {
            return self.fail(span, SignatureMessage::ReturningNotARecord);
        }
        if item.any.is_some() {
            return self.unsupported(span, Unsupported::ReturningAnyLength).or(Some(id));
        }
        match self.program().kind {
            ProgramKind::Function if facts.section != Section::Linkage => {
                return self.fail(span, SignatureMessage::ReturningNotInLinkage);
            }
            ProgramKind::Function if is_parameter => {
                return self.fail(span, SignatureMessage::ReturningIsParameter { name: name.to_string() });
            }
            ProgramKind::Program if !matches!(item.format, Format::Numeric(_) | Format::Pointer) => {
                return self.unsupported(span, Unsupported::ProgramResultType);
            }
            _ => {}
        }
        if facts.section == Section::Linkage && !is_parameter && !facts.is_based {
            self.unit.areas[area].residence = Residence::Local;
        }
        Some(id)
    }

    fn chaining(&mut self, signature: &ast::Signature) {
        for (position, parameter) in signature.parameters.iter().enumerate() {
            let Some(item) = parameter.name.as_ref().and_then(|name| self.resolve_item(&name.clone().into())) else {
                continue;
            };
            if self.facts[item].section != Section::Working {
                self.error(parameter.span, SignatureMessage::ChainingNotInWorkingStorage);
            } else if !matches!(self.facts[item].level, 1 | 77) {
                self.error(parameter.span, SignatureMessage::ChainingNotARecord);
            }
            let operands = [Expression::Data(Reference::to(item, parameter.span)), Expression::integer(position + 1)];
            self.at_setup(parameter.span, |this| this.service(Service::Chaining, operands));
        }
    }

    /// Adds statements to the end of the program's initialization.
    pub fn at_setup(&mut self, span: Span, build: impl FnOnce(&mut Self)) {
        self.body.span = span;
        self.body.origin = Origin::Implicit;
        let statements = self.collect(build);
        self.program_mut().setup.extend(statements);
    }

    /// The latest prototype or definition of this name.
    pub fn prototype(&self, name: &[u8], is_function: bool) -> Option<Prototype> {
        let matches = |known: &&Prototype| known.name.eq_ignore_ascii_case(name) && known.is_function == is_function;
        self.prototypes.iter().rfind(matches).cloned()
    }
}
