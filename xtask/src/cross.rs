//! Building for other systems on Debian, whose Rust comes with the standard library's source.
//!
//! `arm` runs the DSP's tests in an emulator, and `macos` checks the types of the code for macOS.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::patches;
use crate::system::{self, Package};
use crate::workspace::{Run, Workspace};

pub const RUSTC: &str = "/usr/bin/rustc";
pub const LIBRARY: &str = "/usr/lib/rustlib/src/rust/library";

const RUST: &[Package] = &[
    Package { name: "rustc-web", probe: "test -x /usr/bin/rustc" },
    Package { name: "cargo-web", probe: "test -x /usr/bin/cargo" },
    Package { name: "rust-web-clippy", probe: "test -x /usr/bin/clippy-driver" },
    Package { name: "rust-web-src", probe: "test -d /usr/lib/rustlib/src/rust/library" },
];

const ARM: &[Package] = &[
    Package { name: "gcc-aarch64-linux-gnu", probe: "command -v aarch64-linux-gnu-gcc" },
    Package { name: "libc6-dev-arm64-cross", probe: "test -d /usr/aarch64-linux-gnu/include" },
    Package { name: "qemu-user", probe: "command -v qemu-aarch64" },
];

pub fn arm(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    require(ARM)?;
    let tests = "test --package envelope-core --package stickpoint-engine --no-fail-fast --tests";
    cargo(workspace, "aarch64-unknown-linux-gnu", tests)?.args(arguments).run()
}

pub fn macos(workspace: &Workspace) -> Result<()> {
    require(&[])?;
    lint(workspace, "aarch64-apple-darwin", "--workspace --exclude xtask --all-targets")
}

/// Checks the types of `selection`, and holds the patches' lines for `target` to Clippy.
pub fn lint(workspace: &Workspace, target: &str, selection: &str) -> Result<()> {
    let check = format!("check --keep-going {selection}");
    patches::clippy::run(workspace, &check, |cargo| for_target(workspace, target, &cargo))
}

/// Debian's Rust, and these packages.
pub fn require(packages: &[Package]) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "this command needs Debian");
    system::require(&[RUST, packages].concat())
}

/// A build folder of its own, since another compiler would spoil the usual one.
pub fn folder(workspace: &Workspace) -> PathBuf {
    workspace.target.join("cross")
}

/// Debian's Cargo with the patches, building for `target`.
pub fn cargo(workspace: &Workspace, target: &str, arguments: &str) -> Result<Command> {
    Ok(for_target(workspace, target, &patches::cargo(workspace, arguments)?))
}

fn for_target(workspace: &Workspace, target: &str, native: &Command) -> Command {
    let mut cargo = Command::new("/usr/bin/cargo");
    cargo.args(native.get_args());
    cargo.args(["--config", ".cargo/cross.toml", "--target", target]);
    // The last lets a stable compiler build the standard library.
    cargo
        .env("CARGO_TARGET_DIR", folder(workspace))
        .env("RUSTC", RUSTC)
        .env("RUSTC_BOOTSTRAP", "1");
    cargo
}
