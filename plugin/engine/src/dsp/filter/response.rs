//! A filter's resonance, and its mix of responses.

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

    /// The filter that `settings` ask for.
    pub fn of(settings: &Settings) -> Self {
        let response: FilterType = settings.choice(Param::FilterType);
        let resonance = settings[Param::FilterResonance] as f32;
        let [low, band, high] = [FilterType::Lowpass, FilterType::Bandpass, FilterType::Highpass]
            .map(|candidate| f32::from(candidate == response));
        Self {
            damping: Smoother::at((LEAST_Q / MOST_Q).powf(resonance) / LEAST_Q),
            weights: [0.0, low, band, high].map(Smoother::at),
        }
    }

    /// Moves in `samples` to a mix of the input with `share` of `other`.
    #[inline]
    pub fn move_to(&mut self, other: &Self, share: f32, samples: f32) {
        self.damping.set_target(other.damping.target(), samples);
        self.weights[0].set_target(1.0 - share, samples);
        for (weight, other) in self.weights[1..].iter_mut().zip(&other.weights[1..]) {
            weight.set_target(other.target() * share, samples);
        }
    }

    /// The damping, and then the weights.
    #[inline(always)]
    pub fn smoothers(&self) -> [Smoother; 5] {
        let [untouched, low, band, high] = self.weights;
        [self.damping, untouched, low, band, high]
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
        states: [State<V>; 2],
    ) -> V {
        let [untouched, low, band, high] = &self.weights;
        let values = [
            self.damping(simd, samples),
            untouched.after_each(simd, samples),
            low.after_each(simd, samples),
            band.after_each(simd, samples),
            high.after_each(simd, samples),
        ];
        mix(values, input, states)
    }
}

/// The output for the values of [`Response::smoothers`].
#[inline(always)]
pub(super) fn mix<S: Simd, V: SimdFloat<S, Element = f32>>(
    [damping, untouched, low, band, high]: [V; 5],
    input: V,
    [before, after]: [State<V>; 2],
) -> V {
    // high = input - damping * band - low; the band-pass peaks at unity.
    // Each response is half the sum of its state before and after a sample.
    let (on_band, on_low) = ((band - high) * damping * 0.5, (low - high) * 0.5);
    let mixed = (before.band + after.band).mul_add(on_band, input * (untouched + high));
    (before.low + after.low).mul_add(on_low, mixed)
}

impl Smoothers for Response {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Smoother)) {
        visit(&mut self.damping);
        self.weights.for_each(visit);
    }
}
