//! XML GENERATE and JSON GENERATE, which hand the items of a record to the runtime one by one.

use ferrocob_source::{DecimalCommaInData, Span, Warning};
use ferrocob_syntax::ast::{self, DocumentPhrase, GenerateDocument, NodeType, Spanned};
use ferrocob_values::document::xml;
use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::data::Elementary;
use crate::message::{DocumentMessage, Unsupported};
use crate::model::{
    Action, Category, Condition, Expression, ItemId, Literal, Operator, Reference, Relation, Repetition, Service,
};
use crate::name::Within;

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

impl Checker<'_> {
    pub(super) fn generate_document(&mut self, statement: &GenerateDocument) -> Option<()> {
        let target = self.document_target(&statement.target);
        let source = self.document_source(statement);
        let exception = self.handlers(&statement.exception);
        let is_xml = statement.is_xml;
        let source = source?;
        let mut plan = Plan { is_xml, ..Plan::default() };
        self.each(&statement.phrases, |this, phrase| this.document_phrase(&mut plan, source.item, phrase))?;
        self.document_node(&plan, source, true);
        let keeps_comma = match self.dialect.dpc_in_data {
            DecimalCommaInData::All => true,
            DecimalCommaInData::None => false,
            which => is_xml == (which == DecimalCommaInData::Xml),
        };
        let point = if keeps_comma { self.scope.configuration.symbols.decimal_point } else { b'.' };
        let (service, code) =
            if is_xml { (Service::GenerateXml, "XML-CODE") } else { (Service::GenerateJson, "JSON-CODE") };
        let code = Reference::to(self.plain_register(code, self.body.span)?, self.body.span);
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
        self.emit(Action::Service { service, operands, exception });
        Some(())
    }

    fn document_target(&mut self, written: &ast::Expression) -> Option<Reference> {
        let target = self.target(written)?;
        let is_text =
            matches!(self.category_of(&target), Category::Alphanumeric | Category::National | Category::Group);
        if !is_text || self.item(target.item).format.is_justified() {
            return self.fail(written.span, DocumentMessage::InvalidReceiver);
        }
        Some(target)
    }

    fn document_source(&mut self, statement: &GenerateDocument) -> Option<Reference> {
        let span = statement.source.span;
        let Expression::Data(source) = self.value(&statement.source)? else {
            return self.fail(span, DocumentMessage::SourceNotData);
        };
        let item = self.item(source.item);
        let name = self.name_of(source.item);
        let fault = match () {
            _ if source.modification.is_some() => DocumentMessage::SourceModified { name },
            _ if self.facts[source.item].level == 66 => DocumentMessage::SourceRenames { name },
            _ if item.category.is_pointer() => DocumentMessage::SourceIsPointer { name },
            _ if item.category == Category::Group && self.members(source.item).is_empty() => {
                DocumentMessage::SourceWithoutNames { name }
            }
            _ if self.has_repeated_name(source.item) => DocumentMessage::SourceWithRepeatedName { name },
            _ => return Some(source),
        };
        self.fail(span, fault)
    }

    /// The items of a group that take part, with those of a group that has no name in its place.
    fn members(&self, group: ItemId) -> Vec<ItemId> {
        let mut members = Vec::new();
        for &id in &self.item(group).children {
            let item = self.item(id);
            match &item.name {
                _ if item.redefines || item.category.is_pointer() => {}
                None if item.occurs.is_none() => members.extend(self.members(id)),
                Some(_) if item.children.is_empty() || !self.members(id).is_empty() => members.push(id),
                _ => {}
            }
        }
        members
    }

    fn has_repeated_name(&self, group: ItemId) -> bool {
        let members = self.members(group);
        let names: rustc_hash::FxHashSet<_> = members.iter().map(|&member| self.name_of(member)).collect();
        names.len() < members.len() || members.iter().any(|&member| self.has_repeated_name(member))
    }

    fn document_phrase(&mut self, plan: &mut Plan, root: ItemId, phrase: &Spanned<DocumentPhrase>) -> Option<()> {
        use DocumentPhrase::{Attributes, Declaration, Namespace, Types};
        if !plan.is_xml && matches!(phrase.value, Attributes | Declaration | Namespace { .. } | Types(_)) {
            self.warn(Warning::Others, phrase.span, DocumentMessage::XmlPhraseInJson);
        }
        match &phrase.value {
            DocumentPhrase::Count(written) => {
                plan.count = Some(self.integer_target(written)?.value());
            }
            DocumentPhrase::Encoding(_) => return self.unsupported(phrase.span, Unsupported::DocumentEncoding),
            DocumentPhrase::Declaration => plan.declaration = Some(Expression::text("Y")),
            DocumentPhrase::Attributes => plan.prefers_attributes = true,
            DocumentPhrase::Namespace { uri, prefix } => {
                plan.namespace = Some(self.markup(uri, xml::is_uri, DocumentMessage::InvalidUri)?);
                plan.prefix = self.optional(prefix.as_ref(), |this, prefix| {
                    this.markup(prefix, xml::is_name, DocumentMessage::InvalidXmlName)
                })?;
            }
            DocumentPhrase::Names(names) => plan.names.extend(self.each(names, |this, (written, name)| {
                let item = this.document_part(root, written)?;
                let name = this.optional(name.as_ref(), Self::text_constant)?;
                match name {
                    None if item != root || plan.is_xml => this.fail(written.span, DocumentMessage::OmittedInnerName),
                    Some(name) if plan.is_xml && !xml::is_name(&name) => {
                        this.fail(written.span, DocumentMessage::InvalidXmlName)
                    }
                    _ => Some((item, name.unwrap_or_default())),
                }
            })?),
            DocumentPhrase::Types(types) => {
                plan.types.extend(self.each(types, |this, (written, node_type)| {
                    Some((this.elementary_part(root, written)?, *node_type))
                })?)
            }
            DocumentPhrase::Suppress(written) => {
                plan.suppressions
                    .extend(self.each(written, |this, written| this.suppression(root, written, phrase.span))?);
            }
        }
        Some(())
    }

    /// A literal is checked now, and a constant or an item when the statement runs.
    fn markup(
        &mut self,
        written: &ast::Expression,
        is_valid: fn(&[u8]) -> bool,
        refusal: DocumentMessage,
    ) -> Option<Expression> {
        let value = self.value(written)?;
        let is_sound = match &value {
            Expression::Literal(Literal::Text(text)) => written.as_name().is_some() || is_valid(text.trim_ascii_end()),
            Expression::Literal(_) => false,
            other => !self.category(other).is_some_and(Category::is_number),
        };
        if is_sound { Some(value) } else { self.fail(written.span, refusal) }
    }

    fn document_part(&mut self, root: ItemId, written: &ast::Expression) -> Option<ItemId> {
        let Some(name) = written.as_name() else { return self.fail(written.span, DocumentMessage::PartNotAName) };
        let item = self.resolve_item_in(name, Within::Item(root))?;
        let mut lineage =
            std::iter::successors(Some(item), |&item| self.item(item).parent.filter(|_| !self.item(item).redefines));
        if lineage.any(|level| level == root) {
            return Some(item);
        }
        self.fail(
            written.span,
            DocumentMessage::PartOutsideDocument { name: name.to_string(), record: self.name_of(root) },
        )
    }

    fn elementary_part(&mut self, root: ItemId, written: &ast::Expression) -> Option<ItemId> {
        match self.document_part(root, written)? {
            item if item != root && self.item(item).children.is_empty() => Some(item),
            _ => self.fail(written.span, DocumentMessage::PartNotElementary),
        }
    }

    fn suppression(&mut self, root: ItemId, written: &ast::Suppression, span: Span) -> Option<Suppression> {
        let part = if written.when.is_empty() { Self::document_part } else { Self::elementary_part };
        let item = self.optional(written.item.as_ref(), |this, item| part(this, root, item))?;
        if item == Some(root) {
            return self.fail(span, DocumentMessage::RecordSuppressed);
        }
        let when = self.each(&written.when, Self::constant)?;
        Some(Suppression { item, is_numeric: written.is_numeric, node_type: written.node_type, when })
    }

    fn document_node(&mut self, plan: &Plan, reference: Reference, is_root: bool) {
        let id = reference.item;
        let item = self.item(reference.item);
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
            None => {
                rule.is_numeric.is_none_or(|it| it == is_numeric) && rule.node_type.is_none_or(|it| it == node_type)
            }
        };
        let mut reasons = Vec::new();
        for rule in plan.suppressions.iter().filter(applies) {
            reasons.extend(rule.when.is_empty().then_some(Condition::Constant(true)));
            let values = rule.when.iter().filter(|value| !is_numeric || matches!(value, Literal::Zero));
            reasons.extend(values.map(|value| reference.is(Relation::Equal, Expression::Literal(value.clone()))));
        }
        self.emit_if(Condition::any(reasons).negated_if(true), |this| {
            let service = match node_type {
                _ if is_group => Service::DocumentGroup,
                NodeType::Element => Service::DocumentElement,
                NodeType::Attribute => Service::DocumentAttribute,
                NodeType::Content => Service::DocumentContent,
            };
            let operands = [name].into_iter().chain((!is_group).then(|| Some(reference.value()))).collect();
            this.emit(Action::Service { service, operands, exception: Default::default() });
            if is_group {
                this.members(id)
                    .into_iter()
                    .for_each(|item| this.document_member(plan, Reference { item, ..reference.clone() }));
                this.service(Service::DocumentEnd, []);
            }
        });
    }

    fn document_member(&mut self, plan: &Plan, mut member: Reference) {
        let item = self.item(member.item);
        let Some(occurs) = item.occurs.clone() else { return self.document_node(plan, member, false) };
        self.service(Service::DocumentTable, document_name(plan, member.item, item.name.as_deref()));
        let count = occurs
            .depending
            .map_or(Expression::integer(occurs.greatest), |size| Reference::to(size, member.span).value());
        let index = self.temporary(Elementary::integer(4, true));
        member.subscripts.push(index.value());
        self.emit_set(&index, 0);
        let body = self.collect(|this| {
            this.emit_update(index.clone(), Operator::Add, Expression::integer(1));
            this.document_node(plan, member, false);
        });
        self.emit(Action::Repeat { repetition: Repetition::Times(count), body });
        self.service(Service::DocumentEnd, []);
    }
}

fn document_name(plan: &Plan, item: ItemId, own: Option<&str>) -> Option<Expression> {
    let name = plan.names.get(&item).map_or(own?.as_bytes(), Vec::as_slice);
    (!name.is_empty()).then(|| Expression::text(name))
}
