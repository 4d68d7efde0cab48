//! The places in a program where EXEC SQL may stand.

use ferrocob_source::TokenKind;

use super::grammar::statement;
use super::reader::{Parsed, Reader};
use crate::ast::{Sql, SqlDeclarations, SqlKind, StatementKind, StaticSql};
use crate::message::SqlMessage;
use crate::parser::{Input, Rule, State, ends_program, position, skip_until};

fn parse(state: &State, at: usize) -> Option<Parsed<Sql>> {
    let TokenKind::Sql(tokens) = state.kind(at)? else { return None };
    Some(statement(&mut Reader::new(tokens, state.span(at))))
}

fn parse_or_report(state: &mut State, at: usize) -> Option<Sql> {
    parse(state, at)?.map_err(|error| state.diagnostics.push(*error)).ok()
}

/// EXEC SQL as a statement. Its one token counts as the verb, and so has been taken already.
pub(crate) fn sql() -> Rule<StatementKind> {
    Rule::procedure(|input| {
        let at = position(input) - 1;
        let sql = parse_or_report(input.state(), at);
        Some(sql.map_or(StatementKind::Unsupported, |sql| StatementKind::Sql(Box::new(sql))))
    })
}

/// Passes over the blocks that stand between entries. [`sql_declarations`] has what they declare.
pub(crate) fn sql_in_data_division(input: &mut Input) {
    loop {
        let at = position(input);
        let state = input.state();
        if !matches!(state.kind(at), Some(TokenKind::Sql(_))) {
            return;
        }
        match parse_or_report(state, at).map(|sql| sql.kind) {
            None | Some(SqlKind::Declaration | SqlKind::DeclareCursor(_) | SqlKind::Whenever(..)) => {}
            Some(_) => state.error(state.span(at), SqlMessage::InDataDivision),
        }
        input.skip();
        skip_until(input, |state, at| state.keyword(at) != ".");
    }
}

/// Looks ahead from the start of a program's DATA DIVISION. Mistakes are reported when the parser comes to them.
pub(crate) fn sql_declarations(state: &State, start: usize) -> SqlDeclarations {
    let mut declarations = SqlDeclarations::default();
    let mut is_in_data = true;
    for at in (start..).take_while(|&at| state.token(at).is_some() && !ends_program(state, at)) {
        is_in_data &= !(state.keyword(at) == "PROCEDURE" && state.keyword(at + 1) == "DIVISION");
        let Some(Ok(Sql { connection, kind })) = parse(state, at) else { continue };
        match kind {
            SqlKind::DeclareCursor(cursor) => declarations.cursors.push((cursor, connection)),
            SqlKind::Static(StaticSql { current_of, .. }) => declarations.positioned.extend(current_of),
            SqlKind::Whenever(condition, action) if is_in_data => declarations.whenevers.push((condition, action)),
            _ => {}
        }
    }
    declarations
}
