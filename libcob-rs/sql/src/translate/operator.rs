//! Arithmetic on numbers and on dates.

use super::translator::{Form, Translator, Typed};
use crate::error::{self, Result};
use crate::types::Type;
use crate::value::QUOTIENT_SCALE;

impl Translator<'_> {
    pub fn arithmetic(&mut self, left: Typed, operator: &str, right: Typed) -> Result<Typed> {
        if left.kind.is_temporal() || right.kind.is_temporal() {
            return self.on_dates(left, operator, right);
        }
        let number = |operand: &Typed| if operand.kind.is_text() { Type::DECIMAL } else { operand.kind.unlimited() };
        let kind = number(&left).common(number(&right));
        // Db2 computes with no less than an INTEGER.
        let widening = if left.kind == Type::SMALLINT { "::INT" } else { "" };
        let is_exact_in_sqlite = self.is_sqlite() && kind == Type::DECIMAL;
        let mut operand =
            |operand: Typed| if kind == Type::Unknown { Ok(operand) } else { self.convert(operand, kind) };
        let (left, right) = (operand(left)?.sql, operand(right)?.sql);
        let sql = match (kind, operator) {
            (Type::Float, "/") if self.is_sqlite() => {
                format!("CASE WHEN {right} = 0 THEN cob_compute(1, '/', {right}) ELSE {left} / {right} END")
            }
            (Type::Float, _) => format!("({left} {operator} {right})"),
            _ if is_exact_in_sqlite => self.exact(&format!("cob_compute(CAST({left} AS TEXT), '{operator}', {right})")),
            (Type::Unknown, _) if self.is_sqlite() => {
                format!("(cob_compute({left}, '{operator}', {right}) COLLATE DECIMAL)")
            }
            _ if self.is_sqlite() => format!("cob_compute({left}, '{operator}', {right})"),
            // PostgreSQL's own quotient is rounded, and may have only 16 digits.
            (Type::DECIMAL, "/") => format!("(div({left} * 1E{QUOTIENT_SCALE}, {right}) * 1E-{QUOTIENT_SCALE})"),
            (Type::BIGINT, _) => format!("({left}{widening} {operator} {right})"),
            _ => format!("({left} {operator} {right})"),
        };
        Ok(Typed { sql, kind, form: Form::Arithmetic })
    }

    fn on_dates(&mut self, left: Typed, operator: &str, right: Typed) -> Result<Typed> {
        let is_date = |operand: &Typed| operand.kind == Type::Date || operand.kind.is_text();
        if operator == "-" && is_date(&left) && is_date(&right) {
            let (left, right) = (self.convert(left, Type::Date)?.sql, self.convert(right, Type::Date)?.sql);
            let part = |unit| format!("extract({unit} FROM age({left}, {right}))");
            let postgres = format!("CAST({} * 10000 + {} * 100 + {} AS INT)", part("YEAR"), part("MONTH"), part("DAY"));
            return Ok(Typed::new(
                if self.is_sqlite() { format!("cob_date_duration({left}, {right})") } else { postgres },
                Type::INTEGER,
            ));
        }
        if !self.is_sqlite() && right.kind == Type::Unknown {
            return Ok(Typed::new(format!("({} {operator} {})", left.sql, right.sql), left.kind));
        }
        error::INCOMPARABLE.fail("only dates can be subtracted, and only a labelled duration such as 3 DAYS added")
    }

    /// `moment + amount DAYS`
    pub fn shift(&mut self, moment: Typed, operator: &str, amount: Typed, unit: &str) -> Result<Typed> {
        let unit = unit.trim_end_matches('S');
        let assumed = if matches!(unit, "YEAR" | "MONTH" | "DAY") { Type::Date } else { Type::Timestamp };
        let kind = if moment.kind.is_temporal() { moment.kind } else { assumed };
        let (moment, amount) = (self.convert(moment, kind)?.sql, self.convert(amount, Type::BIGINT)?.sql);
        let name = kind.name(self.dialect);
        let sql = if self.is_sqlite() {
            format!("cob_shift({moment}, {operator}{amount}, '{unit}', '{name}')")
        } else {
            format!("CAST({moment} {operator} {amount} * INTERVAL '1 {unit}' AS {name})")
        };
        Ok(Typed::new(sql, kind))
    }

    pub fn concatenate(&mut self, left: Typed, right: Typed) -> Result<Typed> {
        let kind = if left.kind == Type::Binary { Type::Binary } else { Type::TEXT };
        Ok(Typed::new(format!("({} || {})", self.convert(left, kind)?.sql, self.convert(right, kind)?.sql), kind))
    }
}
