//! Links a release build with `startup.ld`, where the linker understands it.
//!
//! The system pages a program in by 64 KB at a time. An easy question runs few functions, but they
//! lie all over the program, so without the script it spends much of its time and memory on that.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

fn main() {
    println!("cargo::rerun-if-changed=startup.ld");
    let script = Path::new(&variable("CARGO_MANIFEST_DIR")).join("startup.ld");
    let argument = format!("-T{}", script.display());
    let suits = variable("PROFILE") == "release" && variable("CARGO_CFG_TARGET_OS") == "linux";
    if suits && links_with(&argument) {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Whether an empty program does. GNU ld and LLD read such a script, and gold and mold do not.
fn links_with(argument: &str) -> bool {
    let folder = variable("OUT_DIR");
    let source = Path::new(&folder).join("empty.rs");
    let mut rustc = Command::new(variable("RUSTC"));
    rustc.arg(&source).args(["--out-dir", &folder, "--target", &variable("TARGET")]);
    rustc.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.arg(format!("-Clink-arg={argument}")).stderr(Stdio::null());
    std::fs::write(&source, "fn main() {}").is_ok() && rustc.status().is_ok_and(|it| it.success())
}
