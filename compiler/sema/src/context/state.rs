//! The lowest layer of the state of checking, and how checks report.

use ferrocob_source::{Diagnostic, Dialect, Feature, Message, Source, Span, Support, Warning};
use ferrocob_syntax::ast::Spanned;
use la_arena::{ArenaMap, RawIdx};
use rustc_hash::FxHashSet;

use super::configuration::Configuration;
use super::diagnostics::Diagnostics;
use super::directives::Directives;
use super::facts::Facts;
use crate::message::{DataMessage, Unsupported};
use crate::model::{Item, ItemId, Program, ProgramId, Unit};
use crate::options::Options;

pub struct Context<'s> {
    pub source: &'s Source,
    pub dialect: &'s Dialect,
    pub options: &'s Options,
    pub unit: Unit,
    pub facts: ArenaMap<ItemId, Facts>,
    pub diagnostics: Diagnostics<'s>,
    pub directives: Directives,
    /// The program being checked.
    pub program_id: ProgramId,
    pub configuration: Configuration,
    /// The statement being checked.
    pub span: Span,
}

impl<'s> Context<'s> {
    pub fn new(source: &'s Source, options: &'s Options) -> Self {
        Context {
            source,
            dialect: &source.dialect,
            options,
            unit: Unit::default(),
            facts: ArenaMap::new(),
            diagnostics: Diagnostics::new(&source.map),
            directives: Directives::new(&source.dialect, options),
            program_id: ProgramId::from_raw(RawIdx::from_u32(0)),
            configuration: Configuration::default(),
            span: Span::default(),
        }
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.report(diagnostic);
    }

    pub fn program(&self) -> &Program {
        &self.unit.programs[self.program_id]
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.unit.programs[self.program_id]
    }

    pub fn item(&self, id: ItemId) -> &Item {
        &self.unit.items[id]
    }

    /// An item's name for messages.
    pub fn name_of(&self, id: ItemId) -> String {
        self.item(id).name.as_deref().unwrap_or("FILLER").to_ascii_uppercase()
    }

    /// Obeys the directives that come before a statement.
    pub fn advance_to(&mut self, span: Span) {
        self.directives.advance_to(self.source, span);
    }

    pub fn error(&self, span: Span, message: impl Into<Message>) {
        self.report(Diagnostic::error(span, message));
    }

    /// Reports an error that leaves nothing to go on with.
    pub fn fail<T>(&self, span: Span, message: impl Into<Message>) -> Option<T> {
        self.error(span, message);
        None
    }

    pub fn unsupported<T>(&self, span: Span, what: Unsupported) -> Option<T> {
        self.report(Diagnostic::unsupported(span, what));
        None
    }

    pub fn warn(&self, warning: Warning, span: Span, message: impl Into<Message>) {
        self.report(Diagnostic::warning(warning, span, message));
    }

    /// An error, or a warning under `relax-syntax-checks`.
    pub fn tolerate(&self, span: Span, message: impl Into<Message>) {
        if self.dialect.relax_syntax_checks {
            self.warn(Warning::Others, span, message)
        } else {
            self.error(span, message)
        }
    }

    /// Says what the dialect thinks of a feature, and gives whether it takes effect.
    pub fn uses(&mut self, feature: Feature, span: Span) -> bool {
        if let Some(remark) = self.dialect.remark(feature, span) {
            self.report(remark);
        }
        !matches!(self.dialect.support(feature), Support::Skip | Support::Ignore)
    }

    /// Reports each clause that is of the same kind as one before it.
    pub fn refuse_repeats<T>(&self, clauses: &[Spanned<T>], may_repeat: impl Fn(&T) -> bool) {
        let mut seen = FxHashSet::default();
        for clause in clauses.iter().filter(|clause| !may_repeat(&clause.value)) {
            if !seen.insert(std::mem::discriminant(&clause.value)) {
                self.tolerate(clause.span, DataMessage::RepeatedClause);
            }
        }
    }
}

/// Ways to run a check that hand it the caller's own layer.
pub trait Checking: Sized {
    fn context(&self) -> &Context<'_>;

    /// An error on a later line of the construct that begins at `start` also points there.
    fn in_construct<T>(&mut self, start: Span, what: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context().diagnostics.construct.replace(Some((start, what)));
        let result = check(self);
        self.context().diagnostics.construct.set(outer);
        result
    }

    /// Checks every input, even after one has failed.
    fn each<I, T>(
        &mut self,
        inputs: impl IntoIterator<Item = I>,
        mut check: impl FnMut(&mut Self, I) -> Option<T>,
    ) -> Option<Vec<T>> {
        let checked: Vec<Option<T>> = inputs.into_iter().map(|input| check(self, input)).collect();
        checked.into_iter().collect()
    }

    /// Checks an input that may be absent. The outer `None` is a failure.
    fn optional<I, T>(&mut self, input: Option<I>, check: impl FnOnce(&mut Self, I) -> Option<T>) -> Option<Option<T>> {
        input.map_or(Some(None), |input| check(self, input).map(Some))
    }
}

impl Checking for Context<'_> {
    fn context(&self) -> &Context<'_> {
        self
    }
}

/// Puts a layer on top of the one that its field holds.
macro_rules! extends {
    ($layer:ident, $field:ident: $below:ident) => {
        impl<'s> std::ops::Deref for $layer<'s> {
            type Target = $below<'s>;

            fn deref(&self) -> &Self::Target {
                &self.$field
            }
        }

        impl std::ops::DerefMut for $layer<'_> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.$field
            }
        }

        impl $crate::context::Checking for $layer<'_> {
            fn context(&self) -> &$crate::context::Context<'_> {
                self
            }
        }
    };
}
pub(crate) use extends;
