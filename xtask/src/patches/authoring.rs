//! `patch edit` and `patch save`: a patch is written by editing a copy of the crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;

use super::format::{Hunk, Patch};
use super::{FOLDER, find, locked_packages, name_and_version, pristine_folder};
use crate::workspace::{Workspace, files_in, write_if_changed};

/// A shorter line, such as `return Ok(());`, is nobody's own.
const SHORTEST_OWN_LINE: usize = 32;

/// Makes a copy of the crate that has only this patch, if it exists yet.
pub fn edit(workspace: &Workspace, crate_name: &str, name: &str) -> Result<()> {
    let packages = locked_packages()?;
    let package = find(&packages, crate_name)?;
    let (path, copy) = places(workspace, crate_name, name);
    ensure!(!copy.exists(), "{} exists; go on editing it, or delete it", copy.display());
    super::write(&super::patched(package, &[(read_or_begin(&path, package)?, path)])?, &copy)?;
    println!("Edit {}, then run `cargo xtask patch save {crate_name} {name}`.", copy.display());
    Ok(())
}

/// Writes how the copy differs from the pristine crate. The patch keeps its header.
pub fn save(workspace: &Workspace, crate_name: &str, name: &str) -> Result<()> {
    let packages = locked_packages()?;
    let package = find(&packages, crate_name)?;
    let (path, copy) = places(workspace, crate_name, name);
    ensure!(copy.exists(), "run `cargo xtask patch edit {crate_name} {name}` first");
    let mut patch = Patch { hunks: Vec::new(), ..read_or_begin(&path, package)? };
    for file in files_in(&copy.join("src"))?.iter().map(|file| format!("src/{file}")) {
        let pristine = pristine_folder(package).join(&file);
        let hunks = differences(&file, &pristine, &copy.join(&file))?;
        let theirs = fs::read_to_string(pristine).unwrap_or_default();
        for line in hunks.iter().flat_map(|hunk| &hunk.lines).map(|line| line.trim()) {
            if line.len() >= SHORTEST_OWN_LINE && theirs.contains(line) {
                eprintln!("warning: {file} has this line already, so it is not ours: {line}");
            }
        }
        patch.hunks.extend(hunks);
    }
    write_if_changed(Path::new(&path), patch.to_string().as_bytes())?;
    println!("Wrote {path}. Its header must give the reason and the test.");
    Ok(())
}

/// The patch, and the copy in which it is edited.
fn places(workspace: &Workspace, crate_name: &str, name: &str) -> (String, PathBuf) {
    let copy = workspace.target.join("patching").join(crate_name).join(name);
    (format!("{FOLDER}/{crate_name}/{name}.patch"), copy)
}

fn read_or_begin(path: &str, package: &Package) -> Result<Patch> {
    match Path::new(path).exists() {
        true => super::read(path, package),
        false => Patch::parse(&format!("Crate: {}\nReason:\nTest:", name_and_version(package))),
    }
}

/// Ignores indentation, so that a line that was only moved into a block stays out of the patch.
fn differences(file: &str, pristine: &Path, edited: &Path) -> Result<Vec<Hunk>> {
    if !pristine.exists() {
        let lines = fs::read_to_string(edited)?.lines().map(str::to_owned).collect();
        return Ok(vec![Hunk { file: file.to_owned(), replaced: 0..0, lines }]);
    }
    if fs::read(pristine)? == fs::read(edited)? {
        return Ok(Vec::new());
    }
    let options = "diff --no-index --no-ext-diff --no-color --minimal -w -U0".split(' ');
    let output = Command::new("git").args(options).args([pristine, edited]).output();
    let output = output.context("cannot start `git`")?;
    ensure!(output.status.code() <= Some(1), "{}", String::from_utf8_lossy(&output.stderr));
    from_unified(file, str::from_utf8(&output.stdout)?)
}

fn from_unified(file: &str, diff: &str) -> Result<Vec<Hunk>> {
    let mut hunks = Vec::<Hunk>::new();
    for line in diff.lines() {
        if let Some((old, _)) = line.strip_prefix("@@ -").and_then(|rest| rest.split_once(' ')) {
            let (first, count) = old.split_once(',').unwrap_or((old, "1"));
            let (first, count): (usize, usize) = (first.parse()?, count.parse()?);
            let start = if count == 0 { first } else { first - 1 };
            hunks.push(Hunk { file: file.into(), replaced: start..start + count, lines: vec![] });
        } else if let (Some(new), Some(hunk)) = (line.strip_prefix('+'), hunks.last_mut()) {
            hunk.lines.push(new.to_owned());
        }
    }
    Ok(hunks)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_removed_lines_nor_context_get_into_a_patch() {
        let diff = "--- a\n+++ b\n@@ -1,0 +2 @@ fn a\n+new\n@@ -3 +4 @@\n-old\n+better\n\
                    @@ -7,2 +7,0 @@\n-gone\n-too\n";
        let expected =
            "@ src/x.rs after 1\n+new\n@ src/x.rs replace 3\n+better\n@ src/x.rs replace 7-8";
        assert_eq!(from_unified("src/x.rs", diff).unwrap(), Patch::parse(expected).unwrap().hunks);
    }
}
