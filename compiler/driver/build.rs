//! Builds the optimized runtime, and leaves it where the compiler can embed it.
//!
//! `cargo install` copies only executables, and `cargo test` builds no other package's library, so the compiler carries
//! the runtime within itself. Rust builds one static archive. The C toolchain makes both libraries of that, since only
//! it can export the thread-local pointer and the variadic functions, which are written in C. The SQL engines are a
//! second pair of libraries, made in the same way.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Library {
    package: &'static str,
    features: &'static str,
    /// Its files are `libNAME.so.1` and `libNAME.a`.
    name: &'static str,
    exports: &'static str,
}

const RUNTIME: Library = Library {
    package: "ferrocob-runtime",
    features: "",
    name: "ferrocob",
    exports: "ferrocob_*; cob_*; EXTFH; explain_field_type; libcob_version; set_libcob_version; print_info; \
        print_info_detailed; print_runtime_conf; print_version; print_version_summary;",
};
const SQL: Library =
    Library { package: "ferrocob-sql", features: "bundled", name: "ferrocob-sql", exports: "ferrocob_sql_library;" };

impl Library {
    fn soname(&self) -> String {
        format!("lib{}.so.1", self.name)
    }
}

/// Linking a few large sections into each executable is much quicker than linking thousands of small ones.
const MERGED_SECTIONS: &str = "SECTIONS { .text 0 : { *(.text .text.*) } .rodata 0 : { *(.rodata .rodata.*) } \
    .data.rel.ro 0 : { *(.data.rel.ro .data.rel.ro.*) } .data 0 : { *(.data .data.*) } .bss 0 : { *(.bss .bss.*) } \
    .gcc_except_table 0 : { *(.gcc_except_table .gcc_except_table.*) } }";

fn main() -> Result<()> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..").canonicalize()?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed={}", root.join("libcob-rs").display());
    let mut hasher = DefaultHasher::new();
    for library in [&RUNTIME, &SQL] {
        let archive = build_archive(library, &root, &out)?;
        link_shared(library, &archive, &out)?;
        link_static(library, &archive, &out)?;
        fs::read(out.join(library.soname()))?.hash(&mut hasher);
    }
    for (folder, list) in [("libcob-rs/include", "headers.rs"), ("libcob-rs/copy", "copybooks.rs")] {
        let files = files_in(&root.join(folder))?;
        files.iter().try_for_each(|file| fs::read(file).map(|text| text.hash(&mut hasher)))?;
        fs::write(out.join(list), as_array(&root.join(folder), &files))?;
    }
    println!("cargo::rustc-env=RUNTIME_SONAME={}", RUNTIME.soname());
    println!("cargo::rustc-env=RUNTIME_FINGERPRINT={:016x}", hasher.finish());
    Ok(())
}

fn build_archive(library: &Library, root: &Path, out: &Path) -> Result<PathBuf> {
    // Beside the profiles' own directories, so that they can share one build.
    let directory = out.ancestors().nth(4).ok_or("OUT_DIR is not in a target directory")?.join("runtime");
    let target = env::var("TARGET")?;
    let profile = if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some() { "runtime-checked" } else { "runtime" };
    run(Command::new(env::var("CARGO")?)
        .args(["rustc", "--quiet", "--package", library.package, "--features", library.features])
        .args(["--profile", profile, "--crate-type=staticlib"])
        .args(["--target", &target, "--target-dir"])
        .arg(&directory)
        .current_dir(root)
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .env_remove("CLIPPY_ARGS"))?;
    Ok(directory.join(target).join(profile).join(format!("lib{}.a", library.package.replace('-', "_"))))
}

fn c_compiler(out: &Path) -> Result<Command> {
    let mut command = Command::new(cc::Build::new().cargo_metadata(false).try_get_compiler()?.path());
    command.current_dir(out);
    Ok(command)
}

fn link_shared(library: &Library, archive: &Path, out: &Path) -> Result<()> {
    let soname = library.soname();
    fs::write(out.join("exports.map"), format!("{{ global: {} local: *; }};", library.exports))?;
    run(c_compiler(out)?
        .args(["-shared", "-static-libgcc", "-o", &soname, &format!("-Wl,-soname,{soname}")])
        .arg("-Wl,--version-script=exports.map,--gc-sections,--strip-debug,-Bsymbolic-functions,-z,nodelete,-z,defs")
        .arg("-Wl,--whole-archive")
        .arg(archive)
        .args(["-Wl,--no-whole-archive,--as-needed", "-lm", "-ldl", "-lpthread"]))?;
    Ok(())
}

/// One object with only what the exports need, and with Rust's own symbols made local. The exports are weak, since a
/// program may have a `print_version` of its own, as it may beside a shared library.
fn link_static(library: &Library, archive: &Path, out: &Path) -> Result<()> {
    let exports =
        run(Command::new("nm").args(["-D", "--defined-only", "--format=posix", &library.soname()]).current_dir(out))?;
    let exports: Vec<_> = exports.lines().filter_map(|line| line.split(' ').next()).collect();
    fs::write(out.join("merged.ld"), MERGED_SECTIONS)?;
    run(c_compiler(out)?
        .args([
            "-r",
            "-nostdlib",
            "-Wl,--gc-sections,--strip-debug,--force-group-allocation,-T,merged.ld",
            "-o",
            "ferrocob.o",
        ])
        .args(exports.iter().map(|symbol| format!("-Wl,-u,{symbol}")))
        .arg(archive))?;
    run(Command::new("objcopy")
        .args(exports.iter().map(|symbol| format!("--keep-global-symbol={symbol}")))
        .args(exports.iter().map(|symbol| format!("--weaken-symbol={symbol}")))
        .args(["--remove-section=.llvmbc", "--remove-section=.llvmcmd", "--strip-unneeded", "ferrocob.o"])
        .current_dir(out))?;
    run(Command::new("ar").args(["rcsD", &format!("lib{}.a", library.name), "ferrocob.o"]).current_dir(out))?;
    Ok(())
}

fn files_in(directory: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_in(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

/// A Rust array of each file's name within the directory, and its text.
fn as_array(directory: &Path, files: &[PathBuf]) -> String {
    let entry =
        |path: &PathBuf| format!("({:?}, include_str!({path:?})),", path.strip_prefix(directory).unwrap_or(path));
    format!("[{}]", files.iter().map(entry).collect::<String>())
}

fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_owned();
    let output =
        command.stderr(Stdio::inherit()).output().map_err(|error| format!("cannot run {program:?}: {error}"))?;
    if output.status.success() {
        Ok(String::from_utf8(output.stdout)?)
    } else {
        Err(format!("{program:?} failed").into())
    }
}
