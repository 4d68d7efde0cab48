//! The names that directives define, and the branches of conditional compilation.

use super::condition::{Conditions, Spelling};
use super::directive::{Operand, Operands};
use super::expand::Expander;
use super::value::{Evaluator, Value};
use crate::message::{DirectiveMessage, Note};
use crate::{Diagnostic, Feature, Span, Warning};

/// A name given a value by `-D`, `>>DEFINE` or `$SET CONSTANT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: String,
    /// An empty text for `-D NAME`.
    pub value: Value,
    /// Whether programs may use the name as they would a level 78 item.
    pub is_visible: bool,
    pub span: Span,
}

/// An open `>>IF` or `>>EVALUATE`.
pub(super) struct Branch {
    pub span: Span,
    is_active: bool,
    /// No later alternative can be taken.
    is_settled: bool,
    has_else: bool,
    /// What `>>EVALUATE` compares, unless that is TRUE. A name that is not defined has no value.
    subject: Option<Option<Value>>,
}

pub(super) fn predefine(defines: &[String], errors: &mut Vec<Diagnostic>) -> Vec<Constant> {
    let mut constants: Vec<Constant> = Vec::new();
    for define in defines {
        let (name, value) = define.split_once('=').unwrap_or((define, ""));
        let name = name.to_ascii_uppercase();
        if name.is_empty() || !name.bytes().all(super::scan::is_word_byte) {
            errors.push(Diagnostic::error(Span::default(), DirectiveMessage::InvalidDefine { define: define.clone() }));
        }
        constants.retain(|constant| constant.name != name);
        constants.push(Constant { name, value: Value::given(value), is_visible: false, span: Span::default() });
    }
    constants
}

impl Expander<'_> {
    pub(super) fn is_active(&self) -> bool {
        self.branches.last().is_none_or(|branch| branch.is_active)
    }

    pub(super) fn constant(&self, name: &str) -> Option<&Constant> {
        self.out.constants.iter().find(|constant| constant.name == name)
    }

    pub(super) fn directive_value(&self, name: &str) -> Option<Value> {
        let defined = self.constant(name).map(|constant| constant.value.clone());
        defined.or_else(|| (name == "CHARSET").then(|| Value::Text("ASCII".into())))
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
            let variable = std::env::var(format!("COB_{}", name.text)).or_else(|_| std::env::var(&name.written));
            let from_command_line = || self.constant(&name.text).map(|constant| constant.value.clone());
            let Some(value) = variable.ok().map(|text| Value::given(&text)).or_else(from_command_line) else {
                operands.eat("OVERRIDE");
                return Ok(());
            };
            value
        } else {
            self.defining_value(operands)?
        };
        self.add_constant(&name, value, is_visible, operands.eat("OVERRIDE"))
    }

    /// An expression in which every name has to be defined.
    pub(super) fn defining_value(&self, operands: &mut Operands) -> Result<Value, Diagnostic> {
        let named = |name: &Operand| match self.directive_value(&name.text) {
            None => Err(Diagnostic::error(name.span, DirectiveMessage::NotALiteral { found: name.written.clone() })),
            value => Ok(value),
        };
        let value = Evaluator { named: &named, has_precedence: true }.expression(operands)?;
        value.ok_or_else(|| operands.expected("a literal"))
    }

    pub(super) fn add_constant(
        &mut self,
        name: &Operand,
        value: Value,
        is_visible: bool,
        overrides: bool,
    ) -> Result<(), Diagnostic> {
        if let Some(old) = self.constant(&name.text)
            && !overrides
            && !old.span.is_nowhere()
            && old.value.compare(&value).is_none_or(|order| order.is_ne())
        {
            let message = DirectiveMessage::Redefined { name: name.text.clone() };
            let warning =
                Diagnostic::warning(Warning::Others, name.span, message).with_label(old.span, Note::DefinedHere);
            return Err(warning.with_help(Note::DefineOverride));
        }
        self.out.constants.retain(|constant| constant.name != name.text);
        let constant = Constant { name: name.text.clone(), value, is_visible, span: name.span };
        self.out.definitions.push(constant.clone());
        self.out.constants.push(constant);
        Ok(())
    }

    pub(super) fn conditional(
        &mut self,
        name: &str,
        spelling: Spelling,
        operands: &mut Operands,
    ) -> Result<(), Diagnostic> {
        let span = operands.span;
        if matches!(name, "IF" | "EVALUATE") {
            let is_settled = !self.is_active();
            let has_subject = name == "EVALUATE" && !is_settled && !operands.eat("TRUE");
            let subject = has_subject.then(|| Conditions::new(self, spelling).value(operands)).transpose();
            let outcome = subject.clone().map(drop);
            let subject = subject.unwrap_or(Some(None));
            self.branches.push(Branch { span, is_active: false, is_settled, has_else: false, subject });
            if name == "EVALUATE" {
                return outcome;
            }
        }
        let Some(mut branch) = self.branches.pop() else {
            return Err(Diagnostic::error(span, DirectiveMessage::WithoutIf { name: name.to_string() }));
        };
        if name.starts_with("END") {
            return Ok(());
        }
        let had_else = branch.has_else;
        branch.has_else |= name == "ELSE" || (name == "WHEN" && operands.eat("OTHER"));
        let conditions = Conditions::new(self, spelling);
        let holds = match &branch.subject {
            _ if had_else => Err(Diagnostic::error(span, DirectiveMessage::AfterElse { name: name.to_string() })),
            _ if branch.is_settled => Ok(false),
            _ if branch.has_else => Ok(true),
            Some(subject) => conditions.selects(subject.as_ref(), operands),
            None => conditions.condition(operands).and_then(|holds| operands.finish().map(|()| holds)),
        };
        let mut warnings = conditions.warnings.into_inner();
        self.out.diagnostics.append(&mut warnings);
        branch.is_active = holds == Ok(true);
        branch.is_settled |= branch.is_active;
        self.branches.push(branch);
        holds.map(drop)
    }
}
