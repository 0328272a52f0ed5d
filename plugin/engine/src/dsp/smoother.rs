//! A linear parameter smoother: a value that moves to each new target in a straight line.

use fearless_simd::prelude::*;

use super::vector::{Vector, ordinals};

/// Each sample is computed from the samples that are left, so block sizes make no difference.
#[derive(Clone, Copy, Debug, Default)]
pub struct Smoother {
    target: f32,
    step: f32,
    samples_left: f32,
}

impl Smoother {
    pub const fn at(value: f32) -> Self {
        Self { target: value, step: 0.0, samples_left: 0.0 }
    }

    /// Takes `samples` to reach `target`; 0 jumps. A smoother that already heads there goes on as it is.
    #[inline]
    pub fn set_target(&mut self, target: f32, samples: f32) {
        if samples < 1.0 || samples.is_nan() {
            *self = Self::at(target);
        } else if target != self.target {
            let samples = (samples as u32) as f32;
            *self = Self { target, step: (target - self.value()) / samples, samples_left: samples };
        }
    }

    /// The latest sample.
    pub fn value(&self) -> f32 {
        self.target - self.step * self.samples_left
    }

    /// The value `samples` from now.
    #[inline(always)]
    pub fn after(&self, samples: f32) -> f32 {
        let left = self.samples_left - samples;
        self.target - self.step * if left > 0.0 { left } else { 0.0 }
    }

    pub fn target(&self) -> f32 {
        self.target
    }

    pub fn is_still(&self) -> bool {
        self.samples_left.to_bits() == 0
    }

    /// `None` while it is still.
    pub fn samples_left(&self) -> Option<usize> {
        (!self.is_still()).then_some(self.samples_left as usize)
    }

    pub fn rests_at(&self, value: f32) -> bool {
        self.is_still() && self.target == value
    }

    /// The value at each of so many `samples` from now.
    #[inline(always)]
    pub fn after_each<S: Simd, V: SimdFloat<S, Element = f32>>(&self, simd: S, samples: V) -> V {
        let target = V::splat(simd, self.target);
        if self.is_still() {
            return target;
        }
        let left = V::splat(simd, self.samples_left) - samples;
        left.max(V::splat(simd, 0.0)).mul_add(V::splat(simd, -self.step), target)
    }

    /// The sixteen samples from `at` samples ahead.
    #[inline(always)]
    pub fn vector<S: Simd>(&self, simd: S, at: usize) -> Vector<S> {
        self.after_each(simd, ordinals(simd) + at as i32 as f32)
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        let left = self.samples_left - samples as u32 as f32;
        self.samples_left = if left > 0.0 { left } else { 0.0 };
    }
}

/// A smoother in each element of a vector.
#[derive(Clone, Copy)]
pub struct SmootherVector<V> {
    pub target: V,
    step: V,
    samples_left: V,
}

impl<V> SmootherVector<V> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S) -> Self
    where
        V: SimdFloat<S, Element = f32>,
    {
        let zero = V::splat(simd, 0.0);
        Self { target: zero, step: zero, samples_left: zero }
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, index: usize, smoother: Smoother)
    where
        V: SimdFloat<S, Element = f32>,
    {
        self.target[index] = smoother.target;
        (self.step[index], self.samples_left[index]) = (smoother.step, smoother.samples_left);
    }

    /// The values `samples` from now.
    #[inline(always)]
    pub fn after<S: Simd>(&self, simd: S, samples: f32) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        (self.samples_left - samples).max(V::splat(simd, 0.0)).mul_add(-self.step, self.target)
    }
}

/// Smoothers that one kernel reads together.
pub trait Smoothers: Copy {
    fn for_each(&mut self, visit: impl FnMut(&mut Smoother));

    #[inline(always)]
    fn advance(&mut self, samples: usize) {
        self.for_each(|smoother| smoother.advance(samples));
    }

    #[inline(always)]
    fn are_still(mut self) -> bool {
        let mut samples_left = 0;
        self.for_each(|smoother| samples_left |= smoother.samples_left.to_bits());
        samples_left == 0
    }

    /// Calls `kernel` with these smoothers.
    ///
    /// Nearly always all are still. The kernel is inlined once more for that case, where the compiler
    /// sees constants and drops the tests and the arithmetic of smoothing.
    #[inline(always)]
    fn with(self, mut kernel: impl FnMut(Self)) {
        let mut still = self;
        still.for_each(|smoother| *smoother = Smoother::at(smoother.target));
        if self.are_still() { kernel(still) } else { kernel(self) }
    }
}

impl<A: Smoothers, B: Smoothers> Smoothers for (A, B) {
    #[inline(always)]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Smoother)) {
        self.0.for_each(&mut visit);
        self.1.for_each(visit);
    }
}

impl<const N: usize> Smoothers for [Smoother; N] {
    #[inline(always)]
    fn for_each(&mut self, visit: impl FnMut(&mut Smoother)) {
        self.iter_mut().for_each(visit);
    }
}
