//! `demo INSTRUMENT EFFECT FILE`: plays a short song through both CLAP plugins into a WAV file.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap_host::{Event, Note, Player, Setup, State, Transport};
use hound::{SampleFormat, WavSpec, WavWriter};
use serde_json::json;

const SAMPLE_RATE: u32 = 48_000;
const TEMPO: f64 = 128.0;
const LENGTH_BEATS: f64 = 68.0;

/// The start and the length in beats, and the keys.
type Chord = (f64, f64, &'static [i16]);

/// Two bars of chords under a melody.
const GROOVE: &[Chord] = &[
    (0.0, 1.9, &[45, 57, 64]),
    (0.5, 0.4, &[69]),
    (1.5, 0.4, &[76]),
    (2.0, 1.9, &[48, 55, 64]),
    (2.5, 0.4, &[79]),
    (3.5, 0.4, &[72]),
    (4.0, 1.9, &[41, 57, 60]),
    (4.5, 0.4, &[69]),
    (5.5, 0.4, &[77]),
    (6.0, 1.9, &[43, 59, 62]),
    (6.5, 0.9, &[74]),
];

/// Each part of the song, with its first beat. The held chords lie under the two builds.
const SONG: &[(f64, &[Chord])] = &[
    (0.0, GROOVE),
    (8.0, GROOVE),
    (16.0, &[(0.0, 7.9, &[40, 59, 64, 68])]),
    (24.0, GROOVE),
    (32.0, GROOVE),
    (40.0, &[(0.0, 15.9, &[40, 59, 68, 76])]),
    (56.0, GROOVE),
    (64.0, &[(0.0, 1.9, &[45, 60, 64, 69])]),
];

fn main() -> Result<()> {
    let paths = Vec::from_iter(env::args_os().skip(1).map(PathBuf::from));
    let [instrument, effect, file] = &paths[..] else { bail!("run `cargo xtask demo`") };
    let mut notes = Vec::new();
    for &(first, chords) in SONG {
        for &(start, length, keys) in chords {
            notes.extend(keys.iter().flat_map(|&key| note(first + start, length, key)));
        }
    }
    let dry = render(instrument, &pluck(), &notes, &[])?;
    let wet = render(effect, &pump_and_builds(), &[], &dry)?;
    write_wav(file, &wet).with_context(|| format!("cannot write {}", file.display()))?;
    println!(
        "Wrote {}: a pump, a gate that builds into bar 7, and a stutter with a gap before bar 15.",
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

/// Slot 1 pumps through the song, and a cue plays each of the other two.
fn pump_and_builds() -> State {
    let pass = |points: [(f64, f64, f64); 3]| {
        let points = points.map(|(x, y, bend)| json!({"x": x, "y": y, "bend": bend}));
        json!({"loop": 0, "stick": 2, "loop_jumps": true, "restarts": true, "points": points})
    };
    let gate = pass([(0.0, 1.0, 0.0), (0.7, 0.0, 2.0), (1.0, 0.0, 0.0)]);
    let envelopes = json!({
        "format": 4,
        "amp": pass([(0.0, 0.1, 0.0), (0.7, 1.0, -1.0), (1.0, 1.0, 0.0)]),
        "slots": {
            "2": {"amp": gate, "own": {"accel_end": 8, "accel_swell": 6}},
            "3": {
                "amp": gate,
                "filter": {"steady": true, "points": [{"x": 0, "y": 0}, {"x": 16, "y": 1, "bend": 0}]},
                "own": {"repeat": "forward", "accel_end": 8, "accel_curve": 0.4, "accel_gap": 1,
                    "filter_type": "highpass", "filter0": 20, "filter1": 600, "gain": -3},
            },
        },
        "cues": [{"slot": 2, "start": 16, "end": 24}, {"slot": 3, "start": 40, "end": 56}],
    });
    State::default()
        .with_envelopes(envelopes)
        .with("trigger", "transport")
        .with("trigger_once", true)
        .with("time_unit", "beats")
        .with("declick", 4.0)
}

fn frame(beat: f64) -> usize {
    (beat * 60.0 / TEMPO * f64::from(SAMPLE_RATE)) as usize
}

fn note(start: f64, length: f64, key: i16) -> [(usize, Event); 2] {
    let note = Note::key(key);
    [(frame(start), Event::NoteOn(note, 1.0)), (frame(start + length), Event::NoteOff(note))]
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
