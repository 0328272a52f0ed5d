//! `test`: every test, after setting up what they need.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;

use anyhow::Result;

use crate::bundle::{self, BUNDLES_VARIABLE, Build};
use crate::python::Python;
use crate::workspace::{Run, Workspace};
use crate::{patches, system};

// Both Cargo commands select the same packages, so that each dependency gets one set of features
// and is compiled once. Windows cannot replace the running xtask, whose tests come last.
const SELECTION: &str = "--workspace --exclude xtask";

pub fn run(workspace: &Workspace) -> Result<()> {
    system::require(&[system::DISPLAY, system::READER].concat())?;
    let python = Python::set_up(workspace)?;
    patches::cargo(workspace, &format!("build {SELECTION} --lib --bins --tests"))?.run()?;
    let bundles = bundle::wrap(workspace, Build::Debug)?;
    let mut cargo = patches::cargo(workspace, &format!("test {SELECTION} --no-fail-fast"))?;
    let rust = cargo.env(BUNDLES_VARIABLE, &bundles).run();
    let vst3 = test_vst3(workspace, &python, &bundles);
    let xtask = workspace.cargo("test --package xtask").run();
    if !cfg!(target_os = "linux") {
        println!("Not run: the tests of the editor's window, which need Linux and X11.");
    }
    rust.and(vst3).and(xtask)
}

fn test_vst3(workspace: &Workspace, python: &Python, bundles: &Path) -> Result<()> {
    let renderer = workspace.target.join(format!("debug/render-clap{EXE_SUFFIX}"));
    python
        .module("pytest")
        .env("STICKPOINT_RENDER_CLAP", renderer)
        .env(BUNDLES_VARIABLE, bundles)
        .run()
}
