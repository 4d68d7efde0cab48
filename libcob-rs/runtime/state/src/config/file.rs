//! Run-time configuration files.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::setting::Setting;
use super::settings::{ALIASES, ALL};

use ferrocob_os::environment;
use ferrocob_os::raw::{lossy, path_of};

/// GnuCOBOL installs these for other files to include. They set nothing.
const STANDARD_FILES: [&str; 2] = ["runtime.cfg", "runtime_empty.cfg"];

#[derive(Default)]
pub struct Configured {
    /// By the name of the setting's variable.
    pub values: BTreeMap<&'static str, Stated>,
    pub files: Vec<PathBuf>,
}

#[derive(Clone)]
pub struct Stated {
    /// Nothing after `reset`.
    pub value: Option<Vec<u8>>,
    /// The number of its file among `files`.
    pub file: usize,
}

impl Configured {
    pub const NOTHING: Configured = Configured { values: BTreeMap::new(), files: Vec::new() };
}

#[derive(Default)]
struct Reader {
    configured: Configured,
    /// The files that are being read.
    open: Vec<PathBuf>,
    errors: String,
}

/// Reads COB_RUNTIME_CONFIG, or else `runtime.cfg` in COB_CONFIG_DIR if there is one.
pub fn read() -> Result<Configured, String> {
    let mut reader = Reader::default();
    let outcome = match (variable("COB_RUNTIME_CONFIG"), variable("COB_CONFIG_DIR")) {
        (Some(path), _) => reader.include(&path, false),
        (None, Some(directory)) => reader.include(&directory.join("runtime.cfg"), true),
        (None, None) => Ok(()),
    };
    if let Err(error) = outcome {
        reader.errors += &(error + "\n");
    }
    if reader.errors.is_empty() { Ok(reader.configured) } else { Err(reader.errors) }
}

fn variable(name: &str) -> Option<PathBuf> {
    environment::get(name.as_bytes()).filter(|value| !value.is_empty()).map(|value| path_of(&value))
}

impl Reader {
    fn include(&mut self, name: &Path, is_optional: bool) -> Result<(), String> {
        let beside = self.open.last().and_then(|including| including.parent()).map(Path::to_owned);
        let elsewhere =
            [beside, variable("COB_CONFIG_DIR")].into_iter().flatten().map(|directory| directory.join(name));
        let path =
            std::iter::once(name.to_owned()).chain(elsewhere).find(|path| path.exists()).unwrap_or(name.to_owned());
        let (identity, text) = match path.canonicalize().and_then(|identity| Ok((identity, std::fs::read(&path)?))) {
            Ok(found) => found,
            Err(_) if is_optional || STANDARD_FILES.iter().any(|standard| name == Path::new(standard)) => return Ok(()),
            Err(error) => return Err(format!("{}: {error}", path.display())),
        };
        if self.open.contains(&identity) {
            return Err(format!("{} includes itself", path.display()));
        }
        self.open.push(identity);
        let file = self.configured.files.len();
        self.configured.files.push(path.clone());
        for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
            if let Err(error) = self.apply(line.trim_ascii(), file) {
                // Writing to a string cannot fail.
                _ = writeln!(self.errors, "{}:{}: {error}", path.display(), index + 1);
            }
        }
        self.open.pop();
        Ok(())
    }

    fn apply(&mut self, line: &[u8], file: usize) -> Result<(), String> {
        if matches!(line, [] | [b'#', ..]) {
            return Ok(());
        }
        let (keyword, rest) = split_word(line);
        let keyword = lossy(keyword);
        let value = value_in(rest);
        match keyword.to_ascii_lowercase().as_str() {
            "include" | "includeif" | "setenv" | "unsetenv" | "reset" if value.is_empty() => {
                return Err(format!("'{keyword}' needs a value"));
            }
            "include" => self.include(&path_of(&value), false)?,
            "includeif" => self.include(&path_of(&value), true)?,
            "setenv" => {
                let (name, value) = split_word(rest);
                environment::set(name, &value_in(value));
            }
            "unsetenv" => environment::unset(&value),
            "reset" => _ = self.configured.values.insert(find(&lossy(&value))?.variable, Stated { value: None, file }),
            _ => {
                let alias = ALIASES.iter().find(|alias| alias.name.eq_ignore_ascii_case(&keyword));
                let setting = find(alias.map_or(&keyword, |alias| alias.variable))?;
                if !rest.is_empty() {
                    let value = alias.map_or(value.clone(), |alias| alias.translate(value));
                    setting.check(&value)?;
                    self.configured.values.insert(setting.variable, Stated { value: Some(value), file });
                }
            }
        }
        Ok(())
    }
}

fn find(name: &str) -> Result<&'static Setting, String> {
    let is_named =
        |setting: &&Setting| [setting.variable, setting.parameter].iter().any(|own| own.eq_ignore_ascii_case(name));
    ALL.iter().find(is_named).ok_or_else(|| format!("unknown configuration tag '{name}'"))
}

/// The first word, and what follows the spaces, colon or equals sign after it.
fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let is_gap = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b':' | b'=');
    let (word, rest) = text.split_at(text.iter().position(is_gap).unwrap_or(text.len()));
    (word, &rest[rest.iter().take_while(|byte| is_gap(byte)).count()..])
}

/// A value ends at a space or a comment, unless it is in quotes.
fn value_in(text: &[u8]) -> Vec<u8> {
    let value = match text {
        [quote @ (b'"' | b'\''), rest @ ..] => rest.split(|byte| byte == quote).next(),
        _ => text.split(|&byte| byte.is_ascii_whitespace() || byte == b'#').next(),
    };
    environment::expand(value.unwrap_or_default())
}
