//! What `--version` and `--info` print.

use ferrocob_abi::release;
pub use ferrocob_abi::release::GNUCOBOL_LEVEL;

use crate::failure::Result;
use crate::installation::Installation;
use crate::toolchain;

/// Scripts take the third word, the last word or the first number of the first line for GnuCOBOL's version.
pub fn version(command: &str) -> String {
    let own = env!("CARGO_PKG_VERSION");
    format!(
        "{command} (Ferrocob/GnuCOBOL-compatible) {GNUCOBOL_LEVEL}\nFerrocob {own}\nFree software under the MIT licence.\n"
    )
}

pub fn build() -> Result<String> {
    let installation = Installation::find()?;
    let set = |variable| std::env::var(variable).unwrap_or_default();
    let rows = [
        ("code generator", "LLVM".to_owned()),
        ("COB_CC", toolchain::c_compiler().join(" ")),
        ("COB_CFLAGS", format!("-I{}", installation.include_directory().display())),
        ("COB_DEBUG_FLAGS", "-g".to_owned()),
        ("COB_LDFLAGS", set("COB_LDFLAGS")),
        ("COB_LIBS", format!("-L{} -lcob", installation.library_directory().display())),
        ("COB_CONFIG_DIR", installation.config_directory().display().to_string()),
        ("COB_COPY_DIR", installation.copy_directory().display().to_string()),
        ("COB_MSG_FORMAT", "GCC".to_owned()),
        ("COB_OBJECT_EXT", "o".to_owned()),
        ("COB_EXE_EXT", String::new()),
    ];
    Ok(release::table(&rows) + &release::table(release::FEATURES))
}
