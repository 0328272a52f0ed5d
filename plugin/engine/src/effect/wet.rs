//! The effect's pitch and filter, which make a second signal beside the input.

use fearless_simd::prelude::*;
use stickpoint_sound::{FilterType, Lane, Param, PitchMode};

use super::history::History;
use crate::context::Context;
use crate::dsp::filter::{self, Along, Response, State};
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::tape::{FASTEST, Lag, Tape};
use crate::dsp::vector::{Buffer, CHUNK, Vector, out_of_line, starts};
use crate::lanes::{Lanes, Mapping};
use crate::slot::DerivedSlot;

/// Over this many octaves before the end of its range, an opening filter gives way to its input.
const OPENING_OCTAVES: f32 = 0.25;
/// So that rounding cannot keep a filter from opening fully.
const OPEN_TOLERANCE: f32 = 1e-3;

pub struct Wet {
    tunings: Buffer,
    unfiltered: [Buffer; 2],
    tape: Tape,
    is_tape_mode: bool,
    /// Only while the freq lane runs: at rest, a slow tape would fall behind for ever.
    may_lag: bool,
    response: Response,
    states: [State; 2],
    filter: Along<2>,
    /// The cutoffs at which a low-pass and a high-pass are open, in octaves from the sample rate.
    open_ends: [f32; 2],
    /// How far the filter is each of those two.
    types: [Smoother; 2],
}

impl Wet {
    pub fn new(sample_rate: f64) -> Self {
        let (lowest, highest) = Param::Filter0.spec().bounds();
        Self {
            tunings: Buffer::ZERO,
            unfiltered: [Buffer::ZERO; 2],
            tape: Tape::new(sample_rate),
            is_tape_mode: false,
            may_lag: false,
            response: Response::new(),
            states: Default::default(),
            filter: Along::new(),
            open_ends: [highest, lowest].map(|hertz| (hertz / sample_rate).log2() as f32),
            types: Default::default(),
        }
    }

    pub fn reset(&mut self) {
        self.tape.reset();
        (self.may_lag, self.states) = Default::default();
    }

    pub fn update(&mut self, slot: &DerivedSlot, smoothing: f32) {
        let settings = &slot.settings;
        let chosen: FilterType = settings.choice(Param::FilterType);
        let samples = if self.is_filtered() { smoothing } else { 0.0 };
        for (share, it) in self.types.iter_mut().zip([FilterType::Lowpass, FilterType::Highpass]) {
            share.set_target(f32::from(it == chosen), samples);
        }
        let depth = slot.lanes[Lane::Filter].depth as f32;
        self.response.move_to(&slot.response, depth, smoothing);
        self.is_tape_mode = settings.choice::<PitchMode>(Param::PitchMode) == PitchMode::Tape;
    }

    /// A new trigger starts from the present, wherever the tape had got to.
    pub fn trigger(&mut self) {
        self.may_lag = self.is_tape_mode;
        if self.is_tape_mode {
            self.tape.catch_up();
        }
    }

    /// Decides on a grid, so that the host's blocks leave no trace.
    pub fn begin_chunk(&mut self, lanes: &Lanes, context: &Context) {
        if context.time.samples_to_grid(CHUNK) == CHUNK {
            self.may_lag = self.is_tape_mode && lanes.is_running(Lane::Freq);
        }
    }

    /// It goes on after the freq lane is switched off, until the head is back on the input.
    pub fn is_pitched(&self, lanes: &Lanes) -> bool {
        lanes.is_heard(Lane::Freq) || !self.tape.is_live()
    }

    pub fn is_filtered(&self) -> bool {
        self.response.is_on()
    }

    /// Plays `signals` at the speeds that `lane` gives through `mapping`, and leaves those in `lane`.
    /// The first `unpitched` samples keep their speed.
    #[inline(always)]
    pub fn shift_pitch<S: Simd>(
        &mut self,
        simd: S,
        history: &History,
        signals: &mut [Buffer; 2],
        mapping: Mapping,
        lane: &mut Buffer,
        [len, unpitched]: [usize; 2],
    ) {
        mapping.frequencies(
            simd,
            mapping.is_heard(),
            lane,
            len,
            #[inline(always)]
            |_| Vector::splat(simd, 0.0),
        );
        for at in starts(len) {
            lane.store(at, lane.load(simd, at).min(FASTEST));
        }
        lane.0[..history.run_in().max(unpitched).min(len)].fill(1.0);
        let [left, right] = signals;
        let lag = match (self.may_lag, self.is_tape_mode) {
            (true, _) => Lag::Free,
            (false, true) => Lag::Resting,
            (false, false) => Lag::InTime,
        };
        self.tape.process(
            simd,
            history.track(),
            [&mut left.0[..len], &mut right.0[..len]],
            &lane.0[..len],
            lag,
        );
    }

    /// Filters `signals` at the cutoffs that `lane` gives through `mapping`.
    #[inline(always)]
    pub fn filter<S: Simd>(
        &mut self,
        simd: S,
        signals: &mut [Buffer; 2],
        mapping: Mapping,
        lane: &mut Buffer,
        len: usize,
    ) {
        let ([top, bottom], types, tunings) = (self.open_ends, self.types, &mut self.tunings);
        // The filtered signal's share takes the place of `y`.
        let shares = &mut *lane;
        let is_opening = out_of_line(
            simd,
            #[inline(always)]
            move || {
                let mut least = Vector::splat(simd, 1.0);
                (mapping, types).with(
                    #[inline(always)]
                    |(mapping, [low, high])| {
                        for at in starts(len) {
                            let cutoff = mapping.map(shares.load(simd, at), at);
                            tunings.store(at, filter::angles(cutoff));
                            let opening = openness(-cutoff + top) * low.vector(simd, at)
                                + openness(cutoff - bottom) * high.vector(simd, at);
                            let share = -opening + 1.0;
                            shares.store(at, share);
                            least = least.min(share);
                        }
                    },
                );
                least.simd_lt(1.0).any_true()
            },
        );
        if is_opening {
            self.unfiltered.clone_from(signals);
        }
        filter::tune(simd, &mut self.tunings, len);
        self.filter.process(simd, self.response, &mut self.states, signals, &mut self.tunings, len);
        self.response.advance(len);
        self.types.advance(len);
        for at in starts(if is_opening { len } else { 0 }) {
            let share = lane.load(simd, at).max(0.0).min(1.0);
            for (signal, unfiltered) in signals.iter_mut().zip(&self.unfiltered) {
                // Stale samples past the chunk's end can set `is_opening`, so a share of 1 must be exact.
                let rest = unfiltered.load(simd, at) * (Vector::splat(simd, 1.0) - share);
                signal.store(at, signal.load(simd, at).mul_add(share, rest));
            }
        }
    }
}

/// From 1 to 0, for a cutoff so many `octaves` from the open end.
#[inline(always)]
fn openness<S: Simd>(octaves: Vector<S>) -> Vector<S> {
    (octaves - OPEN_TOLERANCE).mul_add(-OPENING_OCTAVES.recip(), 1.0).max(0.0).min(1.0)
}
