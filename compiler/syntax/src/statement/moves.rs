//! MOVE.

use crate::ast::StatementKind;
use crate::expression::operand;
use crate::parser::{Rule, flag, seq};

pub(super) fn move_statement() -> Rule<StatementKind> {
    seq((flag("CORRESPONDING"), operand(), "TO" >> operand().some()))
        .map(|(is_corresponding, source, targets)| StatementKind::Move { source, targets, is_corresponding })
}
