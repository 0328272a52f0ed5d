//! An exponential fade-out.

use fearless_simd::prelude::*;

use super::vector::{Buffer, WIDTH, exp2, ordinals, starts};

#[derive(Clone, Copy, Debug)]
pub struct Fade {
    gain: f32,
    /// The gain's change with each sample, as a power of two.
    step: f32,
}

impl Fade {
    /// Falls from `gain` by 60 dB in every `samples`.
    pub fn new(gain: f32, samples: f32) -> Self {
        Self { gain, step: -3.0 * std::f32::consts::LOG2_10 / samples }
    }

    /// At the latest sample.
    pub fn gain(&self) -> f32 {
        self.gain
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, levels: &mut Buffer, len: usize) {
        let ratios = exp2(ordinals(simd) * self.step);
        for at in starts(len) {
            let gains = ratios * self.gain;
            levels.store(at, levels.load(simd, at) * gains);
            self.gain = gains[(len - at).min(WIDTH) - 1];
        }
    }
}
