//! What the commands and the runtime say about themselves.

/// The release of GnuCOBOL whose behaviour is matched.
pub const GNUCOBOL_LEVEL: &str = "3.2.0";
pub const OWN: &str = env!("CARGO_PKG_VERSION");

/// The rows of `--info` that depend on no installation. Build scripts look for these names, and for "disabled".
pub const FEATURES: &[(&str, &str)] = &[
    ("COB_MODULE_EXT", "so"),
    ("dynamic loading", "system"),
    ("64bit-mode", "yes"),
    ("BINARY-C-LONG", "8 bytes"),
    ("endianness", "little-endian"),
    ("native character set", "ASCII"),
    ("native EBCDIC", "no"),
    ("variable file format", "0"),
    ("sequential file handler", "built-in"),
    ("indexed file handler", "built in, format 2"),
    ("mathematical library", "built-in"),
    ("XML library", "built-in"),
    ("JSON library", "built-in"),
    ("extended screen I/O", "built-in"),
    ("mouse support", "no"),
];

pub fn table(rows: &[(&str, impl AsRef<str>)]) -> String {
    rows.iter().map(|(name, value)| format!("{name:<25}: {}\n", value.as_ref())).collect()
}
