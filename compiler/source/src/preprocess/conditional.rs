//! Compile-time values and conditional compilation.

use std::cmp::Ordering;

use super::directive::{Operand, Operands};
use super::expand::Expander;
use crate::{Diagnostic, Feature, Number, Span};

/// A name given a value by `-D`, `>>DEFINE` or `$SET CONSTANT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: String,
    /// Empty for `-D NAME`.
    pub value: String,
    pub is_numeric: bool,
    /// Whether programs may use the name as they would a level 78 item.
    pub is_visible: bool,
    pub span: Span,
}

impl Constant {
    pub fn number(&self) -> Option<Number> {
        self.is_numeric.then(|| number(&self.value)).flatten()
    }
}

/// An open `>>IF` or `>>EVALUATE`.
pub(super) struct Branch {
    pub span: Span,
    is_active: bool,
    /// No later alternative can be taken.
    is_settled: bool,
    has_else: bool,
    /// What `>>EVALUATE` compares, unless that is TRUE.
    subject: Option<Operand>,
}

fn number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let sign = text.chars().next().filter(|_| unsigned.len() < text.len());
    (!digits.is_empty() && digits.len() <= 38 && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| Number {
        sign,
        digits: digits.into(),
        scale: fraction.len() as i32,
    })
}

pub(super) fn predefine(defines: &[String], errors: &mut Vec<Diagnostic>) -> Vec<Constant> {
    let mut constants: Vec<Constant> = Vec::new();
    for define in defines {
        let (name, value) = define.split_once('=').unwrap_or((define, ""));
        let name = name.to_ascii_uppercase();
        if name.is_empty() || !name.bytes().all(super::scan::is_word_byte) {
            errors.push(Diagnostic::error(Span::default(), format!("-D {define} does not start with a COBOL word")));
        }
        constants.retain(|constant| constant.name != name);
        let (is_numeric, value) = (number(value).is_some(), value.trim_matches(['"', '\'']).to_owned());
        constants.push(Constant { name, value, is_numeric, is_visible: false, span: Span::default() });
    }
    constants
}

impl Expander<'_> {
    pub(super) fn is_active(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.is_active)
    }

    fn constant(&self, name: &str) -> Option<&Constant> {
        self.out.constants.iter().find(|constant| constant.name == name)
    }

    pub(super) fn define(&mut self, operands: &mut Operands) -> Result<(), Diagnostic> {
        let is_visible = operands.eat("CONSTANT");
        if is_visible {
            self.remark(Feature::DefineConstantDirective, operands.span);
        }
        let name = operands.next("a name")?;
        operands.eat("AS");
        if operands.eat("OFF") {
            self.out.constants.retain(|constant| constant.name != name.text);
            return Ok(());
        }
        let value = if operands.eat("PARAMETER") {
            let from_command_line = self.constant(&name.text).map(|constant| constant.value.clone());
            let Some(value) = std::env::var(format!("COB_{}", name.text))
                .or_else(|_| std::env::var(&name.written))
                .ok()
                .or(from_command_line)
            else {
                operands.eat("OVERRIDE");
                return Ok(());
            };
            let text = value.trim_matches(['"', '\'']).to_owned();
            Operand { is_quoted: number(&value).is_none(), written: text.clone(), text, span: name.span }
        } else {
            operands.next("a value")?
        };
        self.add_constant(&name, &value, is_visible, operands.eat("OVERRIDE"))
    }

    pub(super) fn add_constant(
        &mut self,
        name: &Operand,
        value: &Operand,
        is_visible: bool,
        overrides: bool,
    ) -> Result<(), Diagnostic> {
        let (value, is_numeric) = self
            .value_of(value)
            .ok_or_else(|| Diagnostic::error(value.span, format!("expected a literal, found {}", value.written)))?;
        if let Some(old) = self.constant(&name.text)
            && !overrides
            && !old.span.is_nowhere()
            && old.value != value
        {
            let message = format!("{} is already defined, and keeps its value", name.text);
            let warning = Diagnostic::warning("others", name.span, message).with_label(old.span, "defined here");
            return Err(warning.with_help(">>DEFINE with OVERRIDE changes it"));
        }
        self.out.constants.retain(|constant| constant.name != name.text);
        let constant = Constant { name: name.text.clone(), value, is_numeric, is_visible, span: name.span };
        self.out.definitions.push(constant.clone());
        self.out.constants.push(constant);
        Ok(())
    }

    /// The text of a literal or defined name, and whether it is a number.
    fn value_of(&self, operand: &Operand) -> Option<(String, bool)> {
        if operand.is_quoted || number(&operand.text).is_some() {
            return Some((operand.text.clone(), !operand.is_quoted));
        }
        let defined = self.constant(&operand.text).map(|constant| (constant.value.clone(), constant.is_numeric));
        defined.or_else(|| (operand.text == "CHARSET").then(|| ("ASCII".to_owned(), false)))
    }

    pub(super) fn conditional(&mut self, name: &str, operands: &mut Operands) -> Result<(), Diagnostic> {
        let span = operands.span;
        if matches!(name, "IF" | "EVALUATE") {
            let is_settled = !self.is_active();
            let subject = if name == "IF" || operands.eat("TRUE") { None } else { operands.next("a subject").ok() };
            self.branches.push(Branch { span, is_active: false, is_settled, has_else: false, subject });
            if name == "EVALUATE" {
                return Ok(());
            }
        }
        let Some(mut branch) = self.branches.pop() else {
            return Err(Diagnostic::error(span, format!("this {name} directive has no IF before it")));
        };
        if name.starts_with("END") {
            return Ok(());
        }
        let had_else = branch.has_else;
        branch.has_else |= name == "ELSE" || (name == "WHEN" && operands.eat("OTHER"));
        let holds = match &branch.subject {
            _ if had_else => Err(Diagnostic::error(span, format!("this {name} directive comes after the ELSE"))),
            _ if branch.is_settled => Ok(false),
            _ if branch.has_else => Ok(true),
            Some(subject) => self.selects(subject, operands),
            None => self.condition(operands).and_then(|holds| operands.finish().map(|()| holds)),
        };
        branch.is_active = holds == Ok(true);
        branch.is_settled |= branch.is_active;
        self.branches.push(branch);
        holds.map(drop)
    }

    fn selects(&self, subject: &Operand, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let low = operands.next("a value")?;
        let high =
            if operands.eat("THRU") || operands.eat("THROUGH") { operands.next("a value")? } else { low.clone() };
        Ok(self.compare(subject, &low).is_some_and(Ordering::is_ge)
            && self.compare(subject, &high).is_some_and(Ordering::is_le))
    }

    fn condition(&self, operands: &mut Operands) -> Result<bool, Diagnostic> {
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

    fn simple_condition(&self, operands: &mut Operands) -> Result<bool, Diagnostic> {
        let mut negated = operands.eat("NOT");
        let left = operands.next("a condition")?;
        operands.eat("IS");
        negated ^= operands.eat("NOT");
        if operands.eat("DEFINED") {
            return Ok(self.constant(&left.text).is_some() != negated);
        }
        if operands.eat("SET") {
            return Ok(self.is_set(&left.text) != negated);
        }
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
        let right = operands.next("a value to compare with")?;
        Ok(self.compare(&left, &right).is_some_and(|order| accepted.contains(&order)) != negated)
    }

    /// `None` if a name is not defined or a number meets a text.
    fn compare(&self, left: &Operand, right: &Operand) -> Option<Ordering> {
        match (self.value_of(left)?, self.value_of(right)?) {
            ((left, true), (right, true)) => left.parse::<f64>().ok()?.partial_cmp(&right.parse().ok()?),
            ((left, false), (right, false)) => Some(left.cmp(&right)),
            _ => None,
        }
    }

    /// The facts about the compiler and its target that `IS SET` can ask for.
    fn is_set(&self, name: &str) -> bool {
        let dialect = &self.out.dialect;
        match name {
            "GNUCOBOL" | "GCCOMP" | "FERROCOB" => true,
            "P64" => cfg!(target_pointer_width = "64"),
            "P32" => cfg!(target_pointer_width = "32"),
            "LITTLE-ENDIAN" => cfg!(target_endian = "little"),
            "BIG-ENDIAN" => cfg!(target_endian = "big"),
            "EXECUTABLE" => self.options.executable,
            "MODULE" => !self.options.executable,
            "DEBUG" => self.options.debug,
            "TRUNC" => dialect.binary_truncate,
            "NOTRUNC" => !dialect.binary_truncate,
            "STICKY-LINKAGE" => dialect.sticky_linkage,
            "NOSTICKY-LINKAGE" => !dialect.sticky_linkage,
            "HOSTSIGNS" => dialect.hostsign,
            "NOHOSTSIGNS" => !dialect.hostsign,
            "IBMCOMP" => dialect.binary_size == crate::BinarySize::TwoFourEight,
            "NOIBMCOMP" => dialect.binary_size == crate::BinarySize::Smallest,
            "OCCOMP" => dialect.binary_size == crate::BinarySize::OneTwoFourEight,
            _ => false,
        }
    }
}
