//! The state that all checks share, and how they report.

use ferrocob_source::{Diagnostic, Dialect, Feature, Message, Severity, Source, Span, Support, Warning};
use ferrocob_syntax::ast::Spanned;
use la_arena::{ArenaMap, RawIdx};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Options;
use crate::checks::Directives;
use crate::data::Facts;
use crate::environment::Configuration;
use crate::message::{DataMessage, Note, Unsupported};
use crate::model::{Item, ItemId, Program, ProgramId, Unit};
use crate::name::Names;
use crate::procedure::Body;
use crate::report::Report;
use crate::screen::ScreenItem;
use crate::signature::Prototype;

pub struct Checker<'s> {
    pub source: &'s Source,
    pub dialect: &'s Dialect,
    pub options: &'s Options,
    pub unit: Unit,
    pub facts: ArenaMap<ItemId, Facts>,
    pub diagnostics: Vec<Diagnostic>,
    /// The program being checked, and those that contain it, outermost first.
    pub scope: ProgramScope,
    pub enclosing: Vec<ProgramScope>,
    pub body: Body,
    pub directives: Directives,
    /// The parameters of each program, function and prototype seen so far.
    pub prototypes: Vec<Prototype>,
    pub screens: FxHashMap<ItemId, ScreenItem>,
    /// The start of the statement or entry being checked, for a message about one of its later lines.
    pub context: Option<(Span, &'static str)>,
}

pub struct ProgramScope {
    pub program: ProgramId,
    pub names: Names,
    pub configuration: Configuration,
    /// Where the next item would start in the record being declared, for `NEXT` in a constant.
    pub next_offset: usize,
    /// In the definition of a constant, the length of a table is that of all its elements.
    pub is_in_constant: bool,
    pub reports: Vec<Report>,
    /// What each SAME AS clause named where it was written, by its place in the source.
    pub models: FxHashMap<u32, ItemId>,
}

impl ProgramScope {
    pub fn new(program: ProgramId, configuration: Configuration) -> ProgramScope {
        ProgramScope {
            program,
            names: Names::default(),
            configuration,
            next_offset: 0,
            is_in_constant: false,
            reports: Vec::new(),
            models: FxHashMap::default(),
        }
    }
}

impl<'s> Checker<'s> {
    pub fn new(source: &'s Source, options: &'s Options) -> Self {
        Checker {
            source,
            dialect: &source.dialect,
            options,
            unit: Unit::default(),
            facts: ArenaMap::new(),
            diagnostics: Vec::new(),
            scope: ProgramScope::new(ProgramId::from_raw(RawIdx::from_u32(0)), Configuration::default()),
            enclosing: Vec::new(),
            body: Body::default(),
            directives: Directives::new(&source.dialect, options),
            prototypes: Vec::new(),
            screens: FxHashMap::default(),
            context: None,
        }
    }

    pub fn program(&self) -> &Program {
        &self.unit.programs[self.scope.program]
    }

    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.unit.programs[self.scope.program]
    }

    pub fn item(&self, id: ItemId) -> &Item {
        &self.unit.items[id]
    }

    /// An item's name for messages.
    pub fn name_of(&self, id: ItemId) -> String {
        self.item(id).name.as_deref().unwrap_or("FILLER").to_ascii_uppercase()
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if let Some((start, what)) = self.context.filter(|_| diagnostic.is_error() && !diagnostic.span.is_nowhere()) {
            let [one, other] = [start, diagnostic.span].map(|span| self.source.map.location(span));
            if one.file == other.file && one.line < other.line {
                diagnostic = diagnostic.with_label(start, Note::InConstruct { what });
            }
        }
        if self.body.is_dead && diagnostic.is_error() {
            diagnostic.severity = Severity::Warning;
            diagnostic.warning = Some(Warning::IgnoredError);
        }
        // An operand that a rewrite uses several times is checked each time.
        if !self.diagnostics.iter().rev().take(8).any(|earlier| *earlier == diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<Message>) {
        self.report(Diagnostic::error(span, message));
    }

    /// Reports an error that leaves nothing to go on with.
    pub fn fail<T>(&mut self, span: Span, message: impl Into<Message>) -> Option<T> {
        self.error(span, message);
        None
    }

    pub fn unsupported<T>(&mut self, span: Span, what: Unsupported) -> Option<T> {
        self.report(Diagnostic::unsupported(span, what));
        None
    }

    /// `name` is what follows `-W`.
    pub fn warn(&mut self, warning: Warning, span: Span, message: impl Into<Message>) {
        self.report(Diagnostic::warning(warning, span, message));
    }

    /// An error, or a warning under `relax-syntax-checks`.
    pub fn tolerate(&mut self, span: Span, message: impl Into<Message>) {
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
    pub fn refuse_repeats<T>(&mut self, clauses: &[Spanned<T>], may_repeat: impl Fn(&T) -> bool) {
        let mut seen = FxHashSet::default();
        for clause in clauses.iter().filter(|clause| !may_repeat(&clause.value)) {
            if !seen.insert(std::mem::discriminant(&clause.value)) {
                self.tolerate(clause.span, DataMessage::RepeatedClause);
            }
        }
    }

    pub fn in_context<T>(&mut self, start: Span, what: &'static str, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context.replace((start, what));
        let result = check(self);
        self.context = outer;
        result
    }

    /// Checks every input, even after one has failed.
    pub fn each<I, T>(
        &mut self,
        inputs: impl IntoIterator<Item = I>,
        mut check: impl FnMut(&mut Self, I) -> Option<T>,
    ) -> Option<Vec<T>> {
        let checked: Vec<Option<T>> = inputs.into_iter().map(|input| check(self, input)).collect();
        checked.into_iter().collect()
    }

    /// Checks an input that may be absent. The outer `None` is a failure.
    pub fn optional<I, T>(
        &mut self,
        input: Option<I>,
        check: impl FnOnce(&mut Self, I) -> Option<T>,
    ) -> Option<Option<T>> {
        input.map_or(Some(None), |input| check(self, input).map(Some))
    }
}
