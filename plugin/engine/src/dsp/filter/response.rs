//! What all signals of a filter share: the resonance, and the mix of responses.

use fearless_simd::prelude::*;
use stickpoint_sound::{FilterType, Param, Settings};

use super::State;
use crate::dsp::smoother::{Smoother, Smoothers};

/// The quality at no resonance (no peak) and at full resonance.
const LEAST_Q: f32 = std::f32::consts::FRAC_1_SQRT_2;
const MOST_Q: f32 = 12.0;

#[derive(Clone, Copy, Debug)]
pub struct Response {
    damping: Smoother,
    /// The weights of the untouched signal and of the low-, band- and high-pass.
    weights: [Smoother; 4],
}

impl Response {
    pub fn new() -> Self {
        Self {
            damping: Smoother::at(LEAST_Q.recip()),
            weights: [1.0, 0.0, 0.0, 0.0].map(Smoother::at),
        }
    }

    /// Moves in `samples` to a mix of the input with `share` of the filter that `settings` ask for.
    pub fn set(&mut self, settings: &Settings, share: f32, samples: f32) {
        let response: FilterType = settings.choice(Param::FilterType);
        let resonance = settings[Param::FilterResonance] as f32;
        self.damping.set_target((LEAST_Q / MOST_Q).powf(resonance) / LEAST_Q, samples);
        let [untouched, responses @ ..] = &mut self.weights;
        untouched.set_target(1.0 - share, samples);
        let candidates = [FilterType::Lowpass, FilterType::Bandpass, FilterType::Highpass];
        for (weight, candidate) in responses.iter_mut().zip(candidates) {
            weight.set_target(if candidate == response { share } else { 0.0 }, samples);
        }
    }

    pub fn is_on(&self) -> bool {
        !self.weights[0].rests_at(1.0)
    }

    /// As it will be in `samples`.
    #[inline(always)]
    pub(super) fn after(mut self, samples: usize) -> Self {
        self.advance(samples);
        self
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

impl Smoothers for Response {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Smoother)) {
        visit(&mut self.damping);
        self.weights.for_each(visit);
    }
}
