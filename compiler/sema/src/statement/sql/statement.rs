//! The statements, and the declarations that they depend on.

use ferrocob_abi::sql::{Action, Orientation, Outcome, Role, flag};
use ferrocob_source::{Diagnostic, Span, Warning};
use ferrocob_syntax::ast::{
    self, CursorQuery, FetchOrientation, Name, Sql, SqlCondition, SqlDeclarations, SqlKind, SqlPart, SqlValue,
    StaticSql, WheneverAction,
};

use super::call::{Call, status_field};
use super::host::{self, Host, Rows};
use crate::context::{Checking, Context, Elementary};
use crate::emitter::Emitting;
use crate::message::SqlMessage;
use crate::model::{Expression, Relation, Service};
use crate::name::with_suggestion;
use crate::operand::OperandChecker;
use crate::statement::{StatementChecker, control, perform};

/// Notes the cursors of a program, once its data is known. Each is checked here, whether or not it is ever opened.
pub fn declare_sql(checker: &mut StatementChecker, declarations: SqlDeclarations) {
    for (index, (cursor, connection)) in declarations.cursors.iter().enumerate() {
        if declarations.cursors[..index].iter().any(|(earlier, _)| earlier.name.text() == cursor.name.text()) {
            checker.error(cursor.name.span, SqlMessage::CursorDeclaredTwice { name: cursor.name.to_string() });
        }
        if opening(checker, cursor, connection.as_ref()).is_none() {
            checker.sql.faulty_cursors.push(cursor.name.text().to_owned());
        }
    }
    checker.sql.declarations = declarations;
}

pub fn sql(checker: &mut StatementChecker, sql: &Sql) -> Option<()> {
    let connection =
        checker.optional(sql.connection.as_ref(), |checker, it| host::value(checker, it, Role::Connection));
    let mut call = match &sql.kind {
        SqlKind::Declaration | SqlKind::DeclareCursor(_) => return Some(()),
        SqlKind::Whenever(condition, action) => return whenever(checker, *condition, action),
        SqlKind::Static(statement) => static_statement(checker, statement)?,
        SqlKind::Open { cursor, using } => {
            let using = host::hosts(checker, using, Role::Input, Rows::One);
            let (declared, connection) = declared_cursor(checker, cursor)?;
            let mut call = opening(checker, &declared, connection.as_ref())?;
            if declared.is_sensitive
                || checker.sql.declarations.positioned.iter().any(|name| name.text() == cursor.text())
            {
                call.flags |= flag::POSITIONED;
            }
            // USING takes the place of the host variables in the declaration.
            let using = using?;
            call.hosts.retain(|host| using.is_empty() || host.shape.role != Role::Input);
            call.hosts.extend(using);
            call
        }
        SqlKind::Fetch(written) => fetch(checker, written)?,
        SqlKind::Close(cursor) => {
            declared_cursor(checker, cursor)?;
            Call { cursor: Some(cursor.clone()), ..Call::new(Action::Close, Vec::new()) }
        }
        SqlKind::Prepare { statement, text } => {
            let text = host::value(checker, text, Role::Text)?;
            Call { statement: Some(statement.clone()), ..Call::new(Action::Prepare, vec![text]) }
        }
        SqlKind::Execute { statement, using, into, rows } => {
            let using =
                host::hosts(checker, using, Role::Input, if rows.is_some() { Rows::Several } else { Rows::One });
            let into = host::hosts(checker, into, Role::Output, Rows::One);
            let rows = values(checker, [(rows, Role::Rows)]);
            Call { statement: Some(statement.clone()), ..Call::new(Action::Execute, [using?, into?, rows?].concat()) }
        }
        SqlKind::ExecuteImmediate(text) => Call::new(Action::Execute, vec![host::value(checker, text, Role::Text)?]),
        SqlKind::Connect { database, user, password, is_additional } => {
            let parts = [(database, Role::Database), (user, Role::User), (password, Role::Password)];
            let flags = if *is_additional { flag::ADDITIONAL } else { 0 };
            Call { flags, ..Call::new(Action::Connect, values(checker, parts)?) }
        }
        SqlKind::Disconnect => Call::new(Action::Disconnect, Vec::new()),
        SqlKind::DisconnectAll => Call::new(Action::DisconnectAll, Vec::new()),
        SqlKind::SetConnection => Call::new(Action::SetConnection, Vec::new()),
    };
    call.hosts.splice(..0, connection?);
    emit(checker, call);
    Some(())
}

/// WHENEVER holds for the statements that follow it in the source, in whatever order they run.
fn whenever(checker: &mut StatementChecker, condition: SqlCondition, action: &WheneverAction) -> Option<()> {
    checker.sql.declarations.whenevers.retain(|(earlier, _)| *earlier != condition);
    if let WheneverAction::GoTo(name) | WheneverAction::Perform(name) = action {
        checker.resolve_procedure(&name.clone().into())?;
    }
    checker.sql.declarations.whenevers.push((condition, action.clone()));
    Some(())
}

fn emit(checker: &mut StatementChecker, call: Call) {
    let mut whenevers = checker.sql.declarations.whenevers.clone();
    whenevers.retain(|(_, action)| !matches!(action, WheneverAction::Continue));
    if whenevers.is_empty() {
        let has_status = ["SQLCODE", "SQLSTATE"].iter().any(|name| status_field(checker, name).is_some());
        if !has_status && !std::mem::replace(&mut checker.sql.has_warned_of_status, true) {
            checker.warn(Warning::Others, checker.span, SqlMessage::NoStatus);
        }
        return call.emit(checker, None);
    }
    let outcome = checker.temporary(Elementary::integer(4, true));
    call.emit(checker, Some(&outcome));
    let arm = |(condition, action): (SqlCondition, WheneverAction)| {
        let expected = match condition {
            SqlCondition::Warning => Outcome::Warning,
            SqlCondition::NotFound => Outcome::NotFound,
            SqlCondition::Error => Outcome::Error,
        };
        (outcome.is(Relation::Equal, Expression::integer(expected as usize)), checker.collect(|it| react(it, action)))
    };
    let arms = whenevers.into_iter().map(arm).collect();
    checker.emit(crate::model::Action::If { arms, otherwise: Vec::new() });
}

fn react(checker: &mut StatementChecker, action: WheneverAction) -> Option<()> {
    match action {
        WheneverAction::Continue => {}
        WheneverAction::GoTo(name) => control::go_to(checker, &[name.into()], None)?,
        WheneverAction::Perform(name) => {
            let range = checker.resolve_procedure(&name.into())?.range;
            perform::emit_perform(checker, range, "PERFORM LOOP");
        }
        WheneverAction::Stop => checker.service(Service::StopError, []),
    }
    Some(())
}

fn values<const N: usize>(checker: &mut OperandChecker, written: [(&Option<SqlValue>, Role); N]) -> Option<Vec<Host>> {
    let given = written.into_iter().filter_map(|(value, role)| Some((value.as_ref()?, role)));
    checker.each(given, |checker, (value, role)| host::value(checker, value, role))
}

fn static_statement(checker: &mut StatementChecker, statement: &StaticSql) -> Option<Call> {
    let inputs = text_and_inputs(checker, statement);
    let outputs = host::hosts(checker, &statement.into, Role::Output, Rows::One);
    let rows = values(checker, [(&statement.rows, Role::Rows)]);
    checker.optional(statement.current_of.as_ref(), |checker, cursor| declared_cursor(checker, cursor))?;
    let outputs = outputs?;
    if let Some(first) = statement.into.first() {
        check_count(checker, first.item.name.name.span, outputs.len(), statement.columns);
    }
    let flags = if statement.is_not_atomic { flag::NOT_ATOMIC } else { 0 };
    Some(Call { flags, ..Call::new(Action::Execute, [inputs?, outputs, rows?].concat()) })
}

/// The statement with a `?` for each input, and then those.
fn text_and_inputs(checker: &mut OperandChecker, statement: &StaticSql) -> Option<Vec<Host>> {
    let rows = if statement.rows.is_some() { Rows::Several } else { Rows::One };
    let mut text = Vec::new();
    let inputs = checker.each(&statement.text, |checker, part| match part {
        SqlPart::Text(bytes) => {
            text.extend_from_slice(bytes);
            Some(Vec::new())
        }
        SqlPart::Host(written) => {
            let members = host::host_variable(checker, written, Role::Input, rows)?;
            text.extend(vec![" ? "; members.len()].join(",").bytes());
            Some(members)
        }
    })?;
    Some([vec![Host::written(Role::Text, &text)], inputs.concat()].concat())
}

/// Db2 runs a statement that has too few, and sets SQLWARN3.
fn check_count(context: &Context, span: Span, targets: usize, columns: Option<usize>) {
    match columns {
        Some(columns) if targets > columns => context.error(span, SqlMessage::TooManyTargets { targets, columns }),
        Some(columns) if targets < columns => {
            context.warn(Warning::Others, span, SqlMessage::TooFewTargets { targets, columns })
        }
        _ => {}
    }
}

fn declared_cursor(checker: &StatementChecker, name: &Name) -> Option<(ast::Cursor, Option<SqlValue>)> {
    if checker.sql.faulty_cursors.iter().any(|faulty| faulty == name.text()) {
        return None;
    }
    let cursors = &checker.sql.declarations.cursors;
    let found = cursors.iter().find(|(cursor, _)| cursor.name.text() == name.text());
    if found.is_none() {
        let error = Diagnostic::error(name.span, SqlMessage::UndeclaredCursor { name: name.to_string() });
        checker.report(with_suggestion(error, name, cursors.iter().map(|(cursor, _)| cursor.name.text())));
    }
    found.cloned()
}

fn opening(checker: &mut OperandChecker, cursor: &ast::Cursor, connection: Option<&SqlValue>) -> Option<Call> {
    let mut call = Call { cursor: Some(cursor.name.clone()), ..Call::new(Action::Open, Vec::new()) };
    call.flags = if cursor.is_held { flag::HOLD } else { 0 } | if cursor.scrolls { flag::SCROLL } else { 0 };
    match &cursor.query {
        CursorQuery::Static(query) => call.hosts = text_and_inputs(checker, query)?,
        CursorQuery::Prepared(name) => call.statement = Some(name.clone()),
    }
    call.hosts.extend(checker.optional(connection, |checker, name| host::value(checker, name, Role::Connection))?);
    Some(call)
}

fn fetch(checker: &mut StatementChecker, fetch: &ast::Fetch) -> Option<Call> {
    let outputs =
        host::hosts(checker, &fetch.into, Role::Output, if fetch.is_rowset { Rows::Several } else { Rows::One });
    let numbers = values(checker, [(&fetch.position, Role::Position), (&fetch.rows, Role::Rows)]);
    let (cursor, _) = declared_cursor(checker, &fetch.cursor)?;
    let outputs = outputs?;
    if let (Some(first), CursorQuery::Static(query)) = (fetch.into.first(), &cursor.query) {
        check_count(checker, first.item.name.name.span, outputs.len(), query.columns);
    }
    let orientation = match fetch.orientation.value {
        FetchOrientation::Next => Orientation::Next,
        FetchOrientation::Prior => Orientation::Prior,
        FetchOrientation::First => Orientation::First,
        FetchOrientation::Last => Orientation::Last,
        FetchOrientation::Current => Orientation::Current,
        FetchOrientation::Before => Orientation::Before,
        FetchOrientation::After => Orientation::After,
        FetchOrientation::Absolute => Orientation::Absolute,
        FetchOrientation::Relative => Orientation::Relative,
    };
    if orientation != Orientation::Next && !cursor.scrolls {
        return checker.fail(fetch.orientation.span, SqlMessage::CursorWithoutScroll { name: cursor.name.to_string() });
    }
    let flags = if fetch.is_rowset { flag::ROWSET } else { 0 };
    Some(Call {
        orientation,
        flags,
        cursor: Some(cursor.name),
        ..Call::new(Action::Fetch, [outputs, numbers?].concat())
    })
}
