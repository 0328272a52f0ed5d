//! `lint`: formatting, lints and types, in Rust and Python.

use anyhow::Result;

use crate::python::Python;
use crate::system;
use crate::workspace::{Run, Workspace};

pub fn run(workspace: &Workspace) -> Result<()> {
    workspace.cargo("fmt --all --check").run()?;
    let python = Python::set_up(workspace)?;
    for check in ["ruff format --check", "ruff check", "mypy"] {
        python.module(check).run()?;
    }
    system::require(system::AUDIO_HEADERS)?;
    // Without the patches, which shows that plain Cargo commands compile too.
    workspace.cargo("clippy --workspace --all-targets --all-features -- -D warnings").run()
}
