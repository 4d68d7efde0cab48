//! SORT and MERGE. USING and GIVING are loops of ordinary file operations, so USE procedures apply to them.

use std::mem::offset_of;

use ferrocob_abi::file::{File, Outcome, SORT_FAILED};
use ferrocob_ir::{Cell, Exit, Runtime, Type, Value, VariableId};
use ferrocob_sema::model::{
    Advancing, Close, Expression, FileId, FileOperation, Lock, OpenMode, Read, Reference, Sharing, Sort, SortEnd,
    SortKey,
};
use ferrocob_values::compare::Collation;

use super::file::{current_record, file_failure, file_operation, is_outcome, store_status, write_arguments};
use super::moves::move_text;
use crate::emitter::{Emitter, Emitting, Operand};
use crate::expression::Evaluator;
use crate::range::perform_natively;

pub fn sort(evaluator: &mut Evaluator, sort: &Sort) {
    let id = evaluator.id;
    let work = evaluator.file_address(sort.file);
    let keys = evaluator.lowering.sort_keys(&sort.keys, 0);
    let arguments = [
        work,
        evaluator.constant(keys),
        evaluator.builder.size(sort.keys.len()),
        evaluator.table(sort.collation.as_deref()),
    ];
    evaluator.runtime(Runtime::SortBegin, &arguments);
    store_status(evaluator, sort.file);
    let register = evaluator.program.sort_return.map(|register| Reference::to(register, evaluator.span));
    if let Some(register) = &register {
        let zero = evaluator.builder.integer(0);
        evaluator.store_integer(zero, register);
    }
    let no = evaluator.builder.truth(false);
    let has_failed = evaluator.builder.variable(Type::Truth, no);
    match &sort.input {
        SortEnd::Procedure(range) => perform_natively(evaluator, id, *range),
        SortEnd::Files(files) => files.iter().for_each(|&file| sort_using(evaluator, file, work, has_failed)),
    }
    // A sort that has lost records writes no output, since that might overwrite the input, their only other copy.
    let has_lost = evaluator.runtime_test(Runtime::SortRecords, &[work]);
    let output = |evaluator: &mut Evaluator| match &sort.output {
        SortEnd::Procedure(range) => perform_natively(evaluator, id, *range),
        SortEnd::Files(files) => sort_giving(evaluator, files, sort.file, has_failed),
    };
    evaluator.either(has_lost, |_| {}, output);
    let result = evaluator.runtime(Runtime::SortEnd, &[work]);
    let has_lost = evaluator.builder.is_not_zero(result);
    // A value that a procedure has put in the register stays there.
    if let Some(register) = &register {
        let has_failed = evaluator.builder.get(has_failed);
        let failure = evaluator.builder.integer(SORT_FAILED);
        let result = evaluator.builder.select(has_failed, failure, result);
        let is_failure = evaluator.builder.is_not_zero(result);
        evaluator.when(is_failure, |evaluator| evaluator.store_integer(result, register));
    }
    store_status(evaluator, sort.file);
    evaluator.rarely(has_lost, |evaluator| {
        if register.is_none() {
            file_failure(evaluator, sort.file);
        }
    });
}

/// Gives whether the operation failed, after any USE procedure.
fn implicit_operation(
    evaluator: &mut Evaluator,
    file: FileId,
    operation: &FileOperation,
    has_failed: VariableId,
) -> Value {
    let outcome = file_operation(evaluator, file, operation);
    note_failure(evaluator, file, outcome, has_failed)
}

fn note_failure(emitter: &mut Emitter, file: FileId, outcome: Value, has_failed: VariableId) -> Value {
    let failed = emitter.builder.is_not_zero(outcome);
    emitter.when(failed, |emitter| {
        emitter.builder.set(has_failed, failed);
        file_failure(emitter, file);
    });
    failed
}

fn sort_using(evaluator: &mut Evaluator, file: FileId, work: Value, has_failed: VariableId) {
    let head = evaluator.builder.block();
    let close = evaluator.builder.block();
    let end = evaluator.builder.block();
    let failed = implicit_operation(
        evaluator,
        file,
        &FileOperation::Open { mode: OpenMode::Input, sharing: Sharing::Unspecified },
        has_failed,
    );
    evaluator.builder.jump_if(failed, end);
    evaluator.builder.enter(head);
    let outcome = file_operation(
        evaluator,
        file,
        &FileOperation::Read { how: Read::Next, key: 0, lock: Lock::Unspecified, into: None },
    );
    let at_end = is_outcome(evaluator, outcome, Outcome::AtEnd);
    evaluator.builder.jump_if(at_end, close);
    let failed = note_failure(evaluator, file, outcome, has_failed);
    evaluator.builder.jump_if(failed, close);
    let record = current_record(evaluator, file);
    let arguments = [work, evaluator.read(&record), record.length];
    evaluator.runtime(Runtime::SortRelease, &arguments);
    evaluator.builder.exit_to(Exit::Jump(head), close);
    implicit_operation(evaluator, file, &FileOperation::Close(Close::Plain), has_failed);
    evaluator.builder.enter(end);
}

fn sort_giving(evaluator: &mut Evaluator, files: &[FileId], work: FileId, has_failed: VariableId) {
    let open = FileOperation::Open { mode: OpenMode::Output, sharing: Sharing::Unspecified };
    let unopened: Vec<Value> =
        files.iter().map(|&file| implicit_operation(evaluator, file, &open, has_failed)).collect();
    let head = evaluator.builder.block();
    let done = evaluator.builder.block();
    evaluator.builder.enter(head);
    let outcome = file_operation(evaluator, work, &FileOperation::Return { into: None });
    let finished = evaluator.builder.is_not_zero(outcome);
    evaluator.builder.jump_if(finished, done);
    let record = current_record(evaluator, work);
    for (&file, &unopened) in files.iter().zip(&unopened) {
        evaluator.either(unopened, |_| {}, |evaluator| write_sorted(evaluator, file, &record, has_failed));
    }
    evaluator.builder.exit_to(Exit::Jump(head), done);
    for (&file, &unopened) in files.iter().zip(&unopened) {
        evaluator.either(
            unopened,
            |_| {},
            |evaluator| _ = implicit_operation(evaluator, file, &FileOperation::Close(Close::Plain), has_failed),
        );
        // A READ of a short record would otherwise show the end of the last one sorted.
        let described = &evaluator.unit.files[file];
        let area = evaluator.area(described.area);
        let length = evaluator.builder.size(described.greatest_length);
        evaluator.builder.fill(area, b' ', length);
    }
}

fn write_sorted(evaluator: &mut Evaluator, id: FileId, record: &Operand, has_failed: VariableId) {
    let file = &evaluator.unit.files[id];
    let connector = evaluator.file(id);
    let area = Operand::text(evaluator.area(file.area), evaluator.builder.size(file.greatest_length));
    move_text(evaluator, record, &area);
    let length = evaluator.builder.clamp(record.length, file.least_length as i128, file.greatest_length as i128);
    evaluator.builder.store(connector.plus(offset_of!(File, length)), Cell::I64, length);
    let advancing = file.advances_first.then(|| Advancing { before: false, lines: Some(Expression::integer(1)) });
    let arguments =
        [vec![evaluator.file_address(id)], write_arguments(evaluator, advancing.as_ref(), Lock::Unspecified)].concat();
    let outcome = evaluator.runtime(Runtime::Write, &arguments);
    store_status(evaluator, id);
    note_failure(evaluator, id, outcome, has_failed);
}

pub fn sort_table(evaluator: &mut Evaluator, table: &Reference, keys: &[SortKey], collation: Option<&Collation>) {
    let item = &evaluator.unit.items[table.item];
    let first = evaluator.locate(table).place;
    let count = evaluator.occurrences(table.item);
    let stride = evaluator.builder.size(item.length);
    let whole = Operand::text(first, evaluator.builder.multiply(count, stride));
    let key_table = evaluator.lowering.sort_keys(keys, item.offset);
    let arguments = [
        evaluator.write(&whole),
        count,
        stride,
        evaluator.constant(key_table),
        evaluator.builder.size(keys.len()),
        evaluator.table(collation),
    ];
    evaluator.runtime(Runtime::SortTable, &arguments);
}
