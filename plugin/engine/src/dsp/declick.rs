//! Rounds the jumps in a control signal, and leaves every gentler curve exactly as it is.
//!
//! A step that is too steep starts a crossfade from the value before it to the signal. The fade is a
//! smoothstep, so it has no corners, and its result never leaves the range of the two.

use fearless_simd::prelude::*;

use super::vector::{Buffer, Vector, WIDTH, starts};

#[derive(Clone, Copy, Debug, Default)]
pub struct Declick {
    /// The latest input and output.
    wanted: f32,
    given: f32,
    /// The value from which the fade leads, and the share of its time that is left.
    held: f32,
    left: f32,
}

impl Declick {
    pub const fn at(value: f32) -> Self {
        Self { wanted: value, given: value, held: value, left: 0.0 }
    }

    /// The latest sample.
    pub fn value(&self) -> f32 {
        self.given
    }

    /// `steepest` is one over the fade's time in samples; infinity changes nothing.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, values: &mut Buffer, len: usize, steepest: f32) {
        let values = &mut values.0[..len];
        if steepest.is_finite() && !(self.left == 0.0 && self.is_gentle(simd, values, steepest)) {
            self.follow(values, steepest);
        } else if let Some(&last) = values.last() {
            *self = Self::at(last);
        }
    }

    /// Whether no step is too steep. For a few samples it says no, since `follow` is as quick.
    #[inline(always)]
    fn is_gentle<S: Simd>(&self, simd: S, values: &[f32], steepest: f32) -> bool {
        let Some(last) = values.len().checked_sub(WIDTH + 1) else { return false };
        let mut largest = steps(simd, &values[last..]);
        for at in starts(last) {
            largest = largest.max(steps(simd, &values[at..]));
        }
        (values[0] - self.wanted).abs() <= steepest && !largest.simd_gt(steepest).any_true()
    }

    #[inline(never)]
    fn follow(&mut self, values: &mut [f32], steepest: f32) {
        let Self { mut wanted, mut given, mut held, mut left } = *self;
        let mut share = smoothstep(1.0 - left);
        for value in values {
            // A fade that is under way starts again only for a new jump, not for a steep curve.
            let limit = if left > 0.0 { 2.0 * steepest } else { steepest };
            if (*value - wanted).abs() * share > limit {
                (held, left) = (given, 1.0);
            }
            wanted = *value;
            left = if left > 1.001 * steepest { left - steepest } else { 0.0 };
            share = smoothstep(1.0 - left);
            given = if left > 0.0 { held + (wanted - held) * share } else { wanted };
            *value = given;
        }
        *self = Self { wanted, given, held, left };
    }
}

/// From 0 to 1, level at both ends.
#[inline(always)]
pub fn smoothstep(progress: f32) -> f32 {
    progress * progress * (3.0 - 2.0 * progress)
}

/// The sizes of the first sixteen steps.
#[inline(always)]
fn steps<S: Simd>(simd: S, values: &[f32]) -> Vector<S> {
    let values = &values[..=WIDTH];
    (Vector::from_slice(simd, &values[1..]) - Vector::from_slice(simd, &values[..WIDTH])).abs()
}
