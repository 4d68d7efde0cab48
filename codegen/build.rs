//! Writes a stub for each function of LLVM's C API. See `src/library.rs`.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var("CARGO_CFG_TARGET_ARCH")? != "x86_64" {
        return Err("Ferrocob runs on x86-64 only".into());
    }
    let is_suitable = |config: &&str| output(config, &["--version"]).is_some_and(|version| version.starts_with("22."));
    let config = ["llvm-config-22", "llvm-config"].into_iter().find(is_suitable);
    let library = config.and_then(|config| output(config, &["--link-shared", "--libfiles"]));
    let library = fs::canonicalize(library.ok_or("LLVM 22 is needed: install the package llvm-22-dev")?.trim())?;
    let symbols = output("nm", &["-D", "--defined-only", "--format=posix", &library.to_string_lossy()]);
    let symbols = symbols.ok_or("nm is needed: install the package binutils")?;
    let names = symbols.lines().filter_map(|line| line.split([' ', '@']).next());
    let names: Vec<&str> = names.filter(|name| name.starts_with("LLVM") && !name.starts_with("LLVM_")).collect();

    let mut stubs = String::from(".pushsection .text\n");
    for (number, name) in names.iter().enumerate() {
        let jump = format!("jmp qword ptr [rip+{{addresses}}+{}]", 8 * number);
        writeln!(stubs, ".globl {name}\n.hidden {name}\n{name}:\n{jump}")?;
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("stubs.s"), stubs + ".popsection\n")?;
    fs::write(out.join("names"), names.join("\0") + "\0")?;
    println!("cargo::rustc-env=LLVM_FUNCTIONS={}", names.len());
    println!("cargo::rustc-env=LLVM_LIBRARY={}", library.file_name().unwrap_or_default().display());
    Ok(())
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
