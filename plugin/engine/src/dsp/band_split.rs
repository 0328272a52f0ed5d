//! A Butterworth state-variable filter under the low-pass to band-pass transformation: each integrator
//! is replaced by a resonator, so the low-pass output becomes the band between two edges.

use super::block_filter::Recurrence;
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

/// Two resonators. Each is two trapezoidal integrators in a ring: its output, and its feedback.
pub type BandState = [f64; 4];

/// As if all of a steady `signal` had been inside the band.
pub fn holding(signal: f64) -> BandState {
    [0.0, 0.0, signal, 0.0]
}

impl BandTuning {
    /// A low edge that falls lets go of what lay below it, which would otherwise stay as DC.
    #[inline(always)]
    pub fn take_over(&self, old: &Self, [_, first, _, second]: &mut BandState) {
        for feedback in [first, second] {
            *feedback *= (self.low / old.low).min(1.0);
        }
    }

    /// What a resonator puts out for no input.
    #[inline(always)]
    fn free(&self, output: f64, feedback: f64) -> f64 {
        output * self.kept - feedback * (self.high * self.kept)
    }
}

impl Recurrence<4, 2> for BandTuning {
    /// What lies inside the band, and what lies on its edges. The rest of the input is outside.
    #[inline(always)]
    fn step(&self, state: &mut BandState, input: f64) -> [f64; 2] {
        let [first, second] = [0, 2].map(|at| self.free(state[at], state[at + 1]));
        let edges = (self.gain * (input + OFFSET - second) + first) * self.scale;
        let inside = self.gain * edges + second;
        for ([output, feedback], new) in state.as_chunks_mut().0.iter_mut().zip([edges, inside]) {
            *output = 2.0 * new - *output;
            *feedback += 2.0 * self.low * new;
        }
        [inside, FLAT * edges]
    }
}
