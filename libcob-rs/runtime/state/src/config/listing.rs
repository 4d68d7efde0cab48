//! What `cobcrun --runtime-config` shows, in GnuCOBOL's layout.

use ferrocob_abi::release::GNUCOBOL_LEVEL;
use ferrocob_os::environment;
use ferrocob_os::raw::lossy;

use super::file::Stated;
use super::lookup::with_configured;
use super::setting::{Kind, Setting, parse_flag, parse_integer};
use super::settings::{ALL, EXIT_MSG, HEADINGS, SQL_TIMEOUT, SQL_URL};

const SYSTEM_VARIABLES: [&str; 4] = ["USERNAME", "LANG", "OSTYPE", "TERM"];

pub fn describe() -> String {
    let mut text = format!("GnuCOBOL {GNUCOBOL_LEVEL} runtime configuration (Ferrocob)\n");
    for (index, file) in with_configured(|configured| configured.files.clone()).iter().enumerate() {
        let lead = if index == 0 { "via".to_owned() } else { index.to_string() };
        text += &format!("{lead:>4}  {}\n", file.display());
    }
    for setting in ALL {
        if let Some((heading, _)) = HEADINGS.iter().find(|(_, first)| first.variable == setting.variable) {
            text += &format!("\n {heading}\n");
        }
        text += &match (setting.in_environment(), setting.in_file()) {
            (Some(value), Some(_)) => row("Ovr", setting.variable, &shown(setting, &value), ""),
            (Some(value), None) => row("env", setting.variable, &shown(setting, &value), ""),
            (None, Some(Stated { value: Some(value), file })) => {
                let origin = if file == 0 { String::new() } else { format!("{file} ") };
                row(&origin, setting.parameter, &shown(setting, &value), "")
            }
            // GnuCOBOL's list does not have these.
            (None, _) if [SQL_URL.variable, SQL_TIMEOUT.variable].contains(&setting.variable) => String::new(),
            (None, _) if setting.default.is_empty() => row("", setting.variable, "not set", " "),
            (None, Some(_)) => row("", setting.variable, &shown_default(setting), " (reset)"),
            (None, None) => row("", setting.variable, &shown_default(setting), " (default)"),
        };
    }
    text += "\n System configuration\n";
    for name in SYSTEM_VARIABLES {
        text += &match environment::get(name.as_bytes()) {
            Some(value) => row("env", name, &format!("'{}'", lossy(&value)), ""),
            None => row("", name, "not set", " "),
        };
    }
    text
}

fn row(origin: &str, name: &str, value: &str, remark: &str) -> String {
    format!("{origin:>4}: {name:<23}: {value:<8}{remark}\n")
}

fn shown_default(setting: &Setting) -> String {
    let is_as_written =
        setting.is_size() || matches!(setting.kind, Kind::Text) && setting.variable != EXIT_MSG.variable;
    if is_as_written { setting.default.to_owned() } else { shown(setting, setting.default.as_bytes()) }
}

fn shown(setting: &Setting, value: &[u8]) -> String {
    match (setting.kind, parse_flag(value), parse_integer(value)) {
        // It may hold a password.
        _ if setting.variable == SQL_URL.variable => "set".to_owned(),
        (Kind::Flag | Kind::Word(["true", ..]), Some(is_on), _) => (if is_on { "yes" } else { "no" }).to_owned(),
        (Kind::Word(["true", ..]), ..) => lossy(value).to_ascii_lowercase(),
        (Kind::Word(_), ..) => lossy(value).to_ascii_uppercase(),
        (_, _, Some(size)) if setting.is_size() => {
            let unit = [(30, "GB"), (20, "MB"), (10, "KB")]
                .into_iter()
                .find(|(shift, _)| size > 1 << shift && size % (1 << shift) == 0);
            unit.map_or(size.to_string(), |(shift, unit)| format!("{} {unit}", size >> shift))
        }
        (Kind::Text | Kind::Date, ..) => format!("'{}'", lossy(value)),
        _ => lossy(value),
    }
}

impl Setting {
    fn is_size(&self) -> bool {
        matches!(self.kind, Kind::Integer(..)) && self.default.ends_with(['K', 'M'])
    }
}
