//! Maps a lane's `y` to its value, sample by sample.

use fearless_simd::prelude::*;

use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::{Buffer, Vector, exp2, starts};
use crate::slot::Ends;

/// Imported envelopes may hold hertz, which as a gain would wreck ears.
pub const LOUDEST: f32 = 16.0;

/// [`Ends`] that move smoothly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mapping {
    /// The values at `y` = 0 and `y` = 1.
    low: Smoother,
    high: Smoother,
    /// The modulation depth. The ends include it where the lane has a neutral value.
    pub depth: Smoother,
    is_ratio: bool,
}

impl Mapping {
    /// Moves to `ends` in `samples`.
    #[inline]
    pub fn set_ends(&mut self, ends: Ends, samples: f32) {
        // There is no way between ends in different units.
        let has_way = std::mem::replace(&mut self.is_ratio, ends.is_ratio) == ends.is_ratio;
        for (smoother, end) in [&mut self.low, &mut self.high].into_iter().zip(ends.values) {
            smoother.set_target(end as f32, if has_way { samples } else { 0.0 });
        }
    }

    /// How far the way to `ends` leads upward, on a `scale` of their values.
    pub fn rise_to(&self, ends: Ends, scale: impl Fn(f32, bool) -> f32) -> f32 {
        let rise = |from: Smoother, to: f64| {
            scale(to as f32, ends.is_ratio) - scale(from.value(), self.is_ratio)
        };
        rise(self.low, ends.values[0]).max(rise(self.high, ends.values[1]))
    }

    /// Whether the lane is on, or still fading out.
    #[inline(always)]
    pub fn is_heard(&self) -> bool {
        !self.depth.rests_at(0.0)
    }

    pub fn is_moving(&self) -> bool {
        ![self.low, self.high, self.depth].are_still()
    }

    /// Whether the lane will have faded out after `samples`.
    #[inline(always)]
    pub fn ends_within(&self, samples: usize) -> bool {
        self.depth.target() == 0.0 && self.depth.after(samples as f32) == 0.0
    }

    /// Whether the values are multiples of a frequency, which may bring it down to 0.
    #[inline(always)]
    pub fn is_ratio(&self) -> bool {
        self.is_ratio
    }

    /// The value of `y` at the latest sample.
    pub fn value(&self, y: f64) -> f64 {
        let [low, high] = [self.low, self.high].map(|end| f64::from(end.value()));
        low + (high - low) * y
    }

    #[inline(always)]
    pub fn map<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        let low = self.low.vector(y.simd, at);
        (self.high.vector(y.simd, at) - low).mul_add(y, low)
    }

    #[inline(always)]
    pub fn gain<S: Simd>(&self, y: Vector<S>, at: usize) -> Vector<S> {
        self.map(y, at).max(-LOUDEST).min(LOUDEST)
    }

    /// Replaces a pitch's `y` with `2^octaves`, transposed by it if the lane `is_heard`.
    #[inline(always)]
    pub fn frequencies<S: Simd>(
        &self,
        simd: S,
        is_heard: bool,
        lane: &mut Buffer,
        len: usize,
        octaves: impl Fn(usize) -> Vector<S>,
    ) {
        match (is_heard, self.is_ratio()) {
            (false, _) => {
                for at in starts(len) {
                    lane.store(at, exp2(octaves(at)));
                }
            }
            (true, false) => {
                for at in starts(len) {
                    lane.store(at, exp2(octaves(at) + self.map(lane.load(simd, at), at)));
                }
            }
            (true, true) => {
                for at in starts(len) {
                    let ratio = self.map(lane.load(simd, at), at).max(0.0);
                    lane.store(at, exp2(octaves(at)) * ratio);
                }
            }
        }
    }
}

/// The ends, which are all that a kernel reads.
impl Smoothers for Mapping {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Smoother)) {
        visit(&mut self.low);
        visit(&mut self.high);
    }
}
