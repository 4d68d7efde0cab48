//! The outline of the PROCEDURE DIVISION: sections, paragraphs, entry points and declaratives.

use ferrocob_source::{Diagnostic, Feature, Span};
use ferrocob_syntax::ast::{self, Name, ProcedureItem, StatementKind};

use super::signature;
use crate::context::Checking;
use crate::emitter::Emitting;
use crate::message::{NameMessage, Note, ProcedureMessage, Unsupported};
use crate::model::{
    Action, EntryPoint, Organization, Origin, Paragraph, ParagraphId, ProgramKind, Range, Use, UseSubject,
};
use crate::name::{Definition, Procedure, Procedures, Prototype, Resolver, Symbol};
use crate::operand::OperandChecker;
use crate::statement::{StatementChecker, alter, open_mode};
use crate::{debugging, dump, lint, report};

/// The statements that go in one paragraph of the checked program.
struct Piece<'a> {
    procedure: usize,
    entry: Option<&'a ast::Statement>,
    uses: Vec<&'a ast::Spanned<ast::Use>>,
    sentences: Vec<&'a [ast::Statement]>,
    /// The run-time error of reaching it.
    fault: Option<String>,
}

fn is_entry(statement: &ast::Statement) -> bool {
    matches!(*statement.kind, StatementKind::Entry { .. } | StatementKind::EntryLabel(_))
}

pub fn procedure_division(checker: &mut StatementChecker, division: &ast::ProcedureDivision, is_external: bool) {
    checker.advance_to(division.span);
    signature::main_signature(checker, division, is_external);
    let pieces = outline(checker, division);
    report::reserve_report_routines(&mut checker.emitter, &mut checker.reports);
    let mut debugging = Vec::new();
    for piece in &pieces {
        let range = checker.procedures.list[piece.procedure].range;
        debugging.extend(piece.uses.iter().filter_map(|written| match &written.value {
            ast::Use::Debugging(targets) => Some((range, &targets[..])),
            _ => None,
        }));
    }
    debugging::declare_debugging(checker, debugging);
    for (number, piece) in pieces.iter().enumerate() {
        checker.procedures.current = piece.procedure;
        let id = ParagraphId(number as u32);
        if let Some(entry) = piece.entry {
            entry_point(checker, entry, id);
        }
        for written in &piece.uses {
            use_statement(checker, written);
        }
        for (last, next) in piece.sentences.array_windows().filter_map(|[one, next]| one.last().zip(next.first())) {
            lint::lint_unreachable(checker, last, next);
        }
        let mut statements =
            checker.collect(|checker| piece.sentences.iter().for_each(|sentence| checker.sentence(sentence)));
        if let Some(message) = piece.fault.clone() {
            checker.span = checker.program().paragraphs[number].span;
            checker.origin = Origin::Implicit;
            statements = checker.collect(|checker| checker.emit(Action::Fail(message)));
        }
        let exit = checker.exits.paragraph.take();
        statements = checker.enclose(exit, statements);
        let next = pieces.get(number + 1).filter(|_| checker.current_procedure().name.is_none());
        statements.extend(checker.collect(|checker| {
            next.map(|_| alter::enter_segment(&mut checker.emitter, &mut checker.alterations, ParagraphId(id.0 + 1)))
        }));
        checker.program_mut().paragraphs[number].statements = statements;
    }
    signature::check_any_items(checker);
    lint::check_unused_linkage(checker);
    alter::finish_alterations(&mut checker.emitter, &mut checker.alterations);
    debugging::debug_procedures(checker);
    report::finish_reports(&mut checker.emitter, &checker.reports);
    dump::watch_records(checker);
    crate::trace::forget_performs(checker);
    let prologue = std::mem::take(&mut checker.prologue);
    let program = checker.program_mut();
    for entry in &program.entries {
        program.paragraphs[entry.start.0 as usize].statements.splice(..0, prologue.iter().cloned());
    }
}

/// Numbers the paragraphs, so that statements can name those that come later.
fn outline<'a>(checker: &mut OperandChecker, division: &'a ast::ProcedureDivision) -> Vec<Piece<'a>> {
    let mut outline = Outline {
        pieces: Vec::new(),
        section: None,
        is_declarative: false,
        segment: 0,
        has_entry: false,
        latest: division.span,
    };
    let span = if division.span.is_nowhere() { checker.program().span } else { division.span };
    open_procedure(checker, &mut outline, None, false, span);
    let mut is_comment = false;
    for (position, item) in division.body.iter().enumerate() {
        match item {
            ProcedureItem::Declaratives(span) => {
                if position > 0 {
                    checker.error(*span, ProcedureMessage::DeclarativesNotFirst);
                }
                outline.is_declarative = true;
            }
            ProcedureItem::EndDeclaratives(span) => {
                close_section(checker, &mut outline, *span);
                outline.is_declarative = false;
                outline.segment = 0;
                is_comment = false;
                checker.program_mut().entries[0].start = open_procedure(checker, &mut outline, None, false, *span);
            }
            ProcedureItem::Section { name, segment } => {
                let next = division.body.get(position + 1);
                let debugs = matches!(next, Some(ProcedureItem::Use(written)) if matches!(written.value, ast::Use::Debugging(_)));
                is_comment = debugs && !checker.configuration.debugging_mode;
                close_section(checker, &mut outline, name.span);
                let segment =
                    segment.as_ref().map_or(0, |segment| segment_number(checker, segment, outline.is_declarative));
                if segment != outline.segment {
                    // This runs only when control falls through from one segment into the next.
                    open_procedure(checker, &mut outline, None, false, name.span);
                }
                outline.segment = segment;
                open_procedure(checker, &mut outline, Some(name), true, name.span);
            }
            _ if is_comment => {}
            ProcedureItem::Paragraph(name) => _ = open_procedure(checker, &mut outline, Some(name), false, name.span),
            ProcedureItem::Use(written) => outline.last().uses.push(written),
            ProcedureItem::Sentence(statements) => {
                outline.latest = statements.last().map_or(outline.latest, |last| last.span);
                for run in statements.chunk_by(|_, next| !is_entry(next)) {
                    let entry = run.first().filter(|first| is_entry(first));
                    if let Some(entry) = entry {
                        let procedure = outline.last().procedure;
                        let id = add_piece(checker, &mut outline, procedure, entry.span);
                        outline.last().entry = Some(entry);
                        outline.has_entry = true;
                        entry_label(checker, entry, id);
                    }
                    outline.last().sentences.push(&run[usize::from(entry.is_some())..]);
                }
            }
        }
    }
    close_section(checker, &mut outline, span);
    if checker.dialect.implicit_goback_check {
        let latest = outline.latest;
        open_procedure(checker, &mut outline, None, false, latest);
        outline.last().fault = Some("control reached the end of the PROCEDURE DIVISION".to_owned());
    }
    if outline.is_declarative {
        checker.error(span, ProcedureMessage::MissingEndDeclaratives);
    }
    outline.pieces
}

fn segment_number(checker: &mut OperandChecker, written: &ast::Expression, is_declarative: bool) -> usize {
    let number = checker.count(written).unwrap_or(0);
    if number > 99 || (is_declarative && number > 49) {
        checker.error(written.span, ProcedureMessage::SegmentOutOfRange);
    }
    if checker.dialect.allows(Feature::SectionSegments) { number } else { 0 }
}

fn add_piece(resolver: &mut Resolver, outline: &mut Outline, procedure: usize, span: Span) -> ParagraphId {
    let id = ParagraphId(outline.pieces.len() as u32);
    outline.pieces.push(Piece { procedure, entry: None, uses: Vec::new(), sentences: Vec::new(), fault: None });
    let list = &mut resolver.procedures.list;
    list[procedure].range.last = id;
    let written = |procedure: &Procedure| procedure.name.as_ref().map(|name| name.word.written.to_string());
    let section = list[procedure].section.and_then(|section| written(&list[section]));
    let name = written(&list[procedure]).filter(|_| !list[procedure].is_section && list[procedure].range.first == id);
    resolver.program_mut().paragraphs.push(Paragraph { section, name, span, statements: Vec::new() });
    id
}

/// A paragraph that ENTRY has cut up ends in an empty piece, for EXIT PARAGRAPH to go to.
fn close_paragraph(resolver: &mut Resolver, outline: &mut Outline, span: Span) {
    if std::mem::take(&mut outline.has_entry) {
        let procedure = outline.last().procedure;
        add_piece(resolver, outline, procedure, span);
    }
}

fn close_section(resolver: &mut Resolver, outline: &mut Outline, span: Span) {
    close_paragraph(resolver, outline, span);
    if let Some(section) = outline.section.take() {
        let span = resolver.procedures.list[section].name.as_ref().map_or(span, |name| name.span);
        add_piece(resolver, outline, section, span);
        if resolver.dialect.section_exit_check && !outline.is_declarative {
            let name = resolver.procedures.list[section].name.as_ref().map_or("", Name::text);
            let message = format!("control left the section {name} by its end");
            open_procedure(resolver, outline, None, false, outline.latest);
            outline.last().fault = Some(message);
        }
    }
}

fn open_procedure(
    resolver: &mut Resolver,
    outline: &mut Outline,
    name: Option<&Name>,
    is_section: bool,
    span: Span,
) -> ParagraphId {
    close_paragraph(resolver, outline, span);
    let position = resolver.procedures.list.len();
    if is_section {
        outline.section = Some(position);
    }
    if let Some(name) = name {
        let dialect = resolver.dialect;
        let Procedures { list, by_name, .. } = &mut resolver.procedures;
        let namesakes = by_name.entry(name.text().into()).or_default();
        let clashes = |&&other: &&usize| {
            list[other].is_section && (is_section || outline.section == Some(other))
                || (!dialect.relax_syntax_checks && list[other].is_section != is_section)
        };
        let first = namesakes.iter().find(clashes).and_then(|&other| list[other].name.as_ref()).map(|first| first.span);
        namesakes.push(position);
        if let Some(first) = first {
            let error = Diagnostic::error(span, NameMessage::SectionNameTaken { name: name.to_string() });
            resolver.report(error.with_label(first, Note::StartsHere));
        }
        let is_data = |definition: &&Definition| {
            matches!(definition.symbol, Symbol::Item(_) | Symbol::File(_) | Symbol::Condition(_))
        };
        if let Some(data) = resolver.own_names().get(name.text()).into_iter().flatten().find(is_data) {
            let error = Diagnostic::error(span, NameMessage::ProcedureNamedAsData { name: name.to_string() });
            resolver.report(error.with_label(data.span, Note::DefinedHere));
        }
    }
    let first = ParagraphId(outline.pieces.len() as u32);
    let Outline { section, is_declarative, segment, .. } = *outline;
    let range = Range { first, last: first };
    let procedure = Procedure { name: name.cloned(), range, section, is_section, is_declarative, segment };
    resolver.procedures.list.push(procedure);
    add_piece(resolver, outline, position, span)
}

fn entry_label(checker: &mut OperandChecker, statement: &ast::Statement, id: ParagraphId) {
    if let StatementKind::EntryLabel(written) = &*statement.kind
        && let Some(name) = checker.text_constant(written)
        && checker.procedures.labels.insert(name, id).is_some()
    {
        checker.error(written.span, ProcedureMessage::DuplicateEntryLabel);
    }
}

fn entry_point(checker: &mut OperandChecker, statement: &ast::Statement, start: ParagraphId) -> Option<()> {
    let StatementKind::Entry { name, signature } = &*statement.kind else { return None };
    let span = name.span;
    if checker.program().parent.is_some() || checker.program().kind == ProgramKind::Function {
        return checker.fail(statement.span, ProcedureMessage::EntryNotAllowed);
    }
    let written = String::from_utf8_lossy(&checker.text_constant(name)?).into_owned();
    let name = checker.dialect.fold_call.apply(written.trim()).into_bytes();
    let parameters = signature::parameters(checker, signature);
    if signature::is_prototype(checker) {
        let prototype = checker.prototypes.last()?.clone();
        let repeats = signature.parameters.last().is_some_and(|last| last.is_repeated);
        checker.prototypes.push(Prototype { name, parameters, repeats, lends: Vec::new(), ..prototype });
        return Some(());
    }
    if let Some(returning) =
        signature.returning.as_ref().filter(|written| matches!(written.value, ast::Returning::Item(_)))
    {
        return checker.unsupported(returning.span, Unsupported::EntryReturning);
    }
    let outermost = checker.unit.programs.values().filter(|program| program.parent.is_none());
    let defined = outermost.filter(|program| program.kind != ProgramKind::Prototype);
    let is_taken = defined.flat_map(|program| &program.entries).any(|entry| entry.name == name);
    if name.is_empty() || is_taken {
        return checker.fail(span, ProcedureMessage::EntryNameTaken);
    }
    let parameters = parameters.into_iter().flatten().collect();
    checker.program_mut().entries.push(EntryPoint { name, span, parameters, start });
    Some(())
}

fn use_statement(checker: &mut StatementChecker, written: &ast::Spanned<ast::Use>) -> Option<()> {
    let here = checker.current_procedure();
    let Some(section) = here.section.filter(|_| here.is_declarative) else {
        return checker.fail(written.span, ProcedureMessage::MisplacedUse);
    };
    let range = checker.procedures.list[section].range;
    let (global, subjects) = match &written.value {
        ast::Use::FileError { is_global, files } => {
            (*is_global, checker.each(files, |checker, file| checker.resolve_file(file).map(UseSubject::File))?)
        }
        ast::Use::ModeError { is_global, mode } => (*is_global, vec![UseSubject::Mode(open_mode(*mode))]),
        ast::Use::Debugging(_) => return Some(()),
        ast::Use::BeforeReporting { group, .. } => {
            return report::use_before_reporting(&mut checker.emitter, &mut checker.reports, group, range);
        }
        ast::Use::Unsupported => return None,
    };
    let is_sort = |subject: &UseSubject| matches!(subject, UseSubject::File(file) if checker.unit.files[*file].organization == Organization::Sort);
    if subjects.iter().any(is_sort) {
        return checker.fail(written.span, ProcedureMessage::UseOnSortFile);
    }
    checker.program_mut().uses.extend(subjects.into_iter().map(|subject| Use { subject, global, range }));
    Some(())
}

struct Outline<'a> {
    pieces: Vec<Piece<'a>>,
    section: Option<usize>,
    is_declarative: bool,
    segment: usize,
    /// The open paragraph has an ENTRY in it.
    has_entry: bool,
    /// The last statement so far.
    latest: Span,
}

impl<'a> Outline<'a> {
    fn last(&mut self) -> &mut Piece<'a> {
        self.pieces.last_mut().expect("the outline opens with a piece")
    }
}
