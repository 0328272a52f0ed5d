//! The arguments of `stickpoint render`.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use stickpoint_library::audio::SAMPLE_RATES;
use stickpoint_sound::Param;

use crate::arguments::within;
use crate::changes::Changes;
use crate::envelopes::Reading;

#[derive(Args)]
pub struct Options {
    /// A name from `stickpoint presets`, a preset file, or any file that `convert` reads
    pub preset: PathBuf,
    /// The WAV file to write; a name in .mid gets the notes and controllers that the sound sends
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Play this MIDI file (type 0 or 1) in place of one note
    #[arg(short, long, value_name = "FILE", conflicts_with_all = ["note", "velocity", "hold", "tempo"])]
    pub midi: Option<PathBuf>,
    /// Run the effect on this WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A or CAF file; - is standard input
    #[arg(short, long, value_name = "AUDIO")]
    pub input: Option<PathBuf>,
    /// The effect's sidechain, at any sample rate
    #[arg(long, value_name = "AUDIO", requires = "input")]
    pub sidechain: Option<PathBuf>,
    /// The note's key, as a MIDI number or a name such as F#3 [default: C4]
    #[arg(short, long, value_name = "KEY", value_parser = key)]
    pub note: Option<u8>,
    /// The note's velocity, 1 to 127 [default: 127]
    #[arg(long, value_parser = value_parser!(u8).range(1..=127))]
    pub velocity: Option<u8>,
    /// How long the note is held [default: all of the input, or else 1; for a .mid file, the ramp or the cues]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub hold: Option<f64>,
    /// Beats a minute [default: 120]
    #[arg(short, long, value_name = "BPM", value_parser = tempo)]
    pub tempo: Option<f64>,
    /// How long to go on after the notes or the input [default: until the voices end; 0 for the effect]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub tail: Option<f64>,
    /// The instrument's sample rate; the effect keeps its input's
    #[arg(short = 'r', long, value_name = "HZ", default_value_t = 48_000, conflicts_with = "input",
          value_parser = sample_rate)]
    pub sample_rate: u32,
    /// The output's sample format
    #[arg(long, default_value = "32")]
    pub bits: Bits,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub changes: Changes,
}

impl Options {
    pub fn key(&self) -> u8 {
        self.note.unwrap_or(60)
    }

    pub fn bpm(&self) -> f64 {
        self.tempo.unwrap_or(120.0)
    }

    pub fn writes_midi(&self) -> bool {
        let extension = self.output.extension().unwrap_or_default();
        ["mid", "midi"].iter().any(|midi| extension.eq_ignore_ascii_case(midi))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Bits {
    /// Integers
    #[value(name = "16")]
    Integer16,
    /// Integers
    #[value(name = "24")]
    Integer24,
    /// Floating point, which cannot clip
    #[value(name = "32")]
    Float32,
}

fn seconds(text: &str) -> Result<f64, String> {
    within(text, 0.0..=86_400.0)
}

fn tempo(text: &str) -> Result<f64, String> {
    within(text, 1.0..=2000.0)
}

fn sample_rate(text: &str) -> Result<u32, String> {
    let (lowest, highest) = SAMPLE_RATES.into_inner();
    within(text, f64::from(lowest)..=f64::from(highest)).map(|rate| rate.round() as u32)
}

fn key(text: &str) -> Result<u8, String> {
    // A parameter clamps what is typed, so a key counts only if it reads back the same.
    let spec = Param::TriggerLowKey.spec();
    let is_exact = |key: &f64| {
        (1.0..127.0).contains(key)
            || text == key.to_string()
            || text.eq_ignore_ascii_case(&spec.format(*key))
    };
    let key = spec.parse(text).filter(is_exact).ok_or("expected 0 to 127, or C-1 to G9")?;
    Ok(key as u8)
}
