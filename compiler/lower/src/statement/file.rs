//! The statements on files, FILE STATUS and USE procedures.

use std::mem::offset_of;

use ferrocob_abi::file::{self as abi, File, Outcome};
use ferrocob_ir::{Bound, Cell, Exit, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{
    Advancing, Expression, FileId, FileOperation, FileStatement, Lock, Organization, ProgramId, Range, Read, Reference,
    UseSubject,
};
use ferrocob_values::Format;

use super::moves::move_operand;
use crate::emitter::{Emitter, Emitting, Form, LONGEST, Operand};
use crate::expression::Evaluator;
use crate::procedure::Procedure;
use crate::range::perform_natively;

/// Gives a connector its definition and its record area.
pub fn attach_file(emitter: &mut Emitter, id: FileId) {
    let file = emitter.file(id);
    let definition = emitter.lowering.file_definition(id);
    let area = emitter.area(emitter.unit.files[id].area);
    let definition = emitter.constant(definition);
    let record = emitter.escape(area);
    emitter.builder.store(file.plus(offset_of!(File, definition)), Cell::Pointer, definition);
    emitter.builder.store(file.plus(offset_of!(File, record)), Cell::Pointer, record);
}

pub fn file_statement(procedure: &mut Procedure, statement: &FileStatement) {
    let FileStatement { file, operation, handlers } = statement;
    let outcome = file_operation(procedure, *file, operation);
    if let FileOperation::DeleteFile | FileOperation::Retry { .. } = operation {
        // As in GnuCOBOL, only the status tells that DELETE FILE has failed.
        return;
    }
    let is_page_phrase =
        matches!(operation, FileOperation::Write { .. }) && procedure.unit.files[*file].linage.is_some();
    let phrase = match operation {
        FileOperation::Read { how: Read::Next | Read::Previous, .. } | FileOperation::Return { .. } => Outcome::AtEnd,
        _ => Outcome::InvalidKey,
    };
    let succeeded = is_outcome(procedure, outcome, Outcome::Success);
    let success = |procedure: &mut Procedure| {
        after_success(procedure, *file, operation);
        if !is_page_phrase {
            return procedure.statements(handlers.not_on.as_deref().unwrap_or_default());
        }
        let connector = procedure.file(*file);
        let end_of_page = procedure.builder.load(connector.plus(offset_of!(File, end_of_page)), Cell::U32);
        let end_of_page = procedure.builder.is_not_zero(end_of_page);
        procedure.handle(end_of_page, handlers);
    };
    procedure.either(succeeded, success, |procedure| match handlers.on.as_deref().filter(|_| !is_page_phrase) {
        Some(statements) => {
            let handled = is_outcome(procedure, outcome, phrase);
            procedure.either(
                handled,
                |procedure| procedure.statements(statements),
                |procedure| file_failure(procedure, *file),
            );
        }
        None => file_failure(procedure, *file),
    });
}

pub fn is_outcome(emitter: &mut Emitter, outcome: Value, wanted: Outcome) -> Value {
    emitter.builder.compare_with(Predicate::Equal, outcome, wanted as u32)
}

fn set_field(evaluator: &mut Evaluator, place: Place, value: Option<&Expression>) {
    let value = match value {
        Some(value) => evaluator.integer(value),
        None => evaluator.builder.integer(0),
    };
    let value = evaluator.builder.clamp(value, i64::MIN.into(), i64::MAX.into());
    evaluator.builder.store(place, Cell::I64, value);
}

/// Hands the runtime the items that an operation depends on.
fn before_operation(evaluator: &mut Evaluator, id: FileId, operation: &FileOperation) {
    let file = &evaluator.unit.files[id];
    let connector = evaluator.file(id);
    let data = |reference: &Reference| Expression::Data(reference.clone());
    let is_open = matches!(operation, FileOperation::Open { .. });
    if is_open && file.external.is_some() {
        attach_file(evaluator, id);
    }
    // The key and the LINAGE items are read without run-time checks, since the program may not have set them yet.
    let checks = std::mem::take(&mut evaluator.checks);
    if let Some(key) = file.relative_key.as_ref().filter(|_| !is_open && !matches!(operation, FileOperation::Close(_)))
    {
        set_field(evaluator, connector.plus(offset_of!(File, relative_key)), Some(&data(key)));
    }
    if let Some(linage) = file.linage.as_ref().filter(|_| is_open || matches!(operation, FileOperation::Write { .. })) {
        let values = [Some(&linage.lines), linage.footing.as_ref(), linage.top.as_ref(), linage.bottom.as_ref()];
        for (number, value) in values.into_iter().enumerate() {
            set_field(evaluator, connector.plus(offset_of!(File, linage) + 8 * number), value);
        }
        // Zero tells the runtime that there is no FOOTING, so an item that holds zero is passed as another invalid value.
        if let Some(Expression::Data(_)) = linage.footing {
            let footing = connector.plus(offset_of!(File, linage) + 8);
            let value = evaluator.builder.load(footing, Cell::I64);
            let is_zero = evaluator.builder.is_zero(value);
            evaluator.rarely(is_zero, |evaluator| evaluator.builder.store_constant(footing, Cell::I64, u64::MAX));
        }
    }
    evaluator.checks = checks;
    if let FileOperation::Write { record, .. }
    | FileOperation::Rewrite { record, .. }
    | FileOperation::Release { record } = operation
    {
        let length = file.depending.as_ref().map_or_else(|| Expression::Length(Box::new(data(record))), data);
        set_field(evaluator, connector.plus(offset_of!(File, length)), Some(&length));
    }
}

/// Makes the call and sets FILE STATUS. Gives the `Outcome`.
pub fn file_operation(evaluator: &mut Evaluator, id: FileId, operation: &FileOperation) -> Value {
    before_operation(evaluator, id, operation);
    let file = evaluator.file_address(id);
    let code = |evaluator: &mut Evaluator, code: u32| evaluator.builder.integer(code);
    let (function, arguments) = match *operation {
        FileOperation::Open { mode, sharing } => (
            Runtime::Open,
            vec![code(evaluator, mode as u32), code(evaluator, sharing as u32), evaluator.file_name(id)],
        ),
        FileOperation::Close(how) => (Runtime::Close, vec![code(evaluator, how as u32)]),
        FileOperation::Read { how, key, lock, .. } => (
            Runtime::Read,
            vec![code(evaluator, how as u32), evaluator.builder.size(key), code(evaluator, lock as u32)],
        ),
        FileOperation::Write { ref advancing, lock, .. } => {
            (Runtime::Write, write_arguments(evaluator, advancing.as_ref(), lock))
        }
        FileOperation::Rewrite { lock, .. } => (Runtime::Rewrite, vec![code(evaluator, lock as u32)]),
        FileOperation::Delete => (Runtime::Delete, Vec::new()),
        FileOperation::Start { relation, key, ref length } => (
            Runtime::Start,
            vec![code(evaluator, relation as u32), evaluator.builder.size(key), evaluator.integer(length)],
        ),
        FileOperation::Unlock => (Runtime::Unlock, Vec::new()),
        FileOperation::Retry { ref limit, is_time } => {
            let limit = match limit.as_ref().map(|limit| evaluator.operand(limit)) {
                Some(limit) => evaluator.describe(&[limit]),
                None => evaluator.builder.null(),
            };
            let arguments = [evaluator.file_address(id), limit, code(evaluator, is_time.into())];
            return evaluator.runtime(Runtime::Retry, &arguments);
        }
        FileOperation::DeleteFile => (Runtime::DeleteFile, vec![evaluator.file_name(id)]),
        FileOperation::Release { .. } => {
            let record = current_record(evaluator, id);
            (Runtime::SortRelease, vec![evaluator.read(&record), record.length])
        }
        FileOperation::Return { .. } => (Runtime::SortReturn, Vec::new()),
    };
    let outcome = evaluator.runtime(function, &[&[file], &arguments[..]].concat());
    store_status(evaluator, id);
    outcome
}

pub fn write_arguments(evaluator: &mut Evaluator, advancing: Option<&Advancing>, lock: Lock) -> Vec<Value> {
    let how = match advancing {
        None => abi::Advancing::Default,
        Some(Advancing { before: true, lines: Some(_) }) => abi::Advancing::BeforeLines,
        Some(Advancing { before: false, lines: Some(_) }) => abi::Advancing::AfterLines,
        Some(Advancing { before: true, lines: None }) => abi::Advancing::BeforePage,
        Some(Advancing { before: false, lines: None }) => abi::Advancing::AfterPage,
    };
    let lines = match advancing.and_then(|advancing| advancing.lines.as_ref()) {
        Some(lines) => evaluator.integer(lines),
        None => evaluator.builder.integer(0),
    };
    vec![evaluator.builder.integer(how as u32), lines, evaluator.builder.integer(lock as u32)]
}

pub fn store_status(evaluator: &mut Evaluator, id: FileId) {
    if let Some(status) = &evaluator.unit.files[id].status {
        let connector = evaluator.file(id);
        let status = evaluator.locate(status);
        let length = evaluator.builder.clamp(status.length, 0, 2);
        evaluator.builder.copy(status.place, connector.plus(offset_of!(File, status)), length);
    }
}

/// As much of the record area as the connector's length says.
pub fn current_record(emitter: &mut Emitter, id: FileId) -> Operand {
    let file = &emitter.unit.files[id];
    let connector = emitter.file(id);
    let length = if file.least_length == file.greatest_length && file.depending.is_none() {
        emitter.builder.size(file.greatest_length)
    } else {
        let length = emitter.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
        emitter.builder.clamp(length, 0, file.greatest_length as i128)
    };
    Operand::text(emitter.area(file.area), length)
}

fn after_success(evaluator: &mut Evaluator, id: FileId, operation: &FileOperation) {
    let file = &evaluator.unit.files[id];
    let connector = evaluator.file(id);
    let moves_key =
        matches!(operation, FileOperation::Read { how: Read::Next | Read::Previous, .. } | FileOperation::Write { .. });
    if let Some(key) = file.relative_key.as_ref().filter(|_| moves_key && file.organization == Organization::Relative) {
        let number = evaluator.builder.load(connector.plus(offset_of!(File, relative_key)), Cell::I64);
        evaluator.store_integer(number, key);
    }
    let (FileOperation::Read { into, .. } | FileOperation::Return { into }) = operation else { return };
    if let Some(depending) = &file.depending {
        let length = evaluator.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
        let length = evaluator.builder.assume(length, Bound::Range(0, LONGEST));
        evaluator.store_integer(length, depending);
    }
    if let Some(into) = into {
        let record = current_record(evaluator, id);
        let move_into = |evaluator: &mut Evaluator, length| {
            let record = Operand { form: Form::Known(Format::Group), length, ..record };
            let target = evaluator.locate_target(into);
            move_operand(evaluator, &record, &target);
        };
        if file.organization != Organization::Sequential || evaluator.builder.size_of(record.length).is_none() {
            return move_into(evaluator, record.length);
        }
        // The file may end in the middle of a record.
        let length = evaluator.builder.load(connector.plus(offset_of!(File, length)), Cell::I64);
        let length = evaluator.builder.clamp(length, 0, file.greatest_length as i128);
        let is_short = evaluator.builder.compare(Predicate::Less, length, record.length);
        evaluator.rarely_else(
            is_short,
            |evaluator| move_into(evaluator, length),
            |evaluator| move_into(evaluator, record.length),
        );
    }
}

/// The USE procedures that may apply to a file, the first to be tried first.
fn use_procedures(emitter: &Emitter, file: FileId) -> Vec<(ProgramId, UseSubject, Range)> {
    let mut found = Vec::new();
    for id in std::iter::successors(Some(emitter.id), |&id| emitter.unit.programs[id].parent) {
        let visible = emitter.unit.programs[id].uses.iter().filter(|procedure| procedure.global || id == emitter.id);
        let (own, by_mode): (Vec<_>, Vec<_>) =
            visible.partition(|procedure| procedure.subject == UseSubject::File(file));
        let by_mode = by_mode.into_iter().filter(|procedure| matches!(procedure.subject, UseSubject::Mode(_)));
        found.extend(own.into_iter().chain(by_mode).map(|procedure| (id, procedure.subject, procedure.range)));
    }
    found
}

/// A status that no phrase handles goes to a USE procedure. With neither that nor FILE STATUS, it ends the run.
pub fn file_failure(emitter: &mut Emitter, file: FileId) {
    let cold = emitter.builder.cold_block();
    let end = emitter.builder.block();
    emitter.builder.enter(cold);
    let connector = emitter.file(file);
    let mode = emitter.builder.load(connector.plus(offset_of!(File, open_mode)), Cell::U32);
    for (program, subject, range) in use_procedures(emitter, file) {
        let applies = match subject {
            UseSubject::File(_) => emitter.builder.truth(true),
            UseSubject::Mode(wanted) => emitter.builder.compare_with(Predicate::Equal, mode, wanted as u32),
        };
        emitter.when(applies, |emitter| {
            perform_natively(emitter, program, range);
            emitter.builder.exit(Exit::Jump(end));
        });
    }
    if emitter.unit.files[file].status.is_none() {
        let address = emitter.file_address(file);
        emitter.runtime(Runtime::FileFailure, &[address]);
    }
    emitter.builder.enter(end);
}
