//! STRING and UNSTRING.

use ferrocob_syntax::ast;
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};

use crate::checker::Checker;
use crate::message::OperandMessage;
use crate::model::{Action, Concatenation, Expression, Literal, Reference, Unstring, UnstringTarget};
use crate::name::Symbol;

impl Checker<'_> {
    /// An operand whose characters count, not its value.
    pub(super) fn text_operand(&mut self, written: &ast::Expression) -> Option<Expression> {
        // An alphabet stands for the code of each character, to convert from or to.
        if let Some(Symbol::Alphabet(alphabet)) = written.as_name().and_then(|name| self.peek(name)) {
            return Some(Expression::text(alphabet.weights));
        }
        Some(match self.value(written)? {
            Expression::Literal(Literal::Null) => Expression::Literal(Literal::Repeated(vec![0])),
            other => other,
        })
    }

    /// A pattern or a delimiter.
    pub(super) fn characters_operand(&mut self, written: &ast::Expression) -> Option<Expression> {
        if let ast::ExpressionKind::Number(_) = written.value {
            self.tolerate(written.span, OperandMessage::NumberAsCharacters);
        }
        self.usage_display(written)
    }

    fn usage_display(&mut self, written: &ast::Expression) -> Option<Expression> {
        let operand = self.text_operand(written)?;
        if let Expression::Data(Reference { item, modification: None, .. }) = operand
            && let format @ (Format::Numeric(_) | Format::NationalNumeric(_) | Format::Float(_)) =
                self.item(item).format
            && !matches!(format, Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }))
            && self.item(item).any.is_none()
        {
            return self.fail(written.span, OperandMessage::NotUsageDisplay { name: self.name_of(item) });
        }
        Some(operand)
    }

    pub(super) fn string(&mut self, string: &ast::StringStatement) -> Option<()> {
        let sources = self.each(&string.sources, |this, (operands, delimiter)| {
            let operands = this.each(operands, Self::usage_display);
            let delimiter = this.optional(delimiter.as_ref(), Self::text_operand)?;
            Some(operands?.into_iter().map(|operand| (operand, delimiter.clone())).collect::<Vec<_>>())
        });
        let target = self.target(&string.target);
        let pointer = self.optional(string.pointer.as_ref(), Self::integer_target);
        let overflow = self.handlers(&string.overflow);
        let sources = sources?.concat();
        let target = target?;
        let pointer = pointer?;
        self.emit(Action::String(Box::new(Concatenation { sources, target, pointer, overflow })));
        Some(())
    }

    pub(super) fn unstring(&mut self, unstring: &ast::Unstring) -> Option<()> {
        let source = self.text_operand(&unstring.source);
        let delimiters =
            self.each(&unstring.delimiters, |this, (all, delimiter)| Some((this.characters_operand(delimiter)?, *all)));
        let targets = self.each(&unstring.targets, |this, written| {
            let target = this.target(&written.target);
            let delimiter = this.optional(written.delimiter.as_ref(), Self::target);
            let count = this.optional(written.count.as_ref(), Self::integer_target)?;
            Some(UnstringTarget { target: target?, delimiter: delimiter?, count })
        });
        let pointer = self.optional(unstring.pointer.as_ref(), Self::integer_target);
        let tallying = self.optional(unstring.tallying.as_ref(), Self::numeric_target);
        let overflow = self.handlers(&unstring.overflow);
        let source = source?;
        let delimiters = delimiters?;
        let targets = targets?;
        let pointer = pointer?;
        let tallying = tallying?;
        self.emit(Action::Unstring(Box::new(Unstring { source, delimiters, targets, pointer, tallying, overflow })));
        Some(())
    }
}
