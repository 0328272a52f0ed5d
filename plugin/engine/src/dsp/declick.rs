//! Rounds the jumps in a control signal, and leaves every gentler curve exactly as it is.
//!
//! A step that is too steep starts a crossfade from the value before it to the signal. The fade is a
//! smoothstep, so it has no corners, and its result never leaves the range of the two.

use fearless_simd::prelude::*;

use super::vector::{Buffer, Vector, WIDTH, ordinals, out_of_line};

/// A fade with no more than this share of a sample left is over.
const OVER: f32 = 0.001;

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

    pub fn is_settled(&self) -> bool {
        self.left == 0.0
    }

    /// `steepest` is one over the fade's time in samples; infinity changes nothing.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, values: &mut Buffer, len: usize, steepest: f32) {
        let values = &mut values.0[..len];
        if steepest.is_finite() && !(self.left == 0.0 && self.is_gentle(simd, values, steepest)) {
            out_of_line(
                simd,
                #[inline(always)]
                move || self.round(simd, values, steepest),
            );
        } else if let Some(&last) = values.last() {
            *self = Self::at(last);
        }
    }

    /// Only a vector that holds a steep step is taken sample by sample.
    #[inline(always)]
    fn round<S: Simd>(&mut self, simd: S, values: &mut [f32], steepest: f32) {
        let (vectors, rest) = values.as_chunks_mut::<WIDTH>();
        for vector in vectors {
            let wanted = Vector::load_array_ref(simd, vector);
            let steps = wanted - wanted.shift_elements_right::<1>(self.wanted);
            if steps.abs().simd_gt(steepest).any_true() {
                self.follow(vector, steepest);
                continue;
            }
            let left = ordinals(simd).mul_add(-steepest, self.left);
            let (is_fading, progress) = (left.simd_gt(OVER * steepest), -left + 1.0);
            let share = progress * progress * progress.mul_add(-2.0, 3.0);
            is_fading
                .select((wanted - self.held).mul_add(share, self.held), wanted)
                .store_array(vector);
            (self.wanted, self.given) = (wanted[WIDTH - 1], vector[WIDTH - 1]);
            self.left = is_fading.select(left, Vector::splat(simd, 0.0))[WIDTH - 1];
        }
        self.follow(rest, steepest);
    }

    /// Whether no step is too steep. For a few samples it says no, since `follow` is as quick.
    #[inline(always)]
    fn is_gentle<S: Simd>(&self, simd: S, values: &[f32], steepest: f32) -> bool {
        let Some([first @ .., _]) = values.last_chunk::<{ WIDTH + 1 }>() else { return false };
        // The last sixteen steps may overlap those before.
        let mut largest = steps(simd, first, values.last_chunk().unwrap_or(first));
        for (before, after) in values.as_chunks().0.iter().zip(values[1..].as_chunks().0) {
            largest = largest.max(steps(simd, before, after));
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
            left = if left > (1.0 + OVER) * steepest { left - steepest } else { 0.0 };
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

#[inline(always)]
fn steps<S: Simd>(simd: S, before: &[f32; WIDTH], after: &[f32; WIDTH]) -> Vector<S> {
    (Vector::load_array_ref(simd, after) - Vector::load_array_ref(simd, before)).abs()
}
