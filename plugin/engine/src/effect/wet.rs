//! The effect's pitch and filter, which make a second signal beside the input.

use fearless_simd::prelude::*;
use stickpoint_sound::{FilterType, Lane, Param, PitchMode, SlotId};

use crate::context::Context;
use crate::dsp::filter::{self, Along, Response, State};
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::tape::{FASTEST, Lag, RUN_IN_SECONDS, Tape};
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
    /// In any slot, so that the tape has the past when that slot takes over.
    has_freq_lane: bool,
    /// The samples that a tape which started in mid-sound must yet record before it can play.
    run_in: usize,
    /// It goes on after the freq lane is switched off, until the head is back on the input.
    is_recording: bool,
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
            has_freq_lane: false,
            run_in: 0,
            is_recording: false,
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
        (self.is_recording, self.may_lag, self.run_in) = (false, false, 0);
        self.states = Default::default();
    }

    pub fn update(&mut self, slot: &DerivedSlot, context: &Context) {
        let (settings, was_recording) = (&slot.settings, self.is_pitched());
        self.has_freq_lane =
            SlotId::ALL.iter().any(|&slot| context.document[slot][Lane::Freq].is_some());
        if !was_recording && !context.is_fresh {
            self.run_in = context.samples(RUN_IN_SECONDS) as usize;
        }
        let chosen: FilterType = settings.choice(Param::FilterType);
        let samples = if self.is_filtered() { context.smoothing() } else { 0.0 };
        for (share, it) in self.types.iter_mut().zip([FilterType::Lowpass, FilterType::Highpass]) {
            share.set_target(f32::from(it == chosen), samples);
        }
        let depth = slot.lanes[Lane::Filter].depth as f32;
        self.response.move_to(&slot.response, depth, context.smoothing());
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
    pub fn begin_chunk(&mut self, lanes: &Lanes, context: &Context) -> usize {
        let to_grid = context.time.samples_to_grid(CHUNK);
        if to_grid == CHUNK {
            self.may_lag = self.is_tape_mode && lanes.is_running(Lane::Freq);
        }
        if self.is_pitched() { to_grid } else { CHUNK }
    }

    pub fn is_pitched(&self) -> bool {
        self.has_freq_lane || self.is_recording
    }

    pub fn is_filtered(&self) -> bool {
        self.response.is_on()
    }

    /// The most samples by which the tape can lag.
    pub fn longest_lag(&self) -> u32 {
        if self.is_pitched() { self.tape.longest_lag() as u32 } else { 0 }
    }

    /// Plays `signals` at the speeds that `lane` gives through `mapping`.
    #[inline(always)]
    pub fn shift_pitch<S: Simd>(
        &mut self,
        simd: S,
        signals: &mut [Buffer; 2],
        mapping: Mapping,
        lane: &mut Buffer,
        len: usize,
    ) {
        if !self.is_recording {
            self.tape.reset();
        }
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
        lane.0[..self.run_in.min(len)].fill(1.0);
        self.run_in = self.run_in.saturating_sub(len);
        let [left, right] = signals;
        let lag = match (self.may_lag, self.is_tape_mode) {
            (true, _) => Lag::Free,
            (false, true) => Lag::Resting,
            (false, false) => Lag::InTime,
        };
        self.tape.process(simd, [&mut left.0[..len], &mut right.0[..len]], &lane.0[..len], lag);
        self.is_recording = self.has_freq_lane || !self.tape.is_live();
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
                // Exact at a share of 1 too, since a buffer's leftovers can lead here.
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
