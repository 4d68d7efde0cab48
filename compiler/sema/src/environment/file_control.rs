//! SELECT and I-O-CONTROL. A file is declared before the DATA DIVISION, and its clauses are resolved after.

use ferrocob_source::{AssignClause, Feature, Span, Warning};
use ferrocob_syntax::ast::{self, AssignBinding, AssignDevice, SelectClause};
use ferrocob_values::Format;
use ferrocob_values::format::Encoding;

use crate::checker::Checker;
use crate::data::Section;
use crate::message::{FileMessage, Unsupported};
use crate::model::{
    Access, Category, Device, Expression, File, FileId, ItemId, Key, Literal, LockMode, Organization, Reference,
    Residence, Sharing,
};
use crate::name::{Symbol, Within};

/// The length of the item that ASSIGN defines.
const IMPLICIT_NAME_LENGTH: usize = 1023;

pub struct Selected {
    pub file: FileId,
    pub select: ast::Select,
}

impl Checker<'_> {
    pub fn select_files(&mut self, environment: &ast::Environment) -> Vec<Selected> {
        let selected: Vec<Selected> = environment.files.iter().map(|select| self.declare_file(select)).collect();
        for same in &environment.same_areas {
            let files = self.each(&same.value.files, Self::resolve_file).unwrap_or_default();
            if let (true, [first, rest @ ..]) = (same.value.shares_record, &files[..]) {
                rest.iter().for_each(|&file| self.unit.files[file].area = self.unit.files[*first].area);
            }
        }
        self.each(&environment.mentioned_files, Self::resolve_file);
        selected
    }

    fn declare_file(&mut self, select: &ast::Select) -> Selected {
        let owner = self.scope.program;
        let area = self.new_area(Residence::Working);
        let name = select.name.word.written.to_string();
        let file = self.unit.files.alloc(File {
            assign: Expression::text(name.clone()),
            span: select.name.span,
            optional: select.is_optional.unwrap_or(self.dialect.optional_file),
            name,
            owner,
            area,
            external: None,
            organization: Organization::Sequential,
            access: Access::Sequential,
            sharing: Sharing::Unspecified,
            lock_mode: LockMode::Unspecified,
            multiple_locks: false,
            device: Device::Disk,
            print: false,
            advances_first: false,
            has_earlier_layout: false,
            least_length: 0,
            greatest_length: 0,
            depending: None,
            status: None,
            relative_key: None,
            keys: Vec::new(),
            linage: None,
            code_set: None,
            coded_items: Vec::new(),
            collation: None,
        });
        self.define(&select.name, Symbol::File(file), None, false);
        let mut organization = None;
        let mut is_named_printer = false;
        for clause in &select.clauses.list {
            let described = &mut self.unit.files[file];
            match &clause.value {
                SelectClause::Organization(written) => {
                    organization = Some(match written {
                        ast::Organization::Sequential => Organization::Sequential,
                        ast::Organization::LineSequential => Organization::LineSequential,
                        ast::Organization::Relative => Organization::Relative,
                        ast::Organization::Indexed => Organization::Indexed,
                    })
                }
                SelectClause::RecordDelimiter(name) if name.text() == "LINE-SEQUENTIAL" => {
                    described.organization = Organization::LineSequential;
                }
                SelectClause::Assign(assign) => {
                    described.print =
                        assign.is_line_advancing || matches!(assign.device, Some(AssignDevice::Printer(_)));
                    described.advances_first = described.print;
                    is_named_printer = described.print && !assign.is_line_advancing && assign.target.is_some();
                    let has_lines = match assign.device {
                        None | Some(AssignDevice::Disk) => false,
                        Some(AssignDevice::Lines) => true,
                        Some(_) => assign.target.is_none(),
                    };
                    if has_lines || described.print {
                        described.organization = Organization::LineSequential;
                    }
                }
                _ => {}
            }
        }
        let described = &mut self.unit.files[file];
        if let Some(written) = organization.filter(|&written| written != Organization::Sequential) {
            described.organization = written;
        }
        described.has_earlier_layout =
            described.print && organization.map_or(is_named_printer, |written| written == Organization::Sequential);
        Selected { file, select: select.clone() }
    }

    pub fn finish_file(&mut self, Selected { file, select }: &Selected) {
        let file = *file;
        // The prime key comes first, wherever it is written.
        let (prime, rest): (Vec<_>, Vec<_>) =
            select.clauses.list.iter().partition(|clause| matches!(clause.value, SelectClause::RecordKey(_)));
        let has_prime = !prime.is_empty();
        let mut is_sound = !select.clauses.is_damaged;
        self.refuse_repeats(&select.clauses.list, |clause| {
            matches!(
                clause,
                SelectClause::AlternateKey(_) | SelectClause::CollatingSequence { .. } | SelectClause::Comment
            )
        });
        for clause in prime.into_iter().chain(rest) {
            is_sound &= self.select_clause(file, &clause.value, clause.span).is_some();
        }
        let described = &self.unit.files[file];
        let organization = described.organization;
        let is_assigned = select.clauses.list.iter().any(|clause| matches!(clause.value, SelectClause::Assign(_)));
        let is_keyed = matches!(organization, Organization::Indexed | Organization::Relative);
        let is_sequential = described.access == Access::Sequential;
        let name = &select.name;
        let faults = [
            (!is_assigned && organization != Organization::Sort, FileMessage::NoAssign { name: name.to_string() }),
            (organization == Organization::Indexed && !has_prime, FileMessage::NoRecordKey { name: name.to_string() }),
            (
                organization != Organization::Indexed && !described.keys.is_empty(),
                FileMessage::RecordKeyNotIndexed { name: name.to_string() },
            ),
            (
                organization == Organization::Relative && !is_sequential && described.relative_key.is_none(),
                FileMessage::NoRelativeKey { name: name.to_string() },
            ),
            (
                organization != Organization::Relative && described.relative_key.is_some(),
                FileMessage::RelativeKeyNotRelative { name: name.to_string() },
            ),
            (!is_keyed && !is_sequential, FileMessage::RandomAccessNotKeyed { name: name.to_string() }),
        ];
        for (_, fault) in faults.into_iter().filter(|fault| fault.0 && is_sound) {
            self.error(select.name.span, fault);
        }
    }

    fn select_clause(&mut self, file: FileId, clause: &SelectClause, span: Span) -> Option<()> {
        match clause {
            SelectClause::Assign(assign) => self.assign(file, assign)?,
            SelectClause::Access(access) => {
                self.unit.files[file].access = match access {
                    ast::Access::Sequential => Access::Sequential,
                    ast::Access::Random => Access::Random,
                    ast::Access::Dynamic => Access::Dynamic,
                }
            }
            SelectClause::RecordKey(key) if self.unit.files[file].organization == Organization::Relative => {
                self.tolerate(span, FileMessage::RecordKeyOnRelative);
                self.relative_key(file, &key.name)?;
            }
            SelectClause::RecordKey(key) | SelectClause::AlternateKey(key) => self.key(file, key)?,
            SelectClause::ActualKey(name) if self.unit.files[file].relative_key.is_some() => {
                _ = self.resolve_item(name)?
            }
            SelectClause::RelativeKey(name) | SelectClause::ActualKey(name) => self.relative_key(file, name)?,
            SelectClause::Status { status, secondary } => {
                let reference = self.plain_reference(status)?;
                if self.item(reference.item).length != 2 {
                    self.tolerate(status.span(), FileMessage::StatusLength { status: status.to_string() });
                }
                let item = self.item(reference.item);
                if item.category == Category::Alphabetic
                    || matches!(item.format, Format::Numeric(numeric) if numeric.scale != 0 || !matches!(numeric.encoding, Encoding::Zoned { .. }))
                {
                    self.tolerate(status.span(), FileMessage::StatusCategory);
                }
                if self.facts[reference.item].section == Section::File {
                    self.tolerate(status.span(), FileMessage::StatusInFileSection);
                }
                self.optional(secondary.as_ref(), Self::plain_reference)?;
                self.unit.files[file].status = Some(reference);
            }
            SelectClause::Lock { mode, is_multiple } => {
                self.unit.files[file].multiple_locks = *is_multiple;
                self.unit.files[file].lock_mode = match mode {
                    ast::LockMode::Manual => LockMode::Manual,
                    ast::LockMode::Automatic => LockMode::Automatic,
                    ast::LockMode::Exclusive => LockMode::Exclusive,
                }
            }
            SelectClause::Sharing(sharing) => self.unit.files[file].sharing = crate::statement::sharing(Some(*sharing)),
            SelectClause::CollatingSequence { keys, alphabet } if !keys.is_empty() => {
                self.resolve_alphabet(alphabet);
                self.each(keys, Self::resolve);
                return self.unsupported(span, Unsupported::KeyCollatingSequence);
            }
            SelectClause::CollatingSequence { alphabet, .. } => {
                self.unit.files[file].collation = self.resolve_alphabet(alphabet)?.collation();
            }
            SelectClause::RecordDelimiter(name) => {
                if name.text().ends_with("-SEQUENTIAL") {
                    self.uses(Feature::SequentialDelimiters, name.span);
                }
                let fitting = if name.text() == "LINE-SEQUENTIAL" {
                    Organization::LineSequential
                } else {
                    Organization::Sequential
                };
                if ![fitting, Organization::Sort].contains(&self.unit.files[file].organization) {
                    self.tolerate(span, FileMessage::DelimiterAgainstOrganization);
                }
            }
            SelectClause::Password(name) => self.password(file, name)?,
            SelectClause::NominalKey(name) => _ = self.resolve_item(name)?,
            SelectClause::MassUpdate if self.unit.files[file].organization != Organization::Indexed => {
                return self.fail(span, FileMessage::MassUpdateNotIndexed);
            }
            SelectClause::Padding(character) => _ = self.value(character)?,
            SelectClause::Organization(_) | SelectClause::MassUpdate | SelectClause::Comment => {}
        }
        Some(())
    }

    fn password(&mut self, file: FileId, name: &ast::QualifiedName) -> Option<()> {
        self.warn(Warning::Pending, name.span(), FileMessage::PasswordWithoutEffect);
        let item = self.resolve_item(name)?;
        let is_external = matches!(self.unit.areas[self.item(item).area].residence, Residence::External(_));
        if self.unit.files[file].external.is_some() && !is_external {
            return self.fail(name.span(), FileMessage::PasswordNotExternal { name: name.to_string() });
        }
        Some(())
    }

    /// Once the sizes of the records are known.
    pub fn check_delimiter(&mut self, Selected { file, select }: &Selected) {
        let described = &self.unit.files[*file];
        let delimiter =
            select.clauses.list.iter().find(|clause| matches!(clause.value, SelectClause::RecordDelimiter(_)));
        if let Some(clause) = delimiter.filter(|_| described.least_length == described.greatest_length) {
            self.uses(Feature::RecordDelimWithFixedRecs, clause.span);
        }
    }

    /// `select-working`.
    fn require_working(&mut self, item: &Reference) {
        if self.dialect.select_working && !matches!(self.facts[item.item].section, Section::Working | Section::Local) {
            let message =
                FileMessage::NotInWorkingStorage { name: self.name_of(item.item), dialect: self.dialect.name.clone() };
            self.tolerate(item.span, message);
        }
    }

    pub fn check_committed(&mut self, names: &[ast::QualifiedName]) {
        for name in names {
            let is_fit = match self.resolve(name) {
                Some(Symbol::File(file)) => self.unit.files[file].organization != Organization::Sort,
                Some(Symbol::Item(item)) => self.item(item).parent.is_none() && !self.item(item).redefines,
                other => other.is_none(),
            };
            if !is_fit {
                self.error(name.span(), FileMessage::InvalidApplyCommit);
            }
        }
    }

    fn assign(&mut self, file: FileId, assign: &ast::Assign) -> Option<()> {
        let Some(target) = &assign.target else {
            let described = &mut self.unit.files[file];
            match assign.device {
                Some(AssignDevice::Keyboard) => described.device = Device::Keyboard,
                Some(AssignDevice::Display) => described.device = Device::Display,
                Some(AssignDevice::Printer(name)) => described.assign = Expression::text(name),
                Some(AssignDevice::Disk | AssignDevice::Lines) | None => {}
            }
            return Some(());
        };
        let is_external = match assign.binding {
            Some(binding) => binding == AssignBinding::External,
            None => self.dialect.assign_clause == AssignClause::External,
        };
        self.unit.files[file].assign = match target.as_name().filter(|name| name.qualifiers.is_empty()) {
            // As on IBM, what comes before the last hyphen only describes the device.
            Some(name) if is_external => Expression::text(name.name.word.written.rsplit('-').next()?),
            _ if assign.binding == Some(AssignBinding::Variable) => self.value(target)?,
            _ => self.assigned_name(target)?,
        };
        if let Expression::Data(item) = self.unit.files[file].assign.clone() {
            self.require_working(&item);
        }
        Some(())
    }

    /// A word that names no value stands for itself, and may become an item.
    pub fn assigned_name(&mut self, target: &ast::Expression) -> Option<Expression> {
        let is_word = |name: &&ast::QualifiedName| {
            name.qualifiers.is_empty()
                && !matches!(self.peek(name), Some(Symbol::Item(_) | Symbol::Constant(_) | Symbol::Condition(_)))
        };
        let Some(name) = target.as_name().filter(is_word) else { return self.value(target) };
        let written = Literal::Text(name.name.word.written.as_bytes().to_vec());
        if !self.candidates(name).is_empty() {
            return Some(Expression::Literal(written));
        }
        if !self.dialect.implicit_assign_dynamic_var {
            return self.value(target);
        }
        self.warn(Warning::ImplicitDefine, target.span, FileMessage::ImplicitAssignItem { name: name.to_string() });
        let item = self.text_item(Some(&name.name.word.written), IMPLICIT_NAME_LENGTH, target.span);
        self.unit.items[item].values = vec![written];
        self.define(&name.name, Symbol::Item(item), None, true);
        Some(Expression::Data(Reference::to(item, target.span)))
    }

    fn relative_key(&mut self, file: FileId, name: &ast::QualifiedName) -> Option<()> {
        let key = self.plain_reference(name)?;
        if !self.item(key.item).category.is_number() || self.has_fraction(&Expression::Data(key.clone())) {
            return self.fail(name.span(), FileMessage::RelativeKeyNotInteger { name: name.to_string() });
        }
        if self.item(key.item).area == self.unit.files[file].area {
            self.tolerate(name.span(), FileMessage::RelativeKeyInRecord);
        } else if matches!(self.item(key.item).format, Format::Numeric(numeric) if numeric.signed) {
            self.tolerate(name.span(), FileMessage::RelativeKeySigned);
        }
        self.require_working(&key);
        self.unit.files[file].relative_key = Some(key);
        Some(())
    }

    fn key(&mut self, file: FileId, key: &ast::Key) -> Option<()> {
        self.optional(key.password.as_ref(), |this, name| this.password(file, name));
        let names = if key.parts.is_empty() { std::slice::from_ref(&key.name) } else { &key.parts };
        let parts = self.each(names, |this, name| this.key_part(file, name))?;
        let suppress =
            self.optional(key.suppress.as_ref(), |this, written| match this.text_constant(written)?[..] {
                [byte] => Some(byte),
                _ => this.unsupported(written.span, Unsupported::LongSuppressWhen),
            })?;
        let position = self.unit.files[file].keys.len();
        if !key.parts.is_empty() {
            self.define(&key.name.name, Symbol::SplitKey(file, position), Some(Within::File(file)), true);
        }
        self.unit.files[file].keys.push(Key { parts, duplicates: key.has_duplicates, suppress });
        Some(())
    }

    pub fn key_part(&mut self, file: FileId, name: &ast::QualifiedName) -> Option<ItemId> {
        let item = self.resolve_item_in(name, Within::File(file))?;
        if self.item(item).area != self.unit.files[file].area {
            let file = self.unit.files[file].name.to_ascii_uppercase();
            return self.fail(name.span(), FileMessage::KeyOutsideRecord { name: name.to_string(), file });
        }
        Some(item)
    }
}
