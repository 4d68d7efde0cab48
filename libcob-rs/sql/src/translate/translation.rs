//! A statement as an engine is to run it.

use crate::engine::Parameter;
use crate::error::Result;
use crate::types::Type;
use crate::value::{Value, without_padding};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Statement,
    Cursor,
    /// A cursor that WHERE CURRENT OF names, with or without FOR UPDATE.
    PositionedCursor,
}

#[derive(Default)]
pub struct Translation {
    pub verb: Verb,
    /// What a definition needs done first.
    pub before: Vec<String>,
    pub sql: String,
    /// For each marker, and then for each column that identifies a row.
    pub conversions: Vec<Conversion>,
    /// It is a query that changes something.
    pub has_effects: bool,
    pub positioned: Option<Positioned>,
    pub updatable: Option<Updatable>,
}

#[derive(Default, PartialEq, Eq)]
pub enum Verb {
    Query,
    /// INSERT, UPDATE or MERGE.
    Change,
    Delete,
    /// Also any statement that is not known.
    #[default]
    Definition,
    Control(Control),
}

#[derive(PartialEq, Eq)]
pub enum Control {
    Commit { releases: bool },
    Rollback { releases: bool },
    Savepoint { name: String, is_unique: bool },
    RollbackTo(Option<String>),
    Release(String),
    SetSchema(String),
}

/// WHERE CURRENT OF. The statement takes the row's identity after its own parameters, and gives the new one.
pub struct Positioned {
    pub cursor: String,
    pub table: String,
}

/// A query for a cursor FOR UPDATE. Each row ends with its identity.
pub struct Updatable {
    pub table: String,
    pub identity_length: usize,
    /// Locks one row and reads it, given its identity after the query's own parameters. Without it, the query locks all.
    pub reread: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Conversion {
    pub to: Type,
    /// The value is text that is compared.
    pub is_compared: bool,
}

impl Translation {
    pub fn bind(&self, values: Vec<Value>) -> Result<Vec<Parameter>> {
        let parameter = |(value, conversion): (Value, &Conversion)| {
            let value = match value {
                Value::Text(text) if conversion.is_compared => Value::Text(comparand(&text)),
                other => other.assign(conversion.to)?,
            };
            Ok(Parameter { value, kind: conversion.to })
        };
        values.into_iter().zip(&self.conversions).map(parameter).collect()
    }
}

/// Padding does not count. Programs also end the bounds of a range in LOW-VALUES and HIGH-VALUES, which are not UTF-8.
fn comparand(text: &[u8]) -> Vec<u8> {
    let text = without_padding(text);
    let before = |filler: u8| text.iter().rposition(|&byte| byte != filler).map_or(0, |last| last + 1);
    match text.last() {
        Some(0) => text[..before(0)].to_vec(),
        Some(0xFF) => [&text[..before(0xFF)], char::MAX.to_string().as_bytes()].concat(),
        _ => text.to_vec(),
    }
}
