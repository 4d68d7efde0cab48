//! INITIALIZE, and the initial values of storage. What is known at compile time becomes block copies.

use ferrocob_ir::{Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{
    AreaId, Category, Expression, Initialize, Item, ItemId, Literal, Reference, Residence, Unit,
};
use ferrocob_values::{Field, Format, moves};

use super::moves::move_operand;
use crate::emitter::{Emitter, Emitting, Form, Operand, literal_field};
use crate::expression::Evaluator;
use crate::query::{lineage, variable_table};

/// The most bytes of one image.
const LONGEST_IMAGE: usize = 4096;

#[derive(Clone, Copy)]
enum Rule<'a> {
    /// VALUE clauses, and the dialect's default for the rest.
    Initial,
    Statement(&'a Initialize),
}

/// What is done to an item.
enum Treatment<'a> {
    Nothing,
    Children,
    Fill(u8),
    /// A VALUE clause.
    Value(&'a Literal),
    Move(&'a Expression),
    Default,
}

pub fn initialize_area(evaluator: &mut Evaluator, id: AreaId) {
    let area = &evaluator.unit.areas[id];
    let place = evaluator.area(id);
    let first = area
        .records
        .first()
        .map(|&record| (record, evaluator.unit.items[record].length * count_of(&evaluator.unit.items[record])));
    if let Some((record, _)) = first {
        initialize_table(evaluator, record, place, Rule::Initial, 0);
    }
    let done = first.map_or(0, |first| first.1);
    let rest = evaluator.builder.size(area.length.saturating_sub(done));
    let byte = evaluator.program.rules.default_byte.unwrap_or(b' ');
    evaluator.builder.fill(place.plus(done), byte, rest);
}

pub fn initialize(evaluator: &mut Evaluator, statement: &Initialize) {
    let id = statement.target.item;

    let target = evaluator.locate_target(&statement.target);
    if statement.target.modification.is_none() && evaluator.unit.items[id].any.is_none() {
        return initialize_element(evaluator, statement, target.place);
    }

    let category = if statement.target.modification.is_some() {
        Category::Alphanumeric
    } else {
        evaluator.unit.items[id].category
    };
    let source = match statement.replacing.iter().find(|replacement| replacement.0 == category) {
        _ if let [value] = &evaluator.unit.items[id].values[..]
            && !statement.to_value.is_empty() =>
        {
            evaluator.literal(value)
        }
        Some((_, value)) => evaluator.operand(value),
        None if statement.to_default => evaluator.literal(&default_literal(category)),
        None => return,
    };
    move_operand(evaluator, &source, &target);
}

/// Where VALUE lists tell the elements of a table apart, the subscripts choose among their values.
fn initialize_element(evaluator: &mut Evaluator, statement: &Initialize, place: Place) {
    let rule = Rule::Statement(statement);
    let Reference { item: id, subscripts, .. } = &statement.target;
    let listed =
        if subscripts.is_empty() || statement.to_value.is_empty() { 0 } else { count_listed(evaluator.unit, *id) };
    if listed == 0 {
        return initialize_item(evaluator, *id, place, rule, 0, true);
    }
    let unit = evaluator.unit;
    let tables = lineage(evaluator.unit, *id).into_iter().filter_map(|level| unit.items[level].occurs.as_ref());
    let mut position = evaluator.builder.integer(0);
    for (occurs, subscript) in tables.zip(subscripts) {
        let count = evaluator.builder.size(occurs.greatest);
        let subscript = evaluator.integer(subscript);
        let outer = evaluator.builder.multiply(position, count);
        let subscript = evaluator.builder.clamp(subscript, 1, occurs.greatest as i128);
        let inner = evaluator.builder.add_constant(subscript, -1);
        position = evaluator.builder.add(outer, inner);
    }
    let position = evaluator.builder.clamp(position, 0, listed as i128);
    for occurrence in 0..=listed {
        let is_meant = evaluator.builder.compare_with(Predicate::Equal, position, occurrence as u64);
        evaluator.when(is_meant, |evaluator| initialize_item(evaluator, *id, place, rule, occurrence, true));
    }
}

/// `named` is for the item that the statement names, which is never passed over.
fn treatment_of<'a>(
    emitter: &Emitter,
    item: &'a Item,
    rule: Rule<'a>,
    occurrence: usize,
    named: bool,
) -> Treatment<'a> {
    let value = if item.values.len() == 1 { item.values.first() } else { item.values.get(occurrence) };
    let statement = match (rule, value) {
        _ if item.redefines && !named => return Treatment::Nothing,
        (Rule::Statement(statement), _) => statement,
        (Rule::Initial, Some(value)) => return Treatment::Value(value),
        (Rule::Initial, None) if !item.children.is_empty() => return Treatment::Children,
        (Rule::Initial, None) => {
            let is_data = !matches!(item.category, Category::Index | Category::DataPointer | Category::ProgramPointer);
            return emitter.program.rules.default_byte.filter(|_| is_data).map_or(Treatment::Default, Treatment::Fill);
        }
    };
    let replacement = statement.replacing.iter().find(|replacement| replacement.0 == item.category);
    match value.filter(|_| statement.to_value.contains(&item.category)) {
        _ if item.name.is_none() && item.children.is_empty() && !statement.with_filler && !named => Treatment::Nothing,
        Some(value) => Treatment::Value(value),
        None if !item.children.is_empty() => Treatment::Children,
        None => match replacement {
            Some((_, value)) => Treatment::Move(value),
            None if statement.to_default && (named || item.category != Category::Index) => Treatment::Default,
            None => Treatment::Nothing,
        },
    }
}

/// The literal that a treatment moves to an item, and the format that the item takes it in.
fn constant_move(emitter: &Emitter, item: &Item, treatment: &Treatment) -> Option<(Literal, Format<'static>)> {
    let unedited =
        Format::Alphanumeric { justified: item.format.is_justified() && emitter.program.rules.justified_values };
    let is_edited = matches!(item.format, Format::AlphanumericEdited { .. } | Format::NumericEdited(_));
    Some(match *treatment {
        Treatment::Fill(byte) => (Literal::Repeated(vec![byte]), Format::TEXT),
        Treatment::Value(Literal::Null) if !item.format.is_numeric() => (Literal::Repeated(vec![0]), Format::TEXT),
        Treatment::Value(value @ (Literal::Text(_) | Literal::National(_))) if item.format.is_national() => {
            (value.clone(), Format::National { justified: unedited.is_justified() })
        }
        Treatment::Value(value @ Literal::Text(_)) if !matches!(item.format, Format::Utf8 { .. }) => {
            (value.clone(), unedited)
        }
        Treatment::Value(value @ Literal::Repeated(_)) if is_edited => (value.clone(), unedited),
        Treatment::Value(value @ Literal::Number { .. }) if item.format == Format::Group => {
            (value.clone(), Format::TEXT)
        }
        Treatment::Value(value) | Treatment::Move(Expression::Literal(value)) => (value.clone(), item.format),
        Treatment::Default => (default_literal(item.category), item.format),
        _ => return None,
    })
}

/// The bytes of one occurrence of an item, if all are set and known.
fn image_of(emitter: &Emitter, id: ItemId, rule: Rule, occurrence: usize, named: bool) -> Option<Vec<u8>> {
    let item = &emitter.unit.items[id];
    if item.length > LONGEST_IMAGE {
        return None;
    }
    let treatment = treatment_of(emitter, item, rule, occurrence, named);
    let mut image = vec![emitter.program.rules.default_byte.unwrap_or(0); item.length];
    let Treatment::Children = treatment else {
        let (literal, format) = constant_move(emitter, item, &treatment)?;
        let (from, bytes) = literal_field(&literal);
        moves::move_field(Field::new(from, &bytes), format, &mut image, emitter.program.symbols.decimal_point);
        return Some(image);
    };
    let mut covered = 0;
    for &id in item.children.iter().filter(|&&child| !emitter.unit.items[child].redefines) {
        let child = &emitter.unit.items[id];
        let mut element = Vec::new();
        let first = occurrence * count_of(child);
        let listed = count_listed(emitter.unit, id);
        for occurrence in 0..count_of(child) {
            if occurrence == 0 || first + occurrence <= listed {
                element = image_of(emitter, id, rule, first + occurrence, false)?;
            }
            image
                .get_mut(child.offset - item.offset + occurrence * child.length..)?
                .get_mut(..child.length)?
                .copy_from_slice(&element);
            covered += child.length;
        }
    }
    (covered == item.length || matches!(rule, Rule::Initial)).then_some(image)
}

fn initialize_item(evaluator: &mut Evaluator, id: ItemId, place: Place, rule: Rule, occurrence: usize, named: bool) {
    let item = &evaluator.unit.items[id];
    if let Some(image) = image_of(evaluator, id, rule, occurrence, named).filter(|_| !is_cut_short(evaluator, id, rule))
    {
        return evaluator.store_bytes(place, &image);
    }
    let treatment = treatment_of(evaluator, item, rule, occurrence, named);
    let mut target = evaluator.item_at(id, place);
    if is_cut_short(evaluator, id, rule) {
        target.length = evaluator.length_of(id);
    }
    match (constant_move(evaluator, item, &treatment), treatment) {
        (Some((literal, format)), _) => {
            let source = evaluator.literal(&literal);
            move_operand(evaluator, &source, &Operand { form: Form::Known(format), ..target });
        }
        (None, Treatment::Move(value)) => {
            let source = evaluator.operand(value);
            move_operand(evaluator, &source, &target);
        }
        (None, Treatment::Children) => initialize_children(evaluator, item, place, rule, occurrence),
        _ => {}
    }
}

/// Whether an item ends in a table whose unused part may not be there.
fn is_cut_short(emitter: &Emitter, id: ItemId, rule: Rule) -> bool {
    has_only_used_elements(emitter, id, rule) && variable_table(emitter.unit, id).is_some()
}

fn has_only_used_elements(emitter: &Emitter, id: ItemId, rule: Rule) -> bool {
    let is_based = matches!(emitter.unit.areas[emitter.unit.items[id].area].residence, Residence::Based { .. });
    let Rule::Statement(statement) = rule else { return is_based };
    let table = variable_table(emitter.unit, id).unwrap_or(id);
    let depending = emitter.unit.items[table].occurs.as_ref().and_then(|occurs| occurs.depending);
    // As for any receiving group, the DEPENDING ON item gives the length only if it lies outside the group.
    let is_outside =
        depending.is_some_and(|depending| !lineage(emitter.unit, depending).contains(&statement.target.item));
    is_based || if emitter.program.rules.sliding_tables { !statement.to_value.is_empty() } else { is_outside }
}

/// How many occurrences of an item, counted through the tables around it, have VALUE lists to tell them apart.
fn count_listed(unit: &Unit, id: ItemId) -> usize {
    let item = &unit.items[id];
    let within = item.children.iter().map(|&child| count_listed(unit, child).div_ceil(count_of(&unit.items[child])));
    within.fold(if item.values.len() > 1 { item.values.len() } else { 0 }, usize::max)
}

/// Neighbours whose bytes are known are stored as one.
fn initialize_children(evaluator: &mut Evaluator, item: &Item, place: Place, rule: Rule, outer: usize) {
    let unit = evaluator.unit;
    let mut start = 0;
    let mut end = 0;
    let mut run = Vec::new();
    for &id in item.children.iter().filter(|&&child| !unit.items[child].redefines) {
        let child = &unit.items[id];
        let offset = child.offset - item.offset;
        let image = image_of(evaluator, id, rule, outer, false)
            .filter(|_| child.occurs.is_none() && !is_cut_short(evaluator, id, rule));
        if matches!(rule, Rule::Initial) && offset > end {
            fill_slack(evaluator, place.plus(end), offset - end);
        }
        end = offset + child.length * count_of(child);
        if image.is_none() || offset != start + run.len() || run.len() > LONGEST_IMAGE {
            evaluator.store_bytes(place.plus(start), &std::mem::take(&mut run));
            start = offset;
        }
        match image {
            Some(image) => run.extend(image),
            None => initialize_table(evaluator, id, place.plus(offset), rule, outer),
        }
    }
    evaluator.store_bytes(place.plus(start), &run);
    if matches!(rule, Rule::Initial) && item.length > end {
        fill_slack(evaluator, place.plus(end), item.length - end);
    }
}

/// Gives the bytes that belong to no item what [`image`] gives them.
fn fill_slack(emitter: &mut Emitter, place: Place, length: usize) {
    let length = emitter.builder.size(length);
    emitter.builder.fill(place, emitter.program.rules.default_byte.unwrap_or(0), length);
}

/// Every occurrence of an item.
fn initialize_table(evaluator: &mut Evaluator, id: ItemId, place: Place, rule: Rule, outer: usize) {
    let item = &evaluator.unit.items[id];
    let first = outer * count_of(item);
    let listed = if item.occurs.is_some() {
        count_listed(evaluator.unit, id).saturating_sub(first).min(count_of(item))
    } else {
        1
    };
    for occurrence in 0..listed {
        initialize_item(
            evaluator,
            id,
            place.plus(occurrence * item.length),
            rule,
            first + occurrence,
            matches!(rule, Rule::Initial) && !item.redefines,
        );
    }
    if listed == count_of(item) {
        return;
    }
    let place = place.plus(listed * item.length);
    let count = if has_only_used_elements(evaluator, id, rule) {
        evaluator.occurrences(id)
    } else {
        evaluator.builder.size(count_of(item))
    };
    let count = evaluator.builder.add_constant(count, -(listed as i128));
    let count = evaluator.builder.clamp(count, 0, count_of(item) as i128);
    let stride = evaluator.builder.size(item.length);
    let total = evaluator.builder.multiply(count, stride);
    match (image_of(evaluator, id, rule, first + listed, false), evaluator.builder.size_of(count)) {
        (Some(image), _) if image.iter().all(|&byte| byte == image[0]) => {
            evaluator.builder.fill(place, image.first().map_or(0, |byte| *byte), total)
        }
        (Some(image), Some(count)) if count * image.len() <= LONGEST_IMAGE / 4 => {
            evaluator.store_bytes(place, &image.repeat(count))
        }
        (Some(image), None) if count_of(item) * image.len() <= LONGEST_IMAGE => {
            let elements = evaluator.constant_operand(Format::TEXT, image.repeat(count_of(item)));
            evaluator.builder.copy(place, elements.place, total);
        }
        (image, Some(1..)) if image.is_some() || matches!(rule, Rule::Initial) => {
            initialize_item(evaluator, id, place, rule, first + listed, false);
            replicate(evaluator, place, stride, total);
        }
        _ => evaluator.repeat(count, |evaluator, number| {
            let offset = evaluator.builder.multiply(number, stride);
            let element = evaluator.builder.advance(place, offset);
            initialize_item(evaluator, id, element, rule, first + listed, false);
        }),
    }
}

fn replicate(emitter: &mut Emitter, place: Place, filled: Value, length: Value) {
    let address = emitter.write(&Operand::text(place, length));
    emitter.runtime(Runtime::Replicate, &[address, filled, length]);
}

fn default_literal(category: Category) -> Literal {
    match category {
        Category::Numeric | Category::NumericEdited | Category::Index | Category::Boolean => Literal::Zero,
        Category::DataPointer | Category::ProgramPointer => Literal::Null,
        _ => Literal::Repeated(b" ".to_vec()),
    }
}

fn count_of(item: &Item) -> usize {
    item.occurs.as_ref().map_or(1, |occurs| occurs.greatest)
}
