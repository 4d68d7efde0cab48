//! JSON and XML statements.

use ferrocob_source::Feature;

use super::block::{ON_EXCEPTION, handlers, refused};
use crate::ast::{DocumentPhrase, GenerateDocument, NodeType, StatementKind, Suppression};
use crate::expression::{constant, identifier, operand};
use crate::message::Unsupported;
use crate::parser::{Rule, one_of, seq, words};

pub(super) fn json() -> Rule<StatementKind> {
    generate(false, "END-JSON?") | "PARSE" >> parse(Unsupported::JsonParse)
}

pub(super) fn xml() -> Rule<StatementKind> {
    generate(true, "END-XML?") | "PARSE" >> parse(Unsupported::XmlParse)
}

/// SUPPRESS is also a verb, so it does not end the statement that is passed over.
fn parse(what: Unsupported) -> Rule<StatementKind> {
    refused(what.clone()) << ("SUPPRESS" >> refused(what)).ignored().or_default()
}

fn generate(is_xml: bool, terminator: &'static str) -> Rule<StatementKind> {
    let item = || "!NAME|NAMESPACE|NAMESPACE-PREFIX|EVERY|ENCODING|ATTRIBUTES|XML-DECLARATION" >> identifier();
    let node_type = || {
        one_of(&[("ATTRIBUTE", NodeType::Attribute), ("ELEMENT", NodeType::Element), ("CONTENT", NodeType::Content)])
    };
    let extra =
        move |rule: Rule<DocumentPhrase>| if is_xml { rule.feature(Feature::XmlGenerateExtraPhrases) } else { rule };
    let when =
        || "WHEN" >> ("OR?" >> (crate::parser::lookahead(crate::parser::State::is_reserved) >> constant())).some();
    let class = one_of(&[("NUMERIC", true), ("NONNUMERIC", false)]);
    let every = seq((("EVERY" >> seq((class.opt(), node_type().opt()))).or_default(), when()))
        .map(|((is_numeric, node_type), when)| Suppression { item: None, is_numeric, node_type, when });
    let named = seq((item(), when().or_default())).map(|(item, when)| Suppression {
        item: Some(item),
        is_numeric: None,
        node_type: None,
        when,
    });
    let renamed = seq((identifier(), "IS?" >> (words("OMITTED").to(None) | constant().map(Some))));
    let phrase = ("COUNT IN?" >> identifier()).map(DocumentPhrase::Count)
        | extra(
            ("WITH? ENCODING" >> operand()).map(DocumentPhrase::Encoding)
                | words("WITH? XML-DECLARATION").to(DocumentPhrase::Declaration)
                | words("WITH? ATTRIBUTES").to(DocumentPhrase::Attributes)
                | seq(("NAMESPACE IS?" >> operand(), ("NAMESPACE-PREFIX IS?" >> operand()).opt()))
                    .map(|(uri, prefix)| DocumentPhrase::Namespace { uri, prefix })
                | ("NAME OF?" >> renamed.some()).map(DocumentPhrase::Names)
                | ("TYPE OF?" >> seq((identifier(), "IS?" >> node_type())).some()).map(DocumentPhrase::Types)
                | ("SUPPRESS" >> (every | named).some()).map(DocumentPhrase::Suppress),
        );
    seq((
        "GENERATE" >> identifier(),
        "FROM" >> identifier(),
        phrase.spanned().many(),
        handlers(ON_EXCEPTION) << terminator,
    ))
    .map(move |(target, source, phrases, exception)| {
        StatementKind::GenerateDocument(GenerateDocument { is_xml, target, source, phrases, exception })
    })
}
