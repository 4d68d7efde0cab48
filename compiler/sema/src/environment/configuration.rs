//! The CONFIGURATION SECTION.

use std::rc::Rc;

use ferrocob_source::{Collation, Span, Warning};
use ferrocob_syntax::ast::{self, Configuration as Clause, Name};
use ferrocob_values::Format;
use ferrocob_values::intrinsic::Intrinsic;

use super::{alphabet, mnemonic};
use crate::context::{Checking, Configuration};
use crate::message::{ConfigurationMessage, Unsupported};
use crate::model::Literal;
use crate::name::{Mnemonic, Resolver, Symbol};
use crate::operand::{self, OperandChecker};

pub fn configuration_section(checker: &mut OperandChecker, environment: &ast::Environment) {
    if let (Some(span), Some(_)) = (environment.configuration_span, checker.program().parent) {
        checker.tolerate(span, ConfigurationMessage::SectionInContainedProgram);
    }
    checker.refuse_repeats(&environment.configuration, |clause| {
        !matches!(
            clause,
            Clause::DecimalPointIsComma
                | Clause::Cursor(_)
                | Clause::CrtStatus(_)
                | Clause::NumericSign(_)
                | Clause::Currency { .. }
                | Clause::CollatingSequence(_)
                | Clause::SegmentLimit(_)
        )
    });
    // Other clauses may name an alphabet that comes after them.
    let is_alphabet = |clause: &&ast::Spanned<Clause>| matches!(clause.value, Clause::Alphabet { .. });
    let is_sequence = |clause: &&ast::Spanned<Clause>| matches!(clause.value, Clause::CollatingSequence(_));
    let (alphabets, rest): (Vec<_>, Vec<_>) = environment.configuration.iter().partition(is_alphabet);
    let (sequences, rest): (Vec<_>, Vec<_>) = rest.into_iter().partition(is_sequence);
    for clause in alphabets.into_iter().chain(rest).chain(sequences) {
        configuration_clause(checker, &clause.value, clause.span);
    }
    if checker.configuration.sequence.is_none() && checker.dialect.default_colseq == Collation::Ebcdic {
        checker.configuration.sequence = alphabet::ebcdic(checker, checker.program().span).map(Rc::new);
    }
    let configuration = &checker.configuration;
    let collation = configuration.sequence.as_ref().and_then(|alphabet| alphabet.collation());
    checker.program_mut().symbols = configuration.symbols;
    checker.program_mut().collation = collation;
}

fn configuration_clause(checker: &mut OperandChecker, clause: &Clause, span: Span) -> Option<()> {
    let configuration = &mut checker.configuration;
    match clause {
        Clause::DebuggingMode => configuration.debugging_mode = true,
        Clause::DecimalPointIsComma => configuration.symbols.decimal_point = b',',
        Clause::NumericSign(sign) => configuration.sign = Some(*sign),
        Clause::Cursor(name) => configuration.cursor = Some(name.clone()),
        Clause::CrtStatus(name) => configuration.crt_status = Some(name.clone()),
        Clause::ConsoleIsCrt => configuration.console_is_crt = true,
        Clause::AllIntrinsics => configuration.all_intrinsics = true,
        Clause::Intrinsics(names) => {
            configuration.intrinsics.extend(names.iter().map(|name| name.text().into()));
            checker.each(names, |checker, name| operand::known_intrinsic(checker, name))?;
        }
        Clause::CollatingSequence(name) => checker.configuration.sequence = alphabet::resolve_alphabet(checker, name),
        Clause::SegmentLimit(limit) => {
            if !(1..50).contains(&checker.count(limit)?) {
                checker.error(limit.span, ConfigurationMessage::SegmentLimitOutOfRange);
            }
        }
        Clause::Mnemonic { system_name, mnemonic, states } => {
            mnemonic::define_mnemonic(checker, system_name, mnemonic.as_ref(), states)
        }
        Clause::CallConvention { bits, mnemonic } => {
            let bits = checker.count(bits);
            define_or_break(checker, mnemonic, bits.map(|bits| Symbol::Mnemonic(Mnemonic::Convention(bits))));
        }
        Clause::Alphabet { name, alphabet } => {
            let alphabet = alphabet::alphabet(checker, name, alphabet);
            define_or_break(checker, name, alphabet.map(|alphabet| Symbol::Alphabet(Rc::new(alphabet))));
        }
        Clause::SymbolicCharacters { groups, alphabet } => {
            let alphabet =
                checker.optional(alphabet.as_ref(), |checker, name| alphabet::resolve_alphabet(checker, name))?;
            symbolic_names(checker, groups, span, |checker, ordinal| {
                Some(Literal::Repeated(vec![alphabet::character(checker, ordinal, alphabet.as_deref())?]))
            });
        }
        Clause::SymbolicConstants(groups) => {
            symbolic_names(checker, groups, span, |checker, value| checker.constant(value))
        }
        Clause::Class { name, ranges, alphabet } => {
            let alphabet =
                checker.optional(alphabet.as_ref(), |checker, name| alphabet::resolve_alphabet(checker, name))?;
            let members = alphabet::class(checker, ranges, alphabet.as_deref());
            define_or_break(checker, name, members.map(|members| Symbol::Class(Rc::new(members))));
        }
        Clause::Locale { name, locale } => {
            let locale = checker.constant(locale);
            define_or_break(checker, name, locale.map(Symbol::Locale));
        }
        Clause::Currency { sign, symbol } => currency(checker, sign, symbol.as_ref())?,
        Clause::Function { name, .. }
            if Intrinsic::named(name.text()).is_some() && checker.dialect.words.has_function(name.text()) =>
        {
            checker.error(span, ConfigurationMessage::IntrinsicAsUserFunction { name: name.to_string() });
        }
        Clause::Function { name, .. } | Clause::Program { name, .. }
            if matches!(checker.peek(&name.clone().into()), Some(Symbol::Function(_) | Symbol::Program(_))) =>
        {
            checker.warn(
                Warning::Others,
                name.span,
                ConfigurationMessage::RepeatedInRepository { name: name.to_string() },
            );
        }
        Clause::Function { name, external_name } => {
            let external = name_to_call(checker, name, external_name.as_ref());
            define_or_break(checker, name, external.map(Symbol::Function));
        }
        Clause::Program { name, external_name } => {
            let external = name_to_call(checker, name, external_name.as_ref());
            define_or_break(checker, name, external.map(Symbol::Program));
        }
        Clause::Comment => {}
    }
    Some(())
}

/// The items of CRT STATUS and CURSOR, once the data is declared.
pub fn check_screen_registers(resolver: &mut Resolver) {
    let Configuration { crt_status, cursor, .. } = resolver.configuration.clone();
    for (name, lengths, message) in [
        (crt_status, &[3, 4][..], ConfigurationMessage::CrtStatusLength),
        (cursor, &[4, 6], ConfigurationMessage::CursorLength),
    ] {
        let Some(name) = name.filter(|_| resolver.program().parent.is_none()) else { continue };
        let Some(item) = resolver.resolve_item(&name).map(|item| resolver.item(item)) else { continue };
        let fits = match item.format {
            Format::Numeric(numeric) => numeric.digits >= 4,
            _ => lengths.contains(&item.length),
        };
        if !fits {
            resolver.error(name.span(), message);
        }
    }
}

fn define_or_break(resolver: &mut Resolver, name: &Name, symbol: Option<Symbol>) {
    resolver.define_global(name, symbol.unwrap_or(Symbol::Broken));
}

fn name_to_call(checker: &mut OperandChecker, name: &Name, written: Option<&ast::Expression>) -> Option<Vec<u8>> {
    if let Some(literal) = written {
        return checker.text_constant(literal);
    }
    let known = checker.unit.programs.values().find(|program| program.name.eq_ignore_ascii_case(name.text()));
    Some(known.map_or_else(|| name.word.written.as_bytes().to_vec(), |program| program.entries[0].name.clone()))
}

fn symbolic_names(
    checker: &mut OperandChecker,
    groups: &[(Vec<Name>, Vec<ast::Expression>)],
    span: Span,
    mut meaning: impl FnMut(&mut OperandChecker, &ast::Expression) -> Option<Literal>,
) {
    for (names, values) in groups {
        if names.len() != values.len() {
            checker
                .error(span, ConfigurationMessage::SymbolicCountMismatch { names: names.len(), values: values.len() });
        }
        for (position, name) in names.iter().enumerate() {
            let literal = values.get(position).and_then(|value| meaning(checker, value));
            define_or_break(checker, name, literal.map(Symbol::Constant));
        }
    }
}

fn currency(checker: &mut OperandChecker, sign: &ast::Expression, symbol: Option<&ast::Expression>) -> Option<()> {
    let text = checker.text_constant(sign)?;
    let shown = match text[..] {
        [shown] => shown,
        _ if text.trim_ascii().is_empty() || text.iter().any(|byte| b"0123456789+-,.*".contains(byte)) => {
            return checker.fail(sign.span, ConfigurationMessage::InvalidCurrencySign);
        }
        _ if symbol.is_some() => checker.unsupported(sign.span, Unsupported::LongCurrencySign).unwrap_or(b'$'),
        _ => return checker.fail(sign.span, ConfigurationMessage::LongCurrencySignWithoutSymbol),
    };
    let written = symbol.unwrap_or(sign);
    let symbol = alphabet::character(checker, written, None)?;
    if b"0123456789ABCDENPRSVXZ +-,.*/;()='\"".contains(&symbol.to_ascii_uppercase()) {
        return checker.fail(
            written.span,
            ConfigurationMessage::InvalidCurrencySymbol { symbol: symbol.escape_ascii().to_string() },
        );
    }
    checker.configuration.symbols.currency = shown;
    checker.configuration.currency_symbol = Some(symbol);
    Some(())
}
