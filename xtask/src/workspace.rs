//! Where things are, and how programs are run and files copied.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use cargo_metadata::MetadataCommand;

pub struct Workspace {
    pub root: PathBuf,
    /// Cargo's build folder, wherever it is configured to be.
    pub target: PathBuf,
    /// What the paths that the user typed are relative to.
    pub started_in: PathBuf,
}

impl Workspace {
    /// Makes the root the current folder, where the bundler looks for `bundler.toml`. The bundler's
    /// own search takes the outermost `Cargo.toml`, which may be another project's.
    pub fn enter() -> Result<Self> {
        let started_in = env::current_dir()?;
        let metadata = MetadataCommand::new().no_deps().exec()?;
        env::set_current_dir(&metadata.workspace_root)?;
        Ok(Self {
            root: metadata.workspace_root.into(),
            target: metadata.target_directory.into(),
            started_in,
        })
    }

    /// Cargo with `arguments`, which are split at spaces.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        // A relative CARGO_TARGET_DIR would mean another folder from the root.
        cargo.args(arguments.split_whitespace()).env("CARGO_TARGET_DIR", &self.target);
        cargo
    }

    /// One of `xtask/examples`. They hold what needs a plugin host, which xtask then need not link.
    pub fn example(&self, name: &str) -> Command {
        self.cargo(&format!("run --quiet --package xtask --example {name} --"))
    }
}

/// Running a program to its end, where failure is an error that names it.
pub trait Run {
    fn run(&mut self) -> Result<()>;

    /// Returns what it printed.
    fn read(&mut self) -> Result<String>;

    /// Runs it in silence, to ask whether something is there.
    fn succeeds(&mut self) -> bool;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        self.stdout(Stdio::inherit()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let words = [self.get_program()].into_iter().chain(self.get_args());
        let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        let output = self.stdin(Stdio::inherit()).stderr(Stdio::inherit()).output();
        let output = output.with_context(|| format!("cannot start `{line}`"))?;
        ensure!(output.status.success(), "`{line}` failed ({})", output.status);
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn succeeds(&mut self) -> bool {
        self.output().is_ok_and(|output| output.status.success())
    }
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let context = || format!("cannot copy {} to {}", from.display(), to.display());
    if !from.is_dir() {
        return fs::copy(from, to).map(drop).with_context(context);
    }
    fs::create_dir_all(to).with_context(context)?;
    for entry in fs::read_dir(from).with_context(context)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// Keeps the time of a file that has these contents already.
pub fn write_if_changed(file: &Path, contents: &[u8]) -> Result<()> {
    if fs::read(file).is_ok_and(|present| present == contents) {
        return Ok(());
    }
    let folder = file.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| fs::write(file, contents));
    written.with_context(|| format!("cannot write {}", file.display()))
}

/// The files at any depth, in order, as paths from `folder` with `/` between their parts.
pub fn files_in(folder: &Path) -> Result<Vec<String>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        match entry.path().is_dir() {
            true => files.extend(files_in(&entry.path())?.iter().map(|f| format!("{name}/{f}"))),
            false => files.push(name),
        }
    }
    files.sort();
    Ok(files)
}

/// Removes a file or a folder, if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
    .with_context(|| format!("cannot remove {}", path.display()))
}

pub fn make_empty_folder(path: &Path) -> Result<()> {
    remove(path)?;
    fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))
}
