//! What `--version`, `--info` and the `--list` options print.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::system;
use ferrocob_source::{Dialect, WordClass};
use ferrocob_values::intrinsic::Intrinsic;

use crate::failure::Result;
use crate::installation::Installation;
use crate::options::List;
use crate::toolchain;

/// The release of GnuCOBOL whose behaviour is matched.
pub const GNUCOBOL_LEVEL: &str = "3.2.0";
const DEVICES: &str = "SYSIN SYSIPT STDIN SYSOUT SYSLIST SYSLST SYSPCH SYSPUNCH STDOUT PRINT PRINTER PRINTER-1 SYSERR \
    STDERR CONSOLE CSP FORMFEED TOP CALL-CONVENTION";

/// Makefiles take the last word of the first line for GnuCOBOL's version.
pub fn version(command: &str) -> String {
    let own = env!("CARGO_PKG_VERSION");
    format!(
        "{command} (Ferrocob {own}) compatible with GnuCOBOL {GNUCOBOL_LEVEL}\nFree software under the MIT licence.\n"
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

pub fn list(list: List, dialect: &Dialect) -> String {
    let (heading, rows): (_, Vec<String>) = match list {
        List::Reserved => {
            let row = |(word, class)| {
                format!("{word:<32}{}", if class == WordClass::Reserved { "" } else { "(context sensitive)" })
            };
            ("Reserved Words", dialect.words.list().into_iter().map(row).collect())
        }
        List::Intrinsics => {
            let signatures = Intrinsic::ALL.iter().map(|function| function.signature());
            let named =
                signatures.filter(|function| !function.name.contains(' ') && dialect.words.has_function(function.name));
            let row = |name, least, most| format!("{name:<32}{}", count(least, most));
            (
                "Intrinsic Function              Arguments",
                named.map(|f| row(f.name, f.least_arguments, f.most_arguments)).collect(),
            )
        }
        List::System => {
            let row = |routine: &system::Routine| {
                format!("{:<32}{}", routine_name(routine.name), count(routine.least_arguments, routine.most_arguments))
            };
            ("System Routine                  Arguments", system::ROUTINES.iter().map(row).collect())
        }
        List::Mnemonics => {
            let channels =
                (1..=12).map(|number| format!("C{number:02}")).chain((1..=5).map(|number| format!("S{number:02}")));
            let switches = (0..=36).map(|number| format!("SWITCH-{number}"));
            let names = DEVICES.split(' ').map(str::to_owned).chain(channels).chain(switches);
            ("System Names", names.filter(|name| dialect.words.has_system_name(name)).collect())
        }
        List::Registers => ("Special Registers", dialect.words.registers().map(str::to_owned).collect()),
        List::Exceptions => {
            ("Exception Names", Exception::ALL.iter().map(|exception| exception.name().to_owned()).collect())
        }
    };
    rows.iter().fold(format!("\n{heading}\n"), |text, row| text + row.trim_end() + "\n")
}

fn routine_name(name: &[u8]) -> String {
    match name {
        [number] => format!("X\"{number:02X}\""),
        _ => name.escape_ascii().to_string(),
    }
}

fn count(least: usize, most: usize) -> String {
    match most {
        usize::MAX => format!("{least} or more"),
        _ if most == least => least.to_string(),
        _ => format!("{least} to {most}"),
    }
}
