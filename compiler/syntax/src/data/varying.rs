//! `PIC X(n) VARYING`, which is short for the group that SQL takes as a VARCHAR.

use crate::ast::{Clause, Clauses, DataEntry, Name, Spanned, Usage};

/// The entry itself or, if it is VARYING, a group of NAME-LEN and NAME-ARR.
pub(super) fn expand(mut entry: DataEntry) -> Vec<DataEntry> {
    let is_varying = |clause: &mut Spanned<Clause>| matches!(clause.value, Clause::Varying);
    let Some(Spanned { span, .. }) = entry.clauses.list.extract_if(.., is_varying).last() else { return vec![entry] };
    let is_for_text = |clause: &mut Spanned<Clause>| matches!(clause.value, Clause::Picture(_) | Clause::Value(_));
    let text = entry.clauses.list.extract_if(.., is_for_text).collect();
    let length = [Clause::Picture(Spanned { value: "S9(4)".into(), span }), Clause::Usage(Usage::NativeBinary)];
    let member = |suffix: &str, list| DataEntry {
        level: Spanned { value: 49, span },
        name: entry.name.as_ref().map(|name| Name::new(&format!("{name}-{suffix}"), name.span)),
        clauses: Clauses { list, is_damaged: false },
    };
    let length = member("LEN", length.map(|value| Spanned { value, span }).into());
    let text = member("ARR", text);
    if entry.level.value == 77 {
        entry.level.value = 1;
    }
    vec![entry, length, text]
}
