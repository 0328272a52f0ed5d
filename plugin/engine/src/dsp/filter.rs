//! A state-variable filter with trapezoidal integrators, which stays stable however fast its cutoff
//! moves. Its samples depend on each other, so it is vectorised across signals, not across time.

use fearless_simd::{f32x4, prelude::*};
use stickpoint_sound::FilterType;

use super::columns::{COLUMNS, load_columns, store_columns};
use super::glide::Glide;
use super::vector::{Row, exp2, starts, tan_pi};

/// The quality at no resonance (no peak) and at full resonance.
const LEAST_Q: f32 = std::f32::consts::FRAC_1_SQRT_2;
const MOST_Q: f32 = 12.0;

/// How long the filter may ring: -60 dB at [`MOST_Q`] and 20 Hz.
pub const RING_SECONDS: f64 = 1.5;

/// Outside these magnitudes a state is on its way to denormals, or to infinity.
pub const HEALTHY: std::ops::Range<f32> = 1e-20..1e20;

/// Turns rows of cutoffs, of `2^octaves` cycles a sample, into tunings: the integrators' gains.
#[inline(always)]
pub fn tune<S: Simd, const N: usize>(simd: S, rows: &mut [Row<N>], len: usize) {
    // One long chain of dependent operations would keep the processor from overlapping vectors.
    for row in &mut *rows {
        for at in starts(len) {
            row.store(at, exp2(row.load(simd, at)));
        }
    }
    for row in rows {
        for at in starts(len) {
            row.store(at, tan_pi(row.load(simd, at).min(0.49)));
        }
    }
}

/// One signal's two integrators.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilterState([f32; 2]);

/// What all signals share: the resonance, and the mix of responses.
#[derive(Clone, Debug)]
pub struct Filter<const N: usize> {
    damping: Glide,
    /// The weights of the untouched signal and of the low-, band- and high-pass.
    weights: [Glide; 4],
    /// For each sample: the damping, and the gains on the input, the band and the low state.
    rows: [Row<N>; 4],
}

impl<const N: usize> Filter<N> {
    pub fn new() -> Self {
        Self {
            damping: Glide::at(LEAST_Q.recip()),
            weights: [1.0, 0.0, 0.0, 0.0].map(Glide::at),
            rows: [Row::ZERO; 4],
        }
    }

    /// Glides in `samples` to a mix of the input with `share` of `response`.
    pub fn set(&mut self, response: FilterType, share: f32, resonance: f32, samples: f32) {
        self.damping.head_for((LEAST_Q / MOST_Q).powf(resonance) / LEAST_Q, samples);
        let [untouched, responses @ ..] = &mut self.weights;
        untouched.head_for(1.0 - share, samples);
        let candidates = [FilterType::Lowpass, FilterType::Bandpass, FilterType::Highpass];
        for (weight, candidate) in responses.iter_mut().zip(candidates) {
            weight.head_for(if candidate == response { share } else { 0.0 }, samples);
        }
    }

    pub fn is_on(&self) -> bool {
        !self.weights[0].rests_at(1.0)
    }

    /// The damping, and the weights of the untouched signal and of the low-, band- and high-pass.
    #[inline(always)]
    pub fn glides(&self) -> [Glide; 5] {
        let [untouched, low, band, high] = self.weights;
        [self.damping, untouched, low, band, high]
    }

    /// Moves on to the next chunk. Call it once before [`Self::process`].
    #[inline(always)]
    pub fn prepare<S: Simd>(&mut self, simd: S, len: usize) {
        for at in starts(len) {
            let damping = self.damping.vector(simd, at);
            let weight = |index: usize| &self.weights[index];
            let high = weight(3).vector(simd, at);
            // high = input - damping * band - low; the band-pass peaks at unity.
            // Each response is half the sum of its state before and after a sample.
            self.rows[0].store(at, damping);
            self.rows[1].store(at, weight(0).vector(simd, at) + high);
            self.rows[2].store(at, (weight(2).vector(simd, at) - high) * damping * 0.5);
            self.rows[3].store(at, (weight(1).vector(simd, at) - high) * 0.5);
        }
        self.advance(len);
    }

    /// Moves on over a chunk in which nothing is filtered.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.damping.advance(len);
        self.weights.iter_mut().for_each(|weight| weight.advance(len));
    }

    /// Filters the first `states.len()` signals in place, each by its own row of tunings.
    #[inline(always)]
    pub fn process<S: Simd, const ROWS: usize>(
        &self,
        simd: S,
        states: &mut [FilterState],
        signals: &mut [Row<N>; ROWS],
        tunings: &[Row<N>; ROWS],
        len: usize,
    ) {
        // A few signals are not worth transposing a wide square.
        if ROWS <= 4 || states.len() <= 4 {
            return self.run::<S, f32x4<S>>(simd, states, signals, tunings, len);
        }
        let width = S::f32s::LEN;
        for (group, states) in states.chunks_mut(width).enumerate() {
            self.run::<S, S::f32s>(
                simd,
                states,
                &mut signals[group * width..],
                &tunings[group * width..],
                len,
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        states: &mut [FilterState],
        signals: &mut [Row<N>],
        tunings: &[Row<N>],
        len: usize,
    ) {
        let (signals, tunings) = (&mut signals[..V::LEN], &tunings[..V::LEN]);
        let zero = V::splat(simd, 0.0);
        let (mut band_state, mut low_state) = (zero, zero);
        for (signal, state) in states.iter().enumerate() {
            [band_state[signal], low_state[signal]] = state.0;
        }
        let [damping, input_gain, band_gain, low_gain] = self.rows.each_ref().map(|row| &row.0);
        for start in (0..len.min(N).div_ceil(COLUMNS)).map(|index| index * COLUMNS) {
            let mut samples: [V; COLUMNS] = load_columns(simd, signals, start);
            let gains: [V; COLUMNS] = load_columns(simd, tunings, start);
            for column in 0..COLUMNS {
                let (input, gain, time) = (samples[column], gains[column], start + column);
                if time >= len {
                    break;
                }
                // Arranged so that each state is only two operations away from the one before.
                let twice =
                    V::splat(simd, 2.0) / gain.mul_add(gain + damping[time], V::splat(simd, 1.0));
                let (coupling, drive) = (gain * twice, input - low_state);
                let new_band = coupling.mul_add(drive, (twice - 1.0) * band_state);
                let new_low =
                    (gain * coupling).mul_add(drive, coupling.mul_add(band_state, low_state));
                let mixed = (band_state + new_band)
                    .mul_add(V::splat(simd, band_gain[time]), input * input_gain[time]);
                samples[column] =
                    (low_state + new_low).mul_add(V::splat(simd, low_gain[time]), mixed);
                (band_state, low_state) = (new_band, new_low);
            }
            store_columns(simd, samples, signals, start);
        }
        // A filter that has just faded out will start afresh.
        let is_kept = |value: f32| HEALTHY.contains(&value.abs()) && self.is_on();
        let kept = |value: f32| if is_kept(value) { value } else { 0.0 };
        for (signal, state) in states.iter_mut().enumerate() {
            state.0 = [kept(band_state[signal]), kept(low_state[signal])];
        }
        // Rows without a signal were filtered too, and must not feed on themselves.
        signals.iter_mut().skip(states.len()).for_each(|row| row.0[..len].fill(0.0));
    }
}
