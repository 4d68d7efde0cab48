//! INITIALIZE, and the initial values of storage. What is known at compile time becomes block copies.

use ferrocob_ir::{Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{AreaId, Category, Expression, Initialize, Item, ItemId, Literal, Reference, Residence};
use ferrocob_values::{Field, Format, moves};

use crate::operand::{Form, Operand, literal_field};
use crate::procedure::Procedure;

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

impl<'u> Procedure<'_, 'u> {
    pub fn initialize_area(&mut self, id: AreaId) {
        let area = &self.unit.areas[id];
        let place = self.area(id);
        let first = area
            .records
            .first()
            .map(|&record| (record, self.unit.items[record].length * count_of(&self.unit.items[record])));
        if let Some((record, _)) = first {
            self.initialize_table(record, place, Rule::Initial, 0);
        }
        let done = first.map_or(0, |first| first.1);
        let rest = self.builder.size(area.length.saturating_sub(done));
        self.builder.fill(place.plus(done), self.program.rules.default_byte.unwrap_or(b' '), rest);
    }

    pub(super) fn initialize(&mut self, statement: &Initialize) {
        let id = statement.target.item;

        let target = self.locate_target(&statement.target);
        if statement.target.modification.is_none() && self.unit.items[id].any.is_none() {
            return self.initialize_element(statement, target.place);
        }

        let category =
            if statement.target.modification.is_some() { Category::Alphanumeric } else { self.unit.items[id].category };
        let source = match statement.replacing.iter().find(|replacement| replacement.0 == category) {
            _ if let [value] = &self.unit.items[id].values[..]
                && !statement.to_value.is_empty() =>
            {
                self.literal(value)
            }
            Some((_, value)) => self.operand(value),
            None if statement.to_default => self.literal(&default_literal(category)),
            None => return,
        };
        self.move_operand(&source, &target);
    }

    /// Where VALUE lists tell the elements of a table apart, the subscripts choose among their values.
    fn initialize_element(&mut self, statement: &Initialize, place: Place) {
        let rule = Rule::Statement(statement);
        let Reference { item: id, subscripts, .. } = &statement.target;
        let listed = if subscripts.is_empty() || statement.to_value.is_empty() { 0 } else { self.listed(*id) };
        if listed == 0 {
            return self.initialize_item(*id, place, rule, 0, true);
        }
        let unit = self.unit;
        let tables = self.lineage(*id).into_iter().filter_map(|level| unit.items[level].occurs.as_ref());
        let mut position = self.builder.integer(0);
        for (occurs, subscript) in tables.zip(subscripts) {
            let count = self.builder.size(occurs.greatest);
            let subscript = self.integer(subscript);
            let outer = self.builder.multiply(position, count);
            let subscript = self.builder.clamp(subscript, 1, occurs.greatest as i128);
            let inner = self.builder.add_constant(subscript, -1);
            position = self.builder.add(outer, inner);
        }
        let position = self.builder.clamp(position, 0, listed as i128);
        for occurrence in 0..=listed {
            let is_meant = self.builder.compare_with(Predicate::Equal, position, occurrence as u64);
            self.when(is_meant, |this| this.initialize_item(*id, place, rule, occurrence, true));
        }
    }

    /// `named` is for the item that the statement names, which is never passed over.
    fn treatment<'a>(&self, item: &'a Item, rule: Rule<'a>, occurrence: usize, named: bool) -> Treatment<'a> {
        let value = if item.values.len() == 1 { item.values.first() } else { item.values.get(occurrence) };
        let statement = match (rule, value) {
            _ if item.redefines && !named => return Treatment::Nothing,
            (Rule::Statement(statement), _) => statement,
            (Rule::Initial, Some(value)) => return Treatment::Value(value),
            (Rule::Initial, None) if !item.children.is_empty() => return Treatment::Children,
            (Rule::Initial, None) => {
                let is_data =
                    !matches!(item.category, Category::Index | Category::DataPointer | Category::ProgramPointer);
                return self.program.rules.default_byte.filter(|_| is_data).map_or(Treatment::Default, Treatment::Fill);
            }
        };
        let replacement = statement.replacing.iter().find(|replacement| replacement.0 == item.category);
        match value.filter(|_| statement.to_value.contains(&item.category)) {
            _ if item.name.is_none() && item.children.is_empty() && !statement.with_filler && !named => {
                Treatment::Nothing
            }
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
    fn constant_move(&self, item: &Item, treatment: &Treatment) -> Option<(Literal, Format<'static>)> {
        let unedited =
            Format::Alphanumeric { justified: item.format.is_justified() && self.program.rules.justified_values };
        let is_edited = matches!(item.format, Format::AlphanumericEdited { .. } | Format::NumericEdited(_));
        Some(match *treatment {
            Treatment::Fill(byte) => (Literal::Repeated(vec![byte]), Format::TEXT),
            Treatment::Value(Literal::Null) if !item.format.is_numeric() => (Literal::Repeated(vec![0]), Format::TEXT),
            Treatment::Value(value @ Literal::Text(_)) if !matches!(item.format, Format::National { .. }) => {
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
    fn image(&self, id: ItemId, rule: Rule, occurrence: usize, named: bool) -> Option<Vec<u8>> {
        let item = &self.unit.items[id];
        if item.length > LONGEST_IMAGE {
            return None;
        }
        let treatment = self.treatment(item, rule, occurrence, named);
        let mut image = vec![self.program.rules.default_byte.unwrap_or(0); item.length];
        let Treatment::Children = treatment else {
            let (literal, format) = self.constant_move(item, &treatment)?;
            let (from, bytes) = literal_field(&literal);
            moves::move_field(Field::new(from, &bytes), format, &mut image, self.program.symbols.decimal_point);
            return Some(image);
        };
        let mut covered = 0;
        for &id in item.children.iter().filter(|&&child| !self.unit.items[child].redefines) {
            let child = &self.unit.items[id];
            let mut element = Vec::new();
            let first = occurrence * count_of(child);
            let listed = self.listed(id);
            for occurrence in 0..count_of(child) {
                if occurrence == 0 || first + occurrence <= listed {
                    element = self.image(id, rule, first + occurrence, false)?;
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

    fn initialize_item(&mut self, id: ItemId, place: Place, rule: Rule, occurrence: usize, named: bool) {
        let item = &self.unit.items[id];
        if let Some(image) = self.image(id, rule, occurrence, named).filter(|_| !self.is_cut_short(id, rule)) {
            return self.store_bytes(place, &image);
        }
        let treatment = self.treatment(item, rule, occurrence, named);
        let mut target = self.item_at(id, place);
        if self.is_cut_short(id, rule) {
            target.length = self.length_of(id);
        }
        match (self.constant_move(item, &treatment), treatment) {
            (Some((literal, format)), _) => {
                let source = self.literal(&literal);
                self.move_operand(&source, &Operand { form: Form::Known(format), ..target });
            }
            (None, Treatment::Move(value)) => {
                let source = self.operand(value);
                self.move_operand(&source, &target);
            }
            (None, Treatment::Children) => self.initialize_children(item, place, rule, occurrence),
            _ => {}
        }
    }

    /// Whether an item ends in a table whose unused part may not be there.
    fn is_cut_short(&self, id: ItemId, rule: Rule) -> bool {
        self.has_only_used_elements(id, rule) && self.variable_table(id).is_some()
    }

    fn has_only_used_elements(&self, id: ItemId, rule: Rule) -> bool {
        let is_based = matches!(self.unit.areas[self.unit.items[id].area].residence, Residence::Based { .. });
        let Rule::Statement(statement) = rule else { return is_based };
        let table = self.variable_table(id).unwrap_or(id);
        let depending = self.unit.items[table].occurs.as_ref().and_then(|occurs| occurs.depending);
        // As for any receiving group, a length that is held outside it counts.
        let is_outside = depending.is_some_and(|depending| !self.lineage(depending).contains(&statement.target.item));
        is_based || if self.program.rules.sliding_tables { !statement.to_value.is_empty() } else { is_outside }
    }

    /// How many occurrences of an item, counted through the tables around it, have VALUE lists to tell them apart.
    fn listed(&self, id: ItemId) -> usize {
        let item = &self.unit.items[id];
        let within = item.children.iter().map(|&child| self.listed(child).div_ceil(count_of(&self.unit.items[child])));
        within.fold(if item.values.len() > 1 { item.values.len() } else { 0 }, usize::max)
    }

    /// Neighbours whose bytes are known are stored as one.
    fn initialize_children(&mut self, item: &Item, place: Place, rule: Rule, outer: usize) {
        let mut start = 0;
        let mut end = 0;
        let mut run = Vec::new();
        for &id in item.children.iter().filter(|&&child| !self.unit.items[child].redefines) {
            let child = &self.unit.items[id];
            let offset = child.offset - item.offset;
            let image =
                self.image(id, rule, outer, false).filter(|_| child.occurs.is_none() && !self.is_cut_short(id, rule));
            if matches!(rule, Rule::Initial) && offset > end {
                self.fill_slack(place.plus(end), offset - end);
            }
            end = offset + child.length * count_of(child);
            if image.is_none() || offset != start + run.len() || run.len() > LONGEST_IMAGE {
                self.store_bytes(place.plus(start), &std::mem::take(&mut run));
                start = offset;
            }
            match image {
                Some(image) => run.extend(image),
                None => self.initialize_table(id, place.plus(offset), rule, outer),
            }
        }
        self.store_bytes(place.plus(start), &run);
        if matches!(rule, Rule::Initial) && item.length > end {
            self.fill_slack(place.plus(end), item.length - end);
        }
    }

    /// Gives the bytes that belong to no item what [`Self::image`] gives them.
    fn fill_slack(&mut self, place: Place, length: usize) {
        let length = self.builder.size(length);
        self.builder.fill(place, self.program.rules.default_byte.unwrap_or(0), length);
    }

    /// Every occurrence of an item.
    fn initialize_table(&mut self, id: ItemId, place: Place, rule: Rule, outer: usize) {
        let item = &self.unit.items[id];
        let first = outer * count_of(item);
        let listed = if item.occurs.is_some() { self.listed(id).saturating_sub(first).min(count_of(item)) } else { 1 };
        for occurrence in 0..listed {
            self.initialize_item(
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
        let count = if self.has_only_used_elements(id, rule) {
            self.occurrences(id)
        } else {
            self.builder.size(count_of(item))
        };
        let count = self.builder.add_constant(count, -(listed as i128));
        let count = self.builder.clamp(count, 0, count_of(item) as i128);
        let stride = self.builder.size(item.length);
        let total = self.builder.multiply(count, stride);
        match (self.image(id, rule, first + listed, false), self.builder.size_of(count)) {
            (Some(image), _) if image.iter().all(|&byte| byte == image[0]) => {
                self.builder.fill(place, image.first().map_or(0, |byte| *byte), total)
            }
            (Some(image), Some(count)) if count * image.len() <= LONGEST_IMAGE / 4 => {
                self.store_bytes(place, &image.repeat(count))
            }
            (image, Some(1..)) if image.is_some() || matches!(rule, Rule::Initial) => {
                self.initialize_item(id, place, rule, first + listed, false);
                self.replicate(place, stride, total);
            }
            _ => self.repeat(count, |this, number| {
                let offset = this.builder.multiply(number, stride);
                let element = this.builder.advance(place, offset);
                this.initialize_item(id, element, rule, first + listed, false);
            }),
        }
    }

    fn replicate(&mut self, place: Place, filled: Value, length: Value) {
        let address = self.write(&Operand::text(place, length));
        self.runtime(Runtime::Replicate, &[address, filled, length]);
    }
}
