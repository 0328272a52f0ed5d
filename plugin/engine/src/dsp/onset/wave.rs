//! Linear prediction of a low wave, a few milliseconds ahead, to compare with what really comes.

use std::ops::Range;

use super::history::{History, decay, frames};

const REACH: usize = frames(0.0035);
const LEARNING_DECAY: f32 = decay(0.015);

const COMPARED: usize = frames(0.0015);
/// The gains to which a release of some milliseconds may have brought the old wave.
const FADED: Range<f32> = 0.15..0.93;
/// A smaller loss, as a share of the tail, is more likely the soft start of a hit.
const LEAST_LOSS: f32 = 0.06;
/// The energy, against the old wave's, that such a gain may leave unexplained.
const MISFIT: f32 = 0.025;
/// A click above this share of the tail is too sharp for a fade.
const CLICK: f32 = 0.014;

/// Any three evenly spaced samples of a sine have `a + c = k b`, where `k` depends on its pitch.
/// These sums give the `k` that has fitted best lately.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wave {
    product: f32,
    energy: f32,
}

impl Wave {
    /// The mean that the frame after `history` would have if the wave went on.
    pub fn expect(&mut self, history: &History) -> f32 {
        let [a, b, c] = [1, 2, 3].map(|steps| history.ago(steps * REACH - 1).mean);
        // The small terms keep silence from making denormals.
        self.product = self.product * LEARNING_DECAY + (a + c) * b + 1e-20;
        self.energy = self.energy * LEARNING_DECAY + b * b + 1e-12;
        (self.product / self.energy).clamp(-2.0, 2.0) * a - b
    }
}

/// Whether what stood out `age` frames ago, from a sound whose peak was `tail`, looks like its
/// release: the old wave, getting smaller.
pub fn is_fading(history: &History, age: usize, tail: f32) -> bool {
    let sum = |term: &dyn Fn(f32, f32) -> f32| -> f32 {
        (0..COMPARED).map(|age| term(history.ago(age).mean, history.ago(age).expected)).sum()
    };
    let energy = sum(&|_, old| old * old);
    let gain = sum(&|new, old| new * old) / energy;
    FADED.contains(&gain)
        && (1.0 - gain) * (energy / COMPARED as f32).sqrt() > LEAST_LOSS * tail
        && sum(&|new, old| (new - gain * old).powi(2)) < MISFIT * energy
        && (0..=age + 1).all(|age| history.ago(age).peaks[2] < CLICK * tail)
}
