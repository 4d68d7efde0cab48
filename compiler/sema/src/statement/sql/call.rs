//! The call of the runtime for one statement, with the items that receive its outcome.

use ferrocob_abi::operands::{self, Operands};
use ferrocob_abi::sql::{self, Orientation, Request};
use ferrocob_syntax::ast::{Name, QualifiedName};

use super::host::Host;
use crate::emitter::Emitter;
use crate::model::{Action, Expression, Handlers, Reference, Service};
use crate::name::{Resolver, Symbol};

#[derive(Clone)]
pub struct Call {
    pub action: sql::Action,
    pub orientation: Orientation,
    pub flags: u8,
    pub cursor: Option<Name>,
    pub statement: Option<Name>,
    pub hosts: Vec<Host>,
}

impl Call {
    pub fn new(action: sql::Action, hosts: Vec<Host>) -> Call {
        Call { action, orientation: Orientation::Next, flags: 0, cursor: None, statement: None, hosts }
    }

    pub fn emit(self, emitter: &mut Emitter, outcome: Option<&Reference>) {
        let Call { action, orientation, flags, cursor, statement, hosts } = self;
        let request = Request { action, orientation, flags, hosts: hosts.iter().map(|host| host.shape).collect() };
        let field = |name| status_field(emitter, name).map(Expression::Data);
        let row_count = status_field(emitter, "SQLERRD")
            .filter(|table| emitter.item(table.item).occurs.as_ref().is_some_and(|occurs| occurs.greatest >= 3))
            .map(|table| Reference { subscripts: vec![Expression::integer(3)], ..table }.value());
        let mut operands = operands::Sql {
            request: Some(Expression::text(request.encode())),
            program: Some(Expression::text(format!("{} ", emitter.program().name))),
            cursor: cursor.map(|name| Expression::text(name.text())),
            statement: statement.map(|name| Expression::text(name.text())),
            outcome: outcome.map(Reference::value),
            identifier: field("SQLCAID"),
            byte_count: field("SQLCABC"),
            code: field("SQLCODE"),
            state: field("SQLSTATE"),
            message_length: field("SQLERRML"),
            message: field("SQLERRMC"),
            whole_message: field("MFSQLMESSAGETEXT"),
            row_count,
            warnings: field("SQLWARN"),
        }
        .into_list();
        let mut containers = Vec::new();
        for host in hosts {
            let (length, indicator) = (host.length.map(Expression::Data), host.indicator.map(Expression::Data));
            operands.extend(operands::Host { data: host.data, length, indicator }.into_list());
            containers.extend(host.containers.into_iter().map(|container| Some(Expression::Data(container))));
        }
        operands.extend(containers);
        emitter.emit(Action::Service { service: Service::Sql, operands, exception: Handlers::default() });
    }
}

/// Programs bring SQLCAs of several layouts, or only a lone SQLCODE, so each field is found by its name.
pub fn status_field(resolver: &Resolver, name: &str) -> Option<Reference> {
    let span = resolver.span;
    let name = Name::new(name, span);
    let in_area = QualifiedName { name: name.clone(), qualifiers: vec![Name::new("SQLCA", span)] };
    match resolver.peek(&in_area).or_else(|| resolver.peek(&name.into()))? {
        Symbol::Item(item) => Some(Reference::to(*item, span)),
        _ => None,
    }
}
