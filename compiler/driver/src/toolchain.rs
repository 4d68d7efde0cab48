//! Running the C compiler, which also assembles and links. No argument passes through a shell.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use ferrocob_abi::sql;

use crate::failure::{Failure, Result};
use crate::installation::{
    Installation, SHARED_LIBRARY, SHARED_SQL_LIBRARY, STATIC_LIBRARY, STATIC_SQL_LIBRARY, Tenure,
};
use crate::options::{Goal, Options};

/// Its bitcode is that of our LLVM.
const CLANG: &str = "clang-22";

pub struct Toolchain<'a> {
    options: &'a Options,
}

/// The words of COB_CC.
pub fn c_compiler() -> Vec<String> {
    Some(words_in("COB_CC")).filter(|words| !words.is_empty()).unwrap_or_else(|| vec!["cc".to_owned()])
}

impl<'a> Toolchain<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options }
    }

    /// Takes a C or assembly source as far as `stage` says: `-E`, `-S` or `-c`.
    pub fn compile(&self, source: &Path, stage: &str, output: &Path) -> Result<()> {
        let arguments = &self.options.arguments;
        let keeps_bitcode = self.options.flags.lto && stage == "-c" && source.extension() == Some("c".as_ref());
        let mut command = if keeps_bitcode && words_in("COB_CC").is_empty() { Command::new(CLANG) } else { command() };
        command.args(keeps_bitcode.then_some(["-flto", "-ffat-lto-objects"]).into_iter().flatten());
        command.args([stage, "-fPIC", "-fsigned-char", "-I"]).arg(Installation::find()?.include_directory());
        command.args(arguments.coverage.then_some("--coverage"));
        command.args(arguments.optimize.iter().map(|level| format!("-O{level}")));
        command
            .args(arguments.march.iter().map(|cpu| format!("-march={cpu}")))
            .args(arguments.debug_info.then_some("-g"));
        command.args(arguments.include.iter().flat_map(|directory| [Path::new("-I"), directory]));
        command.args(arguments.defines.iter().map(|define| format!("-D{define}")));
        command.args(words_in("COB_CFLAGS")).args(arguments.compiler_options.iter().flat_map(|options| words(options)));
        self.run(command.arg("-o").arg(operand(output)).arg(operand(source)))
    }

    /// Makes one object of several.
    pub fn combine(&self, objects: &[PathBuf], output: &Path) -> Result<()> {
        self.run(command().args(["-r", "-nostdlib", "-o"]).arg(operand(output)).args(objects))
    }

    pub fn link(&self, inputs: &[PathBuf], output: &Path) -> Result<()> {
        let arguments = &self.options.arguments;
        let installation = Installation::find()?;
        let runtime = installation.library_directory();
        let is_executable = self.options.goal == Goal::Executable;
        let carries_runtime = is_executable && (arguments.static_runtime || installation.tenure != Tenure::System);
        // Under `--static-runtime`, the executable that loads a module has the runtime.
        let needs_library = !carries_runtime && !arguments.static_runtime;
        let has_sql = inputs.iter().any(|input| has_sql(input));
        // The executable that loads such a module may carry a runtime, and not know where the engines are.
        let needs_sql_library = has_sql && !is_executable && installation.run_path().is_some();
        let mut command = command();
        // A dynamic CALL finds the executable's programs by name. In a module, a program compares its own address with
        // the one that was called.
        command.args(if is_executable {
            &["-Wl,--export-dynamic"][..]
        } else {
            &["-shared", "-Wl,-Bsymbolic-functions"]
        });
        command.arg("-o").arg(operand(output)).args(inputs.iter().map(|input| operand(input))).arg("-L").arg(&runtime);
        command.args(arguments.coverage.then_some("--coverage"));
        if carries_runtime {
            // With the library's name, the executable stands in for it when a module that needs it is loaded.
            command.args(["-static-libgcc", "-Wl,-u,ferrocob_main", &format!("-Wl,-soname,{SHARED_LIBRARY}")]);
            command.arg(runtime.join(STATIC_LIBRARY)).args(["-Xlinker", "-rpath-link", "-Xlinker"]).arg(&runtime);
        }
        if carries_runtime && has_sql {
            command
                .arg(format!("-Wl,-u,{}", sql::LIBRARY_SYMBOL.to_string_lossy()))
                .arg(runtime.join(STATIC_SQL_LIBRARY));
        }
        command.args(arguments.library_paths.iter().flat_map(|directory| [Path::new("-L"), directory]));
        // Only a dynamic CALL may refer to a library, and the linker does not see those.
        command.arg("-Wl,--no-as-needed").args(words_in("COB_LDFLAGS"));
        command.args(arguments.linker_options.iter().flat_map(|options| words(options)));
        let libraries = arguments.libraries.iter().filter(|&library| library != "cob" && library != "ferrocob");
        command
            .args(libraries.map(|library| OsString::from_iter(["-l".as_ref(), library.as_os_str()])))
            .args(words_in("COB_LDADD"));
        // The linker passes over LD_RUN_PATH once it has an `-rpath`, and ours is not to have that effect.
        let inherited = env::var_os("LD_RUN_PATH").filter(|path| !path.is_empty() && arguments.run_paths.is_empty());
        let own = installation.run_path().filter(|_| needs_library || needs_sql_library);
        let added = own.into_iter().flat_map(|own| inherited.iter().map(PathBuf::from).chain([own]));
        for directory in arguments.run_paths.iter().cloned().chain(added) {
            command.args(["-Xlinker", "-rpath", "-Xlinker"]).arg(directory);
        }
        command.args(needs_sql_library.then(|| runtime.join(SHARED_SQL_LIBRARY)));
        command.args(needs_library.then(|| runtime.join(SHARED_LIBRARY)));
        self.run(command.args(["-Wl,--as-needed", "-lm", "-ldl", "-lpthread"]))
    }

    fn run(&self, command: &mut Command) -> Result<()> {
        let arguments = &self.options.arguments;
        let program = command.get_program().to_string_lossy().into_owned();
        if arguments.dry_run || (arguments.verbose > 0 && !arguments.brief) {
            let words: Vec<_> = command.get_args().map(|word| word.to_string_lossy()).collect();
            eprintln!("executing:\t{program} {}", words.join(" "));
        }
        if arguments.dry_run {
            return Ok(());
        }
        match command.status() {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(Failure::new(format_args!("{program} failed ({status})"))),
            Err(error) if error.kind() == ErrorKind::NotFound && program == CLANG => {
                Err(Failure::new(format_args!("-flto compiles C with {CLANG}; install the package of that name")))
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Err(Failure::new(format_args!(
                "the C compiler '{program}' is needed to link; install the packages gcc and libc6-dev, or set COB_CC"
            ))),
            Err(error) => Err(Failure::new(format_args!("cannot run {program}: {error}"))),
        }
    }
}

/// Whether an object or an archive holds an EXEC SQL statement.
fn has_sql(input: &Path) -> bool {
    std::fs::read(input).is_ok_and(|bytes| memchr::memmem::find(&bytes, sql::MARK).is_some())
}

fn command() -> Command {
    let words = c_compiler();
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    command
}

/// A path that the compiler cannot take for an option or for a file of options.
fn operand(path: &Path) -> PathBuf {
    let is_mistakable = matches!(path.as_os_str().as_encoded_bytes(), [b'-', _, ..] | [b'@', ..]);
    if is_mistakable { Path::new(".").join(path) } else { path.to_owned() }
}

/// Splits options as a shell would, without expanding anything.
pub fn words(text: &str) -> Vec<String> {
    shlex::split(text).unwrap_or_else(|| text.split_whitespace().map(str::to_owned).collect())
}

fn words_in(variable: &str) -> Vec<String> {
    words(&env::var(variable).unwrap_or_default())
}
