//! Records the input for the editor's spectrum, and each hit for its fitting.

use std::ops::Range;

use fearless_simd::Simd;

use super::detector::{mix_down, read_stereo};
use crate::Block;
use crate::dsp::vector::Buffer;
use crate::monitor::{HIT_SAMPLES, Monitor};

const HIT_SECONDS: f64 = 1.0;
/// -60 dB. A quieter take does not replace the hit before it.
const QUIETEST_HIT: f32 = 1e-3;

pub struct Recorder {
    /// The hits' signal, from before the lookahead replaced it, and the part that lies ahead.
    chunk: Buffer,
    ahead: Range<usize>,
    hit: Vec<f32>,
    longest_hit: usize,
    is_in_hit: bool,
    sample_rate: f64,
}

impl Recorder {
    pub fn new(sample_rate: f64) -> Self {
        let longest_hit = ((HIT_SECONDS * sample_rate) as usize).min(HIT_SAMPLES);
        Self {
            chunk: Buffer::ZERO,
            ahead: 0..0,
            hit: Vec::with_capacity(longest_hit),
            longest_hit,
            is_in_hit: false,
            sample_rate,
        }
    }

    /// Drops the take that is under way.
    pub fn reset(&mut self) {
        self.hit.clear();
        (self.ahead, self.is_in_hit) = (0..0, false);
    }

    /// Takes `span`, which starts now and fits a [`Buffer`].
    #[inline(always)]
    pub fn listen<S: Simd>(
        &mut self,
        simd: S,
        block: &Block,
        span: Range<usize>,
        hears_input: bool,
        monitor: &Monitor,
    ) {
        self.ahead = 0..span.len();
        let mut sides = [Buffer::ZERO; 2];
        read_stereo(simd, block.channels, span.clone(), &mut sides);
        mix_down(simd, &sides, &mut self.chunk, span.len());
        monitor.report_input(&self.chunk.0[..span.len()], self.sample_rate);
        if !hears_input {
            read_stereo(simd, block.sidechain, span.clone(), &mut sides);
            mix_down(simd, &sides, &mut self.chunk, span.len());
        }
    }

    pub fn trigger(&mut self, monitor: &Monitor) {
        self.end_hit(monitor);
        self.is_in_hit = true;
    }

    pub fn advance(&mut self, samples: usize, monitor: &Monitor) {
        let passed = &self.chunk.0[self.ahead.clone()][..samples.min(self.ahead.len())];
        self.ahead.start += passed.len();
        if self.is_in_hit {
            self.hit.extend(passed.iter().take(self.longest_hit - self.hit.len()));
            if self.hit.len() == self.longest_hit {
                self.end_hit(monitor);
            }
        }
    }

    fn end_hit(&mut self, monitor: &Monitor) {
        if self.hit.iter().any(|sample| sample.abs() >= QUIETEST_HIT) {
            monitor.report_hit(&self.hit, self.sample_rate);
        }
        self.hit.clear();
        self.is_in_hit = false;
    }
}
