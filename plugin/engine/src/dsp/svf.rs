//! The same trapezoidal state-variable filter as in [`filter`](super::filter), for a cutoff that seldom
//! moves.

use std::f64::consts::{PI, SQRT_2};

/// The damping of a single filter with no peak.
pub const FLAT: f64 = SQRT_2;
/// Added to the input, so that a decay never reaches denormals. It vanishes in an `f32`.
pub const OFFSET: f64 = 1e-60;

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    gain: f64,
    damping: f64,
    scale: f64,
}

impl Tuning {
    /// `cutoff` is in cycles a sample.
    pub fn new(cutoff: f64, damping: f64) -> Self {
        let gain = warped(cutoff);
        Self { gain, damping, scale: (1.0 + gain * (gain + damping)).recip() }
    }

    /// The sections of a Butterworth filter of `2 * N` poles.
    pub fn butterworth<const N: usize>(cutoff: f64) -> [Self; N] {
        let angle = |section: usize| PI * (2 * section + 1) as f64 / (4 * N) as f64;
        std::array::from_fn(|section| Self::new(cutoff, 2.0 * angle(section).cos()))
    }

    /// Takes `input` through the filter that has these two integrators.
    #[inline(always)]
    pub fn split(&self, [band_state, low_state]: &mut [f64; 2], input: f64) -> Split {
        let coupling = self.gain * self.scale;
        let band = (self.scale * *band_state + coupling * (input + OFFSET)) - coupling * *low_state;
        let low = *low_state + self.gain * band;
        (*band_state, *low_state) = (band + band - *band_state, low + low - *low_state);
        Split { low, high: input - band * self.damping - low }
    }
}

/// The analogue frequency that trapezoidal integration puts at `frequency` cycles a sample.
pub fn warped(frequency: f64) -> f64 {
    (PI * frequency.min(0.49)).tan()
}

#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub low: f64,
    pub high: f64,
}
