//! The SCREEN SECTION. Its entries are declared as data, and what is special to them is kept beside that.

use ferrocob_abi::screen::flag;
use ferrocob_source::{ScreenRules, Span};
use ferrocob_syntax::ast::{self, Clause, DataEntry, ScreenAttribute, Spanned, Usage};
use ferrocob_values::Format;

use super::appearance::Appearance;
use crate::checker::Checker;
use crate::data::Section;
use crate::message::{OperandMessage, ScreenMessage};
use crate::model::{Expression, Literal, Reference};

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

impl Checker<'_> {
    pub fn screen_section(&mut self, mut entries: Vec<DataEntry>) {
        // The entries need these for their pictures, before they are declared.
        let constants = entries.drain(..entries.iter().take_while(|entry| entry.level.value == 78).count()).collect();
        self.records(constants, Section::Working, None);
        let first_item = self.unit.items.len();
        let levels: Vec<_> = entries.iter().map(|entry| entry.level.value).collect();
        let mut described = Vec::new();
        for (index, entry) in entries.iter_mut().enumerate().filter(|(_, entry)| entry.level.value < 50) {
            let written = self.take_screen_clauses(entry);
            let is_group =
                levels[index + 1..].iter().find(|&&level| level < 50).is_some_and(|&next| next > entry.level.value);
            if is_group && (written.source.is_some() || written.target.is_some()) {
                self.error(entry.span(), ScreenMessage::DataClauseOnGroup);
            }
            let has_data = !is_group && self.complete_entry(entry, &written);
            described.push((entry.span(), written, has_data));
        }
        self.records(entries, Section::Working, None);
        let items: rustc_hash::FxHashMap<Span, _> =
            self.unit.items.iter().skip(first_item).map(|(id, item)| (item.span, id)).collect();
        for (span, written, has_data) in described {
            let Some(&id) = items.get(&span) else { continue };
            let appearance = self.appearance(&written.attributes);
            let is_in_table = !self.tables(id).is_empty();
            let resolve =
                |this: &mut Self, operand| if is_in_table { this.measured(operand) } else { this.value(operand) };
            let source = written.source.as_ref().and_then(|source| resolve(self, source));
            let target = written.target.as_ref().and_then(|written| match resolve(self, written)? {
                Expression::Data(reference) => Some(reference),
                _ => self.fail(written.span, OperandMessage::ReceiverNotData),
            });
            let relative = flag::LINE_PLUS | flag::LINE_MINUS | flag::COLUMN_PLUS | flag::COLUMN_MINUS;
            if self.item(id).occurs.is_some() && appearance.has_position() && appearance.flags & relative == 0 {
                self.error(span, ScreenMessage::OccurrencesInOnePlace);
            }
            self.screens.insert(id, ScreenItem { appearance, source, target, has_data });
        }
    }

    fn take_screen_clauses(&mut self, entry: &mut DataEntry) -> Written {
        let mut written = Written::default();
        self.refuse_repeats(&entry.clauses.list, |clause| {
            !matches!(clause, Clause::From(_) | Clause::To(_) | Clause::Using(_))
        });
        for Spanned { value, span } in std::mem::take(&mut entry.clauses.list) {
            match value {
                Clause::Screen(value) => written.attributes.push(Spanned { value, span }),
                Clause::From(source) => written.source = Some(source),
                Clause::To(target) => written.target = Some(target),
                Clause::Using(item) => (written.source, written.target) = (Some(item.clone()), Some(item)),
                Clause::Usage(usage) if !matches!(usage, Usage::Display | Usage::National) => {
                    self.error(span, ScreenMessage::InvalidUsage);
                }
                value => entry.clauses.list.push(Spanned { value, span }),
            }
        }
        written
    }

    /// Gives an elementary entry the PICTURE that it implies. Returns whether there is anything to show.
    fn complete_entry(&mut self, entry: &mut DataEntry, written: &Written) -> bool {
        let span = entry.span();
        let clauses = &entry.clauses.list;
        let has_picture = clauses
            .iter()
            .any(|clause| matches!(clause.value, Clause::Picture(_) | Clause::SameAs(_) | Clause::TypeName(_)));
        let value = clauses
            .iter()
            .find_map(|clause| if let Clause::Value(values) = &clause.value { values.first() } else { None });
        let value = value.map(|range| range.low.clone());
        let linked = written.source.as_ref().or(written.target.as_ref());
        if !entry.clauses.is_damaged {
            self.check_screen_rules(span, has_picture, value.as_ref(), linked.is_some());
        }
        if !has_picture {
            let operand = value.as_ref().or(linked).and_then(|operand| self.measured(operand));
            let picture =
                operand.as_ref().and_then(|operand| self.picture_for(operand, span)).unwrap_or_else(|| "X".into());
            entry.clauses.list.push(Spanned { value: Clause::Picture(Spanned { value: picture, span }), span });
        }
        has_picture || value.is_some() || linked.is_some()
    }

    fn picture_for(&mut self, operand: &Expression, span: Span) -> Option<std::rc::Rc<str>> {
        if let Expression::Data(Reference { item, modification: None, .. }) = operand
            && let Format::Numeric(_) | Format::NumericEdited(_) = self.item(*item).format
        {
            let stated = self.facts[*item].shape.as_ref().and_then(|shape| shape.picture.clone());
            return Some(stated.map_or_else(|| "-(9)9".into(), |picture| picture.value));
        }
        let length = self.known_length(operand).or_else(|| self.fail(span, ScreenMessage::MissingPicture))?;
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
    fn check_screen_rules(&mut self, span: Span, has_picture: bool, value: Option<&ast::Expression>, is_linked: bool) {
        let rules = self.dialect.screen_section_rules;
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
        faults.into_iter().filter(|fault| fault.0).for_each(|fault| self.tolerate(span, fault.1));
    }
}
