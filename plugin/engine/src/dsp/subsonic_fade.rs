//! Fades an oscillator that has all but stopped, which would otherwise put out DC.

use fearless_simd::prelude::*;

use super::vector::{Buffer, Vector, ordinals, starts};

/// Below this the level falls with the frequency.
const FADING_HERTZ: f64 = 5.0;

/// The time constant with which a frequency is remembered, so that a fast loop may pass through 0
/// without a tick.
const MEMORY_SECONDS: f64 = 0.004;

/// A remembered frequency that gives less than this share of the level counts as 0.
const FORGOTTEN: f32 = 1e-3;

pub struct SubsonicFade {
    /// One over [`FADING_HERTZ`] in cycles a sample.
    fading_period: f32,
    /// What a remembered frequency is divided by after 1, 2, … samples.
    fading: Buffer,
}

impl SubsonicFade {
    pub fn new(sample_rate: f64) -> Self {
        let fading = |index: usize| {
            ((index + 1) as f64 / (MEMORY_SECONDS * sample_rate)).min(60.0).exp() as f32
        };
        Self {
            fading_period: (sample_rate / FADING_HERTZ) as f32,
            fading: Buffer(std::array::from_fn(fading)),
        }
    }

    /// The share of its level that is left to a steady `frequency`, in cycles a sample.
    #[inline(always)]
    pub fn audible<S: Simd>(&self, frequency: Vector<S>) -> Vector<S> {
        (frequency * self.fading_period).min(1.0)
    }

    /// Scales `levels` for `frequencies` that may drop to 0. `recent` is the voice's memory of them.
    #[inline(always)]
    pub fn process<S: Simd>(
        &self,
        simd: S,
        recent: &mut f32,
        frequencies: &Buffer,
        levels: &mut Buffer,
        len: usize,
    ) {
        let (mut lowest, mut highest) = (Vector::splat(simd, 1.0), Vector::splat(simd, *recent));
        for at in starts(len) {
            let frequency = frequencies.load(simd, at);
            let counts = ordinals(simd).simd_le((len - at) as u32 as f32);
            lowest = counts.select(lowest.min(frequency), lowest);
            highest = counts.select(highest.max(frequency * self.fading.load(simd, at)), highest);
        }
        if self.audible(lowest).simd_lt(1.0).any_true() {
            self.follow(recent, &frequencies.0[..len], &mut levels.0[..len]);
        } else {
            *recent =
                highest.as_slice().iter().copied().fold(0.0, f32::max) / self.fading.0[len - 1];
        }
    }

    #[inline(never)]
    fn follow(&self, recent: &mut f32, frequencies: &[f32], levels: &mut [f32]) {
        let kept = self.fading.0[0].recip();
        for (level, &frequency) in levels.iter_mut().zip(frequencies) {
            let remembered = *recent * kept;
            *recent = frequency.max(if remembered * self.fading_period > FORGOTTEN {
                remembered
            } else {
                0.0
            });
            *level *= (*recent * self.fading_period).min(1.0);
        }
    }
}
