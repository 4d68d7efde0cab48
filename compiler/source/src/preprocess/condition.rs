//! The conditions of `>>IF`, `>>WHEN` and `$IF`.

use std::cell::{OnceCell, RefCell};
use std::cmp::Ordering;

use super::constant_entry::ConstantEntries;
use super::context::Context;
use super::expression::{Evaluated, Evaluator};
use super::operands::{Operand, Operands};
use super::setting::stem;
use super::value::Value;
use crate::message::{DirectiveMessage, Note};
use crate::{Diagnostic, Format, Warning};

/// What Micro Focus defines for native code on Unix.
const PLATFORM: [&str; 2] = ["__UNIX", "__NATIVE"];

/// How a directive starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// `>>`: only a directive or `-D` makes a name DEFINED.
    Standard,
    /// `$`: a constant entry does too.
    MicroFocus,
}

pub(super) struct Conditions<'a> {
    context: &'a Context<'a>,
    spelling: Spelling,
    entries: OnceCell<ConstantEntries>,
    pub warnings: RefCell<Vec<Diagnostic>>,
}

impl<'a> Conditions<'a> {
    pub fn new(context: &'a Context<'a>, spelling: Spelling) -> Self {
        Conditions { context, spelling, entries: OnceCell::new(), warnings: RefCell::default() }
    }

    pub fn condition(&self, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let mut any = false;
        loop {
            let mut all = self.simple_condition(operands)?;
            while operands.eat("AND") {
                all &= self.simple_condition(operands)?;
            }
            any |= all;
            if !operands.eat("OR") {
                return Ok(any);
            }
        }
    }

    /// Whether the value or range of a `>>WHEN` holds the subject.
    pub fn selects(&self, subject: Option<&Value>, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let low = self.value(operands)?;
        let high = if operands.eat("THRU") || operands.eat("THROUGH") { self.value(operands)? } else { low.clone() };
        if let Some(rest) = operands.peek() {
            self.warn(rest, DirectiveMessage::WhenWithExtraValues);
        }
        let order = |bound: Option<Value>| subject?.compare(&bound?);
        Ok(order(low).is_some_and(Ordering::is_ge) && order(high).is_some_and(Ordering::is_le))
    }

    pub fn value(&self, operands: &mut Operands) -> Evaluated {
        let named = |name: &Operand| {
            if let Some(value) = self.context.directive_value(&name.text) {
                return Ok(Some(value));
            }
            let late = || {
                Diagnostic::error(name.span, DirectiveMessage::UnknownValue { name: name.text.clone() })
                    .with_help(Note::DirectiveConstants)
            };
            self.entries().get(&name.text).cloned().map(|value| value.ok_or_else(late)).transpose()
        };
        Evaluator { named: &named, has_precedence: true }.expression(operands)
    }

    fn entries(&self) -> &ConstantEntries {
        self.entries.get_or_init(|| self.context.constant_entries())
    }

    fn warn(&self, operand: &Operand, message: DirectiveMessage) {
        self.warnings.borrow_mut().push(Diagnostic::warning(Warning::Others, operand.span, message));
    }

    fn simple_condition(&self, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let is_negated = operands.eat("NOT");
        // A parenthesis may also start arithmetic.
        let mut rest = operands.clone();
        rest.limit_nesting()?;
        if rest.eat("(")
            && let Ok(holds) = self.condition(&mut rest)
            && rest.eat(")")
            && ends_condition(&rest)
        {
            *operands = rest;
            return Ok(holds != is_negated);
        }
        let mut rest = operands.clone();
        let name = rest.next("a condition")?;
        let parameter = rest.parameter();
        let asks_opposite = is_not(&mut rest);
        let holds = if parameter.is_none() && rest.eat("DEFINED") {
            self.is_defined(&name.text)
        } else if rest.eat("SET") {
            self.is_set(&name, parameter.as_ref())
        } else {
            return Ok(self.relation(operands)? != is_negated);
        };
        *operands = rest;
        Ok(holds ^ asks_opposite ^ is_negated)
    }

    /// It does not hold if a name is not defined, or if a number meets a text.
    fn relation(&self, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let left = self.value(operands)?;
        if let Some(boolean @ (0 | 1)) = left.as_ref().and_then(Value::integer).filter(|_| ends_condition(operands)) {
            return Ok(boolean == 1);
        }
        let is_negated = is_not(operands);
        let mut accepted = Vec::new();
        loop {
            match () {
                _ if operands.eat("=") || operands.eat("EQUAL") => accepted.push(Ordering::Equal),
                _ if operands.eat("<") || operands.eat("LESS") => accepted.push(Ordering::Less),
                _ if operands.eat(">") || operands.eat("GREATER") => accepted.push(Ordering::Greater),
                _ if accepted.is_empty() => return Err(operands.expected("DEFINED, SET or a comparison")),
                _ if operands.eat("THAN") || operands.eat("TO") || operands.eat("OR") => {}
                _ => break,
            }
        }
        let order = left.zip(self.value(operands)?).and_then(|(left, right)| left.compare(&right));
        Ok(order.is_some_and(|order| accepted.contains(&order)) != is_negated)
    }

    fn is_defined(&self, name: &str) -> bool {
        self.context.constant(name).is_some()
            || (self.spelling == Spelling::MicroFocus
                && (PLATFORM.contains(&name) || self.entries().contains_key(name)))
    }

    fn is_set(&self, name: &Operand, parameter: Option<&Operand>) -> bool {
        let (stem, is_on) = stem(name);
        let holds = match (parameter, self.context.settings.get(&stem)) {
            (None, _) if let Some(fact) = self.fact(&name.text) => Some(fact),
            (Some(format), _) if stem == "SOURCEFORMAT" => {
                Some(Format::named(&format.text) == Some(self.context.out.dialect.format))
            }
            (None, setting) => setting.map(|setting| setting.is_on == is_on),
            (Some(wanted), setting) => setting.map(|setting| {
                setting.is_on == is_on
                    && setting.parameter.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(&wanted.text))
            }),
        };
        holds.unwrap_or_else(|| {
            self.warn(name, DirectiveMessage::UnknownSetting { name: name.text.clone() });
            false
        })
    }

    /// The facts about the compiler and its target that `IS SET` can ask for.
    fn fact(&self, name: &str) -> Option<bool> {
        let dialect = &self.context.out.dialect;
        Some(match name {
            "GNUCOBOL" | "GCCOMP" | "FERROCOB" => true,
            "P64" => cfg!(target_pointer_width = "64"),
            "P32" => cfg!(target_pointer_width = "32"),
            "LITTLE-ENDIAN" => cfg!(target_endian = "little"),
            "BIG-ENDIAN" => cfg!(target_endian = "big"),
            "EXECUTABLE" => self.context.options.executable,
            "MODULE" => !self.context.options.executable,
            "DEBUG" => self.context.options.debug,
            "TRUNC" => dialect.binary_truncate,
            "NOTRUNC" => !dialect.binary_truncate,
            "STICKY-LINKAGE" => dialect.sticky_linkage,
            "NOSTICKY-LINKAGE" => !dialect.sticky_linkage,
            "HOSTSIGNS" => dialect.hostsign,
            "NOHOSTSIGNS" => !dialect.hostsign,
            "IBMCOMP" => dialect.binary_size == crate::BinarySize::TwoFourEight,
            "NOIBMCOMP" => dialect.binary_size == crate::BinarySize::Smallest,
            "OCCOMP" => dialect.binary_size == crate::BinarySize::OneTwoFourEight,
            "ODOSLIDE" => dialect.odoslide,
            "NOODOSLIDE" => !dialect.odoslide,
            _ => return None,
        })
    }
}

/// Takes an optional IS and an optional NOT, and tells whether there was a NOT.
fn is_not(operands: &mut Operands) -> bool {
    operands.eat("IS");
    operands.eat("NOT")
}

fn ends_condition(operands: &Operands) -> bool {
    operands.peek().is_none_or(|next| !next.is_quoted && ["AND", "OR", ")"].contains(&next.text.as_str()))
}
