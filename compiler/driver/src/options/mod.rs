//! What the command line and the environment ask of `cobc`.

mod arguments;
mod flags;
pub mod help;
pub mod spelling;
mod warnings;

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use ferrocob_codegen::{Bitcode, Level};
use ferrocob_source::{Dialect, SourceOptions};

pub use arguments::{Arguments, Emit};
pub use flags::Flags;
pub use warnings::Warnings;

use crate::failure::{Failure, Result};
use crate::input::Kind;
use crate::installation::COPYBOOKS;
use crate::instrument::GcovVersion;

pub struct Options {
    pub arguments: Arguments,
    pub goal: Goal,
    pub source: SourceOptions,
    pub codegen: ferrocob_codegen::Options,
    pub flags: Flags,
    pub warnings: Warnings,
    /// Under `--coverage`.
    pub gcov: Option<GcovVersion>,
}

/// What is made of the inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Preprocessed,
    /// Nothing but a rule for make.
    Dependencies,
    /// Nothing but diagnostics.
    Check,
    Emitted(Emit),
    /// Assembly within a C file.
    C,
    Assembly,
    Object,
    /// A module of each input.
    Modules,
    /// One module of all.
    Library,
    Executable,
}

#[derive(Clone, Copy)]
pub enum List {
    Reserved,
    Intrinsics,
    Mnemonics,
    Registers,
    System,
    Exceptions,
}

impl Options {
    pub fn new(arguments: Arguments) -> Result<Options> {
        // With no option that says what to make, the name of the output does.
        let is_open = !(arguments.executable || arguments.module || arguments.library);
        let implied = arguments.output.as_ref().filter(|_| is_open).and_then(|output| output.extension()?.to_str());
        if arguments.gentable.is_some() {
            return Err(Failure::new(
                "--gentable is not supported; -febcdic-table takes a file of 256 or 512 bytes in hexadecimal",
            ));
        }
        let mut source = SourceOptions {
            dialect: dialect(&arguments)?,
            copy_paths: arguments
                .include
                .iter()
                .cloned()
                .chain(["COB_COPY_DIR", "COBCPY"].into_iter().flat_map(paths_in))
                .collect(),
            copy_extensions: arguments
                .ext
                .iter()
                .map(|extension| extension.trim_start_matches('.').to_owned())
                .collect(),
            defines: arguments.defines.clone(),
            first_copybooks: arguments.copy.clone(),
            allows_missing_copybooks: arguments.generated_dependencies,
            built_in_copybooks: COPYBOOKS,
            executable: arguments.executable,
            debug: arguments.debug,
            ..SourceOptions::default()
        };
        let mut flags = Flags { source_location: arguments.debug, ..Flags::default() };
        flags.style.is_coloured = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none();
        flags.listing.has_symbols = arguments.tsymbols || arguments.cross_reference;
        for flag in &arguments.flags {
            flags.apply(flag, &mut source)?;
        }
        if let Some(size) = &arguments.file_id_size {
            source.dialect.set("file-id-size", size).map_err(Failure::new)?;
        }
        let goal = match &arguments {
            Arguments { only_dependencies: true, .. } => Goal::Dependencies,
            Arguments { preprocess: true, .. } => Goal::Preprocessed,
            _ if flags.syntax_only => Goal::Check,
            Arguments { emit: Some(kind), .. } => Goal::Emitted(*kind),
            Arguments { translate_to_c: true, .. } => Goal::C,
            Arguments { assembly: true, .. } => Goal::Assembly,
            Arguments { object: true, .. } => Goal::Object,
            Arguments { executable: true, .. } => Goal::Executable,
            _ if implied == Some("c") => Goal::C,
            _ if implied == Some("o") => Goal::Object,
            _ if implied == Some("s") => Goal::Assembly,
            _ if implied == Some("i") => Goal::Preprocessed,
            Arguments { library, output, .. } if *library || output.is_some() => Goal::Library,
            _ => Goal::Modules,
        };
        let level = match arguments.optimize.as_deref() {
            None if arguments.debug_info => Level::None,
            None => Level::Light,
            Some("0") => Level::None,
            Some("s") => Level::Size,
            Some(_) => Level::Speed,
        };
        let joins = matches!(goal, Goal::Executable | Goal::Library) && arguments.inputs.len() > 1;
        let is_cobol = |input: &&PathBuf| Kind::of(input) == Kind::Cobol;
        let has_siblings = arguments.inputs.iter().filter(is_cobol).count() > 1;
        let keeps_objects = arguments.save_temps.is_some() || arguments.dry_run;
        let bitcode = match (joins && !keeps_objects, flags.lto) {
            _ if arguments.debug_info || level == Level::None => Bitcode::None,
            (true, true) => Bitcode::Alone,
            (true, false) if has_siblings && level == Level::Speed => Bitcode::Alone,
            (false, true) => Bitcode::Embedded,
            _ => Bitcode::None,
        };
        flags.lto &= bitcode != Bitcode::None;
        let codegen = ferrocob_codegen::Options {
            bitcode,
            level,
            debug_info: arguments.debug_info,
            cpu: arguments.march.clone(),
            split: true,
        };
        let warnings = Warnings::new(&arguments.warnings)?;
        if warnings.are_errors_fatal {
            flags.style.max_errors = 0;
        }
        let gcov = arguments.coverage.then(GcovVersion::installed);
        Ok(Options { arguments, gcov, goal, source, codegen, flags, warnings })
    }

    pub fn lists(&self) -> impl Iterator<Item = List> {
        let arguments = &self.arguments;
        let asked = [
            (arguments.list_reserved, List::Reserved),
            (arguments.list_reserved || arguments.list_registers, List::Registers),
            (arguments.list_intrinsics, List::Intrinsics),
            (arguments.list_mnemonics, List::Mnemonics),
            (arguments.list_system, List::System),
            (arguments.list_exceptions, List::Exceptions),
        ];
        asked.into_iter().filter(|&(is_asked, _)| is_asked).map(|(_, list)| list)
    }
}

fn dialect(arguments: &Arguments) -> Result<Dialect> {
    let name = arguments.std.as_deref().unwrap_or("default");
    let unknown =
        || Failure::new(format_args!("unknown dialect '{name}'; -std takes: {}", Dialect::standards().join(", ")));
    let mut dialect = Dialect::standard(name).ok_or_else(unknown)?;
    for file in &arguments.conf {
        dialect
            .apply_file(file)
            .map_err(|errors| Failure::new(format_args!("configuration error:\n{}", errors.join("\n"))))?;
    }
    Ok(dialect)
}

fn paths_in(variable: &str) -> Vec<PathBuf> {
    let value = env::var_os(variable).unwrap_or_default();
    env::split_paths(&value).filter(|path| !path.as_os_str().is_empty()).collect()
}
