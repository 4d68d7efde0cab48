//! XML GENERATE and JSON GENERATE, which hand the items of a record to the runtime one by one.

use ferrocob_source::{DecimalCommaInData, Span, Warning};
use ferrocob_syntax::ast::{self, DocumentPhrase, GenerateDocument, NodeType, Spanned};
use ferrocob_values::document::xml;
use rustc_hash::FxHashMap;

use super::checker::StatementChecker;
use crate::context::{Checking, Context, Elementary, Within};
use crate::emitter::{Emitter, Emitting};
use crate::message::{DocumentMessage, Unsupported};
use crate::model::{
    Action, Category, Condition, Expression, ItemId, Literal, Operator, Reference, Relation, Repetition, Service,
};
use crate::name::Resolver;
use crate::operand::OperandChecker;

/// What the phrases say.
#[derive(Default)]
struct Plan {
    is_xml: bool,
    /// A name is empty if it is OMITTED.
    names: FxHashMap<ItemId, Vec<u8>>,
    types: FxHashMap<ItemId, NodeType>,
    prefers_attributes: bool,
    suppressions: Vec<Suppression>,
    count: Option<Expression>,
    declaration: Option<Expression>,
    namespace: Option<Expression>,
    prefix: Option<Expression>,
}

struct Suppression {
    item: Option<ItemId>,
    is_numeric: Option<bool>,
    node_type: Option<NodeType>,
    /// With no values the item is always left out.
    when: Vec<Literal>,
}

pub fn generate_document(checker: &mut StatementChecker, statement: &GenerateDocument) -> Option<()> {
    let target = document_target(checker, &statement.target);
    let source = document_source(checker, statement);
    let exception = checker.handlers(&statement.exception);
    let is_xml = statement.is_xml;
    let source = source?;
    let mut plan = Plan { is_xml, ..Plan::default() };
    checker.each(&statement.phrases, |checker, phrase| document_phrase(checker, &mut plan, source.item, phrase))?;
    document_node(checker, &plan, source, true);
    let keeps_comma = match checker.dialect.dpc_in_data {
        DecimalCommaInData::All => true,
        DecimalCommaInData::None => false,
        which => is_xml == (which == DecimalCommaInData::Xml),
    };
    let point = if keeps_comma { checker.configuration.symbols.decimal_point } else { b'.' };
    let (service, code) =
        if is_xml { (Service::GenerateXml, "XML-CODE") } else { (Service::GenerateJson, "JSON-CODE") };
    let code = checker.register_reference(code)?;
    let Plan { count, declaration, namespace, prefix, .. } = plan;
    let operands = vec![
        Some(target?.value()),
        Some(code.value()),
        count,
        Some(Expression::text([point])),
        declaration,
        namespace,
        prefix,
    ];
    checker.emit(Action::Service { service, operands, exception });
    Some(())
}

fn document_target(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Reference> {
    let target = checker.target(written)?;
    let is_text = matches!(checker.category_of(&target), Category::Alphanumeric | Category::National | Category::Group);
    if !is_text || checker.item(target.item).format.is_justified() {
        return checker.fail(written.span, DocumentMessage::InvalidReceiver);
    }
    Some(target)
}

fn document_source(checker: &mut OperandChecker, statement: &GenerateDocument) -> Option<Reference> {
    let span = statement.source.span;
    let Expression::Data(source) = checker.value(&statement.source)? else {
        return checker.fail(span, DocumentMessage::SourceNotData);
    };
    let item = checker.item(source.item);
    let name = checker.name_of(source.item);
    let fault = match () {
        _ if source.modification.is_some() => DocumentMessage::SourceModified { name },
        _ if checker.facts[source.item].level == 66 => DocumentMessage::SourceRenames { name },
        _ if item.category.is_pointer() => DocumentMessage::SourceIsPointer { name },
        _ if item.category == Category::Group && members_of(checker, source.item).is_empty() => {
            DocumentMessage::SourceWithoutNames { name }
        }
        _ if has_repeated_name(checker, source.item) => DocumentMessage::SourceWithRepeatedName { name },
        _ => return Some(source),
    };
    checker.fail(span, fault)
}

/// The items of a group that take part, with those of a group that has no name in its place.
fn members_of(context: &Context, group: ItemId) -> Vec<ItemId> {
    let mut members = Vec::new();
    for &id in &context.item(group).children {
        let item = context.item(id);
        match &item.name {
            _ if item.redefines || item.category.is_pointer() => {}
            None if item.occurs.is_none() => members.extend(members_of(context, id)),
            Some(_) if item.children.is_empty() || !members_of(context, id).is_empty() => members.push(id),
            _ => {}
        }
    }
    members
}

fn has_repeated_name(context: &Context, group: ItemId) -> bool {
    let members = members_of(context, group);
    let names: rustc_hash::FxHashSet<_> = members.iter().map(|&member| context.name_of(member)).collect();
    names.len() < members.len() || members.iter().any(|&member| has_repeated_name(context, member))
}

fn document_phrase(
    checker: &mut OperandChecker,
    plan: &mut Plan,
    root: ItemId,
    phrase: &Spanned<DocumentPhrase>,
) -> Option<()> {
    use DocumentPhrase::{Attributes, Declaration, Namespace, Types};
    if !plan.is_xml && matches!(phrase.value, Attributes | Declaration | Namespace { .. } | Types(_)) {
        checker.warn(Warning::Others, phrase.span, DocumentMessage::XmlPhraseInJson);
    }
    match &phrase.value {
        DocumentPhrase::Count(written) => {
            plan.count = Some(checker.integer_target(written)?.value());
        }
        DocumentPhrase::Encoding(_) => return checker.unsupported(phrase.span, Unsupported::DocumentEncoding),
        DocumentPhrase::Declaration => plan.declaration = Some(Expression::text("Y")),
        DocumentPhrase::Attributes => plan.prefers_attributes = true,
        DocumentPhrase::Namespace { uri, prefix } => {
            plan.namespace = Some(markup(checker, uri, xml::is_uri, DocumentMessage::InvalidUri)?);
            plan.prefix = checker.optional(prefix.as_ref(), |checker, prefix| {
                markup(checker, prefix, xml::is_name, DocumentMessage::InvalidXmlName)
            })?;
        }
        DocumentPhrase::Names(names) => plan.names.extend(checker.each(names, |checker, (written, name)| {
            let item = document_part(checker, root, written)?;
            let name = checker.optional(name.as_ref(), OperandChecker::text_constant)?;
            match name {
                None if item != root || plan.is_xml => checker.fail(written.span, DocumentMessage::OmittedInnerName),
                Some(name) if plan.is_xml && !xml::is_name(&name) => {
                    checker.fail(written.span, DocumentMessage::InvalidXmlName)
                }
                _ => Some((item, name.unwrap_or_default())),
            }
        })?),
        DocumentPhrase::Types(types) => plan.types.extend(checker.each(types, |checker, (written, node_type)| {
            Some((elementary_part(checker, root, written)?, *node_type))
        })?),
        DocumentPhrase::Suppress(written) => {
            plan.suppressions
                .extend(checker.each(written, |checker, written| suppression(checker, root, written, phrase.span))?);
        }
    }
    Some(())
}

/// A literal is checked now, and a constant or an item when the statement runs.
fn markup(
    checker: &mut OperandChecker,
    written: &ast::Expression,
    is_valid: fn(&[u8]) -> bool,
    refusal: DocumentMessage,
) -> Option<Expression> {
    let value = checker.value(written)?;
    let is_sound = match &value {
        Expression::Literal(Literal::Text(text)) => written.as_name().is_some() || is_valid(text.trim_ascii_end()),
        Expression::Literal(_) => false,
        other => !checker.category(other).is_some_and(Category::is_number),
    };
    if is_sound { Some(value) } else { checker.fail(written.span, refusal) }
}

fn document_part(resolver: &mut Resolver, root: ItemId, written: &ast::Expression) -> Option<ItemId> {
    let Some(name) = written.as_name() else { return resolver.fail(written.span, DocumentMessage::PartNotAName) };
    let item = resolver.resolve_item_in(name, Within::Item(root))?;
    let mut lineage = std::iter::successors(Some(item), |&item| {
        resolver.item(item).parent.filter(|_| !resolver.item(item).redefines)
    });
    if lineage.any(|level| level == root) {
        return Some(item);
    }
    resolver.fail(
        written.span,
        DocumentMessage::PartOutsideDocument { name: name.to_string(), record: resolver.name_of(root) },
    )
}

fn elementary_part(resolver: &mut Resolver, root: ItemId, written: &ast::Expression) -> Option<ItemId> {
    match document_part(resolver, root, written)? {
        item if item != root && resolver.item(item).children.is_empty() => Some(item),
        _ => resolver.fail(written.span, DocumentMessage::PartNotElementary),
    }
}

fn suppression(
    checker: &mut OperandChecker,
    root: ItemId,
    written: &ast::Suppression,
    span: Span,
) -> Option<Suppression> {
    let item = checker.optional(written.item.as_ref(), |checker, item| {
        if written.when.is_empty() { document_part(checker, root, item) } else { elementary_part(checker, root, item) }
    })?;
    if item == Some(root) {
        return checker.fail(span, DocumentMessage::RecordSuppressed);
    }
    let when = checker.each(&written.when, OperandChecker::constant)?;
    Some(Suppression { item, is_numeric: written.is_numeric, node_type: written.node_type, when })
}

fn document_node(emitter: &mut Emitter, plan: &Plan, reference: Reference, is_root: bool) {
    let id = reference.item;
    let item = emitter.item(reference.item);
    let name = document_name(plan, id, item.name.as_deref());
    let is_group = !item.children.is_empty();
    let may_be_attribute = plan.prefers_attributes && !is_root && item.occurs.is_none();
    let usual = if may_be_attribute { NodeType::Attribute } else { NodeType::Element };
    let node_type = plan.types.get(&id).copied().unwrap_or(usual);
    let is_numeric = item.category.is_number();
    // Of the phrases that name an item, the last one counts.
    let own = plan.suppressions.iter().rfind(|rule| rule.item == Some(id));
    let applies = |rule: &&Suppression| match rule.item {
        Some(_) => own.is_some_and(|own| std::ptr::eq(own, *rule)),
        None if own.is_some() || is_group || is_root => false,
        None => rule.is_numeric.is_none_or(|it| it == is_numeric) && rule.node_type.is_none_or(|it| it == node_type),
    };
    let mut reasons = Vec::new();
    for rule in plan.suppressions.iter().filter(applies) {
        reasons.extend(rule.when.is_empty().then_some(Condition::Constant(true)));
        let values = rule.when.iter().filter(|value| !is_numeric || matches!(value, Literal::Zero));
        reasons.extend(values.map(|value| reference.is(Relation::Equal, Expression::Literal(value.clone()))));
    }
    emitter.emit_if(Condition::any(reasons).negated_if(true), |emitter| {
        let service = match node_type {
            _ if is_group => Service::DocumentGroup,
            NodeType::Element => Service::DocumentElement,
            NodeType::Attribute => Service::DocumentAttribute,
            NodeType::Content => Service::DocumentContent,
        };
        let operands = [name].into_iter().chain((!is_group).then(|| Some(reference.value()))).collect();
        emitter.emit(Action::Service { service, operands, exception: Default::default() });
        if is_group {
            members_of(emitter, id)
                .into_iter()
                .for_each(|item| document_member(emitter, plan, Reference { item, ..reference.clone() }));
            emitter.service(Service::DocumentEnd, []);
        }
    });
}

fn document_member(emitter: &mut Emitter, plan: &Plan, mut member: Reference) {
    let item = emitter.item(member.item);
    let Some(occurs) = item.occurs.clone() else { return document_node(emitter, plan, member, false) };
    emitter.service(Service::DocumentTable, document_name(plan, member.item, item.name.as_deref()));
    let count =
        occurs.depending.map_or(Expression::integer(occurs.greatest), |size| Reference::to(size, member.span).value());
    let index = emitter.temporary(Elementary::integer(4, true));
    member.subscripts.push(index.value());
    emitter.emit_set(&index, 0);
    let body = emitter.collect(|emitter| {
        emitter.emit_update(index.clone(), Operator::Add, Expression::integer(1));
        document_node(emitter, plan, member, false);
    });
    emitter.emit(Action::Repeat { repetition: Repetition::Times(count), body });
    emitter.service(Service::DocumentEnd, []);
}

fn document_name(plan: &Plan, item: ItemId, own: Option<&str>) -> Option<Expression> {
    let name = plan.names.get(&item).map_or(own?.as_bytes(), Vec::as_slice);
    (!name.is_empty()).then(|| Expression::text(name))
}
