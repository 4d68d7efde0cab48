//! What the command line and the environment ask of `cobc`.

mod arguments;
pub mod spelling;
mod warnings;

use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use ferrocob_codegen::Level;
use ferrocob_sema::Section;
use ferrocob_source::{Dialect, SettingError, SourceOptions};

pub use arguments::{Arguments, Emit};
pub use warnings::Warnings;

use crate::failure::{Failure, Result};
use crate::installation::COPYBOOKS;
use crate::report::Style;

/// `-f` options about the C that GnuCOBOL generates, its own internals, or the look of its messages and listings.
/// None of them changes what a program does.
const WITHOUT_EFFECT: &[&str] = &[
    "computed-goto",
    "diagnostics-absolute-path",
    "diagnostics-show-line-numbers",
    "extra-brace",
    "fast-math",
    "gen-c-decl-static-call",
    "gen-c-labels",
    "gen-c-line-directives",
    "inline-intrinsic",
    "memory-check",
    "remove-unreachable",
    "stack-check",
    "stack-extended",
    "stack-on-heap",
    "stack-size",
    "tcmd",
    "ttimestamp",
    "winmain",
];

pub struct Options {
    pub arguments: Arguments,
    pub goal: Goal,
    pub source: SourceOptions,
    pub codegen: ferrocob_codegen::Options,
    pub flags: Flags,
    pub warnings: Warnings,
}

/// What is made of the inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Preprocessed,
    /// Nothing but diagnostics.
    Check,
    Emitted(Emit),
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

/// The `-f` options that are not a dialect's.
#[derive(Default)]
pub struct Flags {
    pub syntax_only: bool,
    pub static_call: bool,
    pub reentrant: bool,
    pub implicit_init: bool,
    pub source_location: bool,
    pub trace: bool,
    pub trace_all: bool,
    pub dumped: Vec<Section>,
    pub style: Style,
    pub listing: ListingParts,
}

#[derive(Default)]
pub struct ListingParts {
    pub omits_header: bool,
    pub omits_source: bool,
    pub omits_messages: bool,
    pub has_symbols: bool,
    pub title: Option<String>,
}

impl Options {
    pub fn new(arguments: Arguments) -> Result<Options> {
        // With no option that says what to make, the name of the output does.
        let is_open = !(arguments.executable || arguments.module || arguments.library);
        let implied = arguments.output.as_ref().filter(|_| is_open).and_then(|output| output.extension()?.to_str());
        if arguments.translate_to_c || (implied == Some("c") && !arguments.preprocess) {
            return Err(Failure::new("-C: Ferrocob generates no C; --emit=llvm shows the code that it does generate"));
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
            Arguments { preprocess: true, .. } => Goal::Preprocessed,
            _ if flags.syntax_only => Goal::Check,
            Arguments { emit: Some(kind), .. } => Goal::Emitted(*kind),
            Arguments { assembly: true, .. } => Goal::Assembly,
            Arguments { object: true, .. } => Goal::Object,
            Arguments { executable: true, .. } => Goal::Executable,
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
        let codegen = ferrocob_codegen::Options {
            level,
            debug_info: arguments.debug_info,
            cpu: arguments.march.clone(),
            split: true,
        };
        let warnings = Warnings::new(&arguments.warnings)?;
        if warnings.are_errors_fatal {
            flags.style.max_errors = 0;
        }
        Ok(Options { arguments, goal, source, codegen, flags, warnings })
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

impl Flags {
    /// Applies what follows `-f`.
    fn apply(&mut self, flag: &str, source: &mut SourceOptions) -> Result<()> {
        let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
        let (name, is_on) = name.strip_prefix("no-").map_or((name, true), |rest| (rest, false));
        let invalid =
            |expected| Failure::new(format_args!("invalid value '{value}' for -f{name}; it takes {expected}"));
        match name {
            "syntax-only" => self.syntax_only = is_on,
            "static-call" => self.static_call = is_on,
            "reentrant" => self.reentrant = is_on,
            "implicit-init" => self.implicit_init = is_on,
            "source-location" => self.source_location = is_on,
            "trace" => self.trace = is_on,
            "traceall" => self.trace_all = is_on,
            "max-errors" => self.style.max_errors = value.parse().map_err(|_| invalid("a number"))?,
            "diagnostics-show-option" => self.style.names_option = is_on,
            "diagnostics-show-caret" => self.style.shows_source = is_on,
            "diagnostics-plain-output" => (self.style.shows_source, self.style.is_coloured) = (false, false),
            "diagnostics-color" if value == "auto" => {}
            "diagnostics-color" => self.style.is_coloured = is_on && value != "never",
            "diagnostics-format" if ["json", "text"].contains(&value) => self.style.is_json = value == "json",
            "diagnostics-format" => return Err(invalid("text or json")),
            "theader" | "theaders" => self.listing.omits_header = !is_on,
            "tsource" => self.listing.omits_source = !is_on,
            "tmessages" => self.listing.omits_messages = !is_on,
            "tsymbols" => self.listing.has_symbols = is_on,
            "ttitle" => self.listing.title = Some(value.replace('_', " ")),
            "dump" => {
                let named =
                    dumped_sections(value).ok_or_else(|| invalid("a list of ALL, NONE, WS, LS, LO, FD, RD and SC"))?;
                self.dumped.retain(|section| !named.contains(section) && !value.eq_ignore_ascii_case("none"));
                self.dumped.extend(named.into_iter().filter(|_| is_on));
                self.source_location |= is_on;
            }
            "not-intrinsic" => source.dialect.set("not-intrinsic-function", value).map_err(Failure::new)?,
            "ec" => {
                self.source_location |= is_on;
                source
                    .exception_checks
                    .push((exception_name(value).ok_or_else(|| invalid("the name of an exception"))?, is_on));
            }
            _ => match source.dialect.apply_flag(flag) {
                Err(SettingError::UnknownOption(_)) if WITHOUT_EFFECT.contains(&name) => {}
                Err(SettingError::UnknownOption(_)) => {
                    return Err(Failure::new(format_args!("unrecognized option '-f{flag}'")));
                }
                result => result.map_err(Failure::new)?,
            },
        }
        Ok(())
    }
}

/// The items of reports and screens are kept with WORKING-STORAGE.
fn dumped_sections(list: &str) -> Option<Vec<Section>> {
    let sections = |name: &str| {
        Some(match name.to_ascii_uppercase().as_str() {
            "" | "ALL" => vec![Section::File, Section::Working, Section::Local, Section::Linkage],
            "NONE" => Vec::new(),
            "FD" => vec![Section::File],
            "WS" | "RD" | "SC" => vec![Section::Working],
            "LO" => vec![Section::Local],
            "LS" => vec![Section::Linkage],
            _ => return None,
        })
    };
    Some(list.split(',').map(sections).collect::<Option<Vec<_>>>()?.concat())
}

/// The name in upper case and with its `EC-`, if it is in one of the standard's groups.
fn exception_name(written: &str) -> Option<String> {
    const GROUPS: &str = "ALL ARGUMENT BOUND CONTINUE DATA EXTERNAL FLOW FUNCTION I-O IMP JSON LOCALE MCS OO ORDER OVERFLOW \
        PROGRAM RAISING RANGE REPORT SCREEN SIZE SORT-MERGE STORAGE USER VALIDATE XML";
    let upper = written.to_ascii_uppercase();
    let name = upper.strip_prefix("EC-").unwrap_or(&upper);
    let is_in = |group| name.strip_prefix(group).is_some_and(|rest: &str| rest.is_empty() || rest.starts_with('-'));
    GROUPS.split(' ').any(is_in).then(|| format!("EC-{name}"))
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
