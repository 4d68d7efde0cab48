//! STRING and UNSTRING.

use ferrocob_syntax::ast;

use crate::checker::Checker;
use crate::model::{Action, Concatenation, Expression, Literal, Unstring, UnstringTarget};

impl Checker<'_> {
    /// An operand whose characters count, not its value.
    pub(super) fn text_operand(&mut self, written: &ast::Expression) -> Option<Expression> {
        Some(match self.value(written)? {
            Expression::Literal(Literal::Null) => Expression::Literal(Literal::Repeated(vec![0])),
            other => other,
        })
    }

    pub(super) fn string(&mut self, string: &ast::StringStatement) -> Option<()> {
        let sources = self.each(&string.sources, |c, (operands, delimiter)| {
            let operands = c.each(operands, Self::text_operand);
            let delimiter = c.optional(delimiter.as_ref(), Self::text_operand)?;
            Some(operands?.into_iter().map(|operand| (operand, delimiter.clone())).collect::<Vec<_>>())
        });
        let target = self.target(&string.target);
        let pointer = self.optional(string.pointer.as_ref(), Self::numeric_target);
        let overflow = self.handlers(&string.overflow);
        let (sources, target, pointer) = (sources?.concat(), target?, pointer?);
        self.emit(Action::String(Box::new(Concatenation { sources, target, pointer, overflow })));
        Some(())
    }

    pub(super) fn unstring(&mut self, unstring: &ast::Unstring) -> Option<()> {
        let source = self.text_operand(&unstring.source);
        let delimiters =
            self.each(&unstring.delimiters, |c, (all, delimiter)| Some((c.text_operand(delimiter)?, *all)));
        let targets = self.each(&unstring.targets, |c, written| {
            let (target, delimiter) = (c.target(&written.target), c.optional(written.delimiter.as_ref(), Self::target));
            let count = c.optional(written.count.as_ref(), Self::numeric_target)?;
            Some(UnstringTarget { target: target?, delimiter: delimiter?, count })
        });
        let pointer = self.optional(unstring.pointer.as_ref(), Self::numeric_target);
        let tallying = self.optional(unstring.tallying.as_ref(), Self::numeric_target);
        let overflow = self.handlers(&unstring.overflow);
        let (source, delimiters, targets, pointer, tallying) = (source?, delimiters?, targets?, pointer?, tallying?);
        self.emit(Action::Unstring(Box::new(Unstring { source, delimiters, targets, pointer, tallying, overflow })));
        Some(())
    }
}
