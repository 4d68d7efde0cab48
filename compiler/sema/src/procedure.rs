//! The outline of the PROCEDURE DIVISION: sections, paragraphs, entry points and declaratives.

use ferrocob_source::{Diagnostic, Feature, Span};
use ferrocob_syntax::ast::{self, Name, ProcedureItem, QualifiedName, StatementKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::Checker;
use crate::debugging::Debugging;
use crate::message::{NameMessage, Note, ProcedureMessage, Unsupported};
use crate::model::{
    Action, AreaId, EntryPoint, Label, Organization, Origin, Paragraph, ParagraphId, ProgramKind, Range, Statement,
    Use, UseSubject,
};
use crate::name::{Definition, Symbol, with_suggestion};
use crate::statement::{Alterations, open_mode};

/// A section or a paragraph, as the source has it.
#[derive(Clone)]
pub struct Procedure {
    pub name: Option<Name>,
    pub range: Range,
    /// The position of its section, or its own if it is one.
    pub section: Option<usize>,
    pub is_section: bool,
    pub is_declarative: bool,
    pub segment: usize,
}

#[derive(Default)]
pub struct Procedures {
    pub list: Vec<Procedure>,
    by_name: FxHashMap<Box<str>, Vec<usize>>,
    /// The names of ENTRY FOR GO TO.
    pub labels: FxHashMap<Vec<u8>, ParagraphId>,
}

impl Procedures {
    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }
}

/// A block that statements within it may leave. It gets a label when one does.
pub type Exit = Option<Label>;

/// The state of checking one PROCEDURE DIVISION.
#[derive(Default)]
pub struct Body {
    pub procedures: Procedures,
    /// The position of the procedure being checked.
    pub current: usize,
    /// The statement being checked, and those made so far for the innermost block.
    pub span: Span,
    pub origin: Origin,
    pub output: Vec<Statement>,
    /// No run can reach it, so its mistakes are only warnings, and the statements that have them are left out.
    pub is_dead: bool,
    pub sentence_exit: Exit,
    pub paragraph_exit: Exit,
    /// For each inline PERFORM: the exit of the whole, and of one cycle.
    pub loop_exits: Vec<(Exit, Exit)>,
    /// What runs first at each entry point.
    pub prologue: Vec<Statement>,
    /// The areas whose address a statement sets.
    pub addressed: FxHashSet<AreaId>,
    pub label_count: u32,
    pub alterations: Alterations,
    pub debugging: Debugging,
}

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

impl Checker<'_> {
    pub fn procedure_division(&mut self, division: &ast::ProcedureDivision, is_external: bool) {
        self.advance_to(division.span);
        self.main_signature(division, is_external);
        let pieces = self.outline(division);
        self.reserve_report_routines();
        let mut debugging = Vec::new();
        for piece in &pieces {
            let range = self.body.procedures.list[piece.procedure].range;
            debugging.extend(piece.uses.iter().filter_map(|written| match &written.value {
                ast::Use::Debugging(targets) => Some((range, &targets[..])),
                _ => None,
            }));
        }
        self.declare_debugging(debugging);
        for (number, piece) in pieces.iter().enumerate() {
            self.body.current = piece.procedure;
            let id = ParagraphId(number as u32);
            if let Some(entry) = piece.entry {
                self.entry_point(entry, id);
            }
            for written in &piece.uses {
                self.use_statement(written);
            }
            let mut statements =
                self.collect(|this| piece.sentences.iter().for_each(|sentence| this.sentence(sentence)));
            if let Some(message) = piece.fault.clone() {
                self.body.span = self.program().paragraphs[number].span;
                self.body.origin = Origin::Implicit;
                statements = self.collect(|this| this.emit(Action::Fail(message)));
            }
            let exit = self.body.paragraph_exit.take();
            statements = self.enclose(exit, statements);
            let next = pieces.get(number + 1).filter(|_| self.current_procedure().name.is_none());
            statements.extend(self.collect(|this| next.map(|_| this.enter_segment(ParagraphId(id.0 + 1)))));
            self.program_mut().paragraphs[number].statements = statements;
        }
        self.check_any_items();
        self.check_unused_linkage();
        self.finish_alterations();
        self.debug_procedures();
        self.finish_reports();
        self.watch_records();
        let prologue = std::mem::take(&mut self.body.prologue);
        let program = self.program_mut();
        for entry in &program.entries {
            program.paragraphs[entry.start.0 as usize].statements.splice(..0, prologue.iter().cloned());
        }
    }

    /// Numbers the paragraphs, so that statements can name those that come later.
    fn outline<'a>(&mut self, division: &'a ast::ProcedureDivision) -> Vec<Piece<'a>> {
        let mut outline = Outline {
            pieces: Vec::new(),
            section: None,
            is_declarative: false,
            segment: 0,
            has_entry: false,
            latest: division.span,
        };
        let span = if division.span.is_nowhere() { self.program().span } else { division.span };
        self.open_procedure(&mut outline, None, false, span);
        let mut is_comment = false;
        for (position, item) in division.body.iter().enumerate() {
            match item {
                ProcedureItem::Declaratives(span) => {
                    if position > 0 {
                        self.error(*span, ProcedureMessage::DeclarativesNotFirst);
                    }
                    outline.is_declarative = true;
                }
                ProcedureItem::EndDeclaratives(span) => {
                    self.close_section(&mut outline, *span);
                    outline.is_declarative = false;
                    outline.segment = 0;
                    is_comment = false;
                    self.program_mut().entries[0].start = self.open_procedure(&mut outline, None, false, *span);
                }
                ProcedureItem::Section { name, segment } => {
                    let next = division.body.get(position + 1);
                    let debugs = matches!(next, Some(ProcedureItem::Use(written)) if matches!(written.value, ast::Use::Debugging(_)));
                    is_comment = debugs && !self.scope.configuration.debugging_mode;
                    self.close_section(&mut outline, name.span);
                    let segment = segment.as_ref().map_or(0, |segment| self.segment(segment, outline.is_declarative));
                    if segment != outline.segment {
                        // Only control that falls from one segment into the next passes this.
                        self.open_procedure(&mut outline, None, false, name.span);
                    }
                    outline.segment = segment;
                    self.open_procedure(&mut outline, Some(name), true, name.span);
                }
                _ if is_comment => {}
                ProcedureItem::Paragraph(name) => _ = self.open_procedure(&mut outline, Some(name), false, name.span),
                ProcedureItem::Use(written) => outline.last().uses.push(written),
                ProcedureItem::Sentence(statements) => {
                    outline.latest = statements.last().map_or(outline.latest, |last| last.span);
                    for run in statements.chunk_by(|_, next| !is_entry(next)) {
                        let entry = run.first().filter(|first| is_entry(first));
                        if let Some(entry) = entry {
                            let procedure = outline.last().procedure;
                            let id = self.add_piece(&mut outline, procedure, entry.span);
                            outline.last().entry = Some(entry);
                            outline.has_entry = true;
                            self.entry_label(entry, id);
                        }
                        outline.last().sentences.push(&run[usize::from(entry.is_some())..]);
                    }
                }
            }
        }
        self.close_section(&mut outline, span);
        if self.dialect.implicit_goback_check {
            let latest = outline.latest;
            self.open_procedure(&mut outline, None, false, latest);
            outline.last().fault = Some("control reached the end of the PROCEDURE DIVISION".to_owned());
        }
        if outline.is_declarative {
            self.error(span, ProcedureMessage::MissingEndDeclaratives);
        }
        outline.pieces
    }

    fn segment(&mut self, written: &ast::Expression, is_declarative: bool) -> usize {
        let number = self.count(written).unwrap_or(0);
        if number > 99 || (is_declarative && number > 49) {
            self.error(written.span, ProcedureMessage::SegmentOutOfRange);
        }
        if self.dialect.allows(Feature::SectionSegments) { number } else { 0 }
    }

    fn add_piece(&mut self, outline: &mut Outline, procedure: usize, span: Span) -> ParagraphId {
        let id = ParagraphId(outline.pieces.len() as u32);
        outline.pieces.push(Piece { procedure, entry: None, uses: Vec::new(), sentences: Vec::new(), fault: None });
        let list = &mut self.body.procedures.list;
        list[procedure].range.last = id;
        let written = |procedure: &Procedure| procedure.name.as_ref().map(|name| name.word.written.to_string());
        let section = list[procedure].section.and_then(|section| written(&list[section]));
        let name =
            written(&list[procedure]).filter(|_| !list[procedure].is_section && list[procedure].range.first == id);
        self.program_mut().paragraphs.push(Paragraph { section, name, span, statements: Vec::new() });
        id
    }

    /// A paragraph that ENTRY has cut up ends in an empty piece, for EXIT PARAGRAPH to go to.
    fn close_paragraph(&mut self, outline: &mut Outline, span: Span) {
        if std::mem::take(&mut outline.has_entry) {
            let procedure = outline.last().procedure;
            self.add_piece(outline, procedure, span);
        }
    }

    fn close_section(&mut self, outline: &mut Outline, span: Span) {
        self.close_paragraph(outline, span);
        if let Some(section) = outline.section.take() {
            let span = self.body.procedures.list[section].name.as_ref().map_or(span, |name| name.span);
            self.add_piece(outline, section, span);
            if self.dialect.section_exit_check && !outline.is_declarative {
                let name = self.body.procedures.list[section].name.as_ref().map_or("", Name::text);
                let message = format!("control left the section {name} by its end");
                self.open_procedure(outline, None, false, outline.latest);
                outline.last().fault = Some(message);
            }
        }
    }

    fn open_procedure(
        &mut self,
        outline: &mut Outline,
        name: Option<&Name>,
        is_section: bool,
        span: Span,
    ) -> ParagraphId {
        self.close_paragraph(outline, span);
        let position = self.body.procedures.list.len();
        if is_section {
            outline.section = Some(position);
        }
        if let Some(name) = name {
            let Procedures { list, by_name, .. } = &mut self.body.procedures;
            let namesakes = by_name.entry(name.text().into()).or_default();
            let clashes = |&&other: &&usize| {
                list[other].is_section && (is_section || outline.section == Some(other))
                    || (!self.dialect.relax_syntax_checks && list[other].is_section != is_section)
            };
            let first =
                namesakes.iter().find(clashes).and_then(|&other| list[other].name.as_ref()).map(|first| first.span);
            namesakes.push(position);
            if let Some(first) = first {
                let error = Diagnostic::error(span, NameMessage::SectionNameTaken { name: name.to_string() });
                self.report(error.with_label(first, Note::StartsHere));
            }
            let is_data = |definition: &&Definition| {
                matches!(definition.symbol, Symbol::Item(_) | Symbol::File(_) | Symbol::Condition(_))
            };
            if let Some(data) = self.scope.names.get(name.text()).into_iter().flatten().find(is_data) {
                let error = Diagnostic::error(span, NameMessage::ProcedureNamedAsData { name: name.to_string() });
                self.report(error.with_label(data.span, Note::DefinedHere));
            }
        }
        let first = ParagraphId(outline.pieces.len() as u32);
        let Outline { section, is_declarative, segment, .. } = *outline;
        let range = Range { first, last: first };
        let procedure = Procedure { name: name.cloned(), range, section, is_section, is_declarative, segment };
        self.body.procedures.list.push(procedure);
        self.add_piece(outline, position, span)
    }

    pub fn current_procedure(&self) -> &Procedure {
        &self.body.procedures.list[self.body.current]
    }

    /// A paragraph of the current section needs no qualification.
    pub fn resolve_procedure(&mut self, name: &QualifiedName) -> Option<Procedure> {
        let Procedures { list, by_name, .. } = &self.body.procedures;
        let mut found: Vec<&Procedure> =
            by_name.get(name.name.text()).into_iter().flatten().map(|&at| &list[at]).collect();
        let here = self.current_procedure();
        if let Some(wanted) = name.qualifiers.first() {
            let section_name = |procedure: &Procedure| list[procedure.section?].name.as_ref().map(Name::text);
            found.retain(|procedure| !procedure.is_section && section_name(procedure) == Some(wanted.text()));
        } else if found.iter().any(|procedure| !procedure.is_section && procedure.section == here.section) {
            found.retain(|procedure| !procedure.is_section && procedure.section == here.section);
        }
        let error = match found[..] {
            [only] => {
                let only = only.clone();
                if here.is_declarative && !only.is_declarative {
                    self.uses(Feature::ReferenceOutOfDeclaratives, name.span());
                }
                return Some(only);
            }
            [] => {
                let error = Diagnostic::error(name.span(), NameMessage::UndefinedProcedure { name: name.to_string() });
                with_suggestion(
                    error,
                    &name.name,
                    by_name.keys().map(|known| &**known).filter(|known| *known != name.name.text()),
                )
            }
            _ => {
                let error = Diagnostic::error(name.span(), NameMessage::AmbiguousProcedure { name: name.to_string() });
                let spans = found.iter().take(5).filter_map(|procedure| procedure.name.as_ref().map(|name| name.span));
                spans.fold(error, |error, span| error.with_label(span, Note::CandidateProcedure))
            }
        };
        self.report(error);
        None
    }

    /// A paragraph that only PERFORM can reach, at the end of the program.
    pub fn hidden_paragraph(&mut self, statements: Vec<Statement>) -> Range {
        let span = self.body.span;
        let stop = self.collect(|this| this.emit(Action::GoBack));
        let paragraphs = &mut self.program_mut().paragraphs;
        paragraphs.extend([stop, statements].map(|statements| Paragraph {
            section: None,
            name: None,
            span,
            statements,
        }));
        let id = ParagraphId(paragraphs.len() as u32 - 1);
        Range { first: id, last: id }
    }

    fn entry_label(&mut self, statement: &ast::Statement, id: ParagraphId) {
        if let StatementKind::EntryLabel(written) = &*statement.kind
            && let Some(name) = self.text_constant(written)
            && self.body.procedures.labels.insert(name, id).is_some()
        {
            self.error(written.span, ProcedureMessage::DuplicateEntryLabel);
        }
    }

    fn entry_point(&mut self, statement: &ast::Statement, start: ParagraphId) -> Option<()> {
        let StatementKind::Entry { name, signature } = &*statement.kind else { return None };
        let span = name.span;
        if self.program().parent.is_some() || self.program().kind == ProgramKind::Function {
            return self.fail(statement.span, ProcedureMessage::EntryNotAllowed);
        }
        let written = String::from_utf8_lossy(&self.text_constant(name)?).into_owned();
        let name = self.dialect.fold_call.apply(written.trim()).into_bytes();
        let parameters = self.parameters(signature);
        if self.is_prototype() {
            let prototype = self.prototypes.last()?.clone();
            let repeats = signature.parameters.last().is_some_and(|last| last.is_repeated);
            self.prototypes.push(crate::signature::Prototype {
                name,
                parameters,
                repeats,
                lends: Vec::new(),
                ..prototype
            });
            return Some(());
        }
        if let Some(returning) =
            signature.returning.as_ref().filter(|written| matches!(written.value, ast::Returning::Item(_)))
        {
            return self.unsupported(returning.span, Unsupported::EntryReturning);
        }
        let outermost = self.unit.programs.values().filter(|program| program.parent.is_none());
        let defined = outermost.filter(|program| program.kind != ProgramKind::Prototype);
        let is_taken = defined.flat_map(|program| &program.entries).any(|entry| entry.name == name);
        if name.is_empty() || is_taken {
            return self.fail(span, ProcedureMessage::EntryNameTaken);
        }
        let parameters = parameters.into_iter().flatten().collect();
        self.program_mut().entries.push(EntryPoint { name, span, parameters, start });
        Some(())
    }

    fn use_statement(&mut self, written: &ast::Spanned<ast::Use>) -> Option<()> {
        let here = self.current_procedure();
        let Some(section) = here.section.filter(|_| here.is_declarative) else {
            return self.fail(written.span, ProcedureMessage::MisplacedUse);
        };
        let range = self.body.procedures.list[section].range;
        let (global, subjects) = match &written.value {
            ast::Use::FileError { is_global, files } => {
                (*is_global, self.each(files, |this, file| this.resolve_file(file).map(UseSubject::File))?)
            }
            ast::Use::ModeError { is_global, mode } => (*is_global, vec![UseSubject::Mode(open_mode(*mode))]),
            ast::Use::Debugging(_) => return Some(()),
            ast::Use::BeforeReporting { group, .. } => return self.use_before_reporting(group, range),
            ast::Use::Unsupported => return None,
        };
        let is_sort = |subject: &UseSubject| matches!(subject, UseSubject::File(file) if self.unit.files[*file].organization == Organization::Sort);
        if subjects.iter().any(is_sort) {
            return self.fail(written.span, ProcedureMessage::UseOnSortFile);
        }
        self.program_mut().uses.extend(subjects.into_iter().map(|subject| Use { subject, global, range }));
        Some(())
    }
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
