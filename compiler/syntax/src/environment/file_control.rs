//! FILE-CONTROL and I-O-CONTROL.

use ferrocob_source::Feature;

use super::configuration::alphabets;
use super::header::starts_paragraph;
use crate::ast::*;
use crate::expression::{constant, operand, qualified_name};
use crate::message::{DivisionMessage, Unsupported};
use crate::parser::{Rule, State, any_word, clauses, flag, integer, lookahead, name, one_of, rule, seq, words};

rule! {
    pub(super) fn select() -> Select {
        let optional = one_of(&[("OPTIONAL", Some(true)), ("NOT OPTIONAL", Some(false)), ("", None)]);
        seq(("SELECT" >> optional, name(), clauses("SELECT", select_clause(), starts_paragraph)))
            .map(|(is_optional, name, clauses)| Select { is_optional, name, clauses })
    }

    pub(crate) fn sharing() -> Sharing {
        one_of(&[
            ("SHARING WITH? ALL OTHER?", Sharing::AllOther),
            ("SHARING WITH? NO OTHER?", Sharing::NoOther),
            ("SHARING WITH? READ ONLY", Sharing::ReadOnly),
        ])
    }
}

fn select_clause() -> Rule<SelectClause> {
    let organization = one_of(&[
        ("SEQUENTIAL", Organization::Sequential),
        ("RECORD? BINARY? SEQUENTIAL", Organization::RecordSequential),
        ("LINE SEQUENTIAL", Organization::LineSequential),
        ("RELATIVE", Organization::Relative),
        ("INDEXED", Organization::Indexed),
    ]);
    let access =
        one_of(&[("SEQUENTIAL", Access::Sequential), ("RANDOM", Access::Random), ("DYNAMIC", Access::Dynamic)]);
    let lock_mode =
        one_of(&[("MANUAL", LockMode::Manual), ("AUTOMATIC", LockMode::Automatic), ("EXCLUSIVE", LockMode::Exclusive)]);
    let lock_on = one_of(&[
        ("WITH? LOCK ON MULTIPLE RECORD|RECORDS", true),
        ("WITH? LOCK ON RECORD|RECORDS", false),
        ("", false),
    ]);
    let secondary = own_name().feature(Feature::VsamStatus).opt();
    let key_sequence = seq(("OF" >> qualified_name().some(), "IS" >> name()));
    let documentation = ("RESERVE" >> (words("NO") | constant().ignored()) << "ALTERNATE? AREA|AREAS?")
        | ("FILE-LIMIT|FILE-LIMITS IS|ARE?"
            >> (lookahead(|state, at| !starts_contextual_clause(state, at)) >> operand() << "THRU?").some())
        .ignored()
        | ("TRACK-AREA|TRACK-LIMIT IS?" >> operand() << "CHARACTERS|TRACK|TRACKS?").ignored()
        | words("WITH? ROLLBACK").unsupported(Unsupported::LockModeWithRollback);
    assign().map(SelectClause::Assign)
        | ("ACCESS MODE? IS?" >> access).map(SelectClause::Access)
        | ("ALTERNATE RECORD? KEY? IS?" >> key()).map(SelectClause::AlternateKey)
        | ("RECORD DELIMITER IS?" >> any_word()).feature(Feature::RecordDelimiter).map(SelectClause::RecordDelimiter)
        | ("RECORD KEY? IS?" >> key()).map(SelectClause::RecordKey)
        | ("RELATIVE KEY? IS?" >> own_name()).map(SelectClause::RelativeKey)
        | ("ACTUAL KEY? IS?" >> own_name()).map(SelectClause::ActualKey)
        | ("ORGANIZATION? IS?" >> organization).map(SelectClause::Organization)
        | seq(("FILE|SORT? STATUS IS?" >> qualified_name(), secondary))
            .map(|(status, secondary)| SelectClause::Status { status, secondary })
        | seq(("LOCK MODE? IS?" >> lock_mode, lock_on))
            .map(|(mode, is_multiple)| SelectClause::Lock { mode, is_multiple })
        | sharing().map(SelectClause::Sharing)
        | ("COLLATING? SEQUENCE" >> (key_sequence | alphabets().map(|alphabet| (Vec::new(), alphabet))))
            .map(|(keys, alphabet)| SelectClause::CollatingSequence { alphabet, keys })
        | ("PADDING CHARACTER? IS?" >> operand()).feature(Feature::PaddingCharacterClause).map(SelectClause::Padding)
        | password().map(SelectClause::Password)
        | ("NOMINAL KEY? IS?" >> qualified_name()).unsupported(Unsupported::NominalKey).map(SelectClause::NominalKey)
        | words("WITH? MASS-UPDATE").to(SelectClause::MassUpdate)
        | documentation.to(SelectClause::Comment)
}

fn password() -> Rule<QualifiedName> {
    "PASSWORD IS?" >> qualified_name()
}

fn starts_contextual_clause(state: &State, at: usize) -> bool {
    let words =
        ["PASSWORD", "ACTUAL", "NOMINAL", "FILE-LIMIT", "FILE-LIMITS", "TRACK-AREA", "TRACK-LIMIT", "MASS-UPDATE"];
    words.contains(&state.keyword(at)) && state.keyword(at + 1) != "."
}

/// A name that does not start the next clause.
fn own_name() -> Rule<QualifiedName> {
    lookahead(|state, at| !starts_contextual_clause(state, at)) >> qualified_name()
}

fn key() -> Rule<Key> {
    let parts = (words("=") | words("SOURCE IS?")) >> own_name().some();

    let duplicates = one_of(&[("WITH? DUPLICATES", true), ("WITH? NO DUPLICATES", false), ("", false)]);
    seq((
        qualified_name(),
        parts.or_default(),
        password().opt(),
        duplicates,
        password().opt(),
        ("SUPPRESS WHEN?" >> constant()).opt(),
    ))
    .map(|(name, parts, before, has_duplicates, after, suppress)| Key {
        name,
        parts,
        has_duplicates,
        suppress,
        password: before.or(after),
    })
}

fn assign() -> Rule<Assign> {
    let binding = one_of(&[("EXTERNAL", AssignBinding::External), ("DYNAMIC", AssignBinding::Dynamic)])
        .feature(Feature::AssignExtDyn)
        | words("USING").feature(Feature::AssignUsingVariable).to(AssignBinding::Variable)
        | words("VARYING").feature(Feature::AssignVariable).to(AssignBinding::Variable)
        | words("DISK FROM").feature(Feature::AssignDiskFrom).to(AssignBinding::Variable);
    let device = one_of(&[
        ("DISK|DISC|TAPE|RANDOM", AssignDevice::Disk),
        ("INPUT|OUTPUT|INPUT-OUTPUT|CARD-PUNCH|CARD-READER|CASSETTE|MAGNETIC-TAPE", AssignDevice::Lines),
        ("KEYBOARD", AssignDevice::Keyboard),
        ("DISPLAY", AssignDevice::Display),
        ("PRINTER", AssignDevice::Printer("PRINTER")),
        ("PRINTER-1", AssignDevice::Printer("PRINTER-1")),
        ("PRINT", AssignDevice::Printer("LPT1")),
    ]);
    let target = || {
        own_name().map(Expression::named) | lookahead(|state, at| !starts_contextual_clause(state, at)) >> constant()
    };
    // Further names are the further devices of older systems.
    let targets = target().opt() << target().many().ignored();
    seq(("ASSIGN TO?" >> binding.clone().opt(), flag("LINE ADVANCING FILE?"), device.opt(), binding.opt(), targets))
        .validate(|(before, is_line_advancing, device, after, target), span, state| {
            let binding = before.or(after);
            if device.is_none() && target.is_none() {
                state.error(span, DivisionMessage::AssignWithoutTarget);
            }
            Assign { binding, device, is_line_advancing, target }
        })
}

pub(super) enum InputOutputControl {
    Same(Spanned<SameArea>),
    Commit(Vec<QualifiedName>),
    Other(Vec<Name>),
}

pub(super) fn input_output_control() -> Rule<InputOutputControl> {
    let file = || "!APPLY|RERUN" >> name();
    let kind = one_of(&[("SAME RECORD", true), ("SAME SORT|SORT-MERGE?", false)]);
    let same =
        seq((kind << "AREA? FOR?", file().some())).map(|(shares_record, files)| SameArea { shares_record, files });
    let position = ("POSITION" >> integer()).ignored().or_default();
    let multiple =
        ("MULTIPLE FILE? TAPE? CONTAINS?" >> (file() << position).some()).feature(Feature::MultipleFileTapeClause);
    let every = "END? OF? REEL|UNIT OF?" >> name().map(|file| vec![file])
        | integer().ignored()
            >> ("RECORDS OF?" >> name().map(|file| vec![file]) | words("CLOCK-UNITS").map(|()| Vec::new()))
        | name().map(|_| Vec::new());
    let rerun = "RERUN"
        >> (("ON" >> (any_word().ignored() | constant().ignored())).or_default() >> ("EVERY?" >> every.or_default()));
    let technique = "APPLY WRITE-ONLY|LOCK-HOLDING|PRINT-CONTROL|RECORD-OVERFLOW|EXTENDED-SEARCH|WRITE-VERIFY ON?"
        >> file().some()
        | "APPLY CORE-INDEX|REORG-CRITERIA|CYL-INDEX|CYL-OVERFLOW|MASTER-INDEX TO|OF?"
            >> (operand().opt().ignored() >> ("TRACKS? ON?" >> file().many()));
    let commit = ("APPLY COMMIT ON?" >> qualified_name().some()).unsupported(Unsupported::ApplyCommit);
    same.spanned().map(InputOutputControl::Same)
        | commit.map(InputOutputControl::Commit)
        | (multiple | rerun | technique).map(InputOutputControl::Other)
}
