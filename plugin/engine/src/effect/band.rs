//! Lets the amp lane shape one band, and leaves the rest as it is.
//!
//! `g·inside + √g·edges + outside` has the magnitude `√((ω⁴ + g²) / (ω⁴ + 1))`, where `ω` is the
//! distance from the band's centre. That goes from `g` to 1 and never beyond either. Only the
//! difference from the input is added to it, so at a gain of 1 nothing changes, not even the phase.

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Settings};

use crate::context::Context;
use crate::dsp::band_split::{BandSplit, BandTuning, NARROWEST};
use crate::dsp::smoother::Smoother;
use crate::dsp::svf::warped;
use crate::dsp::vector::{Buffer, exp2, starts};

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
    edge_buffers: [Buffer; 2],
    /// `None` while the band is off.
    splits: Option<([BandSplit; 2], BandTuning)>,
}

impl Band {
    pub fn new() -> Self {
        Self { edges: OPEN.map(Smoother::at), edge_buffers: [Buffer::ZERO; 2], splits: None }
    }

    pub fn reset(&mut self) {
        self.splits = None;
    }

    pub fn configure(&mut self, context: &Context) {
        let octaves = |hertz: f64| warped(hertz / context.time.sample_rate).log2() as f32;
        for ((smoother, edge), open) in
            self.edges.iter_mut().zip(edges(&context.settings, PARAMS)).zip(OPEN)
        {
            smoother.set_target(edge.map_or(open, octaves), context.smoothing());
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
        let mut slopes = Buffer::ZERO;
        for at in starts(len) {
            // After the mix with the input, the two weights must be `g - 1` and `root(g) - 1`.
            // This is the second over the first, with `g - 1` cancelled.
            let gain = (levels.load(simd, at) - 1.0).mul_add(mix.vector(simd, at), 1.0).max(0.0);
            let root = gain * ((gain + KNEE).recip() * (1.0 + KNEE)).sqrt();
            slopes.store(at, gain.mul_add(1.0 + KNEE, KNEE) / ((gain + KNEE) * (root + 1.0)));
            for (buffer, edge) in self.edge_buffers.iter_mut().zip(&self.edges) {
                buffer.store(at, exp2(edge.vector(simd, at)));
            }
        }
        self.filter(signals, &levels.0[..len], &slopes.0[..len]);
    }

    /// Moves on over a chunk, shaped or not.
    pub fn advance(&mut self, len: usize) {
        self.edges.iter_mut().for_each(|edge| edge.advance(len));
        if !self.is_on() {
            self.reset();
        }
    }

    fn filter(&mut self, signals: &mut [Buffer; 2], levels: &[f32], slopes: &[f32]) {
        let tuning_at = |at: usize| {
            BandTuning::new(self.edge_buffers[0].0[at].into(), self.edge_buffers[1].0[at].into())
        };
        let is_moving = !self.edges.iter().all(Smoother::is_still);
        // A band that is switched on starts wide open, so its filter starts with the whole signal in it.
        let start =
            |signal: &Buffer| BandSplit::holding(if is_moving { signal.0[0].into() } else { 0.0 });
        let (mut splits, mut tuning) =
            self.splits.unwrap_or_else(|| (signals.each_ref().map(start), tuning_at(0)));
        for (at, (&level, &slope)) in levels.iter().zip(slopes).enumerate() {
            if is_moving || at == 0 {
                let old = std::mem::replace(&mut tuning, tuning_at(at));
                splits.iter_mut().for_each(|split| split.retune(&old, &tuning));
            }
            for (split, signal) in splits.iter_mut().zip(&mut *signals) {
                let [inside, edges] = split.split(signal.0[at].into(), &tuning);
                signal.0[at] += (level - 1.0) * (inside as f32 + edges as f32 * slope);
            }
        }
        self.splits = (!splits.iter().any(BandSplit::has_overflowed)).then_some((splits, tuning));
    }
}
