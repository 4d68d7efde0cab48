//! The statements that go to the database as text. Their host variables and their INTO clause are taken out.

use super::reader::{Parsed, Reader};
use crate::ast::{HostVariable, SqlPart, StaticSql};
use crate::message::SqlMessage;

pub(super) fn statement(reader: &mut Reader) -> Parsed<StaticSql> {
    if reader.is_at("SET :") || reader.is_at("SET ( :") {
        reader.take();
        return assignment(reader);
    }
    let is_select = reader.is_at("SELECT");
    let start = *reader;
    let sql = query(reader)?;
    if is_select && sql.into.is_empty() { start.fail(SqlMessage::SelectWithoutInto) } else { Ok(sql) }
}

pub(super) fn query(reader: &mut Reader) -> Parsed<StaticSql> {
    let mut sql = StaticSql { columns: column_count(*reader), ..StaticSql::default() };
    while reader.peek().is_some() {
        if reader.is_at("INTO :") {
            reader.take();
            sql.into = reader.host_variables()?;
        } else if reader.eat("OPTIMIZE FOR") {
            sql.text.push(SqlPart::Text(b" OPTIMIZE FOR".to_vec()));
        } else if let Some(rows) = reader.row_count() {
            sql.rows = Some(rows);
        } else if reader.eat("NOT ATOMIC CONTINUE ON SQLEXCEPTION") {
            sql.is_not_atomic = true;
        } else if sql.rows.is_none() || !reader.eat("ATOMIC") {
            let mut ahead = *reader;
            if let Some(cursor) = ahead.after("WHERE CURRENT OF", |ahead| ahead.name("a cursor"))? {
                sql.current_of = Some(cursor);
            }
            copy_token(reader, &mut sql.text)?;
        }
    }
    Ok(sql)
}

pub(super) fn hosts_without_descriptor(reader: &mut Reader) -> Parsed<Vec<HostVariable>> {
    if reader.is_at("DESCRIPTOR|SQL") {
        reader.fail(SqlMessage::UnsupportedDescriptor)
    } else {
        reader.host_variables()
    }
}

/// `SET :A = 1, (:B, :C) = (2, 3)` becomes `VALUES (1, 2, 3) INTO :A, :B, :C`.
fn assignment(reader: &mut Reader) -> Parsed<StaticSql> {
    let mut sql = StaticSql { text: vec![SqlPart::Text(b"VALUES (".to_vec())], ..StaticSql::default() };
    loop {
        if reader.eat("(") {
            sql.into.extend(reader.host_variables()?);
            reader.require(")")?;
            reader.require("=")?;
            reader.eat("VALUES");
            reader.require("(")?;
            copy_until(reader, ")", &mut sql.text)?;
            reader.require(")")?;
        } else {
            sql.into.push(reader.host_variable()?);
            reader.require("=")?;
            copy_until(reader, ",", &mut sql.text)?;
        }
        let has_more = reader.eat(",");
        sql.text.push(SqlPart::Text(if has_more { b", ".to_vec() } else { b")".to_vec() }));
        if !has_more {
            return Ok(sql);
        }
    }
}

fn copy_until(reader: &mut Reader, stop: &str, text: &mut Vec<SqlPart>) -> Parsed<()> {
    let mut depth = 0;
    while reader.peek().is_some() && !(depth == 0 && reader.is_at(stop)) {
        depth += i32::from(reader.is_at("(")) - i32::from(reader.is_at(")"));
        copy_token(reader, text)?;
    }
    Ok(())
}

fn copy_token(reader: &mut Reader, text: &mut Vec<SqlPart>) -> Parsed<()> {
    if reader.is_at(":") {
        text.push(SqlPart::Host(reader.host_variable()?));
    } else if reader.is_at("?") {
        return reader.fail(SqlMessage::MarkerInStaticStatement);
    } else if let Some(token) = reader.take() {
        text.push(SqlPart::Text([if token.follows_space { &b" "[..] } else { b"" }, &token.bytes].concat()));
    }
    Ok(())
}

/// How many columns a query gives. That is unknown if its list has a `*`, or a lone host variable, which may be a
/// structure.
fn column_count(mut reader: Reader) -> Option<usize> {
    let list_depth = if reader.eat("VALUES (") { 1 } else { reader.eat("SELECT").then_some(0)? };
    reader.eat("DISTINCT|ALL");
    let mut depth = list_depth;
    let mut count = 1;
    let mut starts_column = true;
    while reader.peek().is_some() && !(depth == 0 && reader.is_at("INTO|FROM|UNION|EXCEPT|INTERSECT")) {
        if reader.eat("DISTINCT FROM") {
            continue;
        }
        let is_outermost = depth == list_depth;
        if is_outermost && (reader.is_at(". *") || (starts_column && reader.is_at("*|:|SELECT"))) {
            return None;
        }
        if depth < list_depth {
            return None;
        }
        starts_column = is_outermost && reader.is_at(",");
        count += usize::from(starts_column);
        depth += i32::from(reader.is_at("(")) - i32::from(reader.is_at(")"));
        reader.take();
    }
    Some(count)
}
