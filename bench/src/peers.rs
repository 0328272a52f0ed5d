//! Times a peer on a whole score, and takes off what it needs for a silent score as long.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::work::{self, SAMPLE_RATE};

/// What each of a score's voices does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// One envelope at the audio rate.
    Envelope,
    /// A band-limited saw through a two-pole low-pass, with three such envelopes.
    Voice,
}

/// `notes` times in a row, `voices` play a note together.
#[derive(Clone, Copy)]
pub struct Score {
    pub job: Job,
    pub voices: usize,
    pub notes: usize,
}

/// Writes a score into a folder, and returns the command that renders it there.
pub type Peer = fn(Score, &Path) -> Result<Command>;

/// Nanoseconds for a sample of one voice.
pub fn time(peer: Peer, score: Score, folder: &Path) -> Result<f64> {
    let render = |score: Score| {
        let mut command = peer(score, folder)?;
        command.current_dir(folder);
        work::quickest(|| {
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
