//! `play`: the instrument in a window of its own.

use anyhow::Result;

use crate::workspace::{Run, Workspace};
use crate::{patches, system};

pub fn run(workspace: &Workspace, arguments: &[&str]) -> Result<()> {
    system::require(system::AUDIO_HEADERS)?;
    let mut cargo = patches::cargo(
        workspace,
        "run --release --package stickpoint-cli --features play -- play",
    )?;
    cargo.args(arguments).current_dir(&workspace.started_in).run()
}
