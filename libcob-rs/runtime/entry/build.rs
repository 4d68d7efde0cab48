//! Compiles the variadic functions, which Rust cannot define.

fn main() {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=../../include");
    cc::Build::new().include("../../include").file("c/variadic.c").compile("ferrocob_variadic");
}
