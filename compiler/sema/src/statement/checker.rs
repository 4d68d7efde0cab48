//! The top layer of the state of checking.

use ferrocob_source::Source;
use ferrocob_syntax::ast::SqlDeclarations;

use super::alter::Alterations;
use crate::context::{Context, extends};
use crate::data::DataChecker;
use crate::emitter::{Emitter, Emitting};
use crate::model::{Action, Label};
use crate::name::Resolver;
use crate::operand::OperandChecker;
use crate::options::Options;
use crate::report::Report;
use crate::screen::Screens;

pub struct StatementChecker<'s> {
    pub emitter: Emitter<'s>,
    pub exits: Exits,
    pub alterations: Alterations,
    pub reports: Vec<Report>,
    pub screens: Screens,
    pub sql: SqlState,
}

/// What one EXEC SQL statement of a program leaves for the next.
#[derive(Default)]
pub struct SqlState {
    /// With the WHENEVER statements that are now in force.
    pub declarations: SqlDeclarations,
    /// Those whose declaration has a mistake, which is not to be reported again.
    pub faulty_cursors: Vec<String>,
    pub has_warned_of_status: bool,
}

/// The blocks that the current statement may leave. Each gets a label when a statement does.
#[derive(Default)]
pub struct Exits {
    pub sentence: Option<Label>,
    pub paragraph: Option<Label>,
    /// For each inline PERFORM: the exit of the whole, and of one cycle.
    pub loops: Vec<(Option<Label>, Option<Label>)>,
}

extends!(StatementChecker, emitter: Emitter);

impl<'s> Emitting<'s> for StatementChecker<'s> {
    fn emitter(&mut self) -> &mut Emitter<'s> {
        &mut self.emitter
    }
}

impl<'s> StatementChecker<'s> {
    pub fn new(source: &'s Source, options: &'s Options) -> Self {
        let operands = OperandChecker::new(Resolver::new(Context::new(source, options)));
        StatementChecker {
            emitter: Emitter::new(DataChecker::new(operands)),
            exits: Exits::default(),
            alterations: Alterations::default(),
            reports: Vec::new(),
            screens: Screens::default(),
            sql: SqlState::default(),
        }
    }

    /// Forgets what belongs to the program before.
    pub fn enter_program(&mut self) {
        self.emitter.enter_program();
        self.exits = Exits::default();
        self.alterations = Alterations::default();
        self.reports.clear();
        self.sql = SqlState::default();
    }

    pub fn leave(&mut self, exit: impl FnOnce(&mut Exits) -> Option<&mut Option<Label>>) -> Option<()> {
        let fresh = self.fresh_label();
        let label = *exit(&mut self.exits)?.get_or_insert(fresh);
        self.emit(Action::Leave(label));
        Some(())
    }
}
