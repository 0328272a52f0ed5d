//! The pitch of a sound that rings but never repeats, such as a bell: its strongest partial.

use std::f64::consts::TAU;

use crate::fit::signal::{Signal, dot, hann};

/// The seconds that are searched, from the start.
const SECONDS: f64 = 0.2;
/// The hertz between two bins, and the bins that are searched.
const BIN: f64 = 4.0;
const BINS: usize = 2000;
/// A partial has this share of the power, and this many times that of the bins on each side.
const LEAST_SHARE: f64 = 0.1;
const PROMINENCE: f64 = 60.0;
const SIDE: usize = 16;

/// The base 2 logarithm of its hertz, if there is one that stands out.
pub fn strongest(signal: &Signal) -> Option<f32> {
    let window = hann(((SECONDS * signal.rate) as usize).min(signal.samples.len()));
    let part: Vec<f32> = window.iter().zip(&signal.samples).map(|(a, b)| a * b).collect();
    let bins = BINS.min((signal.rate / 2.0 / BIN) as usize);
    let spectrum =
        Vec::from_iter((0..bins).map(|bin| power(&part, bin as f64 * BIN / signal.rate)));
    let peak =
        (SIDE..bins.checked_sub(SIDE)?).max_by(|&a, &b| spectrum[a].total_cmp(&spectrum[b]))?;
    let median = |from: usize| {
        *spectrum[from..from + SIDE].to_vec().select_nth_unstable_by(SIDE / 2, f64::total_cmp).1
    };
    let around = median(peak - SIDE).max(median(peak + 1));
    // A steady sine under this window has a third of its length times its energy.
    let share = 3.0 * spectrum[peak] / (part.len() as f64 * f64::from(dot(&part, &part)));
    let [before, at, after] = [peak - 1, peak, peak + 1].map(|bin| spectrum[bin].ln());
    let offset = 0.5 * (after - before) / (2.0 * at - before - after);
    (share > LEAST_SHARE && spectrum[peak] > PROMINENCE * around && offset.abs() <= 0.5)
        .then(|| ((peak as f64 + offset) * BIN).log2() as f32)
}

/// At `cycles` a sample, by Goertzel's recurrence.
fn power(samples: &[f32], cycles: f64) -> f64 {
    let feedback = 2.0 * (TAU * cycles).cos();
    let step = |(last, older): (f64, f64), x: &f32| (f64::from(*x) - older + feedback * last, last);
    let (last, older) = samples.iter().fold((0.0, 0.0), step);
    last * last + older * older - feedback * last * older
}
