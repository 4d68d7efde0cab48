//! UNSTRING.

use ferrocob_syntax::ast;

use super::checker::StatementChecker;
use super::string::{characters_operand, text_operand};
use crate::context::Checking;
use crate::model::{Action, Unstring, UnstringTarget};

pub fn unstring(checker: &mut StatementChecker, unstring: &ast::Unstring) -> Option<()> {
    let source = text_operand(checker, &unstring.source);
    let delimiters = checker
        .each(&unstring.delimiters, |checker, (all, delimiter)| Some((characters_operand(checker, delimiter)?, *all)));
    let targets = checker.each(&unstring.targets, |checker, written| {
        let target = checker.target(&written.target);
        let delimiter = checker.optional(written.delimiter.as_ref(), |checker, written| checker.target(written));
        let count = checker.optional(written.count.as_ref(), |checker, written| checker.integer_target(written))?;
        Some(UnstringTarget { target: target?, delimiter: delimiter?, count })
    });
    let pointer = checker.optional(unstring.pointer.as_ref(), |checker, written| checker.integer_target(written));
    let tallying = checker.optional(unstring.tallying.as_ref(), |checker, written| checker.numeric_target(written));
    let overflow = checker.handlers(&unstring.overflow);
    let source = source?;
    let delimiters = delimiters?;
    let targets = targets?;
    let pointer = pointer?;
    let tallying = tallying?;
    let is_national = checker.is_national(&source);
    let unstring = Unstring { source, delimiters, targets, pointer, tallying, overflow };
    checker.emit(if is_national { super::national::unstring(unstring) } else { Action::Unstring(Box::new(unstring)) });
    Some(())
}
