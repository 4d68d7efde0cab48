//! The branches of conditional compilation.

use super::condition::{Conditions, Spelling};
use super::context::Context;
use super::operands::Operands;
use super::value::Value;
use crate::message::DirectiveMessage;
use crate::{Diagnostic, Span};

/// The branches that have not ended, outermost first.
#[derive(Default)]
pub(super) struct Branches {
    open: Vec<Branch>,
}

/// An open `>>IF` or `>>EVALUATE`.
struct Branch {
    span: Span,
    is_active: bool,
    /// No later alternative can be taken.
    is_settled: bool,
    has_else: bool,
    /// What `>>EVALUATE` compares. It is `None` for `>>IF` and for TRUE, and `Some(None)` for a name that is not
    /// defined.
    subject: Option<Option<Value>>,
}

impl Branches {
    pub(super) fn is_active(&self) -> bool {
        self.open.last().is_none_or(|branch| branch.is_active)
    }

    pub(super) fn unclosed(&self) -> impl Iterator<Item = Diagnostic> {
        self.open.iter().map(|branch| Diagnostic::error(branch.span, DirectiveMessage::UnclosedIf))
    }

    /// Obeys a directive that opens, continues or ends a branch.
    pub(super) fn obey(
        &mut self,
        context: &mut Context,
        name: &str,
        spelling: Spelling,
        operands: &mut Operands,
    ) -> Result<(), Diagnostic> {
        let span = operands.span;
        if matches!(name, "IF" | "EVALUATE") {
            let is_settled = !self.is_active();
            let has_subject = name == "EVALUATE" && !is_settled && !operands.eat("TRUE");
            let subject = has_subject.then(|| Conditions::new(context, spelling).value(operands)).transpose();
            let outcome = subject.clone().map(drop);
            let subject = subject.unwrap_or(Some(None));
            self.open.push(Branch { span, is_active: false, is_settled, has_else: false, subject });
            if name == "EVALUATE" {
                return outcome;
            }
        }
        let Some(mut branch) = self.open.pop() else {
            return Err(Diagnostic::error(span, DirectiveMessage::WithoutIf { name: name.to_string() }));
        };
        if name.starts_with("END") {
            return Ok(());
        }
        let had_else = branch.has_else;
        branch.has_else |= name == "ELSE" || (name == "WHEN" && operands.eat("OTHER"));
        let conditions = Conditions::new(context, spelling);
        let holds = match &branch.subject {
            _ if had_else => Err(Diagnostic::error(span, DirectiveMessage::AfterElse { name: name.to_string() })),
            _ if branch.is_settled => Ok(false),
            _ if branch.has_else => Ok(true),
            Some(subject) => conditions.selects(subject.as_ref(), operands),
            None => conditions.condition(operands).and_then(|holds| operands.finish().map(|()| holds)),
        };
        let mut warnings = conditions.warnings.into_inner();
        context.out.diagnostics.append(&mut warnings);
        branch.is_active = holds == Ok(true);
        branch.is_settled |= branch.is_active;
        self.open.push(branch);
        holds.map(drop)
    }
}
