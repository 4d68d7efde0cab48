//! DECLARE CURSOR and FETCH.

use super::reader::{Parsed, Reader};
use super::text;
use crate::ast::{Cursor, CursorQuery, Fetch, FetchOrientation, Spanned};
use crate::message::SqlMessage;

pub(super) fn declaration(reader: &mut Reader) -> Parsed<Cursor> {
    let name = reader.name("a cursor")?;
    let is_sensitive = reader.eat("SENSITIVE STATIC");
    if reader.is_at("SENSITIVE") {
        return reader.fail(SqlMessage::SensitiveCursor);
    }
    reader.eat("INSENSITIVE|ASENSITIVE");
    let scrolls = !reader.eat("NO SCROLL") && reader.eat("SCROLL");
    reader.require("CURSOR")?;
    let mut is_held = false;
    while !reader.eat("FOR") {
        if reader.eat("WITH HOLD") {
            is_held = true;
        } else if !reader.eat("WITHOUT HOLD|RETURN") && !reader.eat("WITH|WITHOUT ROWSET POSITIONING") {
            return reader.expected("WITH HOLD, WITH ROWSET POSITIONING or FOR");
        }
    }
    let query = if reader.is_at("SELECT|WITH|VALUES|(") {
        CursorQuery::Static(text::query(reader)?)
    } else {
        CursorQuery::Prepared(reader.name("a query or the name of a statement")?)
    };
    Ok(Cursor { name, is_held, scrolls, is_sensitive, query })
}

const ORIENTATIONS: [(&str, FetchOrientation); 9] = [
    ("NEXT", FetchOrientation::Next),
    ("PRIOR|PREVIOUS", FetchOrientation::Prior),
    ("FIRST", FetchOrientation::First),
    ("LAST", FetchOrientation::Last),
    ("CURRENT", FetchOrientation::Current),
    ("BEFORE", FetchOrientation::Before),
    ("AFTER", FetchOrientation::After),
    ("ABSOLUTE", FetchOrientation::Absolute),
    ("RELATIVE", FetchOrientation::Relative),
];

pub(super) fn fetch(reader: &mut Reader) -> Parsed<Fetch> {
    reader.eat("INSENSITIVE|SENSITIVE");
    let starts_rowset = reader.eat("ROWSET STARTING AT");
    // A cursor may have one of these words as its name.
    let written = ORIENTATIONS.into_iter().find(|(word, _)| !reader.is_at(&format!("{word} INTO")) && reader.eat(word));
    let orientation = Spanned { value: written.map_or(FetchOrientation::Next, |(_, it)| it), span: reader.span };
    let has_position = matches!(orientation.value, FetchOrientation::Absolute | FetchOrientation::Relative);
    let position = has_position.then(|| reader.value()).transpose()?;
    let is_rowset = starts_rowset || reader.eat("ROWSET");
    reader.eat("FROM");
    let cursor = reader.name("a cursor")?;
    let rows = reader.row_count();
    let into = reader.after("INTO|USING", text::hosts_without_descriptor)?.unwrap_or_default();
    Ok(Fetch { cursor, orientation, position, is_rowset: is_rowset || rows.is_some(), rows, into })
}
