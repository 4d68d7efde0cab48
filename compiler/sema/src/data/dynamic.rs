//! DYNAMIC LENGTH. The item lies on the heap, and a FILLER of one character keeps its place in the record.

use ferrocob_syntax::ast;

use super::description::Description;
use crate::context::{Checking, Elementary, Section};
use crate::message::{DataMessage, Unsupported};
use crate::model::{Category, ItemId, Literal};
use crate::operand::OperandChecker;

const DEFAULT_LIMIT: usize = 999_999_999;

/// Gives the item that takes the name of `place`.
pub fn declare_dynamic(
    checker: &mut OperandChecker,
    place: ItemId,
    description: &Description,
    limit: Option<&ast::Expression>,
) -> Option<ItemId> {
    let item = checker.item(place).clone();
    let section = checker.facts[place].section;
    let symbol = description.shape.picture.as_ref().map(|picture| picture.value.to_ascii_uppercase());
    if !matches!(symbol.as_deref(), Some("X" | "U" | "N")) || item.category == Category::Group || item.redefines {
        return checker.fail(item.span, DataMessage::DynamicWithWrongPicture);
    }
    let is_shared = description.is_based || description.external.is_some() || checker.facts[place].is_type;
    let is_in_table = description.occurs.is_some() || !checker.tables(place).is_empty();
    if is_shared || is_in_table || !matches!(section, Section::Working | Section::Local) {
        return checker.unsupported(item.span, Unsupported::DynamicPlacement);
    }
    let limit = checker.optional(limit, OperandChecker::count)?.unwrap_or(DEFAULT_LIMIT);
    let value = description.shape.values.as_ref().and_then(|values| values.value.first());
    let value: Option<Literal> = checker.optional(value, |checker, value| checker.constant(&value.low))?;
    let format = match item.format {
        ferrocob_values::Format::Utf8 { .. } => ferrocob_values::Format::Utf8 { by_characters: false },
        other => other,
    };
    let kind = Elementary { format, category: item.category, length: 1 };
    let is_local = section == Section::Local && checker.program().recursive;
    let id = checker.bound_item(item.name.as_deref(), kind, is_local, item.span);
    checker.unit.items[place].name = None;
    checker.facts[place].stands_for = Some(id);
    checker.facts[id].section = section;
    checker.facts[id].within = checker.facts[place].within;
    checker.facts[id].is_global = checker.facts[place].is_global;
    checker.facts[id].dynamic = Some(crate::context::Dynamic { limit, value });
    Some(id)
}
