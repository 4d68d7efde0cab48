//! The SPECIAL-NAMES paragraph.

use ferrocob_source::{Feature, TokenKind};

use crate::ast::{Alphabet, AlphabetEntry, Configuration, Expression, Name, ValueRange};
use crate::data::sign;
use crate::expression::{constant, qualified_name};
use crate::message::Unsupported;
use crate::parser::{Rule, any_word, integer, lookahead, name, one_of, seq, terminal, words};

pub(super) fn special_name() -> Rule<Configuration> {
    let symbols = || seq((name().some() << "IS|ARE?", literal().some())).some();
    let national = || words("FOR? NATIONAL").unsupported(Unsupported::ForNational) | words("FOR? ALPHANUMERIC?");
    let in_alphabet = || ("IN" >> name()).opt();
    let range = seq((literal(), ("THRU" >> constant()).opt())).map(|(low, high)| ValueRange { low, high });
    let entry = seq((range.clone(), ("ALSO" >> constant()).many())).map(|(range, also)| AlphabetEntry { range, also });
    let alphabet = one_of(&[
        ("NATIVE", Alphabet::Native),
        ("STANDARD-1|STANDARD-2|ASCII", Alphabet::Ascii),
        ("EBCDIC", Alphabet::Ebcdic),
    ]) | entry.some().map(Alphabet::Listed)
        | (words("UCS-4|UTF-8|UTF-16") | "LOCALE" >> name().opt().ignored())
            .unsupported(Unsupported::Alphabet)
            .to(Alphabet::Native);
    let class_ranges = national() >> ("IS|ARE?" >> range.some());
    seq(("ALPHABET" >> name() << national(), "IS?" >> alphabet))
        .map(|(name, alphabet)| Configuration::Alphabet { name, alphabet })
        | ("SYMBOLIC CONSTANT" >> symbols()).feature(Feature::SymbolicConstant).map(Configuration::SymbolicConstants)
        | seq(("SYMBOLIC CHARACTERS|CHARACTER?" >> (national() >> symbols()), in_alphabet()))
            .map(|(groups, alphabet)| Configuration::SymbolicCharacters { groups, alphabet })
        | seq(("CLASS" >> name(), class_ranges, in_alphabet())).map(|(name, ranges, alphabet)| Configuration::Class {
            name,
            ranges,
            alphabet,
        })
        | seq(("LOCALE" >> name(), "IS?" >> constant())).map(|(name, locale)| Configuration::Locale { name, locale })
        | seq(("CURRENCY SIGN? IS?" >> constant(), ("WITH? PICTURE SYMBOL" >> constant()).opt()))
            .map(|(sign, symbol)| Configuration::Currency { sign, symbol })
        | words("DECIMAL-POINT IS? COMMA").to(Configuration::DecimalPointIsComma)
        | ("NUMERIC" >> sign()).map(Configuration::NumericSign)
        | ("CURSOR IS?" >> qualified_name()).map(Configuration::Cursor)
        | ("CRT STATUS IS?" >> qualified_name()).map(Configuration::CrtStatus)
        | words("CONSOLE IS? CRT").to(Configuration::ConsoleIsCrt)
        | ("SCREEN CONTROL IS?" >> qualified_name()).unsupported(Unsupported::ScreenControl).to(Configuration::Comment)
        | ("EVENT STATUS IS?" >> qualified_name()).unsupported(Unsupported::EventStatus).to(Configuration::Comment)
        | seq(("CALL-CONVENTION" >> constant(), "IS?" >> name()))
            .feature(Feature::CallConventionMnemonic)
            .map(|(bits, mnemonic)| Configuration::CallConvention { bits, mnemonic })
        | mnemonic()
}

/// A constant that is not a name, since a name would start the next clause.
fn literal() -> Rule<Expression> {
    lookahead(|state, at| state.is_reserved(at) || !matches!(state.kind(at), Some(TokenKind::Word(_)))) >> constant()
}

fn mnemonic() -> Rule<Configuration> {
    let letter = terminal("the number or letter of a switch", |token| match &token.kind {
        TokenKind::Text(text) => Some(String::from_utf8_lossy(&text.bytes).to_ascii_uppercase()),
        TokenKind::Word(word) if word.written.len() == 1 => Some(word.written.to_ascii_uppercase()),
        _ => None,
    });
    let switch = ("SWITCH" >> (integer().map(|number| number.value.to_string()) | letter))
        .validate(|which, span, _| Name::new(&format!("SWITCH-{which}"), span));
    let state = seq((one_of(&[("ON STATUS? IS?", true), ("OFF STATUS? IS?", false)]), name()));
    let names = seq((("IS?" >> name()).map(Some), state.clone().many())) | state.some().map(|states| (None, states));
    seq((switch | any_word(), names)).map(|(system_name, (mnemonic, states))| Configuration::Mnemonic {
        system_name,
        mnemonic,
        states,
    })
}
