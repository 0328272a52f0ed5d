//! Carries a signal over a jump, without smearing what it does next.

use super::glide::Glide;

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
        if self.gap.is_still() { value } else { self.add(value as f32, self.gap.value()).into() }
    }

    #[inline(always)]
    pub fn process(&mut self, signal: &mut [f32]) {
        if self.gap.is_still() {
            return;
        }
        for (sample, ahead) in signal.iter_mut().zip(1_i32..) {
            *sample = self.add(*sample, self.gap.after(ahead as f32));
        }
        self.gap.advance(signal.len());
    }

    #[inline(always)]
    fn add(&self, value: f32, gap: f32) -> f32 {
        // Unlike `f32::max`, which must mind NaN, these are one instruction each.
        let lesser = |a: f32, b: f32| if a < b { a } else { b };
        let greater = |a: f32, b: f32| if a > b { a } else { b };
        lesser(greater(value + gap, lesser(value, self.before)), greater(value, self.before))
    }
}
