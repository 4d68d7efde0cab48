//! Db2's functions, where an engine lacks one or gives it another meaning.

use super::expression::joined;
use super::node::{Node, Nodes};
use super::translator::{Form, Translator, Typed};
use crate::error::Result;
use crate::types::{Size, Type};
use crate::value::Value;

/// In the two templates, `#1` stands for the first argument. An empty one for PostgreSQL means the same as SQLite's.
struct Template {
    names: &'static str,
    parameters: &'static [Type],
    result: Type,
    sqlite: &'static str,
    postgres: &'static str,
}

const fn template(
    names: &'static str,
    parameters: &'static [Type],
    result: Type,
    sqlite: &'static str,
    postgres: &'static str,
) -> Template {
    Template { names, parameters, result, sqlite, postgres }
}

const TEXT: Type = Type::TEXT;
const INT: Type = Type::BIGINT;

const TEMPLATES: &[Template] = &[
    template("LENGTH CHAR_LENGTH CHARACTER_LENGTH", &[TEXT], INT, "length(#1)", ""),
    template("UPPER UCASE", &[TEXT], TEXT, "upper(#1)", ""),
    template("LOWER LCASE", &[TEXT], TEXT, "lower(#1)", ""),
    template("STRIP TRIM", &[TEXT], TEXT, "trim(#1)", ""),
    template("LTRIM", &[TEXT], TEXT, "ltrim(#1)", ""),
    template("RTRIM", &[TEXT], TEXT, "rtrim(#1)", ""),
    template("CONCAT", &[TEXT, TEXT], TEXT, "(#1 || #2)", ""),
    template("REPLACE", &[TEXT, TEXT, TEXT], TEXT, "replace(#1, #2, #3)", ""),
    template("SUBSTR SUBSTRING", &[TEXT, INT], TEXT, "substr(#1, #2)", "substr(#1, #2::INT)"),
    template(
        "SUBSTR",
        &[TEXT, INT, INT],
        TEXT,
        "substr(#1 || printf('%*s', #3, ''), #2, #3)",
        "rpad(substr(#1, #2::INT), #3::INT)",
    ),
    template("SUBSTRING", &[TEXT, INT, INT], TEXT, "substr(#1, #2, #3)", "substr(#1, #2::INT, #3::INT)"),
    template("LEFT", &[TEXT, INT], TEXT, "substr(#1 || printf('%*s', #2, ''), 1, #2)", "rpad(#1, #2::INT)"),
    template("RIGHT", &[TEXT, INT], TEXT, "substr(#1, max(length(#1) - #2, 0) + 1)", "right(#1, #2::INT)"),
    template("REPEAT", &[TEXT, INT], TEXT, "replace(hex(zeroblob(#2)), '00', #1)", "repeat(#1, #2::INT)"),
    template("POSSTR", &[TEXT, TEXT], INT, "instr(#1, #2)", "strpos(#1, #2)"),
    template("LOCATE", &[TEXT, TEXT], INT, "instr(#2, #1)", "strpos(#2, #1)"),
    template("YEAR", &[Type::Date], INT, "CAST(substr(#1, 1, 4) AS INT)", "extract(YEAR FROM #1)::INT"),
    template("MONTH", &[Type::Date], INT, "CAST(substr(#1, 6, 2) AS INT)", "extract(MONTH FROM #1)::INT"),
    template("DAY DAYOFMONTH", &[Type::Date], INT, "CAST(substr(#1, 9, 2) AS INT)", "extract(DAY FROM #1)::INT"),
    template("HOUR", &[Type::Time], INT, "CAST(substr(#1, 1, 2) AS INT)", "extract(HOUR FROM #1)::INT"),
    template("MINUTE", &[Type::Time], INT, "CAST(substr(#1, 4, 2) AS INT)", "extract(MINUTE FROM #1)::INT"),
    template("SECOND", &[Type::Time], INT, "CAST(substr(#1, 7, 2) AS INT)", "extract(SECOND FROM #1)::INT"),
    template(
        "MICROSECOND",
        &[Type::Timestamp],
        INT,
        "CAST(substr(#1, 21) AS INT)",
        "(extract(MICROSECONDS FROM #1)::INT % 1000000)",
    ),
    template("DAYS", &[Type::Date], INT, "CAST(julianday(#1) - 1721424.5 AS INT)", "(#1 - DATE '0001-01-01' + 1)"),
    template("DAYOFWEEK", &[Type::Date], INT, "(strftime('%w', #1) + 1)", "(extract(DOW FROM #1)::INT + 1)"),
    template("DAYOFYEAR", &[Type::Date], INT, "CAST(strftime('%j', #1) AS INT)", "extract(DOY FROM #1)::INT"),
    template(
        "LAST_DAY",
        &[Type::Date],
        Type::Date,
        "date(#1, 'start of month', '+1 month', '-1 day')",
        "(date_trunc('month', #1) + INTERVAL '1 month -1 day')::DATE",
    ),
    template("TIMESTAMP", &[Type::Date, Type::Time], Type::Timestamp, "(#1 || '-' || #2 || '.000000')", "(#1 + #2)"),
    // The forms of CHAR, under names that no function can have.
    template("USA-DATE", &[TEXT], TEXT, "(substr(#1, 6, 2) || '/' || substr(#1, 9, 2) || '/' || substr(#1, 1, 4))", ""),
    template("EUR-DATE", &[TEXT], TEXT, "(substr(#1, 9, 2) || '.' || substr(#1, 6, 2) || '.' || substr(#1, 1, 4))", ""),
    template("JIS-TIME", &[TEXT], TEXT, "replace(#1, '.', ':')", ""),
    template(
        "USA-TIME",
        &[TEXT],
        TEXT,
        "(printf('%02d:', (substr(#1, 1, 2) + 11) % 12 + 1) || substr(#1, 4, 2) || iif(#1 < '12' OR #1 > '24', ' AM', ' PM'))",
        "to_char(translate(#1, '.', ':')::TIME, 'HH12:MI AM')",
    ),
    template("IDENTITY_VAL_LOCAL", &[], INT, "cob_last_identity()", "lastval()"),
];

impl Translator<'_> {
    /// The arguments come next.
    pub fn function(&mut self, name: &str, nodes: &mut Nodes) -> Result<Typed> {
        let mut list = nodes.require_group()?;
        match name {
            "CAST" => {
                let operand = self.expressions(list.until(|rest| rest.is_at(&["AS"])))?;
                list.require(&["AS"])?;
                return self.cast_to(operand, &mut list).and_then(|cast| list.finish().and(Ok(cast)));
            }
            "SUM" | "AVG" | "MIN" | "MAX" | "COUNT" | "COUNT_BIG" if list.list().count() == 1 => {
                return self.aggregate(name, list, nodes);
            }
            "EXTRACT" if list.is_at(&["YEAR MONTH DAY HOUR MINUTE SECOND", "FROM"]) => {
                let part = list.require_name()?;
                let operand = self.expressions(Nodes(&list.0[1..]))?;
                return self.scalar(part, vec![operand]);
            }
            "TRIM" | "STRIP" if list.0.len() > 1 => return self.trim(list),
            "CHAR" if matches!(list.0, [.., comma, form] if comma.is(",") && form.is("ISO USA EUR JIS")) => {
                let operand = self.expressions(list.until(|rest| rest.is_at(&[","])))?;
                let kind = if operand.kind == Type::Time { "TIME" } else { "DATE" };
                let text = self.convert(operand, Type::TEXT)?;
                return match (list.0.last().and_then(Node::name).unwrap_or_default(), kind) {
                    ("ISO", _) | ("JIS", "DATE") | ("EUR", "TIME") => Ok(text),
                    (form, _) => self.scalar(&format!("{form}-{kind}"), vec![text]),
                };
            }
            _ => {}
        }
        let arguments = list
            .list()
            .filter(|_| !list.is_empty())
            .map(|argument| self.expressions(argument))
            .collect::<Result<_>>()?;
        let call = self.scalar(name, arguments)?;
        let window = self.window(nodes)?;
        Ok(if window.is_empty() { call } else { Typed::new(call.sql + &window, call.kind) })
    }

    fn scalar(&mut self, name: &str, mut arguments: Vec<Typed>) -> Result<Typed> {
        // The difference of two dates has the digits YYYYMMDD.
        if let ([duration], "YEAR" | "MONTH" | "DAY") = (&arguments[..], name)
            && duration.kind.is_number()
        {
            let digits = self.convert(duration.clone(), INT)?.sql;
            let part = match name {
                "YEAR" => "/ 10000",
                "MONTH" => "/ 100 % 100",
                _ => "% 100",
            };
            return Ok(Typed::new(format!("({digits} {part})"), INT));
        }
        let fits =
            |it: &&Template| it.parameters.len() == arguments.len() && it.names.split(' ').any(|known| known == name);
        if let Some(template) =
            TEMPLATES.iter().find(fits).filter(|_| arguments.iter().all(|it| it.kind != Type::Binary))
        {
            let mut converted = Vec::new();
            for (argument, &kind) in arguments.into_iter().zip(template.parameters) {
                converted.push(self.convert(argument, kind)?.sql);
            }
            let text =
                if self.is_sqlite() || template.postgres.is_empty() { template.sqlite } else { template.postgres };
            let mut parts = text.split('#');
            let start = parts.next().unwrap_or_default().to_owned();
            let sql =
                parts.fold(start, |sql, part| sql + &converted[usize::from(part.as_bytes()[0] - b'1')] + &part[1..]);
            return Ok(Typed::new(sql, template.result));
        }
        let number = |index: usize| match arguments.get(index).map(|argument| &argument.form) {
            Some(Form::Constant(Value::Integer(number))) => u16::try_from(*number).ok(),
            _ => None,
        };
        let cast = match (name, arguments.len(), number(1)) {
            ("DECIMAL" | "DEC", 1..=3, precision) => {
                Some(Type::Decimal(Some(Size { precision: precision.unwrap_or(31), scale: number(2).unwrap_or(0) })))
            }
            ("CHAR", 2, Some(length)) => Some(Type::Char(length.into())),
            ("VARCHAR", 2, Some(length)) => Some(Type::Varchar(Some(length.into()))),
            ("CHAR" | "VARCHAR", 1, _) => Some(Type::TEXT),
            (_, 1, _) => Some(Type::parse(name)).filter(|kind| *kind != Type::Unknown),
            _ => None,
        };
        match (name, arguments.len(), cast) {
            (_, _, Some(kind)) => self.cast(arguments.swap_remove(0), kind),
            ("MOD", 2, _) => self.arithmetic(arguments.remove(0), "%", arguments.remove(0)),
            ("DIGITS", 1, _) => Ok(self.digits(arguments.remove(0))),
            ("ABS" | "ABSVAL" | "FLOOR" | "CEIL" | "CEILING", 1, _) | ("ROUND" | "TRUNC" | "TRUNCATE", 1..=2, _) => {
                self.rounding(name, arguments)
            }
            ("NULLIF", 2, _) => {
                let first = arguments[0].clone();
                let is_equal = self.compare(arguments.remove(0), "=", arguments.remove(0))?;
                Ok(self.typed(format!("CASE WHEN {is_equal} THEN NULL ELSE {} END", first.sql), first.kind))
            }
            ("COALESCE" | "VALUE" | "IFNULL" | "NVL" | "MAX" | "GREATEST" | "MIN" | "LEAST", 2.., _) => {
                let name = match (name, self.is_sqlite()) {
                    ("MAX" | "GREATEST", true) => "max",
                    ("MAX" | "GREATEST", false) => "greatest",
                    ("MIN" | "LEAST", true) => "min",
                    ("MIN" | "LEAST", false) => "least",
                    _ => "coalesce",
                };
                let (arguments, kind) = self.unify(arguments)?;
                Ok(self.typed(format!("{name}({})", joined(arguments, ", ")), kind))
            }
            _ => {
                let kind = match name {
                    "ROW_NUMBER" | "RANK" | "DENSE_RANK" => Type::BIGINT,
                    "LAG" | "LEAD" | "FIRST_VALUE" | "LAST_VALUE" => {
                        arguments.first().map_or(Type::Unknown, |first| first.kind)
                    }
                    _ => Type::Unknown,
                };
                Ok(Typed::new(format!("{name}({})", joined(arguments, ", ")), kind))
            }
        }
    }

    fn rounding(&mut self, name: &str, mut arguments: Vec<Typed>) -> Result<Typed> {
        let name = match name {
            "ABSVAL" => "ABS",
            "CEIL" => "CEILING",
            "TRUNCATE" => "TRUNC",
            other => other,
        };
        let kind = Some(arguments[0].kind.unlimited()).filter(|kind| kind.is_number()).unwrap_or(Type::DECIMAL);
        let number = self.convert(arguments.remove(0), Type::DECIMAL)?.sql;
        let places =
            arguments.pop().map_or(Ok("0".to_owned()), |places| self.convert(places, Type::BIGINT).map(|it| it.sql))?;
        let sql = match name {
            _ if self.is_sqlite() => format!("cob_round({number}, {places}, '{name}')"),
            "ROUND" | "TRUNC" => format!("{name}({number}, {places}::INT)"),
            _ => format!("{name}({number})"),
        };
        self.convert(self.typed(sql, Type::DECIMAL), kind)
    }

    /// All the digits of the type, without sign or point.
    fn digits(&mut self, number: Typed) -> Typed {
        let count = match number.kind {
            Type::Decimal(Some(size)) => size.precision,
            Type::SMALLINT => 5,
            Type::INTEGER => 10,
            _ => 19,
        };
        let padded = format!(
            "'{}' || replace(replace(CAST({} AS TEXT), '-', ''), '.', '')",
            "0".repeat(count.into()),
            number.sql
        );
        Typed::new(
            if self.is_sqlite() { format!("substr({padded}, -{count})") } else { format!("right({padded}, {count})") },
            Type::TEXT,
        )
    }

    /// `TRIM(LEADING '0' FROM text)` or `STRIP(text, LEADING, '0')`.
    fn trim(&mut self, mut list: Nodes) -> Result<Typed> {
        let empty = Nodes(&[]);
        let before = list.until(|rest| rest.is_at(&["FROM"]));
        let (text, mut side, character) = match (list.eat(&["FROM"]), &before.list().collect::<Vec<_>>()[..]) {
            (true, _) => (list, before, None),
            (false, parts) => (parts[0], parts.get(1).copied().unwrap_or(empty), parts.get(2).copied()),
        };
        let name = match side.word("LEADING L TRAILING T BOTH B") {
            Some("LEADING" | "L") => "ltrim",
            Some("TRAILING" | "T") => "rtrim",
            _ if self.is_sqlite() => "trim",
            _ => "btrim",
        };
        let mut arguments = Vec::new();
        for argument in [text, character.unwrap_or(side)].into_iter().filter(|argument| !argument.is_empty()) {
            arguments.push(self.expressions(argument).and_then(|argument| self.convert(argument, Type::TEXT))?);
        }
        Ok(Typed::new(format!("{name}({})", joined(arguments, ", ")), Type::TEXT))
    }

    fn aggregate(&mut self, name: &str, mut list: Nodes, after: &mut Nodes) -> Result<Typed> {
        let distinct = list.word("DISTINCT ALL").unwrap_or_default();
        let mut operand = self.expressions(list)?;
        if matches!(name, "SUM" | "AVG") && operand.kind.is_text() {
            operand = self.convert(operand, Type::DECIMAL)?;
        }
        let window = self.window(after)?;
        let call = |name: &str| format!("{name}({distinct} {}){window}", operand.sql);
        let kind = operand.kind.unlimited();
        let count = Typed::new(call("count"), Type::BIGINT);
        let sum = match kind {
            Type::DECIMAL | Type::Unknown if self.is_sqlite() => {
                Typed { form: Form::Arithmetic, ..self.typed(call("cob_sum"), kind) }
            }
            // PostgreSQL sums a BIGINT as a decimal.
            Type::BIGINT if !self.is_sqlite() => Typed::new(format!("CAST({} AS BIGINT)", call("sum")), kind),
            _ => Typed::new(call("sum"), kind),
        };
        match name {
            "SUM" => Ok(sum),
            // Without rows the sum is null, and so is the quotient.
            "AVG" if kind != Type::Float => self.arithmetic(sum, "/", count),
            "AVG" | "MIN" | "MAX" => Ok(self.typed(call(name), operand.kind)),
            _ => Ok(count),
        }
    }

    /// FILTER and OVER, if they follow.
    fn window(&mut self, nodes: &mut Nodes) -> Result<String> {
        let mut sql = String::new();
        while let [word @ Node::Word(name), Node::Group(inner), rest @ ..] = nodes.0
            && word.is("FILTER OVER")
        {
            sql += &format!(" {name} ({})", self.expressions(Nodes(inner))?.sql);
            nodes.0 = rest;
        }
        Ok(sql)
    }

    pub fn cast_to(&mut self, operand: Typed, nodes: &mut Nodes) -> Result<Typed> {
        match self.data_type(nodes)? {
            (Type::Unknown, name) => Ok(Typed::new(format!("CAST({} AS {name})", operand.sql), Type::Unknown)),
            (kind, _) => self.cast(operand, kind),
        }
    }
}
