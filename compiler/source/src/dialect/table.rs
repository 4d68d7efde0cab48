//! The layout that `options.txt`, `words.txt` and `builtins.txt` share.

/// The families of dialects, each of which has a column.
pub(super) const FAMILIES: [&str; 13] = [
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
pub(super) const FIRST_VENDOR: usize = 5;

pub(super) fn rows(table: &'static str) -> impl Iterator<Item = &'static str> {
    table.lines().filter(|line| !line.starts_with('#'))
}
