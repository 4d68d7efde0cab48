//! The options of `cobc`, as they are written.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, Parser, ValueEnum};

const MORE_HELP: &str = "\
A long option may be written with one dash: -std=mf, -debug, -ext cpy.

Source and calls:
  -free, -F, -fixed, -fformat=NAME   The reference format
  -fstatic-call                      Link each CALL of a literal, and do not look it up at run time
  -fcallfh=NAME                      Send every file statement through an EXTFH handler
  -freentrant                        Give each run unit its own copy of the program's data
  -fimplicit-init                    Start the runtime if C has not called cob_init
  -fNAME, -fno-NAME, -fNAME=VALUE    Any option of a dialect, such as -fsign=EBCDIC or -fno-binary-truncate

Checks and messages:
  -fsyntax-only                      Check the source and write nothing
  -fec=NAME, -fno-ec=NAME            Turn the check for an exception on or off
  -fsource-location                  Record source lines for run-time messages
  -ftrace, -ftraceall                Trace procedures, or all statements, under COB_SET_TRACE
  -fdump=SECTIONS                    Show the data after a run-time error: ALL, or some of WS,LO,LS,FD
  -w, -Wall, -Wextra, -W[no-]NAME    Choose the warnings
  -Werror, -W[no-]error=NAME         Make warnings errors
  -fmax-errors=N                     Stop once there are more than N errors
  -fdiagnostics-format=json          Write the messages for tools
  -fdiagnostics-plain-output         Write one line for each message";

/// Compiles COBOL programs, and links them with C sources, objects and archives.
#[derive(Parser)]
#[command(name = "cobc", args_override_self = true, after_help = MORE_HELP)]
pub struct Arguments {
    /// COBOL, .c, .s, .o and .a files; - is COBOL on standard input
    #[arg(value_name = "FILE")]
    pub inputs: Vec<PathBuf>,

    /// Build an executable
    #[arg(short = 'x')]
    pub executable: bool,
    /// Build a loadable module of each input (the default)
    #[arg(short = 'm', conflicts_with_all = ["executable", "library"])]
    pub module: bool,
    /// Build one loadable module of all inputs
    #[arg(short = 'b', conflicts_with = "executable")]
    pub library: bool,
    /// Write objects, and do not link
    #[arg(short = 'c', group = "stage")]
    pub object: bool,
    /// Write assembly
    #[arg(short = 'S', group = "stage")]
    pub assembly: bool,
    /// Write the source after COPY and REPLACE
    #[arg(short = 'E', group = "stage")]
    pub preprocess: bool,
    #[arg(short = 'C', hide = true)]
    pub translate_to_c: bool,
    /// Write something other than code
    #[arg(long, group = "stage", value_name = "KIND")]
    pub emit: Option<Emit>,
    /// The output file
    #[arg(short = 'o', value_name = "FILE", allow_hyphen_values = true)]
    pub output: Option<PathBuf>,
    /// Run the program once it is built
    #[arg(short = 'j')]
    pub run: bool,
    /// The same, with arguments
    #[arg(long, value_name = "ARGUMENTS", num_args = 0..=1, require_equals = true, default_missing_value = "", alias = "j")]
    pub job: Option<OsString>,

    /// The dialect: default, cobol85, cobol2002, cobol2014, xopen, or ibm, mvs, mf, acu, rm, realia, bs2000, gcos and their -strict forms
    #[arg(long, value_name = "DIALECT")]
    pub std: Option<String>,
    /// Read dialect options from a file
    #[arg(long, value_name = "FILE")]
    pub conf: Vec<PathBuf>,
    #[arg(short = 'f', hide = true)]
    pub flags: Vec<String>,
    /// The bytes in which -std=acu passes the handle of a file to COBOL
    #[arg(long = "fileIdSize", value_name = "BYTES", value_parser = ["2", "4", "8"])]
    pub file_id_size: Option<String>,
    #[arg(short = 'W', hide = true)]
    pub warnings: Vec<String>,
    /// Look for copybooks and C headers in a directory
    #[arg(short = 'I', value_name = "DIRECTORY")]
    pub include: Vec<PathBuf>,
    /// Try an extension for copybooks
    #[arg(long, value_name = "EXTENSION")]
    pub ext: Vec<String>,
    /// Define a constant for directives, and a macro for C
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub defines: Vec<String>,

    /// Optimize: -O, -O2 or -O3 for speed, -Os for size, -O0 not at all
    #[arg(short = 'O', value_name = "LEVEL", value_parser = ["0", "1", "2", "3", "s"], hide_possible_values = true)]
    pub optimize: Option<String>,
    /// Generate code for a processor, such as native
    #[arg(long, value_name = "CPU", alias = "mcpu")]
    pub march: Option<String>,
    /// Write debugging information
    #[arg(short = 'g')]
    pub debug_info: bool,
    /// Turn on every run-time check
    #[arg(short = 'd', long)]
    pub debug: bool,
    /// Do every operation through the runtime's descriptors, which is slow
    #[arg(long)]
    pub generic_ops: bool,

    /// Look for libraries in a directory
    #[arg(short = 'L', value_name = "DIRECTORY")]
    pub library_paths: Vec<PathBuf>,
    /// Link a library
    #[arg(short = 'l', value_name = "LIBRARY")]
    pub libraries: Vec<OsString>,
    /// Have the program look for shared libraries in a directory
    #[arg(short = 'R', value_name = "DIRECTORY")]
    pub run_paths: Vec<PathBuf>,
    /// Pass options to the C compiler
    #[arg(short = 'A', value_name = "OPTIONS", allow_hyphen_values = true)]
    pub compiler_options: Vec<String>,
    /// Pass options to the linker's driver
    #[arg(short = 'Q', value_name = "OPTIONS", allow_hyphen_values = true)]
    pub linker_options: Vec<String>,
    /// Link the CALL of a name, and do not look it up at run time
    #[arg(short = 'K', value_name = "NAME")]
    pub static_names: Vec<String>,
    /// Make an executable that needs no file of Ferrocob's, or a module for such an executable
    #[arg(long)]
    pub static_runtime: bool,

    /// Write a listing
    #[arg(short = 't', short_alias = 'T', value_name = "FILE", allow_hyphen_values = true)]
    pub listing: Option<PathBuf>,
    /// The lines on a page of the listing; 0 for no pages
    #[arg(long, value_name = "LINES", default_value_t = 55)]
    pub tlines: usize,
    #[arg(long, hide = true)]
    pub tsymbols: bool,
    #[arg(short = 'X', long = "Xref", hide = true)]
    pub cross_reference: bool,
    /// Also write the source after COPY and REPLACE, to NAME.lst, a file or a directory
    #[arg(long = "P", value_name = "PATH", num_args = 0..=1, require_equals = true, default_missing_value = ".")]
    pub preprocessed: Option<PathBuf>,
    /// Write the copybooks that were used as a rule for make
    #[arg(long = "MF", value_name = "FILE")]
    pub dependency_file: Option<PathBuf>,
    /// The target of that rule
    #[arg(long = "MT", value_name = "TARGET")]
    pub dependency_targets: Vec<String>,
    /// Keep the preprocessed source and the objects
    #[arg(long, value_name = "DIRECTORY", num_args = 0..=1, require_equals = true, default_missing_value = ".")]
    pub save_temps: Option<PathBuf>,

    /// Show the commands that are run
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    /// Do not show them
    #[arg(short = 'q', long)]
    pub brief: bool,
    /// Show the commands, and do not run them (also -###)
    #[arg(long)]
    pub dry_run: bool,
    /// Show the version
    #[arg(short = 'V', long)]
    pub version: bool,
    /// Show only the level of GnuCOBOL that is matched
    #[arg(long)]
    pub dumpversion: bool,
    /// Show the version and where the runtime is
    #[arg(short, long)]
    pub info: bool,
    /// List the reserved words
    #[arg(long)]
    pub list_reserved: bool,
    /// List the intrinsic functions
    #[arg(long)]
    pub list_intrinsics: bool,
    /// List the system names
    #[arg(long)]
    pub list_mnemonics: bool,
    /// List the special registers
    #[arg(long)]
    pub list_registers: bool,
    /// List the system routines
    #[arg(long)]
    pub list_system: bool,
    /// List the exception names
    #[arg(long)]
    pub list_exceptions: bool,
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
