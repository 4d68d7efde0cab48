//! Compiles the functions that are written in C: most are variadic, which Rust cannot define.

fn main() {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=../../include");
    cc::Build::new()
        .include("../../include")
        .files(["c/functions.c", "c/getopt.c", "c/variadic.c"])
        .compile("ferrocob_c");
}
