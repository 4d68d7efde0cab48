//! Data description entries.

use ferrocob_source::{Feature, TokenKind};

use super::usage::usage;
use crate::ast::*;
use crate::expression::{constant, constant_expression, identifier, qualified_name, value_range};
use crate::message::{DivisionMessage, Unsupported};
use crate::parser::{
    Rule, State, clauses, flag, lookahead, name, one_of, picture, position, rule, seq, starts_entry, starts_header,
    starts_screen_attribute, terminal, unsupported_until, words,
};

pub(super) fn ends_entry(state: &State, at: usize) -> bool {
    starts_entry(state, at)
        || starts_header(state, at)
        || matches!(state.keyword(at), "FD" | "SD" | "RD" | "CD" | "EXEC SQL")
}

/// An entry of any section. `entry_name` must not take a contextual word that starts a clause.
pub(super) fn entry(context: &'static str, entry_name: Rule<Name>, clause: Rule<Clause>) -> Rule<DataEntry> {
    let level = terminal("a level number", |token| match &token.kind {
        TokenKind::Number(number) if number.sign.is_none() && number.scale == 0 => {
            let value = if number.digits.len() > 2 { 0 } else { number.digits.parse().ok()? };
            Some(Spanned { value, span: token.span })
        }
        _ => None,
    });
    let entry_name = words("FILLER").to(None) | entry_name.opt();
    let ordinary = clauses(context, clause, ends_entry);
    let constant_clause =
        ("VALUE IS|ARE?" >> constant_expression(false)).map(Clause::Constant) | words("IS? GLOBAL").to(Clause::Global);
    let level_78 = clauses("a constant", constant_clause, ends_entry);
    Rule::procedure(move |input| {
        let start = position(input);
        let level = level.attempt(input)?;
        if matches!(level.value, 1 | 77) {
            input.state().require_area_a(start);
        }
        let name = entry_name.attempt(input)?;
        let clauses = if level.value == 78 { &level_78 } else { &ordinary }.attempt(input)?;
        Some(DataEntry { level, name, clauses })
    })
}

rule! {
    pub(super) fn data_entry() -> DataEntry {
        entry("a data description", name(), data_clause())
    }

    /// The clauses that report and screen items have too.
    pub(super) fn common_clause() -> Clause {
        // A number that starts a line and has a word after it is the level of the next entry: the period is missing.
        let is_value = lookahead(|state, at| !starts_entry(state, at) || !matches!(state.kind(at + 1), Some(TokenKind::Word(_))) || state.is_reserved(at + 1));
        let later_value = words("OR?") >> is_value >> (lookahead(|state, at| !starts_screen_attribute(state, at) && state.keyword(at) != "STEP") >> value_range());
        let values = seq((value_range(), later_value.many())).map(|(first, mut rest)| {
            rest.insert(0, first);
            rest
        });
        ("PICTURE IS?" >> picture()).map(Clause::Picture)
            | ("VALUE IS|ARE?" >> values).map(Clause::Value)
            | occurs().map(|occurs| Clause::Occurs(Box::new(occurs)))
            | usage()
            | sign().map(Clause::Sign)
            | words("JUSTIFIED RIGHT?").to(Clause::Justified)
            | words("BLANK WHEN? ZERO").to(Clause::BlankWhenZero)
            | words("IS? GLOBAL").to(Clause::Global)
            | constant_clause()
    }

    pub(crate) fn sign() -> Sign {
        let position = one_of(&[("SIGN? IS? LEADING", true), ("SIGN? IS? TRAILING", false)]);
        seq((position, flag("SEPARATE CHARACTER?"))).map(|(is_leading, is_separate)| Sign { is_leading, is_separate })
    }

    pub(crate) fn sort_keys() -> SortKey {
        let order = one_of(&[("ON? ASCENDING KEY? IS?", false), ("ON? DESCENDING KEY? IS?", true)]);
        seq((order, qualified_name().many())).map(|(is_descending, names)| SortKey { is_descending, names })
    }
}

fn constant_clause() -> Rule<Clause> {
    let value = ("FROM" >> name()).map(Clause::ConstantFrom)
        | ("AS?" >> ("BYTE-LENGTH OF?" >> identifier()).map(|item| ExpressionKind::LengthOf(Box::new(item))).spanned())
            .map(Clause::Constant)
        | ("AS?" >> constant_expression(true)).map(Clause::Constant);
    words("CONSTANT IS? GLOBAL?").feature(Feature::Constant01) >> value
}

fn data_clause() -> Rule<Clause> {
    let side = words("LEFT|RIGHT").feature(Feature::SyncLeftRight).or_default();
    let special = one_of(&[("CURSOR", Clause::IsCursor), ("CRT STATUS", Clause::IsCrtStatus)])
        | words("SCREEN|EVENT CONTROL|STATUS").unsupported(Unsupported::SpecialNamesClause).to(Clause::Unsupported);
    let validation = unsupported_until(Unsupported::ValidateClause, |state, at| state.keyword(at) == ".");
    let refused = words("IS? EXTERNAL-FORM").unsupported(Unsupported::ExternalForm)
        | ("IS? IDENTIFIED BY?" >> constant()).unsupported(Unsupported::IdentifiedBy).ignored()
        | words("GROUP-USAGE IS? BIT").unsupported(Unsupported::GroupUsage)
        | words("ALIGNED").unsupported(Unsupported::Aligned)
        | words("IS|ARE? DEFAULT|PRESENT|CLASS|DESTINATION|VARYING|INVALID|VALID|VALIDATE-STATUS|VAL-STATUS")
            >> validation
        | ("LOCALE IS?" >> (name().opt().ignored() >> ("SIZE IS?" >> constant())))
            .unsupported(Unsupported::PictureLocale)
            .ignored();
    common_clause()
        | ("DEPENDING ON?" >> qualified_name()).feature(Feature::PictureL).map(Clause::Length)
        | ("DYNAMIC LENGTH?" >> ("LIMIT|LIMITS IS?" >> constant()).opt()).map(Clause::DynamicLength)
        | ("BYTE-LENGTH IS?" >> constant()).map(Clause::ByteLength)
        | one_of(&[("GROUP-USAGE IS? NATIONAL", Usage::National), ("GROUP-USAGE IS? UTF-8", Usage::Utf8)])
            .map(Clause::GroupUsage)
        | ("REDEFINES" >> identifier()).map(Clause::Redefines)
        | seq(("RENAMES" >> identifier(), ("THRU" >> identifier()).opt()))
            .map(|(first, last)| Clause::Renames { first, last })
        | ("WHEN? SET? TO? FALSE IS?" >> constant()).map(Clause::FalseValue)
        | (words("SYNCHRONIZED").feature(Feature::SynchronizedClause) << side).to(Clause::Synchronized)
        | ("IS? EXTERNAL" >> ("AS|BY" >> constant()).opt()).map(Clause::External)
        | one_of(&[
            ("IS? BASED", Clause::Based),
            ("IS? TYPEDEF STRONG?", Clause::Typedef),
            ("VOLATILE", Clause::Volatile),
            ("ANY LENGTH", Clause::AnyLength),
            ("ANY NUMERIC", Clause::AnyNumeric),
        ])
        | ("SAME AS" >> qualified_name()).feature(Feature::SameAsClause).map(Clause::SameAs)
        | ("TYPE TO?" >> name()).feature(Feature::TypeToClause).map(Clause::TypeName)
        | seq(("LIKE" >> qualified_name(), ("(" >> constant() << ")").opt()))
            .map(|(item, adjustment)| Clause::Like { item, adjustment })
        | ("IS? SPECIAL-NAMES" >> special).feature(Feature::SpecialNamesClause)
        | (words("VARYING") << lookahead(|state, at| state.keyword(at) == "." || state.is_reserved(at)))
            .to(Clause::Varying)
        | refused.to(Clause::Unsupported)
}

enum OccursPhrase {
    Depending(QualifiedName),
    Key(SortKey),
    Indexes(Vec<Name>),
    Step(Expression),
}

fn occurs() -> Rule<Occurs> {
    let most = || {
        lookahead(|state, at| state.dialect.words.is_keyword(state.keyword(at))) >> words("UNBOUNDED").to(None)
            | constant().map(Some)
    };
    let capacity = ("CAPACITY IN?" >> name()).ignored().or_default() >> ("FROM" >> constant()).opt();
    let dynamic = seq((
        words("DYNAMIC").unsupported(Unsupported::OccursDynamic) >> capacity,
        ("TO" >> constant()).opt() << "INITIALIZED?",
    ))
    .map(|(least, most)| (None, most.or(least)));
    let bounds = dynamic | seq(((constant() << "TO").opt(), most()));
    let phrase = ("DEPENDING ON?" >> qualified_name()).map(OccursPhrase::Depending)
        | sort_keys().map(OccursPhrase::Key)
        | ("INDEXED BY?" >> name().some()).map(OccursPhrase::Indexes)
        | ("STEP" >> constant()).map(OccursPhrase::Step);
    seq(("OCCURS" >> bounds << "TIMES?", phrase.spanned().many())).validate(|((least, most), phrases), _, state| {
        let mut occurs = Occurs { least, most, depending: None, keys: Vec::new(), indexes: Vec::new(), step: None };
        for phrase in phrases {
            match phrase.value {
                OccursPhrase::Depending(item) => occurs.depending = Some(item),
                OccursPhrase::Key(key) if key.names.is_empty() => {
                    state.error(phrase.span, DivisionMessage::KeyWithoutName)
                }
                OccursPhrase::Key(key) => {
                    if !occurs.indexes.is_empty() {
                        state.tolerate(phrase.span, DivisionMessage::KeyAfterIndexedBy);
                    }
                    occurs.keys.push(key);
                }
                OccursPhrase::Indexes(names) => occurs.indexes.extend(names),
                OccursPhrase::Step(step) => occurs.step = Some(step),
            }
        }
        occurs
    })
}
