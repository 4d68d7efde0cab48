//! DISPLAY and EXHIBIT.

use ferrocob_syntax::ast::{self, ExpressionKind};
use ferrocob_values::Format;
use ferrocob_values::format::{BinaryKind, Encoding, Numeric, Overpunch, SignPosition};

use crate::checker::Checker;
use crate::data::Elementary;
use crate::environment::Mnemonic;
use crate::message::{InputOutputMessage, ScreenMessage};
use crate::model::{Action, Category, Condition, Expression, Reference, Relation, Service, Stream};

impl Checker<'_> {
    pub(super) fn display(&mut self, groups: &[ast::DisplayGroup], exception: &ast::Handlers) -> Option<()> {
        let actions = self.each(groups, |this, group| {
            let mut action = None;
            let preparation = this.collect(|this| action = this.display_group(group));
            Some((preparation, action?))
        });
        let mut handlers = Some(self.handlers(exception));
        for (preparation, mut action) in actions? {
            self.body.output.extend(preparation);
            if let Action::Service { exception, .. } = &mut action {
                *exception = handlers.take().unwrap_or_default();
            }
            self.emit(action);
        }
        // Writing to a stream has no exception.
        self.body.output.extend(handlers.and_then(|handlers| handlers.not_on).unwrap_or_default());
        Some(())
    }

    fn display_group(&mut self, group: &ast::DisplayGroup) -> Option<Action> {
        let operands = self.each(&group.items, Self::value_to_show);
        let is_crt = self.scope.configuration.console_is_crt || self.dialect.console_is_crt;
        let default = if is_crt { Mnemonic::Screen } else { Mnemonic::Console };
        let device = self.optional(group.upon.as_ref(), Self::resolve_mnemonic)?.unwrap_or(default);
        let operands = operands?;
        let newline = !group.no_advancing;
        let span = self.body.span;
        let needs_screen = !group.attributes.is_empty() || operands.iter().any(|operand| self.is_screen(operand));
        let service = match device {
            Mnemonic::Screen | Mnemonic::Console if needs_screen => return self.screen_display(group, operands),
            _ if needs_screen => {
                return self.fail(span, ScreenMessage::DisplayUponOtherDevice);
            }
            Mnemonic::Screen => {
                self.service(Service::ScreenPrefer, []);
                return Some(Action::Display { operands, stream: Stream::Output, newline });
            }
            Mnemonic::Console => return Some(Action::Display { operands, stream: Stream::Output, newline }),
            Mnemonic::Output(stream) => return Some(Action::Display { operands, stream, newline }),
            Mnemonic::CommandLine => Service::DisplayCommandLine,
            Mnemonic::ArgumentNumber => Service::DisplayArgumentNumber,
            Mnemonic::EnvironmentName => Service::DisplayEnvironmentName,
            Mnemonic::EnvironmentValue => Service::DisplayEnvironmentValue,
            _ => return self.fail(span, InputOutputMessage::NotAnOutputDevice),
        };
        if operands.len() != 1 {
            return self.fail(span, InputOutputMessage::DisplayTakesOneOperand);
        }
        Some(Action::Service {
            service,
            operands: operands.into_iter().map(Some).collect(),
            exception: Default::default(),
        })
    }

    /// Without `pretty-display` a binary item shows all the digits that its bytes can hold, but a special register or an
    /// index still shows those of its PICTURE.
    fn value_to_show(&mut self, operand: &ast::Expression) -> Option<Expression> {
        let value = self.value(operand)?;
        if let Expression::Data(Reference { item, modification: None, .. }) = value
            && !self.dialect.pretty_display
            && (self.facts[item].is_synthetic || self.item(item).category == Category::Index)
            && let Format::Numeric(numeric) = self.item(item).format
            && let Encoding::Binary { kind: BinaryKind::Comp | BinaryKind::CompX, .. } = numeric.encoding
        {
            let encoding = Encoding::Zoned { sign: SignPosition::LeadingSeparate, overpunch: Overpunch::Ascii };
            let digits = Numeric { encoding, ..numeric };
            let shown = self.temporary(Elementary::number(digits, digits.decimal_length()?));
            self.emit_move(value, shown.clone());
            return Some(shown.value());
        }
        Some(value)
    }

    pub(super) fn exhibit(&mut self, items: &[ast::Expression], only_changed: bool, is_named: bool) -> Option<()> {
        let show = |this: &mut Self, operands, newline| {
            this.emit(Action::Display { operands, stream: Stream::Output, newline })
        };
        let has_run =
            Reference::to(self.counter_item(None, Elementary::integer(1, false), self.body.span), self.body.span);
        for (position, (item, value)) in items.iter().zip(self.each(items, Self::value_to_show)?).enumerate() {
            let mut operands: Vec<_> = (position > 0).then(|| Expression::text(" ")).into_iter().collect();
            if let (ExpressionKind::Reference(reference), true) = (&item.value, is_named) {
                operands.push(Expression::text(format!("{} = ", reference.name.name.word.written)));
            }
            operands.push(value.clone());
            let (Expression::Data(current), true) = (value, only_changed) else {
                show(self, operands, false);
                continue;
            };
            let length = self.known_length(&current.value()).unwrap_or(self.item(current.item).length);
            let kind = Elementary { format: Format::Group, ..Elementary::text(length) };
            let before = Reference::to(self.counter_item(None, kind, item.span), item.span);
            let is_new = Condition::any(vec![
                has_run.is(Relation::Equal, Expression::integer(0)),
                before.is(Relation::NotEqual, current.value()),
            ]);
            let shown = self.collect(|this| show(this, operands, false));
            // Without names, a value is known by its column.
            let gap = (!is_named).then(|| vec![Expression::text(" ".repeat(length + usize::from(position > 0)))]);
            let otherwise = self.collect(|this| gap.map(|gap| show(this, gap, false)));
            self.emit(Action::If { arms: vec![(is_new, shown)], otherwise });
            self.emit_move(current.value(), before);
        }
        self.emit_set(&has_run, 1);
        show(self, Vec::new(), true);
        Some(())
    }
}
