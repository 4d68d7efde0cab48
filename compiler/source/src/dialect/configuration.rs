//! Choosing a dialect and changing it: `-std`, `-f` options and `-conf` files.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::options::Value;
use super::table::{FAMILIES, FIRST_VENDOR, rows};
use super::{BinarySize, Dialect, Feature, Support, Vocabulary};

const OPTIONS: &str = include_str!("options.txt");
const INCLUDE_DEPTH_LIMIT: usize = 16;

const RANGES: [(&str, RangeInclusive<u32>); 8] = [
    ("tab-width", 1..=12),
    ("text-column", 72..=255),
    ("word-length", 1..=63),
    ("literal-length", 1..=u32::MAX),
    ("numeric-literal-length", 1..=38),
    ("pic-length", 1..=255),
    ("file-id-size", 2..=8),
    ("rtncode-size", 2..=8),
];

/// Settings that are not one field of [`Dialect`].
const OTHER_SETTINGS: &[(&str, &str)] = &[
    ("name", "The dialect's name in messages"),
    ("standard-define", "No effect"),
    ("reserved-words", "Take the reserved words of another dialect"),
    ("reserved", "Reserve a WORD, or make WORD:OTHER a synonym"),
    ("not-reserved", "Free a reserved word"),
    ("intrinsics", "The functions that need no FUNCTION before them, or ALL"),
    ("intrinsic-function", "Add an intrinsic function"),
    ("not-intrinsic-function", "Take an intrinsic function away"),
    ("register", "Add a special register"),
    ("not-register", "Take a special register away"),
    ("system-name", "Add the name of a device or a switch"),
    ("not-system-name", "Take the name of a device or a switch away"),
    ("callfh", "The EXTFH handler of every file statement"),
    ("ibmcomp", "Binary items take 2, 4 or 8 bytes, and SYNCHRONIZED aligns them"),
    ("notrunc", "Neither binary-truncate nor pretty-display"),
    ("alternate-ebcdic", "The same as -febcdic-table=alternate"),
    ("larger-redefines-ok", "The same as -flarger-redefines=ok"),
    ("init-justified", "The same as -finit-justify"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SettingError {
    UnknownOption(String),
    BadValue { option: String, value: String, expected: String },
}

impl fmt::Display for SettingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownOption(option) => write!(f, "unknown dialect option '{option}'"),
            Self::BadValue { option, value, expected } => {
                write!(f, "invalid value '{value}' for '{option}'; it takes: {expected}")
            }
        }
    }
}

impl std::error::Error for SettingError {}

impl Default for Dialect {
    fn default() -> Self {
        Dialect::from_table("default", 0, false)
    }
}

impl Dialect {
    /// Every value of `-std`.
    pub fn standards() -> Vec<String> {
        let strict = FAMILIES[FIRST_VENDOR..].iter().map(|family| format!("{family}-strict"));
        FAMILIES.iter().map(|family| family.to_string()).chain(strict).collect()
    }

    pub fn standard(name: &str) -> Option<Dialect> {
        let strict_family = name.strip_suffix("-strict");
        let family = FAMILIES.iter().position(|family| *family == strict_family.unwrap_or(name))?;
        let is_vendor = family >= FIRST_VENDOR;
        (is_vendor || strict_family.is_none())
            .then(|| Dialect::from_table(name, family, is_vendor && strict_family.is_none()))
    }

    fn from_table(name: &str, family: usize, lax: bool) -> Dialect {
        let mut dialect = Dialect::blank(name, Vocabulary::new(family, lax));
        dialect.apply_column(0);
        dialect.apply_column(family);
        if lax {
            dialect.apply_column(FAMILIES.len());
        }
        dialect
    }

    fn apply_column(&mut self, column: usize) {
        for row in rows(OPTIONS).skip(1) {
            let mut cells = row.split_ascii_whitespace();
            if let (Some(option), Some(value)) = (cells.next(), cells.nth(column).filter(|value| *value != "=")) {
                self.set(option, value).expect("the table of options holds valid settings");
            }
        }
    }

    /// Whether [`Dialect::set`] knows the name.
    pub fn has_option(name: &str) -> bool {
        Dialect::option_names().any(|known| known == name)
    }

    pub fn option_names() -> impl Iterator<Item = &'static str> {
        let features = Feature::ALL.iter().map(|feature| feature.option_name());
        Dialect::described_options().map(|(name, _)| name).chain(features)
    }

    /// The name and meaning of each option that is not a [`Feature`].
    pub fn described_options() -> impl Iterator<Item = (&'static str, &'static str)> {
        Dialect::OPTIONS.iter().chain(OTHER_SETTINGS).copied()
    }

    /// Applies what follows `-f`: `NAME`, `no-NAME` or `NAME=value`.
    pub fn apply_flag(&mut self, flag: &str) -> Result<(), SettingError> {
        let (name, value) = match (flag.split_once('='), flag.strip_prefix("no-")) {
            (Some(setting), _) => setting,
            (None, Some(name)) if !Dialect::has_option(flag) => (name, "no"),
            (None, _) => (flag, "yes"),
        };
        // As with cobc's other options, the start of a name will do if no other name has it.
        match Dialect::option_names().filter(|known| known.starts_with(name)).collect::<Vec<_>>()[..] {
            [only] => self.set(only, value),
            _ => self.set(name, value),
        }
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        let bad = |expected: &str| SettingError::BadValue {
            option: name.into(),
            value: value.into(),
            expected: expected.into(),
        };
        if let Some((_, range)) = RANGES.iter().find(|(option, _)| *option == name)
            && !value.parse().is_ok_and(|number| range.contains(&number))
        {
            return Err(bad(&format!("a number from {} to {}", range.start(), range.end())));
        }
        let value = match (name, value) {
            ("assign-clause", "mf") => "dynamic",
            ("assign-clause", "ibm") => "external",
            _ => value,
        };
        if name == "relax-syntax-checks" && bool::parse(value) == Ok(true) {
            self.set("reference-out-of-declaratives", "+warning")?;
        }
        if let Some(result) = self.set_option(name, value) {
            return result.map_err(bad);
        }
        if let Some(&feature) = Feature::ALL.iter().find(|feature| feature.option_name() == name) {
            let support = Support::parse(value.trim_start_matches('+')).map_err(bad)?;
            let only_loosen = value.starts_with('+');
            self.features[feature as usize] = if only_loosen { support.min(self.support(feature)) } else { support };
            return Ok(());
        }
        let flag = || bool::parse(value).map_err(bad);
        match name {
            "name" => self.name = value.to_owned(),
            "standard-define" => drop(u32::parse(value).map_err(bad)?),
            "callfh" => self.file_handler = Some(value.to_owned()),

            "init-justified" => self.init_justify = flag()?,
            "notrunc" => (self.binary_truncate, self.pretty_display) = (!flag()?, !flag()?),
            "larger-redefines-ok" => self.set("larger-redefines", value)?,
            "alternate-ebcdic" => self.ebcdic_table = if flag()? { "alternate" } else { "default" }.into(),
            "ibmcomp" => {
                let on = flag()?;
                self.binary_size = if on { BinarySize::TwoFourEight } else { BinarySize::Smallest };
                self.set("synchronized-clause", if on { "ok" } else { "ignore" })?;
            }
            _ => self.words.set(name, value).ok_or_else(|| SettingError::UnknownOption(name.into()))?.map_err(bad)?,
        }
        Ok(())
    }

    /// Applies a `-conf` file. The errors are lines of the form `file:line: message`.
    ///
    /// A file that is not there but is named like one of GnuCOBOL's own, such as `mf.conf`, stands for that dialect.
    pub fn apply_file(&mut self, path: &Path) -> Result<(), Vec<String>> {
        let mut errors = Vec::new();
        if let Err(error) = self.include(path, &mut Vec::new(), &mut errors) {
            errors.push(error);
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    fn include(&mut self, path: &Path, open: &mut Vec<PathBuf>, errors: &mut Vec<String>) -> Result<(), String> {
        let beside = open.last().and_then(|parent| Some(parent.parent()?.join(path)));
        let configured = std::env::var_os("COB_CONFIG_DIR").map(|folder| Path::new(&folder).join(path));
        let Some(found) = [Some(path.to_owned()), beside, configured].into_iter().flatten().find(|path| path.is_file())
        else {
            return self
                .include_built_in(path)
                .ok_or_else(|| format!("{}: no such configuration file", path.display()));
        };
        if open.contains(&found) || open.len() >= INCLUDE_DEPTH_LIMIT {
            return Err(format!("{}: recursive inclusion", found.display()));
        }
        let bytes = std::fs::read(&found).map_err(|error| format!("{}: {error}", found.display()))?;
        open.push(found.clone());
        for (index, line) in String::from_utf8_lossy(&bytes).lines().enumerate() {
            let Some((name, value)) = setting(line) else { continue };
            let result = match name {
                "include" => self.include(Path::new(value), open, errors),
                "includeif" => self.include(Path::new(value), open, errors).or(Ok(())),
                _ => self.set(name, value).map_err(|error| error.to_string()),
            };
            errors.extend(result.err().map(|message| format!("{}:{}: {message}", found.display(), index + 1)));
        }
        open.pop();
        Ok(())
    }

    fn include_built_in(&mut self, path: &Path) -> Option<()> {
        let stem = path.file_stem()?.to_str()?;
        match path.extension()?.to_str()? {
            "conf" => *self = Dialect::standard(stem)?,
            "words" => self.set("reserved-words", stem).ok()?,
            "conf-inc" if stem == "lax" => {
                self.apply_column(FAMILIES.len());
                self.words.loosen();
            }
            _ => return None,
        }
        Some(())
    }
}

/// Splits `name: value # comment`. The colon is optional and the value may be quoted.
fn setting(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return None;
    }
    let (name, rest) = line.split_once([':', '=', ' ', '\t']).unwrap_or((line, ""));
    let rest = rest.trim_start_matches([':', '=', ' ', '\t']);
    let quoted = rest.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    Some((name, quoted.map_or_else(|| rest.split('#').next().unwrap_or(rest).trim_end(), |(value, _)| value)))
}
