//! Tells the runtime whenever control enters a program or a paragraph, or goes down into a PERFORM or a CALL.

use ferrocob_abi::operands::{Operands, ProfileEvent, ProfileRows};
use ferrocob_abi::profile::{Event, Kind, Row};
use ferrocob_sema::model::{
    Action, Callee, Expression, Literal, Paragraph, Program, ProgramKind, Service, Statement, Unit, nested_mut,
};
use ferrocob_source::{SourceMap, Span};

use super::{service, stamp_of};

pub fn add_timers(unit: &mut Unit, map: &SourceMap) {
    let names: Vec<_> = unit.programs.values().map(|program| program.name.clone()).collect();
    for program in unit.programs.values_mut().filter(|program| program.kind != ProgramKind::Prototype) {
        let place = map.location(program.span);
        let stamp = stamp_of((&program.name, place.path, place.line));
        Timers { map, stamp, names: &names, rows: Vec::new(), sites: 0 }.time_program(program);
    }
}

struct Timers<'a> {
    map: &'a SourceMap,
    stamp: u32,
    /// Of the source's programs.
    names: &'a [String],
    rows: Vec<Row>,
    sites: usize,
}

impl Timers<'_> {
    fn time_program(mut self, program: &mut Program) {
        let whole = Row { kind: Kind::Program, program: program.name.clone(), ..Row::default() };
        let own = self.row(whole.clone(), program.span);
        let mut current = whole.clone();
        for (number, paragraph) in program.paragraphs.iter_mut().enumerate() {
            let span = paragraph.span;
            let section = paragraph.section.clone().unwrap_or_default();
            let mut events = Vec::new();
            let starts_section = section != current.section && !section.is_empty();
            if starts_section {
                let row = self.row(Row { kind: Kind::Section, section: section.clone(), ..whole.clone() }, span);
                events.push(self.event(Event::Pass, row, span));
            }
            let is_unnamed = (starts_section || number == 0) && !paragraph.statements.is_empty();
            current.section = section;
            if let Some(name) = paragraph.name.as_deref().or(is_unnamed.then_some("MAIN PARAGRAPH")) {
                name.clone_into(&mut current.paragraph);
                let row = self.row(Row { kind: Kind::Paragraph, ..current.clone() }, span);
                events.push(self.event(Event::Paragraph, row, span));
            }
            for (position, entry) in program.entries.iter().enumerate() {
                if entry.start.0 as usize == number {
                    events.insert(0, self.event(Event::Begin, own, span));
                    let name = String::from_utf8_lossy(&entry.name).into_owned();
                    let row = (position > 0)
                        .then(|| self.row(Row { kind: Kind::Entry, entry: name, ..current.clone() }, span));
                    events.extend(row.map(|row| self.event(Event::Pass, row, span)));
                }
            }
            self.time_statements(&mut paragraph.statements, &current);
            paragraph.statements.splice(..0, events);
        }
        let statements = vec![self.event(Event::End, own, program.span)];
        program.paragraphs.push(Paragraph { section: None, name: None, span: program.span, statements });
        let rows = Expression::text(self.rows.iter().map(Row::encode).collect::<String>());
        let operands = ProfileRows { stamp: Expression::integer(self.stamp as usize), rows };
        program.setup.push(service(Service::DeclareProfile, operands.into_list(), program.span));
    }

    fn time_statements(&mut self, statements: &mut Vec<Statement>, current: &Row) {
        for mut statement in std::mem::take(statements) {
            let span = statement.span;
            let mut after = None;
            match &mut statement.action {
                Action::Perform(_) => {
                    self.sites += 1;
                    statements.push(self.event(Event::Perform, self.sites, span));
                    after = Some(self.event(Event::EndPerform, self.sites, span));
                }
                Action::Call(call) => {
                    let entry = match &call.callee {
                        Callee::Contained(program) => self.names[program.into_raw().into_u32() as usize].clone(),
                        Callee::Static(name) | Callee::Named(Expression::Literal(Literal::Text(name))) => {
                            String::from_utf8_lossy(name).into_owned()
                        }
                        _ => "(dynamic)".to_owned(),
                    };
                    let row = self.row(Row { kind: Kind::Call, entry, ..current.clone() }, span);
                    statements.push(self.event(Event::Call, row, span));
                    let end = self.event(Event::EndCall, row, span);
                    call.exception.not_on.get_or_insert_default().insert(0, end.clone());
                    call.exception.on.iter_mut().for_each(|phrase| phrase.insert(0, end.clone()));
                }
                Action::GoBack | Action::ExitProgram => statements.push(self.event(Event::End, 0, span)),
                _ => {}
            }
            nested_mut(&mut statement.action).into_iter().for_each(|list| self.time_statements(list, current));
            statements.extend([statement].into_iter().chain(after));
        }
    }

    fn row(&mut self, row: Row, span: Span) -> usize {
        let place = self.map.location(span);
        self.rows.push(Row { file: place.path.display().to_string(), line: place.line, ..row });
        self.rows.len() - 1
    }

    fn event(&self, event: Event, subject: usize, span: Span) -> Statement {
        let operands = ProfileEvent { stamp: self.stamp as usize, event: event as usize, subject }.into_list();
        service(Service::Profile, operands.into_iter().map(Expression::integer).collect(), span)
    }
}
