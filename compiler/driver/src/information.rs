//! What `--version` and `--info` print.

use crate::failure::Result;
use crate::installation::Installation;
use crate::toolchain;

/// The release of GnuCOBOL whose behaviour is matched.
pub const GNUCOBOL_LEVEL: &str = "3.2.0";

/// Scripts take the third word, the last word or the first number of the first line for GnuCOBOL's version.
pub fn version(command: &str) -> String {
    let own = env!("CARGO_PKG_VERSION");
    format!(
        "{command} (Ferrocob/GnuCOBOL-compatible) {GNUCOBOL_LEVEL}\nFerrocob {own}\nFree software under the MIT licence.\n"
    )
}

pub fn build() -> Result<String> {
    let installation = Installation::find()?;
    let directory = &installation.directory;
    let rows = [
        ("code generator", "LLVM".to_owned()),
        ("COB_CC", toolchain::c_compiler().join(" ")),
        ("COB_CFLAGS", format!("-I{}", installation.include_directory().display())),
        ("COB_LIBS", format!("-L{} -lferrocob", directory.display())),
        ("COB_COPY_DIR", directory.join("copy").display().to_string()),
        ("COB_OBJECT_EXT", "o".to_owned()),
        ("COB_MODULE_EXT", "so".to_owned()),
        ("64bit-mode", "yes".to_owned()),
        ("BINARY-C-LONG", "8 bytes".to_owned()),
        ("endianness", "little-endian".to_owned()),
        ("native character set", "ASCII".to_owned()),
        ("sequential file handler", "built-in".to_owned()),
        ("indexed file handler", "built in, format 2".to_owned()),
    ];
    Ok(rows.iter().map(|(name, value)| format!("{name:<25}: {value}\n")).collect())
}
