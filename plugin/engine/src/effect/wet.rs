//! The effect's pitch and filter, which make a second signal beside the input.

use fearless_simd::prelude::*;
use stickpoint_sound::{FilterType, Lane, Param, PitchMode};

use super::chain::{CHUNK, Chunk};
use crate::depths::Depths;
use crate::dsp::filter::{self, Filter, FilterState, RING_SECONDS};
use crate::dsp::tape::Tape;
use crate::dsp::vector::{Vector, starts};
use crate::generators::Generators;
use crate::patch::Patch;

/// Over this many octaves before the end of its range, an opening filter gives way to its input.
const OPENING_OCTAVES: f32 = 0.25;
/// So that rounding cannot keep a filter from opening fully.
const OPEN_TOLERANCE: f32 = 1e-3;

pub struct Wet {
    /// Left and right; the filter takes four signals.
    pub signals: [Chunk; 4],
    tunings: [Chunk; 4],
    unfiltered: [Chunk; 2],
    tape: Tape,
    has_freq_lane: bool,
    /// It goes on after the freq lane is switched off, until the head is back on the input.
    is_recording: bool,
    is_tape_mode: bool,
    /// Only while the freq lane runs: at rest, a slow tape would fall behind for ever.
    may_lag: bool,
    filter: Filter<CHUNK>,
    filter_states: [FilterState; 2],
    /// The cutoff at which the filter is open, in octaves from the sample rate, and the sign of the
    /// way to close it. A band-pass never is.
    open_end: Option<(f32, f32)>,
}

impl Wet {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            signals: [Chunk::ZERO; 4],
            tunings: [Chunk::ZERO; 4],
            unfiltered: [Chunk::ZERO; 2],
            tape: Tape::new(sample_rate),
            has_freq_lane: false,
            is_recording: false,
            is_tape_mode: false,
            may_lag: false,
            filter: Filter::new(),
            filter_states: Default::default(),
            open_end: None,
        }
    }

    pub fn reset(&mut self) {
        (self.is_recording, self.may_lag, self.filter_states) = (false, false, Default::default());
    }

    pub fn configure(&mut self, patch: &Patch, generators: &Generators) {
        let settings = &patch.settings;
        patch.set_filter(&mut self.filter, generators.presence(Lane::Filter), patch.smoothing());
        let (lowest, highest) = Param::Filter0.spec().bounds();
        let octaves = |hertz: f64| (hertz / patch.time.sample_rate).log2() as f32;
        self.open_end = match settings.choice(Param::FilterType) {
            FilterType::Lowpass => Some((octaves(highest), -1.0)),
            FilterType::Bandpass => None,
            FilterType::Highpass => Some((octaves(lowest), 1.0)),
        };
        self.has_freq_lane = generators.is_on(Lane::Freq);
        self.is_tape_mode = settings.choice::<PitchMode>(Param::PitchMode) == PitchMode::Tape;
    }

    /// A new trigger starts from the present, wherever the tape had got to.
    pub fn trigger(&mut self) {
        self.may_lag = self.is_tape_mode;
        if self.is_tape_mode {
            self.tape.catch_up();
        }
    }

    /// How many samples may be rendered at once from now.
    pub fn begin_chunk(&mut self, generators: &Generators, patch: &Patch) -> usize {
        let to_grid = patch.time.samples_to_grid(CHUNK);
        if to_grid == CHUNK {
            self.may_lag = self.is_tape_mode && generators.is_running(Lane::Freq);
        }
        if self.is_pitched() { to_grid } else { CHUNK }
    }

    pub fn is_pitched(&self) -> bool {
        self.has_freq_lane || self.is_recording
    }

    pub fn is_filtered(&self) -> bool {
        self.filter.is_on()
    }

    /// For how many samples the input may be heard after it ends.
    pub fn tail(&self, patch: &Patch) -> u32 {
        let lag = if self.is_pitched() { self.tape.longest_lag() as u32 } else { 0 };
        lag + if self.is_filtered() { patch.samples(RING_SECONDS) as u32 } else { 0 }
    }

    /// Plays `signals` at the speeds that `lane` gives through `depths`.
    #[inline(always)]
    pub fn shift_pitch<S: Simd>(&mut self, simd: S, depths: &Depths, lane: &mut Chunk, len: usize) {
        if !self.is_recording {
            self.tape.reset();
        }
        for at in starts(len) {
            lane.store(at, depths.frequency(Vector::splat(simd, 0.0), lane.load(simd, at), at));
        }
        let [left, right, ..] = &mut self.signals;
        self.tape.process(&mut left.0[..len], &mut right.0[..len], &lane.0[..len], self.may_lag);
        self.is_recording = self.has_freq_lane || !self.tape.is_live();
    }

    /// Filters `signals` at the cutoffs that `lane` gives through `depths`.
    #[inline(always)]
    pub fn filter<S: Simd>(&mut self, simd: S, depths: &Depths, lane: &mut Chunk, len: usize) {
        for at in starts(len) {
            let cutoff = depths.cutoff(lane.load(simd, at), at);
            lane.store(at, cutoff);
            let tuning = filter::tuning(cutoff);
            for side in 0..2 {
                self.tunings[side].store(at, tuning);
                self.unfiltered[side].store(at, self.signals[side].load(simd, at));
            }
        }
        self.filter.prepare(simd, len);
        self.filter.process(simd, &mut self.filter_states, &mut self.signals, &self.tunings, len);
        let Some((open, closing)) = self.open_end else { return };
        for at in starts(len) {
            let octaves = (lane.load(simd, at) - open) * closing - OPEN_TOLERANCE;
            let closed = (octaves / OPENING_OCTAVES).max(0.0).min(1.0);
            for (signal, unfiltered) in self.signals.iter_mut().zip(&self.unfiltered) {
                let unfiltered = unfiltered.load(simd, at);
                signal.store(at, (signal.load(simd, at) - unfiltered).mul_add(closed, unfiltered));
            }
        }
    }
}
