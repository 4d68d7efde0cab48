//! Visiting statements.

use super::{Action, Handlers, Repetition, Statement};

/// Calls `visit` for a statement list and all that is nested in it.
pub fn walk<'a>(statements: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in statements {
        visit(statement);
        nested(&statement.action).into_iter().for_each(|list| walk(list, visit));
    }
}

/// The lists that [`walk`] goes into.
pub fn nested_mut(action: &mut Action) -> Vec<&mut Vec<Statement>> {
    match action {
        Action::If { arms, otherwise } => arms.iter_mut().map(|arm| &mut arm.1).chain([otherwise]).collect(),
        Action::Search(search) => search.arms.iter_mut().map(|arm| &mut arm.1).chain([&mut search.at_end]).collect(),
        Action::SearchAll(search) => vec![&mut search.at_end, &mut search.found],
        Action::Repeat { repetition: Repetition::Varying { levels, .. }, body } => {
            levels.iter_mut().flat_map(|level| [&mut level.start, &mut level.step]).chain([body]).collect()
        }
        Action::Block { body, .. } | Action::Repeat { body, .. } => vec![body],
        other => other.handlers_mut().into_iter().flat_map(|pair| pair.on.iter_mut().chain(&mut pair.not_on)).collect(),
    }
}

impl Action {
    pub fn handlers_mut(&mut self) -> Option<&mut Handlers> {
        Some(match self {
            Action::Arithmetic { size_error: handlers, .. } | Action::Service { exception: handlers, .. } => handlers,
            Action::DivideWithRemainder(division) => &mut division.size_error,
            Action::String(string) => &mut string.overflow,
            Action::Unstring(unstring) => &mut unstring.overflow,
            Action::Call(call) => &mut call.exception,
            Action::File(statement) => &mut statement.handlers,
            _ => return None,
        })
    }
}

fn nested(action: &Action) -> Vec<&[Statement]> {
    let handlers = match action {
        Action::If { arms, otherwise } => return arms.iter().map(|arm| &arm.1[..]).chain([&otherwise[..]]).collect(),
        Action::Search(search) => {
            return search.arms.iter().map(|arm| &arm.1[..]).chain([&search.at_end[..]]).collect();
        }
        Action::SearchAll(search) => return vec![&search.at_end, &search.found],
        Action::Repeat { repetition: Repetition::Varying { levels, .. }, body } => {
            return levels.iter().flat_map(|level| [&level.start[..], &level.step[..]]).chain([&body[..]]).collect();
        }
        Action::Block { body, .. } | Action::Repeat { body, .. } => return vec![body],
        Action::Arithmetic { size_error: handlers, .. } | Action::Service { exception: handlers, .. } => handlers,
        Action::DivideWithRemainder(division) => &division.size_error,
        Action::String(string) => &string.overflow,
        Action::Unstring(unstring) => &unstring.overflow,
        Action::Call(call) => &call.exception,
        Action::File(statement) => &statement.handlers,
        _ => return Vec::new(),
    };
    handlers.on.iter().chain(&handlers.not_on).map(Vec::as_slice).collect()
}
