//! `lint`: formatting, lints and types, in Rust and Python.

use std::process::Command;

use anyhow::Result;

use crate::python::Python;
use crate::workspace::{Run, Workspace};
use crate::{patches, system};

const CLIPPY: &str = "clippy --workspace --all-targets --all-features --keep-going";

pub fn run(workspace: &Workspace) -> Result<()> {
    workspace.cargo("fmt --all --check").run()?;
    Command::new("rustfmt").args(["--check", "--edition=2024"]).args(patches::modules()?).run()?;
    let python = Python::set_up(workspace)?;
    for check in ["ruff format --check", "ruff check", "mypy"] {
        python.module(check).run()?;
    }
    system::require(system::AUDIO_HEADERS)?;
    // A release build has other code in the patched crates, and so other warnings.
    let as_in_release =
        |name| format!("--config=profile.dev.package.{name}.debug-assertions=false");
    for options in [Vec::new(), patches::crate_names()?.into_iter().map(as_in_release).collect()] {
        patches::clippy::run(workspace, CLIPPY, |mut cargo| {
            cargo.args(options).args(["--", "-D", "warnings"]);
            cargo
        })?;
    }
    // Without the patches, which shows that plain Cargo commands compile too.
    workspace.cargo(&format!("{CLIPPY} --quiet -- -D warnings")).run()
}
