//! The two pan laws. A place is -1 (left) to 1 (right).

use fearless_simd::prelude::*;

use super::vector::{Vector, polynomial};

/// `cos(x π/2) / (1 - x²)` in even powers, so that the cosine is exact at 0 and at 1.
const COSINE: [f32; 5] = [1.0, -0.233_700_55, 0.019_968_957, -0.000_894_523, 0.000_024_3];

/// Constant power, for a mono voice: moves its left and right `gains` by `place`. From the centre
/// they become `sqrt(1 ∓ place)`.
#[inline(always)]
pub fn constant_power<S: Simd>([left, right]: [Vector<S>; 2], place: Vector<S>) -> [Vector<S>; 2] {
    let power = left.mul_add(left, right * right);
    let moved = place * power * 0.5;
    [
        (left * left - moved).max(0.0).min(power).sqrt(),
        (right * right + moved).max(0.0).min(power).sqrt(),
    ]
}

/// Balance, for a stereo track: the left and right gains. The near side stays at 1.
#[inline(always)]
pub fn balance<S: Simd>(place: Vector<S>) -> [Vector<S>; 2] {
    [cosine(place.max(0.0).min(1.0)), cosine(place.min(0.0).max(-1.0))]
}

#[inline(always)]
fn cosine<S: Simd>(x: Vector<S>) -> Vector<S> {
    let square = x * x;
    (-square + 1.0) * polynomial(square, COSINE)
}
