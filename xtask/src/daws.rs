//! `ardour` and `qtractor`: the bundles in real DAWs, without a display or a sound card.

use std::env;

use anyhow::{Result, ensure};

use crate::bundle::{self, BUNDLES_VARIABLE, Build};
use crate::python::Python;
use crate::system::{self, Package};
use crate::workspace::{Run, Workspace};

pub struct Daw {
    /// The folder of its tests.
    tests: &'static str,
    packages: &'static [Package],
}

pub const ARDOUR: Daw = Daw {
    tests: "tests/ardour",
    packages: &[
        Package { name: "ardour", probe: "ls /usr/bin/ardour*-lua" },
        Package { name: "ardour-lv2-plugins", probe: "ls /usr/lib/lv2/reasonablesynth.lv2" },
    ],
};

pub const QTRACTOR: Daw = Daw {
    tests: "tests/qtractor",
    packages: &[
        Package { name: "qtractor", probe: "command -v qtractor" },
        Package { name: "jackd2", probe: "command -v jackd && command -v jack_rec" },
    ],
};

/// Tests fresh release bundles, unless the environment names others.
pub fn run(workspace: &Workspace, daw: &Daw) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the tests in {} run only on Linux", daw.tests);
    system::require(daw.packages)?;
    let python = Python::set_up(workspace)?;
    let bundles = match env::var_os(BUNDLES_VARIABLE) {
        Some(folder) => workspace.started_in.join(folder),
        None => bundle::run(workspace, Build::Release)?,
    };
    ensure!(bundles.is_dir(), "{BUNDLES_VARIABLE} names no folder: {}", bundles.display());
    python.module("pytest").arg(daw.tests).env(BUNDLES_VARIABLE, bundles).run()
}
