//! Compiles what Rust cannot express: the exported thread-local pointer, and leaving programs by a long jump.

fn main() {
    println!("cargo::rerun-if-changed=c");
    cc::Build::new().file("c/control.c").compile("ferrocob_control");
}
