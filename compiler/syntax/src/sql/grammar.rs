//! Which kind of statement a block holds.

use super::reader::{Parsed, Reader};
use super::{connect, cursor, text};
use crate::ast::{Sql, SqlCondition, SqlKind, WheneverAction};
use crate::message::SqlMessage;

pub(super) fn statement(reader: &mut Reader) -> Parsed<Sql> {
    let mut connection = reader.after("AT", Reader::value)?;
    let kind = match connect::statement(reader, &mut connection)? {
        Some(kind) => kind,
        None => kind(reader)?,
    };
    if reader.peek().is_some() { reader.expected("END-EXEC") } else { Ok(Sql { connection, kind }) }
}

fn kind(reader: &mut Reader) -> Parsed<SqlKind> {
    Ok(if reader.peek().is_none() {
        return reader.expected("a statement");
    } else if reader.is_at("DESCRIBE|ALLOCATE|ASSOCIATE") || reader.is_at("GET DIAGNOSTICS|CURRENT|STACKED") {
        return reader.fail(SqlMessage::UnsupportedStatement);
    } else if reader.eat("INCLUDE") {
        return reader.expected("one name");
    } else if reader.eat("BEGIN|END DECLARE SECTION") {
        SqlKind::Declaration
    } else if !reader.is_at("DECLARE GLOBAL TEMPORARY") && reader.eat("DECLARE") {
        declaration(reader)?
    } else if reader.eat("WHENEVER") {
        whenever(reader)?
    } else if reader.eat("OPEN") {
        SqlKind::Open { cursor: reader.name("a cursor")?, using: host_list(reader, "USING")? }
    } else if reader.eat("FETCH") {
        SqlKind::Fetch(cursor::fetch(reader)?)
    } else if reader.eat("CLOSE") {
        SqlKind::Close(reader.name("a cursor")?)
    } else if reader.eat("PREPARE") {
        let statement = reader.name("the name of a statement")?;
        if reader.is_at("INTO") {
            return reader.fail(SqlMessage::UnsupportedDescriptor);
        }
        reader.require("FROM")?;
        SqlKind::Prepare { statement, text: reader.value()? }
    } else if reader.eat("EXECUTE IMMEDIATE") {
        SqlKind::ExecuteImmediate(reader.value()?)
    } else if reader.eat("EXECUTE") {
        let statement = reader.name("the name of a statement")?;
        let mut into = host_list(reader, "INTO")?;
        let rows = reader.row_count();
        let using = host_list(reader, "USING")?;
        into.extend(host_list(reader, "INTO")?);
        SqlKind::Execute { statement, using, into, rows: rows.or_else(|| reader.row_count()) }
    } else {
        SqlKind::Static(text::statement(reader)?)
    })
}

fn host_list(reader: &mut Reader, word: &str) -> Parsed<Vec<crate::ast::HostVariable>> {
    Ok(reader.after(word, text::hosts_without_descriptor)?.unwrap_or_default())
}

fn declaration(reader: &mut Reader) -> Parsed<SqlKind> {
    let mut ahead = *reader;
    while ahead.take().is_some() && !ahead.is_at("CURSOR") {
        if ahead.is_at("TABLE|STATEMENT|VARIABLE|DATABASE") {
            while reader.take().is_some() {}
            return Ok(SqlKind::Declaration);
        }
    }
    cursor::declaration(reader).map(SqlKind::DeclareCursor)
}

fn whenever(reader: &mut Reader) -> Parsed<SqlKind> {
    let conditions = [
        ("SQLERROR", SqlCondition::Error),
        ("SQLWARNING", SqlCondition::Warning),
        ("NOT FOUND", SqlCondition::NotFound),
    ];
    let Some((_, condition)) = conditions.into_iter().find(|(phrase, _)| reader.eat(phrase)) else {
        return reader.expected("SQLERROR, SQLWARNING or NOT FOUND");
    };
    let action = if reader.eat("CONTINUE") {
        WheneverAction::Continue
    } else if reader.eat("GO TO") || reader.eat("GOTO") {
        reader.eat(":");
        WheneverAction::GoTo(reader.name("a paragraph or section name")?)
    } else if reader.eat("DO PERFORM") || reader.eat("PERFORM") {
        WheneverAction::Perform(reader.name("a paragraph or section name")?)
    } else if reader.eat("STOP") {
        WheneverAction::Stop
    } else {
        return reader.expected("CONTINUE, GO TO, PERFORM or STOP");
    };
    Ok(SqlKind::Whenever(condition, action))
}
