//! The steep filters through which the detector listens.

use fearless_simd::prelude::*;

use super::block_filter::{BlockFilter, Recurrence};
use super::svf::{FLAT, Tuning};
use super::vector::Buffer;

/// Six poles: an octave outside is 36 dB down.
const SECTIONS: usize = 3;
const POLES: usize = 2 * SECTIONS;
/// Where what lies above the band begins, as a multiple of its high end.
const ABOVE: f64 = 1.5;

/// One end of the band: a Butterworth filter.
#[derive(Clone, Copy, Debug)]
struct Slope {
    tunings: [Tuning; SECTIONS],
    keeps_lows: bool,
}

type SlopeFilter = BlockFilter<Slope, POLES, 1>;

impl Recurrence<POLES, 1> for Slope {
    #[inline(always)]
    fn step(&self, state: &mut [f64; POLES], mut sample: f64) -> [f64; 1] {
        for (state, tuning) in state.as_chunks_mut().0.iter_mut().zip(&self.tunings) {
            let split = tuning.split(state, sample);
            sample = if self.keeps_lows { split.low } else { split.high };
        }
        [sample]
    }
}

#[derive(Clone, Copy, Debug)]
struct HighPass(Tuning);

impl Recurrence<2, 1> for HighPass {
    #[inline(always)]
    fn step(&self, state: &mut [f64; 2], sample: f64) -> [f64; 1] {
        [self.0.split(state, sample).high]
    }
}

#[derive(Clone, Debug, Default)]
pub struct BandPass {
    ends: [Option<f64>; 2],
    /// For each end that is closed, its filter and the states of two channels.
    slopes: [Option<(SlopeFilter, [[f64; POLES]; 2])>; 2],
    above: Option<(BlockFilter<HighPass, 2, 1>, [f64; 2])>,
}

impl BandPass {
    /// The low and the high end in cycles a sample, where they are closed.
    pub fn set(&mut self, ends: [Option<f64>; 2]) {
        if std::mem::replace(&mut self.ends, ends) == ends {
            return;
        }
        for ((slope, end), keeps_lows) in self.slopes.iter_mut().zip(ends).zip([false, true]) {
            let states = slope.as_ref().map(|(_, states)| *states).unwrap_or_default();
            let tuned = |cutoff: f64| Slope { tunings: Tuning::butterworth(cutoff), keeps_lows };
            *slope = end.map(|cutoff| (BlockFilter::new(tuned(cutoff)), states));
        }
        let state = self.above.as_ref().map(|(_, state)| *state).unwrap_or_default();
        let tuned = |high: f64| HighPass(Tuning::new(high * ABOVE, FLAT));
        self.above = ends[1].map(|high| (BlockFilter::new(tuned(high)), state));
    }

    /// Filters two channels in place.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, signals: &mut [Buffer; 2], len: usize) {
        for (filter, states) in self.slopes.iter_mut().flatten() {
            for (signal, state) in signals.iter_mut().zip(states) {
                filter.process(simd, state, &signal.clone(), std::array::from_mut(signal), len);
            }
        }
    }

    /// Replaces a mono signal with what lies above the band.
    #[inline(always)]
    pub fn above<S: Simd>(&mut self, simd: S, signal: &mut Buffer, len: usize) {
        match &mut self.above {
            Some((filter, state)) => {
                filter.process(simd, state, &signal.clone(), std::array::from_mut(signal), len)
            }
            None => *signal = Buffer::ZERO,
        }
    }
}
