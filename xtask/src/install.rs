//! `install`: the bundles, into the folders where this user's hosts look.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::bundle::{self, Build, CLAPS, VST3S};
use crate::workspace::{Workspace, copy, remove};

pub fn run(workspace: &Workspace) -> Result<()> {
    let (variable, folders) = plugin_folders(env::consts::OS);
    let base = env::var_os(variable).map(PathBuf::from).filter(|base| base.is_absolute());
    let base = base.with_context(|| format!("{variable} does not name your folder"))?;
    let bundles = bundle::run(workspace, Build::Release)?;
    for (names, folder) in [CLAPS, VST3S].into_iter().zip(folders) {
        for name in names {
            let installed = replace(&bundles.join(name), &base.join(folder), name)?;
            println!("Installed {}", installed.display());
        }
    }
    Ok(())
}

/// An environment variable, and the user's CLAP and VST3 folders under the folder that it names.
fn plugin_folders(system: &str) -> (&'static str, [&'static str; 2]) {
    match system {
        "windows" => ("LOCALAPPDATA", [r"Programs\Common\CLAP", r"Programs\Common\VST3"]),
        "macos" => ("HOME", ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"]),
        _ => ("HOME", [".clap", ".vst3"]),
    }
}

/// Writing over a library would crash a host that has it loaded, so a whole copy takes its place.
fn replace(bundle: &Path, folder: &Path, name: &str) -> Result<PathBuf> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let (fresh, installed) = (folder.join(format!("{name}.new")), folder.join(name));
    remove(&fresh)?;
    let result = copy(bundle, &fresh).and_then(|()| {
        remove(&installed).context("close the hosts that use Stickpoint, and try again")?;
        Ok(fs::rename(&fresh, &installed)?)
    });
    remove(&fresh)?;
    result.map(|()| installed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::make_empty_folder;

    #[test]
    fn an_installed_bundle_is_replaced_whole_or_not_at_all() {
        let scratch = env::temp_dir().join(format!("stickpoint-install-{}", std::process::id()));
        let (bundle, folder) = (scratch.join("built"), scratch.join("plugins"));
        for file in ["old", "new"] {
            make_empty_folder(&bundle.join("Contents")).unwrap();
            fs::write(bundle.join("Contents").join(file), file).unwrap();
            replace(&bundle, &folder, "A.vst3").unwrap();
        }
        assert!(replace(&scratch.join("absent"), &folder, "A.vst3").is_err());

        assert_eq!(fs::read(folder.join("A.vst3/Contents/new")).unwrap(), b"new");
        assert!(!folder.join("A.vst3/Contents/old").exists());
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        remove(&scratch).unwrap();
    }
}
