//! `bundle`: both plugins, as CLAP and VST3.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::workspace::{Run, Workspace};
use crate::{mac_bundle, patches};

pub const PACKAGES: [&str; 2] = ["stickpoint-synth", "stickpoint-fx"];
pub const CLAPS: [&str; 2] = ["Stickpoint.clap", "Stickpoint FX.clap"];
pub const VST3S: [&str; 2] = ["Stickpoint.vst3", "Stickpoint FX.vst3"];
const IDS: [&str; 2] = ["org.stickpoint.instrument", "org.stickpoint.fx"];
pub const MACOS_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

/// Tells the tests which folder of bundles to play.
pub const BUNDLES_VARIABLE: &str = "STICKPOINT_BUNDLES";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Build {
    Release,
    /// A release for both of macOS's processors.
    Universal,
    Debug,
}

impl Build {
    /// Compiles `packages` this way.
    pub fn compile(self, workspace: &Workspace, packages: &[&str]) -> Result<()> {
        let mut cargo = patches::cargo(workspace, "build")?;
        cargo.args((self != Self::Debug).then_some("--release"));
        if self == Self::Universal {
            ensure!(cfg!(target_os = "macos"), "universal bundles can be built only on macOS");
            cargo.args(MACOS_TARGETS.map(|target| format!("--target={target}")));
        }
        cargo.args(packages.iter().map(|package| format!("--package={package}"))).run()
    }
}

/// Builds the bundles, and returns their folder.
pub fn run(workspace: &Workspace, build: Build) -> Result<PathBuf> {
    build.compile(workspace, &PACKAGES)?;
    wrap(workspace, build)
}

/// Bundles the libraries that were just compiled with the patches, and returns the bundles' folder.
pub fn wrap(workspace: &Workspace, build: Build) -> Result<PathBuf> {
    // The bundler reads `home/PROFILE` and writes `home/bundled`. Debug bundles get a home of
    // their own, so that they are never taken for the ones to install.
    let (home, profile) = match build {
        Build::Debug => (workspace.target.join("debug"), "--profile=."),
        Build::Release | Build::Universal => (workspace.target.clone(), "--release"),
    };
    for package in PACKAGES {
        nice_plug_xtask::bundle(&home, package, &[profile.to_owned()], build == Build::Universal)?;
    }
    let bundles = home.join("bundled");
    if cfg!(target_os = "macos") {
        for (name, id) in [CLAPS, VST3S].into_iter().flat_map(|names| names.into_iter().zip(IDS)) {
            mac_bundle::finish(&bundles.join(name), id)?;
        }
    }
    Ok(bundles)
}
