//! Dialects as data. Later stages ask for an option or a feature, never for a dialect's name.
//!
//! `options.txt`, `words.txt` and `builtins.txt` hold the tables; options have GnuCOBOL's names.

mod call_rules;
mod configuration;
mod ebcdic;
mod feature;
mod options;
mod vocabulary;

pub use configuration::SettingError;
pub use feature::{Feature, Support};
pub use options::{
    AssignClause, BinaryByteOrder, BinarySize, CallRules, Collation, DecimalCommaInData, DefaultByte, Dialect, Fold,
    Format, ScreenRules, SignEncoding, SubscriptCheck,
};
pub use vocabulary::{Vocabulary, WordClass};

/// The columns of the tables.
const FAMILIES: [&str; 13] = [
    "default",
    "cobol85",
    "cobol2002",
    "cobol2014",
    "xopen",
    "ibm",
    "mvs",
    "mf",
    "acu",
    "rm",
    "realia",
    "bs2000",
    "gcos",
];

/// The families from here on are vendors' compilers, which have a plain and a strict form.
const FIRST_VENDOR: usize = 5;

fn rows(table: &'static str) -> impl Iterator<Item = &'static str> {
    table.lines().filter(|line| !line.starts_with('#'))
}
