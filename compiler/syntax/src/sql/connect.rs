//! CONNECT as Db2, ocesql, GixSQL, Micro Focus and Oracle write it, and the other statements on connections.

use super::reader::{Parsed, Reader};
use crate::ast::{SqlKind, SqlValue};

/// Gives `None` if the statement is not about connections. A connection that it names is stored in `connection`.
pub(super) fn statement(reader: &mut Reader, connection: &mut Option<SqlValue>) -> Parsed<Option<SqlKind>> {
    let kind = if reader.eat("DISCONNECT ALL") {
        SqlKind::DisconnectAll
    } else if reader.eat("CONNECT RESET") || reader.eat("DISCONNECT") {
        if !reader.eat("CURRENT") && reader.peek().is_some() {
            *connection = Some(reader.value()?);
        }
        SqlKind::Disconnect
    } else if reader.eat("SET CONNECTION") {
        reader.eat("TO");
        *connection = Some(reader.value()?);
        SqlKind::SetConnection
    } else if reader.eat("CONNECT") {
        connect(reader, connection)?
    } else {
        return Ok(None);
    };
    Ok(Some(kind))
}

fn connect(reader: &mut Reader, connection: &mut Option<SqlValue>) -> Parsed<SqlKind> {
    let mut database = reader.after("TO|DSN", Reader::value)?;
    let mut user = None;
    let mut password = None;
    // After USER, USING brings the password. In the forms that start with the user, it brings the database.
    let mut has_user_phrase = false;
    if database.is_none() && reader.peek().is_some() && !reader.is_at("USER|USING|AT|AS") {
        user = Some(reader.value()?);
    }
    let mut is_additional = connection.is_some();
    while reader.peek().is_some() {
        is_additional |= reader.is_at("AT");
        let place = if reader.eat("AS|AT") {
            &mut *connection
        } else if reader.eat("USER") {
            has_user_phrase = true;
            &mut user
        } else if reader.eat("IDENTIFIED BY") || (has_user_phrase && password.is_none() && reader.eat("USING")) {
            &mut password
        } else if reader.eat("USING") {
            &mut database
        } else if reader.eat("IN SHARE MODE") || reader.eat("WITH NO PROMPT") {
            continue;
        } else {
            return reader.expected("AS, AT, USER, IDENTIFIED BY or USING");
        };
        *place = Some(reader.value()?);
    }
    Ok(SqlKind::Connect { database, user, password, is_additional })
}
