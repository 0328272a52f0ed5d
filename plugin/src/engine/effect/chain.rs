//! The effect's signal path: tape, filter, gain, and the mix with the input.

use std::ops::Range;

use fearless_simd::prelude::*;

use crate::document::Lane;
use crate::engine::Status;
use crate::engine::depths::{Depths, LOUDEST};
use crate::engine::dsp::declick::Declick;
use crate::engine::dsp::filter::{self, Filter, FilterState, RING_SECONDS};
use crate::engine::dsp::glide::Glide;
use crate::engine::dsp::tape::Tape;
use crate::engine::dsp::vector::{Row, Vector, finite_or_zero, starts};
use crate::engine::lanes::Lanes;
use crate::engine::patch::Patch;
use crate::params::{FilterType, OutputSignal, Param, PitchMode};

/// The most samples rendered at once.
pub const CHUNK: usize = 256;

/// Over this many octaves before the end of its range, an opening filter gives way to its input.
const OPENING_OCTAVES: f32 = 0.25;
/// So that rounding cannot keep a filter from opening fully.
const OPEN_TOLERANCE: f32 = 1e-3;

type Chunk = Row<CHUNK>;

pub struct Chain {
    pub depths: Depths,
    /// Each lane's `y`, and then what it means.
    lanes: [Chunk; 3],
    /// Left and right; the filter takes four signals.
    wet: [Chunk; 4],
    tunings: [Chunk; 4],
    unfiltered: [Chunk; 2],
    dry_gains: Chunk,
    tape: Tape,
    is_recording: bool,
    is_tape_mode: bool,
    /// Only while the freq lane runs: at rest, a slow tape would fall behind for ever.
    may_lag: bool,
    filter: Filter<CHUNK>,
    filter_states: [FilterState; 2],
    /// The cutoff at which the filter is open, in octaves from the sample rate, and the sign of the
    /// way to close it. A band-pass never is.
    open_end: Option<(f32, f32)>,
    declick: Declick,
    steepest_gain: f32,
    mix: Glide,
    gain: Glide,
    bypass: Glide,
    /// The lane that goes out in place of audio.
    control_lane: Option<Lane>,
}

impl Chain {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            depths: Depths::default(),
            lanes: [Chunk::ZERO; 3],
            wet: [Chunk::ZERO; 4],
            tunings: [Chunk::ZERO; 4],
            unfiltered: [Chunk::ZERO; 2],
            dry_gains: Chunk::ZERO,
            tape: Tape::new(sample_rate),
            is_recording: false,
            is_tape_mode: false,
            may_lag: false,
            filter: Filter::new(),
            filter_states: Default::default(),
            open_end: None,
            declick: Declick::default(),
            steepest_gain: f32::INFINITY,
            mix: Glide::default(),
            gain: Glide::default(),
            bypass: Glide::default(),
            control_lane: None,
        }
    }

    pub fn reset(&mut self) {
        (self.is_recording, self.may_lag, self.filter_states) = (false, false, Default::default());
    }

    pub fn configure(&mut self, patch: &Patch, resting_gain: f64) {
        let (settings, samples) = (&patch.settings, patch.smoothing());
        if patch.is_fresh {
            self.declick = Declick::at((resting_gain as f32).clamp(-LOUDEST, LOUDEST));
        }
        patch.set_filter(&mut self.filter, samples);
        let (lowest, highest) = Param::Filter0.spec().bounds();
        let octaves = |hertz: f64| (hertz / patch.time.sample_rate).log2() as f32;
        self.open_end = match settings.choice(Param::FilterType) {
            FilterType::Lowpass => Some((octaves(highest), -1.0)),
            FilterType::Bandpass => None,
            FilterType::Highpass => Some((octaves(lowest), 1.0)),
        };
        self.is_tape_mode = settings.choice::<PitchMode>(Param::PitchMode) == PitchMode::Tape;
        self.steepest_gain = patch.steepest_gain();
        self.mix.head_for(settings[Param::Mix] as f32, samples);
        self.gain.head_for(patch.linear(Param::Gain), samples);
        self.bypass.head_for(settings[Param::Bypass] as f32, samples);
        self.control_lane = match settings.choice(Param::Output) {
            OutputSignal::Audio => None,
            OutputSignal::Amp => Some(Lane::Amp),
            OutputSignal::Freq => Some(Lane::Freq),
            OutputSignal::Filter => Some(Lane::Filter),
        };
    }

    /// A new trigger starts from the present, wherever the tape had got to.
    pub fn trigger(&mut self) {
        self.may_lag = self.is_tape_mode;
        if self.is_tape_mode {
            self.tape.catch_up();
        }
    }

    /// How many samples may be rendered at once from now.
    pub fn begin_chunk(&mut self, lanes: &Lanes, patch: &Patch) -> usize {
        let to_grid = patch.time.samples_to_grid(CHUNK);
        if to_grid == CHUNK {
            self.may_lag = self.is_tape_mode && lanes.is_running(Lane::Freq);
        }
        to_grid
    }

    pub fn status(&self, patch: &Patch) -> Status {
        let lag = if self.is_recording { self.tape.longest_lag() as f32 } else { 0.0 };
        let ring = if self.filter.is_on() { patch.samples(RING_SECONDS) } else { 0.0 };
        match (lag + ring) as u32 {
            _ if self.control_lane.is_some() => Status::Active,
            0 => Status::Idle,
            tail => Status::Tail(tail),
        }
    }

    /// Replaces `span` of the channels, which is no longer than [`CHUNK`].
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        lanes: &mut Lanes,
        song_time: Option<f64>,
        channels: &mut [&mut [f32]],
        span: Range<usize>,
    ) {
        let len = span.len().min(CHUNK);
        let [amp, freq, cutoff] = self.lanes.each_mut().map(|row| &mut row.0[..len]);
        let freq = lanes.is_on(Lane::Freq).then_some(freq);
        lanes.render(song_time, [Some(amp), freq, self.filter.is_on().then_some(cutoff)]);

        let is_pitched = lanes.is_on(Lane::Freq) || self.is_recording;
        if is_pitched && !self.is_recording {
            self.tape.reset();
        }
        let has_wet = is_pitched || self.filter.is_on() || self.control_lane.is_some();
        if let Some(lane) = self.control_lane {
            let signal = if lanes.is_on(lane) { &self.lanes[lane as usize] } else { &Chunk::ZERO };
            self.wet[..2].fill(signal.clone());
        } else if has_wet {
            for (wet, side) in self.wet.iter_mut().zip([channels.first(), channels.last()]) {
                let input = side.map_or(&[][..], |channel| &channel[span.clone()]);
                wet.0
                    .iter_mut()
                    .zip(input)
                    .for_each(|(wet, &sample)| *wet = finite_or_zero(sample));
            }
            if is_pitched {
                self.shift_pitch(simd, len);
            }
            if self.filter.is_on() {
                self.filter(simd, len);
            }
        }
        self.is_recording = is_pitched && (lanes.is_on(Lane::Freq) || !self.tape.is_live());
        self.set_gains(simd, len, has_wet);

        let (wet_gains, dry_gains) =
            (&self.lanes[Lane::Amp as usize].0[..len], &self.dry_gains.0[..len]);
        for (channel, wet) in channels.iter_mut().zip(&self.wet[..2]) {
            let samples = channel[span.clone()].iter_mut().zip(dry_gains);
            if has_wet {
                for ((sample, dry_gain), (wet, wet_gain)) in
                    samples.zip(wet.0.iter().zip(wet_gains))
                {
                    *sample = finite_or_zero(finite_or_zero(*sample) * dry_gain + wet * wet_gain);
                }
            } else {
                samples.for_each(|(sample, gain)| *sample = finite_or_zero(*sample * gain));
            }
        }
        self.depths.advance(len);
        for glide in [&mut self.mix, &mut self.gain, &mut self.bypass] {
            glide.advance(len);
        }
    }

    #[inline(always)]
    fn shift_pitch<S: Simd>(&mut self, simd: S, len: usize) {
        let speeds = &mut self.lanes[Lane::Freq as usize];
        for at in starts(len) {
            speeds.store(
                at,
                self.depths.frequency(Vector::splat(simd, 0.0), speeds.load(simd, at), at),
            );
        }
        let [left, right, ..] = &mut self.wet;
        self.tape.process(&mut left.0[..len], &mut right.0[..len], &speeds.0[..len], self.may_lag);
    }

    #[inline(always)]
    fn filter<S: Simd>(&mut self, simd: S, len: usize) {
        let cutoffs = &mut self.lanes[Lane::Filter as usize];
        for at in starts(len) {
            let cutoff = self.depths.cutoff(cutoffs.load(simd, at), at);
            cutoffs.store(at, cutoff);
            let tuning = filter::tuning(cutoff);
            for side in 0..2 {
                self.tunings[side].store(at, tuning);
                self.unfiltered[side].store(at, self.wet[side].load(simd, at));
            }
        }
        self.filter.prepare(simd, len);
        self.filter.process(simd, &mut self.filter_states, &mut self.wet, &self.tunings, len);
        let Some((open, closing)) = self.open_end else { return };
        for at in starts(len) {
            let closed =
                ((cutoffs.load(simd, at) - open) * closing - OPEN_TOLERANCE) / OPENING_OCTAVES;
            let closed = closed.max(0.0).min(1.0);
            for (wet, unfiltered) in self.wet.iter_mut().zip(&self.unfiltered) {
                let unfiltered = unfiltered.load(simd, at);
                wet.store(at, (wet.load(simd, at) - unfiltered).mul_add(closed, unfiltered));
            }
        }
    }

    /// Turns the amp lane into the gains on the wet signal and on the input. With no wet signal of its
    /// own, the input takes both.
    #[inline(always)]
    fn set_gains<S: Simd>(&mut self, simd: S, len: usize, has_wet: bool) {
        let levels = &mut self.lanes[Lane::Amp as usize];
        for at in starts(len) {
            levels.store(at, self.depths.gain(levels.load(simd, at), at));
        }
        self.declick.process(&mut levels.0[..len], self.steepest_gain);
        for at in starts(len) {
            let bypass = self.bypass.vector(simd, at);
            let active = -bypass + 1.0;
            let (wet, dry) = if self.control_lane.is_some() {
                (active, bypass)
            } else {
                let (mix, gain) = (self.mix.vector(simd, at), self.gain.vector(simd, at) * active);
                (levels.load(simd, at) * mix * gain, (-mix + 1.0).mul_add(gain, bypass))
            };
            levels.store(at, wet);
            self.dry_gains.store(at, if has_wet { dry } else { dry + wet });
        }
    }
}
