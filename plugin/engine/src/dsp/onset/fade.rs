//! Tells a bass note's release from a new hit: a release is the old wave, getting smaller.

use std::ops::Range;

use super::history::{History, frames};

/// How far ahead the old wave is continued, and over how long it is learnt.
const REACH: usize = frames(0.004);
const LEARNT: usize = frames(0.024);
const COMPARED: usize = frames(0.0015);

/// The gains on the old wave that a release of some milliseconds has got to.
const FADED: Range<f32> = 0.15..0.93;
/// A smaller loss, as a share of the tail, is more likely the soft start of a hit.
const LEAST_LOSS: f32 = 0.06;
/// The energy, against the old wave's, that such a gain may leave unexplained.
const MISFIT: f32 = 0.025;
/// A click above this share of the tail is too sharp for a fade.
const CLICK: f32 = 0.014;

/// Whether what stood out `age` frames ago, from a sound whose peak was `tail`, looks like a release.
pub fn is_fading(history: &History, age: usize, tail: f32) -> bool {
    let wave = |age: usize| history.ago(age).mean;
    let sum = |ages: Range<usize>, term: &dyn Fn(usize) -> f32| ages.map(term).sum::<f32>();
    // Any three evenly spaced samples of a sine have a + c = k b, where k depends on its pitch.
    let learnt = REACH..REACH + LEARNT;
    let k = sum(learnt.clone(), &|age| (wave(age) + wave(age + 2 * REACH)) * wave(age + REACH))
        / sum(learnt, &|age| wave(age + REACH).powi(2));
    let old = |age: usize| k * wave(age + REACH) - wave(age + 2 * REACH);

    let energy = sum(0..COMPARED, &|age| old(age).powi(2));
    let gain = sum(0..COMPARED, &|age| wave(age) * old(age)) / energy;
    FADED.contains(&gain)
        && (1.0 - gain) * (energy / COMPARED as f32).sqrt() > LEAST_LOSS * tail
        && sum(0..COMPARED, &|age| (wave(age) - gain * old(age)).powi(2)) < MISFIT * energy
        && (0..=age + 1).all(|age| history.ago(age).peaks[2] < CLICK * tail)
}
