//! SORT and MERGE. USING and GIVING are loops of ordinary file operations, so USE procedures apply to them.

use std::mem::offset_of;

use ferrocob_abi::file::{File, Outcome, SORT_FAILED};
use ferrocob_ir::{Cell, Exit, Runtime, Type, Value, VariableId};
use ferrocob_sema::model::{
    Advancing, Close, Expression, FileId, FileOperation, Lock, OpenMode, Read, Reference, Sharing, Sort, SortEnd,
    SortKey,
};
use ferrocob_values::compare::Collation;

use crate::operand::Operand;
use crate::procedure::Procedure;

impl Procedure<'_, '_> {
    pub(super) fn sort(&mut self, sort: &Sort) {
        let work = self.file_address(sort.file);
        let keys = self.lowering.sort_keys(&sort.keys, 0);
        let arguments =
            [work, self.constant(keys), self.builder.size(sort.keys.len()), self.table(sort.collation.as_deref())];
        self.runtime(Runtime::SortBegin, &arguments);
        let register = self.program.sort_return.map(|register| Reference::to(register, self.span));
        if let Some(register) = &register {
            let zero = self.builder.integer(0);
            self.store_integer(zero, register);
        }
        let no = self.builder.truth(false);
        let has_failed = self.builder.variable(Type::Truth, no);
        match &sort.input {
            SortEnd::Procedure(range) => self.perform_natively(self.id, *range),
            SortEnd::Files(files) => files.iter().for_each(|&file| self.sort_using(file, work, has_failed)),
        }
        // The output may take the place of the input, which is then all there is of records that the sort has lost.
        let has_lost = self.runtime_test(Runtime::SortRecords, &[work]);
        let output = |this: &mut Self| match &sort.output {
            SortEnd::Procedure(range) => this.perform_natively(this.id, *range),
            SortEnd::Files(files) => this.sort_giving(files, sort.file, has_failed),
        };
        self.either(has_lost, |_| {}, output);
        let result = self.runtime(Runtime::SortEnd, &[work]);
        let has_lost = self.builder.is_not_zero(result);
        // A value that a procedure has put in the register stays there.
        if let Some(register) = &register {
            let has_failed = self.builder.get(has_failed);
            let failure = self.builder.integer(SORT_FAILED);
            let result = self.builder.select(has_failed, failure, result);
            let is_failure = self.builder.is_not_zero(result);
            self.when(is_failure, |this| this.store_integer(result, register));
        }
        self.rarely(has_lost, |this| {
            this.store_status(sort.file);
            if register.is_none() {
                this.file_failure(sort.file);
            }
        });
    }

    /// Gives whether the operation failed, after any USE procedure.
    fn implicit_operation(&mut self, file: FileId, operation: &FileOperation, has_failed: VariableId) -> Value {
        let outcome = self.file_operation(file, operation);
        self.note_failure(file, outcome, has_failed)
    }

    fn note_failure(&mut self, file: FileId, outcome: Value, has_failed: VariableId) -> Value {
        let failed = self.builder.is_not_zero(outcome);
        self.when(failed, |this| {
            this.builder.set(has_failed, failed);
            this.file_failure(file);
        });
        failed
    }

    fn sort_using(&mut self, file: FileId, work: Value, has_failed: VariableId) {
        let head = self.builder.block();
        let close = self.builder.block();
        let end = self.builder.block();
        let failed = self.implicit_operation(
            file,
            &FileOperation::Open { mode: OpenMode::Input, sharing: Sharing::Unspecified },
            has_failed,
        );
        self.builder.jump_if(failed, end);
        self.builder.enter(head);
        let outcome = self.file_operation(
            file,
            &FileOperation::Read { how: Read::Next, key: 0, lock: Lock::Unspecified, into: None },
        );
        let at_end = self.is_outcome(outcome, Outcome::AtEnd);
        self.builder.jump_if(at_end, close);
        let failed = self.note_failure(file, outcome, has_failed);
        self.builder.jump_if(failed, close);
        let record = self.current_record(file);
        let arguments = [work, self.read(&record), record.length];
        self.runtime(Runtime::SortRelease, &arguments);
        self.builder.exit_to(Exit::Jump(head), close);
        self.implicit_operation(file, &FileOperation::Close(Close::Plain), has_failed);
        self.builder.enter(end);
    }

    fn sort_giving(&mut self, files: &[FileId], work: FileId, has_failed: VariableId) {
        let open = FileOperation::Open { mode: OpenMode::Output, sharing: Sharing::Unspecified };
        let unopened: Vec<Value> = files.iter().map(|&file| self.implicit_operation(file, &open, has_failed)).collect();
        let head = self.builder.block();
        let done = self.builder.block();
        self.builder.enter(head);
        let outcome = self.file_operation(work, &FileOperation::Return { into: None });
        let finished = self.builder.is_not_zero(outcome);
        self.builder.jump_if(finished, done);
        let record = self.current_record(work);
        for (&file, &unopened) in files.iter().zip(&unopened) {
            self.either(unopened, |_| {}, |this| this.write_sorted(file, &record, has_failed));
        }
        self.builder.exit_to(Exit::Jump(head), done);
        for (&file, &unopened) in files.iter().zip(&unopened) {
            self.either(
                unopened,
                |_| {},
                |this| _ = this.implicit_operation(file, &FileOperation::Close(Close::Plain), has_failed),
            );
            // A READ of a short record would otherwise show the end of the last one sorted.
            let described = &self.unit.files[file];
            let area = self.area(described.area);
            let length = self.builder.size(described.greatest_length);
            self.builder.fill(area, b' ', length);
        }
    }

    fn write_sorted(&mut self, id: FileId, record: &Operand, has_failed: VariableId) {
        let file = &self.unit.files[id];
        let connector = self.file(id);
        let area = Operand::text(self.area(file.area), self.builder.size(file.greatest_length));
        self.move_text(record, &area);
        let length = self.builder.clamp(record.length, file.least_length as i128, file.greatest_length as i128);
        self.builder.store(connector.plus(offset_of!(File, length)), Cell::I64, length);
        let advancing = file.advances_first.then(|| Advancing { before: false, lines: Some(Expression::integer(1)) });
        let arguments =
            [vec![self.file_address(id)], self.write_arguments(advancing.as_ref(), Lock::Unspecified)].concat();
        let outcome = self.runtime(Runtime::Write, &arguments);
        self.store_status(id);
        self.note_failure(id, outcome, has_failed);
    }

    pub(super) fn sort_table(&mut self, table: &Reference, keys: &[SortKey], collation: Option<&Collation>) {
        let item = &self.unit.items[table.item];
        let first = self.locate(table).place;
        let count = self.occurrences(table.item);
        let stride = self.builder.size(item.length);
        let whole = Operand::text(first, self.builder.multiply(count, stride));
        let key_table = self.lowering.sort_keys(keys, item.offset);
        let arguments = [
            self.write(&whole),
            count,
            stride,
            self.constant(key_table),
            self.builder.size(keys.len()),
            self.table(collation),
        ];
        self.runtime(Runtime::SortTable, &arguments);
    }
}
