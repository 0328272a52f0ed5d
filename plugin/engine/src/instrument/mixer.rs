//! Renders a chunk of all voices, and sums them.
//!
//! Everything but the filter is vectorised along one voice's time. The filter then takes a group of
//! voices side by side.

use std::array::from_mut;

use fearless_simd::prelude::*;
use stickpoint_sound::Lane;

use super::voice::{MIDDLE_C_HERTZ, Voice};
use crate::dsp::filter::{self, Along, Signal};
use crate::dsp::oscillator::{Modulation, Workspace};
use crate::dsp::pan;
use crate::dsp::smoother::Smoothers;
use crate::dsp::subsonic_fade::SubsonicFade;
use crate::dsp::vector::{Buffer, CHUNK, Vector, WIDTH, out_of_line, starts};

/// Up to this many voices are quicker to filter one by one.
const FEW: usize = 2;

pub struct Mixer {
    /// The sum so far, left and right.
    pub mix: [Buffer; 2],
    /// Of a group of voices.
    signals: [Signal; WIDTH],
    levels: [Buffer; WIDTH],
    /// The signals of voices that are not wholly filtered.
    unfiltered: [Buffer; WIDTH],
    old_signal: Buffer,
    /// Of a lane that is used as soon as it is rendered.
    values: Buffer,
    workspace: Workspace,
    along: Along<1>,
    /// The most that a level may change in one sample, and that at the start of a gap.
    pub steepest: f32,
    pub steepest_edge: f32,
    /// Middle C in octaves from the sample rate.
    middle_c: f32,
    subsonic_fade: SubsonicFade,
}

impl Mixer {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            mix: [Buffer::ZERO; 2],
            signals: std::array::from_fn(|_| Signal::new()),
            levels: [Buffer::ZERO; WIDTH],
            unfiltered: [Buffer::ZERO; WIDTH],
            old_signal: Buffer::ZERO,
            values: Buffer::ZERO,
            workspace: Workspace::new(sample_rate),
            along: Along::new(),
            steepest: f32::INFINITY,
            steepest_edge: f32::INFINITY,
            middle_c: (MIDDLE_C_HERTZ / sample_rate).log2() as f32,
            subsonic_fade: SubsonicFade::new(sample_rate),
        }
    }

    /// Leaves `len` samples, at most [`CHUNK`], in `mix`.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, voices: &mut [Box<Voice>], len: usize) {
        let len = len.min(CHUNK);
        let is_filtered = voices.iter().any(|voice| voice.lanes.is_heard(Lane::Filter));
        for at in starts(len) {
            self.mix.iter_mut().for_each(|side| side.0[at..at + WIDTH].fill(0.0));
        }
        // A group's buffers fit the first-level cache.
        for group in voices.chunks_mut(S::f32s::LEN) {
            for (index, voice) in group.iter_mut().enumerate() {
                let Signal { samples, tunings, .. } = &mut self.signals[index];
                let lanes = &mut voice.lanes;
                lanes.render(simd, Lane::Amp, &mut self.levels[index].0[..len]);
                if lanes.is_heard(Lane::Freq) {
                    lanes.render(simd, Lane::Freq, &mut samples.0[..len]);
                }
                if is_filtered {
                    lanes.render(simd, Lane::Filter, &mut tunings.0[..len]);
                    lanes.declick(simd, Lane::Filter, tunings, len, self.steepest);
                }
            }
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, index| mixer.map_lanes(simd, voice, index, is_filtered, len),
            );
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, index| mixer.oscillate(simd, voice, index, len),
            );
            if is_filtered {
                self.filter_group(simd, group, len);
            }
            self.stage(
                simd,
                group,
                #[inline(always)]
                move |mixer, voice, index| mixer.add_to_mix(simd, voice, index, len),
            );
        }
    }

    /// Takes each voice of a group, with its index in the group, through one `step`.
    #[inline(always)]
    fn stage<S: Simd>(
        &mut self,
        simd: S,
        group: &mut [Box<Voice>],
        step: impl Fn(&mut Self, &mut Voice, usize),
    ) {
        out_of_line(
            simd,
            #[inline(always)]
            move || {
                for index in 0..group.len().min(WIDTH) {
                    step(self, &mut group[index], index);
                }
            },
        );
    }

    /// Turns the voice's `y` into frequencies, levels and the filter's tunings.
    #[inline(always)]
    fn map_lanes<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        index: usize,
        is_filtered: bool,
        len: usize,
    ) {
        let Signal { samples: frequencies, tunings, .. } = &mut self.signals[index];
        let (levels, lanes) = (&mut self.levels[index], &voice.lanes);
        let is_pitched = lanes.is_heard(Lane::Freq);
        let may_stop = is_pitched && lanes.mapping(Lane::Freq).is_ratio();
        let (middle_c, subsonic_fade, tone) = (self.middle_c, &self.subsonic_fade, &voice.tone);
        // A loop for each lane keeps its constants within AVX2's sixteen registers.
        (lanes.mapping(Lane::Freq), [voice.pitch, voice.detune, tone.pitch_tracking]).with(
            #[inline(always)]
            |(freq, [pitch, detune, tracking])| {
                freq.frequencies(
                    simd,
                    is_pitched,
                    frequencies,
                    len,
                    #[inline(always)]
                    |at| {
                        pitch.vector(simd, at) * tracking.vector(simd, at)
                            + detune.vector(simd, at)
                            + middle_c
                    },
                );
            },
        );
        if is_filtered {
            (lanes.mapping(Lane::Filter), [voice.pitch, tone.filter_tracking]).with(
                #[inline(always)]
                |(cutoff, [pitch, tracking])| {
                    for at in starts(len) {
                        let cutoff = cutoff.map(tunings.load(simd, at), at);
                        let tracked =
                            tracking.vector(simd, at).mul_add(pitch.vector(simd, at), cutoff);
                        tunings.store(at, filter::angles(tracked));
                    }
                },
            );
        }
        lanes.mapping(Lane::Amp).with(
            #[inline(always)]
            |amp| {
                for at in starts(len) {
                    let level = amp.gain(levels.load(simd, at), at);
                    let audible = subsonic_fade.audible(frequencies.load(simd, at));
                    levels.store(at, if may_stop { level } else { level * audible });
                }
            },
        );
        if may_stop {
            self.subsonic_fade.process(simd, &mut voice.recent_frequency, frequencies, levels, len);
        }
        if is_filtered {
            filter::tune(simd, tunings, len);
        }
    }

    #[inline(always)]
    fn oscillate<S: Simd>(&mut self, simd: S, voice: &mut Voice, index: usize, len: usize) {
        let signal = &mut self.signals[index].samples;
        let mut modulation = None;
        if voice.lanes.is_heard(Lane::Fm) {
            voice.lanes.render_values(simd, Lane::Fm, &mut self.values, len, self.steepest);
            modulation = Some(Modulation { indices: &self.values, ratio: voice.tone.fm_ratio });
        }
        let (old_wave, old_share) = voice.tone.old_wave;
        if !old_share.is_still() {
            self.old_signal.clone_from(signal);
            let mut twin = voice.oscillator;
            twin.render(simd, old_wave, modulation, &mut self.old_signal, &mut self.workspace, len);
        }
        voice.oscillator.render(
            simd,
            voice.tone.wave,
            modulation,
            signal,
            &mut self.workspace,
            len,
        );
        if !old_share.is_still() {
            for at in starts(len) {
                let (old, new) = (self.old_signal.load(simd, at), signal.load(simd, at));
                signal.store(at, (old - new).mul_add(old_share.vector(simd, at), new));
            }
        }
        if modulation.is_some() && voice.lanes.mapping(Lane::Fm).ends_within(len) {
            voice.oscillator.end_modulation();
        }
        if voice.lanes.is_heard(Lane::Noise) {
            voice.lanes.render_values(simd, Lane::Noise, &mut self.values, len, self.steepest);
            voice.oscillator.mix_noise(simd, signal, &self.values, &self.workspace, len);
        }
    }

    #[inline(always)]
    fn filter_group<S: Simd>(&mut self, simd: S, group: &mut [Box<Voice>], len: usize) {
        for (index, voice) in group.iter().enumerate() {
            self.signals[index].state = voice.filter;
            self.signals[index].response = voice.tone.response;
            if !voice.lanes.mapping(Lane::Filter).depth.rests_at(1.0) {
                self.unfiltered[index].clone_from(&self.signals[index].samples);
            }
        }
        if group.len() <= FEW {
            for Signal { samples, tunings, state, response } in &mut self.signals[..group.len()] {
                let (state, samples) = (from_mut(state), from_mut(samples));
                self.along.process(simd, *response, state, samples, tunings, len);
            }
        } else {
            filter::across(simd, &mut self.signals, group.len(), len);
        }
        for (index, voice) in group.iter_mut().enumerate() {
            let Signal { samples, state, .. } = &mut self.signals[index];
            voice.filter = *state;
            let depth = voice.lanes.mapping(Lane::Filter).depth;
            if depth.rests_at(1.0) {
                continue;
            }
            for at in starts(len) {
                let unfiltered = self.unfiltered[index].load(simd, at);
                let change = samples.load(simd, at) - unfiltered;
                samples.store(at, change.mul_add(depth.vector(simd, at), unfiltered));
            }
            if voice.lanes.mapping(Lane::Filter).ends_within(len) {
                voice.filter = filter::State::default();
            }
        }
    }

    #[inline(always)]
    fn add_to_mix<S: Simd>(&mut self, simd: S, voice: &mut Voice, index: usize, len: usize) {
        let (signal, levels) = (&self.signals[index].samples, &mut self.levels[index]);
        voice.lanes.swell(simd, levels, len);
        let is_in_gap = voice.lanes.clock.is_in_gap();
        if is_in_gap {
            levels.0.fill(0.0);
        }
        if let Some(fade) = &mut voice.fade {
            fade.process(simd, levels, len);
        }
        // A voice that gives way must be gone before the next one is at its full level.
        let steepest = if voice.is_alive() { self.steepest } else { 3.0 * self.steepest };
        let steepest = if is_in_gap { steepest.max(self.steepest_edge) } else { steepest };
        voice.declick.process(simd, levels, len, steepest);
        if voice.lanes.is_heard(Lane::Pan) {
            voice.lanes.render_values(simd, Lane::Pan, &mut self.values, len, self.steepest);
            for at in starts(len) {
                let gains = [voice.gains[0].vector(simd, at), voice.gains[1].vector(simd, at)];
                let gains = pan::constant_power(gains, self.values.load(simd, at));
                let level = levels.load(simd, at) * voice.tone.gain.vector(simd, at);
                add(&mut self.mix, signal.load(simd, at) * level, gains, at);
            }
        } else {
            (voice.gains, [voice.tone.gain]).with(
                #[inline(always)]
                |([left, right], [gain])| {
                    for at in starts(len) {
                        let gain = gain.vector(simd, at);
                        let gains = [left.vector(simd, at) * gain, right.vector(simd, at) * gain];
                        let sample = signal.load(simd, at) * levels.load(simd, at);
                        add(&mut self.mix, sample, gains, at);
                    }
                },
            );
        }
        voice.advance(len);
    }
}

#[inline(always)]
fn add<S: Simd>(mix: &mut [Buffer; 2], signal: Vector<S>, gains: [Vector<S>; 2], at: usize) {
    for (side, gain) in mix.iter_mut().zip(gains) {
        side.store(at, signal.mul_add(gain, side.load(signal.simd, at)));
    }
}
