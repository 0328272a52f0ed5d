//! Our mends to dependencies: `patches/CRATE/*.patch`, applied to copies in the build folder.

pub mod authoring;
mod format;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::{MetadataCommand, Package};

use self::format::Patch;
use crate::workspace::{Workspace, files_in, remove, write_if_changed};

const FOLDER: &str = "patches";

/// The contents of a crate's files, by their paths within it.
type Files = BTreeMap<String, Vec<u8>>;

/// Brings the patched copies up to date, and returns the Cargo configuration that uses them.
pub fn apply(workspace: &Workspace) -> Result<PathBuf> {
    let (home, packages) = (workspace.target.join("patched"), locked_packages()?);
    let mut copies = Vec::new();
    for (name, paths) in by_crate()? {
        let package = find(&packages, &name)?;
        let patches = paths.into_iter().map(|path| Ok((checked(&path, package)?, path)));
        write(&patched(package, &patches.collect::<Result<Vec<_>>>()?)?, &home.join(&name))?;
        copies.push(format!("patched/{name}"));
    }
    // Its paths are relative to the parent of its folder.
    let configuration = home.join("config.toml");
    write_if_changed(&configuration, format!("paths = {copies:?}\n").as_bytes())?;
    Ok(configuration)
}

/// The paths of the patches of each crate that has any.
pub fn by_crate() -> Result<BTreeMap<String, Vec<String>>> {
    let mut crates = BTreeMap::<String, Vec<String>>::new();
    for path in files_in(Path::new(FOLDER))?.iter().filter(|path| path.ends_with(".patch")) {
        let (name, _) = path.split_once('/').with_context(|| format!("{path} names no crate"))?;
        crates.entry(name.to_owned()).or_default().push(format!("{FOLDER}/{path}"));
    }
    Ok(crates)
}

fn locked_packages() -> Result<Vec<Package>> {
    let only_this_system = ["--filter-platform=host-tuple".to_owned()];
    Ok(MetadataCommand::new().other_options(only_this_system).exec()?.packages)
}

fn find<'a>(packages: &'a [Package], name: &str) -> Result<&'a Package> {
    match Vec::from_iter(packages.iter().filter(|package| package.name == name))[..] {
        [package] => Ok(package),
        [] => bail!("Stickpoint does not depend on a crate named {name}"),
        _ => bail!("Cargo.lock has several versions of {name}, so it cannot be patched"),
    }
}

fn name_and_version(package: &Package) -> String {
    format!("{} {}", package.name, package.version)
}

/// Line numbers mean nothing in another version, so only the one that the patch names will do.
fn read(path: &str, package: &Package) -> Result<Patch> {
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    let patch = Patch::parse(&text).with_context(|| path.to_owned())?;
    let (meant, locked) = (patch.field("Crate").unwrap_or("no crate"), name_and_version(package));
    ensure!(meant == locked, "{path} is for {meant}, but Cargo.lock has {locked}");
    Ok(patch)
}

fn checked(path: &str, package: &Package) -> Result<Patch> {
    let patch = read(path, package)?;
    for field in ["Reason", "Test"] {
        ensure!(patch.field(field).is_some(), "{path} does not give its `{field}:`");
    }
    Ok(patch)
}

fn pristine_folder(package: &Package) -> PathBuf {
    package.manifest_path.as_std_path().with_file_name("")
}

fn patched(package: &Package, patches: &[(Patch, String)]) -> Result<Files> {
    let (folder, mut files) = (pristine_folder(package), Files::new());
    for path in files_in(&folder)? {
        files.insert(path.clone(), fs::read(folder.join(path))?);
    }
    let hunks = patches
        .iter()
        .flat_map(|(patch, path)| patch.hunks.iter().map(move |hunk| (path.as_str(), hunk)));
    for file in BTreeSet::from_iter(hunks.clone().map(|(_, hunk)| &hunk.file)) {
        let contents = files.entry(file.clone()).or_default();
        let its_hunks = hunks.clone().filter(|(_, hunk)| hunk.file == *file).collect();
        *contents = format::apply(str::from_utf8(contents)?, its_hunks)?.into_bytes();
    }
    Ok(files)
}

/// Leaves alone the files that are right already, so that Cargo does not compile them again.
fn write(files: &Files, folder: &Path) -> Result<()> {
    for (path, contents) in files {
        write_if_changed(&folder.join(path), contents)?;
    }
    let mut strays = files_in(folder)?.into_iter().filter(|path| !files.contains_key(path));
    strays.try_for_each(|path| remove(&folder.join(path)))
}
