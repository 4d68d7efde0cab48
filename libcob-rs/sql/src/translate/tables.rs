//! The names of tables, and the FROM clause.

use std::rc::Rc;

use super::node::{Node, Nodes};
use super::translator::{Source, Translator};
use crate::engine::{Column, Table, TableName};
use crate::error::Result;
use crate::types::Type;

const JOINS: &str = ", JOIN INNER LEFT RIGHT FULL CROSS NATURAL OUTER";
const AFTER_TABLE: &str = "ON USING SET WHERE VALUES WHEN";

impl Translator<'_> {
    /// Takes `name` or `schema.name`. A location before those is passed over.
    pub fn table(&mut self, nodes: &mut Nodes) -> Result<(TableName, Rc<Table>)> {
        let mut name = TableName { schema: None, name: nodes.require_name()?.to_owned() };
        while nodes.eat(&["."]) {
            name = TableName { schema: Some(name.name), name: nodes.require_name()?.to_owned() };
        }
        let table = self.engine.table(&name)?;
        Ok((name, table))
    }

    /// The table that a statement changes. It comes into scope.
    pub fn target(&mut self, nodes: &mut Nodes) -> Result<(String, Rc<Table>)> {
        let (name, table) = self.table(nodes)?;
        let name = alias(nodes).map_or(name.name, str::to_owned);
        let sql = format!("{} AS {}", table.sql, self.identifier(&name));
        self.scopes.push(vec![Source { name, columns: table.columns.clone() }]);
        Ok((sql, table))
    }

    /// Its tables join the innermost scope.
    pub fn tables(&mut self, mut nodes: Nodes) -> Result<String> {
        let mut parts = vec![self.table_reference(&mut nodes)?];
        while !nodes.is_empty() {
            match nodes.word(JOINS) {
                Some(word @ ("," | "JOIN")) => parts.extend([word.to_owned(), self.table_reference(&mut nodes)?]),
                Some(word) => parts.push(word.to_owned()),
                None => {
                    let is_function =
                        |rest: Nodes| rest.is_at(&["LEFT RIGHT"]) && matches!(rest.0.get(1), Some(Node::Group(_)));
                    parts.push(self.expressions(nodes.until(|rest| rest.is_at(&[JOINS]) && !is_function(rest)))?.sql);
                }
            }
        }
        Ok(parts.join(" "))
    }

    pub fn table_reference(&mut self, nodes: &mut Nodes) -> Result<String> {
        let lateral = if nodes.eat(&["TABLE LATERAL"]) && !self.is_sqlite() { "LATERAL " } else { "" };
        let (mut sql, mut source) = match nodes.0 {
            [Node::Group(inner), ..] if !Nodes(inner).is_query() => {
                return Ok(format!("({})", nodes.require_group().and_then(|joined| self.tables(joined))?));
            }
            [Node::Group(_), ..] => {
                let query = self.query(nodes.require_group()?, &[])?;
                (format!("({})", query.sql), Source { name: format!("COB_{}", nodes.0.len()), columns: query.columns })
            }
            [Node::Word(name), Node::Group(_), ..] => {
                nodes.take();
                (self.function(name, nodes)?.sql, Source { name: name.clone(), columns: Vec::new() })
            }
            [schema, _, name, rest @ ..] if schema.is("SYSIBM") && name.is("SYSDUMMY1 SYSDUMMYU DUAL") => {
                nodes.0 = rest;
                let columns = vec![self.new_column("IBMREQD", Type::TEXT)];
                ("(SELECT 'Y' AS ibmreqd)".to_owned(), Source { name: "SYSDUMMY1".to_owned(), columns })
            }
            _ => {
                let (name, table) = self.table(nodes)?;
                match self.named_queries.iter().rfind(|query| name.schema.is_none() && query.name == name.name) {
                    Some(query) => (self.identifier(&query.name), query.clone()),
                    None => (table.sql.clone(), Source { name: name.name, columns: table.columns.clone() }),
                }
            }
        };
        if let Some(alias) = alias(nodes) {
            source.name = alias.to_owned();
            if let Some(names) = nodes.group() {
                source.columns = self.renamed(names, &source.columns)?;
                let names = column_list(&source.columns);
                sql =
                    format!("(WITH cob_rows ({names}) AS (SELECT * FROM {sql} AS cob_source) SELECT * FROM cob_rows)");
            }
        }
        let sql = format!("{lateral}{sql} AS {}", self.identifier(&source.name));
        self.scopes.last_mut().into_iter().for_each(|scope| scope.push(source.clone()));
        Ok(sql)
    }

    /// Columns under the names of a list.
    pub fn renamed(&self, names: Nodes, columns: &[Column]) -> Result<Vec<Column>> {
        let kind = |index: usize| columns.get(index).map_or(Type::Unknown, |column| column.kind);
        names
            .list()
            .enumerate()
            .map(|(index, mut name)| Ok(self.new_column(name.require_name()?, kind(index))))
            .collect()
    }
}

fn alias<'n>(nodes: &mut Nodes<'n>) -> Option<&'n str> {
    (nodes.eat(&["AS"]) || !(nodes.is_at(&[JOINS]) || nodes.is_at(&[AFTER_TABLE]))).then(|| nodes.name())?
}

pub fn column_list(columns: &[Column]) -> String {
    columns.iter().map(|column| column.sql.as_str()).collect::<Vec<_>>().join(", ")
}
