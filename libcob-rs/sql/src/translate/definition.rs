//! CREATE, ALTER and DROP.

use super::node::{Node, Nodes};
use super::tables::column_list;
use super::translator::{Form, Source, Translator, Typed};
use crate::engine::{Column, Table, quoted};
use crate::error::{self, Result};
use crate::types::{Size, Type};
use crate::value::Value;

const CONSTRAINTS: &str = "CONSTRAINT PRIMARY UNIQUE FOREIGN CHECK";
const COLUMN_OPTIONS: &str = "NOT NULL CONSTRAINT PRIMARY UNIQUE REFERENCES CHECK GENERATED WITH DEFAULT";
/// Where Db2 for z/OS keeps a table or an index, and how. None of it changes an answer.
const STORAGE_OPTIONS: &str = "IN CCSID AUDIT DATA VOLATILE NOT APPEND COMPRESS ORGANIZE USING CLUSTER BUFFERPOOL CLOSE \
    COPY DEFER DEFINE PCTFREE FREEPAGE PIECESIZE GBPCACHE ERASE PADDED ALLOW";

impl Translator<'_> {
    /// Any statement that is neither a query nor a change of rows. It is empty if nothing has to be done.
    pub fn definition(&mut self, mut nodes: Nodes) -> Result<String> {
        let whole = nodes;
        let verb = nodes.name().unwrap_or_default();
        let modifiers = nodes.until(|rest| !rest.is_at(&["OR REPLACE UNIQUE TEMP TEMPORARY"]));
        let object = nodes.word("TABLE VIEW INDEX SCHEMA SEQUENCE").unwrap_or_default();
        let condition = nodes.until(|rest| !rest.is_at(&["IF NOT EXISTS"]));
        let head = format!("{verb} {} {object} {}", self.verbatim(modifiers)?, self.verbatim(condition)?);
        let is_sqlite = self.is_sqlite();
        match (verb, object) {
            ("CREATE" | "DROP", "SCHEMA") if is_sqlite => Ok(String::new()),
            ("COPY" | "BEGIN" | "START" | "END" | "ABORT" | "PREPARE" | "DEALLOCATE" | "DISCARD" | "CLOSE", _) => {
                error::UNACCEPTABLE.fail(format!("{verb} cannot be run this way"))
            }
            ("CREATE", "TABLE") => self.create_table(&head, nodes),
            ("CREATE", "VIEW") => {
                let view = self.table(&mut nodes)?.1;
                let names = nodes.group().map(|names| self.renamed(names, &[])).transpose()?;
                nodes.require(&["AS"])?;
                let query = self.query(nodes.until(|rest| rest.is_at(&["WITH", "CHECK CASCADED LOCAL"])), &[])?.sql;
                let names = names.map_or(String::new(), |names| format!("({})", column_list(&names)));
                Ok(format!("{head} {} {names} AS {query} {}", view.sql, self.verbatim(nodes)?))
            }
            ("CREATE", "INDEX") => {
                let (name, index) = self.table(&mut nodes)?;
                nodes.require(&["ON"])?;
                let table = self.table(&mut nodes)?.1;
                let method = self.verbatim(nodes.until(|rest| matches!(rest.0[0], Node::Group(_))))?;
                self.scopes.push(vec![Source { name: String::new(), columns: table.columns.clone() }]);
                let keys = self.expressions(nodes.require_group()?)?.sql;
                let rest = if nodes.is_at(&[STORAGE_OPTIONS]) { String::new() } else { self.expressions(nodes)?.sql };
                let index = if is_sqlite { index.sql.clone() } else { self.identifier(&name.name) };
                Ok(format!("{head} {index} ON {} {method} ({keys}) {rest}", table.sql))
            }
            ("CREATE", "SEQUENCE") => {
                let name = self.table(&mut nodes)?.1.sql.clone();
                if is_sqlite {
                    Ok(self.new_sequence(&name, nodes, "INSERT"))
                } else {
                    Ok(format!("{head} {name} {}", self.sequence_options(nodes)?))
                }
            }
            ("DROP", "SEQUENCE") if is_sqlite => Ok(format!(
                "DELETE FROM ferrocob_sequences WHERE name = {}",
                quoted(&self.table(&mut nodes)?.1.sql, '\'')
            )),
            ("ALTER", "TABLE") => self.alter_table(&head, nodes),
            ("TRUNCATE", _) => {
                Ok(format!("{} {}", if is_sqlite { "DELETE FROM" } else { "TRUNCATE" }, self.table(&mut nodes)?.1.sql))
            }
            // SQLite has one lock for all tables, which any change takes.
            ("LOCK", "TABLE") if is_sqlite => Ok(format!("DELETE FROM {} WHERE 0", self.table(&mut nodes)?.1.sql)),
            ("DROP" | "LOCK", "TABLE" | "VIEW" | "INDEX" | "SEQUENCE") => {
                let name = self.table(&mut nodes)?.1;
                _ = is_sqlite && nodes.eat(&["RESTRICT CASCADE"]);
                Ok(format!("{head} {} {}", name.sql, self.verbatim(nodes)?))
            }
            _ => self.verbatim(whole),
        }
    }

    fn create_table(&mut self, head: &str, mut nodes: Nodes) -> Result<String> {
        let (name, table) = self.table(&mut nodes)?;
        if let Some(schema) = name.schema.filter(|_| !self.is_sqlite()) {
            // In Db2 a schema comes to be with its first table.
            let schema = self.identifier(&schema);
            let block = format!(
                "BEGIN IF to_regnamespace({}) IS NULL THEN CREATE SCHEMA {schema}; END IF; END",
                quoted(&schema, '\'')
            );
            self.output.before.push(format!("DO {}", quoted(&block, '\'')));
        }
        let elements = if nodes.eat(&["LIKE"]) {
            let model = self.table(&mut nodes)?.1;
            if !self.is_sqlite() || model.columns.is_empty() {
                return Ok(format!("{head} {} (LIKE {} INCLUDING DEFAULTS)", table.sql, model.sql));
            }
            self.plain_columns(&model.columns)
        } else if nodes.eat(&["AS"]) {
            let query =
                self.query(nodes.until(|rest| rest.is_at(&["WITH", "DATA NO"]) || rest.is_at(&["DEFINITION"])), &[])?;
            let has_data = nodes.is_empty() || nodes.is_at(&["WITH", "DATA"]);
            self.output.before.push(format!("{head} {} ({})", table.sql, self.plain_columns(&query.columns)));
            return Ok(if has_data { format!("INSERT INTO {} {}", table.sql, query.sql) } else { String::new() });
        } else {
            self.elements(nodes.require_group()?, &table)?
        };
        let options = self.verbatim(nodes.until(|rest| rest.is_at(&[STORAGE_OPTIONS])))?;
        Ok(format!("{head} {} ({elements}) {options}", table.sql))
    }

    fn plain_columns(&self, columns: &[Column]) -> String {
        columns
            .iter()
            .map(|column| format!("{} {}", column.sql, self.declaration(column.kind)))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn alter_table(&mut self, head: &str, mut nodes: Nodes) -> Result<String> {
        let table = self.table(&mut nodes)?.1;
        let action = if nodes.eat(&["ADD"]) || nodes.is_at(&[CONSTRAINTS]) {
            nodes.eat(&["COLUMN"]);
            format!("ADD {}", self.elements(nodes, &table)?)
        } else {
            self.verbatim(nodes)?
        };
        Ok(format!("{head} {} {action}", table.sql))
    }

    /// Columns and constraints.
    fn elements(&mut self, list: Nodes, table: &Table) -> Result<String> {
        let mut columns = table.columns.clone();
        for mut element in list.list().filter(|element| !element.is_at(&[CONSTRAINTS])) {
            let name = element.require_name()?;
            let kind = self.data_type(&mut element)?.0;
            columns.insert(0, self.new_column(name, kind));
        }
        self.scopes.push(vec![Source { name: String::new(), columns }]);
        // SQLite wants the constraints last.
        let (constraints, columns): (Vec<Nodes>, Vec<Nodes>) =
            list.list().partition(|element| element.is_at(&[CONSTRAINTS]));
        let mut elements = Vec::new();
        for mut element in columns {
            let name = element.require_name()?;
            let (kind, written) = self.data_type(&mut element)?;
            let declaration = if kind == Type::Unknown { written } else { self.declaration(kind) };
            let column = self.new_column(name, kind);
            elements.push(format!("{} {declaration} {}", column.sql, self.options(element, table, Some(&column))?));
        }
        for element in constraints {
            elements.push(self.options(element, table, None)?);
        }
        Ok(elements.join(", "))
    }

    fn declaration(&self, kind: Type) -> String {
        let collation = match kind {
            Type::Decimal(_) if self.is_sqlite() => " COLLATE DECIMAL",
            Type::Char(_) | Type::Varchar(_) if self.is_sqlite() => " COLLATE RTRIM",
            _ => "",
        };
        kind.name(self.dialect) + collation
    }

    /// Takes a type, and gives its text too.
    pub fn data_type(&mut self, nodes: &mut Nodes) -> Result<(Type, String)> {
        let start = *nodes;
        nodes.eat(&["LONG"]);
        nodes.require_name()?;
        nodes.eat(&["VARYING PRECISION"]);
        nodes.group();
        let written = self.verbatim(Nodes(&start.0[..start.0.len() - nodes.0.len()]))?;
        let kind = match Type::parse(&written) {
            _ if nodes.eat(&["FOR", "BIT", "DATA"]) => Type::Binary,
            Type::DECIMAL if written.starts_with("DEC") && !written.starts_with("DECFLOAT") => {
                Type::Decimal(Some(Size { precision: 5, scale: 0 }))
            }
            kind => kind,
        };
        nodes.eat(&["FOR", "SBCS MIXED", "DATA"]);
        nodes.eat(&["CCSID", "EBCDIC ASCII UNICODE"]);
        Ok((kind, written))
    }

    /// What follows the type of a column, or a constraint on the table.
    fn options(&mut self, mut nodes: Nodes, table: &Table, column: Option<&Column>) -> Result<String> {
        let mut parts = Vec::new();
        while !nodes.is_empty() {
            parts.push(
                if let Some(column) = column.filter(|_| nodes.eat(&["WITH", "DEFAULT"]) || nodes.eat(&["DEFAULT"])) {
                    format!("DEFAULT ({})", self.default_value(&mut nodes, column.kind)?.sql)
                } else if let Some(column) = column.filter(|_| starts_identity(nodes)) {
                    let generated = self.verbatim(nodes.until(|rest| rest.is_at(&["IDENTITY"])))?;
                    nodes.take();
                    self.identity(&generated, nodes.group().unwrap_or(Nodes(&[])), table, column)?
                } else if nodes.eat(&["ON", "DELETE", "SET", "DEFAULT"]) {
                    "ON DELETE SET DEFAULT".to_owned()
                } else if nodes.eat(&["REFERENCES"]) {
                    let parent = self.table(&mut nodes)?.1;
                    let names = nodes.group().map(|names| self.columns_named(names, &parent)).transpose()?;
                    format!(
                        "REFERENCES {} {}",
                        parent.sql,
                        names.map_or(String::new(), |names| format!("({})", column_list(&names)))
                    )
                } else if nodes.eat(&["FOREIGN", "KEY"]) {
                    nodes.name().map_or(String::new(), |name| format!("CONSTRAINT {} ", self.identifier(name)))
                        + "FOREIGN KEY"
                } else if column.is_some() && nodes.eat(&["PRIMARY", "KEY"]) {
                    "NOT NULL PRIMARY KEY".to_owned()
                } else if let Some(inner) = nodes.group() {
                    format!("({})", self.expressions(inner)?.sql)
                } else {
                    self.verbatim(Nodes(nodes.0.split_off(..1).unwrap_or_default()))?
                },
            );
        }
        Ok(parts.join(" "))
    }

    /// DEFAULT without a value means zero, spaces, or the present.
    fn default_value(&mut self, nodes: &mut Nodes, kind: Type) -> Result<Typed> {
        let value = match kind {
            _ if !nodes.is_empty() && (nodes.is_at(&["NULL"]) || !nodes.is_at(&[COLUMN_OPTIONS])) => self.sum(nodes)?,
            _ if kind.is_temporal() => self.now(kind)?,
            _ if kind.is_number() => self.constant(Value::Integer(0), Type::INTEGER)?,
            _ => self.constant(Value::Text(Vec::new()), Type::TEXT)?,
        };
        let mut value = self.assign(value, kind)?;
        // ADD COLUMN on SQLite takes only a bare constant.
        if let (Form::Constant(Value::Decimal(decimal)), true) = (&value.form, self.is_sqlite()) {
            value.sql = format!("'{decimal}'");
        }
        Ok(value)
    }

    fn identity(&mut self, generated: &str, options: Nodes, table: &Table, column: &Column) -> Result<String> {
        if !self.is_sqlite() {
            let options = self.sequence_options(options)?;
            return Ok(format!(
                "{generated} IDENTITY {}",
                if options.is_empty() { options } else { format!("({options})") }
            ));
        }
        let name = format!("{}.{}.", table.sql, column.sql);
        if table.columns.is_empty() {
            let creation = self.new_sequence(&name, options, "REPLACE");
            self.output.before.push(creation);
        }
        Ok(format!("NOT NULL DEFAULT (cob_next({}))", quoted(&name, '\'')))
    }

    /// Db2 allows commas, and has two options that only concern its own caching.
    fn sequence_options(&mut self, mut nodes: Nodes) -> Result<String> {
        let mut kept = Vec::new();
        while !nodes.is_empty() {
            if !nodes.eat(&["NO", "CACHE ORDER"]) && !nodes.eat(&[", ORDER"]) {
                kept.extend(nodes.take().cloned());
            }
        }
        self.verbatim(Nodes(&kept))
    }

    /// SQLite has no sequences, so they are the rows of a table.
    fn new_sequence(&mut self, name: &str, options: Nodes, verb: &str) -> String {
        let number_after = |word: &str| {
            let mut rest = options;
            rest.until(|rest| rest.is_at(&[word]));
            match rest.0.get(2..).unwrap_or_default() {
                [Node::Number(digits), ..] => digits.clone(),
                [sign, Node::Number(digits), ..] if sign.is("-") => format!("-{digits}"),
                _ => "1".to_owned(),
            }
        };
        self.output.before.push(
            "CREATE TABLE IF NOT EXISTS ferrocob_sequences (name TEXT PRIMARY KEY, next INT, step INT)".to_owned(),
        );
        format!(
            "{verb} INTO ferrocob_sequences VALUES ({}, {}, {})",
            quoted(name, '\''),
            number_after("START"),
            number_after("INCREMENT")
        )
    }
}

fn starts_identity(nodes: Nodes) -> bool {
    nodes.is_at(&["GENERATED", "ALWAYS", "AS", "IDENTITY"])
        || nodes.is_at(&["GENERATED", "BY", "DEFAULT", "AS", "IDENTITY"])
}
