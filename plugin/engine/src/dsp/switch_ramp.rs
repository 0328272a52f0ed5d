//! Switch-and-ramp: the signal jumps at once, and an offset that cancels the jump fades out. Unlike a
//! smoother, this does not smear what the signal does next.

use fearless_simd::prelude::*;

use super::smoother::Smoother;
use super::vector::{Vector, WIDTH, ordinals, out_of_line};

/// The offset only ever pulls toward the value before the jump, so the sum stays between that value
/// and the signal.
#[derive(Clone, Copy, Debug, Default)]
pub struct SwitchRamp {
    before: f32,
    gap: Smoother,
}

impl SwitchRamp {
    /// From `before` to a signal that now stands at `after`, in `samples`.
    #[inline]
    pub fn new(before: f64, after: f64, samples: f32) -> Self {
        let mut gap = Smoother::at((before - after) as f32);
        gap.set_target(0.0, samples);
        Self { before: before as f32, gap }
    }

    /// The signal's latest `value` with the offset.
    #[inline]
    pub fn apply(&self, value: f64) -> f64 {
        if self.is_over() { value } else { self.pull(value, self.gap.value()) }
    }

    #[inline(always)]
    pub fn is_over(&self) -> bool {
        self.gap.is_still()
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut [f32]) {
        if !self.is_over() {
            out_of_line(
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
