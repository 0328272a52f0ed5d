//! The licences of the crates and fonts that are compiled into the shipped files.

mod notice;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use anyhow::{Context, Result};
use cargo_metadata::Package;

use self::notice::{Work, licence_files};
use crate::patches;
use crate::workspace::{Run, Workspace};

const PREFACE: &str = "\
Stickpoint contains these crates. Their licence texts follow. Where a crate is published without
one, the licence's standard text stands in, with the crate's authors as the holders.

Each crate's source is at the address beside it, and in Rust's public registry. That includes the
crates under the Mozilla Public License 2.0 (MPL-2.0), whose source you may use under that licence.
The changes to those marked as patched are in the folder `patches` of Stickpoint's source.

";

/// A list of the crates that `packages` link, and then each distinct licence text once. It fails if
/// a crate has none.
pub fn notices(workspace: &Workspace, packages: &[&str]) -> Result<String> {
    let (mut notices, patched) = (PREFACE.to_owned(), patches::crate_names()?);
    let mut works = vec![standard_library()];
    for package in linked(workspace, packages)? {
        works.push(work(&package, patched.contains(package.name.as_str()))?);
    }
    let mut users_of_text = BTreeMap::<String, BTreeSet<&str>>::new();
    for work in &works {
        let licence = work.licence.as_deref().unwrap_or("see its licence text");
        writeln!(
            notices,
            "{}: {licence}\n    {}",
            work.name,
            [&*work.holders, &work.origin].join(" ").trim()
        )?;
        for text in work.texts().with_context(|| format!("there is no notice for {}", work.name))? {
            users_of_text.entry(text).or_default().insert(&work.name);
        }
    }
    for (text, users) in users_of_text {
        let users = Vec::from_iter(users).join(", ");
        write!(notices, "\n{}\n{users}\n\n{text}\n", "=".repeat(80))?;
    }
    Ok(notices)
}

/// Those that are not ours. Build scripts and macros leave nothing of their crates in the result.
fn linked(workspace: &Workspace, packages: &[&str]) -> Result<Vec<Package>> {
    let mut tree = workspace.cargo("tree --edges normal,no-proc-macro --prefix none");
    let tree = tree.args(packages.iter().map(|package| format!("--package={package}"))).read()?;
    // Each line begins with a name and a version.
    let linked =
        BTreeSet::from_iter(tree.lines().map(|line| Vec::from_iter(line.split(' ').take(2))));
    let is_linked =
        |it: &Package| linked.contains(&vec![it.name.as_str(), &format!("v{}", it.version)]);
    let locked = patches::locked_packages()?.into_iter();
    Ok(locked.filter(|package| package.source.is_some() && is_linked(package)).collect())
}

fn work(package: &Package, is_patched: bool) -> Result<Work> {
    let Package { name, version, authors, .. } = package;
    Ok(Work {
        name: format!("{name} v{version}{}", if is_patched { " (patched)" } else { "" }),
        licence: package.license.clone(),
        holders: match authors.is_empty() {
            true => format!("The authors of {name}"),
            false => authors.join(", "),
        },
        origin: package.repository.clone().unwrap_or_default(),
        files: licence_files(&package.manifest_path.as_std_path().with_file_name(""), false)?,
    })
}

fn standard_library() -> Work {
    Work {
        name: "Rust's standard library".to_owned(),
        licence: Some("MIT OR Apache-2.0".to_owned()),
        holders: "The Rust Project Developers".to_owned(),
        origin: "https://github.com/rust-lang/rust".to_owned(),
        files: Vec::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bundle::PACKAGES;

    #[test]
    fn the_framework_and_the_editors_toolkit_have_notices_though_they_ship_none() {
        let notices = notices(&Workspace::enter().unwrap(), &PACKAGES).unwrap();
        for (name, words) in [
            ("nice-plug v", "Permission to use, copy, modify, and/or distribute"),
            ("nice-plug v", "Copyright (c) Robbert van der Helm"),
            ("egui v", "Copyright (c) Emil Ernerfeldt"),
        ] {
            let mut texts = notices.split("=\n").skip(1);
            let is_its = |text: &str| {
                text.lines().next().unwrap().split(", ").any(|it| it.starts_with(name))
            };
            assert!(texts.any(|text| is_its(text) && text.contains(words)), "{name}: {words}");
        }
    }
}
