//! Renders a chunk of all voices, and sums them.
//!
//! Everything but the filter is vectorised along one voice's time. The filter then takes a group of
//! voices side by side.

use std::array::from_mut;

use fearless_simd::prelude::*;
use stickpoint_sound::{Lane, Param, Wave};

use super::voice::{MIDDLE_C_HERTZ, Voice};
use crate::context::Context;
use crate::dsp::filter::{self, Along, Response, Signal};
use crate::dsp::oscillator::{Modulation, Phases};
use crate::dsp::pan;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::subsonic_fade::SubsonicFade;
use crate::dsp::vector::{Buffer, CHUNK, Vector, WIDTH, out_of_line, starts};

/// -12 dB, so that four voices at full level do not clip.
const HEADROOM: f32 = 0.25;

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
    trackings: Buffer,
    old_signal: Buffer,
    /// Of a lane that is used as soon as it is rendered.
    values: Buffer,
    phases: Phases,
    response: Response,
    along: Along<1>,
    gain: Smoother,
    /// How far the cutoff follows the key, and how far the pitch does.
    tracking: Smoother,
    pitch_tracking: Smoother,
    fm_ratio: f32,
    wave: Wave,
    /// The wave before the last change, and how much of it is left.
    old_wave: (Wave, Smoother),
    steepest: f32,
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
            trackings: Buffer::ZERO,
            old_signal: Buffer::ZERO,
            values: Buffer::ZERO,
            phases: Phases::default(),
            response: Response::new(),
            along: Along::new(),
            gain: Smoother::default(),
            tracking: Smoother::default(),
            pitch_tracking: Smoother::default(),
            fm_ratio: 1.0,
            wave: Wave::Sine,
            old_wave: (Wave::Sine, Smoother::default()),
            steepest: f32::INFINITY,
            middle_c: (MIDDLE_C_HERTZ / sample_rate).log2() as f32,
            subsonic_fade: SubsonicFade::new(sample_rate),
        }
    }

    /// Moves to the settings in `samples`.
    pub fn configure(&mut self, context: &Context, samples: f32) {
        self.response.set(&context.settings, 1.0, samples);
        self.gain.set_target(HEADROOM * context.linear(Param::Gain), samples);
        self.tracking.set_target(context.settings[Param::FilterTracking] as f32, samples);
        self.pitch_tracking.set_target(context.settings[Param::PitchTracking] as f32, samples);
        self.fm_ratio = context.settings[Param::FmRatio] as f32;
        self.steepest = context.steepest();
        let wave = context.settings.choice(Param::Wave);
        if wave != self.wave {
            self.old_wave = (std::mem::replace(&mut self.wave, wave), Smoother::at(1.0));
        }
        self.old_wave.1.set_target(0.0, samples);
    }

    /// Leaves `len` samples, at most [`CHUNK`], in `mix`.
    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, voices: &mut [Box<Voice>], len: usize) {
        let len = len.min(CHUNK);
        let is_filtered = voices.iter().any(|voice| voice.lanes.is_heard(Lane::Filter));
        for at in starts(len) {
            self.trackings.store(at, self.tracking.vector(simd, at));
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
        for at in starts(len) {
            let gain = self.gain.vector(simd, at);
            for side in &mut self.mix {
                side.store(at, side.load(simd, at) * gain);
            }
        }
        self.response.advance(len);
        for smoother in
            [&mut self.gain, &mut self.tracking, &mut self.pitch_tracking, &mut self.old_wave.1]
        {
            smoother.advance(len);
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
        let (middle_c, trackings, subsonic_fade) =
            (self.middle_c, &self.trackings, &self.subsonic_fade);
        // A loop for each lane keeps its constants within AVX2's sixteen registers.
        (lanes.mapping(Lane::Freq), [voice.pitch, voice.detune, self.pitch_tracking]).with(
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
            (lanes.mapping(Lane::Filter), [voice.pitch]).with(
                #[inline(always)]
                |(cutoff, [pitch])| {
                    for at in starts(len) {
                        let cutoff = cutoff.map(tunings.load(simd, at), at);
                        let tracked =
                            trackings.load(simd, at).mul_add(pitch.vector(simd, at), cutoff);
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
            modulation = Some(Modulation { indices: &self.values, ratio: self.fm_ratio });
        }
        let (old_wave, old_share) = self.old_wave;
        if !old_share.is_still() {
            self.old_signal.clone_from(signal);
            let mut twin = voice.oscillator;
            twin.render(simd, old_wave, modulation, &mut self.old_signal, &mut self.phases, len);
        }
        voice.oscillator.render(simd, self.wave, modulation, signal, &mut self.phases, len);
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
            voice.oscillator.mix_noise(simd, signal, &self.values, len);
        }
    }

    #[inline(always)]
    fn filter_group<S: Simd>(&mut self, simd: S, group: &mut [Box<Voice>], len: usize) {
        for (index, voice) in group.iter().enumerate() {
            self.signals[index].state = voice.filter;
            if !voice.lanes.mapping(Lane::Filter).depth.rests_at(1.0) {
                self.unfiltered[index].clone_from(&self.signals[index].samples);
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
        if let Some(fade) = &mut voice.fade {
            fade.process(simd, levels, len);
        }
        // A voice that gives way must be gone before the next one is at its full level.
        let steepest = if voice.is_alive() { self.steepest } else { 3.0 * self.steepest };
        voice.declick.process(simd, levels, len, steepest);
        if voice.lanes.is_heard(Lane::Pan) {
            voice.lanes.render_values(simd, Lane::Pan, &mut self.values, len, self.steepest);
            for at in starts(len) {
                let gains = [voice.gains[0].vector(simd, at), voice.gains[1].vector(simd, at)];
                let gains = pan::constant_power(gains, self.values.load(simd, at));
                add(&mut self.mix, signal.load(simd, at) * levels.load(simd, at), gains, at);
            }
        } else {
            voice.gains.with(
                #[inline(always)]
                |[left, right]| {
                    for at in starts(len) {
                        let gains = [left.vector(simd, at), right.vector(simd, at)];
                        add(
                            &mut self.mix,
                            signal.load(simd, at) * levels.load(simd, at),
                            gains,
                            at,
                        );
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
