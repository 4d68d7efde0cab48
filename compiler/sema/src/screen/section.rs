//! The SCREEN SECTION. Its entries are declared as data, and what is special to them is kept beside that.

use ferrocob_abi::screen::flag;
use ferrocob_source::{ScreenRules, Span};
use ferrocob_syntax::ast::{self, Clause, DataEntry, ScreenAttribute, Spanned, Usage};
use ferrocob_values::Format;
use rustc_hash::FxHashMap;

use super::appearance::{self, Appearance};
use crate::context::{Context, Section};
use crate::data::{self, DataChecker};
use crate::message::{OperandMessage, ScreenMessage};
use crate::model::{Expression, ItemId, Literal, Reference};
use crate::operand::OperandChecker;

pub type Screens = FxHashMap<ItemId, ScreenItem>;

#[derive(Clone, Default)]
pub struct ScreenItem {
    pub appearance: Appearance,
    /// FROM or USING, and TO or USING. In a table they may lack their last subscripts.
    pub source: Option<Expression>,
    pub target: Option<Reference>,
    /// An elementary item may only place the cursor or erase.
    pub has_data: bool,
}

/// The clauses of an entry that a data description does not have.
#[derive(Default)]
struct Written {
    attributes: Vec<Spanned<ScreenAttribute>>,
    source: Option<ast::Expression>,
    target: Option<ast::Expression>,
}

pub fn screen_section(checker: &mut DataChecker, screens: &mut Screens, mut entries: Vec<DataEntry>) {
    // The entries need these for their pictures, before they are declared.
    let constants = entries.drain(..entries.iter().take_while(|entry| entry.level.value == 78).count()).collect();
    data::records(checker, constants, Section::Working, None);
    let first_item = checker.unit.items.len();
    let levels: Vec<_> = entries.iter().map(|entry| entry.level.value).collect();
    let mut described = Vec::new();
    for (index, entry) in entries.iter_mut().enumerate().filter(|(_, entry)| entry.level.value < 50) {
        let written = take_screen_clauses(checker, entry);
        let is_group =
            levels[index + 1..].iter().find(|&&level| level < 50).is_some_and(|&next| next > entry.level.value);
        if is_group && (written.source.is_some() || written.target.is_some()) {
            checker.error(entry.span(), ScreenMessage::DataClauseOnGroup);
        }
        let has_data = !is_group && complete_entry(checker, entry, &written);
        described.push((entry.span(), written, has_data));
    }
    data::records(checker, entries, Section::Working, None);
    let items: rustc_hash::FxHashMap<Span, _> =
        checker.unit.items.iter().skip(first_item).map(|(id, item)| (item.span, id)).collect();
    for (span, written, has_data) in described {
        let Some(&id) = items.get(&span) else { continue };
        let appearance = appearance::appearance(checker, &written.attributes);
        let is_in_table = !checker.tables(id).is_empty();
        let resolve = |checker: &mut DataChecker, operand| {
            if is_in_table { checker.measured(operand) } else { checker.value(operand) }
        };
        let source = written.source.as_ref().and_then(|source| resolve(checker, source));
        let target = written.target.as_ref().and_then(|written| match resolve(checker, written)? {
            Expression::Data(reference) => Some(reference),
            _ => checker.fail(written.span, OperandMessage::ReceiverNotData),
        });
        let relative = flag::LINE_PLUS | flag::LINE_MINUS | flag::COLUMN_PLUS | flag::COLUMN_MINUS;
        if checker.item(id).occurs.is_some() && appearance.has_position() && appearance.flags & relative == 0 {
            checker.error(span, ScreenMessage::OccurrencesInOnePlace);
        }
        screens.insert(id, ScreenItem { appearance, source, target, has_data });
    }
}

fn take_screen_clauses(context: &mut Context, entry: &mut DataEntry) -> Written {
    let mut written = Written::default();
    context.refuse_repeats(&entry.clauses.list, |clause| {
        !matches!(clause, Clause::From(_) | Clause::To(_) | Clause::Using(_))
    });
    for Spanned { value, span } in std::mem::take(&mut entry.clauses.list) {
        match value {
            Clause::Screen(value) => written.attributes.push(Spanned { value, span }),
            Clause::From(source) => written.source = Some(source),
            Clause::To(target) => written.target = Some(target),
            Clause::Using(item) => (written.source, written.target) = (Some(item.clone()), Some(item)),
            Clause::Usage(usage) if !matches!(usage, Usage::Display | Usage::National) => {
                context.error(span, ScreenMessage::InvalidUsage);
            }
            value => entry.clauses.list.push(Spanned { value, span }),
        }
    }
    written
}

/// Gives an elementary entry the PICTURE that it implies. Returns whether there is anything to show.
fn complete_entry(checker: &mut OperandChecker, entry: &mut DataEntry, written: &Written) -> bool {
    let span = entry.span();
    let clauses = &entry.clauses.list;
    let has_picture = clauses
        .iter()
        .any(|clause| matches!(clause.value, Clause::Picture(_) | Clause::SameAs(_) | Clause::TypeName(_)));
    let value =
        clauses.iter().find_map(|clause| if let Clause::Value(values) = &clause.value { values.first() } else { None });
    let value = value.map(|range| range.low.clone());
    let linked = written.source.as_ref().or(written.target.as_ref());
    if !entry.clauses.is_damaged {
        check_screen_rules(checker, span, has_picture, value.as_ref(), linked.is_some());
    }
    if !has_picture {
        let operand = value.as_ref().or(linked).and_then(|operand| checker.measured(operand));
        let picture =
            operand.as_ref().and_then(|operand| picture_for(checker, operand, span)).unwrap_or_else(|| "X".into());
        entry.clauses.list.push(Spanned { value: Clause::Picture(Spanned { value: picture, span }), span });
    }
    has_picture || value.is_some() || linked.is_some()
}

fn picture_for(context: &mut Context, operand: &Expression, span: Span) -> Option<std::rc::Rc<str>> {
    if let Expression::Data(Reference { item, modification: None, .. }) = operand
        && let Format::Numeric(_) | Format::NumericEdited(_) = context.item(*item).format
    {
        let stated = context.facts[*item].shape.as_ref().and_then(|shape| shape.picture.clone());
        return Some(stated.map_or_else(|| "-(9)9".into(), |picture| picture.value));
    }
    let length = context.known_length(operand).or_else(|| context.fail(span, ScreenMessage::MissingPicture))?;
    Some(
        match operand {
            Expression::Literal(Literal::Number { .. }) => format!("9({length})"),
            Expression::Literal(Literal::National(_)) => format!("N({})", length / 2),
            _ => format!("X({})", length.max(1)),
        }
        .into(),
    )
}

/// What the dialect asks of an elementary item.
fn check_screen_rules(
    context: &Context,
    span: Span,
    has_picture: bool,
    value: Option<&ast::Expression>,
    is_linked: bool,
) {
    let rules = context.dialect.screen_section_rules;
    let is_vendor = !matches!(rules, ScreenRules::GnuCobol | ScreenRules::Standard);
    let is_number = value.is_some_and(|value| matches!(value.value, ast::ExpressionKind::Number(_)));
    let faults = [
        (
            is_linked && !has_picture && !matches!(rules, ScreenRules::GnuCobol | ScreenRules::Acu),
            ScreenMessage::DataClauseWithoutPicture,
        ),
        (
            has_picture && !is_linked && !is_number && rules == ScreenRules::Standard,
            ScreenMessage::PictureWithoutDataOrValue,
        ),
        (has_picture && !is_linked && is_vendor, ScreenMessage::PictureWithoutData),
        (is_number && (is_vendor || (rules == ScreenRules::Standard && !has_picture)), ScreenMessage::NumericValue),
    ];
    faults.into_iter().filter(|fault| fault.0).for_each(|fault| context.tolerate(span, fault.1));
}

pub fn is_screen(screens: &Screens, operand: &Expression) -> bool {
    matches!(operand, Expression::Data(reference) if screens.contains_key(&reference.item))
}
