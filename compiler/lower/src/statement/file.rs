//! The statements on files, FILE STATUS and USE procedures.

use std::mem::offset_of;

use ferrocob_abi::file::{self as abi, File, Outcome};
use ferrocob_ir::{Bound, Cell, Exit, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{
    Advancing, Expression, FileId, FileOperation, FileStatement, Lock, Organization, ProgramId, Range, Read, Reference,
    UseSubject,
};
use ferrocob_values::Format;

use crate::operand::{Form, LONGEST, Operand};
use crate::procedure::Procedure;

impl<'u> Procedure<'_, 'u> {
    pub fn file_address(&mut self, file: FileId) -> Value {
        let place = self.file(file);
        self.escape(place)
    }

    /// A descriptor for the value of ASSIGN.
    pub fn file_name(&mut self, file: FileId) -> Value {
        // An item that has no address gives status 31.
        let checks = std::mem::take(&mut self.checks);
        let name = self.operand(&self.unit.files[file].assign);
        self.checks = checks;
        self.describe(&[name])
    }

    /// Gives a connector its definition and its record area.
    pub fn attach_file(&mut self, id: FileId) {
        let (file, definition, area) = (self.file(id), self.l.file_definition(id), self.area(self.unit.files[id].area));
        let (definition, record) = (self.constant(definition), self.escape(area));
        self.b.store(file.plus(offset_of!(File, definition)), Cell::Pointer, definition);
        self.b.store(file.plus(offset_of!(File, record)), Cell::Pointer, record);
    }

    pub(super) fn file_statement(&mut self, statement: &'u FileStatement) {
        let FileStatement { file, operation, handlers } = statement;
        let outcome = self.file_operation(*file, operation);
        if let FileOperation::DeleteFile | FileOperation::Retry { .. } = operation {
            // As in GnuCOBOL, only the status tells that DELETE FILE has failed.
            return;
        }
        let is_page_phrase =
            matches!(operation, FileOperation::Write { .. }) && self.unit.files[*file].linage.is_some();
        let phrase = match operation {
            FileOperation::Read { how: Read::Next | Read::Previous, .. } | FileOperation::Return { .. } => {
                Outcome::AtEnd
            }
            _ => Outcome::InvalidKey,
        };
        let succeeded = self.is_outcome(outcome, Outcome::Success);
        let success = |p: &mut Self| {
            p.after_success(*file, operation);
            if !is_page_phrase {
                return p.statements(handlers.not_on.as_deref().unwrap_or_default());
            }
            let connector = p.file(*file);
            let end_of_page = p.b.load(connector.plus(offset_of!(File, end_of_page)), Cell::U32);
            let end_of_page = p.b.is_not_zero(end_of_page);
            p.handle(end_of_page, handlers);
        };
        self.either(succeeded, success, |p| match handlers.on.as_deref().filter(|_| !is_page_phrase) {
            Some(statements) => {
                let handled = p.is_outcome(outcome, phrase);
                p.either(handled, |p| p.statements(statements), |p| p.file_failure(*file));
            }
            None => p.file_failure(*file),
        });
    }

    pub(super) fn is_outcome(&mut self, outcome: Value, wanted: Outcome) -> Value {
        self.b.compare_with(Predicate::Equal, outcome, wanted as u32)
    }

    fn set_field(&mut self, place: Place, value: Option<&Expression>) {
        let value = match value {
            Some(value) => self.integer(value),
            None => self.b.integer(0),
        };
        let value = self.b.clamp(value, i64::MIN.into(), i64::MAX.into());
        self.b.store(place, Cell::I64, value);
    }

    /// Hands the runtime the items that an operation depends on.
    fn before_operation(&mut self, id: FileId, operation: &FileOperation) {
        let (file, connector) = (&self.unit.files[id], self.file(id));
        let data = |reference: &Reference| Expression::Data(reference.clone());
        let is_open = matches!(operation, FileOperation::Open { .. });
        if is_open && file.external.is_some() {
            self.attach_file(id);
        }
        // These items may hold anything until the program has a use for them.
        let checks = std::mem::take(&mut self.checks);
        if let Some(key) =
            file.relative_key.as_ref().filter(|_| !is_open && !matches!(operation, FileOperation::Close(_)))
        {
            self.set_field(connector.plus(offset_of!(File, relative_key)), Some(&data(key)));
        }
        if let Some(linage) =
            file.linage.as_ref().filter(|_| is_open || matches!(operation, FileOperation::Write { .. }))
        {
            let values = [Some(&linage.lines), linage.footing.as_ref(), linage.top.as_ref(), linage.bottom.as_ref()];
            for (number, value) in values.into_iter().enumerate() {
                self.set_field(connector.plus(offset_of!(File, linage) + 8 * number), value);
            }
            // A FOOTING of zero is invalid, and must not pass for none.
            if let Some(Expression::Data(_)) = linage.footing {
                let footing = connector.plus(offset_of!(File, linage) + 8);
                let value = self.b.load(footing, Cell::I64);
                let is_zero = self.b.is_zero(value);
                self.rarely(is_zero, |p| p.b.store_constant(footing, Cell::I64, u64::MAX));
            }
        }
        self.checks = checks;
        if let FileOperation::Write { record, .. }
        | FileOperation::Rewrite { record, .. }
        | FileOperation::Release { record } = operation
        {
            let length = file.depending.as_ref().map_or_else(|| Expression::Length(Box::new(data(record))), data);
            self.set_field(connector.plus(offset_of!(File, length)), Some(&length));
        }
    }

    /// Makes the call and sets FILE STATUS. Gives the `Outcome`.
    pub(super) fn file_operation(&mut self, id: FileId, operation: &FileOperation) -> Value {
        self.before_operation(id, operation);
        let file = self.file_address(id);
        let code = |p: &mut Self, code: u32| p.b.integer(code);
        let (function, arguments) = match *operation {
            FileOperation::Open { mode, sharing } => {
                (Runtime::Open, vec![code(self, mode as u32), code(self, sharing as u32), self.file_name(id)])
            }
            FileOperation::Close(how) => (Runtime::Close, vec![code(self, how as u32)]),
            FileOperation::Read { how, key, lock, .. } => {
                (Runtime::Read, vec![code(self, how as u32), self.b.size(key), code(self, lock as u32)])
            }
            FileOperation::Write { ref advancing, lock, .. } => {
                (Runtime::Write, self.write_arguments(advancing.as_ref(), lock))
            }
            FileOperation::Rewrite { lock, .. } => (Runtime::Rewrite, vec![code(self, lock as u32)]),
            FileOperation::Delete => (Runtime::Delete, Vec::new()),
            FileOperation::Start { relation, key, ref length } => {
                (Runtime::Start, vec![code(self, relation as u32), self.b.size(key), self.integer(length)])
            }
            FileOperation::Unlock => (Runtime::Unlock, Vec::new()),
            FileOperation::Retry { ref limit, is_time } => {
                let limit = match limit.as_ref().map(|limit| self.operand(limit)) {
                    Some(limit) => self.describe(&[limit]),
                    None => self.b.null(),
                };
                let arguments = [self.file_address(id), limit, code(self, is_time.into())];
                return self.runtime(Runtime::Retry, &arguments);
            }
            FileOperation::DeleteFile => (Runtime::DeleteFile, vec![self.file_name(id)]),
            FileOperation::Release { .. } => {
                let record = self.current_record(id);
                (Runtime::SortRelease, vec![self.read(&record), record.length])
            }
            FileOperation::Return { .. } => (Runtime::SortReturn, Vec::new()),
        };
        let outcome = self.runtime(function, &[&[file], &arguments[..]].concat());
        self.store_status(id);
        outcome
    }

    pub(super) fn write_arguments(&mut self, advancing: Option<&Advancing>, lock: Lock) -> Vec<Value> {
        let how = match advancing {
            None => abi::Advancing::Default,
            Some(Advancing { before: true, lines: Some(_) }) => abi::Advancing::BeforeLines,
            Some(Advancing { before: false, lines: Some(_) }) => abi::Advancing::AfterLines,
            Some(Advancing { before: true, lines: None }) => abi::Advancing::BeforePage,
            Some(Advancing { before: false, lines: None }) => abi::Advancing::AfterPage,
        };
        let lines = match advancing.and_then(|advancing| advancing.lines.as_ref()) {
            Some(lines) => self.integer(lines),
            None => self.b.integer(0),
        };
        vec![self.b.integer(how as u32), lines, self.b.integer(lock as u32)]
    }

    pub(super) fn store_status(&mut self, id: FileId) {
        if let Some(status) = &self.unit.files[id].status {
            let (connector, status) = (self.file(id), self.locate(status));
            let length = self.b.clamp(status.length, 0, 2);
            self.b.copy(status.place, connector.plus(offset_of!(File, status)), length);
        }
    }

    /// As much of the record area as the connector's length says.
    pub(super) fn current_record(&mut self, id: FileId) -> Operand {
        let (file, connector) = (&self.unit.files[id], self.file(id));
        let length = if file.least_length == file.greatest_length && file.depending.is_none() {
            self.b.size(file.greatest_length)
        } else {
            let length = self.b.load(connector.plus(offset_of!(File, length)), Cell::I64);
            self.b.clamp(length, 0, file.greatest_length as i128)
        };
        Operand::text(self.area(file.area), length)
    }

    fn after_success(&mut self, id: FileId, operation: &FileOperation) {
        let (file, connector) = (&self.unit.files[id], self.file(id));
        let moves_key = matches!(
            operation,
            FileOperation::Read { how: Read::Next | Read::Previous, .. } | FileOperation::Write { .. }
        );
        if let Some(key) =
            file.relative_key.as_ref().filter(|_| moves_key && file.organization == Organization::Relative)
        {
            let number = self.b.load(connector.plus(offset_of!(File, relative_key)), Cell::I64);
            self.store_integer(number, key);
        }
        let (FileOperation::Read { into, .. } | FileOperation::Return { into }) = operation else { return };
        if let Some(depending) = &file.depending {
            let length = self.b.load(connector.plus(offset_of!(File, length)), Cell::I64);
            let length = self.b.assume(length, Bound::Range(0, LONGEST));
            self.store_integer(length, depending);
        }
        if let Some(into) = into {
            let record = self.current_record(id);
            let move_into = |p: &mut Self, length| {
                let record = Operand { form: Form::Known(Format::Group), length, ..record };
                let target = p.locate_target(into);
                p.move_operand(&record, &target);
            };
            if file.organization != Organization::Sequential || self.b.size_of(record.length).is_none() {
                return move_into(self, record.length);
            }
            // The file may end in the middle of a record.
            let length = self.b.load(connector.plus(offset_of!(File, length)), Cell::I64);
            let length = self.b.clamp(length, 0, file.greatest_length as i128);
            let is_short = self.b.compare(Predicate::Less, length, record.length);
            self.rarely_else(is_short, |p| move_into(p, length), |p| move_into(p, record.length));
        }
    }

    /// The USE procedures that may apply to a file, the first to be tried first.
    fn use_procedures(&self, file: FileId) -> Vec<(ProgramId, UseSubject, Range)> {
        let mut found = Vec::new();
        for id in std::iter::successors(Some(self.id), |&id| self.unit.programs[id].parent) {
            let visible = self.unit.programs[id].uses.iter().filter(|procedure| procedure.global || id == self.id);
            let (own, by_mode): (Vec<_>, Vec<_>) =
                visible.partition(|procedure| procedure.subject == UseSubject::File(file));
            let by_mode = by_mode.into_iter().filter(|procedure| matches!(procedure.subject, UseSubject::Mode(_)));
            found.extend(own.into_iter().chain(by_mode).map(|procedure| (id, procedure.subject, procedure.range)));
        }
        found
    }

    /// A status that no phrase handles goes to a USE procedure. With neither that nor FILE STATUS, it ends the run.
    pub(super) fn file_failure(&mut self, file: FileId) {
        let (cold, end) = (self.b.cold_block(), self.b.block());
        self.b.enter(cold);
        let connector = self.file(file);
        let mode = self.b.load(connector.plus(offset_of!(File, open_mode)), Cell::U32);
        for (program, subject, range) in self.use_procedures(file) {
            let applies = match subject {
                UseSubject::File(_) => self.b.truth(true),
                UseSubject::Mode(wanted) => self.b.compare_with(Predicate::Equal, mode, wanted as u32),
            };
            self.when(applies, |p| {
                p.perform_natively(program, range);
                p.b.exit(Exit::Jump(end));
            });
        }
        if self.unit.files[file].status.is_none() {
            let address = self.file_address(file);
            self.runtime(Runtime::FileFailure, &[address]);
        }
        self.b.enter(end);
    }
}
