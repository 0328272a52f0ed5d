//! The licences of the crates and fonts that are compiled into the shipped files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;
use cargo_metadata::MetadataCommand;

use crate::patches;
use crate::workspace::{Run, Workspace};

const PREFACE: &str = "\
Stickpoint contains these crates. Their licence texts follow.

Each crate's source is at the address beside it, and in Rust's public registry. That includes the
crates under the Mozilla Public License 2.0 (MPL-2.0), whose source you may use under that licence.
The changes to those marked as patched are in the folder `patches` of Stickpoint's source.

";

/// A list of the crates that `packages` link, and then each distinct licence text once.
pub fn notices(workspace: &Workspace, packages: &[&str]) -> Result<String> {
    let mut tree = workspace.cargo("tree --edges normal,no-proc-macro --prefix none");
    let tree = tree.args(packages.iter().map(|package| format!("--package={package}"))).read()?;
    let linked: BTreeSet<&str> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();

    let (mut notices, patched) = (PREFACE.to_owned(), patches::crate_names()?);
    let mut users_of_text = BTreeMap::<String, BTreeSet<String>>::new();
    for package in MetadataCommand::new().exec()?.packages {
        let name = format!("{} v{}", package.name, package.version);
        if !linked.contains(name.as_str()) {
            continue;
        }
        let licence = package.license.as_deref().unwrap_or("see its licence text");
        let origin = package.repository.as_deref().unwrap_or_default();
        let mark = if patched.contains(package.name.as_str()) { " (patched)" } else { "" };
        writeln!(
            notices,
            "{name}{mark}: {licence}\n    {}",
            [package.authors.join(", "), origin.to_owned()].join(" ").trim()
        )?;
        for text in licence_texts(&package.manifest_path.as_std_path().with_file_name(""))? {
            users_of_text.entry(text).or_default().insert(name.clone());
        }
    }
    for (text, users) in users_of_text {
        let users = Vec::from_iter(users).join(", ");
        write!(notices, "\n{}\n{users}\n\n{text}\n", "=".repeat(80))?;
    }
    Ok(notices)
}

/// Those in a crate's folder, and those beside the fonts that it embeds.
fn licence_texts(folder: &Path) -> Result<Vec<String>> {
    let beside_fonts = folder.ends_with("fonts");
    let mut texts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
        let is_licence = ["licen", "copying", "notice"].iter().any(|start| name.starts_with(start));
        if path.is_dir() && (is_licence || name == "fonts") {
            texts.extend(licence_texts(&path)?);
        } else if is_licence || beside_fonts && name.ends_with(".txt") {
            texts.push(String::from_utf8_lossy(&fs::read(path)?).trim_end().replace('\r', ""));
        }
    }
    Ok(texts)
}
