//! A Butterworth state-variable filter under the low-pass to band-pass transformation: each integrator
//! is replaced by a resonator, so the low-pass output becomes the band between two edges.

use super::svf::{FLAT, OFFSET};

/// The least ratio of the edges. A band of no width would ring for ever.
pub const NARROWEST: f64 = 1.1;

/// Frequencies are warped ones.
#[derive(Clone, Copy, Debug)]
pub struct BandTuning {
    low: f64,
    high: f64,
    /// A resonator's gains on its state and on its input.
    kept: f64,
    gain: f64,
    scale: f64,
}

impl BandTuning {
    #[inline(always)]
    pub fn new(low: f64, high: f64) -> Self {
        let high = high.max(low * NARROWEST);
        let kept = (1.0 + low * high).recip();
        let gain = (high - low) * kept;
        Self { low, high, kept, gain, scale: (1.0 + gain * (gain + FLAT)).recip() }
    }
}

/// Two trapezoidal integrators in a ring.
#[derive(Clone, Copy, Debug, Default)]
struct Resonator {
    output: f64,
    feedback: f64,
}

impl Resonator {
    /// What it puts out for no input.
    #[inline(always)]
    fn free(&self, tuning: &BandTuning) -> f64 {
        self.output * tuning.kept - self.feedback * (tuning.high * tuning.kept)
    }

    #[inline(always)]
    fn advance(&mut self, output: f64, tuning: &BandTuning) {
        self.output = 2.0 * output - self.output;
        self.feedback += 2.0 * tuning.low * output;
    }
}

#[derive(Clone, Copy, Debug)]
pub struct BandSplit([Resonator; 2]);

impl BandSplit {
    /// As if all of a steady `signal` had been inside the band.
    pub fn holding(signal: f64) -> Self {
        Self([Resonator::default(), Resonator { output: signal, feedback: 0.0 }])
    }

    pub fn has_overflowed(&self) -> bool {
        !self.0.iter().all(|resonator| resonator.output.abs() < 1e20)
    }

    /// A low edge that falls lets go of what lay below it, which would otherwise stay as DC.
    #[inline(always)]
    pub fn retune(&mut self, old: &BandTuning, new: &BandTuning) {
        self.0.iter_mut().for_each(|resonator| resonator.feedback *= (new.low / old.low).min(1.0));
    }

    /// What lies inside the band, and what lies on its edges. The rest of the input is outside.
    #[inline(always)]
    pub fn split(&mut self, input: f64, tuning: &BandTuning) -> [f64; 2] {
        let [first, second] = &mut self.0;
        let free = second.free(tuning);
        let edges = (tuning.gain * (input + OFFSET - free) + first.free(tuning)) * tuning.scale;
        let inside = tuning.gain * edges + free;
        first.advance(edges, tuning);
        second.advance(inside, tuning);
        [inside, FLAT * edges]
    }
}
