//! Clippy on the lines that our patches add.
//!
//! `cargo clippy` lints only the workspace's members. So xtask stands in as Cargo's `RUSTC_WRAPPER`,
//! and gives the patched copies to Clippy too. What that says of their published lines is dropped.

use std::collections::BTreeSet;
use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use cargo_metadata::{CompilerMessage, Message};

use super::overrides::Overrides;
use crate::workspace::Workspace;

/// Names the folder of the copies, and tells xtask that it is the wrapper.
const VARIABLE: &str = "STICKPOINT_LINTED_FOLDER";
/// Adds the workspace's lint to each crate's. All are capped, since published lines need not pass.
const LINTS: &str = "--cap-lints=warn -Wclippy::undocumented_unsafe_blocks";

/// Runs Cargo's `check` or `clippy` with the patches, after `adapt` has had its say. It fails on
/// Clippy's findings in our lines, and on any warning that a build would print.
pub fn run(
    workspace: &Workspace,
    arguments: &str,
    adapt: impl FnOnce(Command) -> Command,
) -> Result<()> {
    // Copies of their own, since Cargo would take those that were checked without Clippy as fresh.
    let overrides = Overrides::write(workspace, "patched-for-clippy")?;
    let mut cargo =
        adapt(overrides.cargo(workspace, &format!("{arguments} --message-format=json")));
    cargo.env("RUSTC_WRAPPER", env::current_exe()?).env(VARIABLE, &overrides.folder);
    let output = cargo.stderr(Stdio::inherit()).output().context("cannot start Cargo")?;
    let mut findings = BTreeSet::new();
    for message in Message::parse_stream(output.stdout.as_slice()) {
        if let Message::CompilerMessage(CompilerMessage { message, .. }) = message? {
            findings.extend(finding(&message, &overrides, &workspace.root));
        }
    }
    findings.iter().for_each(|finding| eprintln!("{finding}"));
    ensure!(findings.is_empty(), "the patched build has {} warnings or errors", findings.len());
    ensure!(output.status.success(), "the patched build failed");
    Ok(())
}

/// What to print, unless it is Clippy's opinion of a published line.
fn finding(message: &Diagnostic, overrides: &Overrides, root: &Path) -> Option<String> {
    let (text, span) = (message.rendered.as_ref()?, message.spans.iter().find(|it| it.is_primary));
    let Some(span) = span else {
        return (message.level == DiagnosticLevel::Error).then(|| text.clone());
    };
    let file = root.join(&span.file_name);
    let is_clippys = message.code.as_ref().is_some_and(|it| it.code.starts_with("clippy::"));
    let is_published = !file.starts_with(root) || file.starts_with(&overrides.folder);
    match overrides.own_lines.get(&(file, span.line_start)) {
        Some(writer) => Some(format!("In {writer}:\n{text}")),
        None => (!is_clippys || !is_published).then(|| text.clone()),
    }
}

/// Runs the compiler that Cargo asks for, if xtask has been started as the wrapper.
pub fn wrap_compiler() -> Option<Result<ExitCode>> {
    let folder = env::var_os(VARIABLE)?;
    let mut arguments = env::args_os().skip(1);
    let program = arguments.next()?;
    let home = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let mut compiler = match Path::new(&home).starts_with(folder) {
        true => clippy_beside(program),
        false => Command::new(program),
    };
    let status = compiler.args(arguments).status();
    let status =
        status.with_context(|| format!("cannot start {}", compiler.get_program().display()));
    Some(status.map(|it| if it.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }))
}

fn clippy_beside(rustc: OsString) -> Command {
    let mut clippy = Command::new(Path::new(&rustc).with_file_name("clippy-driver"));
    clippy.arg(rustc).args(LINTS.split(' '));
    clippy
}
