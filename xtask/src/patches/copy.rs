//! A crate's files with patches applied.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::dependency::Dependency;
use super::format::{self, Hunk, Line, Patch};
use super::scope::Scopes;
use crate::workspace::{files_in, remove, write_if_changed};

#[derive(Default)]
pub struct PatchedCopy {
    /// By their paths within the crate.
    files: BTreeMap<String, Vec<u8>>,
    /// For a file and a line of it, counted from 1, the path of the patch or module that wrote it.
    pub own_lines: BTreeMap<(String, usize), String>,
}

impl PatchedCopy {
    /// Each patch comes with its path.
    pub fn new(dependency: &Dependency, patches: &[(String, Patch)]) -> Result<Self> {
        let mut copy = Self::default();
        for file in files_in(&dependency.pristine)? {
            copy.files.insert(file.clone(), fs::read(dependency.pristine.join(file))?);
        }
        let mut hunks = BTreeMap::<&str, Vec<(&str, &Hunk)>>::new();
        for (path, patch) in patches {
            for file in &patch.modules {
                copy.add(file, dependency).with_context(|| path.clone())?;
            }
            for hunk in &patch.hunks {
                hunks.entry(&hunk.file).or_default().push((path, hunk));
            }
        }
        for (file, hunks) in hunks {
            let pristine = dependency.source(file).with_context(|| hunks[0].0.to_owned())?;
            copy.change(file, &pristine, hunks)?;
        }
        Ok(copy)
    }

    fn add(&mut self, file: &str, dependency: &Dependency) -> Result<()> {
        ensure!(!self.files.contains_key(file), "{dependency} has {file} already");
        let text = dependency.own_source(file)?;
        let own = |number| ((file.to_owned(), number), dependency.own_path(file));
        self.own_lines.extend((1..=text.lines().count()).map(own));
        self.files.insert(file.to_owned(), text.into_bytes());
        Ok(())
    }

    fn change(&mut self, file: &str, pristine: &str, hunks: Vec<(&str, &Hunk)>) -> Result<()> {
        let lines = format::apply(pristine, hunks.clone())?;
        Scopes::of(pristine).with_context(|| file.to_owned())?.check(&hunks)?;
        let own = |(line, number): (&Line, usize)| {
            Some(((file.to_owned(), number), line.patch?.to_owned()))
        };
        self.own_lines.extend(lines.iter().zip(1..).filter_map(own));
        let text = lines.iter().flat_map(|line| [line.text, "\n"]);
        self.files.insert(file.to_owned(), String::from_iter(text).into_bytes());
        Ok(())
    }

    /// Leaves alone the files that are right already, so that Cargo does not compile them again.
    pub fn write(&self, folder: &Path) -> Result<()> {
        for (path, contents) in &self.files {
            write_if_changed(&folder.join(path), contents)?;
        }
        let mut strays = files_in(folder)?.into_iter().filter(|it| !self.files.contains_key(it));
        strays.try_for_each(|path| remove(&folder.join(path)))
    }
}
