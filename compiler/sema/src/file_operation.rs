//! One operation on a file, which the file statements and Report Writer share.

use crate::debugging;
use crate::emitter::{Emitter, Emitting};
use crate::model::{Action, FileId, FileOperation, FileStatement, Handlers};

pub fn emit_file(emitter: &mut Emitter, file: FileId, operation: FileOperation, mut handlers: Handlers) {
    let mut debugging = match operation {
        FileOperation::Write { .. } | FileOperation::Rewrite { .. } | FileOperation::Release { .. } => {
            debugging::debug_noted_items(emitter);
            Vec::new()
        }
        _ => emitter
            .collect(|emitter| debugging::debug_file(emitter, file, matches!(operation, FileOperation::Read { .. }))),
    };
    if handlers.on.is_some() && !debugging.is_empty() {
        if !matches!(operation, FileOperation::Read { .. }) {
            handlers.on.get_or_insert_default().splice(..0, debugging.clone());
        }
        handlers.not_on.get_or_insert_default().splice(..0, std::mem::take(&mut debugging));
    }
    debugging::note_transfer(emitter, "USE PROCEDURE");
    emitter.emit(Action::File(Box::new(FileStatement { file, operation, handlers })));
    emitter.emit_all(debugging);
}
