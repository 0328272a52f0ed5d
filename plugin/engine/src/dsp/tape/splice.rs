//! Finds where a tape can be cut without being heard: the waveform-similarity search of WSOLA, by
//! normalised cross-correlation. It runs coarsely first, and is then refined at the full rate.

use fearless_simd::prelude::*;

use super::track::View;
use crate::dsp::vector::{Vector, WIDTH, out_of_line};

/// The rate at which the first, coarse search looks at the audio.
const COARSE_RATE: f64 = 12_000.0;

/// In coarse samples: 20 ms that must match, and the most that a search can cover.
const WINDOW: usize = 240;
const MOST_CANDIDATES: usize = 576;
/// 25 ms, which holds a cycle of 40 Hz.
const NEAR_CANDIDATES: usize = 300;
/// Candidates that are scored at once.
const GROUP: usize = 4 * WIDTH;

/// How far back a search reads, beyond the first delay that it tries.
pub const SEARCH_SECONDS: f64 = (WINDOW + NEAR_CANDIDATES) as f64 / COARSE_RATE;

/// Where to look for a splice.
#[derive(Clone, Copy, Debug)]
pub enum Search {
    /// Near the shortest delay, and the nearer the better.
    Near,
    /// Up to this delay. The notes of a chord come round together much less often than each alone.
    UpTo(f64),
}

/// The delay from `shortest` on at which the audio looks most like that at delay `from`.
///
/// The result is fractional, so that a tone keeps its phase.
#[inline(always)]
pub fn matching_delay<S: Simd>(
    simd: S,
    track: &View,
    from: f64,
    shortest: usize,
    search: Search,
    sample_rate: f64,
) -> f64 {
    let stride = ((sample_rate / COARSE_RATE) as usize).max(1);
    // Among matches that are about as good, the shortest delay wins.
    let (candidates, penalty) = match search {
        Search::Near => (NEAR_CANDIDATES, 0.05),
        Search::UpTo(longest) => (
            ((longest as usize).saturating_sub(shortest) / stride)
                .clamp(NEAR_CANDIDATES, MOST_CANDIDATES),
            0.002,
        ),
    };
    let origin = (from + 0.5) as usize;
    let (mut pattern, mut region) = ([0.0; WINDOW], [0.0; WINDOW + MOST_CANDIDATES]);
    mix_down(track, origin, stride, &mut pattern);
    mix_down(track, shortest, stride, &mut region[..WINDOW + candidates]);
    let mut products = [0.0; MOST_CANDIDATES];
    for (group, products) in
        products.as_chunks_mut::<GROUP>().0.iter_mut().take(candidates / GROUP + 1).enumerate()
    {
        let mut sums = [Vector::splat(simd, 0.0); GROUP / WIDTH];
        for (samples, &sample) in region[group * GROUP..].windows(GROUP).zip(&pattern) {
            for (sum, samples) in sums.iter_mut().zip(samples.as_chunks::<WIDTH>().0) {
                *sum = Vector::load_array_ref(simd, samples).mul_add(sample, *sum);
            }
        }
        for (sum, products) in sums.iter().zip(products.as_chunks_mut::<WIDTH>().0) {
            sum.store_array(products);
        }
    }
    let coarse = best_candidate(&pattern, &region, &mut products[..candidates], penalty, search);
    refined(simd, track, origin, shortest + coarse * stride, shortest, stride)
        + (from - origin as f64)
}

/// Both channels at every `stride`th delay from `delay` on.
fn mix_down(track: &View, delay: usize, stride: usize, mono: &mut [f32]) {
    for (index, sample) in mono.iter_mut().enumerate() {
        let [left, right] = track.frame(delay + index * stride);
        *sample = left + right;
    }
}

fn best_candidate(
    pattern: &[f32],
    region: &[f32],
    scores: &mut [f32],
    penalty: f32,
    search: Search,
) -> usize {
    let square = |sample: &f32| f64::from(*sample).powi(2);
    let penalty =
        penalty * pattern.iter().map(square).sum::<f64>().sqrt() as f32 / scores.len() as f32;
    let mut energy: f64 = region[..WINDOW].iter().map(square).sum();
    for (index, score) in scores.iter_mut().enumerate() {
        *score = likeness(*score, energy as f32) - penalty * index as f32;
        energy += square(&region[index + WINDOW]) - square(&region[index]);
    }
    let mut best = (0, scores[0]);
    for (index, &around) in scores.array_windows::<3>().enumerate() {
        let [before, mut score, after] = around;
        // The best of a chord's many peaks may lie between two candidates.
        if matches!(search, Search::UpTo(_)) && score > before && score >= after {
            score += 0.25 * (after - before) * parabola_peak(around);
        }
        if score > best.1 {
            best = (index + 1, score);
        }
    }
    let last = scores.len() - 1;
    if scores[last] > best.1 { last } else { best.0 }
}

/// Climbs from `delay` to the nearest peak of likeness, at the full rate.
fn refined<S: Simd>(
    simd: S,
    track: &View,
    origin: usize,
    mut delay: usize,
    shortest: usize,
    stride: usize,
) -> f64 {
    let fine = |delay: usize| {
        let (product, energy) = out_of_line(
            simd,
            #[inline(always)]
            || track.correlate(simd, origin, delay, WINDOW * stride),
        );
        likeness(product, energy)
    };
    let mut around = [fine(delay - 1), fine(delay), fine(delay + 1)];
    for _ in 0..2 * stride {
        if around[2] > around[1] {
            delay += 1;
            around = [around[1], around[2], fine(delay + 1)];
        } else if around[0] > around[1] && delay > shortest {
            delay -= 1;
            around = [fine(delay - 1), around[0], around[1]];
        }
    }
    delay as f64 + f64::from(parabola_peak(around))
}

/// The normalised cross-correlation, which a louder candidate does not improve.
fn likeness(product: f32, energy: f32) -> f32 {
    product / (energy.max(0.0) + 1e-12).sqrt()
}

fn parabola_peak([before, at, after]: [f32; 3]) -> f32 {
    let offset = 0.5 * (after - before) / (2.0 * at - before - after);
    if offset.abs() <= 1.0 { offset } else { 0.0 }
}
