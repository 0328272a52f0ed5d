//! Carries a signal over a jump, without smearing what it does next.

use fearless_simd::prelude::*;

use super::glide::Glide;
use super::vector::{Vector, WIDTH, apart, ordinals};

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
        self.pull(value, self.gap.value())
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut [f32]) {
        if !self.gap.is_still() {
            apart(
                simd,
                #[inline(always)]
                move || self.fade(simd, signal),
            );
        }
    }

    #[inline(always)]
    fn fade<S: Simd>(&mut self, simd: S, signal: &mut [f32]) {
        let (Self { before, gap }, (vectors, rest)) = (*self, signal.as_chunks_mut::<WIDTH>());
        let mut ahead = ordinals(simd);
        for vector in vectors.iter_mut() {
            let value = Vector::load_array_ref(simd, vector);
            let sum = value + gap.after_each(simd, ahead);
            sum.max(value.min(before)).min(value.max(before)).store_array(vector);
            ahead += WIDTH as f32;
        }
        for (sample, ahead) in rest.iter_mut().zip(vectors.len() * WIDTH + 1..) {
            *sample = self.pull(f64::from(*sample), gap.after(ahead as f32)) as f32;
        }
        self.gap.advance(signal.len());
    }

    fn pull(&self, value: f64, gap: f32) -> f64 {
        let before = f64::from(self.before);
        (value + f64::from(gap)).max(value.min(before)).min(value.max(before))
    }
}
