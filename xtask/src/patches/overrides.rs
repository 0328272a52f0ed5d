//! Cargo, with patched copies in place of the published crates.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::copy::PatchedCopy;
use super::dependency::Dependency;
use crate::workspace::{Workspace, write_if_changed};

/// Cargo with `arguments` and our patches, as all that goes into a bundle must be built.
pub fn cargo(workspace: &Workspace, arguments: &str) -> Result<Command> {
    Ok(Overrides::write(workspace, "patched")?.cargo(workspace, arguments))
}

/// A folder with a patched copy of each crate, and the Cargo configuration that uses them.
pub struct Overrides {
    pub folder: PathBuf,
    /// For a file and a line of it, the path of the patch or module that wrote it.
    pub own_lines: BTreeMap<(PathBuf, usize), String>,
}

impl Overrides {
    const CONFIGURATION: &str = "config.toml";

    /// Brings them up to date in the folder `name` of the build folder.
    pub fn write(workspace: &Workspace, name: &str) -> Result<Self> {
        let (folder, mut paths) = (workspace.target.join(name), Vec::new());
        let mut own_lines = BTreeMap::new();
        for dependency in Dependency::all_patched()? {
            let copy = PatchedCopy::new(&dependency, &dependency.patches()?)?;
            let home = folder.join(&dependency.name);
            copy.write(&home)?;
            let whole = |((file, line), writer)| ((home.join(file), line), writer);
            own_lines.extend(copy.own_lines.into_iter().map(whole));
            // Relative to the parent of the configuration's folder.
            paths.push(format!("{name}/{}", dependency.name));
        }
        // `plugin/host/build.rs` reads the variable.
        let configuration = format!("paths = {paths:?}\nenv.STICKPOINT_PATCHED = \"1\"\n");
        write_if_changed(&folder.join(Self::CONFIGURATION), configuration.as_bytes())?;
        Ok(Self { folder, own_lines })
    }

    pub fn cargo(&self, workspace: &Workspace, arguments: &str) -> Command {
        // Cargo passes on to Clippy only what follows its name.
        let (subcommand, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        let mut cargo = workspace.cargo(subcommand);
        cargo.arg("--config").arg(self.folder.join(Self::CONFIGURATION));
        cargo.args(rest.split_whitespace());
        cargo
    }
}
