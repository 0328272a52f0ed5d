//! `demo`: a short song through both built CLAP plugins, with no DAW, display or sound card.

use std::path::Path;

use anyhow::Result;

use crate::bundle::{self, Build, CLAPS};
use crate::workspace::{Run, Workspace};

pub fn run(workspace: &Workspace, file: &Path) -> Result<()> {
    let bundles = bundle::run(workspace, Build::Release)?;
    workspace.example("demo").args(CLAPS.map(|name| bundles.join(name))).arg(file).run()
}
