//! Runs of statements, and which check takes each.

use ferrocob_source::Warning;
use ferrocob_syntax::ast::{self, StatementKind};

use crate::context::Checking;
use crate::emitter::Emitting;
use crate::message::{StatementMessage, Unsupported};
use crate::model::{Action, Condition, Expression, Handlers, Origin, Service, Statement, Verb};
use crate::statement::{
    StatementChecker, accept, allocate, alter, arithmetic, call, conditional, control, corresponding, display,
    document, evaluate, file, initialize, inspect, moves, perform, search, set, sort, sql, string, thread, unstring,
};
use crate::{debugging, lint, report};

impl StatementChecker<'_> {
    pub fn block(&mut self, statements: &[ast::Statement]) -> Vec<Statement> {
        statements.array_windows().for_each(|[last, next]| lint::lint_unreachable(self, last, next));
        let around = (self.span, self.origin);
        let noted = std::mem::take(&mut self.debugging.noted);
        let checked = self.collect(|this| {
            for statement in statements {
                this.advance_to(statement.span);
                this.span = statement.span;
                this.origin = Origin::Written(statement.verb);
                crate::trace::statement(this, statement);
                let own = this.collect(|this| {
                    this.in_construct(statement.span, statement.verb.keyword(), |this| this.statement(&statement.kind))
                });
                // Control may not come back from these, and they change no operand before they branch.
                let branches =
                    matches!(statement.verb, Verb::GoTo | Verb::If | Verb::Evaluate | Verb::Perform | Verb::Search);
                if branches {
                    debugging::debug_noted_items(this);
                    this.emit_all(own);
                } else {
                    this.emit_all(own);
                    debugging::debug_noted_items(this);
                }
            }
        });
        (self.span, self.origin) = around;
        self.debugging.noted = noted;
        checked
    }

    /// A block that runs only if a condition has this truth.
    pub fn block_if(
        &mut self,
        condition: Option<&Condition>,
        truth: bool,
        statements: &[ast::Statement],
    ) -> Vec<Statement> {
        let was_dead = self.diagnostics.is_dead;
        self.diagnostics.is_dead |= matches!(condition, Some(Condition::Constant(known)) if *known != truth);
        let checked = self.block(statements);
        self.diagnostics.is_dead = was_dead;
        checked
    }

    pub fn handlers(&mut self, written: &ast::Handlers) -> Handlers {
        let on = written.on.as_ref().map(|block| self.block(block));
        Handlers { on, not_on: written.not_on.as_ref().map(|block| self.block(block)) }
    }

    pub fn sentence(&mut self, statements: &[ast::Statement]) {
        let checked = self.block(statements);
        let exit = self.exits.sentence.take();
        let enclosed = self.enclose(exit, checked);
        self.emit_all(enclosed);
    }

    fn statement(&mut self, kind: &StatementKind) -> Option<()> {
        let span = self.span;
        match kind {
            StatementKind::Accept(accept) => accept::accept(self, accept)?,
            StatementKind::Allocate(allocate) => allocate::allocate(self, allocate)?,
            StatementKind::Alter(changes) => {
                _ = self
                    .each(changes, |this, (from, to)| alter::alter(&mut this.emitter, &mut this.alterations, from, to))
            }
            StatementKind::Arithmetic(arithmetic) => arithmetic::arithmetic(self, arithmetic)?,
            StatementKind::Call(call) => call::call(self, call)?,
            StatementKind::Cancel(programs) => _ = self.each(programs, |this, written| call::cancel(this, written)),
            StatementKind::Close(files) => _ = self.each(files, |this, (file, mode)| file::close(this, file, *mode)),
            StatementKind::Commit => self.service(Service::Commit, []),
            StatementKind::Communication => {
                let verb = self.origin;
                self.warn(Warning::Pending, span, StatementMessage::Communication { verb });
                self.emit(Action::Fail(format!("{verb} needs a message control system, and there is none")));
            }
            StatementKind::Rollback => self.service(Service::Rollback, []),
            StatementKind::Continue { after: None } => {}
            StatementKind::Continue { after: Some(seconds) } => {
                let seconds = self.number(seconds)?;
                self.service(Service::Sleep, [seconds]);
            }
            StatementKind::Delete { file, retry, invalid_key } => {
                file::delete(self, file, retry.as_ref(), invalid_key)?
            }
            StatementKind::DeleteFiles(files) => _ = self.each(files, |this, name| file::delete_file(this, name)),
            StatementKind::Display { groups, exception } => display::display(self, groups, exception)?,
            StatementKind::Entry { .. } | StatementKind::EntryLabel(_) => {
                self.unsupported(span, Unsupported::NestedEntry)?
            }
            StatementKind::Evaluate(evaluate) => evaluate::evaluate(self, evaluate)?,
            StatementKind::Examine(examine) => inspect::examine(self, examine)?,
            StatementKind::Exhibit { is_changed, is_named, items } => {
                display::exhibit(self, items, *is_changed, *is_named || !is_changed)?
            }
            StatementKind::Exit(exit) => control::exit(self, exit)?,
            StatementKind::Free(pointers) => _ = self.each(pointers, |this, written| allocate::free(this, written)),
            StatementKind::GenerateDocument(generate) => document::generate_document(self, generate)?,
            StatementKind::ParseJson(parse) => document::parse_json(self, parse)?,
            StatementKind::ParseXml(parse) => document::parse_xml(self, parse)?,
            StatementKind::GoTo { targets, depending } => control::go_to(self, targets, depending.as_ref())?,
            StatementKind::GoToEntry { targets, depending } => control::go_to_entry(self, targets, depending.as_ref())?,
            StatementKind::If { condition, then, otherwise } => {
                conditional::if_statement(self, condition.as_ref(), then, otherwise)?
            }
            StatementKind::Initialize(initialize) => initialize::initialize(self, initialize)?,
            StatementKind::Inspect(inspect) => inspect::inspect(self, inspect)?,
            StatementKind::Move { source, targets, is_corresponding: true } => {
                corresponding::move_corresponding(self, source, targets)?
            }
            StatementKind::Move { source, targets, .. } => moves::move_statement(self, source, targets)?,
            StatementKind::NextSentence => self.leave(|exits| Some(&mut exits.sentence))?,
            StatementKind::Open(files) => file::open_files(self, files),
            StatementKind::Perform(perform) => perform::perform(self, perform)?,
            StatementKind::Raise(exception) => control::raise(self, exception)?,
            StatementKind::Read(read) => file::read(self, read)?,
            StatementKind::Release(release) => file::release(self, release)?,
            StatementKind::Report(action) => report::report_statement(&mut self.emitter, &self.reports, action)?,
            StatementKind::Return(read) => file::return_record(self, read)?,
            StatementKind::Rewrite(rewrite) => file::rewrite(self, rewrite)?,
            StatementKind::Search(search) => search::search(self, search)?,
            StatementKind::Set(sets) => _ = self.each(sets, set::set),
            StatementKind::Sort(sort) => sort::sort(self, sort)?,
            StatementKind::Start { file, position, length, invalid_key } => {
                file::start(self, file, position.as_ref(), length.as_ref(), invalid_key)?
            }
            StatementKind::Sql(statement) => sql::sql(self, statement)?,
            StatementKind::Stop(stop) => control::stop(self, stop)?,
            StatementKind::String(string) => string::string(self, string)?,
            StatementKind::Thread(thread) => thread::thread(self, thread)?,
            StatementKind::Trace { is_on } => self.service(Service::Trace, [Expression::integer(usize::from(*is_on))]),
            StatementKind::Unlock(file) => file::unlock(self, file)?,
            StatementKind::Unstring(unstring) => unstring::unstring(self, unstring)?,
            StatementKind::Write(write) => file::write(self, write)?,
            StatementKind::Unsupported => {}
        }
        Some(())
    }
}
