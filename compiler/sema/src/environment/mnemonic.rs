//! Devices, printer features and switches, and the names that SPECIAL-NAMES gives them.

use ferrocob_source::WordClass;
use ferrocob_syntax::ast::Name;

use crate::checker::Checker;
use crate::message::ConfigurationMessage;
use crate::model::Stream;
use crate::name::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mnemonic {
    Input,
    Output(Stream),
    Console,
    Screen,
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    EnvironmentName,
    EnvironmentValue,
    /// A channel, TOP or FORMFEED.
    NewPage,
    /// CSP.
    NoSpacing,
    Switch(u8),
    /// The bits of a CALL-CONVENTION.
    Convention(usize),
}

impl Mnemonic {
    fn of_system(name: &str) -> Option<Mnemonic> {
        let numbered =
            |prefix: &str, most: u8| name.strip_prefix(prefix)?.parse().ok().filter(|number| *number <= most);
        Some(match name {
            "SYSIN" | "SYSIPT" | "STDIN" => Mnemonic::Input,
            "SYSOUT" | "SYSLIST" | "SYSLST" | "STDOUT" | "PRINT" => Mnemonic::Output(Stream::Output),
            "SYSERR" | "STDERR" => Mnemonic::Output(Stream::Error),
            "PRINTER" | "PRINTER-1" => Mnemonic::Output(Stream::Printer),
            "SYSPCH" | "SYSPUNCH" => Mnemonic::Output(Stream::Punch),
            "CONSOLE" | "TERMINAL" => Mnemonic::Console,
            "CRT" | "CRT-UNDER" => Mnemonic::Screen,
            "COMMAND-LINE" => Mnemonic::CommandLine,
            "ARGUMENT-NUMBER" => Mnemonic::ArgumentNumber,
            "ARGUMENT-VALUE" => Mnemonic::ArgumentValue,
            "ENVIRONMENT-NAME" => Mnemonic::EnvironmentName,
            "ENVIRONMENT-VALUE" => Mnemonic::EnvironmentValue,
            "FORMFEED" | "TOP" => Mnemonic::NewPage,
            "CSP" => Mnemonic::NoSpacing,
            _ if name.len() == 3 && numbered("C", 12).or(numbered("S", 5)).is_some() => Mnemonic::NewPage,
            _ => Mnemonic::Switch(match name.strip_prefix("SWITCH-").map(str::as_bytes) {
                Some(&[letter @ b'A'..=b'Z']) => letter - b'A' + 11,
                _ => numbered("SWITCH-", 36)
                    .or(numbered("SW-", 15))
                    .or(numbered("SW", 15))
                    .or(numbered("USW-", 31))
                    .or(numbered("UPSI-", 8))?,
            }),
        })
    }
}

impl Checker<'_> {
    pub(super) fn define_mnemonic(&mut self, system_name: &Name, mnemonic: Option<&Name>, states: &[(bool, Name)]) {
        let meaning =
            Mnemonic::of_system(system_name.text()).filter(|_| self.dialect.words.has_system_name(system_name.text()));
        if meaning.is_none() {
            self.error(
                system_name.span,
                ConfigurationMessage::UnknownSystemName { system_name: system_name.to_string() },
            );
        }
        if let Some(name) = mnemonic {
            self.define_global(name, meaning.map_or(Symbol::Broken, Symbol::Mnemonic));
        }
        if let Some((_, name)) = states.iter().skip(1).find(|(on, _)| *on == states[0].0).or(states.get(2)) {
            self.tolerate(name.span, ConfigurationMessage::RepeatedSwitchStatus);
        }
        for (on, name) in states {
            let symbol = match meaning {
                Some(Mnemonic::Switch(number)) => Some(Symbol::SwitchState { number, on: *on }),
                Some(_) => self.fail(name.span, ConfigurationMessage::StatusOfNonSwitch),
                None => None,
            };
            self.define_global(name, symbol.unwrap_or(Symbol::Broken));
        }
    }

    /// What a mnemonic name or a system name stands for. Nothing is reported.
    pub fn peek_mnemonic(&self, name: &Name) -> Option<Mnemonic> {
        match self.candidates(&name.clone().into()).first().map(|found| &found.symbol) {
            Some(Symbol::Mnemonic(meaning)) => Some(*meaning),
            Some(_) => None,
            None if name.word.class == WordClass::User => None,
            None => Mnemonic::of_system(name.text()),
        }
    }

    pub fn resolve_mnemonic(&mut self, name: &Name) -> Option<Mnemonic> {
        let known = self
            .peek_mnemonic(name)
            .or_else(|| Mnemonic::of_system(name.text()).filter(|_| name.word.class != WordClass::User));
        known.or_else(|| self.resolve_as(&name.clone().into(), "a mnemonic name", |_| None))
    }
}
