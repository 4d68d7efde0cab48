//! Bringing an expression to a type: for an operation, for a comparison, or to be stored.

use super::translator::{Form, Translator, Typed};
use crate::error::Result;
use crate::types::{Size, Type};

/// More trailing spaces than a column without a stated length is taken to hold.
const LONGEST_PADDING: u32 = 4000;

impl Translator<'_> {
    /// Keeps the value, in the engine's form for a kind of type.
    pub fn convert(&mut self, operand: Typed, to: Type) -> Result<Typed> {
        let to = to.unlimited();
        let from = operand.kind;
        let sql = &operand.sql;
        let converted = match (&operand.form, from, to) {
            _ if from.unlimited() == to && !matches!(from, Type::Char(_)) => return Ok(operand),
            (Form::Parameter(index), ..) => return Ok(self.parameter(*index, to)),
            (Form::Constant(value), ..) if to != Type::Unknown => return self.constant(value.clone().assign(to)?, to),
            (_, _, Type::Unknown) => return Ok(operand),
            // PostgreSQL drops the padding of a CHAR as soon as it is used as text.
            (_, Type::Char(length), Type::TEXT) if !self.is_sqlite() => format!("rpad({sql}, {length})"),
            (_, Type::Char(_) | Type::Unknown, Type::TEXT) | (_, Type::Unknown, Type::BIGINT) => sql.clone(),
            _ if self.is_sqlite() => match to {
                Type::Float if !from.is_text() => format!("CAST({sql} AS REAL)"),
                Type::DECIMAL if !from.is_text() => self.exact(sql),
                _ => self.checked(sql, to),
            },
            (_, Type::Date, Type::TEXT) => format!("to_char({sql}, 'YYYY-MM-DD')"),
            (_, Type::Time, Type::TEXT) => format!("to_char({sql}, 'HH24.MI.SS')"),
            (_, Type::Timestamp, Type::TEXT) => format!("to_char({sql}, 'YYYY-MM-DD-HH24.MI.SS.US')"),
            (_, Type::Timestamp, Type::Time) => format!("CAST(date_trunc('second', {sql}) AS TIME)"),
            _ if from.is_text() && to.is_temporal() => {
                let iso = format!(
                    r"regexp_replace({sql}, '(^|(?<=\d{{4}}-\d\d-\d\d)-)(\d\d)\.(\d\d)\.(\d\d)(?!\d)', ' \2:\3:\4')"
                );
                format!("CAST({iso} AS {})", to.name(self.dialect))
            }
            (_, _, Type::BIGINT) => format!("CAST(trunc(CAST({sql} AS NUMERIC)) AS BIGINT)"),
            _ => format!("CAST({sql} AS {})", to.name(self.dialect)),
        };
        Ok(Typed::new(converted, to))
    }

    /// SQLite checks nothing itself.
    fn checked(&self, sql: &str, to: Type) -> String {
        let assigned = format!("cob_assign({sql}, '{}')", to.name(self.dialect));
        if matches!(to, Type::Decimal(_)) { self.exact(&assigned) } else { assigned }
    }

    /// What a column of the type is given. PostgreSQL checks lengths and ranges itself, but would round.
    pub fn assign(&mut self, operand: Typed, to: Type) -> Result<Typed> {
        let sql = match (&operand.form, to) {
            (Form::Parameter(index), _) => return Ok(self.parameter(*index, to)),
            (_, Type::Unknown) => return Ok(operand),
            (Form::Constant(value), _) => return self.constant(value.clone().assign(to)?, to),
            _ if self.is_sqlite() => self.checked(&operand.sql, to),
            (_, Type::Decimal(Some(Size { scale, .. }))) => {
                format!("trunc({}, {scale})", self.convert(operand, to)?.sql)
            }
            (_, Type::Integer { .. }) if operand.kind == Type::Unknown => {
                format!("trunc(CAST({} AS NUMERIC))", operand.sql)
            }
            _ => self.convert(operand, to)?.sql,
        };
        Ok(Typed::new(sql, to))
    }

    /// CAST, which unlike an assignment may cut a string short.
    pub fn cast(&mut self, operand: Typed, to: Type) -> Result<Typed> {
        let is_cut = operand.kind.is_text();
        let operand = match to {
            Type::Char(length) | Type::Varchar(Some(length)) if is_cut => {
                Typed::new(format!("substr({}, 1, {length})", self.convert(operand, to)?.sql), Type::TEXT)
            }
            _ => operand,
        };
        let sql = self.assign(operand, to)?.sql;
        Ok(Typed::new(if self.is_sqlite() { sql } else { format!("CAST({sql} AS {})", to.name(self.dialect)) }, to))
    }

    /// The results of CASE, the arguments of COALESCE, and the like.
    pub fn unify(&mut self, operands: Vec<Typed>) -> Result<(Vec<Typed>, Type)> {
        let kinds = operands.iter().filter(|operand| !operand.is_null()).map(|operand| operand.kind);
        let kind = kinds.reduce(Type::common).unwrap_or(Type::Unknown);
        let unified = |operand: Typed| {
            if operand.kind == kind || kind == Type::Unknown { Ok(operand) } else { self.convert(operand, kind) }
        };
        Ok((operands.into_iter().map(unified).collect::<Result<_>>()?, kind))
    }

    /// Operands that an engine compares as Db2 does: by value, and without regard to padding.
    pub fn comparable(&mut self, operands: Vec<Typed>) -> Result<Vec<Typed>> {
        // Compared as a decimal, a whole number would keep an integer column's index from being used.
        let kind_of = |operand: &Typed| match (operand.kind, &operand.form) {
            (Type::Decimal(Some(Size { precision: ..=18, scale: 0 })), Form::Parameter(_)) => Type::BIGINT,
            (Type::Unknown, Form::Arithmetic) if self.is_sqlite() => Type::DECIMAL,
            (kind, _) => kind,
        };
        let kind = operands
            .iter()
            .filter(|operand| !operand.is_null())
            .map(kind_of)
            .reduce(Type::common)
            .unwrap_or(Type::Unknown);
        let has_char = operands.iter().any(|operand| matches!(operand.kind, Type::Char(_)));
        // A column of SQLite's own type TEXT is not known to hold text, but what it is compared with is.
        let is_text = kind.is_text()
            || (self.is_sqlite() && kind == Type::Unknown && operands.iter().any(|operand| operand.kind.is_text()));
        let comparand = |operand: Typed| {
            let is_char = matches!(operand.kind, Type::Char(_));
            let mut operand = if is_char && kind.is_text() { operand } else { self.convert(operand, kind)? };
            if let (Form::Parameter(index), true) = (&operand.form, kind.is_text() || kind == Type::Unknown) {
                self.output.conversions[*index].is_compared = true;
            }
            operand.sql = match operand.sql {
                sql if !is_text => sql,
                sql if self.is_sqlite() => format!("{sql} COLLATE RTRIM"),
                sql if has_char => format!("CAST({sql} AS BPCHAR)"),
                sql => format!("rtrim({sql})"),
            };
            Ok(operand)
        };
        operands.into_iter().map(comparand).collect()
    }

    pub fn compare(&mut self, left: Typed, operator: &str, right: Typed) -> Result<String> {
        let is_varchar = |operand: &Typed| matches!((&operand.form, operand.kind), (Form::Column(_), Type::Varchar(_)));
        if is_varchar(&right) && !matches!(left.form, Form::Column(_)) {
            let mirrored: String = operator
                .chars()
                .map(|it| match it {
                    '<' => '>',
                    '>' => '<',
                    _ => it,
                })
                .collect();
            return self.compare(right, if operator == "<>" { operator } else { &mirrored }, left);
        }
        let is_indexable = !self.is_sqlite() && is_varchar(&left) && matches!(right.kind, Type::Varchar(_));
        let column = left.clone();
        let operands = self.comparable(vec![left, right])?;
        let (left, right) = (&operands[0].sql, &operands[1].sql);
        let exact = format!("{left} {operator} {right}");
        if !is_indexable {
            return Ok(exact);
        }
        // PostgreSQL's index on a VARCHAR minds padding. The values that are equal to Db2 lie together in it.
        let padding =
            if let Type::Varchar(Some(length)) = column.kind { length.min(LONGEST_PADDING) } else { LONGEST_PADDING };
        let (column, padded) = (column.sql, format!("({right} || repeat(' ', {padding}))"));
        Ok(match operator {
            "=" => format!("({column} >= {right} AND {column} <= {padded} AND {exact})"),
            ">" | ">=" => format!("({column} >= {right} AND {exact})"),
            "<" | "<=" => format!("({column} <= {padded} AND {exact})"),
            _ => exact,
        })
    }
}
