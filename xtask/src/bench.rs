//! `bench`: our speed beside Csound's and SuperCollider's, in one run, and our counts of instructions.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::process::Command;

use anyhow::Result;

use crate::system::{self, Package};
use crate::workspace::{Run, Workspace, make_empty_folder, remove};
use crate::{bundle, patches};

const PEERS: &[Package] = &[
    Package { name: "csound", probe: "command -v csound" },
    Package { name: "supercollider-server", probe: "command -v scsynth" },
];

const VALGRIND: &[Package] = &[Package { name: "valgrind", probe: "command -v valgrind" }];

pub fn run(workspace: &Workspace) -> Result<()> {
    system::require(PEERS)?;
    // No bundle is made of these libraries, since the feature must never reach one.
    let mut cargo =
        patches::cargo(workspace, "build --release --features stickpoint-bench/forced-vectors")?;
    let packages = bundle::PACKAGES.into_iter().chain(["stickpoint-bench", "plain-gain"]);
    cargo.args(packages.map(|package| format!("--package={package}"))).run()?;
    let (release, scratch) = (workspace.target.join("release"), workspace.target.join("bench"));
    let library = |name| release.join(format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));
    make_empty_folder(&scratch)?;
    Command::new(release.join(format!("stickpoint-bench{EXE_SUFFIX}")))
        .args(["stickpoint_synth", "stickpoint_fx", "plain_gain"].map(library))
        .arg(&scratch)
        .run()?;
    remove(&scratch)?;
    if Command::new("valgrind").arg("--version").succeeds() {
        return count_instructions(workspace);
    }
    println!("Not run: the counts of instructions, which need valgrind.");
    Ok(())
}

/// It builds only the engine, which has no patched dependency.
pub fn count_instructions(workspace: &Workspace) -> Result<()> {
    system::require(VALGRIND)?;
    workspace.cargo("run --release --package stickpoint-instructions").run()
}
