//! Queries: WITH, SELECT, VALUES, the set operators, ORDER BY and FETCH FIRST.

use super::expression::joined;
use super::node::{Node, Nodes};
use super::tables::column_list;
use super::translator::{Form, Source, Translator, Typed};
use crate::engine::Column;
use crate::error::{self, Result};
use crate::types::Type;

pub struct Query {
    pub sql: String,
    pub columns: Vec<Column>,
    /// The columns as a scope sees them in ORDER BY, after their own names.
    sources: Vec<Source>,
}

/// The clauses of one SELECT.
pub struct Select<'n> {
    pub is_distinct: bool,
    pub list: Nodes<'n>,
    pub tables: Nodes<'n>,
    pub condition: Nodes<'n>,
    /// GROUP BY and HAVING.
    pub grouping: Nodes<'n>,
}

impl<'n> Select<'n> {
    pub fn split(mut nodes: Nodes<'n>) -> Result<Self> {
        nodes.require(&["SELECT"])?;
        let is_distinct = nodes.word("DISTINCT ALL") == Some("DISTINCT");
        let groups = |rest: Nodes| rest.is_at(&["GROUP", "BY"]) || rest.is_at(&["HAVING"]);
        let is_from = |at: &usize| nodes.0[*at].is("FROM") && !(*at > 0 && nodes.0[at - 1].is("DISTINCT"));
        let after_list = nodes.0.len() - (0..nodes.0.len()).find(is_from).unwrap_or(nodes.0.len());
        let list = nodes.until(|rest| rest.0.len() == after_list || rest.is_at(&["WHERE"]));
        let mut clause =
            |word: &str, stops: &dyn Fn(Nodes) -> bool| match nodes.eat(&[word]).then(|| nodes.until(stops)) {
                Some(clause) if clause.is_empty() => nodes.unexpected(),
                clause => Ok(clause.unwrap_or(Nodes(&[]))),
            };
        let tables = clause("FROM", &|rest| rest.is_at(&["WHERE"]) || groups(rest))?;
        let condition = clause("WHERE", &groups)?;
        Ok(Select { is_distinct, list, tables, condition, grouping: nodes })
    }
}

pub fn starts_ordering(rest: Nodes) -> bool {
    rest.is_at(&["ORDER", "BY"]) || starts_limit(rest)
}

/// LIMIT and OFFSET may also be the names of columns.
fn starts_limit(rest: Nodes) -> bool {
    rest.is_at(&["FETCH", "FIRST NEXT"])
        || (rest.is_at(&["LIMIT OFFSET"]) && matches!(rest.0.get(1), Some(Node::Number(_) | Node::Marker(_))))
}

pub fn starts_set_operator(rest: Nodes) -> bool {
    rest.is_at(&["UNION EXCEPT INTERSECT"])
}

impl Translator<'_> {
    /// `targets` are the columns that the result goes into, if it does.
    pub fn query(&mut self, mut nodes: Nodes, targets: &[Column]) -> Result<Query> {
        self.nested(|this| {
            let named = this.named_queries.len();
            let with = this.with_clause(&mut nodes)?;
            let body = nodes.until(starts_ordering);
            let mut query = this.compound(body, targets)?;
            let own = Source { name: String::new(), columns: query.columns.clone() };
            this.scopes.extend([std::mem::take(&mut query.sources), vec![own]]);
            let ordering = this.ordering(nodes);
            this.scopes.truncate(this.scopes.len() - 2);
            this.named_queries.truncate(named);
            Ok(Query { sql: format!("{with}{}{}", query.sql, ordering?), ..query })
        })
    }

    fn with_clause(&mut self, nodes: &mut Nodes) -> Result<String> {
        let mut definitions = Vec::new();
        let mut is_recursive = false;
        while nodes.eat(&[if definitions.is_empty() { "WITH" } else { "," }]) {
            nodes.eat(&["RECURSIVE"]);
            let name = nodes.require_name()?.to_owned();
            let names = nodes.group();
            nodes.require(&["AS"])?;
            let body = nodes.require_group()?;
            let columns_of = |this: &Self, query: Query| {
                names.map_or(Ok(query.columns.clone()), |names| this.renamed(names, &query.columns))
            };
            // In Db2 a query may name itself without RECURSIVE. Its first branch gives the types.
            let mut later = body;
            let first = later.until(starts_set_operator);
            let columns =
                self.query(if later.is_empty() { body } else { first }, &[]).and_then(|it| columns_of(self, it))?;
            let names_itself = later.0.iter().any(|node| node.name() == Some(&name));
            is_recursive |= names_itself;
            self.named_queries.extend(names_itself.then(|| Source { name: name.clone(), columns }));
            let query = self.query(body, &[])?;
            let sql = query.sql.clone();
            let columns = columns_of(self, query)?;
            let list = names.map_or(String::new(), |_| format!(" ({})", column_list(&columns)));
            definitions.push(format!("{}{list} AS ({sql})", self.identifier(&name)));
            self.named_queries.push(Source { name, columns });
        }
        let with = if is_recursive { "WITH RECURSIVE" } else { "WITH" };
        Ok(if definitions.is_empty() { String::new() } else { format!("{with} {} ", definitions.join(", ")) })
    }

    fn compound(&mut self, mut nodes: Nodes, targets: &[Column]) -> Result<Query> {
        let mut branches = vec![(String::new(), nodes.until(starts_set_operator))];
        while let Some(operator) = nodes.name() {
            let all = if nodes.word("ALL DISTINCT") == Some("ALL") { " ALL" } else { "" };
            branches.push((format!(" {operator}{all} "), nodes.until(starts_set_operator)));
        }
        let translate = |this: &mut Self, targets: &[Column]| {
            branches.iter().map(|&(_, branch)| this.branch(branch, targets)).collect::<Result<Vec<_>>>()
        };
        let mut queries = translate(self, targets)?;
        let mut columns = queries[0].columns.clone();
        for (column, other) in queries.iter().flat_map(|query| query.columns.iter().enumerate()) {
            if let Some(column) = columns.get_mut(column).filter(|_| other.kind != Type::Unknown) {
                column.kind = if column.kind == Type::Unknown { other.kind } else { column.kind.common(other.kind) };
            }
        }
        // On SQLite an integer and a decimal would otherwise neither sort nor match.
        let differs = |query: &Query| {
            query.columns.iter().zip(&columns).any(|(own, common)| own.kind.unlimited() != common.kind.unlimited())
        };
        if queries.iter().any(differs) {
            queries = translate(self, &columns)?;
        }
        let sql =
            branches.iter().zip(&queries).map(|((operator, _), query)| format!("{operator}{}", query.sql)).collect();
        Ok(Query { sql, columns, sources: queries.swap_remove(0).sources })
    }

    fn branch(&mut self, mut nodes: Nodes, targets: &[Column]) -> Result<Query> {
        if let Some(inner) = nodes.group() {
            nodes.finish()?;
            let query = self.query(inner, targets)?;
            return Ok(Query { sql: format!("SELECT * FROM ({}) AS cob_branch", query.sql), ..query });
        }
        if nodes.eat(&["VALUES"]) {
            return self.values(nodes, targets);
        }
        self.select(&Select::split(nodes)?, targets, "", "")
    }

    fn values(&mut self, nodes: Nodes, targets: &[Column]) -> Result<Query> {
        let mut rows = Vec::new();
        let mut columns: Vec<Column> = Vec::new();
        for row in nodes.list() {
            let row = match row.0 {
                [Node::Group(inner)] if !Nodes(inner).is_query() => Nodes(inner),
                // `SET (:A, :B) = (SELECT ...)`
                [Node::Group(inner)] if nodes.0.len() == 1 => return self.query(Nodes(inner), targets),
                _ => row,
            };
            if !targets.is_empty() && row.list().count() != targets.len() {
                return error::VALUE_COUNT.fail("the number of values is not that of the columns");
            }
            let values = row
                .list()
                .enumerate()
                .map(|(index, value)| self.value_for(value, targets.get(index)))
                .collect::<Result<Vec<_>>>()?;
            if rows.is_empty() {
                columns = values
                    .iter()
                    .enumerate()
                    .map(|(index, it)| self.new_column(&format!("COLUMN{}", index + 1), it.kind))
                    .collect();
            }
            rows.push(format!("({})", joined(values, ", ")));
        }
        Ok(Query { sql: format!("VALUES {}", rows.join(", ")), columns, sources: Vec::new() })
    }

    /// An expression or DEFAULT, as it is to be stored.
    pub fn value_for(&mut self, nodes: Nodes, target: Option<&Column>) -> Result<Typed> {
        match (nodes.0, target) {
            ([], _) => nodes.unexpected(),
            ([word], Some(target)) if word.is("DEFAULT") => {
                let sql = if self.is_sqlite() { target.default.as_deref().unwrap_or("NULL") } else { "DEFAULT" };
                Ok(Typed::new(sql.to_owned(), target.kind))
            }
            (_, Some(target)) => self.expressions(nodes).and_then(|value| self.assign(value, target.kind)),
            (_, None) => self.expressions(nodes),
        }
    }

    /// `more_columns` and `more_condition` are added to the list and to WHERE.
    pub fn select(
        &mut self,
        select: &Select,
        targets: &[Column],
        more_columns: &str,
        more_condition: &str,
    ) -> Result<Query> {
        self.scopes.push(Vec::new());
        let tables = (!select.tables.is_empty()).then(|| self.tables(select.tables)).transpose()?;
        let (list, columns) = self.select_list(select.list, targets)?;
        let condition = self.expressions(select.condition)?.sql;
        let grouping = self.expressions(select.grouping)?.sql;
        let distinct = if select.is_distinct { "DISTINCT " } else { "" };
        let tables = tables.map_or(String::new(), |tables| format!(" FROM {tables}"));
        let conditions: Vec<String> =
            [&condition, more_condition].iter().filter(|it| !it.is_empty()).map(|it| format!("({it})")).collect();
        let condition =
            if conditions.is_empty() { String::new() } else { format!(" WHERE {}", conditions.join(" AND ")) };
        let sql = format!("SELECT {distinct}{list}{more_columns}{tables}{condition} {grouping}");
        Ok(Query { sql, columns, sources: self.scopes.pop().unwrap_or_default() })
    }

    pub fn select_list(&mut self, list: Nodes, targets: &[Column]) -> Result<(String, Vec<Column>)> {
        let mut items = Vec::new();
        let mut columns = Vec::new();
        for item in list.list() {
            if let [qualifier @ .., star] = item.0
                && star.is("*")
            {
                let qualifier = qualifier.iter().rev().find_map(Node::name);
                let sources =
                    self.scopes.last().into_iter().flatten().filter(|it| qualifier.is_none_or(|name| name == it.name));
                let members: Vec<(String, Column)> = sources
                    .flat_map(|source| {
                        source.columns.iter().map(|column| (self.identifier(&source.name), column.clone()))
                    })
                    .collect();
                if targets.is_empty() || members.is_empty() {
                    items.push(qualifier.map_or("*".to_owned(), |name| self.identifier(name) + ".*"));
                }
                for (source, column) in members {
                    if let Some(target) = targets.get(columns.len()) {
                        items.push(
                            self.assign(Typed::new(format!("{source}.{}", column.sql), column.kind), target.kind)?.sql,
                        );
                    }
                    columns.push(column);
                }
                continue;
            }
            let (value, alias) = self.aliased(item)?;
            let name = alias.map(str::to_owned).or(if let Form::Column(name) = &value.form {
                Some(name.clone())
            } else {
                None
            });
            let keeps_name = alias.is_none() && targets.is_empty();
            let value =
                targets.get(columns.len()).map_or(Ok(value.clone()), |target| self.assign(value, target.kind))?;
            let column = match (&value.form, keeps_name) {
                (Form::Column(name), true) => Column {
                    sql: value.sql.rsplit("\".").next().unwrap_or_default().to_owned(),
                    ..self.new_column(name, value.kind)
                },
                _ => self.new_column(&name.unwrap_or(format!("COLUMN{}", columns.len() + 1)), value.kind),
            };
            items.push(if matches!(value.form, Form::Column(_)) && keeps_name {
                value.sql
            } else {
                format!("{} AS {}", value.sql, column.sql)
            });
            columns.push(column);
        }
        if !targets.is_empty() && !columns.is_empty() && columns.len() != targets.len() {
            return error::VALUE_COUNT.fail("the number of values is not that of the columns");
        }
        Ok((items.join(", "), columns))
    }

    fn aliased<'n>(&mut self, item: Nodes<'n>) -> Result<(Typed, Option<&'n str>)> {
        let (value, alias) = match item.0 {
            [] => return item.unexpected(),
            [value @ .., word, name] if word.is("AS") => (value, name.name()),
            [.., before, last @ (Node::Word(name) | Node::Quoted(name))]
                if !matches!(before, Node::Symbol(_)) && !last.is("END NULL") =>
            {
                let mut rest = item;
                let value = self.sum(&mut rest)?;
                match rest.0 {
                    [] => return Ok((value, None)),
                    [_] => return Ok((value, Some(name))),
                    _ => (item.0, None),
                }
            }
            all => (all, None),
        };
        Ok((self.expressions(Nodes(value))?, alias))
    }

    /// ORDER BY, OFFSET and FETCH FIRST.
    pub fn ordering(&mut self, mut nodes: Nodes) -> Result<String> {
        let mut sql = String::new();
        if nodes.eat(&["ORDER", "BY"]) {
            let mut keys = Vec::new();
            for mut key in nodes.until(starts_limit).list() {
                let value = self.expressions(key.until(|rest| rest.is_at(&["ASC DESC NULLS"])))?.sql;
                // In Db2, null is the highest value.
                let nulls = if key.is_at(&["DESC"]) { "NULLS FIRST" } else { "NULLS LAST" };
                let nulls = if key.0.iter().any(|node| node.is("NULLS")) { "" } else { nulls };
                keys.push(format!("{value} {} {nulls}", self.verbatim(key)?));
            }
            sql = format!(" ORDER BY {}", keys.join(", "));
        }
        let mut limit = None;
        let mut offset = None;
        while let Some(word) = nodes.word("FETCH LIMIT OFFSET") {
            nodes.eat(&["FIRST NEXT"]);
            let count = if nodes.is_at(&["ROW ROWS"]) {
                "1".to_owned()
            } else {
                self.sum(&mut nodes).and_then(|it| self.convert(it, Type::BIGINT))?.sql
            };
            nodes.eat(&["ROW ROWS"]);
            nodes.eat(&["ONLY"]);
            *if word == "OFFSET" { &mut offset } else { &mut limit } = Some(count);
        }
        nodes.finish()?;
        if limit.is_some() || offset.is_some() {
            let all = if self.is_sqlite() { "-1" } else { "ALL" };
            sql += &format!(" LIMIT {} OFFSET {}", limit.as_deref().unwrap_or(all), offset.as_deref().unwrap_or("0"));
        }
        Ok(sql)
    }
}
