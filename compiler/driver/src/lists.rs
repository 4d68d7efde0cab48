//! What the `--list` options print, in the columns that scripts written for GnuCOBOL read.

use ferrocob_abi::system;
use ferrocob_source::{Dialect, WordClass, exception};
use ferrocob_values::intrinsic::Intrinsic;

use crate::options::List;

const DEVICES: &str = "SYSIN SYSIPT STDIN SYSOUT SYSLIST SYSLST SYSPCH SYSPUNCH STDOUT PRINT PRINTER PRINTER-1 SYSERR \
    STDERR CONSOLE ALTERNATE-CONSOLE";

pub fn list(list: List, dialect: &Dialect) -> String {
    let words = &dialect.words;
    let rows: Vec<String> = match list {
        List::Reserved => {
            let row = |(word, class)| {
                format!("{word:<32}Yes{}", if class == WordClass::Reserved { "" } else { " (Context sensitive)" })
            };
            headed("Reserved Words                  Implemented", words.list().into_iter().map(row))
        }
        List::Intrinsics => {
            let mut functions: Vec<_> = Intrinsic::ALL.iter().map(|function| function.signature()).collect();
            functions.retain(|function| !function.name.contains(' ') && words.has_function(function.name));
            functions.sort_by_key(|function| function.name);
            let rows = functions.iter().map(|function| {
                format!(
                    "{:<32}{:<16}{}",
                    function.name,
                    "Yes",
                    count(function.least_arguments, function.most_arguments)
                )
            });
            headed("Intrinsic Function              Implemented     Parameters", rows)
        }
        List::System => {
            let row = |routine: &system::Routine| {
                format!("{:<32}{}", routine_name(routine.name), count(routine.least_arguments, routine.most_arguments))
            };
            headed("System routine                  Parameters\n", system::ROUTINES.iter().map(row))
        }
        List::Mnemonics => {
            let devices = DEVICES.split(' ').map(|name| (name.to_owned(), "device"));
            let channels =
                (1..=12).map(|number| format!("C{number:02}")).chain((1..=5).map(|number| format!("S{number:02}")));
            let features = channels.chain(["CSP", "FORMFEED", "TOP", "CALL-CONVENTION"].map(str::to_owned));
            let switches = (0..=36).map(|number| (format!("SWITCH-{number}"), "switch"));
            let names = devices.chain(features.map(|name| (name, "feature"))).chain(switches);
            let names = names.filter(|(name, _)| words.has_system_name(name));
            headed("System names", names.map(|(name, kind)| format!("{name:<32}{kind} name")))
        }
        List::Registers => {
            let row = |name: &str| match name.strip_suffix("-OF") {
                Some(phrase) => format!("{:<32}Yes", format!("'{phrase} OF' phrase")),
                None => format!("{name:<32}Yes"),
            };
            headed("Internal registers              Implemented", words.registers().map(row))
        }
        List::Exceptions => {
            let rows = exception::groups().flat_map(|(group, members)| {
                std::iter::once(format!("  {group}")).chain(members.map(move |member| format!("    {group}-{member}")))
            });
            headed("Exception Name\nEC-ALL", rows)
        }
    };
    format!("\n{}\n", rows.join("\n"))
}

fn headed(heading: &str, rows: impl Iterator<Item = String>) -> Vec<String> {
    std::iter::once(heading.to_owned()).chain(rows).collect()
}

fn routine_name(name: &[u8]) -> String {
    match name {
        [number] => format!("X\"{number:02X}\""),
        _ => name.escape_ascii().to_string(),
    }
}

fn count(least: usize, most: usize) -> String {
    match most {
        usize::MAX => "Unlimited".to_owned(),
        _ if most == least => least.to_string(),
        _ => format!("{least} - {most}"),
    }
}
