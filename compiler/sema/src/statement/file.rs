//! The statements on files.

use ferrocob_source::{Span, Warning};
use ferrocob_syntax::ast::{self, CloseMode, Direction, Name, RecordLock, Spanned, StartPosition, WriteTarget};

use crate::checker::Checker;
use crate::constant::known_integer;
use crate::data::Elementary;
use crate::environment::Mnemonic;
use crate::message::InputOutputMessage;
use crate::model::{
    Access, Action, Advancing, Close, Expression, FileId, FileOperation, FileStatement, Handlers, Literal, Lock,
    LockMode, OpenMode, Organization, Read, Reference, Sharing, Start,
};
use crate::name::{Symbol, Within};

pub fn open_mode(mode: ast::OpenMode) -> OpenMode {
    match mode {
        ast::OpenMode::Input => OpenMode::Input,
        ast::OpenMode::Output => OpenMode::Output,
        ast::OpenMode::InputOutput => OpenMode::InputOutput,
        ast::OpenMode::Extend => OpenMode::Extend,
    }
}

pub fn sharing(written: Option<ast::Sharing>) -> Sharing {
    match written {
        None => Sharing::Unspecified,
        Some(ast::Sharing::AllOther) => Sharing::All,
        Some(ast::Sharing::NoOther) => Sharing::NoOther,
        Some(ast::Sharing::ReadOnly) => Sharing::ReadOnly,
    }
}

fn lock(written: Option<Spanned<RecordLock>>) -> Lock {
    match written.map(|lock| lock.value) {
        None => Lock::Unspecified,
        Some(RecordLock::Lock) => Lock::Lock,
        Some(RecordLock::KeptLock) => Lock::Kept,
        Some(RecordLock::NoLock) => Lock::NoLock,
        Some(RecordLock::Ignore) => Lock::Ignore,
        Some(RecordLock::Wait) => Lock::Wait,
        Some(RecordLock::Skip) => Lock::AdvanceOverLocked,
    }
}

impl Checker<'_> {
    pub fn emit_file(&mut self, file: FileId, operation: FileOperation, mut handlers: Handlers) {
        let mut debugging = match operation {
            FileOperation::Write { .. } | FileOperation::Rewrite { .. } | FileOperation::Release { .. } => {
                self.debug_noted_items();
                Vec::new()
            }
            _ => self.collect(|this| this.debug_file(file, matches!(operation, FileOperation::Read { .. }))),
        };
        if handlers.on.is_some() && !debugging.is_empty() {
            if !matches!(operation, FileOperation::Read { .. }) {
                handlers.on.get_or_insert_default().splice(..0, debugging.clone());
            }
            handlers.not_on.get_or_insert_default().splice(..0, std::mem::take(&mut debugging));
        }
        self.note_transfer("USE PROCEDURE");
        self.emit(Action::File(Box::new(FileStatement { file, operation, handlers })));
        self.body.output.extend(debugging);
    }

    /// A file of an SD entry if `is_sort`, and otherwise of an FD entry.
    pub(super) fn file_of_kind(&mut self, name: &Name, is_sort: bool) -> Option<FileId> {
        let file = self.resolve_file(name)?;
        self.require_kind(file, is_sort, name.span)
    }

    fn require_kind(&mut self, file: FileId, is_sort: bool, span: Span) -> Option<FileId> {
        let described = &self.unit.files[file];
        let verb = self.body.origin;
        if (described.organization == Organization::Sort) == is_sort {
            return Some(file);
        }
        let name = described.name.to_ascii_uppercase();
        let entry = if is_sort { "SD" } else { "FD" };
        self.fail(span, InputOutputMessage::WrongKindOfFile { verb, entry, name })
    }

    pub fn is_keyed(&self, file: FileId) -> bool {
        matches!(self.unit.files[file].organization, Organization::Indexed | Organization::Relative)
    }

    pub(super) fn open_files(&mut self, files: &[ast::OpenFile]) {
        for (position, open) in files.iter().enumerate() {
            if files[..position].iter().any(|earlier| earlier.name.text() == open.name.text()) {
                self.error(open.name.span, InputOutputMessage::OpenedTwice { name: open.name.to_string() });
            }
            self.open(open);
        }
    }

    fn open(&mut self, open: &ast::OpenFile) -> Option<()> {
        let file = self.file_of_kind(&open.name, false)?;
        if open.is_reversed && (open_mode(open.mode) != OpenMode::Input || self.is_keyed(file)) {
            return self.fail(open.name.span, InputOutputMessage::InvalidReversed);
        }
        let mode = if open.is_reversed { OpenMode::Reversed } else { open_mode(open.mode) };
        let operation = FileOperation::Open { mode, sharing: sharing(open.sharing) };
        self.retry(file, open.retry.as_ref())?;
        self.emit_file(file, operation, Handlers::default());
        Some(())
    }

    fn retry(&mut self, file: FileId, retry: Option<&ast::Retry>) -> Option<()> {
        let operation = match retry {
            None => return Some(()),
            Some(ast::Retry::Forever) => FileOperation::Retry { limit: None, is_time: true },
            Some(ast::Retry::Times(count)) => FileOperation::Retry { limit: Some(self.number(count)?), is_time: false },
            Some(ast::Retry::Seconds(time)) => FileOperation::Retry { limit: Some(self.number(time)?), is_time: true },
        };
        self.emit(Action::File(Box::new(FileStatement { file, operation, handlers: Handlers::default() })));
        Some(())
    }

    pub(super) fn close(&mut self, name: &Name, mode: CloseMode) -> Option<()> {
        let how = match mode {
            CloseMode::Plain => Close::Plain,
            CloseMode::Reel => Close::Unit,
            CloseMode::ReelForRemoval => Close::UnitRemoval,
            CloseMode::NoRewind => Close::NoRewind,
            CloseMode::Lock => Close::Lock,
        };
        self.plain_operation(name, FileOperation::Close(how))
    }

    pub(super) fn unlock(&mut self, name: &Name) -> Option<()> {
        self.plain_operation(name, FileOperation::Unlock)
    }

    pub(super) fn delete_file(&mut self, name: &Name) -> Option<()> {
        self.plain_operation(name, FileOperation::DeleteFile)
    }

    fn plain_operation(&mut self, name: &Name, operation: FileOperation) -> Option<()> {
        let file = self.file_of_kind(name, false)?;
        self.emit_file(file, operation, Handlers::default());
        Some(())
    }

    pub(super) fn delete(
        &mut self,
        name: &Name,
        retry: Option<&ast::Retry>,
        invalid_key: &ast::Handlers,
    ) -> Option<()> {
        let file = self.file_of_kind(name, false);
        let handlers = self.handlers(invalid_key);
        if self.unit.files[file?].organization == Organization::LineSequential {
            return self.fail(name.span, InputOutputMessage::DeleteLineSequential);
        }
        self.retry(file?, retry)?;
        self.emit_file(file?, FileOperation::Delete, handlers);
        Some(())
    }

    pub(super) fn read(&mut self, read: &ast::Read) -> Option<()> {
        let file = self.file_of_kind(&read.file, false);
        let into = self.optional(read.into.as_ref(), Self::target);
        let at_end = self.handlers(&read.at_end);
        let invalid_key = self.handlers(&read.invalid_key);
        let file = file?;
        let span = read.file.span;
        self.check_lock(file, read.lock);
        let how = match (read.direction, self.unit.files[file].access) {
            (Some(Direction::Previous), _) if !self.is_keyed(file) => {
                return self.fail(span, InputOutputMessage::PreviousNotKeyed);
            }
            (Some(Direction::Previous), _) => Read::Previous,
            (Some(Direction::Next), _) | (None, Access::Sequential) => Read::Next,
            (None, Access::Dynamic) if read.at_end.is_written() && read.key.is_none() => Read::Next,
            (None, _) => Read::ByKey,
        };
        let key = match &read.key {
            Some(key) if how == Read::ByKey => self.key_position(file, key)?.0,
            Some(key) if !self.is_keyed(file) => return self.fail(key.span, InputOutputMessage::KeyNotKeyed),
            Some(key) => {
                self.warn(Warning::Others, key.span, InputOutputMessage::KeyOnSequentialRead);
                0
            }
            None => 0,
        };
        if how != Read::ByKey && read.invalid_key.is_written() && !self.is_keyed(file) {
            return self.fail(read.invalid_key.span, InputOutputMessage::InvalidKeyOnSequentialRead);
        }
        let handlers = match how {
            Read::ByKey if read.at_end.is_written() => {
                self.warn(Warning::Others, read.at_end.span, InputOutputMessage::AtEndOnReadByKey);
                Handlers { on: invalid_key.on, not_on: invalid_key.not_on.or(at_end.not_on) }
            }
            Read::ByKey => invalid_key,
            // No key of a READ in sequence is invalid, so only the NOT phrase can run.
            _ => Handlers { on: at_end.on, not_on: at_end.not_on.or(invalid_key.not_on) },
        };
        self.retry(file, read.retry.as_ref())?;
        self.emit_file(file, FileOperation::Read { how, key, lock: lock(read.lock), into: into? }, handlers);
        Some(())
    }

    fn check_lock(&mut self, file: FileId, lock: Option<Spanned<RecordLock>>) {
        if let Some(lock) = lock.filter(|_| self.unit.files[file].lock_mode == LockMode::Automatic) {
            self.tolerate(lock.span, InputOutputMessage::LockPhraseWithAutomatic);
        }
    }

    pub(super) fn return_record(&mut self, read: &ast::Read) -> Option<()> {
        let file = self.file_of_kind(&read.file, true);
        let into = self.optional(read.into.as_ref(), Self::target);
        if read.at_end.on.is_none() {
            self.tolerate(self.body.span, InputOutputMessage::ReturnWithoutAtEnd);
        }
        let handlers = self.handlers(&read.at_end);
        self.emit_file(file?, FileOperation::Return { into: into? }, handlers);
        Some(())
    }

    /// Which key an operand is, or is the start of, and its length. For a relative file it sets the RELATIVE KEY.
    fn key_position(&mut self, file: FileId, written: &ast::Expression) -> Option<(usize, Expression)> {
        if let Some(&Symbol::SplitKey(owner, position)) = written.as_name().and_then(|name| self.peek(name))
            && owner == file
        {
            return Some((position, self.key_length(file, position)));
        }
        let operand = match written.as_name() {
            Some(name) => Reference::to(self.resolve_item_in(name, Within::File(file))?, written.span),
            None => self.target(written)?,
        };
        let described = &self.unit.files[file];
        if let Some(own) = described.relative_key.clone() {
            if own.item != operand.item {
                self.emit_move(Expression::Data(operand), own);
            }
            return Some((0, Expression::integer(0)));
        }
        let item = self.item(operand.item);
        let starts_here = |position: &usize| {
            let first = self.item(described.keys[*position].parts[0]);
            (first.area, first.offset) == (item.area, item.offset)
        };
        let distance = |&position: &usize| {
            let parts = &described.keys[position].parts;
            (parts[..] != [operand.item], parts.len() > 1, self.item(parts[0]).length != item.length)
        };
        match (0..described.keys.len()).filter(starts_here).min_by_key(distance) {
            Some(position) => Some((position, self.byte_length(Expression::Data(operand)))),
            None => {
                let name = self.name_of(operand.item);
                let file = described.name.to_ascii_uppercase();
                self.fail(written.span, InputOutputMessage::NotAKey { name, file })
            }
        }
    }

    fn key_length(&self, file: FileId, position: usize) -> Expression {
        let parts = self.unit.files[file].keys.get(position).into_iter().flat_map(|key| &key.parts);
        Expression::integer(parts.map(|&part| self.item(part).length).sum())
    }

    pub(super) fn start(
        &mut self,
        name: &Name,
        position: Option<&StartPosition>,
        length: Option<&ast::Expression>,
        invalid_key: &ast::Handlers,
    ) -> Option<()> {
        let file = self.file_of_kind(name, false);
        let given = self.optional(length, Self::integer);
        let handlers = self.handlers(invalid_key);
        let file = file?;
        if !self.is_keyed(file) || self.unit.files[file].access == Access::Random {
            return self.fail(name.span, InputOutputMessage::StartNotAllowed);
        }
        if let Some(length) = length.filter(|_| self.unit.files[file].organization != Organization::Indexed) {
            return self.fail(length.span, InputOutputMessage::KeyLengthNotIndexed);
        }
        let prime = (0, self.key_length(file, 0));
        let (relation, (key, length)) = match position {
            None => (Start::Equal, prime),
            Some(StartPosition::First) => (Start::First, prime),
            Some(StartPosition::Last) => (Start::Last, prime),
            Some(StartPosition::Key { relation, key }) => {
                let relation = match relation.value {
                    ast::Relation::Equal => Start::Equal,
                    ast::Relation::Greater => Start::Greater,
                    ast::Relation::GreaterOrEqual => Start::NotLess,
                    ast::Relation::Less => Start::Less,
                    ast::Relation::LessOrEqual => Start::NotGreater,
                    ast::Relation::NotEqual => {
                        return self.fail(relation.span, InputOutputMessage::StartNotEqual);
                    }
                };
                (relation, self.key_position(file, key)?)
            }
        };
        self.emit_file(file, FileOperation::Start { relation, key, length: given?.unwrap_or(length) }, handlers);
        Some(())
    }

    /// The record of WRITE, REWRITE or RELEASE, after the move of its FROM phrase.
    fn outgoing_record(&mut self, write: &ast::Write, is_sort: bool) -> Option<(FileId, Reference)> {
        let from = self.optional(write.from.as_ref(), Self::value);
        let (file, record) = match &write.target {
            WriteTarget::Record(written) => {
                let record = self.target(written)?;
                match self.containers(Some(Within::Item(record.item))).last() {
                    Some(Within::File(file)) if record.modification.is_none() => (file, record),
                    _ => {
                        return self
                            .fail(written.span, InputOutputMessage::NotARecord { name: self.name_of(record.item) });
                    }
                }
            }
            WriteTarget::File(name) => {
                let file = self.resolve_file(name)?;
                if self.scope.reports.iter().any(|report| report.file == file) {
                    return self.fail(name.span, InputOutputMessage::WriteToReport { name: name.to_string() });
                }
                let Some(from) = from.as_ref()? else {
                    return self.fail(name.span, InputOutputMessage::FileWithoutFrom);
                };
                if let Expression::Literal(
                    Literal::Number { .. } | Literal::Zero | Literal::Repeated(_) | Literal::Null,
                ) = from
                {
                    return self.fail(name.span, InputOutputMessage::FileFromWithoutLength);
                }
                let described = &self.unit.files[file];
                let least = described.least_length;
                let most = described.greatest_length;
                let area = described.area;
                let length = self.known_length(from).map_or(most, |length| length.max(least).min(most));
                (file, Reference::to(self.synthetic_record(None, Elementary::text(length), area, name.span), name.span))
            }
        };
        self.require_kind(file, is_sort, record.span)?;
        self.check_lock(file, write.lock);
        if let Some(from) = from? {
            self.checked_move(from, vec![record.clone()]);
        }
        Some((file, record))
    }

    pub(super) fn write(&mut self, write: &ast::Write) -> Option<()> {
        let outgoing = self.outgoing_record(write, false);
        let advancing = self.optional(write.advancing.as_ref(), |this, advancing| this.advancing(&advancing.value));
        let end_of_page = self.handlers(&write.end_of_page);
        let invalid_key = self.handlers(&write.invalid_key);
        let (file, record) = outgoing?;
        let has_linage = self.unit.files[file].linage.is_some();
        if write.end_of_page.is_written() && !has_linage {
            self.warn(Warning::Others, write.end_of_page.span, InputOutputMessage::EndOfPageWithoutLinage);
        }
        if write.invalid_key.is_written() && !self.is_keyed(file) {
            self.tolerate(write.invalid_key.span, InputOutputMessage::InvalidKeyNotKeyed);
        }
        if let Some(advancing) = write.advancing.as_ref().filter(|_| self.is_keyed(file)) {
            return self.fail(advancing.span, InputOutputMessage::AdvancingNotSequential);
        }
        let described = &self.unit.files[file];
        let advances_first = described.advances_first
            || (self.dialect.write_after && described.organization == Organization::LineSequential);
        let usual = advances_first.then(|| Advancing { before: false, lines: Some(Expression::integer(1)) });
        self.retry(file, write.retry.as_ref())?;
        let operation = FileOperation::Write { record, advancing: advancing?.or(usual), lock: lock(write.lock) };
        self.emit_file(
            file,
            operation,
            if has_linage {
                end_of_page
            } else {
                Handlers { not_on: invalid_key.not_on.or(end_of_page.not_on), ..invalid_key }
            },
        );
        Some(())
    }

    fn advancing(&mut self, written: &ast::Advancing) -> Option<Advancing> {
        let before = written.is_before;
        let Some(amount) = &written.amount else { return Some(Advancing { before, lines: None }) };
        let lines = match amount.as_name().and_then(|name| self.peek_mnemonic(&name.name)) {
            Some(Mnemonic::NewPage) => None,
            Some(Mnemonic::NoSpacing) => Some(Expression::integer(0)),
            Some(_) => return self.fail(amount.span, InputOutputMessage::AdvancingNotPrinterFeature),
            None => Some(self.integer(amount)?),
        };
        if lines.as_ref().and_then(known_integer).is_some_and(|lines| lines < 0) {
            return self.fail(amount.span, InputOutputMessage::AdvancingNegative);
        }
        Some(Advancing { before, lines })
    }

    pub(super) fn rewrite(&mut self, write: &ast::Write) -> Option<()> {
        let outgoing = self.outgoing_record(write, false);
        let handlers = self.handlers(&write.invalid_key);
        let (file, record) = outgoing?;
        if write.invalid_key.is_written() && !self.is_keyed(file) {
            self.tolerate(write.invalid_key.span, InputOutputMessage::InvalidKeyNotKeyed);
        }
        self.retry(file, write.retry.as_ref())?;
        self.emit_file(file, FileOperation::Rewrite { record, lock: lock(write.lock) }, handlers);
        Some(())
    }

    pub(super) fn release(&mut self, write: &ast::Write) -> Option<()> {
        let (file, record) = self.outgoing_record(write, true)?;
        self.emit_file(file, FileOperation::Release { record }, Handlers::default());
        Some(())
    }
}
