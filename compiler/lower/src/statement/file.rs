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
        let file = self.file(id);
        let definition = self.lowering.file_definition(id);
        let area = self.area(self.unit.files[id].area);
        let definition = self.constant(definition);
        let record = self.escape(area);
        self.builder.store(file.plus(offset_of!(File, definition)), Cell::Pointer, definition);
        self.builder.store(file.plus(offset_of!(File, record)), Cell::Pointer, record);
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
        let success = |this: &mut Self| {
            this.after_success(*file, operation);
            if !is_page_phrase {
                return this.statements(handlers.not_on.as_deref().unwrap_or_default());
            }
            let connector = this.file(*file);
            let end_of_page = this.builder.load(connector.plus(offset_of!(File, end_of_page)), Cell::U32);
            let end_of_page = this.builder.is_not_zero(end_of_page);
            this.handle(end_of_page, handlers);
        };
        self.either(succeeded, success, |this| match handlers.on.as_deref().filter(|_| !is_page_phrase) {
            Some(statements) => {
                let handled = this.is_outcome(outcome, phrase);
                this.either(handled, |this| this.statements(statements), |this| this.file_failure(*file));
            }
            None => this.file_failure(*file),
        });
    }

    pub(super) fn is_outcome(&mut self, outcome: Value, wanted: Outcome) -> Value {
        self.builder.compare_with(Predicate::Equal, outcome, wanted as u32)
    }

    fn set_field(&mut self, place: Place, value: Option<&Expression>) {
        let value = match value {
            Some(value) => self.integer(value),
            None => self.builder.integer(0),
        };
        let value = self.builder.clamp(value, i64::MIN.into(), i64::MAX.into());
        self.builder.store(place, Cell::I64, value);
    }

    /// Hands the runtime the items that an operation depends on.
    fn before_operation(&mut self, id: FileId, operation: &FileOperation) {
        let file = &self.unit.files[id];
        let connector = self.file(id);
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
                let value = self.builder.load(footing, Cell::I64);
                let is_zero = self.builder.is_zero(value);
                self.rarely(is_zero, |this| this.builder.store_constant(footing, Cell::I64, u64::MAX));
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
        let code = |this: &mut Self, code: u32| this.builder.integer(code);
        let (function, arguments) = match *operation {
            FileOperation::Open { mode, sharing } => {
                (Runtime::Open, vec![code(self, mode as u32), code(self, sharing as u32), self.file_name(id)])
            }
            FileOperation::Close(how) => (Runtime::Close, vec![code(self, how as u32)]),
            FileOperation::Read { how, key, lock, .. } => {
                (Runtime::Read, vec![code(self, how as u32), self.builder.size(key), code(self, lock as u32)])
            }
            FileOperation::Write { ref advancing, lock, .. } => {
                (Runtime::Write, self.write_arguments(advancing.as_ref(), lock))
            }
            FileOperation::Rewrite { lock, .. } => (Runtime::Rewrite, vec![code(self, lock as u32)]),
            FileOperation::Delete => (Runtime::Delete, Vec::new()),
            FileOperation::Start { relation, key, ref length } => {
                (Runtime::Start, vec![code(self, relation as u32), self.builder.size(key), self.integer(length)])
            }
            FileOperation::Unlock => (Runtime::Unlock, Vec::new()),
            FileOperation::Retry { ref limit, is_time } => {
                let limit = match limit.as_ref().map(|limit| self.operand(limit)) {
                    Some(limit) => self.describe(&[limit]),
                    None => self.builder.null(),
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
            None => self.builder.integer(0),
        };
        vec![self.builder.integer(how as u32), lines, self.builder.integer(lock as u32)]
    }

    pub(super) fn store_status(&mut self, id: FileId) {
        if let Some(status) = &self.unit.files[id].status {
            let connector = self.file(id);
            let status = self.locate(status);
            let length = self.builder.clamp(status.length, 0, 2);
            self.builder.copy(status.place, connector.plus(offset_of!(File, status)), length);
        }
    }

    /// As much of the record area as the connector's length says.
    pub(super) fn current_record(&mut self, id: FileId) -> Operand {
        let file = &self.unit.files[id];
        let connector = self.file(id);
        let length = if file.least_length == file.greatest_length && file.depending.is_none() {
            self.builder.size(file.greatest_length)
        } else {
            let length = self.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
            self.builder.clamp(length, 0, file.greatest_length as i128)
        };
        Operand::text(self.area(file.area), length)
    }

    fn after_success(&mut self, id: FileId, operation: &FileOperation) {
        let file = &self.unit.files[id];
        let connector = self.file(id);
        let moves_key = matches!(
            operation,
            FileOperation::Read { how: Read::Next | Read::Previous, .. } | FileOperation::Write { .. }
        );
        if let Some(key) =
            file.relative_key.as_ref().filter(|_| moves_key && file.organization == Organization::Relative)
        {
            let number = self.builder.load(connector.plus(offset_of!(File, relative_key)), Cell::I64);
            self.store_integer(number, key);
        }
        let (FileOperation::Read { into, .. } | FileOperation::Return { into }) = operation else { return };
        if let Some(depending) = &file.depending {
            let length = self.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
            let length = self.builder.assume(length, Bound::Range(0, LONGEST));
            self.store_integer(length, depending);
        }
        if let Some(into) = into {
            let record = self.current_record(id);
            let move_into = |this: &mut Self, length| {
                let record = Operand { form: Form::Known(Format::Group), length, ..record };
                let target = this.locate_target(into);
                this.move_operand(&record, &target);
            };
            if file.organization != Organization::Sequential || self.builder.size_of(record.length).is_none() {
                return move_into(self, record.length);
            }
            // The file may end in the middle of a record.
            let length = self.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
            let length = self.builder.clamp(length, 0, file.greatest_length as i128);
            let is_short = self.builder.compare(Predicate::Less, length, record.length);
            self.rarely_else(is_short, |this| move_into(this, length), |this| move_into(this, record.length));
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
        let cold = self.builder.cold_block();
        let end = self.builder.block();
        self.builder.enter(cold);
        let connector = self.file(file);
        let mode = self.builder.load(connector.plus(offset_of!(File, open_mode)), Cell::U32);
        for (program, subject, range) in self.use_procedures(file) {
            let applies = match subject {
                UseSubject::File(_) => self.builder.truth(true),
                UseSubject::Mode(wanted) => self.builder.compare_with(Predicate::Equal, mode, wanted as u32),
            };
            self.when(applies, |this| {
                this.perform_natively(program, range);
                this.builder.exit(Exit::Jump(end));
            });
        }
        if self.unit.files[file].status.is_none() {
            let address = self.file_address(file);
            self.runtime(Runtime::FileFailure, &[address]);
        }
        self.builder.enter(end);
    }
}
