//! Carries a signal over a jump, without smearing what it does next.

use fearless_simd::prelude::*;

use super::glide::Glide;
use super::vector::{Vector, WIDTH};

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
        if self.gap.is_still() {
            return;
        }
        let (Self { before, gap }, (vectors, rest)) = (*self, signal.as_chunks_mut::<WIDTH>());
        for (index, vector) in vectors.iter_mut().enumerate() {
            let value = Vector::load_array_ref(simd, vector);
            let sum = value + gap.vector(simd, index * WIDTH);
            let pulled = if gap.value() > 0.0 {
                value.max(sum.min(before))
            } else {
                value.min(sum.max(before))
            };
            pulled.store_array(vector);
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
