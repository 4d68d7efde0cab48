//! The options of `cobc`, as they are written. `help` makes the text of `--help` from them.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, Parser, ValueEnum};

use super::help::heading;

/// Compiles COBOL programs, and links them with C sources, objects and archives.
#[derive(Parser)]
#[command(name = "cobc", args_override_self = true, disable_help_flag = true)]
pub struct Arguments {
    /// COBOL, .c, .s, .o and .a files; - is COBOL on standard input
    #[arg(value_name = "FILE")]
    pub inputs: Vec<PathBuf>,

    /// Build an executable
    #[arg(help_heading = heading::PRODUCT, short = 'x')]
    pub executable: bool,
    /// Build a loadable module of each input (the default)
    #[arg(help_heading = heading::PRODUCT, short = 'm', conflicts_with_all = ["executable", "library"])]
    pub module: bool,
    /// Build one loadable module of all inputs
    #[arg(help_heading = heading::PRODUCT, short = 'b', conflicts_with = "executable")]
    pub library: bool,
    /// Write objects, and do not link
    #[arg(help_heading = heading::PRODUCT, short = 'c', group = "stage")]
    pub object: bool,
    /// Write assembly
    #[arg(help_heading = heading::PRODUCT, short = 'S', group = "stage")]
    pub assembly: bool,
    /// Write the source after COPY and REPLACE
    #[arg(help_heading = heading::PRODUCT, short = 'E', group = "stage")]
    pub preprocess: bool,
    /// Write a C file that carries the assembly, for a build that runs the C compiler itself
    #[arg(help_heading = heading::PRODUCT, short = 'C', group = "stage")]
    pub translate_to_c: bool,
    /// Write something other than code: ir, llvm, or c-header for the C declarations of a LINKAGE SECTION or a copybook
    #[arg(help_heading = heading::PRODUCT, long, group = "stage", value_name = "KIND")]
    pub emit: Option<Emit>,
    /// The output file
    #[arg(help_heading = heading::PRODUCT, short = 'o', value_name = "FILE", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,
    /// Run the program once it is built
    #[arg(help_heading = heading::PRODUCT, short = 'j')]
    pub run: bool,
    /// The same, with arguments
    #[arg(help_heading = heading::PRODUCT, long, value_name = "ARGUMENTS", alias = "j")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "")]
    pub job: Option<OsString>,

    /// The dialect: default, cobol85, cobol2002, cobol2014, xopen, or ibm, mvs, mf, acu, rm, realia, bs2000, gcos and
    /// their -strict forms
    #[arg(help_heading = heading::SOURCE, long, value_name = "DIALECT")]
    pub std: Option<String>,
    /// Read dialect options from a file
    #[arg(help_heading = heading::SOURCE, long, value_name = "FILE")]
    pub conf: Vec<PathBuf>,
    #[arg(short = 'f', hide = true)]
    pub flags: Vec<String>,
    /// The bytes in which -std=acu passes the handle of a file to COBOL
    #[arg(help_heading = heading::SOURCE, long = "fileIdSize", value_name = "BYTES", value_parser = ["2", "4", "8"])]
    pub file_id_size: Option<String>,
    #[arg(short = 'W', hide = true)]
    pub warnings: Vec<String>,
    /// Look for copybooks and C headers in a directory
    #[arg(help_heading = heading::SOURCE, short = 'I', value_name = "DIRECTORY")]
    pub include: Vec<PathBuf>,
    /// Try an extension for copybooks
    #[arg(help_heading = heading::SOURCE, long, value_name = "EXTENSION")]
    pub ext: Vec<String>,
    /// Read a copybook before each source
    #[arg(help_heading = heading::SOURCE, long, value_name = "COPYBOOK")]
    pub copy: Vec<String>,
    /// Check the statically linked CALLs against the declarations of a C header
    #[arg(help_heading = heading::SOURCE, long = "include", value_name = "HEADER")]
    pub headers: Vec<String>,
    /// Define a constant for directives, and a macro for C
    #[arg(help_heading = heading::SOURCE, short = 'D', value_name = "NAME[=VALUE]")]
    pub defines: Vec<String>,

    /// Optimize: -O, -O2 or -O3 for speed, -Os for size, -O0 not at all
    #[arg(help_heading = heading::CODE, short = 'O', value_name = "LEVEL", value_parser = ["0", "1", "2", "3", "s"])]
    pub optimize: Option<String>,
    /// Generate code for a processor, such as native
    #[arg(help_heading = heading::CODE, long, value_name = "CPU", alias = "mcpu")]
    pub march: Option<String>,
    /// Write debugging information
    #[arg(help_heading = heading::CODE, short = 'g')]
    pub debug_info: bool,
    /// Turn on every run-time check
    #[arg(help_heading = heading::CODE, short = 'd', long)]
    pub debug: bool,
    /// Count the lines and branches that run, for gcov and lcov
    #[arg(help_heading = heading::CODE, long)]
    pub coverage: bool,
    /// Do every operation through the runtime's descriptors, which is slow
    #[arg(help_heading = heading::CODE, long)]
    pub generic_ops: bool,

    /// Look for libraries in a directory
    #[arg(help_heading = heading::LINKING, short = 'L', value_name = "DIRECTORY")]
    pub library_paths: Vec<PathBuf>,
    /// Link a library
    #[arg(help_heading = heading::LINKING, short = 'l', value_name = "LIBRARY")]
    pub libraries: Vec<OsString>,
    /// Have the program look for shared libraries in a directory
    #[arg(help_heading = heading::LINKING, short = 'R', value_name = "DIRECTORY")]
    pub run_paths: Vec<PathBuf>,
    /// Pass options to the C compiler
    #[arg(help_heading = heading::LINKING, short = 'A', value_name = "OPTIONS", allow_hyphen_values = true)]
    pub compiler_options: Vec<String>,
    /// Pass options to the linker's driver
    #[arg(help_heading = heading::LINKING, short = 'Q', value_name = "OPTIONS", allow_hyphen_values = true)]
    pub linker_options: Vec<String>,
    /// Link the CALL of a name, and do not look it up at run time
    #[arg(help_heading = heading::LINKING, short = 'K', value_name = "NAME")]
    pub static_names: Vec<String>,
    /// Make an executable that needs no file of Ferrocob's, or a module for such an executable
    #[arg(help_heading = heading::LINKING, long)]
    pub static_runtime: bool,

    /// Write a listing
    #[arg(help_heading = heading::LISTING, short = 't', short_alias = 'T', value_name = "FILE", allow_hyphen_values = true)]
    pub listing: Option<PathBuf>,
    /// The lines on a page of the listing; 0 for no pages
    #[arg(help_heading = heading::LISTING, long, value_name = "LINES", default_value_t = 55)]
    pub tlines: usize,
    #[arg(long, hide = true)]
    pub tsymbols: bool,
    /// Add the data items to the listing
    #[arg(help_heading = heading::LISTING, short = 'X', long = "Xref")]
    pub cross_reference: bool,
    /// Also write the source after COPY and REPLACE, to NAME.lst, a file or a directory
    #[arg(help_heading = heading::LISTING, long = "P", value_name = "PATH")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = ".")]
    pub preprocessed: Option<PathBuf>,
    /// Keep the preprocessed source and the objects
    #[arg(help_heading = heading::LISTING, long, value_name = "DIRECTORY")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = ".")]
    pub save_temps: Option<PathBuf>,

    /// Write only a rule for make that names the copybooks
    #[arg(help_heading = heading::DEPENDENCIES, short = 'M')]
    pub only_dependencies: bool,
    /// Write that rule to NAME.d, and compile too
    #[arg(help_heading = heading::DEPENDENCIES, long = "MD")]
    pub also_dependencies: bool,
    /// Write that rule to a file
    #[arg(help_heading = heading::DEPENDENCIES, long = "MF", value_name = "FILE", allow_hyphen_values = true)]
    pub dependency_file: Option<PathBuf>,
    /// The target of the rule
    #[arg(help_heading = heading::DEPENDENCIES, long = "MT", value_name = "TARGET")]
    pub dependency_targets: Vec<String>,
    /// The same, with the characters that are special to make quoted
    #[arg(help_heading = heading::DEPENDENCIES, long = "MQ", value_name = "TARGET")]
    pub quoted_dependency_targets: Vec<String>,
    /// Add an empty rule for each file, as -MF without -M or -MD always does
    #[arg(help_heading = heading::DEPENDENCIES, long = "MP")]
    pub phony_dependencies: bool,
    /// With -M, take a missing copybook for one that is still to be made
    #[arg(help_heading = heading::DEPENDENCIES, long = "MG", requires = "only_dependencies")]
    pub generated_dependencies: bool,

    /// Show this text
    #[arg(help_heading = heading::INFORMATION, short, long)]
    pub help: bool,
    /// Show the commands that are run
    #[arg(help_heading = heading::INFORMATION, short, long, action = ArgAction::Count)]
    pub verbose: u8,
    /// Do not show them
    #[arg(help_heading = heading::INFORMATION, short = 'q', long)]
    pub brief: bool,
    /// Show the commands, and do not run them; also -###
    #[arg(help_heading = heading::INFORMATION, long)]
    pub dry_run: bool,
    /// Show the version
    #[arg(help_heading = heading::INFORMATION, short = 'V', long)]
    pub version: bool,
    /// Show only the level of GnuCOBOL that is matched
    #[arg(help_heading = heading::INFORMATION, long)]
    pub dumpversion: bool,
    /// Show the version and where the runtime is
    #[arg(help_heading = heading::INFORMATION, short, long)]
    pub info: bool,
    /// List the reserved words
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_reserved: bool,
    /// List the intrinsic functions
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_intrinsics: bool,
    /// List the system names
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_mnemonics: bool,
    /// List the special registers
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_registers: bool,
    /// List the system routines
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_system: bool,
    /// List the exception names
    #[arg(help_heading = heading::INFORMATION, long)]
    pub list_exceptions: bool,
    #[arg(long, hide = true)]
    pub gentable: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    /// The typed IR
    Ir,
    /// LLVM's IR
    Llvm,
    /// C declarations for a program's LINKAGE SECTION, or for a copybook
    CHeader,
}
