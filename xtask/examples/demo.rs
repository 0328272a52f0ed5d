//! `demo INSTRUMENT EFFECT FILE`: plays a phrase through both CLAP plugins into a WAV file.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap_host::{Event, Note, Player, Setup, State, Transport};
use hound::{SampleFormat, WavSpec, WavWriter};
use serde_json::json;

const SAMPLE_RATE: u32 = 48_000;
const TEMPO: f64 = 120.0;
const LENGTH_BEATS: f64 = 20.0;

/// The start and the length in beats, and the keys: a melody, a held chord, and its resolution.
const PHRASE: &[(f64, f64, &[i16])] = &[
    (0.0, 0.4, &[45, 69]),
    (0.75, 0.4, &[72]),
    (1.5, 0.4, &[76]),
    (2.0, 0.4, &[48, 79]),
    (2.75, 0.4, &[76]),
    (3.5, 0.4, &[72]),
    (4.0, 0.4, &[41, 69]),
    (4.75, 0.4, &[72]),
    (5.5, 0.4, &[77]),
    (6.0, 1.5, &[43, 74]),
    (8.0, 7.9, &[40, 59, 64, 68]),
    (16.0, 1.5, &[45, 60, 64, 69]),
];

fn main() -> Result<()> {
    let paths = Vec::from_iter(env::args_os().skip(1).map(PathBuf::from));
    let [instrument, effect, file] = &paths[..] else { bail!("run `cargo xtask demo`") };
    let notes = PHRASE.iter().flat_map(|&(start, length, keys)| {
        keys.iter().flat_map(move |&key| note(start, start + length, key))
    });
    let dry = render(instrument, &pluck(), &Vec::from_iter(notes), &[])?;
    let wet = render(effect, &build(), &[], &dry)?;
    write_wav(file, &wet).with_context(|| format!("cannot write {}", file.display()))?;
    println!(
        "Wrote {}: plucks, then a build on a chord, which lands on the downbeat and stops.",
        file.display()
    );
    Ok(())
}

/// Three lanes: a decay to a held level, a scoop up to the pitch, and a closing filter.
fn pluck() -> State {
    let envelopes = json!({
        "format": 1,
        "amp": {"stick": 2, "points": [
            {"x": 0, "y": 0}, {"x": 0.005, "y": 1}, {"x": 0.6, "y": 0.6}, {"x": 1.6, "y": 0}]},
        "freq": {"points": [{"x": 0, "y": 0}, {"x": 0.08, "y": 1}]},
        "filter": {"points": [{"x": 0, "y": 1}, {"x": 0.9, "y": 0.5}]},
    });
    State::default()
        .with_envelopes(envelopes)
        .with("retrigger", "restart")
        .with("freq0", -1.0)
        .with("freq1", 0.0)
        .with("filter1", 12_000.0)
        .with("filter_resonance", 0.25)
        .with("gain", -3.0)
}

/// A gate that goes from quarters to thirty-seconds, swells, lands on the downbeat and stops.
fn build() -> State {
    let envelopes = json!({
        "format": 3,
        "amp": {"loop": 0, "stick": 2, "loop_jumps": true, "restarts": true, "points": [
            {"x": 0, "y": 1}, {"x": 0.7, "y": 0, "bend": 2}, {"x": 1, "y": 0, "bend": 0},
            {"x": 1.05, "y": 1, "bend": 0}]},
    });
    State::default()
        .with_envelopes(envelopes)
        .with("trigger", "transport")
        .with("time_unit", "beats")
        .with("accel_scope", "song")
        .with("accel_bar", 3)
        .with("accel_length", 2.0)
        .with("accel_end", 8.0)
        .with("accel_swell", 6.0)
        .with("accel_in_bars", true)
        .with("accel_land", true)
        .with("accel_stops", true)
}

fn frame(beat: f64) -> usize {
    (beat * 60.0 / TEMPO * f64::from(SAMPLE_RATE)) as usize
}

fn note(start: f64, end: f64, key: i16) -> [(usize, Event); 2] {
    let note = Note::key(key);
    [(frame(start), Event::NoteOn(note, 1.0)), (frame(end), Event::NoteOff(note))]
}

fn render(
    bundle: &Path,
    state: &State,
    events: &[(usize, Event)],
    input: &[Vec<f32>],
) -> Result<Vec<Vec<f32>>> {
    let setup = Setup { sample_rate: SAMPLE_RATE.into(), ..Setup::default() };
    let mut player = Player::new(bundle, state, setup)?;
    player.transport = Some(Transport::playing(TEMPO, 0.0));
    let take = player.play(frame(LENGTH_BEATS), events, |_, channel, at| input[channel][at])?;
    Ok(take.channels)
}

fn write_wav(file: &Path, channels: &[Vec<f32>]) -> hound::Result<()> {
    let spec = WavSpec {
        channels: channels.len() as u16,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut wav = WavWriter::create(file, spec)?;
    for at in 0..frame(LENGTH_BEATS) {
        for channel in channels {
            wav.write_sample((channel[at] * f32::from(i16::MAX)).round() as i16)?;
        }
    }
    wav.finalize()
}
