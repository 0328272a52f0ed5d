//! The effect's signal path: pitch, filter and pan, the amp lane, and the mix with the input.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Lane, OutputSignal, Param, PerLane};

use super::band::Band;
use super::detector::is_listening;
use super::wet::Wet;
use crate::Status;
use crate::context::{Context, Seen};
use crate::dsp::declick::Declick;
use crate::dsp::filter::RING_SECONDS;
use crate::dsp::pan;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::{Buffer, CHUNK, Vector, WIDTH, finite_or_zero, rewrite, starts};
use crate::lanes::{LOUDEST, Lanes};

pub struct Chain {
    pub wet: Wet,
    band: Band,
    /// Left and right, where more is done to them than a gain.
    signals: [Buffer; 2],
    /// Each lane's `y`, and then what it means.
    buffers: PerLane<Buffer>,
    declick: Declick,
    steepest_gain: f32,
    /// The mix, the output gain and the bypass.
    faders: [Smoother; 3],
    /// The lane that goes out in place of audio.
    control_lane: Option<Lane>,
    seen_settings: Seen<u64>,
}

impl Chain {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            wet: Wet::new(sample_rate),
            band: Band::new(),
            signals: [Buffer::ZERO; 2],
            buffers: PerLane::from_fn(|_| Buffer::ZERO),
            declick: Declick::default(),
            steepest_gain: f32::INFINITY,
            faders: Default::default(),
            control_lane: None,
            seen_settings: Seen::default(),
        }
    }

    pub fn reset(&mut self) {
        self.wet.reset();
        self.band.reset();
    }

    pub fn update(&mut self, context: &Context, lanes: &Lanes) {
        let settings = &context.settings;
        if context.is_fresh {
            let resting_gain = lanes.resting_gain(context, settings) as f32;
            self.declick = Declick::at(resting_gain.clamp(-LOUDEST, LOUDEST));
        }
        self.wet.update(context, lanes);
        if !self.seen_settings.is_new(context.versions().settings) {
            return;
        }
        self.band.configure(context);
        self.steepest_gain = context.steepest_gain();
        let targets = [
            settings[Param::Mix] as f32,
            context.linear(Param::Gain),
            f32::from(settings.is_on(Param::Bypass) || is_listening(settings)),
        ];
        for (fader, target) in self.faders.iter_mut().zip(targets) {
            fader.set_target(target, context.smoothing());
        }
        self.control_lane = match settings.choice(Param::Output) {
            OutputSignal::Audio => None,
            OutputSignal::Amp => Some(Lane::Amp),
            OutputSignal::Freq => Some(Lane::Freq),
            OutputSignal::Filter => Some(Lane::Filter),
        };
    }

    pub fn status(&self, context: &Context, latency: u32) -> Status {
        let rings = self.wet.is_filtered() || self.band.is_on();
        match latency
            + self.wet.longest_lag()
            + if rings { context.samples(RING_SECONDS) as u32 } else { 0 }
        {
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
        lanes.begin(song_time);
        for (lane, buffer) in self.buffers.iter_mut() {
            if lane == Lane::Amp || lanes.is_heard(lane) {
                lanes.render(simd, lane, &mut buffer.0[..len]);
            }
        }

        let has_signals = if let Some(lane) = self.control_lane {
            let is_on = lanes.is_on(lane);
            self.signals.fill(if is_on { self.buffers[lane].clone() } else { Buffer::ZERO });
            self.wet.skip(len);
            self.band.reset();
            true
        } else {
            self.render_wet(simd, lanes, channels, span.clone())
        };

        let levels = &mut self.buffers[Lane::Amp];
        lanes.mapping(Lane::Amp).with(
            #[inline(always)]
            |amp| {
                for at in starts(len) {
                    levels.store(at, amp.gain(levels.load(simd, at), at));
                }
            },
        );
        self.declick.process(simd, levels, len, self.steepest_gain);
        let is_control = self.control_lane.is_some();
        if self.band.is_on() && !is_control {
            self.band.shape(simd, &mut self.signals, levels, &self.faders[0], len);
            levels.0.fill(1.0);
        }
        self.band.advance(len);

        self.faders.with(
            #[inline(always)]
            |faders| {
                for (channel, signal) in channels.iter_mut().zip(&self.signals) {
                    rewrite(
                        simd,
                        &mut channel[span.clone()],
                        #[inline(always)]
                        |input, at| {
                            let [wet, dry] = gains(faders, levels.load(simd, at), at, is_control);
                            if has_signals {
                                signal.load(simd, at).mul_add(wet, finite_or_zero(input) * dry)
                            } else {
                                input * (wet + dry)
                            }
                        },
                    );
                }
            },
        );
        self.faders.advance(len);
        lanes.advance(len);
    }

    /// Fills `signals` with the input, pitched, filtered and panned, unless a gain is all that it needs.
    #[inline(always)]
    fn render_wet<S: Simd>(
        &mut self,
        simd: S,
        lanes: &Lanes,
        channels: &[&mut [f32]],
        span: Range<usize>,
    ) -> bool {
        let is_panned = lanes.is_heard(Lane::Pan) && channels.len() > 1;
        if !(self.wet.is_pitched() || self.wet.is_filtered() || self.band.is_on() || is_panned) {
            return false;
        }
        let len = span.len().min(CHUNK);
        for (signal, channel) in self.signals.iter_mut().zip([channels.first(), channels.last()]) {
            let Some(channel) = channel else { continue };
            // Not in place, which becomes masked stores, and those are slow on AMD's processors.
            let (vectors, rest) = channel[span.clone()].as_chunks::<WIDTH>();
            for (vector, at) in vectors.iter().zip(starts(len)) {
                signal.store(at, finite_or_zero(Vector::load_array_ref(simd, vector)));
            }
            for (sample, at) in rest.iter().zip(len - rest.len()..len) {
                signal.0[at] = if sample.is_finite() { *sample } else { 0.0 };
            }
        }
        if self.wet.is_pitched() {
            let (mapping, ys) = (lanes.mapping(Lane::Freq), &mut self.buffers[Lane::Freq]);
            self.wet.shift_pitch(simd, &mut self.signals, mapping, ys, len);
        }
        if self.wet.is_filtered() {
            let (mapping, ys) = (lanes.mapping(Lane::Filter), &mut self.buffers[Lane::Filter]);
            self.wet.filter(simd, &mut self.signals, mapping, ys, len);
        }
        let (place, ys) = (lanes.mapping(Lane::Pan), &self.buffers[Lane::Pan]);
        for at in starts(if is_panned { len } else { 0 }) {
            let gains = pan::balance(place.map(ys.load(simd, at), at));
            for (signal, gain) in self.signals.iter_mut().zip(gains) {
                signal.store(at, signal.load(simd, at) * gain);
            }
        }
        true
    }
}

/// The gains on the wet signal and on the input. Only the bypass acts on a control signal.
#[inline(always)]
fn gains<S: Simd>(
    faders: [Smoother; 3],
    level: Vector<S>,
    at: usize,
    is_control: bool,
) -> [Vector<S>; 2] {
    let [mix, gain, bypass] = faders;
    let (mix, bypass) = (mix.vector(level.simd, at), bypass.vector(level.simd, at));
    let active = -bypass + 1.0;
    if is_control {
        return [active, bypass];
    }
    let gain = gain.vector(level.simd, at) * active;
    [level * (mix * gain), (-mix + 1.0).mul_add(gain, bypass)]
}
