//! IF.

use ferrocob_syntax::ast;

use super::checker::StatementChecker;
use crate::model::Action;
use crate::operand;

pub fn if_statement(
    checker: &mut StatementChecker,
    condition: Option<&ast::Condition>,
    then: &[ast::Statement],
    otherwise: &[ast::Statement],
) -> Option<()> {
    let condition = condition.and_then(|terms| operand::condition(checker, terms));
    let then = checker.block_if(condition.as_ref(), true, then);
    let otherwise = checker.block_if(condition.as_ref(), false, otherwise);
    checker.emit(Action::If { arms: vec![(condition?, then)], otherwise });
    Some(())
}
