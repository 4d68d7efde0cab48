//! Parameters, results and calling conventions, as the PROCEDURE DIVISION header, ENTRY and CALL write them.

use ferrocob_source::{Diagnostic, Feature, Warning};

use crate::ast::*;
use crate::expression::identifier;
use crate::message::{DivisionMessage, Note};
use crate::parser::{any_word, flag, integer, name, one_of, rule, seq, words};

rule! {
    /// What follows PROCEDURE DIVISION, or the name in ENTRY.
    pub(crate) fn signature() -> Signature {
        let item = words("ANY").to(None) | name().map(Some);
        let delimited = words("DELIMITED BY? SIZE?").validate(|(), span, state| {
            let warning = Diagnostic::warning(Warning::Pending, span, DivisionMessage::DelimitedWithoutEffect);
            state.diagnostics.push(warning.with_help(Note::ByContentAddsNul));
        });
        let repeated = delimited.or_default()
            >> ("REPEATED" >> seq((integer(), "TO" >> integer())).opt()).opt().map(|repeated| repeated.is_some());
        let optional = words("OPTIONAL").feature(Feature::UsingOptional).to(true).or_default();
        let parameter = seq((passing_mode().opt(), value_size().opt(), optional, item, repeated))
            .validate(|(mode, size, is_optional, name, is_repeated), span, _| Parameter { mode, size, is_optional, name, is_repeated, span });
        let using = seq((one_of(&[("USING", false), ("CHAINING", true)]), parameter.some()));
        seq((using.or_default(), returning().opt()))
            .map(|((is_chaining, parameters), returning)| Signature { is_chaining, parameters, returning })
    }

    pub(crate) fn passing_mode() -> PassingMode {
        one_of(&[("BY? REFERENCE", PassingMode::Reference), ("BY? CONTENT", PassingMode::Content), ("BY? VALUE", PassingMode::Value)])
    }

    pub(crate) fn value_size() -> Spanned<ValueSize> {
        let bytes = one_of(&[("AUTO", None), ("DEFAULT", Some(4))]) | integer().map(|bytes| Some(bytes.value));
        seq((flag("UNSIGNED"), "SIZE IS?" >> bytes)).map(|(is_unsigned, bytes)| ValueSize { is_unsigned, bytes }).spanned()
    }

    pub(crate) fn returning() -> Spanned<Returning> {
        let address = ("ADDRESS OF?" >> identifier()).map(|item| ExpressionKind::AddressOf(Box::new(item))).spanned();
        let target = words("OMITTED|NOTHING|NULL").to(Returning::Nothing) | (address | identifier()).map(Returning::Item);
        "RETURNING|GIVING INTO?" >> target.spanned()
    }

    pub(crate) fn convention() -> Name {
        ("WITH" >> any_word() << "LINKAGE").feature(Feature::CallConventionLinkage) | name().feature(Feature::CallConventionMnemonic)
    }
}
