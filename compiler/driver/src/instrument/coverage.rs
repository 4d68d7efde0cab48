//! A counter before each statement that the user wrote, and in each of its branches.

use std::path::Path;

use ferrocob_abi::operands::{Count, CountersOfSource, Operands};
use ferrocob_sema::model::{
    Action, Expression, Handlers, Origin, ProgramKind, Service, Statement, Unit, Verb, nested_mut,
};
use ferrocob_source::{SourceMap, Span};

use super::gcov::{self, Function, Line, Sum, Version};
use super::{service, stamp_of};

/// Returns gcov's notes. The program adds its counts to the file `counts` when it ends.
pub fn add_counters(unit: &mut Unit, map: &SourceMap, counts: &Path, version: Version) -> Vec<u8> {
    let sources: Vec<_> = map.files().map(|(_, file)| &file.bytes).collect();
    let mut counters = Counters { map, stamp: stamp_of((counts, sources)), taken: 0, lines: Vec::new() };
    let mut functions = Vec::new();
    for program in unit.programs.values_mut().filter(|program| program.kind != ProgramKind::Prototype) {
        for paragraph in &mut program.paragraphs {
            counters.count_statements(&mut paragraph.statements, Span::default());
            if counters.lines.is_empty() {
                continue;
            }
            let entries = counters.count_at_start(&mut paragraph.statements, paragraph.span);
            let path = [Some(&program.name), paragraph.section.as_ref(), paragraph.name.as_ref()];
            let mut name = path.into_iter().flatten().cloned().collect::<Vec<_>>().join(".");
            let mut start = map.location(paragraph.span);
            if functions.iter().any(|other: &Function| other.name == name) {
                name += &format!(":{}", start.line);
            }
            start.line = start.line.max(1);
            functions.push(Function { name, start, entries, lines: std::mem::take(&mut counters.lines) });
        }
    }
    let files = gcov::files(&functions, counters.stamp, version);
    let operands = CountersOfSource {
        stamp: Expression::integer(counters.stamp as usize),
        path: Expression::text(counts.as_os_str().as_encoded_bytes()),
        template: Expression::text(files.template),
        terms: Expression::text([files.terms, vec![0]].concat()),
    };
    for program in unit.programs.values_mut().filter(|program| program.parent.is_none()) {
        program.setup.push(service(Service::DeclareCounters, operands.clone().into_list(), program.span));
    }
    files.notes
}

struct Counters<'m> {
    map: &'m SourceMap,
    stamp: u32,
    taken: u32,
    /// Those of the current paragraph.
    lines: Vec<Line<'m>>,
}

impl Counters<'_> {
    fn count_at_start(&mut self, statements: &mut Vec<Statement>, span: Span) -> u32 {
        let counter = self.taken;
        self.taken += 1;
        let operands = Count { stamp: self.stamp, counter }.into_list();
        let operands = operands.into_iter().map(|number| Expression::integer(number as usize)).collect();
        statements.insert(0, service(Service::Count, operands, span));
        counter
    }

    /// What sema has made of one statement shares its span, and is counted once. `outer` is the enclosing statement's.
    fn count_statements(&mut self, statements: &mut Vec<Statement>, outer: Span) {
        let mut current = outer;
        for mut statement in std::mem::take(statements) {
            let span = statement.span;
            let is_written = matches!(statement.origin, Origin::Written(_)) && !span.is_nowhere();
            let is_block = matches!(statement.action, Action::Block { .. });
            let mut counted = Vec::new();
            let mut line = None;
            if is_written && !is_block {
                let runs = self.count_at_start(&mut counted, span);
                let place = self.map.location(span);
                let known =
                    self.lines.iter().rposition(|line| (line.place.file, line.place.line) == (place.file, place.line));
                if known.is_none() && span != current {
                    self.lines.push(Line { place, runs, decisions: Vec::new() });
                }
                line = Some((known.unwrap_or(self.lines.len().saturating_sub(1)), runs));
                current = span;
            }
            for list in nested_mut(&mut statement.action) {
                self.count_statements(list, current);
            }
            if let Some((line, runs)) = line.filter(|(line, _)| *line < self.lines.len()) {
                let branches = self.count_branches(&mut statement, runs);
                self.lines[line].decisions.extend(Some(branches).filter(|branches| branches.len() > 1));
            }
            statements.extend(counted.into_iter().chain([statement]));
        }
    }

    /// `runs` is the counter of the statement itself.
    fn count_branches(&mut self, statement: &mut Statement, runs: u32) -> Vec<Sum> {
        let span = statement.span;
        let is_selection = matches!(statement.origin, Origin::Written(Verb::If | Verb::Evaluate));
        let mut count = |list: &mut Vec<Statement>| Sum::of(self.count_at_start(list, span));
        match &mut statement.action {
            Action::If { .. } if !is_selection => Vec::new(),
            Action::Repeat { body, .. } => vec![count(body), Sum::of(runs)],
            action @ (Action::If { .. } | Action::Search(_) | Action::SearchAll(_)) => {
                nested_mut(action).into_iter().map(count).collect()
            }
            // A phrase that is absent cannot be added, since its presence changes what the statement does.
            action => match action.handlers_mut() {
                Some(Handlers { on: Some(on), not_on: Some(not_on) }) => vec![count(on), count(not_on)],
                Some(Handlers { on: Some(only), .. } | Handlers { not_on: Some(only), .. }) => {
                    let taken = count(only);
                    vec![taken, Sum { plus: runs, minus: Some(taken.plus) }]
                }
                _ => Vec::new(),
            },
        }
    }
}
