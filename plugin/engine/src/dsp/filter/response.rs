//! What all signals of a filter share: the resonance, and the mix of responses.

use fearless_simd::prelude::*;
use stickpoint_sound::FilterType;

use super::State;
use crate::dsp::glide::{Glide, Glides};

/// The quality at no resonance (no peak) and at full resonance.
const LEAST_Q: f32 = std::f32::consts::FRAC_1_SQRT_2;
const MOST_Q: f32 = 12.0;

#[derive(Clone, Copy, Debug)]
pub struct Response {
    damping: Glide,
    /// The weights of the untouched signal and of the low-, band- and high-pass.
    weights: [Glide; 4],
}

impl Response {
    pub fn new() -> Self {
        Self { damping: Glide::at(LEAST_Q.recip()), weights: [1.0, 0.0, 0.0, 0.0].map(Glide::at) }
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

    /// The damping at each of so many `samples` from now.
    #[inline(always)]
    pub(super) fn damping<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        samples: V,
    ) -> V {
        self.damping.after_each(simd, samples)
    }

    /// The output at each of so many `samples` from now, from the states before and after `input`.
    #[inline(always)]
    pub(super) fn output<S: Simd, V: SimdFloat<S, Element = f32>>(
        &self,
        simd: S,
        samples: V,
        input: V,
        [before, after]: [State<V>; 2],
    ) -> V {
        let [untouched, low, band, high] = &self.weights;
        // high = input - damping * band - low; the band-pass peaks at unity.
        // Each response is half the sum of its state before and after a sample.
        let high = high.after_each(simd, samples);
        let on_input = untouched.after_each(simd, samples) + high;
        let on_band = (band.after_each(simd, samples) - high) * self.damping(simd, samples) * 0.5;
        let on_low = (low.after_each(simd, samples) - high) * 0.5;
        let mixed = (before.band + after.band).mul_add(on_band, input * on_input);
        (before.low + after.low).mul_add(on_low, mixed)
    }
}

impl Glides for Response {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Glide)) {
        visit(&mut self.damping);
        self.weights.for_each(visit);
    }
}
