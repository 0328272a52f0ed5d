//! `bench`: our speed beside Csound's and SuperCollider's, in one run.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::process::Command;

use anyhow::Result;

use crate::bundle::{self, Build};
use crate::system::{self, Package};
use crate::workspace::{Run, Workspace, make_empty_folder, remove};

const PEERS: &[Package] = &[
    Package { name: "csound", probe: "command -v csound" },
    Package { name: "supercollider-server", probe: "command -v scsynth" },
];

pub fn run(workspace: &Workspace) -> Result<()> {
    system::require(PEERS)?;
    Build::Release.compile(
        workspace,
        &[&bundle::PACKAGES[..], &["stickpoint-bench", "plain-gain"]].concat(),
    )?;
    let bundles = bundle::wrap(workspace, Build::Release)?;
    let (release, scratch) = (workspace.target.join("release"), workspace.target.join("bench"));
    make_empty_folder(&scratch)?;
    Command::new(release.join(format!("stickpoint-bench{EXE_SUFFIX}")))
        .args(bundle::CLAPS.map(|name| bundles.join(name)))
        .args([&release.join(format!("{DLL_PREFIX}plain_gain{DLL_SUFFIX}")), &scratch])
        .run()?;
    remove(&scratch)
}
