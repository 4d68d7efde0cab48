//! The value of a setting.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::file;
use super::setting::{Kind, Setting, parse_flag, parse_integer};
use super::settings::{ALIASES, ALL};

use ferrocob_os::raw::lossy;
use ferrocob_os::{environment, stdio};

static CONFIGURED: OnceLock<file::Configured> = OnceLock::new();

/// Reads the configuration file, and ends the process if that is wrong. A bad variable only draws a message.
pub fn load() {
    let configured = file::read().unwrap_or_else(|errors| {
        stdio::write_error(format!("configuration error:\n{errors}").as_bytes());
        std::process::exit(1)
    });
    CONFIGURED.get_or_init(|| configured);
    for (name, value) in environment::with_prefix(b"COB_") {
        let setting = ALL.iter().find(|setting| setting.variable.as_bytes().strip_prefix(b"COB_") == Some(name));
        if let Some(complaint) = setting.filter(|_| !value.is_empty()).and_then(|setting| setting.check(value).err()) {
            stdio::write_error(format!("configuration error:\n{complaint}\n").as_bytes());
        }
    }
}

/// What `cobcrun --runtime-config` shows.
pub fn describe() -> String {
    let files = CONFIGURED.get().into_iter().flat_map(|configured| &configured.files);
    let sources = files.map(|file| format!("via  {}\n", file.display()));
    let settings = ALL.iter().map(|setting| {
        let (origin, value) = match (setting.in_environment(), setting.in_file()) {
            (Some(value), Some(_)) => ("Ovr", value),
            (Some(value), None) => ("env", value),
            (_, Some(value)) => ("cfg", value),
            _ => ("", (if setting.default.is_empty() { "not set" } else { setting.default }).into()),
        };
        let value = match parse_flag(&value).filter(|_| matches!(setting.kind, Kind::Flag | Kind::Word(["true", ..]))) {
            Some(is_on) => (if is_on { "yes" } else { "no" }).to_owned(),
            None => lossy(&value),
        };
        let default = if origin.is_empty() { " (default)" } else { "" };
        format!("{origin:>3}: {:<24}: {value}{default}\n", setting.variable)
    });
    sources.chain(settings).collect()
}

impl Setting {
    fn in_environment(&self) -> Option<Vec<u8>> {
        let own = environment::get(self.variable.as_bytes()).map(|value| environment::expand(&value));
        let aliased = || {
            let mut aliases = ALIASES.iter().filter(|alias| alias.variable == self.variable);
            aliases.find_map(|alias| Some(alias.translate(environment::get(alias.name.as_bytes())?)))
        };
        own.or_else(aliased).filter(|value| !value.is_empty() && self.check(value).is_ok())
    }

    fn in_file(&self) -> Option<Vec<u8>> {
        CONFIGURED.get()?.values.get(self.variable).cloned()
    }

    /// Nothing if it is not set and has no default.
    pub fn text(&self) -> Option<Vec<u8>> {
        let default = || (!self.default.is_empty()).then(|| self.default.into());
        self.in_environment().or_else(|| self.in_file()).or_else(default)
    }

    pub fn path(&self) -> Option<PathBuf> {
        self.text().map(|text| OsString::from_vec(text).into())
    }

    pub fn flag(&self) -> bool {
        self.text().and_then(|text| parse_flag(&text)).unwrap_or(false)
    }

    pub fn integer(&self) -> i64 {
        self.text().and_then(|text| parse_integer(&text)).unwrap_or(0)
    }

    pub fn is(&self, word: &str) -> bool {
        self.text().is_some_and(|text| text.eq_ignore_ascii_case(word.as_bytes()))
    }
}
