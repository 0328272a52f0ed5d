//! Lets the amp lane shape one band, and leaves the rest as it is.
//!
//! `g·inside + √g·edges + outside` has the magnitude `√((ω⁴ + g²) / (ω⁴ + 1))`, where `ω` is the
//! distance from the band's centre. That goes from `g` to 1 and never beyond either. Only the
//! difference from the input is added to it, so at a gain of 1 nothing changes, not even the phase.

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Settings};

use crate::context::Context;
use crate::dsp::band_split::{BandState, BandTuning, NARROWEST, holding};
use crate::dsp::block_filter::{BlockFilter, Recurrence};
use crate::dsp::smoother::Smoother;
use crate::dsp::svf::warped;
use crate::dsp::vector::{Buffer, CHUNK, exp2, starts};

const PARAMS: [Param; 2] = [Param::BandLow, Param::BandHigh];
/// Where the edges lie while they are off, in octaves of the warped frequency: out of all hearing.
const OPEN: [f32; 2] = [-24.0, 11.0];
/// `√g` is rounded off to `g √((1 + KNEE) / (g + KNEE))`. Its endless slope at 0 would tick.
const KNEE: f32 = 0.06;

/// The low and the high edge that two parameters set, in either order. At the end of its range an
/// edge is off.
pub fn edges(settings: &Settings, params: [Param; 2]) -> [Option<f64>; 2] {
    let ([a, b], (lowest, highest)) =
        (params.map(|param| settings[param]), params[0].spec().bounds());
    [Some(a.min(b)).filter(|&low| low > lowest), Some(a.max(b)).filter(|&high| high < highest)]
}

/// The gain at `hertz` while the amp lane's is `gain`.
pub fn band_response(settings: &Settings, gain: f64, hertz: f64) -> f64 {
    let [low, high] = edges(settings, PARAMS);
    let low = low.unwrap_or(0.0);
    let high = high.map(|high| high.max(low * NARROWEST));
    let distance = high.map_or(low / hertz, |high| (hertz - low * high / hertz) / (high - low));
    let (square, knee) = (distance.powi(2).min(1e12), f64::from(KNEE));
    let root = gain.max(0.0) * ((1.0 + knee) / (gain.max(0.0) + knee)).sqrt();
    (((gain - square).powi(2) + 2.0 * root * root * square) / (1.0 + square * square)).sqrt()
}

pub struct Band {
    /// In octaves of the warped frequency.
    edges: [Smoother; 2],
    /// Of both channels, and the tuning that they last had. `None` while the band is off.
    states: Option<([BandState; 2], BandTuning)>,
    /// For edges that stand still.
    at_rest: Option<BlockFilter<BandTuning, 4, 2>>,
    /// Of each channel, what lies inside the band and what lies on its edges.
    parts: [[Buffer; 2]; 2],
}

impl Band {
    pub fn new() -> Self {
        let parts = [const { [Buffer::ZERO; 2] }; 2];
        Self { edges: OPEN.map(Smoother::at), states: None, at_rest: None, parts }
    }

    pub fn reset(&mut self) {
        (self.states, self.at_rest) = (None, None);
    }

    pub fn configure(&mut self, settings: &Settings, context: &Context) {
        let octaves = |hertz: f64| warped(hertz / context.time.sample_rate).log2() as f32;
        for ((smoother, edge), open) in self.edges.iter_mut().zip(edges(settings, PARAMS)).zip(OPEN)
        {
            let target = edge.map_or(open, octaves);
            self.at_rest.take_if(|_| target != smoother.target());
            smoother.set_target(target, context.smoothing());
        }
    }

    pub fn is_on(&self) -> bool {
        !(self.edges[0].rests_at(OPEN[0]) && self.edges[1].rests_at(OPEN[1]))
    }

    /// Applies `levels` to the band of `signals`, which will make up `mix` of the output.
    #[inline(always)]
    pub fn shape<S: Simd>(
        &mut self,
        simd: S,
        signals: &mut [Buffer; 2],
        levels: &Buffer,
        mix: &Smoother,
        len: usize,
    ) {
        self.split(simd, signals, len);
        for at in starts(len) {
            // After the mix with the input, the two weights must be `g - 1` and `root(g) - 1`.
            // This is the second over the first, with `g - 1` cancelled.
            let gain = (levels.load(simd, at) - 1.0).mul_add(mix.vector(simd, at), 1.0).max(0.0);
            let root = gain * ((gain + KNEE).recip() * (1.0 + KNEE)).sqrt();
            let slope = gain.mul_add(1.0 + KNEE, KNEE) / ((gain + KNEE) * (root + 1.0));
            for (signal, [inside, edges]) in signals.iter_mut().zip(&self.parts) {
                let band = edges.load(simd, at).mul_add(slope, inside.load(simd, at));
                signal.store(at, band.mul_add(levels.load(simd, at) - 1.0, signal.load(simd, at)));
            }
        }
    }

    /// Moves on over a chunk, shaped or not.
    pub fn advance(&mut self, len: usize) {
        self.edges.iter_mut().for_each(|edge| edge.advance(len));
        if !self.is_on() {
            self.reset();
        }
    }

    /// Fills `parts`.
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, signals: &[Buffer; 2], len: usize) {
        let is_moving = !self.edges.iter().all(Smoother::is_still);
        // The edges' frequencies wait in the buffers whose samples they will tune.
        for at in starts(if is_moving { len } else { usize::from(self.at_rest.is_none()) }) {
            for (buffer, edge) in self.parts[0].iter_mut().zip(&self.edges) {
                buffer.store(at, exp2(edge.vector(simd, at)));
            }
        }
        let tuning_at = |[[low, high], _]: &[[Buffer; 2]; 2], at: usize| {
            BandTuning::new(low.0[at].into(), high.0[at].into())
        };
        // A band that is switched on starts wide open, so its filter starts with the whole signal in it.
        let start = |signal: &Buffer| holding(if is_moving { signal.0[0].into() } else { 0.0 });
        let (mut states, mut tuning) = (self.states)
            .unwrap_or_else(|| (signals.each_ref().map(start), tuning_at(&self.parts, 0)));
        let mut retune = |new: BandTuning, states: &mut [BandState; 2]| {
            states.iter_mut().for_each(|state| new.take_over(&tuning, state));
            tuning = new;
            new
        };
        if is_moving {
            for at in 0..len.min(CHUNK) {
                let tuning = retune(tuning_at(&self.parts, at), &mut states);
                for ((state, signal), parts) in states.iter_mut().zip(signals).zip(&mut self.parts)
                {
                    let split = tuning.step(state, signal.0[at].into());
                    parts.iter_mut().zip(split).for_each(|(part, it)| part.0[at] = it as f32);
                }
            }
        } else {
            let filter = (self.at_rest).get_or_insert_with(|| {
                BlockFilter::new(retune(tuning_at(&self.parts, 0), &mut states))
            });
            for ((state, signal), parts) in states.iter_mut().zip(signals).zip(&mut self.parts) {
                filter.process(simd, state, signal, parts, len);
            }
        }
        if states.as_flattened().iter().all(|state| state.abs() < 1e20) {
            self.states = Some((states, tuning));
        } else {
            self.reset();
        }
    }
}
