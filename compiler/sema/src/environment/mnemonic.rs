//! Devices, printer features and switches, and the names that SPECIAL-NAMES gives them.

use ferrocob_syntax::ast::Name;

use crate::message::ConfigurationMessage;
use crate::name::{Mnemonic, Resolver, Symbol};

pub fn define_mnemonic(resolver: &mut Resolver, system_name: &Name, mnemonic: Option<&Name>, states: &[(bool, Name)]) {
    let meaning =
        Mnemonic::of_system(system_name.text()).filter(|_| resolver.dialect.words.has_system_name(system_name.text()));
    if meaning.is_none() {
        resolver
            .error(system_name.span, ConfigurationMessage::UnknownSystemName { system_name: system_name.to_string() });
    }
    if let Some(name) = mnemonic {
        resolver.define_global(name, meaning.map_or(Symbol::Broken, Symbol::Mnemonic));
    }
    if let Some((_, name)) = states.iter().skip(1).find(|(on, _)| *on == states[0].0).or(states.get(2)) {
        resolver.tolerate(name.span, ConfigurationMessage::RepeatedSwitchStatus);
    }
    for (on, name) in states {
        let symbol = match meaning {
            Some(Mnemonic::Switch(number)) => Some(Symbol::SwitchState { number, on: *on }),
            Some(_) => resolver.fail(name.span, ConfigurationMessage::StatusOfNonSwitch),
            None => None,
        };
        resolver.define_global(name, symbol.unwrap_or(Symbol::Broken));
    }
}
