//! SOURCE-COMPUTER, OBJECT-COMPUTER and REPOSITORY.

use ferrocob_source::{Diagnostic, Feature, Warning};

use crate::ast::{Configuration, Name};
use crate::expression::constant;
use crate::message::{DivisionMessage, Unsupported};
use crate::parser::{Rule, any_word, integer, lookahead, name, seq, starts_header, words};

fn computer_name() -> Rule<Configuration> {
    (name().ignored() | integer().ignored()).to(Configuration::Comment)
}

pub(super) fn source_computer() -> Rule<Configuration> {
    words("WITH? DEBUGGING MODE").feature(Feature::DebuggingMode).to(Configuration::DebuggingMode) | computer_name()
}

/// What follows COLLATING SEQUENCE. An alphabet for national data is passed over, since any but the native one is
/// refused where it is defined.
pub(super) fn alphabets() -> Rule<Name> {
    let national = || ("FOR? NATIONAL IS?" >> name()).ignored();
    let native = national().validate(|(), span, _| Name::new("NATIVE", span));
    let second = lookahead(|state, at| state.keyword(at + 1) == "." && !starts_header(state, at)) >> name().ignored();
    national().or_default() >> ("FOR? ALPHANUMERIC? IS?" >> name()) << (national() | second).or_default() | native
}

pub(super) fn object_computer() -> Rule<Configuration> {
    let memory = ("MEMORY SIZE? IS?" >> integer() << "CHARACTERS|WORDS|MODULES?").feature(Feature::MemorySizeClause);
    let locale = words("LOCALE|SYSTEM-DEFAULT|USER-DEFAULT") | name().ignored();
    let classification = ("CHARACTER? CLASSIFICATION IS?" >> locale).validate(|(), span, state| {
        let message = DivisionMessage::ClassificationWithoutEffect;
        state.diagnostics.push(Diagnostic::warning(Warning::Pending, span, message));
        Configuration::Comment
    });
    memory.to(Configuration::Comment)
        | ("PROGRAM? COLLATING? SEQUENCE" >> alphabets()).map(Configuration::CollatingSequence)
        | ("SEGMENT-LIMIT IS?" >> constant()).feature(Feature::SectionSegments).map(Configuration::SegmentLimit)
        | classification
        | computer_name()
}

pub(super) fn repository() -> Rule<Configuration> {
    let is_listed = lookahead(|state, at| !matches!(state.keyword(at), "INTRINSIC" | "FUNCTION" | "PROGRAM" | "AS"));
    let named = || seq((name(), ("AS" >> constant()).opt()));
    words("FUNCTION ALL INTRINSIC").to(Configuration::AllIntrinsics)
        | ("FUNCTION" >> (is_listed >> any_word()).some() << "INTRINSIC").map(Configuration::Intrinsics)
        | ("FUNCTION" >> named()).map(|(name, external_name)| Configuration::Function { name, external_name })
        | ("PROGRAM" >> named())
            .feature(Feature::ProgramPrototypes)
            .map(|(name, external_name)| Configuration::Program { name, external_name })
        | ("CLASS|INTERFACE|PROPERTY" >> named()).unsupported(Unsupported::ObjectOrientation).to(Configuration::Comment)
}
