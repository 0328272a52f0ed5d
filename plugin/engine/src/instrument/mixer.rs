//! Renders a chunk of all voices, and sums them.
//!
//! Everything but the filter is vectorised along one voice's time. The filter then takes a group of
//! voices side by side.

use std::array::from_mut;

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Wave};

use super::voice::{MIDDLE_C_HERTZ, Tone, Voice};
use crate::dsp::filter::{self, Along, Response, Signal};
use crate::dsp::glide::{Glide, Glides};
use crate::dsp::oscillator::Phases;
use crate::dsp::stall::Stall;
use crate::dsp::vector::{CHUNK, Row, WIDTH, apart, starts};
use crate::patch::Patch;

/// -12 dB, so that four voices at full level do not clip.
const HEADROOM: f32 = 0.25;

/// So few voices are filtered sooner one by one.
const FEW: usize = 2;

pub struct Mixer {
    /// The sum so far, left and right.
    pub mix: [Row; 2],
    /// Of a group of voices.
    signals: [Signal; WIDTH],
    levels: [Row; WIDTH],
    /// The signals of voices that are not wholly filtered.
    unfiltered: [Row; WIDTH],
    trackings: Row,
    old_signal: Row,
    phases: Phases,
    response: Response,
    along: Along<1>,
    gain: Glide,
    tracking: Glide,
    wave: Wave,
    /// The wave before the last change, and how much of it is left.
    old_wave: (Wave, Glide),
    steepest_gain: f32,
    /// Middle C in octaves from the sample rate.
    middle_c: f32,
    stall: Stall,
}

impl Mixer {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            mix: [Row::ZERO; 2],
            signals: std::array::from_fn(|_| Signal::new()),
            levels: [Row::ZERO; WIDTH],
            unfiltered: [Row::ZERO; WIDTH],
            trackings: Row::ZERO,
            old_signal: Row::ZERO,
            phases: Phases::default(),
            response: Response::new(),
            along: Along::new(),
            gain: Glide::default(),
            tracking: Glide::default(),
            wave: Wave::Sine,
            old_wave: (Wave::Sine, Glide::default()),
            steepest_gain: f32::INFINITY,
            middle_c: (MIDDLE_C_HERTZ / sample_rate).log2() as f32,
            stall: Stall::new(sample_rate),
        }
    }

    /// Glides to the patch in `samples`.
    pub fn configure(&mut self, patch: &Patch, samples: f32) {
        patch.set_filter(&mut self.response, 1.0, samples);
        self.gain.head_for(HEADROOM * patch.linear(Param::Gain), samples);
        self.tracking.head_for(patch.settings[Param::FilterTracking] as f32, samples);
        self.steepest_gain = patch.steepest_gain();
        let wave = patch.settings.choice(Param::Wave);
        if wave != self.wave {
            self.old_wave = (std::mem::replace(&mut self.wave, wave), Glide::at(1.0));
        }
        self.old_wave.1.head_for(0.0, samples);
    }

    /// Leaves `len` samples, at most [`CHUNK`], in `mix`.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        voices: &mut [Box<Voice>],
        song_time: Option<f64>,
        len: usize,
    ) {
        let len = len.min(CHUNK);
        let is_filtered = voices.iter().any(|voice| !voice.filtered.rests_at(0.0));
        for at in starts(len) {
            self.trackings.store(at, self.tracking.vector(simd, at));
            self.mix.iter_mut().for_each(|side| side.0[at..at + WIDTH].fill(0.0));
        }
        // A group's rows fit the first-level cache.
        for group in voices.chunks_mut(S::f32s::LEN) {
            for (row, voice) in group.iter_mut().enumerate() {
                let Signal { samples, tunings, .. } = &mut self.signals[row];
                let freq = voice.tone.depths.is_pitched().then_some(&mut samples.0[..len]);
                let cutoff = is_filtered.then_some(&mut tunings.0[..len]);
                let amp = Some(&mut self.levels[row].0[..len]);
                voice.generators.render(simd, song_time, [amp, freq, cutoff]);
            }
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, row| mixer.map_lanes(simd, voice, row, is_filtered, len),
            );
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, row| mixer.oscillate(simd, voice, row, len),
            );
            if is_filtered {
                self.filter_group(simd, group, len);
            }
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, row| mixer.add_to_mix(simd, voice, row, len),
            );
        }
        for at in starts(len) {
            let gain = self.gain.vector(simd, at);
            for side in &mut self.mix {
                side.store(at, side.load(simd, at) * gain);
            }
        }
        self.response.advance(len);
        for glide in [&mut self.gain, &mut self.tracking, &mut self.old_wave.1] {
            glide.advance(len);
        }
    }

    /// Takes each voice of a group, with the number of its rows, through one `step`.
    #[inline(always)]
    fn stage<S: Simd>(
        &mut self,
        simd: S,
        group: &mut [Box<Voice>],
        step: impl Fn(&mut Self, &mut Voice, usize),
    ) {
        apart(
            simd,
            #[inline(always)]
            move || {
                for row in 0..group.len().min(WIDTH) {
                    step(self, &mut group[row], row);
                }
            },
        );
    }

    /// Turns the voice's three rows of `y` into frequencies, levels and the filter's tunings.
    #[inline(always)]
    fn map_lanes<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        row: usize,
        is_filtered: bool,
        len: usize,
    ) {
        let Signal { samples: frequencies, tunings, .. } = &mut self.signals[row];
        let (levels, may_stall) = (&mut self.levels[row], voice.tone.depths.may_stall());
        let (middle_c, trackings, stall) = (self.middle_c, &self.trackings, &self.stall);
        voice.tone.apply(
            len,
            #[inline(always)]
            |Tone { depths, pitch, detune }| {
                // A loop for each lane keeps its constants within AVX2's sixteen registers.
                depths.frequencies(
                    simd,
                    frequencies,
                    len,
                    #[inline(always)]
                    |at| pitch.vector(simd, at) + detune.vector(simd, at) + middle_c,
                );
                for at in starts(if is_filtered { len } else { 0 }) {
                    let cutoff = depths.cutoff(tunings.load(simd, at), at);
                    let tracked = trackings.load(simd, at).mul_add(pitch.vector(simd, at), cutoff);
                    tunings.store(at, filter::angles(tracked));
                }
                for at in starts(len) {
                    let level = depths.gain(levels.load(simd, at), at);
                    let audible = stall.audible(frequencies.load(simd, at));
                    levels.store(at, if may_stall { level } else { level * audible });
                }
            },
        );
        if may_stall {
            self.stall.process(simd, &mut voice.recent_frequency, frequencies, levels, len);
        }
        if is_filtered {
            filter::tune(simd, tunings, len);
        }
    }

    #[inline(always)]
    fn oscillate<S: Simd>(&mut self, simd: S, voice: &mut Voice, row: usize, len: usize) {
        let signal = &mut self.signals[row].samples;
        let (old_wave, old_share) = self.old_wave;
        if !old_share.is_still() {
            self.old_signal.clone_from(signal);
            let mut twin = voice.oscillator;
            twin.render(simd, old_wave, &mut self.old_signal, &mut self.phases, len);
        }
        voice.oscillator.render(simd, self.wave, signal, &mut self.phases, len);
        if !old_share.is_still() {
            for at in starts(len) {
                let (old, new) = (self.old_signal.load(simd, at), signal.load(simd, at));
                signal.store(at, (old - new).mul_add(old_share.vector(simd, at), new));
            }
        }
    }

    #[inline(always)]
    fn filter_group<S: Simd>(&mut self, simd: S, group: &mut [Box<Voice>], len: usize) {
        for (row, voice) in group.iter().enumerate() {
            self.signals[row].state = voice.filter;
            if !voice.filtered.rests_at(1.0) {
                self.unfiltered[row].clone_from(&self.signals[row].samples);
            }
        }
        if group.len() <= FEW {
            for Signal { samples, tunings, state } in &mut self.signals[..group.len()] {
                let (state, samples) = (from_mut(state), from_mut(samples));
                self.along.process(simd, self.response, state, samples, tunings, len);
            }
        } else {
            filter::across(simd, self.response, &mut self.signals, group.len(), len);
        }
        for (row, voice) in group.iter_mut().enumerate() {
            let Signal { samples, state, .. } = &mut self.signals[row];
            voice.filter = *state;
            if voice.filtered.rests_at(1.0) {
                continue;
            }
            for at in starts(len) {
                let unfiltered = self.unfiltered[row].load(simd, at);
                let change = samples.load(simd, at) - unfiltered;
                samples.store(at, change.mul_add(voice.filtered.vector(simd, at), unfiltered));
            }
            voice.filtered.advance(len);
            if voice.filtered.rests_at(0.0) {
                voice.filter = filter::State::default();
            }
        }
    }

    #[inline(always)]
    fn add_to_mix<S: Simd>(&mut self, simd: S, voice: &mut Voice, row: usize, len: usize) {
        let (signal, levels) = (&self.signals[row].samples, &mut self.levels[row]);
        voice.declick.process(simd, levels, len, self.steepest_gain);
        if let Some(fade) = &mut voice.fade {
            fade.process(simd, levels, len);
        }
        voice.gains.apply(
            len,
            #[inline(always)]
            |gains| {
                for at in starts(len) {
                    let signal = signal.load(simd, at) * levels.load(simd, at);
                    for (side, gain) in self.mix.iter_mut().zip(gains) {
                        side.store(at, signal.mul_add(gain.vector(simd, at), side.load(simd, at)));
                    }
                }
            },
        );
        voice.is_fresh = false;
    }
}
