//! A whole statement: its kind, the clauses at its end that only Db2 has, and the query of a cursor FOR UPDATE.

use super::change::hyphenated_name;
use super::node::{self, Node, Nodes};
use super::query::{Select, starts_ordering, starts_set_operator};
use super::tables::column_list;
use super::translation::{Control, Conversion, Purpose, Translation, Updatable, Verb};
use super::translator::Translator;
use crate::engine::Engine;
use crate::error::{self, Result};
use crate::types::Type;

/// `hosts` has the type of each marker's host variable, if the statement is about to be run.
pub fn translate(
    text: &[u8],
    hosts: Option<&[Type]>,
    purpose: Purpose,
    engine: &mut dyn Engine,
) -> Result<Translation> {
    let (nodes, markers) = node::parse(text)?;
    let hosts = hosts.map_or(vec![Type::Unknown; markers], <[Type]>::to_vec);
    if hosts.len() != markers {
        return error::PARAMETER_COUNT
            .fail(format!("the statement has {markers} markers, and is given {} values", hosts.len()));
    }
    let conversions = hosts.iter().map(|&to| Conversion { to, is_compared: false }).collect();
    let mut translator = Translator {
        dialect: engine.dialect(),
        engine,
        hosts,
        scopes: Vec::new(),
        named_queries: Vec::new(),
        output: Translation { conversions, ..Translation::default() },
        depth: 0,
    };
    translator.output.sql = translator.statement(Nodes(&nodes), purpose)?;
    Ok(translator.output)
}

/// The name after WHERE CURRENT OF.
pub fn positioned_cursor(text: &[u8]) -> Option<String> {
    let (nodes, _) = node::parse(text).ok()?;
    let mut nodes = Nodes(&nodes);
    nodes.until(|rest| rest.is_at(&["WHERE", "CURRENT", "OF"]));
    nodes.eat(&["WHERE", "CURRENT", "OF"]).then(|| hyphenated_name(nodes))
}

/// The clauses on locking and optimizing, of which only FOR UPDATE and SKIP LOCKED DATA have an effect.
fn starts_attributes(rest: Nodes) -> bool {
    let phrases: [&[&str]; 6] = [
        &["FOR", "UPDATE"],
        &["FOR", "READ FETCH", "ONLY"],
        &["WITH", "UR CS RS RR"],
        &["OPTIMIZE", "FOR"],
        &["SKIP", "LOCKED"],
        &["QUERYNO"],
    ];
    phrases.iter().any(|phrase| rest.is_at(phrase))
}

impl Translator<'_> {
    fn statement(&mut self, mut nodes: Nodes, purpose: Purpose) -> Result<String> {
        if nodes.is_empty() {
            return error::EMPTY_STATEMENT.fail("the statement is empty");
        }
        if let Some(control) = control(nodes)? {
            self.output.verb = Verb::Control(control);
            return Ok(String::new());
        }
        if nodes.is_at(&["INSERT UPDATE DELETE MERGE"]) {
            self.output.verb = if nodes.is_at(&["DELETE"]) { Verb::Delete } else { Verb::Change };
            return self.change(nodes.until(starts_attributes));
        }
        if !nodes.is_query() && !matches!(nodes.0[0], Node::Group(_)) {
            return self.definition(nodes);
        }
        self.output.verb = Verb::Query;
        let mut query = nodes.until(starts_attributes).0.to_vec();
        let has = |phrase: &[&str]| nodes.has(|rest| rest.is_at(phrase));
        // Db2 takes FETCH FIRST among these clauses too.
        let mut limit = nodes;
        limit.until(|rest| rest.is_at(&["FETCH", "FIRST"]));
        query.extend_from_slice(limit.until(starts_attributes).0);
        let query = Nodes(&query);
        let is_for_update = has(&["FOR", "UPDATE"]);
        let lock = match (self.is_sqlite(), has(&["SKIP", "LOCKED"])) {
            (true, _) => "",
            (false, true) => " FOR UPDATE SKIP LOCKED",
            (false, false) => " FOR UPDATE",
        };
        if purpose == Purpose::Statement && (is_for_update || has(&["KEEP", "UPDATE EXCLUSIVE"])) {
            self.output.has_effects = true;
            return Ok(self.query(query, &[])?.sql + lock);
        }
        if is_for_update || (purpose == Purpose::PositionedCursor && !has(&["FOR", "READ FETCH"])) {
            match self.updatable(query, lock)? {
                Some(sql) => return Ok(sql),
                None if is_for_update => {
                    return error::QUERY_NOT_UPDATABLE.fail("FOR UPDATE needs a plain query of one table");
                }
                None => {}
            }
        }
        self.changed_rows(query)?.map_or_else(|| Ok(self.query(query, &[])?.sql), Ok)
    }

    /// `SELECT list FROM FINAL TABLE (INSERT ...)`
    fn changed_rows(&mut self, query: Nodes) -> Result<Option<String>> {
        let [select, list @ .., from, which, table, Node::Group(change)] = query.0 else { return Ok(None) };
        if !(select.is("SELECT") && from.is("FROM") && table.is("TABLE")) {
            return Ok(None);
        }
        if !which.is(if Nodes(change).is_at(&["DELETE"]) { "OLD" } else { "FINAL NEW" }) {
            return error::UNSUPPORTED.fail("only the new rows of an UPDATE can be selected");
        }
        self.output.has_effects = true;
        Ok(Some(format!("{} RETURNING {}", self.change(Nodes(change))?, self.select_list(Nodes(list), &[])?.0)))
    }

    /// Nothing if the rows of the result are not those of one table.
    fn updatable(&mut self, mut query: Nodes, lock: &str) -> Result<Option<String>> {
        let body = query.until(starts_ordering);
        if !body.is_at(&["SELECT"]) || body.has(starts_set_operator) {
            return Ok(None);
        }
        let select = Select::split(body)?;
        let aggregates =
            select.list.0.windows(2).any(|it| it[0].is("SUM AVG MIN MAX COUNT") && matches!(it[1], Node::Group(_)));
        let joins = select.tables.0.iter().any(|node| node.is(", JOIN") || matches!(node, Node::Group(_)));
        if select.is_distinct || aggregates || joins || select.tables.is_empty() || !select.grouping.is_empty() {
            return Ok(None);
        }
        let (_, table) = self.target(&mut { select.tables })?;
        if table.columns.is_empty() {
            return error::UNDEFINED.fail(format!("there is no table {}", table.sql));
        }
        if table.identity.is_empty() {
            return Ok(None);
        }
        let identity = format!(", {}", column_list(&table.identity));
        let ordering = self.ordering(query)?;
        let sql = self.select(&select, &[], &identity, "")?.sql + &ordering;
        // OFFSET would pass over the one row.
        let reread = if table.has_stable_identity && !query.0.iter().any(|node| node.is("OFFSET")) {
            let condition = self.identity_condition(&table);
            Some(self.select(&select, &[], &identity, &condition)?.sql + &ordering + lock)
        } else {
            None
        };
        let sql = if reread.is_some() { sql } else { sql + lock };
        self.output.updatable =
            Some(Updatable { table: table.sql.clone(), identity_length: table.identity.len(), reread });
        Ok(Some(sql))
    }
}

/// The statements that the connection carries out itself.
fn control(mut nodes: Nodes) -> Result<Option<Control>> {
    let control = if let Some(verb) = nodes.word("COMMIT ROLLBACK") {
        nodes.eat(&["WORK"]);
        if verb == "ROLLBACK" && nodes.eat(&["TO"]) {
            nodes.eat(&["SAVEPOINT"]);
            return Ok(Some(Control::RollbackTo((!nodes.is_empty()).then(|| hyphenated_name(nodes)))));
        }
        let releases = nodes.eat(&["RELEASE"]);
        if verb == "COMMIT" { Control::Commit { releases } } else { Control::Rollback { releases } }
    } else if nodes.eat(&["SAVEPOINT"]) {
        let name = hyphenated_name(nodes.until(|rest| rest.is_at(&["UNIQUE ON"])));
        let is_unique = nodes.eat(&["UNIQUE"]);
        while nodes.eat(&["ON", "ROLLBACK", "RETAIN", "CURSORS LOCKS"]) {}
        Control::Savepoint { name, is_unique }
    } else if nodes.eat(&["RELEASE", "TO", "SAVEPOINT"]) || nodes.eat(&["RELEASE", "SAVEPOINT"]) {
        return Ok(Some(Control::Release(hyphenated_name(nodes))));
    } else if nodes.eat(&["SET", "SCHEMA"]) || nodes.eat(&["SET", "CURRENT", "SCHEMA SQLID"]) {
        nodes.eat(&["="]);
        match nodes.take() {
            Some(Node::Text(name)) => Control::SetSchema(String::from_utf8_lossy(name).trim().to_owned()),
            Some(Node::Word(name) | Node::Quoted(name)) => Control::SetSchema(name.clone()),
            _ => return error::UNSUPPORTED.fail("SET SCHEMA takes a name or a string; build it for EXECUTE IMMEDIATE"),
        }
    } else {
        return Ok(None);
    };
    nodes.finish().and(Ok(Some(control)))
}
