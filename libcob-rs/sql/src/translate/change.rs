//! INSERT, UPDATE, DELETE and MERGE.

use super::expression::joined;
use super::node::{Node, Nodes};
use super::tables::column_list;
use super::translation::{Conversion, Positioned};
use super::translator::{Source, Translator};
use crate::engine::{Column, Table};
use crate::error::{self, Result};

impl Translator<'_> {
    /// The table stays in scope, for RETURNING.
    pub fn change(&mut self, mut nodes: Nodes) -> Result<String> {
        let mut statement = nodes.until(|rest| rest.is_at(&["RETURNING"]));
        let sql = match statement.require_name()? {
            "INSERT" => {
                statement.require(&["INTO"])?;
                let (name, table) = self.table(&mut statement)?;
                let sql = format!("INSERT INTO {} {}", table.sql, self.new_rows(statement, &table)?);
                self.scopes.push(vec![Source { name: name.name, columns: table.columns.clone() }]);
                sql
            }
            "UPDATE" => {
                let (target, table) = self.target(&mut statement)?;
                statement.require(&["SET"])?;
                let assignments = statement.until(|rest| rest.is_at(&["WHERE FROM"]));
                let others =
                    statement.eat(&["FROM"]).then(|| self.tables(statement.until(|rest| rest.is_at(&["WHERE"]))));
                let others = others.transpose()?.map_or(String::new(), |tables| format!(" FROM {tables}"));
                format!(
                    "UPDATE {target} SET {}{others} {}",
                    self.assignments(assignments, &table)?,
                    self.condition(statement, &table)?
                )
            }
            "DELETE" => {
                statement.eat(&["FROM"]);
                let (target, table) = self.target(&mut statement)?;
                format!("DELETE FROM {target} {}", self.condition(statement, &table)?)
            }
            _ => self.merge(statement)?,
        };
        Ok(if nodes.eat(&["RETURNING"]) { format!("{sql} RETURNING {}", self.select_list(nodes, &[])?.0) } else { sql })
    }

    /// The list of columns, if there is one, and then VALUES or a query.
    fn new_rows(&mut self, mut nodes: Nodes, table: &Table) -> Result<String> {
        let names =
            matches!(nodes.0, [Node::Group(inner), ..] if !Nodes(inner).is_query()).then(|| nodes.group()).flatten();
        let columns = names.map_or(Ok(table.columns.clone()), |names| self.columns_named(names, table))?;
        let list = names.map_or(String::new(), |_| format!("({})", column_list(&columns)));
        let before = nodes.until(|rest| rest.is_query());
        let query = nodes.until(|rest| rest.is_at(&["ON", "CONFLICT"]));
        let query = if query.is_empty() { String::new() } else { self.query(query, &columns)?.sql };
        Ok(format!("{list} {} {query} {}", self.verbatim(before)?, self.verbatim(nodes)?))
    }

    /// One that the table lacks is the engine's to refuse.
    pub fn columns_named(&self, names: Nodes, table: &Table) -> Result<Vec<Column>> {
        let column = |written: Nodes| {
            let name = written.0.last().and_then(Node::name).map_or_else(|| written.unexpected(), Ok)?;
            let known = table.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name));
            Ok(known.cloned().unwrap_or_else(|| self.new_column(name, crate::types::Type::Unknown)))
        };
        names.list().map(column).collect()
    }

    fn assignments(&mut self, nodes: Nodes, table: &Table) -> Result<String> {
        let mut assignments = Vec::new();
        for mut value in nodes.list() {
            let mut target = value.until(|rest| rest.is_at(&["="]));
            value.require(&["="])?;
            let names = target.group();
            let columns = self.columns_named(names.unwrap_or(target), table)?;
            let source = match &columns[..] {
                [column] => self.value_for(value, Some(column))?.sql,
                _ => match value.require_group()? {
                    query if query.is_query() => format!("({})", self.query(query, &columns)?.sql),
                    row => {
                        let values =
                            row.list().enumerate().map(|(index, value)| self.value_for(value, columns.get(index)));
                        format!("({})", joined(values.collect::<Result<_>>()?, ", "))
                    }
                },
            };
            let list = column_list(&columns);
            assignments.push(if columns.len() == 1 {
                format!("{list} = {source}")
            } else {
                format!("({list}) = {source}")
            });
        }
        Ok(assignments.join(", "))
    }

    fn condition(&mut self, mut nodes: Nodes, table: &Table) -> Result<String> {
        if !nodes.eat(&["WHERE", "CURRENT", "OF"]) {
            return Ok(self.expressions(nodes)?.sql);
        }
        if table.columns.is_empty() {
            return error::UNDEFINED.fail(format!("there is no table {}", table.sql));
        }
        self.output.positioned = Some(Positioned { cursor: hyphenated_name(nodes), table: table.sql.clone() });
        Ok(format!("WHERE {} RETURNING {}", self.identity_condition(table), column_list(&table.identity)))
    }

    /// Adds a parameter for each column of the identity.
    pub fn identity_condition(&mut self, table: &Table) -> String {
        let equality = |column: &Column| {
            self.output.conversions.push(Conversion { to: column.kind.unlimited(), is_compared: false });
            format!("{} = {}", column.sql, self.marker(self.output.conversions.len() - 1))
        };
        table.identity.iter().map(equality).collect::<Vec<_>>().join(" AND ")
    }

    fn merge(&mut self, mut nodes: Nodes) -> Result<String> {
        if self.is_sqlite() {
            return error::UNSUPPORTED.fail("SQLite has no MERGE");
        }
        nodes.require(&["INTO"])?;
        let (target, table) = self.target(&mut nodes)?;
        nodes.require(&["USING"])?;
        let starts_arm = |rest: Nodes| rest.is_at(&["WHEN", "MATCHED"]) || rest.is_at(&["WHEN", "NOT", "MATCHED"]);
        let mut sql = format!("MERGE INTO {target} USING {}", self.tables(nodes.until(starts_arm))?);
        while nodes.eat(&["WHEN"]) {
            let mut arm = nodes.until(starts_arm);
            let head = self.expressions(arm.until(|rest| rest.is_at(&["THEN", "UPDATE INSERT DELETE"])))?.sql;
            let action = if arm.eat(&["THEN", "UPDATE", "SET"]) {
                format!("THEN UPDATE SET {}", self.assignments(arm, &table)?)
            } else if arm.eat(&["THEN", "INSERT"]) {
                format!("THEN INSERT {}", self.new_rows(arm, &table)?)
            } else {
                self.verbatim(arm)?
            };
            sql += &format!(" WHEN {head} {action}");
        }
        Ok(sql)
    }
}

/// The name of a cursor or a savepoint, which in COBOL may have hyphens.
pub fn hyphenated_name(nodes: Nodes) -> String {
    let part = |node: &Node| {
        if let Node::Word(text) | Node::Symbol(text) | Node::Number(text) = node {
            text.to_ascii_uppercase()
        } else {
            String::new()
        }
    };
    nodes.0.iter().map(part).collect()
}
