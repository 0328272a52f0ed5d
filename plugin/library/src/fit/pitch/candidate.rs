//! A pitch that a sound may have at one moment.

/// Seconds between two searches.
pub const HOP: f64 = 0.004;

/// A candidate that is less clear than this is dropped.
pub const LEAST_CLARITY: f32 = 0.3;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The base 2 logarithm of the hertz.
    pub octaves: f32,
    /// 1 where the sound repeats exactly, and about 0 for noise.
    pub clarity: f32,
    /// The part of the sound's power that lies in the first few harmonics, or below them.
    pub share: f32,
}
