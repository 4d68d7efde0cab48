//! The text that XML GENERATE and JSON GENERATE make of a record.

pub mod json;
pub mod xml;

use std::borrow::Cow;

use crate::intrinsic::text::{trim_end, trim_start};
use crate::{Field, Format, numeric, unicode};

#[derive(Debug)]
pub struct Node {
    /// Empty for `NAME ... OMITTED`.
    pub name: Vec<u8>,
    pub content: Content,
}

#[derive(Debug)]
pub enum Content {
    Group(Vec<Node>),
    /// The occurrences of an item.
    Table(Vec<Node>),
    Value(Placement, Value),
}

/// Where XML puts an elementary item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Element,
    Attribute,
    /// In the text of its group's element.
    Content,
}

#[derive(Debug)]
pub enum Value {
    /// In plain notation, with a period.
    Number(String),
    /// JSON's `true`, `false` or `null`.
    Word(Vec<u8>),
    Text(Vec<u8>),
    National(String),
}

impl Value {
    /// Text loses its padding, but keeps one space if it is nothing else.
    pub fn of(field: Field) -> Value {
        fn unpadded(text: &[u8], is_justified: bool) -> &[u8] {
            let trimmed = if is_justified { trim_start(text) } else { trim_end(text) };
            if trimmed.is_empty() { b" " } else { trimmed }
        }
        match field.format {
            Format::Float(_) | Format::ExternalFloat(_) | Format::NationalFloat(_) => {
                Value::Number(numeric::load(field).trim_zeros().to_string())
            }
            format if format.is_numeric() => Value::Number(numeric::load(field).to_string()),
            format if format.is_national() => {
                let text = unicode::characters(field);
                Value::National(String::from_utf8_lossy(unpadded(text.as_bytes(), format.is_justified())).into_owned())
            }
            format => Value::Text(unpadded(field.bytes, format.is_justified()).to_vec()),
        }
    }

    fn text(&self, decimal_point: u8) -> Cow<'_, [u8]> {
        match self {
            Value::Number(number) if decimal_point == b'.' => number.as_bytes().into(),
            Value::Number(number) => {
                number.bytes().map(|byte| if byte == b'.' { decimal_point } else { byte }).collect()
            }
            Value::Text(text) | Value::Word(text) => text.into(),
            Value::National(text) => text.as_bytes().into(),
        }
    }
}

/// Puts a document together from its items, in the order of the record.
#[derive(Debug, Default)]
pub struct Builder {
    /// The groups and tables that have begun, outermost first. In the end, the root alone.
    open: Vec<Node>,
}

impl Builder {
    pub fn begin(&mut self, node: Node) {
        self.open.push(node);
    }

    /// A group of which every item was suppressed is left out, unless it is the root or holds a place in a table.
    pub fn end(&mut self) {
        let is_root = self.open.len() == 1;
        let Some(node) = self.open.pop_if(|_| !is_root) else { return };
        let is_empty = matches!(&node.content, Content::Group(nodes) | Content::Table(nodes) if nodes.is_empty());
        match self.open.last_mut().map(|parent| &mut parent.content) {
            Some(Content::Group(siblings)) if !is_empty => siblings.push(node),
            Some(Content::Table(siblings)) => siblings.push(node),
            _ => {}
        }
    }

    pub fn finish(&mut self) -> Option<Node> {
        std::mem::take(&mut self.open).pop()
    }
}
