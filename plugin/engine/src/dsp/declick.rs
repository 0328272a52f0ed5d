//! Spreads jumps in a gain over a least time, and leaves every gentler curve exactly as it is.

use fearless_simd::prelude::*;

use super::vector::{Row, Vector, WIDTH, ordinals, starts};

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
    pub fn process<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        gains: &mut Row<N>,
        len: usize,
        steepest: f32,
    ) {
        let mut before = Vector::splat(simd, self.wanted);
        let mut largest_step = Vector::splat(simd, 0.0);
        for at in starts(len) {
            let gains = gains.load(simd, at);
            let mut steps = (gains - before.slide::<{ WIDTH - 1 }>(gains)).abs();
            if len - at < WIDTH {
                // The leftovers past the chunk's end do not count.
                steps =
                    ordinals(simd).simd_le((len - at) as u32 as f32).select(steps, largest_step);
            }
            largest_step = largest_step.max(steps);
            before = gains;
        }
        let is_behind = self.given != self.wanted && steepest.is_finite();
        if is_behind || largest_step.simd_gt(steepest).any_true() {
            self.follow(&mut gains.0[..len], steepest);
        } else if let Some(&last) = gains.0[..len].last() {
            *self = Self::at(last);
        }
    }

    #[inline(never)]
    fn follow(&mut self, gains: &mut [f32], steepest: f32) {
        let Self { mut wanted, mut given, mut catch_up } = *self;
        for gain in gains {
            // The curve's own motion passes. What is left of a jump takes the least time, however
            // small the jump.
            let reach = ((*gain - wanted).abs() + catch_up).min(steepest);
            wanted = *gain;
            let gap = wanted - given;
            if gap.abs() <= reach {
                (given, catch_up) = (wanted, 0.0);
            } else {
                given += reach.copysign(gap);
                catch_up =
                    catch_up.max((gap.abs() - reach) * steepest).max(f32::EPSILON * given.abs());
            }
            *gain = given;
        }
        *self = Self { wanted, given, catch_up };
    }
}
