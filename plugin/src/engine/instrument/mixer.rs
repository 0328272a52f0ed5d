//! Renders a chunk of all voices, and sums them.
//!
//! Everything but the filter is vectorised along one voice's time. The filter then takes a group of
//! voices side by side.

use fearless_simd::prelude::*;

use super::voice::{MIDDLE_C_HERTZ, Voice};
use crate::document::Lane;
use crate::engine::dsp::filter::{self, Filter, FilterState};
use crate::engine::dsp::glide::Glide;
use crate::engine::dsp::vector::{Row, Vector, WIDTH, starts};
use crate::engine::patch::Patch;
use crate::params::{Param, Wave};

/// The most samples rendered at once. A group's rows then fit the first-level cache.
pub const CHUNK: usize = 64;

const GROUP: usize = WIDTH;

/// -12 dB, so that four voices at full level do not clip.
const HEADROOM: f32 = 0.25;

/// Below this the level falls with the frequency, or a stopped oscillator would put out DC.
const FADING_HERTZ: f64 = 5.0;

type Chunk = Row<CHUNK>;

pub struct Mixer {
    /// The sum so far, left and right.
    pub mix: [Chunk; 2],
    signals: [Chunk; GROUP],
    tunings: [Chunk; GROUP],
    levels: [Chunk; GROUP],
    frequencies: Chunk,
    old_signal: Chunk,
    filter: Filter<CHUNK>,
    /// These two hold for the chunk that is being rendered.
    is_filtered: bool,
    song_time: Option<f64>,
    gain: Glide,
    tracking: Glide,
    wave: Wave,
    /// The wave before the last change, and how much of it is left.
    old_wave: (Wave, Glide),
    steepest_gain: f32,
    /// Middle C in octaves from the sample rate.
    middle_c: f32,
    /// One over [`FADING_HERTZ`] in cycles a sample.
    fading_period: f32,
}

impl Mixer {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            mix: [Chunk::ZERO; 2],
            signals: [Chunk::ZERO; GROUP],
            tunings: [Chunk::ZERO; GROUP],
            levels: [Chunk::ZERO; GROUP],
            frequencies: Chunk::ZERO,
            old_signal: Chunk::ZERO,
            filter: Filter::new(),
            is_filtered: false,
            song_time: None,
            gain: Glide::default(),
            tracking: Glide::default(),
            wave: Wave::Sine,
            old_wave: (Wave::Sine, Glide::default()),
            steepest_gain: f32::INFINITY,
            middle_c: (MIDDLE_C_HERTZ / sample_rate).log2() as f32,
            fading_period: (sample_rate / FADING_HERTZ) as f32,
        }
    }

    /// Glides to the patch in `samples`.
    pub fn configure(&mut self, patch: &Patch, samples: f32) {
        patch.set_filter(&mut self.filter, samples);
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
        (self.is_filtered, self.song_time) = (self.filter.is_on(), song_time);
        if self.is_filtered {
            self.filter.prepare(simd, len);
        }
        self.mix = [Chunk::ZERO; 2];
        for group in voices.chunks_mut(GROUP) {
            let mut states = [FilterState::default(); GROUP];
            for (slot, voice) in group.iter_mut().enumerate() {
                self.render_source(simd, voice, slot, len);
                states[slot] = voice.filter;
            }
            if self.is_filtered {
                self.filter.process(
                    simd,
                    &mut states[..group.len()],
                    &mut self.signals,
                    &self.tunings,
                    len,
                );
            }
            for (slot, voice) in group.iter_mut().enumerate() {
                voice.filter = states[slot];
                self.add_to_mix(simd, voice, slot, len);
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

    /// Fills the slot's rows: the oscillator's signal, the filter's tuning and the level.
    #[inline(always)]
    fn render_source<S: Simd>(&mut self, simd: S, voice: &mut Voice, slot: usize, len: usize) {
        let (signal, tunings, levels) =
            (&mut self.signals[slot], &mut self.tunings[slot], &mut self.levels[slot]);
        let frequencies = &mut self.frequencies;
        let freq = voice.lanes.is_on(Lane::Freq).then_some(&mut frequencies.0[..len]);
        let cutoff = self.is_filtered.then_some(&mut tunings.0[..len]);
        voice.lanes.render(self.song_time, [Some(&mut levels.0[..len]), freq, cutoff]);
        for at in starts(len) {
            let pitch = voice.pitch.vector(simd, at);
            let octaves = pitch + voice.detune.vector(simd, at) + self.middle_c;
            let frequency = voice.depths.frequency(octaves, frequencies.load(simd, at), at);
            frequencies.store(at, frequency);
            let audible = (frequency * self.fading_period).min(1.0);
            levels.store(at, voice.depths.gain(levels.load(simd, at), at) * audible);
            if self.is_filtered {
                let cutoff = voice.depths.cutoff(tunings.load(simd, at), at);
                tunings.store(
                    at,
                    filter::tuning(self.tracking.vector(simd, at).mul_add(pitch, cutoff)),
                );
            }
        }
        let (old_wave, old_share) = self.old_wave;
        let mut old_oscillator = voice.oscillator;
        voice.oscillator.render(simd, self.wave, frequencies, signal, len);
        if !old_share.is_still() {
            old_oscillator.render(simd, old_wave, frequencies, &mut self.old_signal, len);
            for at in starts(len) {
                let new: Vector<S> = signal.load(simd, at);
                signal.store(
                    at,
                    (self.old_signal.load(simd, at) - new).mul_add(old_share.vector(simd, at), new),
                );
            }
        }
    }

    #[inline(always)]
    fn add_to_mix<S: Simd>(&mut self, simd: S, voice: &mut Voice, slot: usize, len: usize) {
        let levels = &mut self.levels[slot];
        voice.declick.process(&mut levels.0[..len], self.steepest_gain);
        if let Some(fade) = &mut voice.fade {
            for level in &mut levels.0[..len] {
                fade.gain *= fade.ratio;
                *level *= fade.gain;
            }
        }
        for at in starts(len) {
            let signal = self.signals[slot].load(simd, at) * levels.load(simd, at);
            for (side, gain) in self.mix.iter_mut().zip(&voice.gains) {
                side.store(at, signal.mul_add(gain.vector(simd, at), side.load(simd, at)));
            }
        }
        let [left, right] = &mut voice.gains;
        for glide in [&mut voice.pitch, &mut voice.detune, left, right] {
            glide.advance(len);
        }
        voice.depths.advance(len);
        voice.is_fresh = false;
    }
}
