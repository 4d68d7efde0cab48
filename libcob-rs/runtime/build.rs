//! Compiles the parts of the runtime that Rust cannot express.

fn main() {
    println!("cargo::rerun-if-changed=c");
    println!("cargo::rerun-if-changed=../include");
    cc::Build::new().include("../include").files(["c/control.c", "c/variadic.c"]).compile("ferrocob_c");
}
