//! Envelopes, takes and measurements that several tests use.

use clap_host::{Event, Instance, Note, Player, Recording, State};
use serde_json::{Value, json};

/// Frames, at the default sample rate.
pub const SECOND: usize = 48_000;
/// Frames, at 120 bpm.
pub const BEAT: usize = SECOND / 2;
pub const A4: Note = Note::key(69);

/// The state in which the effect, fed 1.0, puts out exactly this amp lane.
pub fn exact(amp: Value) -> State {
    let state = State::default().with_envelopes(json!({"format": 1, "amp": amp}));
    state.with("declick", 0.0).with("velocity", 0.0)
}

/// A straight line from 0 to 1.
pub fn ramp(length: f64) -> Value {
    json!({"points": [{"x": 0, "y": 0}, {"x": length, "y": 1, "bend": 0}]})
}

/// 1 at once while the key is down, and then a straight line to 0.
pub fn gate(release: f64) -> Value {
    json!({"stick": 1, "points": [
        {"x": 0, "y": 0},
        {"x": 0.001, "y": 1, "smoothing": 0},
        {"x": 0.001 + release, "y": 0, "bend": 0},
    ]})
}

/// A jump to 1 at each trigger, and a quick fall to 0.
pub fn blip() -> State {
    exact(json!({"points": [
        {"x": 0, "y": 0},
        {"x": 0.001, "y": 1, "smoothing": 0},
        {"x": 0.005, "y": 0, "bend": 0},
    ]}))
}

/// A sine wave that sounds while its key is down, and fades for 10 ms.
pub fn organ() -> State {
    exact(gate(0.01)).with("wave", "sine")
}

pub fn on(frame: usize, note: Note) -> (usize, Event) {
    (frame, Event::NoteOn(note, 1.0))
}

pub fn off(frame: usize, note: Note) -> (usize, Event) {
    (frame, Event::NoteOff(note))
}

pub trait Takes {
    /// Plays with 1.0 at every input.
    fn record(&mut self, frames: usize, events: &[(usize, Event)]) -> Recording;

    /// The first channel of such a take: the instrument's sound, or the effect's gain.
    fn left(&mut self, frames: usize, events: &[(usize, Event)]) -> Vec<f32> {
        self.record(frames, events).channels.swap_remove(0)
    }
}

impl<I: Instance> Takes for Player<I> {
    fn record(&mut self, frames: usize, events: &[(usize, Event)]) -> Recording {
        self.play(frames, events, |_, _, _| 1.0).unwrap()
    }
}

/// Noise from -0.5 to 0.5 that depends only on its arguments.
pub fn noise(channel: usize, frame: usize) -> f32 {
    fastrand::Rng::with_seed((2 * frame + channel) as u64).f32() - 0.5
}

pub fn peak(samples: &[f32]) -> f64 {
    assert!(samples.iter().all(|sample| sample.is_finite()));
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak)).into()
}

pub fn largest_step(samples: &[f32]) -> f64 {
    peak(&Vec::from_iter(samples.windows(2).map(|pair| pair[1] - pair[0])))
}

/// The frames at which the signal jumps up by more than a half, starting from 0.
pub fn onsets(samples: &[f32]) -> Vec<usize> {
    let before = |frame: usize| frame.checked_sub(1).map_or(0.0, |frame| samples[frame]);
    (0..samples.len()).filter(|&frame| samples[frame] - before(frame) > 0.5).collect()
}

/// The times, in frames and fractions of one, at which the signal rises through 0.
pub fn crossings(samples: &[f32]) -> Vec<f64> {
    let rises = samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    rises.map(|(frame, pair)| frame as f64 + f64::from(pair[0] / (pair[0] - pair[1]))).collect()
}

/// The mean pitch of a sine wave, as a MIDI key with a fraction.
pub fn key_of(samples: &[f32]) -> f64 {
    let times = crossings(samples);
    let hertz = SECOND as f64 * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0]);
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// The amplitude of one key's sine wave among others, through a Hann window.
pub fn level_of(samples: &[f32], key: i16) -> f64 {
    use std::f64::consts::TAU;
    let step = TAU * 440.0 * (f64::from(key - 69) / 12.0).exp2() / SECOND as f64;
    let length = samples.len() as f64;
    let part = |wave: fn(f64) -> f64| -> f64 {
        let weight = |frame: f64| (1.0 - (TAU * frame / length).cos()) * wave(step * frame);
        samples
            .iter()
            .zip(0..)
            .map(|(&sample, frame)| f64::from(sample) * weight(frame.into()))
            .sum()
    };
    2.0 * part(f64::sin).hypot(part(f64::cos)) / length
}

#[track_caller]
pub fn assert_near(actual: impl Into<f64>, expected: f64, tolerance: f64) {
    let actual = actual.into();
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

/// `curve` takes the frames that have passed at the end of each sample.
#[track_caller]
pub fn assert_follows(samples: &[f32], tolerance: f64, curve: impl Fn(f64) -> f64) {
    for (frame, &sample) in samples.iter().enumerate() {
        let expected = curve(frame as f64 + 1.0);
        let is_near = (f64::from(sample) - expected).abs() <= tolerance;
        assert!(is_near, "sample {frame} is {sample}, not {expected} ± {tolerance}");
    }
}

/// A beat can fall between two samples, so either will do.
#[track_caller]
pub fn assert_onsets(samples: &[f32], expected: impl IntoIterator<Item = usize>) {
    let (found, expected) = (onsets(samples), Vec::from_iter(expected));
    let are_near = found.iter().zip(&expected).all(|(found, due)| found.abs_diff(*due) <= 1);
    assert!(are_near && found.len() == expected.len(), "onsets at {found:?}, not {expected:?}");
}
