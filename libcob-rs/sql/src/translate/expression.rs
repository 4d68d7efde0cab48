//! Conditions and values.

use ferrocob_values::Scale;

use super::node::{Node, Nodes};
use super::translator::{Form, Translator, Typed};
use crate::error::{self, Result};
use crate::types::{Size, Type};
use crate::value::{Value, parse_decimal};

/// Words that stand between expressions, and never begin one.
const SEPARATORS: &str =
    ", AND OR NOT WHEN THEN ELSE END BY AS ON FROM WHERE HAVING DISTINCT ALL FOR IS ESCAPE USING SET";
const COMPARISONS: [(&str, &str); 6] =
    [("=", "="), ("<> != ^=", "<>"), ("<", "<"), (">", ">"), ("<= !> ^>", "<="), (">= !< ^<", ">=")];
const UNITS: &str =
    "YEAR YEARS MONTH MONTHS DAY DAYS HOUR HOURS MINUTE MINUTES SECOND SECONDS MICROSECOND MICROSECONDS";

impl Translator<'_> {
    /// Expressions, with whatever words stand between them. It has a type only if it is one expression.
    pub fn expressions(&mut self, mut nodes: Nodes) -> Result<Typed> {
        let mut parts = Vec::new();
        while let Some(first) = nodes.0.first() {
            parts.push(if first.is(SEPARATORS) || (matches!(first, Node::Symbol(_)) && !first.is("+ -")) {
                nodes.take();
                Typed::new(self.verbatim(Nodes(std::slice::from_ref(first)))?, Type::Unknown)
            } else {
                self.predicate(&mut nodes)?
            });
        }
        Ok(match <[Typed; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Typed::new(joined(parts, " "), Type::Unknown),
        })
    }

    fn predicate(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        if let Some(comparison) = self.row_comparison(nodes)? {
            return Ok(Typed::new(comparison, Type::Unknown));
        }
        let subject = self.sum(nodes)?;
        let not = if nodes.is_at(&["NOT", "BETWEEN IN LIKE ="]) && nodes.eat(&["NOT"]) { "NOT " } else { "" };
        let sql = if let Some((_, operator)) = COMPARISONS.iter().find(|(spellings, _)| nodes.eat(&[spellings])) {
            match nodes.word("ANY SOME ALL") {
                Some(quantifier) => self.quantified(subject, operator, quantifier == "ALL", nodes.require_group()?)?,
                None => self.sum(nodes).and_then(|other| self.compare(subject, operator, other))?,
            }
        } else if nodes.eat(&["BETWEEN"]) {
            let low = self.sum(nodes)?;
            nodes.require(&["AND"])?;
            let high = self.sum(nodes)?;
            self.between(subject, low, high)?
        } else if nodes.eat(&["IN"]) {
            match nodes.group() {
                Some(query) if query.is_query() => self.quantified(subject, "=", false, query)?,
                Some(list) => self.membership(subject, list)?,
                None => self.sum(nodes).and_then(|other| self.compare(subject, "=", other))?,
            }
        } else if nodes.eat(&["LIKE"]) {
            let mut text = |nodes: &mut Nodes| self.sum(nodes).and_then(|operand| self.convert(operand, Type::TEXT));
            let pattern = text(nodes)?.sql;
            let escape = nodes.eat(&["ESCAPE"]).then(|| text(nodes)).transpose()?;
            // PostgreSQL would take a backslash for one.
            let escape = escape.map(|it| it.sql).or((!self.is_sqlite()).then(|| "''".to_owned()));
            let subject = self.convert(subject, Type::TEXT)?.sql;
            format!("{subject} LIKE {pattern}{}", escape.map_or(String::new(), |escape| format!(" ESCAPE {escape}")))
        } else if let Some(not) = [(&["IS", "DISTINCT", "FROM"][..], ""), (&["IS", "NOT", "DISTINCT", "FROM"], "NOT")]
            .into_iter()
            .find_map(|(phrase, not)| nodes.eat(phrase).then_some(not))
        {
            let other = self.sum(nodes)?;
            joined(self.comparable(vec![subject, other])?, &format!(" IS {not} DISTINCT FROM "))
        } else {
            return Ok(subject);
        };
        Ok(Typed::new(format!("({not}{sql})"), Type::Unknown))
    }

    /// `(a, b) > (c, d)`, if that comes next.
    fn row_comparison(&mut self, nodes: &mut Nodes) -> Result<Option<String>> {
        let [Node::Group(left), operator, Node::Group(right), rest @ ..] = nodes.0 else { return Ok(None) };
        let (left, right) = (Nodes(left), Nodes(right));
        let count = left.list().count();
        let are_rows = count > 1 && right.list().count() == count && !left.is_query() && !right.is_query();
        let Some((_, operator)) = COMPARISONS.iter().find(|(spellings, _)| are_rows && operator.is(spellings)) else {
            return Ok(None);
        };
        nodes.0 = rest;
        let mut rows = [Vec::new(), Vec::new()];
        for (left, right) in left.list().zip(right.list()) {
            let pair = vec![self.expressions(left)?, self.expressions(right)?];
            rows.iter_mut().zip(self.comparable(pair)?).for_each(|(row, member)| row.push(member));
        }
        let [left, right] = rows.map(|row| joined(row, ", "));
        Ok(Some(format!("(({left}) {operator} ({right}))")))
    }

    fn between(&mut self, subject: Typed, low: Typed, high: Typed) -> Result<String> {
        if matches!((&subject.form, subject.kind), (Form::Column(_), Type::Varchar(_))) {
            return Ok(format!(
                "({} AND {})",
                self.compare(subject.clone(), ">=", low)?,
                self.compare(subject, "<=", high)?
            ));
        }
        let operands = self.comparable(vec![subject, low, high])?;
        Ok(format!("{} BETWEEN {} AND {}", operands[0].sql, operands[1].sql, operands[2].sql))
    }

    fn membership(&mut self, subject: Typed, list: Nodes) -> Result<String> {
        let mut operands = vec![subject];
        for member in list.list() {
            operands.push(self.expressions(member)?);
        }
        let mut members = self.comparable(operands)?;
        Ok(format!("{} IN ({})", members.remove(0).sql, joined(members, ", ")))
    }

    /// A comparison with ANY or ALL the rows of a query.
    fn quantified(&mut self, subject: Typed, operator: &str, is_all: bool, query: Nodes) -> Result<String> {
        let query = self.query(query, &[])?;
        let [column] = &query.columns[..] else {
            return Ok(format!("{} {} ({})", subject.sql, if is_all { "NOT IN" } else { "IN" }, query.sql));
        };
        let operands = self.comparable(vec![subject, Typed::new("cob_value".to_owned(), column.kind)])?;
        let (subject, member) = (&operands[0].sql, &operands[1].sql);
        let rows = |list: &str| format!("(WITH cob_rows (cob_value) AS ({}) SELECT {list} FROM cob_rows)", query.sql);
        Ok(match (operator, is_all) {
            ("=", false) => format!("{subject} IN {}", rows(member)),
            ("<>", true) => format!("{subject} NOT IN {}", rows(member)),
            _ if !self.is_sqlite() => {
                format!("{subject} {operator} {} {}", if is_all { "ALL" } else { "ANY" }, rows(member))
            }
            (_, true) => format!("0 NOT IN {}", rows(&format!("{subject} {operator} {member}"))),
            (_, false) => format!("1 IN {}", rows(&format!("{subject} {operator} {member}"))),
        })
    }

    pub fn sum(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        let mut left = self.product(nodes)?;
        while let Some(operator) = nodes.word("+ -") {
            let right = self.product(nodes)?;
            left = match nodes.word(UNITS) {
                Some(unit) => self.shift(left, operator, right, unit)?,
                None => self.arithmetic(left, operator, right)?,
            };
        }
        Ok(left)
    }

    fn product(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        let mut left = self.factor(nodes)?;
        while let Some(operator) = nodes.word("* / % || CONCAT") {
            let right = self.factor(nodes)?;
            left = if let "||" | "CONCAT" = operator {
                self.concatenate(left, right)
            } else {
                self.arithmetic(left, operator, right)
            }?;
        }
        Ok(left)
    }

    fn factor(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        self.nested(|this| match nodes.word("+ -") {
            Some("+") => this.factor(nodes),
            Some(_) => match this.factor(nodes)? {
                Typed { form: Form::Constant(number), kind, .. } if kind.is_number() => {
                    this.constant(Value::Decimal(-&number.decimal()?).assign(kind)?, kind)
                }
                operand => this.arithmetic(this.constant(Value::Integer(0), Type::INTEGER)?, "-", operand),
            },
            None => {
                let mut operand = this.primary(nodes)?;
                while nodes.eat(&["::"]) {
                    operand = this.cast_to(operand, nodes)?;
                }
                Ok(operand)
            }
        })
    }

    fn primary(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        if let Some(kind) = register(nodes) {
            return self.now(kind);
        }
        let start = *nodes;
        match nodes.take() {
            Some(Node::Number(digits)) => self.number(digits),
            Some(Node::Text(text) | Node::Hexadecimal(text)) => self.constant(Value::Text(text.clone()), Type::TEXT),
            Some(Node::Marker(index)) => Ok(self.parameter(*index, self.hosts[*index])),
            Some(Node::Group(inner)) if Nodes(inner).is_query() => self.scalar_subquery(Nodes(inner)),
            Some(Node::Group(inner)) => {
                let inner = self.expressions(Nodes(inner))?;
                Ok(Typed { sql: format!("({})", inner.sql), ..inner })
            }
            Some(word) if word.is("NULL") => self.constant(Value::Null, Type::Unknown),
            Some(word) if word.is("CASE") => self.case(nodes),
            Some(word) if word.is("EXISTS") => {
                Ok(Typed::new(format!("EXISTS ({})", self.query(nodes.require_group()?, &[])?.sql), Type::Unknown))
            }
            Some(word)
                if (word.is("NEXT") && nodes.eat(&["VALUE", "FOR"])) || (word.is("NEXTVAL") && nodes.eat(&["FOR"])) =>
            {
                let name = self.table(nodes)?.1.sql.replace('\'', "''");
                self.output.has_effects = true;
                Ok(Typed::new(
                    format!("{}('{name}')", if self.is_sqlite() { "cob_next" } else { "nextval" }),
                    Type::BIGINT,
                ))
            }
            Some(word @ Node::Word(name)) if !word.is(SEPARATORS) => match nodes.0.first() {
                Some(Node::Group(_)) => self.function(name, nodes),
                Some(Node::Text(text)) if Type::parse(name).is_temporal() => {
                    nodes.take();
                    self.constant(Value::Text(text.clone()).assign(Type::parse(name))?, Type::parse(name))
                }
                _ => self.reference(start, nodes),
            },
            Some(Node::Quoted(_)) => self.reference(start, nodes),
            _ => start.unexpected(),
        }
    }

    fn number(&mut self, digits: &str) -> Result<Typed> {
        let malformed = || error::SYNTAX.error("a number is malformed");
        if let Ok(integer) = digits.parse() {
            return self.constant(Value::Integer(integer), Type::BIGINT);
        }
        if digits.contains(['E', 'e']) {
            return self
                .constant(Value::Float(digits.parse().map_err(|_| malformed())?).assign(Type::Float)?, Type::Float);
        }
        let decimal = parse_decimal(digits.as_bytes()).ok_or_else(malformed)?;
        let Scale(scale) = decimal.scale();
        let size = Size { precision: digits.len().min(u16::MAX.into()) as u16, scale: scale as u16 };
        self.constant(Value::Decimal(decimal), Type::Decimal(Some(size)))
    }

    /// A column, whose first name has been taken. What is none is handed on as it stands.
    fn reference(&mut self, start: Nodes, nodes: &mut Nodes) -> Result<Typed> {
        let mut names: Vec<&str> = start.0[0].name().into_iter().collect();
        while nodes.eat(&["."]) {
            names.push(nodes.word("*").map_or_else(|| nodes.require_name(), Ok)?);
        }
        let name = names.pop().unwrap_or_default();
        // Each table has its own name as an alias, so a schema is left out.
        let qualifier = names.pop();
        let prefix = qualifier.map_or(String::new(), |qualifier| self.identifier(qualifier) + ".");
        Ok(match self.column(qualifier, name) {
            Some(column) => {
                Typed { sql: prefix + &column.sql, kind: column.kind, form: Form::Column(column.name.clone()) }
            }
            None => Typed::new(self.verbatim(Nodes(&start.0[..start.0.len() - nodes.0.len()]))?, Type::Unknown),
        })
    }

    fn scalar_subquery(&mut self, nodes: Nodes) -> Result<Typed> {
        let query = self.query(nodes, &[])?;
        let [column] = &query.columns[..] else { return Ok(Typed::new(format!("({})", query.sql), Type::Unknown)) };
        let only = format!("(WITH cob_rows (cob_value) AS ({}) SELECT cob_only(cob_value) FROM cob_rows)", query.sql);
        Ok(self.typed(if self.is_sqlite() { only } else { format!("({})", query.sql) }, column.kind))
    }

    /// The result of something that does not hand on the collation of its operands.
    pub fn typed(&self, sql: String, kind: Type) -> Typed {
        Typed::new(if matches!(kind, Type::Decimal(_)) { self.exact(&sql) } else { sql }, kind)
    }

    fn case(&mut self, nodes: &mut Nodes) -> Result<Typed> {
        let subject = (!nodes.is_at(&["WHEN"])).then(|| self.sum(nodes)).transpose()?;
        let mut heads = Vec::new();
        let mut results = Vec::new();
        while let Some(word) = nodes.word("WHEN ELSE") {
            if word == "WHEN" {
                let mut condition = self.expressions(case_part(nodes))?;
                if let Some(subject) = &subject {
                    condition.sql = self.compare(subject.clone(), "=", condition.clone())?;
                }
                nodes.require(&["THEN"])?;
                heads.push(format!("WHEN {} THEN", condition.sql));
            } else {
                heads.push(word.to_owned());
            }
            results.push(self.expressions(case_part(nodes))?);
        }
        nodes.require(&["END"])?;
        let (results, kind) = self.unify(results)?;
        let arms: Vec<String> =
            heads.iter().zip(results).map(|(head, result)| format!("{head} {}", result.sql)).collect();
        Ok(self.typed(format!("CASE {} END", arms.join(" ")), kind))
    }

    /// The same throughout a statement, and later in each.
    pub fn now(&mut self, kind: Type) -> Result<Typed> {
        if self.is_sqlite() {
            return Ok(Typed::new(format!("cob_now('{}')", kind.name(self.dialect)), kind));
        }
        self.convert(Typed::new("CAST(statement_timestamp() AS TIMESTAMP)".to_owned(), Type::Timestamp), kind)
    }
}

/// CURRENT DATE and its kin.
fn register(nodes: &mut Nodes) -> Option<Type> {
    if nodes.is_at(&["CURRENT", "DATE TIME TIMESTAMP"]) {
        nodes.take();
        return nodes.name().map(Type::parse);
    }
    nodes.word("CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP")?.strip_prefix("CURRENT_").map(Type::parse)
}

/// Takes the nodes up to the next word of this CASE.
fn case_part<'n>(nodes: &mut Nodes<'n>) -> Nodes<'n> {
    let depth = std::cell::Cell::new(0);
    nodes.until(|rest| {
        let ends = depth.get() == 0 && rest.is_at(&["WHEN THEN ELSE END"]);
        depth.set(depth.get() + i32::from(rest.is_at(&["CASE"])) - i32::from(rest.is_at(&["END"])));
        ends
    })
}

pub fn joined(parts: Vec<Typed>, separator: &str) -> String {
    parts.into_iter().map(|part| part.sql).collect::<Vec<_>>().join(separator)
}
