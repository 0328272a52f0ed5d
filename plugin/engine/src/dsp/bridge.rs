//! Carries a signal over a jump, without smearing what it does next.

use fearless_simd::prelude::*;

use super::glide::Glide;
use super::vector::rewrite;

/// What is left of a jump fades out on top of the signal. It only ever pulls toward the value before
/// the jump, so the sum never leaves the range of the two.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bridge {
    before: f32,
    gap: Glide,
}

impl Bridge {
    /// From `before` to a signal that now stands at `after`, in `samples`.
    pub fn new(before: f64, after: f64, samples: f32) -> Self {
        let mut gap = Glide::at((before - after) as f32);
        gap.head_for(0.0, samples);
        Self { before: before as f32, gap }
    }

    /// What has become of the signal's latest `value`.
    pub fn carry(&self, value: f64) -> f64 {
        let before = f64::from(self.before);
        (value + f64::from(self.gap.value())).max(value.min(before)).min(value.max(before))
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut [f32]) {
        if self.gap.is_still() {
            return;
        }
        rewrite(
            simd,
            signal,
            #[inline(always)]
            |value, at| {
                (value + self.gap.vector(simd, at))
                    .max(value.min(self.before))
                    .min(value.max(self.before))
            },
        );
        self.gap.advance(signal.len());
    }
}
