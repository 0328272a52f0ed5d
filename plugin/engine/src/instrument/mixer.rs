//! Renders a chunk of all voices, and sums them.
//!
//! Everything but the filter is vectorised along one voice's time. The filter then takes a group of
//! voices side by side.

use fearless_simd::prelude::*;
use stickpoint_sound::{Param, Wave};

use super::voice::{MIDDLE_C_HERTZ, Tone, Voice};
use crate::dsp::filter::{self, Filter, FilterState};
use crate::dsp::glide::{Glide, Glides};
use crate::dsp::stall::Stall;
use crate::dsp::vector::{Row, WIDTH, starts};
use crate::patch::Patch;

/// The most samples rendered at once. A group's rows then fit the first-level cache.
pub const CHUNK: usize = 64;

const GROUP: usize = WIDTH;

/// -12 dB, so that four voices at full level do not clip.
const HEADROOM: f32 = 0.25;

type Chunk = Row<CHUNK>;

pub struct Mixer {
    /// The sum so far, left and right.
    pub mix: [Chunk; 2],
    signals: [Chunk; GROUP],
    /// The signals of voices that are not wholly filtered.
    unfiltered: [Chunk; GROUP],
    tunings: [Chunk; GROUP],
    levels: [Chunk; GROUP],
    trackings: Chunk,
    old_signal: Chunk,
    filter: Filter<CHUNK>,
    gain: Glide,
    tracking: Glide,
    wave: Wave,
    /// The wave before the last change, and how much of it is left.
    old_wave: (Wave, Glide),
    steepest_gain: f32,
    /// Middle C in octaves from the sample rate.
    middle_c: f32,
    stall: Stall<CHUNK>,
}

impl Mixer {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            mix: [Chunk::ZERO; 2],
            signals: [Chunk::ZERO; GROUP],
            unfiltered: [Chunk::ZERO; GROUP],
            tunings: [Chunk::ZERO; GROUP],
            levels: [Chunk::ZERO; GROUP],
            trackings: Chunk::ZERO,
            old_signal: Chunk::ZERO,
            filter: Filter::new(),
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
        patch.set_filter(&mut self.filter, 1.0, samples);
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
        if is_filtered {
            self.filter.prepare(simd, len);
        } else {
            self.filter.advance(len);
        }
        for at in starts(len) {
            self.trackings.store(at, self.tracking.vector(simd, at));
        }
        self.mix = [Chunk::ZERO; 2];
        // Each stage takes the whole group, so that the processor overlaps one voice with the next.
        for group in voices.chunks_mut(GROUP) {
            for (row, voice) in group.iter_mut().enumerate() {
                let freq =
                    voice.tone.depths.is_pitched().then_some(&mut self.signals[row].0[..len]);
                let cutoff = is_filtered.then_some(&mut self.tunings[row].0[..len]);
                voice.generators.render(
                    simd,
                    song_time,
                    [Some(&mut self.levels[row].0[..len]), freq, cutoff],
                );
            }
            for (row, voice) in group.iter_mut().enumerate() {
                self.map_lanes(simd, voice, row, is_filtered, len);
            }
            for (row, voice) in group.iter_mut().enumerate() {
                self.oscillate(simd, voice, row, len);
            }
            if is_filtered {
                self.filter_group(simd, group, len);
            }
            for (row, voice) in group.iter_mut().enumerate() {
                self.add_to_mix(simd, voice, row, len);
            }
        }
        for at in starts(len) {
            let gain = self.gain.vector(simd, at);
            for side in &mut self.mix {
                side.store(at, side.load(simd, at) * gain);
            }
        }
        for glide in [&mut self.gain, &mut self.tracking, &mut self.old_wave.1] {
            glide.advance(len);
        }
    }

    /// Turns the voice's three rows of `y` into frequencies, levels and cutoffs.
    #[inline(always)]
    fn map_lanes<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        row: usize,
        is_filtered: bool,
        len: usize,
    ) {
        let (frequencies, levels) = (&mut self.signals[row], &mut self.levels[row]);
        let tunings = &mut self.tunings[row];
        let may_stall = voice.tone.depths.may_stall();
        voice.tone.apply(
            len,
            #[inline(always)]
            |Tone { depths, pitch, detune }| {
                // A loop for each lane keeps its constants within AVX2's sixteen registers.
                for at in starts(len) {
                    let octaves = pitch.vector(simd, at) + detune.vector(simd, at) + self.middle_c;
                    frequencies
                        .store(at, depths.frequency(octaves, frequencies.load(simd, at), at));
                }
                for at in starts(if is_filtered { len } else { 0 }) {
                    let cutoff = depths.cutoff(tunings.load(simd, at), at);
                    let tracked =
                        self.trackings.load(simd, at).mul_add(pitch.vector(simd, at), cutoff);
                    tunings.store(at, tracked);
                }
                for at in starts(len) {
                    let level = depths.gain(levels.load(simd, at), at);
                    let audible = self.stall.audible(frequencies.load(simd, at));
                    levels.store(at, if may_stall { level } else { level * audible });
                }
            },
        );
        if may_stall {
            self.stall.process(simd, &mut voice.recent_frequency, frequencies, levels, len);
        }
    }

    #[inline(always)]
    fn oscillate<S: Simd>(&mut self, simd: S, voice: &mut Voice, row: usize, len: usize) {
        let signal = &mut self.signals[row];
        let (old_wave, old_share) = self.old_wave;
        if !old_share.is_still() {
            self.old_signal.clone_from(signal);
            let mut twin = voice.oscillator;
            twin.render(simd, old_wave, &mut self.old_signal, len);
        }
        voice.oscillator.render(simd, self.wave, signal, len);
        if !old_share.is_still() {
            for at in starts(len) {
                let (old, new) = (self.old_signal.load(simd, at), signal.load(simd, at));
                signal.store(at, (old - new).mul_add(old_share.vector(simd, at), new));
            }
        }
    }

    #[inline(always)]
    fn filter_group<S: Simd>(&mut self, simd: S, group: &mut [Box<Voice>], len: usize) {
        let mut states = [FilterState::default(); GROUP];
        let states = &mut states[..group.len()];
        for (row, voice) in group.iter().enumerate() {
            states[row] = voice.filter;
            if !voice.filtered.rests_at(1.0) {
                self.unfiltered[row].clone_from(&self.signals[row]);
            }
        }
        filter::tune(simd, &mut self.tunings[..group.len()], len);
        self.filter.process(simd, states, &mut self.signals, &self.tunings, len);
        for (row, voice) in group.iter_mut().enumerate() {
            voice.filter = states[row];
            if voice.filtered.rests_at(1.0) {
                continue;
            }
            for at in starts(len) {
                let unfiltered = self.unfiltered[row].load(simd, at);
                let change = self.signals[row].load(simd, at) - unfiltered;
                self.signals[row]
                    .store(at, change.mul_add(voice.filtered.vector(simd, at), unfiltered));
            }
            voice.filtered.advance(len);
            if voice.filtered.rests_at(0.0) {
                voice.filter = FilterState::default();
            }
        }
    }

    #[inline(always)]
    fn add_to_mix<S: Simd>(&mut self, simd: S, voice: &mut Voice, row: usize, len: usize) {
        let (signal, levels) = (&self.signals[row], &mut self.levels[row]);
        voice.declick.process(simd, levels, len, self.steepest_gain);
        if let Some(fade) = &mut voice.fade {
            for level in &mut levels.0[..len] {
                fade.gain *= fade.ratio;
                *level *= fade.gain;
            }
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
