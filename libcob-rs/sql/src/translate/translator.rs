//! The state of a translation, and the spelling of names and constants.

use std::fmt::Write;

use super::node::{NESTING_LIMIT, Node, Nodes};
use super::translation::{Conversion, Translation};
use crate::datetime::Moment;
use crate::engine::{Column, Engine, folded, quoted};
use crate::error::{self, Result};
use crate::types::{Dialect, Type};
use crate::value::Value;

pub struct Translator<'e> {
    pub engine: &'e mut dyn Engine,
    pub dialect: Dialect,
    /// The type of each marker's host variable.
    pub hosts: Vec<Type>,
    /// The tables of each enclosing query, outermost first.
    pub scopes: Vec<Vec<Source>>,
    /// What WITH has named.
    pub named_queries: Vec<Source>,
    pub output: Translation,
    pub depth: usize,
}

/// A table under the name that qualifies its columns.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub columns: Vec<Column>,
}

/// An expression in the engine's dialect.
#[derive(Clone)]
pub struct Typed {
    pub sql: String,
    pub kind: Type,
    pub form: Form,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Constant(Value),
    Parameter(usize),
    Column(String),
    /// A number, even if its type is not known.
    Arithmetic,
    Other,
}

impl Typed {
    pub fn new(sql: String, kind: Type) -> Typed {
        Typed { sql, kind, form: Form::Other }
    }

    pub fn is_null(&self) -> bool {
        self.form == Form::Constant(Value::Null)
    }
}

impl Translator<'_> {
    pub fn is_sqlite(&self) -> bool {
        self.dialect == Dialect::Sqlite
    }

    pub fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > 2 * NESTING_LIMIT {
            return error::TOO_COMPLEX.fail("the statement nests too deep");
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// Always quoted, since an engine reserves words that Db2 does not.
    pub fn identifier(&self, name: &str) -> String {
        quoted(&if self.is_sqlite() { name.to_owned() } else { folded(name) }, '"')
    }

    pub fn new_column(&self, name: &str, kind: Type) -> Column {
        Column { name: name.to_ascii_uppercase(), sql: self.identifier(name), kind, default: None }
    }

    pub fn column(&self, qualifier: Option<&str>, name: &str) -> Option<&Column> {
        let sources = self.scopes.iter().rev().flatten().filter(|source| qualifier.is_none_or(|it| it == source.name));
        sources.flat_map(|source| &source.columns).find(|column| column.name.eq_ignore_ascii_case(name))
    }

    /// Nodes as they stand.
    pub fn verbatim(&mut self, nodes: Nodes) -> Result<String> {
        let spell = |node: &Node| {
            Ok(match node {
                Node::Word(word) if word.contains(['#', '@', '$']) => self.identifier(word),
                Node::Word(text) | Node::Symbol(text) | Node::Number(text) => text.clone(),
                Node::Quoted(name) => self.identifier(name),
                Node::Text(text) | Node::Hexadecimal(text) => self.string(text),
                Node::Marker(index) => self.marker(*index),
                Node::Group(inner) => format!("({})", self.verbatim(Nodes(inner))?),
            })
        };
        Ok(nodes.0.iter().map(spell).collect::<Result<Vec<_>>>()?.join(" "))
    }

    pub fn marker(&self, index: usize) -> String {
        format!("{}{}", if self.is_sqlite() { '?' } else { '$' }, index + 1)
    }

    /// A marker whose value is converted to a type before it is bound.
    pub fn parameter(&mut self, index: usize, kind: Type) -> Typed {
        self.output.conversions[index] = Conversion { to: kind, is_compared: false };
        let marker = self.marker(index);
        let sql = match kind {
            Type::Decimal(_) if self.is_sqlite() => self.exact(&marker),
            _ if self.is_sqlite() || kind == Type::Unknown => marker,
            _ => format!("{marker}::{}", kind.unlimited().name(self.dialect)),
        };
        Typed { sql, kind, form: Form::Parameter(index) }
    }

    /// On SQLite a decimal is text that sorts as a number.
    pub fn exact(&self, sql: &str) -> String {
        if self.is_sqlite() { format!("(CAST({sql} AS TEXT) COLLATE DECIMAL)") } else { sql.to_owned() }
    }

    pub fn constant(&self, value: Value, kind: Type) -> Result<Typed> {
        let signed = |number: String| if number.starts_with('-') { format!("({number})") } else { number };
        let sql = match &value {
            Value::Null => "NULL".to_owned(),
            Value::Integer(integer) => signed(integer.to_string()),
            Value::Decimal(decimal) if self.is_sqlite() => self.exact(&format!("'{decimal}'")),
            Value::Decimal(decimal) => format!("'{decimal}'::NUMERIC"),
            Value::Float(float) if self.is_sqlite() => signed(format!("{float:E}")),
            Value::Float(float) => format!("'{float:E}'::FLOAT8"),
            Value::Text(text) if kind.is_temporal() && !self.is_sqlite() => {
                format!("'{}'::{}", Moment::parse(text, kind)?.iso_text(kind), kind.name(self.dialect))
            }
            Value::Text(text) => self.string(text),
            Value::Binary(bytes) => self.bytes(bytes),
        };
        Ok(Typed { sql, kind, form: Form::Constant(value) })
    }

    fn string(&self, text: &[u8]) -> String {
        match std::str::from_utf8(text) {
            Ok(text) if !text.contains('\0') => quoted(text, '\''),
            _ if self.is_sqlite() => format!("CAST({} AS TEXT)", self.bytes(text)),
            _ => format!("convert_from({}, pg_client_encoding())", self.bytes(text)),
        }
    }

    fn bytes(&self, bytes: &[u8]) -> String {
        let mut digits = String::new();
        bytes.iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
        if self.is_sqlite() { format!("X'{digits}'") } else { format!("'\\x{digits}'::BYTEA") }
    }
}
