//! XML PARSE, which is a loop over the document's events.

use ferrocob_syntax::ast::ParseXml;

use crate::context::{Checking, Elementary};
use crate::emitter::Emitting;
use crate::model::{Action, Condition, Expression, Literal, Reference, Relation, Repetition, Service};
use crate::statement::{StatementChecker, perform};

/// In the order in which the runtime takes their cells.
const TEXT_REGISTERS: [&str; 6] =
    ["XML-TEXT", "XML-NAMESPACE", "XML-NAMESPACE-PREFIX", "XML-NTEXT", "XML-NNAMESPACE", "XML-NNAMESPACE-PREFIX"];

pub fn parse_xml(checker: &mut StatementChecker, statement: &ParseXml) -> Option<()> {
    let document = checker.value(&statement.document);
    let encoding = checker.optional(statement.encoding.as_ref(), |checker, written| checker.integer(written));
    let range = perform::procedure_range(checker, &statement.procedure);
    let exception = checker.handlers(&statement.exception);
    let document = document?;
    let range = range?;
    let handle = checker.temporary(Elementary::text(1)).value();
    let flag = |is_set: bool| Some(Expression::integer(is_set.into()));
    let xmlss = flag(checker.dialect.xml_parse_xmlss);
    let operands =
        vec![Some(handle.clone()), Some(document.clone()), encoding?, xmlss, flag(statement.returns_national)];
    checker.emit(Action::Service { service: Service::XmlBegin, operands, exception: Default::default() });

    let mut operands = vec![handle, document];
    for name in ["XML-CODE", "XML-EVENT", "XML-INFORMATION"] {
        operands.push(checker.register_reference(name)?.value());
    }
    let registers = checker.each(TEXT_REGISTERS, |checker, name| Some(checker.register_reference(name)?.item))?;
    for &register in &registers {
        // A program may have an item of its own with the name of a register that it does not use.
        let cell = checker.facts[register].cell.map(|cell| Reference::to(cell, checker.span));
        operands.push(cell.unwrap_or_else(|| checker.temporary(Elementary::text(1))).value());
    }
    let rebind = |checker: &mut StatementChecker| registers.iter().for_each(|&register| checker.rebind(register));
    let body = checker.collect(|checker| {
        rebind(checker);
        perform::emit_perform(checker, range, "PERFORM LOOP");
    });
    let condition = Condition::Service(Service::XmlEvent, operands).negated_if(true);
    checker.emit(Action::Repeat { repetition: Repetition::Until { condition, test_after: false }, body });
    rebind(checker);
    let failed = checker.register_reference("XML-CODE")?.is(Relation::NotEqual, Expression::Literal(Literal::Zero));
    let arms = vec![(failed, exception.on.unwrap_or_default())];
    checker.emit(Action::If { arms, otherwise: exception.not_on.unwrap_or_default() });
    Some(())
}
