//! A fade-out.

use fearless_simd::prelude::*;

use super::declick::{smoothstep, smoothsteps};
use super::smoother::Smoother;
use super::vector::{Buffer, WIDTH, exp2, ordinals, starts};

#[derive(Clone, Copy, Debug)]
pub enum Fade {
    /// `step` is the gain's change with each sample, as a power of two.
    Exponential { gain: f32, step: f32 },
    /// The smoothstep of a line from 1 to 0.
    Rounded(Smoother),
}

impl Fade {
    pub const SILENT: Self = Self::Rounded(Smoother::at(0.0));

    /// Falls by 60 dB in every `samples`.
    pub fn exponential(samples: f32) -> Self {
        Self::Exponential { gain: 1.0, step: -3.0 * std::f32::consts::LOG2_10 / samples }
    }

    /// Falls to silence in `samples`, without a corner.
    pub fn rounded(samples: f32) -> Self {
        let mut line = Smoother::at(1.0);
        line.set_target(0.0, samples.round());
        Self::Rounded(line)
    }

    /// At the latest sample.
    pub fn gain(&self) -> f32 {
        match self {
            Self::Exponential { gain, .. } => *gain,
            Self::Rounded(line) => smoothstep(line.value()),
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, levels: &mut Buffer, len: usize) {
        match self {
            Self::Exponential { gain, step } => {
                let ratios = exp2(ordinals(simd) * *step);
                for at in starts(len) {
                    let gains = ratios * *gain;
                    levels.store(at, levels.load(simd, at) * gains);
                    *gain = gains[(len - at).min(WIDTH) - 1];
                }
            }
            Self::Rounded(line) => {
                for at in starts(len) {
                    levels.store(at, levels.load(simd, at) * smoothsteps(line.vector(simd, at)));
                }
                line.advance(len);
            }
        }
    }
}
