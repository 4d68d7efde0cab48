//! INITIATE, GENERATE, TERMINATE and SUPPRESS.

use crate::ast::*;
use crate::expression::qualified_name;
use crate::parser::{Rule, name, words};

pub(super) fn initiate() -> Rule<StatementKind> {
    name().some().map(|reports| StatementKind::Report(ReportAction::Initiate(reports)))
}

pub(super) fn generate() -> Rule<StatementKind> {
    qualified_name().map(|group| StatementKind::Report(ReportAction::Generate(group)))
}

pub(super) fn terminate() -> Rule<StatementKind> {
    name().some().map(|reports| StatementKind::Report(ReportAction::Terminate(reports)))
}

pub(super) fn suppress() -> Rule<StatementKind> {
    words("PRINTING?").to(StatementKind::Report(ReportAction::Suppress))
}
