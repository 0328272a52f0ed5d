//! The level that rises or falls with the ramp.

use fearless_simd::prelude::*;

use super::Lanes;
use crate::dsp::vector::{Buffer, exp2, ordinals, starts};

const OCTAVES_A_DECIBEL: f32 = std::f32::consts::LOG2_10 / 20.0;

impl Lanes {
    /// Whether the level will still move with the ramp, or the ramp's end is awaited.
    pub fn awaits_ramp_end(&self) -> bool {
        let is_awaited = self.clock.map().stops || self.swell.target() != 0.0;
        is_awaited && self.clock.is_triggered() && !self.clock.is_over()
    }

    /// The swell's level at the start of the chunk, in decibels.
    pub fn swell_level(&self) -> f64 {
        let (swell, (progress, _)) = (f64::from(self.swell.value()), self.clock.progress());
        if self.clock.is_triggered() {
            swell * progress.clamp(0.0, 1.0) - swell.max(0.0)
        } else {
            0.0
        }
    }

    /// Multiplies `levels` by the swell.
    #[inline(always)]
    pub fn swell<S: Simd>(&self, simd: S, levels: &mut Buffer, len: usize) {
        if self.swell.rests_at(0.0) || !self.clock.is_triggered() {
            return;
        }
        let (start, step) = self.clock.progress();
        for at in starts(len) {
            let progress = (ordinals(simd) + at as i32 as f32).mul_add(step as f32, start as f32);
            let swell = self.swell.vector(simd, at);
            let decibels = swell * progress.max(0.0).min(1.0) - swell.max(0.0);
            levels.store(at, levels.load(simd, at) * exp2(decibels * OCTAVES_A_DECIBEL));
        }
    }
}
