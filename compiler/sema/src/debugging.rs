//! USE FOR DEBUGGING.
//!
//! Wherever a monitored procedure, item or file is used, sema adds statements that fill DEBUG-ITEM and perform the
//! debugging section. Each transfer of control first notes its kind and line, for the procedure that it reaches.

use ferrocob_source::{Span, Warning};
use ferrocob_syntax::ast::{self, DebuggingTarget, Name, QualifiedName};
use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::data::{Elementary, Section};
use crate::message::{ControlMessage, ProcedureMessage};
use crate::model::{
    Action, Condition, Expression, FileId, ItemId, Literal, Modification, ParagraphId, Range, Reference, Relation,
    Service, Statement,
};
use crate::name::Symbol;

const LEAST_CONTENTS: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// By its first paragraph.
    Procedure(ParagraphId),
    AllProcedures,
    Item(ItemId),
    File(FileId),
}

#[derive(Clone)]
struct Monitor {
    section: Range,
    /// DEBUG-NAME.
    name: String,
    is_for_all_references: bool,
}

#[derive(Default)]
pub struct Debugging {
    monitors: FxHashMap<Subject, Monitor>,
    /// `None` in a program with no debugging section.
    registers: Option<Registers>,
    /// The monitored items that the current statement names, for which no section has been performed yet.
    pub noted: Vec<Reference>,
    is_in_until: bool,
}

#[derive(Clone)]
struct Registers {
    item: ItemId,
    /// How control last moved, and from which line.
    transfer: Reference,
    line: Reference,
    /// A debugging section is running, so no other starts.
    is_busy: Reference,
}

impl Checker<'_> {
    /// Takes each USE FOR DEBUGGING with its section.
    pub fn declare_debugging(&mut self, uses: Vec<(Range, &[DebuggingTarget])>) {
        let span = self.program().span;
        for (section, targets) in uses {
            targets.iter().for_each(|target| _ = self.monitor(target, section));
        }
        if !self.scope.configuration.debugging_mode {
            return;
        }
        let length = |subject: &Subject| match subject {
            Subject::Item(item) => self.item(*item).length,
            Subject::File(file) => self.unit.files[*file].greatest_length,
            _ => 0,
        };
        let contents = self.body.debugging.monitors.keys().map(length).fold(LEAST_CONTENTS, usize::max);
        let Some(item) = self.debug_item(contents, span).filter(|_| !self.body.debugging.monitors.is_empty()) else {
            return;
        };
        let [transfer, line] =
            [LEAST_CONTENTS, 6].map(|length| Reference::to(self.text_item(None, length, span), span));
        self.unit.items[transfer.item].values = vec![Literal::Text(b"START PROGRAM".to_vec())];
        let is_busy = Reference::to(self.counter_item(None, Elementary::integer(1, false), span), span);
        self.body.debugging.registers = Some(Registers { item, transfer, line, is_busy });
    }

    fn debug_item(&mut self, contents: usize, span: Span) -> Option<ItemId> {
        if self.scope.names.contains_key("DEBUG-ITEM") {
            return None;
        }
        let mut entries = vec![ast::DataEntry::implied(1, Some(Name::new("DEBUG-ITEM", span)), "", span)];
        let sign = ast::Clause::Sign(ast::Sign { is_leading: true, is_separate: true });
        entries[0].clauses.list.push(ast::Spanned { value: sign, span });
        let contents = format!("X({contents})");
        let parts = [
            ("LINE", "X(6)"),
            ("NAME", "X(30)"),
            ("SUB-1", "S9(4)"),
            ("SUB-2", "S9(4)"),
            ("SUB-3", "S9(4)"),
            ("CONTENTS", &contents),
        ];
        for (name, picture) in parts {
            entries.push(ast::DataEntry::implied(2, Some(Name::new(&format!("DEBUG-{name}"), span)), picture, span));
            entries.push(ast::DataEntry::implied(2, None, "X", span));
        }
        entries.pop();
        self.records(entries, Section::Working, None).pop()
    }

    fn monitor(&mut self, target: &DebuggingTarget, section: Range) -> Option<()> {
        let (subject, name, span) = match target {
            DebuggingTarget::AllProcedures(span) => (Subject::AllProcedures, String::new(), *span),
            DebuggingTarget::AllReferences(name) => {
                (Subject::Item(self.resolve_item(name)?), name.to_string(), name.span())
            }
            DebuggingTarget::Named(name) => (self.monitored(name)?, name.to_string(), name.span()),
        };
        let monitors = &mut self.body.debugging.monitors;
        let clashes = |other: &Subject| match (other, subject) {
            (Subject::AllProcedures, Subject::Procedure(_)) | (Subject::Procedure(_), Subject::AllProcedures) => true,
            _ => *other == subject,
        };
        if monitors.keys().any(clashes) {
            return self.fail(span, ProcedureMessage::DebuggedTwice);
        }
        let is_for_all_references = matches!(target, DebuggingTarget::AllReferences(_));
        monitors.insert(subject, Monitor { section, name, is_for_all_references });
        Some(())
    }

    fn monitored(&mut self, name: &QualifiedName) -> Option<Subject> {
        if self.body.procedures.has(name.name.text()) {
            return Some(Subject::Procedure(self.resolve_procedure(name)?.range.first));
        }
        self.resolve_as(name, "a procedure, a file or a data item", |symbol| match symbol {
            Symbol::Item(item) => Some(Subject::Item(*item)),
            Symbol::File(file) => Some(Subject::File(*file)),
            _ => None,
        })
    }

    fn is_debugging_section(&self, paragraph: ParagraphId) -> bool {
        self.body
            .debugging
            .monitors
            .values()
            .any(|monitor| (monitor.section.first..=monitor.section.last).contains(&paragraph))
    }

    /// `None` where nothing is monitored.
    fn registers(&self) -> Option<Registers> {
        let registers = self.body.debugging.registers.as_ref()?;
        (!self.is_debugging_section(self.current_procedure().range.first)).then(|| registers.clone())
    }

    pub fn is_monitoring(&self) -> bool {
        self.registers().is_some()
    }

    fn line_text(&self) -> Expression {
        Expression::text(format!("{:6}", self.source.map.location(self.body.span).line))
    }

    /// Before control goes to a procedure. `how` is for DEBUG-CONTENTS.
    pub fn note_transfer(&mut self, how: &str) {
        if let Some(Registers { transfer, line, .. }) = self.registers() {
            self.emit_move(Expression::text(how), transfer);
            self.emit_move(self.line_text(), line);
        }
    }

    pub fn note_reference(&mut self, reference: &Reference, is_changed: bool) {
        let debugging = &mut self.body.debugging;
        let Some(monitor) = debugging.monitors.get(&Subject::Item(reference.item)) else { return };
        if (is_changed || monitor.is_for_all_references || debugging.is_in_until)
            && debugging.noted.iter().all(|noted| noted.item != reference.item)
        {
            debugging.noted.push(reference.clone());
        }
    }

    pub fn debug_noted_items(&mut self) {
        for reference in std::mem::take(&mut self.body.debugging.noted) {
            let whole = Modification { start: Expression::integer(1), length: None };
            let bytes = Reference { modification: Some(Box::new(whole)), ..reference.clone() };
            self.debug(Subject::Item(reference.item), None, Some(bytes.value()), &reference.subscripts);
        }
    }

    /// The condition of a PERFORM, and what follows each test of it. There any reference counts.
    pub fn until(&mut self, written: &ast::Condition) -> Option<(Condition, Vec<Statement>)> {
        self.body.debugging.is_in_until = true;
        let condition = self.condition(written);
        self.body.debugging.is_in_until = false;
        if let Some(Condition::Constant(false)) = condition {
            self.warn(Warning::Additional, self.body.span, ControlMessage::UntilNeverTrue);
        }
        Some((condition?, self.collect(Self::debug_noted_items)))
    }

    pub fn debug_file(&mut self, file: FileId, shows_record: bool) {
        let record = self.unit.areas[self.unit.files[file].area].records.first().filter(|_| shows_record);
        self.debug(Subject::File(file), None, record.map(|&record| Reference::to(record, self.body.span).value()), &[]);
    }

    pub fn debug_alter(&mut self, paragraph: ParagraphId, from: &QualifiedName, to: &QualifiedName) {
        for subject in [Subject::Procedure(paragraph), Subject::AllProcedures] {
            self.debug(
                subject,
                Some((from.to_string(), self.line_text())),
                Some(Expression::text(to.to_string())),
                &[],
            );
        }
    }

    /// Adds to the start and the end of each procedure.
    pub fn debug_procedures(&mut self) {
        for position in 0..self.body.procedures.list.len() {
            self.body.current = position;
            let procedure = self.current_procedure().clone();
            let (Some(Registers { transfer, line, .. }), Some(name)) = (self.registers(), procedure.name) else {
                continue;
            };
            let first = procedure.range.first;
            let own = std::mem::take(&mut self.program_mut().paragraphs[first.0 as usize].statements);
            self.fill_paragraph(procedure.range, |this| {
                this.body.span = name.span;
                for subject in [Subject::Procedure(first), Subject::AllProcedures] {
                    this.debug(subject, Some((name.to_string(), line.value())), Some(transfer.value()), &[]);
                }
                this.body.span = own.last().map_or(name.span, |last| last.span);
                this.body.output.extend(own);
                this.note_transfer("FALL THROUGH");
            });
        }
    }

    /// `procedure` has the name of a procedure and the line that led to it.
    fn debug(
        &mut self,
        subject: Subject,
        procedure: Option<(String, Expression)>,
        contents: Option<Expression>,
        subscripts: &[Expression],
    ) {
        let (Some(registers), Some(monitor)) = (self.registers(), self.body.debugging.monitors.get(&subject).cloned())
        else {
            return;
        };
        let (name, line) = procedure.unwrap_or((monitor.name, self.line_text()));
        let span = self.body.span;
        let parts: Vec<_> =
            self.item(registers.item).children.iter().step_by(2).map(|&part| Reference::to(part, span)).collect();
        let is_idle = registers.is_busy.is(Relation::Equal, Expression::integer(0));
        self.emit_if(Condition::all(vec![Condition::Service(Service::TestDebugging, Vec::new()), is_idle]), |this| {
            this.emit_move(Expression::text(" "), Reference::to(registers.item, span));
            this.emit_move(line, parts[0].clone());
            this.emit_move(Expression::text(name), parts[1].clone());
            for (subscript, part) in subscripts.iter().zip(&parts[2..5]) {
                this.emit_compute(subscript.clone(), part.clone());
            }
            contents.into_iter().for_each(|contents| this.emit_move(contents, parts[5].clone()));
            this.emit_set(&registers.is_busy, 1);
            this.emit(Action::Perform(monitor.section));
            this.emit_set(&registers.is_busy, 0);
        });
    }
}
