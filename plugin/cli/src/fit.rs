//! `stickpoint fit`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};
use stickpoint_library::files::PendingFile;
use stickpoint_library::fit::{self, Fit};
use stickpoint_sound::{Lane, MAX_POINTS};

use crate::console::{self, could_not};

#[derive(Args)]
pub struct Options {
    /// A WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF file of at most 60 seconds
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The instrument preset to write. It plays a note's pitch at C4, and a drum's on every key
    #[arg(short, long, value_name = "PRESET.json")]
    output: PathBuf,
    /// Play straight through: no stick point, and the silence in front is kept
    #[arg(long)]
    no_stick: bool,
    /// Tune a note to the keyboard, so that A4 plays A4
    #[arg(long)]
    in_tune: bool,
    /// The most points in each lane
    #[arg(long, value_name = "N", default_value_t = fit::Options::default().points as u32,
          value_parser = value_parser!(u32).range(2..=MAX_POINTS as i64))]
    points: u32,
}

pub fn run(Options { input, output, no_stick, in_tune, points }: &Options) -> Result<()> {
    let is_input = same_file::is_same_file(input, output).unwrap_or(false);
    ensure!(!is_input, "the preset would overwrite the recording, {}", input.display());
    let (points, sticks, in_tune) = (*points as usize, !no_stick, *in_tune);
    let options = fit::Options { points, sticks, in_tune, ..Default::default() };
    let fit = Fit::of_file(input, options).with_context(|| could_not("fit", input))?;
    let preset = fit.preset();
    let written = PendingFile::new(output).and_then(|pending| {
        pending.file().write_all(preset.to_text().as_bytes())?;
        pending.commit(true)
    });
    written.with_context(|| could_not("write", output))?;

    for note in &fit.notes {
        console::tell(format_args!("note: {}: {note}", input.display()));
    }
    if fit.is_drum() {
        let input = input.display();
        console::tell(format_args!("note: {input}: it is a drum, so pitch tracking is off"));
    }
    let summary = |lane: Lane| {
        let envelope = preset.document[lane].as_ref()?;
        let stick =
            envelope.stick().map(|_| format!(", stick at {:.3} s", envelope.attack_duration()));
        Some(format!(
            "{}: {} points{}\n",
            lane.id(),
            envelope.points().len(),
            stick.unwrap_or_default()
        ))
    };
    console::print(&Lane::ALL.into_iter().filter_map(summary).collect::<String>())
}
