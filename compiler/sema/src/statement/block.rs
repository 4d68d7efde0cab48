//! Runs of statements, and which check takes each.

use ferrocob_source::Warning;
use ferrocob_syntax::ast::{self, StatementKind};

use crate::checker::Checker;
use crate::message::{StatementMessage, Unsupported};
use crate::model::{Action, Condition, Expression, Handlers, Label, Origin, Service, Statement, Verb};
use crate::procedure::{Body, Exit};

impl Checker<'_> {
    /// Adds to what the current statement becomes.
    pub fn emit(&mut self, action: Action) {
        let Body { span, origin, .. } = self.body;
        self.body.output.push(Statement { action, span, origin, checks: self.directives.checks });
    }

    /// A service whose failure nothing handles.
    pub fn service(&mut self, service: Service, operands: impl IntoIterator<Item = Expression>) {
        let operands = operands.into_iter().map(Some).collect();
        self.emit(Action::Service { service, operands, exception: Handlers::default() });
    }

    /// The statements that `build` emits.
    pub fn collect<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.body.output);
        build(self);
        std::mem::replace(&mut self.body.output, outer)
    }

    pub fn block(&mut self, statements: &[ast::Statement]) -> Vec<Statement> {
        self.lint_unreachable(statements);
        let around = (self.body.span, self.body.origin);
        let noted = std::mem::take(&mut self.body.debugging.noted);
        let checked = self.collect(|this| {
            for statement in statements {
                this.advance_to(statement.span);
                this.body.span = statement.span;
                this.body.origin = Origin::Written(statement.verb);
                let start = this.body.output.len();
                this.in_context(statement.span, statement.verb.keyword(), |this| this.statement(&statement.kind));
                // Control may not come back from these, and they change no operand before they branch.
                let branches =
                    matches!(statement.verb, Verb::GoTo | Verb::If | Verb::Evaluate | Verb::Perform | Verb::Search);
                let rest = this.body.output.split_off(if branches { start } else { this.body.output.len() });
                this.debug_noted_items();
                this.body.output.extend(rest);
            }
        });
        (self.body.span, self.body.origin) = around;
        self.body.debugging.noted = noted;
        checked
    }

    /// A block that runs only if a condition has this truth.
    pub fn block_if(
        &mut self,
        condition: Option<&Condition>,
        truth: bool,
        statements: &[ast::Statement],
    ) -> Vec<Statement> {
        let was_dead = self.body.is_dead;
        self.body.is_dead |= matches!(condition, Some(Condition::Constant(known)) if *known != truth);
        let checked = self.block(statements);
        self.body.is_dead = was_dead;
        checked
    }

    pub fn handlers(&mut self, written: &ast::Handlers) -> Handlers {
        let on = written.on.as_ref().map(|block| self.block(block));
        Handlers { on, not_on: written.not_on.as_ref().map(|block| self.block(block)) }
    }

    pub fn sentence(&mut self, statements: &[ast::Statement]) {
        let checked = self.block(statements);
        let exit = self.body.sentence_exit.take();
        let enclosed = self.enclose(exit, checked);
        self.body.output.extend(enclosed);
    }

    pub fn fresh_label(&mut self) -> Label {
        self.body.label_count += 1;
        Label(self.body.label_count)
    }

    /// Makes a block of statements that something leaves.
    pub fn enclose(&mut self, exit: Exit, body: Vec<Statement>) -> Vec<Statement> {
        match (exit, body.first()) {
            (Some(label), Some(&Statement { span, origin, checks, .. })) => {
                vec![Statement { action: Action::Block { label, body }, span, origin, checks }]
            }
            _ => body,
        }
    }

    pub fn leave(&mut self, exit: impl FnOnce(&mut Body) -> Option<&mut Exit>) -> Option<()> {
        let fresh = self.fresh_label();

        let label = *exit(&mut self.body)?.get_or_insert(fresh);
        self.emit(Action::Leave(label));
        Some(())
    }

    fn statement(&mut self, kind: &StatementKind) -> Option<()> {
        let span = self.body.span;
        match kind {
            StatementKind::Accept(accept) => self.accept(accept)?,
            StatementKind::Allocate(allocate) => self.allocate(allocate)?,
            StatementKind::Alter(changes) => _ = self.each(changes, |this, (from, to)| this.alter(from, to)),
            StatementKind::Arithmetic(arithmetic) => self.arithmetic(arithmetic)?,
            StatementKind::Call(call) => self.call(call)?,
            StatementKind::Cancel(programs) => _ = self.each(programs, Self::cancel),
            StatementKind::Close(files) => _ = self.each(files, |this, (file, mode)| this.close(file, *mode)),
            StatementKind::Commit => self.service(Service::Commit, []),
            StatementKind::Communication => {
                let verb = self.body.origin;
                self.warn(Warning::Pending, span, StatementMessage::Communication { verb });
                self.emit(Action::Fail(format!("{verb} needs a message control system, and there is none")));
            }
            StatementKind::Rollback => self.service(Service::Rollback, []),
            StatementKind::Continue { after: None } => {}
            StatementKind::Continue { after: Some(seconds) } => {
                let seconds = self.number(seconds)?;
                self.service(Service::Sleep, [seconds]);
            }
            StatementKind::Delete { file, retry, invalid_key } => self.delete(file, retry.as_ref(), invalid_key)?,
            StatementKind::DeleteFiles(files) => _ = self.each(files, Self::delete_file),
            StatementKind::Display { groups, exception } => self.display(groups, exception)?,
            StatementKind::Entry { .. } | StatementKind::EntryLabel(_) => {
                self.unsupported(span, Unsupported::NestedEntry)?
            }
            StatementKind::Evaluate(evaluate) => self.evaluate(evaluate)?,
            StatementKind::Examine(examine) => self.examine(examine)?,
            StatementKind::Exhibit { is_changed, is_named, items } => {
                self.exhibit(items, *is_changed, *is_named || !is_changed)?
            }
            StatementKind::Exit(exit) => self.exit(exit)?,
            StatementKind::Free(pointers) => _ = self.each(pointers, Self::free),
            StatementKind::GenerateDocument(generate) => self.generate_document(generate)?,
            StatementKind::GoTo { targets, depending } => self.go_to(targets, depending.as_ref())?,
            StatementKind::GoToEntry { targets, depending } => self.go_to_entry(targets, depending.as_ref())?,
            StatementKind::If { condition, then, otherwise } => {
                let condition = condition.as_ref().and_then(|terms| self.condition(terms));
                let then = self.block_if(condition.as_ref(), true, then);
                let otherwise = self.block_if(condition.as_ref(), false, otherwise);
                self.emit(Action::If { arms: vec![(condition?, then)], otherwise });
            }
            StatementKind::Initialize(initialize) => self.initialize(initialize)?,
            StatementKind::Inspect(inspect) => self.inspect(inspect)?,
            StatementKind::Move { source, targets, is_corresponding: true } => {
                self.move_corresponding(source, targets)?
            }
            StatementKind::Move { source, targets, .. } => self.move_statement(source, targets)?,
            StatementKind::NextSentence => self.leave(|body| Some(&mut body.sentence_exit))?,
            StatementKind::Open(files) => self.open_files(files),
            StatementKind::Perform(perform) => self.perform(perform)?,
            StatementKind::Raise(exception) => self.raise(exception)?,
            StatementKind::Read(read) => self.read(read)?,
            StatementKind::Release(release) => self.release(release)?,
            StatementKind::Report(action) => self.report_statement(action)?,
            StatementKind::Return(read) => self.return_record(read)?,
            StatementKind::Rewrite(rewrite) => self.rewrite(rewrite)?,
            StatementKind::Search(search) => self.search(search)?,
            StatementKind::Set(sets) => _ = self.each(sets, Self::set),
            StatementKind::Sort(sort) => self.sort(sort)?,
            StatementKind::Start { file, position, length, invalid_key } => {
                self.start(file, position.as_ref(), length.as_ref(), invalid_key)?
            }
            StatementKind::Stop(stop) => self.stop(stop)?,
            StatementKind::String(string) => self.string(string)?,
            StatementKind::Thread(thread) => self.thread(thread)?,
            StatementKind::Trace { is_on } => self.service(Service::Trace, [Expression::integer(usize::from(*is_on))]),
            StatementKind::Unlock(file) => self.unlock(file)?,
            StatementKind::Unstring(unstring) => self.unstring(unstring)?,
            StatementKind::Write(write) => self.write(write)?,
            StatementKind::Unsupported => {}
        }
        Some(())
    }
}
