//! Declaring items and laying them out in their areas.

use std::rc::Rc;

use ferrocob_source::{Diagnostic, Feature, Span, Warning};
use ferrocob_syntax::ast::{self, Clause, Sign, Usage};
use ferrocob_values::Format;
use ferrocob_values::picture::MAX_LENGTH;

use super::description::{Description, Shape};
use super::format::Elementary;
use super::hierarchy::Node;
use crate::checker::Checker;
use crate::message::{DataMessage, NameMessage, Note, TableMessage};
use crate::model::{Any, Area, AreaId, Category, FileId, Item, ItemId, Residence, SortKey};
use crate::name::{Symbol, Within};

/// Types that contain types can multiply without end.
const MOST_ITEMS: usize = 2_000_000;
/// The most bytes of an item that is neither BASED nor in the LINKAGE SECTION. All of a module must fit in 2 GiB.
const LONGEST_STORED: usize = 1 << 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    File,
    #[default]
    Working,
    Local,
    Linkage,
}

/// What sema knows of an item that later stages do not need.
#[derive(Debug, Default)]
pub struct Facts {
    pub level: u64,
    pub section: Section,
    pub within: Option<Within>,
    pub is_global: bool,
    pub is_based: bool,
    /// It is, or is part of, a TYPEDEF.
    pub is_type: bool,
    /// A statement may not store into it.
    pub is_constant: bool,
    /// The compiler declared it: it is a special register, an index name or the like.
    pub is_synthetic: bool,
    /// It contains a table with DEPENDING ON.
    pub is_variable: bool,
    /// `None` until all its subordinate items are declared.
    pub shape: Option<Rc<Shape>>,
    /// The OCCURS clause, until its names are resolved.
    pub occurs: Option<Box<ast::Occurs>>,

    pub indexes: Vec<ItemId>,
    pub keys: Vec<SortKey>,
    /// The greatest alignment that SYNCHRONIZED asks for within it.
    pub alignment: usize,
}

/// What an entry takes from its surroundings.
#[derive(Clone, Copy, Default)]
struct Setting {
    section: Section,
    file: Option<FileId>,
    parent: Option<ItemId>,
    usage: Option<Usage>,
    sign: Option<Sign>,
    synchronized: bool,
    is_global: bool,
    is_type: bool,
    /// Where it goes unless it redefines.
    offset: usize,
}

impl Checker<'_> {
    /// Declares the entries of a section, or of a file with whether that is GLOBAL. Gives the records.
    pub fn records(
        &mut self,
        entries: Vec<ast::DataEntry>,
        section: Section,
        file: Option<(FileId, bool)>,
    ) -> Vec<ItemId> {
        let is_global = file.is_some_and(|file| file.1);
        let setting = Setting { section, file: file.map(|file| file.0), is_global, ..Setting::default() };
        let mut records = Vec::new();
        for node in self.hierarchy(entries) {
            if node.is_constant() {
                self.declare_constant(&node, None);
            } else if let Some(record) =
                self.in_context(node.entry.span(), "entry", |this| this.declare(&node, setting, &records))
            {
                records.push(record);
            }
        }
        records.retain(|&record| !self.facts[record].is_type);
        records
    }

    /// The bytes of all the occurrences of an item.
    pub fn extent(&self, id: ItemId) -> usize {
        let item = self.item(id);
        item.length.saturating_mul(item.occurs.as_ref().map_or(1, |occurs| occurs.greatest))
    }

    fn declare(&mut self, node: &Node, setting: Setting, earlier: &[ItemId]) -> Option<ItemId> {
        let span = node.entry.span();
        if self.unit.items.len() >= MOST_ITEMS {
            let message = DataMessage::TooManyItems { limit: MOST_ITEMS };
            let is_first = self.diagnostics.last().is_none_or(|last| !last.says(message.clone()));
            return if is_first { self.fail(span, message) } else { None };
        }
        let mut description = self.description(node);
        self.check_placement(&description, node, setting);
        let original = description.redefines.as_ref().and_then(|name| self.redefined(name, node, earlier));
        let shape = &mut description.shape;
        shape.usage = shape.usage.or(setting.usage);
        shape.synchronized |= setting.synchronized;
        let is_group = shape.children.iter().any(|child| child.is_item());
        let elementary = self.own_format(&description, is_group, setting.sign, span);
        let alignment = elementary.filter(|_| description.shape.synchronized).map_or(1, Elementary::alignment);
        let Elementary { format, category, length } = elementary.unwrap_or(Elementary::text(1));
        let area = match original.or(setting.parent) {
            Some(neighbour) => self.item(neighbour).area,
            None => self.record_area(&description, node, setting),
        };
        self.unit.areas[area].is_volatile |= description.shape.is_volatile;
        let id = self.unit.items.alloc(Item {
            name: node.entry.name.as_ref().map(|name| name.word.written.to_string()),
            parent: setting.parent,
            children: Vec::new(),
            offset: original.map_or(setting.offset.next_multiple_of(alignment), |original| self.item(original).offset),
            occurs: None,
            redefines: original.is_some(),
            values: Vec::new(),
            any: description.any,
            sized_by: None,
            span,
            area,
            length,
            format,
            category,
        });
        let within = setting.parent.map(Within::Item).or(setting.file.map(Within::File));
        let is_global = setting.is_global || description.is_global;
        let is_type = setting.is_type || description.is_type;
        let level = node.level();
        let section = setting.section;
        let is_based = description.is_based;
        let facts = Facts { level, section, within, is_global, is_type, is_based, alignment, ..Facts::default() };
        self.facts.insert(id, facts);
        if let Some(name) = node.entry.name.as_ref().filter(|_| !setting.is_type) {
            let symbol = match elementary {
                None => Symbol::Broken,
                Some(_) if is_type => Symbol::Type(id),
                Some(_) => Symbol::Item(id),
            };
            self.check_data_name(name, within);
            self.define(name, symbol, within, is_global);
        }
        if let Some(occurs) = &description.occurs {
            self.declare_table(id, occurs);
        }
        let shape = &description.shape;
        let sign = shape.sign.map(|sign| sign.value).or(setting.sign);
        let usage = shape.usage;
        let synchronized = shape.synchronized;
        let offset = self.item(id).offset;
        let inner = Setting { parent: Some(id), usage, sign, synchronized, is_global, is_type, offset, ..setting };
        self.declare_children(id, &shape.children, inner);
        self.finish_layout(id, original);
        if let Some(values) = shape.values.as_ref().filter(|_| elementary.is_some()) {
            self.value_clause(id, values);
        }
        let sign = sign.filter(|_| is_group || matches!(format, Format::Numeric(numeric) if numeric.signed));
        let sign =
            sign.filter(|_| matches!(usage, None | Some(Usage::Display))).map(|value| ast::Spanned { value, span });
        self.facts[id].shape = Some(Rc::new(Shape { sign, ..description.shape }));
        Some(id)
    }

    fn check_data_name(&mut self, name: &ast::Name, within: Option<Within>) {
        if !self.dialect.program_name_redefinition && name.text().eq_ignore_ascii_case(&self.program().name) {
            self.tolerate(
                name.span,
                NameMessage::DataNamedAsProgram { name: name.to_string(), dialect: self.dialect.name.clone() },
            );
        }
        // Only the latest is looked at, since a name may be in thousands of records.
        let twin = self.scope.names.get(name.text()).and_then(|all| all.last()).filter(|last| last.within == within);
        if let Some(twin) = twin {
            let warning = Diagnostic::warning(
                Warning::Redefinition,
                name.span,
                NameMessage::Indistinguishable { name: name.to_string() },
            );
            self.report(warning.with_label(twin.span, Note::AlsoDefinedHere));
        }
    }

    fn own_format(
        &mut self,
        description: &Description,
        is_group: bool,
        sign: Option<Sign>,
        span: Span,
    ) -> Option<Elementary> {
        let shape = &description.shape;
        if !is_group {
            let is_hidden = description.is_damaged && shape.picture.is_none();
            return if is_hidden { None } else { self.elementary(shape, sign, span) };
        }
        if let Some(picture) = &shape.picture {
            self.error(picture.span, DataMessage::GroupWithPicture);
        }
        if shape.justified || shape.blank_when_zero {
            self.error(span, DataMessage::GroupWithElementaryClause);
        }
        Some(Elementary { format: Format::Group, category: Category::Group, length: 0 })
    }

    fn declare_children(&mut self, id: ItemId, children: &[Rc<Node>], mut setting: Setting) {
        let start = setting.offset;
        let mut declared = Vec::new();
        self.scope.next_offset = start;
        for child in children {
            match child.level() {
                _ if child.is_constant() => self.declare_constant(child, Some(id)),
                66 | 88 if setting.is_type => {}
                88 => self.in_context(child.entry.span(), "entry", |this| this.declare_condition_name(child, id)),
                66 => self.in_context(child.entry.span(), "entry", |this| this.declare_renames(child, id)),
                _ => {
                    let Some(item) =
                        self.in_context(child.entry.span(), "entry", |this| this.declare(child, setting, &declared))
                    else {
                        continue;
                    };
                    declared.push(item);
                    self.unit.items[id].children.push(item);
                    setting.offset = setting.offset.max(self.item(item).offset + self.extent(item));
                    self.unit.items[id].length = setting.offset - start;
                    self.facts[id].alignment = self.facts[id].alignment.max(self.facts[item].alignment);
                    self.facts[id].is_variable |= self.is_or_has_variable_table(item);
                }
            }
        }
        let mut before_last = declared.iter().rev().skip_while(|&&item| self.item(item).redefines).skip(1);
        if let Some(&table) = before_last.find(|&&item| self.is_or_has_variable_table(item))
            && !(self.dialect.complex_odo || self.dialect.odoslide)
        {
            let message = TableMessage::ItemAfterVariableTable { name: self.name_of(table) };
            self.report(Diagnostic::error(self.item(table).span, message).with_help(Note::ComplexOdoAllows));
        }
    }

    fn is_or_has_variable_table(&self, item: ItemId) -> bool {
        let facts = &self.facts[item];
        facts.is_variable || facts.occurs.as_ref().is_some_and(|occurs| occurs.depending.is_some())
    }

    fn finish_layout(&mut self, id: ItemId, original: Option<ItemId>) {
        let alignment = self.facts[id].alignment;
        let span = self.item(id).span;
        let is_unbounded = self.facts[id].occurs.as_ref().is_some_and(|occurs| occurs.most.is_none());
        let item = &mut self.unit.items[id];
        if let Some(occurs) = &mut item.occurs {
            // Slack bytes end each element, so that the next is aligned like the first.
            if occurs.greatest > 1 {
                item.length = item.length.next_multiple_of(alignment);
            }
            if is_unbounded {
                occurs.greatest = super::table::UNBOUNDED_LENGTH.saturating_sub(item.offset) / item.length.max(1);
            }
        }
        let is_based = matches!(self.unit.areas[self.item(id).area].residence, Residence::Based { .. });
        let limit = if is_based { MAX_LENGTH } else { LONGEST_STORED };
        if self.extent(id) > limit {
            self.error(span, DataMessage::ItemTooLong { name: self.name_of(id), limit });
            self.unit.items[id].length = 1;
            self.unit.items[id].occurs = None;
        }
        let item = self.item(id);
        let extent = self.extent(id);
        let area = item.area;
        let is_record = item.parent.is_none();
        self.scope.next_offset = item.offset + item.length;
        if original.is_some() && !is_record && self.is_or_has_variable_table(id) && !self.dialect.complex_odo {
            self.error(span, DataMessage::VariableRedefinition);
        }
        if let Some(original) = original.filter(|&original| extent > self.extent(original)) {
            if !is_record || matches!(self.unit.areas[area].residence, Residence::External(_)) {
                self.uses(Feature::LargerRedefines, span);
            } else {
                self.warn(
                    Warning::LargerRecordRedefines,
                    span,
                    DataMessage::LargerRedefinition { original: self.name_of(original) },
                );
            }
        }
        if is_record {
            let area = &mut self.unit.areas[area];
            area.length = area.length.max(extent);
            area.records.push(id);
        }
    }

    /// The item that a REDEFINES clause names: the last one at this level, or the one that that redefines.
    fn redefined(&mut self, written: &ast::Expression, node: &Node, earlier: &[ItemId]) -> Option<ItemId> {
        let Some(name) = written.as_name() else { return self.fail(written.span, DataMessage::RedefinesNotAName) };
        if !name.qualifiers.is_empty() {
            self.tolerate(written.span, DataMessage::RedefinesQualified);
        }
        let is_named = |&item: &ItemId| {
            self.item(item).name.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name.name.text()))
        };
        let Some(position) = earlier.iter().rposition(is_named) else {
            self.resolve_item(name)?;
            return self.fail(written.span, DataMessage::RedefinesOtherGroup { name: name.to_string() });
        };
        let original = earlier[position];
        if earlier[position + 1..].iter().any(|&between| !self.item(between).redefines) {
            let message = DataMessage::RedefinesNotAdjacent { name: name.to_string() };
            if node.level() == 1 { self.tolerate(written.span, message) } else { self.error(written.span, message) }
        } else if self.item(original).redefines && !self.dialect.indirect_redefines {
            self.error(written.span, DataMessage::RedefinesRedefinition { name: name.to_string() });
        } else if self.facts[original].level != node.level() && self.item(original).parent.is_none() {
            self.tolerate(written.span, DataMessage::RedefinesOtherLevel { name: name.to_string() });
        } else if self.item(original).any.is_some() {
            self.error(written.span, DataMessage::RedefinesAnyItem { name: name.to_string() });
        } else if self.is_or_has_variable_table(original) && !self.dialect.complex_odo {
            self.error(written.span, DataMessage::RedefinesVariableItem { name: name.to_string() });
        }
        Some(original)
    }

    fn check_placement(&mut self, description: &Description, node: &Node, setting: Setting) {
        let is_inner = setting.parent.is_some();
        let is_unnamed = node.entry.name.is_none();
        let is_external = description.external.is_some();
        let is_based = description.is_based;
        let section = setting.section;
        let is_any = description.any.is_some();
        let symbols = if description.any == Some(Any::Numeric) { "9" } else { "XxNn1" };
        let has_one_symbol = description.shape.picture.as_ref().is_none_or(|picture| {
            let count = picture.value.strip_prefix(|symbol| symbols.contains(symbol));
            count.is_some_and(|count| count.is_empty() || count.trim_start_matches(['(', '0']) == "1)")
        });
        let faults = [
            (is_external && (is_inner || section != Section::Working), DataMessage::MisplacedExternal),
            (is_based && (is_inner || section == Section::File), DataMessage::MisplacedBased),
            (description.is_global && is_inner, DataMessage::GlobalBelowRecord),
            (description.is_global && section == Section::Local, DataMessage::GlobalInLocalStorage),
            (description.is_type && is_inner, DataMessage::TypedefBelowRecord),
            (is_any && !has_one_symbol, DataMessage::AnyWithWrongPicture),
            (is_any && description.shape.values.is_some(), DataMessage::AnyWithValue),
            (section == Section::File && node.level() == 77, DataMessage::Level77InFileSection),
            (is_external && is_based, DataMessage::ExternalAndBased),
            ((is_external || is_based) && description.redefines.is_some(), DataMessage::ExternalOrBasedRedefinition),
            (
                (is_external || is_based || description.is_global || description.is_type) && is_unnamed,
                DataMessage::ItemWithoutName,
            ),
            (is_any && (is_inner || is_based || section != Section::Linkage), DataMessage::MisplacedAny),
            (
                is_any
                    && (description.occurs.is_some() || description.shape.children.iter().any(|child| child.is_item())),
                DataMessage::AnyOnGroupOrTable,
            ),
        ];
        faults.into_iter().filter(|fault| fault.0).for_each(|fault| self.error(node.entry.span(), fault.1));
    }

    fn record_area(&mut self, description: &Description, node: &Node, setting: Setting) -> AreaId {
        let residence = match (setting.section, setting.file, &description.external) {
            _ if description.is_type => Residence::Based { local: false },
            (_, Some(file), _) => return self.unit.files[file].area,
            (_, _, Some(literal)) => {
                let own = node.entry.name.as_ref().map_or("", |name| name.text());
                Residence::External(self.shared_name(literal.as_ref(), own))
            }
            (Section::Linkage, ..) => Residence::Based { local: self.program().recursive },
            (section, ..) if description.is_based => Residence::Based { local: section == Section::Local },
            (Section::Local, ..) => Residence::Local,
            _ => Residence::Working,
        };
        self.new_area(residence)
    }

    pub fn new_area(&mut self, residence: Residence) -> AreaId {
        self.unit.areas.alloc(Area {
            owner: self.scope.program,
            residence,
            length: 0,
            records: Vec::new(),
            is_volatile: false,
        })
    }

    /// The name under which something EXTERNAL is known in the run unit, where a hyphen and an underscore are alike.
    pub(super) fn shared_name(&mut self, literal: Option<&ast::Expression>, own: &str) -> String {
        let literal = literal.and_then(|literal| self.text_constant(literal));
        literal.map_or_else(|| own.to_owned(), |bytes| String::from_utf8_lossy(&bytes).into_owned()).replace('-', "_")
    }

    pub(super) fn declare_constant(&mut self, node: &Node, parent: Option<ItemId>) {
        let entry = &node.entry;
        if node.level() == 78 {
            self.uses(Feature::Constant78, entry.level.span);
        } else if node.level() != 1 {
            self.error(entry.level.span, DataMessage::ConstantLevel);
        }
        let Some(name) = &entry.name else { return self.error(entry.span(), DataMessage::ConstantWithoutName) };
        self.scope.is_in_constant = true;
        let literal = entry.clauses.list.iter().find_map(|clause| match &clause.value {
            Clause::Constant(value) => Some(self.constant(value)),
            Clause::ConstantFrom(name) => Some(self.directive_constant(name)),
            _ => None,
        });
        self.scope.is_in_constant = false;
        if literal.is_none() && !entry.clauses.is_damaged {
            self.error(name.span, DataMessage::ConstantWithoutValue);
        }
        let symbol = literal.flatten().map_or(Symbol::Broken, Symbol::Constant);
        // Copybooks often give the same constant again.
        if let (Some(Symbol::Constant(known)), Symbol::Constant(new)) = (self.peek(&name.clone().into()), &symbol)
            && known == new
        {
            return;
        }
        self.define(name, symbol, parent.map(Within::Item), true);
    }
}
