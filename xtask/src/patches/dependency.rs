//! A crate as `Cargo.lock` pins it, and our files for it in `patches/`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{MetadataCommand, Package};

use super::format::Patch;
use crate::workspace::files_in;

const FOLDER: &str = "patches";

pub struct Dependency {
    pub name: String,
    version: String,
    /// Where Cargo keeps the published crate.
    pub pristine: PathBuf,
}

/// The crates that have patches.
pub fn crate_names() -> Result<BTreeSet<String>> {
    let name = |path: &String| match path.split_once('/') {
        Some((name, _)) => Ok(name.to_owned()),
        None => bail!("{FOLDER}/{path} names no crate"),
    };
    files_in(Path::new(FOLDER))?.iter().filter(|path| path.ends_with(".patch")).map(name).collect()
}

/// The paths of the modules that patches add.
pub fn modules() -> Result<Vec<String>> {
    let files = files_in(Path::new(FOLDER))?.into_iter().filter(|path| path.ends_with(".rs"));
    Ok(files.map(|path| format!("{FOLDER}/{path}")).collect())
}

pub fn locked_packages() -> Result<Vec<Package>> {
    let only_this_system = ["--filter-platform=host-tuple".to_owned()];
    Ok(MetadataCommand::new().other_options(only_this_system).exec()?.packages)
}

impl Dependency {
    pub fn all_patched() -> Result<Vec<Self>> {
        let packages = locked_packages()?;
        crate_names()?.iter().map(|name| Self::find(&packages, name)).collect()
    }

    pub fn find(packages: &[Package], name: &str) -> Result<Self> {
        match Vec::from_iter(packages.iter().filter(|package| package.name == name))[..] {
            [package] => Ok(Self {
                name: name.to_owned(),
                version: package.version.to_string(),
                pristine: package.manifest_path.as_std_path().with_file_name(""),
            }),
            [] => bail!("Stickpoint does not depend on a crate named {name}"),
            _ => bail!("Cargo.lock has several versions of {name}, so it cannot be patched"),
        }
    }

    /// Where a patch or a new module of ours is kept.
    pub fn own_path(&self, file: &str) -> String {
        format!("{FOLDER}/{}/{file}", self.name)
    }

    pub fn own_source(&self, file: &str) -> Result<String> {
        read_text(Path::new(&self.own_path(file)))
    }

    /// A published file.
    pub fn source(&self, file: &str) -> Result<String> {
        read_text(&self.pristine.join(file))
    }

    /// Line numbers mean nothing in another version, so only the one that the patch names will do.
    pub fn read(&self, path: &str) -> Result<Patch> {
        let patch = Patch::parse(&read_text(Path::new(path))?).with_context(|| path.to_owned())?;
        let meant = patch.field("Crate").unwrap_or("no crate");
        ensure!(meant == self.to_string(), "{path} is for {meant}, but Cargo.lock has {self}");
        Ok(patch)
    }

    /// Each with its path.
    pub fn patches(&self) -> Result<Vec<(String, Patch)>> {
        let (files, mut patches) = (files_in(Path::new(&self.own_path("")))?, Vec::new());
        for path in files.iter().filter(|it| it.ends_with(".patch")).map(|it| self.own_path(it)) {
            let patch = self.read(&path)?;
            for field in ["Reason", "Test"] {
                ensure!(patch.field(field).is_some(), "{path} does not give its `{field}:`");
            }
            patches.push((path, patch));
        }
        for file in files.iter().filter(|file| file.ends_with(".rs")) {
            let is_added = patches.iter().any(|(_, patch)| patch.modules.contains(file));
            ensure!(is_added, "no patch adds {} with `@ {file} new`", self.own_path(file));
        }
        Ok(patches)
    }
}

impl fmt::Display for Dependency {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.name, self.version)
    }
}

fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
