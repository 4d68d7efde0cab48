//! Report Writer, which becomes plain statements on items that sema declares.
//!
//! `description` declares a report's groups as ordinary records, `layout` works out their lines and `sum` their
//! counters, `control` makes INITIATE, GENERATE and TERMINATE, and `page` puts the lines on pages. The logic of each
//! report and group is a hidden paragraph, which is reserved before the PROCEDURE DIVISION is checked and filled in after.

mod control;
mod description;
mod layout;
mod page;
mod sum;

use ferrocob_source::Span;
use ferrocob_syntax::ast::{self, Alignment, ReportClause, Spanned};

use crate::emitter::Emitter;
use crate::model::{Condition, Expression, FileId, ItemId, Range, Reference, Statement};

pub use control::{finish_reports, report_statement, reserve_report_routines, use_before_reporting};
pub use description::report_section;

#[derive(Clone)]
pub struct Report {
    /// It has no data. It bears the report's name, and qualifies the groups and the counters.
    anchor: ItemId,
    span: Span,
    pub file: FileId,
    /// What is written: the CODE, and then the line.
    record: Reference,
    code: Option<Expression>,
    page: Option<Page>,
    /// The width that the PAGE clause gives, at which a line is cut unless it is zero.
    columns: Option<Expression>,
    /// From major to minor. Level 0 is FINAL, and the first of these is level 1.
    controls: Vec<Control>,
    groups: Vec<Group>,
    sums: Vec<Sum>,
    /// Flags that a control break of at least this level, or a new page, turns on.
    events: Vec<Event>,
    state: State,
    routines: Option<Routines>,
}

/// The line numbers of the PAGE clause.
#[derive(Clone)]
struct Page {
    limit: Expression,
    heading: Expression,
    first_detail: Expression,
    last_heading: Expression,
    last_detail: Expression,
    footing: Expression,
}

#[derive(Clone)]
struct Control {
    item: Reference,
    /// Its value at the last GENERATE, and its new value while footings see the old.
    prior: Reference,
    new: Reference,
}

#[derive(Clone)]
struct State {
    line_counter: Reference,
    page_counter: Reference,
    /// How many lines of this page are in the file. NEXT GROUP takes LINE-COUNTER past it.
    written: Reference,
    /// A [`Phase`].
    phase: Reference,
    /// Whether a body group is on this page.
    has_body: Reference,
    /// The line of an absolute NEXT GROUP that waits for the next page, or zero.
    saved_line: Reference,
    /// The most major level of the current control break.
    break_level: Reference,
    is_suppressed: Reference,
}

#[derive(Clone, Copy)]
enum Phase {
    Inactive,
    Initiated,
    Generating,
}

#[derive(Clone, Copy)]
struct Routines {
    /// What every GENERATE starts with: the first headings, or a control break.
    begin: Range,
    /// The control footings up to the level of the break.
    footings: Range,
    next_page: Range,
    /// Blank lines up to the one before LINE-COUNTER.
    skip: Range,
}

#[derive(Clone)]
struct Group {
    item: ItemId,
    kind: Kind,
    lines: Vec<Line>,
    next_group: Option<Position>,
    /// Its USE BEFORE REPORTING procedure.
    before: Option<Range>,
    routine: Option<Range>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    ReportHeading,
    PageHeading,
    ControlHeading {
        level: usize,
        on_each_page: bool,
    },
    Detail,
    /// `None` is FOR ALL levels.
    ControlFooting(Option<usize>),
    PageFooting,
    ReportFooting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Absolute { line: usize, on_next_page: bool },
    Plus(usize),
    NextPage,
}

impl Position {
    fn is_on_next_page(self) -> bool {
        matches!(self, Position::NextPage | Position::Absolute { on_next_page: true, .. })
    }
}

#[derive(Clone)]
struct Line {
    position: Position,
    is_present: Condition,
    fields: Vec<Field>,
}

#[derive(Clone)]
struct Field {
    item: Reference,
    /// From 1. With an alignment, it is where that side or the middle of the trimmed text goes.
    column: usize,
    alignment: Option<Alignment>,
    is_present: Condition,
    /// What gives the item its value: VARYING, SOURCE or SUM.
    fill: Vec<Statement>,
}

#[derive(Clone)]
struct Sum {
    counter: Reference,
    /// The record of its group.
    group: ItemId,
    /// The level of RESET ON.
    reset: Option<usize>,
    addends: Vec<Addend>,
    /// In a footing FOR ALL levels: the total so far of each level but the most minor, from FINAL down.
    carried: Vec<Reference>,
}

#[derive(Clone)]
struct Addend {
    /// The item that is added, if it is one.
    item: Option<ItemId>,
    adding: Vec<Statement>,
    /// The groups whose processing adds it. With none, every GENERATE does.
    upon: Vec<ItemId>,
}

/// GROUP INDICATE or PRESENT AFTER.
#[derive(Clone)]
struct Event {
    flag: Reference,
    group: ItemId,
    level: Option<usize>,
    on_new_page: bool,
}

/// An entry with the item that was declared for it.
struct ReportEntry {
    item: ItemId,
    clauses: Vec<Spanned<ReportClause>>,
    occurs: Option<ast::Occurs>,
    has_value: bool,
    /// What its name means if it has a SUM clause.
    counter: Option<ItemId>,
    children: Vec<ReportEntry>,
}

impl ReportEntry {
    fn holds_lines(&self) -> bool {
        self.clauses.iter().any(|clause| matches!(clause.value, ReportClause::Line(_)))
            || self.children.iter().any(ReportEntry::holds_lines)
    }
}

/// As in GnuCOBOL, the data that a report shows, compares and adds is not checked for being numeric.
fn without_numeric_checks<'s>(emitter: &mut Emitter<'s>, build: impl FnOnce(&mut Emitter<'s>)) {
    let was_checked = std::mem::take(&mut emitter.directives.checks.numeric);
    build(emitter);
    emitter.directives.checks.numeric = was_checked;
}
