//! The messages so far.

use std::cell::{Cell, RefCell};

use ferrocob_source::{Diagnostic, Message, Severity, SourceMap, Span, Warning};

use crate::message::Note;

/// It takes reports through a shared reference, so that a check which changes nothing else needs no more.
pub struct Diagnostics<'s> {
    map: &'s SourceMap,
    list: RefCell<Vec<Diagnostic>>,
    /// The start of the statement or entry being checked, for a message about one of its later lines.
    pub(super) construct: Cell<Option<(Span, &'static str)>>,
    /// No run can reach the statement being checked, so its mistakes are only warnings, and it is left out.
    pub is_dead: bool,
}

impl<'s> Diagnostics<'s> {
    pub fn new(map: &'s SourceMap) -> Self {
        Diagnostics { map, list: RefCell::default(), construct: Cell::new(None), is_dead: false }
    }

    pub fn report(&self, mut diagnostic: Diagnostic) {
        if let Some((start, what)) =
            self.construct.get().filter(|_| diagnostic.is_error() && !diagnostic.span.is_nowhere())
        {
            let [one, other] = [start, diagnostic.span].map(|span| self.map.location(span));
            if one.file == other.file && one.line < other.line {
                diagnostic = diagnostic.with_label(start, Note::InConstruct { what });
            }
        }
        if self.is_dead && diagnostic.is_error() {
            diagnostic.severity = Severity::Warning;
            diagnostic.warning = Some(Warning::IgnoredError);
        }
        // An operand that a rewrite uses several times is checked each time.
        let mut list = self.list.borrow_mut();
        if !list.iter().rev().take(8).any(|earlier| *earlier == diagnostic) {
            list.push(diagnostic);
        }
    }

    pub fn last_is(&self, message: impl Into<Message>) -> bool {
        self.list.borrow().last().is_some_and(|last| last.says(message))
    }

    pub fn take(&self) -> Vec<Diagnostic> {
        self.list.take()
    }
}
