//! The work that we and the peers all do.

pub const SAMPLE_RATE: f64 = 48_000.0;
pub const BLOCK: usize = 256;
pub const VOICES: usize = 64;

/// Segments from 10 ms to 1 s, evenly spread in ratio.
pub const LADDER: [f64; 5] = [0.01, 0.0316, 0.1, 0.316, 1.0];

/// A note climbs the ladder this often, which keeps it within what Csound takes in one statement.
pub const NOTE_SEGMENTS: usize = 14 * LADDER.len();

/// `count` segments of `durations` in turn, as (duration, y). They alternate between 1 and 0.1,
/// from 0.1.
pub fn segments(durations: &[f64], count: usize) -> impl Iterator<Item = (f64, f64)> + Clone {
    durations.iter().copied().cycle().zip([1.0, START].into_iter().cycle()).take(count)
}

/// The first `y`.
pub const START: f64 = 0.1;

/// Those segments' ends, as (x, y), after the first point.
pub fn points(durations: &[f64], count: usize) -> Vec<(f64, f64)> {
    let ends = segments(durations, count).scan(0.0, |x: &mut f64, (duration, y)| {
        *x += duration;
        Some((*x, y))
    });
    [(0.0, START)].into_iter().chain(ends).collect()
}

pub fn note_seconds() -> f64 {
    segments(&LADDER, NOTE_SEGMENTS).map(|(duration, _)| duration).sum()
}

/// How long we play. The peers need a whole note to outweigh their start.
pub fn take_seconds() -> f64 {
    4.0 * LADDER.iter().sum::<f64>()
}

/// Each voice has its own; the first has 220 Hz.
pub fn key(voice: usize) -> u8 {
    24 + ((voice + 33) % VOICES) as u8
}

pub fn hertz(voice: usize) -> f64 {
    440.0 * ((f64::from(key(voice)) - 69.0) / 12.0).exp2()
}

/// What each of a score's voices does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// One envelope at the audio rate.
    Envelope,
    /// A band-limited saw through a two-pole low-pass, with three such envelopes.
    Voice,
    /// A sine that a sine modulates, with such envelopes on its level, pitch and index.
    Fm,
}

/// `notes` times in a row, `voices` play a note together.
#[derive(Clone, Copy)]
pub struct Score {
    pub job: Job,
    pub voices: usize,
    pub notes: usize,
}
