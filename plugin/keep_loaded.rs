//! The build script of both entry crates: a library, once loaded, stays in the host's process.
//!
//! Rust's standard library leaves a destructor with each host thread that has called the plugin.
//! glibc would unload the code first, and the host would crash when such a thread ends.

fn main() {
    println!("cargo::rerun-if-changed=../keep_loaded.rs");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-z,nodelete");
    }
}
