//! `listen WAV CLAP...`: fails unless the file holds audio and each plugin sounds a note.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap_host::{Event, Note, Player, Setup, State};

fn main() -> Result<()> {
    let mut paths = env::args_os().skip(1).map(PathBuf::from);
    let wav = hound::WavReader::open(paths.next().context("run `cargo xtask package`")?)?;
    ensure!(wav.duration() > 0, "the command rendered nothing");
    for clap in paths {
        let mut player = Player::new(&clap, &State::default(), Setup::default())?;
        let take = player.play(4800, &[(0, Event::NoteOn(Note::key(60), 1.0))], |_, _, _| 1.0)?;
        let sounds = take.channels[0].iter().any(|&sample| sample > 0.1);
        ensure!(sounds, "{} is silent", clap.display());
    }
    Ok(())
}
