//! Tells this crate whether the framework has our patches, and the builder if it has not.

/// `xtask` sets it in the Cargo configuration that brings the patches in.
const VARIABLE: &str = "STICKPOINT_PATCHED";

fn main() {
    println!("cargo::rerun-if-env-changed={VARIABLE}");
    println!("cargo::rustc-check-cfg=cfg(patched)");
    match std::env::var_os(VARIABLE) {
        Some(_) => println!("cargo::rustc-cfg=patched"),
        None => println!(
            "cargo::warning=this build lacks Stickpoint's mends to the plugin framework, so its \
             plugins can crash a host. Build them with `cargo xtask bundle`."
        ),
    }
}
