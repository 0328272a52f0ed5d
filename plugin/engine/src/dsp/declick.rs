//! Spreads jumps in a gain over a least time, and leaves every gentler curve exactly as it is.

use fearless_simd::prelude::*;

use super::vector::{Buffer, Vector, WIDTH, starts};

#[derive(Clone, Copy, Debug, Default)]
pub struct Declick {
    wanted: f32,
    given: f32,
    /// How much of the gap between the two each sample closes.
    catch_up: f32,
}

impl Declick {
    pub const fn at(gain: f32) -> Self {
        Self { wanted: gain, given: gain, catch_up: 0.0 }
    }

    /// The latest sample.
    pub fn value(&self) -> f32 {
        self.given
    }

    /// `steepest` is one over the least time in samples; infinity changes nothing.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, gains: &mut Buffer, len: usize, steepest: f32) {
        let gains = &mut gains.0[..len];
        if steepest.is_finite()
            && !(self.given == self.wanted && self.is_gentle(simd, gains, steepest))
        {
            self.follow(gains, steepest);
        } else if let Some(&last) = gains.last() {
            *self = Self::at(last);
        }
    }

    /// Whether no step is too steep. For a few samples it says no, since `follow` is as quick.
    #[inline(always)]
    fn is_gentle<S: Simd>(&self, simd: S, gains: &[f32], steepest: f32) -> bool {
        let Some(last) = gains.len().checked_sub(WIDTH + 1) else { return false };
        let mut largest = steps(simd, &gains[last..]);
        for at in starts(last) {
            largest = largest.max(steps(simd, &gains[at..]));
        }
        (gains[0] - self.wanted).abs() <= steepest && !largest.simd_gt(steepest).any_true()
    }

    #[inline(never)]
    fn follow(&mut self, gains: &mut [f32], steepest: f32) {
        // `f32::min` and `max` take three times as long, for the sake of NaN.
        let least = |a: f32, b: f32| if a < b { a } else { b };
        let most = |a: f32, b: f32| if a > b { a } else { b };
        let Self { mut wanted, mut given, mut catch_up } = *self;
        for gain in gains {
            // The curve's own motion passes. What is left of a jump takes the least time, however
            // small the jump.
            let reach = least((*gain - wanted).abs() + catch_up, steepest);
            wanted = *gain;
            let gap = wanted - given;
            if gap.abs() <= reach {
                (given, catch_up) = (wanted, 0.0);
            } else {
                given += reach.copysign(gap);
                let slowest = most(f32::EPSILON * given.abs(), catch_up);
                catch_up = most((gap.abs() - reach) * steepest, slowest);
            }
            *gain = given;
        }
        *self = Self { wanted, given, catch_up };
    }
}

/// The sizes of the first sixteen steps.
#[inline(always)]
fn steps<S: Simd>(simd: S, gains: &[f32]) -> Vector<S> {
    let gains = &gains[..=WIDTH];
    (Vector::from_slice(simd, &gains[1..]) - Vector::from_slice(simd, &gains[..WIDTH])).abs()
}
