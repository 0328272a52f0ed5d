//! Times a peer on a whole score, and takes off what it needs for a silent score as long.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::stopwatch::{self, Of};
use crate::work::{self, SAMPLE_RATE, Score};
use crate::{csound, supercollider};

/// Writes a score into a folder, and returns the command that renders it there.
type Peer = fn(Score, &Path) -> Result<Command>;

/// Csound's and SuperCollider's nanoseconds for a sample of one voice.
pub fn time_both(score: Score, folder: &Path) -> Result<[f64; 2]> {
    Ok([time(csound::prepare, score, folder)?, time(supercollider::prepare, score, folder)?])
}

fn time(peer: Peer, score: Score, folder: &Path) -> Result<f64> {
    let render = |score: Score| {
        let mut command = peer(score, folder)?;
        command.current_dir(folder);
        stopwatch::time(Of::Children, || {
            let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
            let said =
                String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
            // The SuperCollider server goes on after a command that fails.
            ensure!(
                output.status.success() && !said.contains("FAILURE"),
                "{command:?} failed:\n{said}"
            );
            Ok(())
        })
    };
    let samples = (score.voices * score.notes) as f64 * work::note_seconds() * SAMPLE_RATE;
    Ok((render(score)? - render(Score { voices: 0, ..score })?) / samples)
}
