//! ACCEPT and DISPLAY on the screen.

use ferrocob_abi::screen::{Part, flag};
use ferrocob_syntax::ast::{self, ScreenFlag};

use super::appearance::{self, Appearance, INTENSITY, bits};
use super::section::{ScreenItem, Screens, is_screen};
use crate::context::{Checking, Context};
use crate::emitter::Emitter;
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

/// Emits the fields, and gives the action that shows them.
pub fn screen_display(
    emitter: &mut Emitter,
    screens: &Screens,
    group: &ast::DisplayGroup,
    mut operands: Vec<Expression>,
) -> Option<Action> {
    let mut appearance = appearance::appearance(emitter, &group.attributes);
    let span = emitter.span;
    let screen_count = operands.iter().filter(|operand| is_screen(screens, operand)).count();
    if group.no_advancing && screen_count > 0 {
        emitter.tolerate(span, ScreenMessage::NoAdvancing);
    }
    if screen_count > 0 && screen_count < operands.len() {
        return emitter.fail(span, ScreenMessage::MixedOperands);
    }
    // As in GnuCOBOL, the phrases are about the last operand.
    let last = operands.pop();
    for operand in operands {
        display_operand(emitter, screens, Some(operand), Appearance::default());
    }
    if !appearance.has_position() && !emitter.dialect.line_col_zero_default && screen_count == 0 {
        appearance.set(Part::Line, Some(Expression::integer(1)));
    }
    display_operand(emitter, screens, last, appearance);
    Some(Action::Service { service: Service::ScreenDisplay, operands: Vec::new(), exception: Handlers::default() })
}

fn display_operand(emitter: &mut Emitter, screens: &Screens, operand: Option<Expression>, mut appearance: Appearance) {
    let is_special = emitter.dialect.display_special_fig_consts && !appearance.has(Part::Size);
    let effect = match &operand {
        Some(Expression::Data(screen)) if screens.contains_key(&screen.item) => {
            return drop(form(emitter, screens, screen, appearance));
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
    appearance::emit_field(emitter, appearance, operand.filter(|_| effect.is_none()));
}

pub fn screen_accept(
    emitter: &mut Emitter,
    screens: &Screens,
    accept: &ast::Accept,
    target: Option<Reference>,
    exception: Handlers,
) -> Option<()> {
    let mut appearance = appearance::appearance(emitter, &accept.attributes);
    let configuration = &emitter.configuration;
    let status = configuration.crt_status.clone();
    let cursor = configuration.cursor.clone();
    let status = match status {
        Some(name) => emitter.plain_reference(&name)?,
        None => emitter.register_reference("COB-CRT-STATUS")?,
    };
    let cursor =
        appearance.cursor.take().or(emitter.optional(cursor.as_ref(), |emitter, name| emitter.plain_reference(name))?);
    let key = emitter.optional(accept.exception_item.as_ref(), |emitter, written| emitter.target(written))?;
    let statuses = [Some(status), appearance.key.take(), key].map(|item| item.map(Expression::Data));
    let operands = vec![appearance.timeout.take(), cursor.map(Expression::Data)];
    let inputs = match target {
        Some(screen) if screens.contains_key(&screen.item) => form(emitter, screens, &screen, appearance).inputs,
        _ => {
            let implied = |is_usual: bool, refusal, bit| {
                if is_usual && !appearance.written.contains(&refusal) { bit } else { 0 }
            };
            appearance.flags |= implied(emitter.dialect.accept_update, ScreenFlag::NoUpdate, flag::UPDATE)
                | implied(emitter.dialect.accept_auto, ScreenFlag::Tab, flag::AUTO)
                | flag::INPUT;
            appearance::emit_field(emitter, appearance, target.clone().map(Expression::Data));
            target.map(|item| (item.clone(), item)).into_iter().collect()
        }
    };
    emitter.emit(Action::Service { service: Service::ScreenAccept, operands, exception: Handlers::default() });
    for (field, receiver) in inputs {
        emitter.service(Service::ScreenResult, [Expression::Data(field.clone())]);
        if field.item != receiver.item {
            emitter.emit_move(Expression::Data(field), receiver);
        }
    }
    emitter.emit(Action::Service { service: Service::ScreenStatus, operands: statuses.to_vec(), exception });
    Some(())
}

/// Emits the fields of a screen item, at the position that the statement gives.
fn form(emitter: &mut Emitter, screens: &Screens, screen: &Reference, mut statement: Appearance) -> Form {
    let groups: Vec<_> =
        std::iter::successors(emitter.item(screen.item).parent, |&group| emitter.item(group).parent).collect();
    let inherit = |outer: Appearance, group: &ItemId| {
        screens.get(group).map_or(outer.clone(), |own| own.appearance.clone().within(&outer))
    };
    let around = groups.iter().rev().fold(statement.clone(), inherit);
    statement.flags |= flag::ORIGIN;
    appearance::emit_field(emitter, statement, None);
    let mut form = Form::default();
    form_item(emitter, screens, screen, &around, &mut form);
    if form.count > MOST_FIELDS {
        emitter.error(screen.span, ScreenMessage::TooManyFields { limit: MOST_FIELDS });
    }
    form
}

fn form_item(emitter: &mut Emitter, screens: &Screens, field: &Reference, group: &Appearance, form: &mut Form) {
    let Some(ScreenItem { appearance, source, target, has_data }) = screens.get(&field.item).cloned() else {
        return;
    };
    let acts = appearance.acts();
    let mut appearance = appearance.within(group);
    form.count += 1;
    appearance.flags |= flag::ITEM;
    if let Some(source) = source.filter(|_| has_data) {
        let source = if let Expression::Data(item) = source {
            Expression::Data(occurrence(emitter, item, field))
        } else {
            source
        };
        emitter.emit_move(source, field.clone());
        appearance.flags |= flag::UPDATE;
    }
    if let Some(target) = target.filter(|_| has_data) {
        form.inputs.push((field.clone(), occurrence(emitter, target, field)));
        appearance.flags |= flag::INPUT;
    }
    if has_data || acts {
        appearance::emit_field(emitter, appearance.clone(), has_data.then(|| Expression::Data(field.clone())));
    }
    for child in emitter.item(field.item).children.clone() {
        let occurrences = emitter.item(child).occurs.as_ref().map(|occurs| occurs.greatest);
        for number in 1..=occurrences.unwrap_or(1) {
            let mut inner = Reference { item: child, ..field.clone() };
            inner.subscripts.extend(occurrences.map(|_| Expression::integer(number)));
            if form.count <= MOST_FIELDS {
                form_item(emitter, screens, &inner, &appearance, form);
            }
        }
    }
}

/// An item in a table takes the subscripts that it lacks from its field.
fn occurrence(context: &Context, mut item: Reference, field: &Reference) -> Reference {
    let missing = context.tables(item.item).len().saturating_sub(item.subscripts.len());
    item.subscripts.extend_from_slice(&field.subscripts[field.subscripts.len().saturating_sub(missing)..]);
    item
}

pub fn set_attributes(
    emitter: &mut Emitter,
    screens: &Screens,
    target: &ast::Expression,
    changes: &[(ScreenFlag, bool)],
) -> Option<()> {
    let item = Expression::Data(emitter.target(target)?);
    if !is_screen(screens, &item) {
        return emitter.fail(target.span, ScreenMessage::SetAttributeOfNonScreen);
    }
    let switched =
        |is_on| changes.iter().filter(|change| change.1 == is_on).fold(0, |sum, change| sum | bits(change.0));
    let gained = switched(true);
    let lost = switched(false);
    if (gained | lost) & INTENSITY == INTENSITY {
        return emitter.fail(target.span, ScreenMessage::HighlightAndLowlight);
    }
    let lost = if gained & INTENSITY == 0 { lost } else { lost | INTENSITY };
    let [gained, lost] = [gained, lost].map(|flags| Expression::integer(flags as usize));
    emitter.service(Service::ScreenAttributes, [item, gained, lost]);
    Some(())
}
