//! `patch edit` and `patch save`: a patch is written by editing a copy of the crate.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::copy::PatchedCopy;
use super::dependency::{Dependency, locked_packages};
use super::format::{Hunk, Patch};
use super::scope::Scopes;
use crate::workspace::{Workspace, files_in, remove, write_if_changed};

/// A shorter line, such as `return Ok(());`, is nobody's own.
const SHORTEST_OWN_LINE: usize = 32;

/// Makes a copy of the crate that has only this patch, if it exists yet.
pub fn edit(workspace: &Workspace, crate_name: &str, name: &str) -> Result<()> {
    let (dependency, path, copy) = places(workspace, crate_name, name)?;
    ensure!(!copy.exists(), "{} exists; go on editing it, or delete it", copy.display());
    let patch = read_or_begin(&dependency, &path)?;
    PatchedCopy::new(&dependency, &[(path, patch)])?.write(&copy)?;
    println!("Edit {}, then run `cargo xtask patch save {crate_name} {name}`.", copy.display());
    Ok(())
}

/// Writes how the copy differs from the pristine crate. The patch keeps its header.
pub fn save(workspace: &Workspace, crate_name: &str, name: &str) -> Result<()> {
    let (dependency, path, copy) = places(workspace, crate_name, name)?;
    ensure!(copy.exists(), "run `cargo xtask patch edit {crate_name} {name}` first");
    let before = read_or_begin(&dependency, &path)?;
    let mut patch = Patch { header: before.header, ..Patch::default() };
    for file in files_in(&copy.join("src"))?.iter().map(|file| format!("src/{file}")) {
        if dependency.pristine.join(&file).exists() {
            patch.hunks.extend(hunks(&dependency, &file, &copy.join(&file))?);
        } else {
            patch.modules.push(file);
        }
    }
    for file in before.modules.iter().filter(|file| !patch.modules.contains(file)) {
        remove(Path::new(&dependency.own_path(file)))?;
    }
    for file in &patch.modules {
        write_if_changed(Path::new(&dependency.own_path(file)), &fs::read(copy.join(file))?)?;
    }
    write_if_changed(Path::new(&path), patch.to_string().as_bytes())?;
    println!("Wrote {path}. Its header must give the reason and the test.");
    Ok(())
}

/// The crate, the patch, and the copy in which it is edited.
fn places(
    workspace: &Workspace,
    crate_name: &str,
    name: &str,
) -> Result<(Dependency, String, PathBuf)> {
    let dependency = Dependency::find(&locked_packages()?, crate_name)?;
    let path = dependency.own_path(&format!("{name}.patch"));
    Ok((dependency, path, workspace.target.join("patching").join(crate_name).join(name)))
}

fn read_or_begin(dependency: &Dependency, path: &str) -> Result<Patch> {
    match Path::new(path).exists() {
        true => dependency.read(path),
        false => Patch::parse(&format!("Crate: {dependency}\nReason:\nTest:")),
    }
}

fn hunks(dependency: &Dependency, file: &str, edited: &Path) -> Result<Vec<Hunk>> {
    let theirs = dependency.source(file)?;
    if theirs.as_bytes() == fs::read(edited)? {
        return Ok(Vec::new());
    }
    let mut hunks = differences(file, &dependency.pristine.join(file), edited)?;
    let scopes = Scopes::of(&theirs).with_context(|| file.to_owned())?;
    hunks.iter_mut().for_each(|hunk| hunk.scope = scopes.around(&hunk.replaced).to_owned());
    for line in hunks.iter().flat_map(|hunk| &hunk.lines).map(|line| line.trim()) {
        if line.len() >= SHORTEST_OWN_LINE && theirs.contains(line) {
            eprintln!("warning: {file} has this line already, so it is not ours: {line}");
        }
    }
    Ok(hunks)
}

/// Ignores indentation, so that a line that was only moved into a block stays out of the patch.
fn differences(file: &str, pristine: &Path, edited: &Path) -> Result<Vec<Hunk>> {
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
            hunks.push(Hunk {
                file: file.into(),
                replaced: start..start + count,
                ..Hunk::default()
            });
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
