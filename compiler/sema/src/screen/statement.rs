//! ACCEPT and DISPLAY on the screen.

use ferrocob_abi::screen::{Part, flag};
use ferrocob_syntax::ast::{self, ScreenFlag};

use super::appearance::Appearance;
use super::section::ScreenItem;
use crate::checker::Checker;
use crate::message::ScreenMessage;
use crate::model::{Action, Expression, Handlers, ItemId, Literal, Reference, Service};

/// A screen holds no more fields than this, however large its tables are.
const MOST_FIELDS: usize = 10_000;

/// The fields of one statement.
#[derive(Default)]
struct Form {
    /// Each input field's own item, and what receives its value.
    inputs: Vec<(Reference, Reference)>,
    count: usize,
}

impl Checker<'_> {
    pub fn is_screen(&self, operand: &Expression) -> bool {
        matches!(operand, Expression::Data(reference) if self.screens.contains_key(&reference.item))
    }

    /// Emits the fields, and gives the action that shows them.
    pub fn screen_display(&mut self, group: &ast::DisplayGroup, mut operands: Vec<Expression>) -> Option<Action> {
        let mut appearance = self.appearance(&group.attributes);
        let span = self.body.span;
        let screens = operands.iter().filter(|operand| self.is_screen(operand)).count();
        if group.no_advancing && screens > 0 {
            self.tolerate(span, ScreenMessage::NoAdvancing);
        }
        if screens > 0 && screens < operands.len() {
            return self.fail(span, ScreenMessage::MixedOperands);
        }
        // As in GnuCOBOL, the phrases are about the last operand.
        let last = operands.pop();
        for operand in operands {
            self.display_operand(Some(operand), Appearance::default());
        }
        if !appearance.has_position() && !self.dialect.line_col_zero_default && screens == 0 {
            appearance.set(Part::Line, Some(Expression::integer(1)));
        }
        self.display_operand(last, appearance);
        Some(Action::Service { service: Service::ScreenDisplay, operands: Vec::new(), exception: Handlers::default() })
    }

    fn display_operand(&mut self, operand: Option<Expression>, mut appearance: Appearance) {
        let is_special = self.dialect.display_special_fig_consts && !appearance.has(Part::Size);
        let effect = match &operand {
            Some(Expression::Data(screen)) if self.screens.contains_key(&screen.item) => {
                return drop(self.form(screen, appearance));
            }
            Some(Expression::Literal(Literal::Repeated(bytes))) => match bytes[..] {
                [0] => Some(0),
                [b' '] if is_special => Some(flag::ERASE_SCREEN),
                [1] if is_special => Some(flag::ERASE_LINE),
                [2] if is_special => Some(flag::BLANK_SCREEN),
                [7] if is_special => Some(flag::BELL),
                _ => None,
            },
            _ => None,
        };
        appearance.flags |= effect.unwrap_or(0);
        self.emit_field(appearance, operand.filter(|_| effect.is_none()));
    }

    pub fn screen_accept(
        &mut self,
        accept: &ast::Accept,
        target: Option<Reference>,
        exception: Handlers,
    ) -> Option<()> {
        let mut appearance = self.appearance(&accept.attributes);
        let configuration = &self.scope.configuration;
        let status = configuration.crt_status.clone();
        let cursor = configuration.cursor.clone();
        let status = match status {
            Some(name) => self.plain_reference(&name)?,
            None => Reference::to(self.plain_register("COB-CRT-STATUS", self.body.span)?, self.body.span),
        };
        let cursor = appearance.cursor.take().or(self.optional(cursor.as_ref(), Self::plain_reference)?);
        let key = self.optional(accept.exception_item.as_ref(), Self::target)?;
        let statuses = [Some(status), appearance.key.take(), key].map(|item| item.map(Expression::Data));
        let operands = vec![appearance.timeout.take(), cursor.map(Expression::Data)];
        let inputs = match target {
            Some(screen) if self.screens.contains_key(&screen.item) => self.form(&screen, appearance).inputs,
            _ => {
                let implied = |is_usual: bool, refusal, bit| {
                    if is_usual && !appearance.written.contains(&refusal) { bit } else { 0 }
                };
                appearance.flags |= implied(self.dialect.accept_update, ScreenFlag::NoUpdate, flag::UPDATE)
                    | implied(self.dialect.accept_auto, ScreenFlag::Tab, flag::AUTO)
                    | flag::INPUT;
                self.emit_field(appearance, target.clone().map(Expression::Data));
                target.map(|item| (item.clone(), item)).into_iter().collect()
            }
        };
        self.emit(Action::Service { service: Service::ScreenAccept, operands, exception: Handlers::default() });
        for (field, receiver) in inputs {
            self.service(Service::ScreenResult, [Expression::Data(field.clone())]);
            if field.item != receiver.item {
                self.emit_move(Expression::Data(field), receiver);
            }
        }
        self.emit(Action::Service { service: Service::ScreenStatus, operands: statuses.to_vec(), exception });
        Some(())
    }

    /// Emits the fields of a screen item, at the position that the statement gives.
    fn form(&mut self, screen: &Reference, mut statement: Appearance) -> Form {
        let groups: Vec<_> =
            std::iter::successors(self.item(screen.item).parent, |&group| self.item(group).parent).collect();
        let inherit = |outer: Appearance, group: &ItemId| {
            self.screens.get(group).map_or(outer.clone(), |own| own.appearance.clone().within(&outer))
        };
        let around = groups.iter().rev().fold(statement.clone(), inherit);
        statement.flags |= flag::ORIGIN;
        self.emit_field(statement, None);
        let mut form = Form::default();
        self.form_item(screen, &around, &mut form);
        if form.count > MOST_FIELDS {
            self.error(screen.span, ScreenMessage::TooManyFields { limit: MOST_FIELDS });
        }
        form
    }

    fn form_item(&mut self, field: &Reference, group: &Appearance, form: &mut Form) {
        let Some(ScreenItem { appearance, source, target, has_data }) = self.screens.get(&field.item).cloned() else {
            return;
        };
        let acts = appearance.acts();
        let mut appearance = appearance.within(group);
        form.count += 1;
        appearance.flags |= flag::ITEM;
        if let Some(source) = source.filter(|_| has_data) {
            let source = if let Expression::Data(item) = source {
                Expression::Data(self.occurrence(item, field))
            } else {
                source
            };
            self.emit_move(source, field.clone());
            appearance.flags |= flag::UPDATE;
        }
        if let Some(target) = target.filter(|_| has_data) {
            form.inputs.push((field.clone(), self.occurrence(target, field)));
            appearance.flags |= flag::INPUT;
        }
        if has_data || acts {
            self.emit_field(appearance.clone(), has_data.then(|| Expression::Data(field.clone())));
        }
        for child in self.item(field.item).children.clone() {
            let occurrences = self.item(child).occurs.as_ref().map(|occurs| occurs.greatest);
            for number in 1..=occurrences.unwrap_or(1) {
                let mut inner = Reference { item: child, ..field.clone() };
                inner.subscripts.extend(occurrences.map(|_| Expression::integer(number)));
                if form.count <= MOST_FIELDS {
                    self.form_item(&inner, &appearance, form);
                }
            }
        }
    }

    /// An item in a table takes the subscripts that it lacks from its field.
    fn occurrence(&self, mut item: Reference, field: &Reference) -> Reference {
        let missing = self.tables(item.item).len().saturating_sub(item.subscripts.len());
        item.subscripts.extend_from_slice(&field.subscripts[field.subscripts.len().saturating_sub(missing)..]);
        item
    }
}
