//! `ardour`: the release bundles in a real DAW, without a display or a sound card.

use anyhow::{Result, ensure};

use crate::bundle::{self, BUNDLES_VARIABLE, Build};
use crate::python::Python;
use crate::system::{self, Package};
use crate::workspace::{Run, Workspace};

const ARDOUR: &[Package] = &[
    Package { name: "ardour", probe: "ls /usr/bin/ardour*-lua" },
    Package { name: "ardour-lv2-plugins", probe: "ls /usr/lib/lv2/reasonablesynth.lv2" },
];

pub fn run(workspace: &Workspace) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "this test needs Ardour's command-line tools for Linux");
    system::require(ARDOUR)?;
    let python = Python::set_up(workspace)?;
    let bundles = bundle::run(workspace, Build::Release)?;
    python.module("pytest tests/ardour").env(BUNDLES_VARIABLE, bundles).run()
}
