//! The CONFIGURATION SECTION.

use std::rc::Rc;

use ferrocob_source::{Collation, Span, Warning};
use ferrocob_syntax::ast::{self, Configuration as Clause, Name, QualifiedName, Sign};
use ferrocob_values::Format;
use ferrocob_values::Rounding;
use ferrocob_values::format::Symbols;
use ferrocob_values::intrinsic::Intrinsic;

use super::{Alphabet, Mnemonic};
use crate::checker::Checker;
use crate::message::{ConfigurationMessage, Unsupported};
use crate::model::Literal;
use crate::name::Symbol;

/// What the section says beyond the names that it defines. Contained programs inherit it.
#[derive(Clone, Default)]
pub struct Configuration {
    pub debugging_mode: bool,
    pub sequence: Option<Rc<Alphabet>>,
    pub symbols: Symbols,
    /// The PICTURE symbol for the currency sign, if it is not `$`.
    pub currency_symbol: Option<u8>,
    pub sign: Option<Sign>,
    /// What plain ROUNDED means.
    pub rounding: Option<Rounding>,
    pub all_intrinsics: bool,
    pub intrinsics: Vec<Box<str>>,
    pub console_is_crt: bool,
    pub cursor: Option<QualifiedName>,
    pub crt_status: Option<QualifiedName>,
}

impl Checker<'_> {
    pub fn configuration_section(&mut self, environment: &ast::Environment) {
        if let (Some(span), Some(_)) = (environment.configuration_span, self.program().parent) {
            self.tolerate(span, ConfigurationMessage::SectionInContainedProgram);
        }
        self.refuse_repeats(&environment.configuration, |clause| {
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
            self.configuration_clause(&clause.value, clause.span);
        }
        if self.scope.configuration.sequence.is_none() && self.dialect.default_colseq == Collation::Ebcdic {
            self.scope.configuration.sequence = self.ebcdic(self.program().span).map(Rc::new);
        }
        let configuration = &self.scope.configuration;
        let collation = configuration.sequence.as_ref().and_then(|alphabet| alphabet.collation());
        self.program_mut().symbols = configuration.symbols;
        self.program_mut().collation = collation;
    }

    fn configuration_clause(&mut self, clause: &Clause, span: Span) -> Option<()> {
        let configuration = &mut self.scope.configuration;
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
                self.each(names, Self::known_intrinsic)?;
            }
            Clause::CollatingSequence(name) => self.scope.configuration.sequence = self.resolve_alphabet(name),
            Clause::SegmentLimit(limit) => {
                if !(1..50).contains(&self.count(limit)?) {
                    self.error(limit.span, ConfigurationMessage::SegmentLimitOutOfRange);
                }
            }
            Clause::Mnemonic { system_name, mnemonic, states } => {
                self.define_mnemonic(system_name, mnemonic.as_ref(), states)
            }
            Clause::CallConvention { bits, mnemonic } => {
                let bits = self.count(bits);
                self.define_or_break(mnemonic, bits.map(|bits| Symbol::Mnemonic(Mnemonic::Convention(bits))));
            }
            Clause::Alphabet { name, alphabet } => {
                let alphabet = self.alphabet(name, alphabet);
                self.define_or_break(name, alphabet.map(|alphabet| Symbol::Alphabet(Rc::new(alphabet))));
            }
            Clause::SymbolicCharacters { groups, alphabet } => {
                let alphabet = self.optional(alphabet.as_ref(), Self::resolve_alphabet)?;
                self.symbolic_names(groups, span, |this, ordinal| {
                    Some(Literal::Repeated(vec![this.character(ordinal, alphabet.as_deref())?]))
                });
            }
            Clause::SymbolicConstants(groups) => self.symbolic_names(groups, span, Self::constant),
            Clause::Class { name, ranges, alphabet } => {
                let alphabet = self.optional(alphabet.as_ref(), Self::resolve_alphabet)?;
                let members = self.class(ranges, alphabet.as_deref());
                self.define_or_break(name, members.map(|members| Symbol::Class(Rc::new(members))));
            }
            Clause::Locale { name, locale } => {
                let locale = self.constant(locale);
                self.define_or_break(name, locale.map(Symbol::Locale));
            }
            Clause::Currency { sign, symbol } => self.currency(sign, symbol.as_ref())?,
            Clause::Function { name, .. }
                if Intrinsic::named(name.text()).is_some() && self.dialect.words.has_function(name.text()) =>
            {
                self.error(span, ConfigurationMessage::IntrinsicAsUserFunction { name: name.to_string() });
            }
            Clause::Function { name, .. } | Clause::Program { name, .. }
                if matches!(self.peek(&name.clone().into()), Some(Symbol::Function(_) | Symbol::Program(_))) =>
            {
                self.warn(
                    Warning::Others,
                    name.span,
                    ConfigurationMessage::RepeatedInRepository { name: name.to_string() },
                );
            }
            Clause::Function { name, external_name } => {
                let external = self.external_name(name, external_name.as_ref());
                self.define_or_break(name, external.map(Symbol::Function));
            }
            Clause::Program { name, external_name } => {
                let external = self.external_name(name, external_name.as_ref());
                self.define_or_break(name, external.map(Symbol::Program));
            }
            Clause::Comment => {}
        }
        Some(())
    }

    /// The items of CRT STATUS and CURSOR, once the data is declared.
    pub fn check_screen_registers(&mut self) {
        let Configuration { crt_status, cursor, .. } = self.scope.configuration.clone();
        for (name, lengths, message) in [
            (crt_status, &[3, 4][..], ConfigurationMessage::CrtStatusLength),
            (cursor, &[4, 6], ConfigurationMessage::CursorLength),
        ] {
            let Some(name) = name.filter(|_| self.program().parent.is_none()) else { continue };
            let Some(item) = self.resolve_item(&name).map(|item| self.item(item)) else { continue };
            let fits = match item.format {
                Format::Numeric(numeric) => numeric.digits >= 4,
                _ => lengths.contains(&item.length),
            };
            if !fits {
                self.error(name.span(), message);
            }
        }
    }

    fn define_or_break(&mut self, name: &Name, symbol: Option<Symbol>) {
        self.define_global(name, symbol.unwrap_or(Symbol::Broken));
    }

    fn external_name(&mut self, name: &Name, written: Option<&ast::Expression>) -> Option<Vec<u8>> {
        if let Some(literal) = written {
            return self.text_constant(literal);
        }
        let known = self.unit.programs.values().find(|program| program.name.eq_ignore_ascii_case(name.text()));
        Some(known.map_or_else(|| name.word.written.as_bytes().to_vec(), |program| program.entries[0].name.clone()))
    }

    fn symbolic_names(
        &mut self,
        groups: &[(Vec<Name>, Vec<ast::Expression>)],
        span: Span,
        mut meaning: impl FnMut(&mut Self, &ast::Expression) -> Option<Literal>,
    ) {
        for (names, values) in groups {
            if names.len() != values.len() {
                self.error(
                    span,
                    ConfigurationMessage::SymbolicCountMismatch { names: names.len(), values: values.len() },
                );
            }
            for (position, name) in names.iter().enumerate() {
                let literal = values.get(position).and_then(|value| meaning(self, value));
                self.define_or_break(name, literal.map(Symbol::Constant));
            }
        }
    }

    fn currency(&mut self, sign: &ast::Expression, symbol: Option<&ast::Expression>) -> Option<()> {
        let text = self.text_constant(sign)?;
        let shown = match text[..] {
            [shown] => shown,
            _ if text.trim_ascii().is_empty() || text.iter().any(|byte| b"0123456789+-,.*".contains(byte)) => {
                return self.fail(sign.span, ConfigurationMessage::InvalidCurrencySign);
            }
            _ if symbol.is_some() => self.unsupported(sign.span, Unsupported::LongCurrencySign).unwrap_or(b'$'),
            _ => return self.fail(sign.span, ConfigurationMessage::LongCurrencySignWithoutSymbol),
        };
        let written = symbol.unwrap_or(sign);
        let symbol = self.character(written, None)?;
        if b"0123456789ABCDENPRSVXZ +-,.*/;()='\"".contains(&symbol.to_ascii_uppercase()) {
            return self.fail(
                written.span,
                ConfigurationMessage::InvalidCurrencySymbol { symbol: symbol.escape_ascii().to_string() },
            );
        }
        self.scope.configuration.symbols.currency = shown;
        self.scope.configuration.currency_symbol = Some(symbol);
        Some(())
    }
}
