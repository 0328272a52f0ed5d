//! The effect's signal path: the repeat, pitch, filter and pan, the amp lane, and the mix with the input.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Lane, Param, PerLane};

use super::band::Band;
use super::control_signal::ControlSignal;
use super::detector::is_listening;
use super::repeat::Repeat;
use super::wet::Wet;
use crate::Status;
use crate::context::Context;
use crate::dsp::declick::Declick;
use crate::dsp::filter::RING_SECONDS;
use crate::dsp::pan;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::{Buffer, CHUNK, Vector, finite_or_zero, read, rewrite, starts};
use crate::lanes::{LOUDEST, Lanes};
use crate::slot::DerivedSlot;

/// The longest that the input may take to return after a build, so that the drop keeps its attack.
const DRY_SECONDS: f64 = 0.004;

pub struct Chain {
    pub repeat: Repeat,
    pub wet: Wet,
    band: Band,
    /// Left and right, where more is done to them than a gain.
    signals: [Buffer; 2],
    /// Each lane's `y`, and then what it means.
    buffers: PerLane<Buffer>,
    declick: Declick,
    steepest: f32,
    /// The mix, the output gain, the bypass, and the way out of a build.
    faders: [Smoother; 4],
    /// The gain of the latest sample, if that was all that was done to it.
    plain_gain: Option<f32>,
    control: ControlSignal,
}

impl Chain {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            repeat: Repeat::new(sample_rate),
            wet: Wet::new(sample_rate),
            band: Band::new(),
            signals: [Buffer::ZERO; 2],
            buffers: PerLane::from_fn(|_| Buffer::ZERO),
            declick: Declick::default(),
            steepest: f32::INFINITY,
            faders: Default::default(),
            plain_gain: None,
            control: ControlSignal::new(),
        }
    }

    pub fn reset(&mut self) {
        self.repeat.reset();
        self.wet.reset();
        self.band.reset();
    }

    pub fn update(&mut self, slot: &DerivedSlot, context: &Context) {
        let settings = &slot.settings;
        if context.is_fresh {
            self.declick = Declick::at((slot.resting_gain as f32).clamp(-LOUDEST, LOUDEST));
        }
        self.wet.update(slot, context);
        self.band.configure(settings, context);
        self.steepest = context.steepest();
        let targets = [
            settings[Param::Mix] as f32,
            slot.gain,
            f32::from(settings.is_on(Param::Bypass) || is_listening(settings)),
        ];
        for (fader, target) in self.faders.iter_mut().zip(targets) {
            fader.set_target(target, context.smoothing());
        }
        self.control.configure(context);
    }

    /// Outside a ramp that stops, the input passes untouched.
    #[inline]
    pub fn set_dry(&mut self, is_dry: bool, context: &Context) {
        let [.., dry] = &mut self.faders;
        if dry.target() != f32::from(is_dry) || context.is_fresh {
            dry.set_target(f32::from(is_dry), context.declick().min(context.samples(DRY_SECONDS)));
        }
    }

    pub fn status(&self, context: &Context, latency: u32) -> Status {
        let rings = self.wet.is_filtered() || self.band.is_on();
        match latency
            + self.wet.longest_lag()
            + if rings { context.samples(RING_SECONDS) as u32 } else { 0 }
        {
            _ if self.control.is_on() => Status::Active,
            0 => Status::Idle,
            tail => Status::Tail(tail),
        }
    }

    /// What the latest sample was multiplied by, if lanes at rest would go on doing just that.
    pub fn steady_gain(&self) -> Option<f32> {
        self.plain_gain.filter(|_| self.declick.is_settled())
    }

    /// Replaces `span` of the channels, which is no longer than [`CHUNK`].
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        lanes: &mut Lanes,
        channels: &mut [&mut [f32]],
        span: Range<usize>,
    ) {
        let len = span.len().min(CHUNK);
        for (lane, buffer) in self.buffers.iter_mut() {
            if lane == Lane::Amp || lanes.is_heard(lane) {
                lanes.render(simd, lane, &mut buffer.0[..len]);
            }
        }

        self.control.take(simd, lanes, &self.buffers, len);
        let has_signals = self.render_wet(simd, lanes, channels, span.clone());

        let levels = &mut self.buffers[Lane::Amp];
        lanes.mapping(Lane::Amp).with(
            #[inline(always)]
            |amp| {
                for at in starts(len) {
                    levels.store(at, amp.gain(levels.load(simd, at), at));
                }
            },
        );
        lanes.swell(simd, levels, len);
        self.declick.process(simd, levels, len, self.steepest);
        if self.band.is_on() {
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
                            let [wet, dry] = gains(faders, levels.load(simd, at), at);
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
        let was_still = self.faders.are_still() && lanes.are_settled();
        self.plain_gain = (was_still && !has_signals).then(
            #[inline(always)]
            || {
                let [wet, dry] = gains(self.faders, Vector::splat(simd, self.declick.value()), 0);
                (wet + dry)[0]
            },
        );
        self.control.replace(simd, channels, span, &self.faders[2]);
        self.faders.advance(len);
        lanes.advance(len);
    }

    /// Fills `signals` with the input, pitched, filtered and panned, unless a gain is all that it needs.
    #[inline(always)]
    fn render_wet<S: Simd>(
        &mut self,
        simd: S,
        lanes: &mut Lanes,
        channels: &[&mut [f32]],
        span: Range<usize>,
    ) -> bool {
        let is_panned = lanes.is_heard(Lane::Pan) && channels.len() > 1;
        let is_wet = self.repeat.is_active() || self.wet.is_pitched() || self.wet.is_filtered();
        if !(is_wet || self.band.is_on() || is_panned) {
            return false;
        }
        let len = span.len().min(CHUNK);
        for (signal, channel) in self.signals.iter_mut().zip([channels.first(), channels.last()]) {
            let Some(channel) = channel else { continue };
            read(simd, &channel[span.clone()], signal);
        }
        if self.repeat.is_active() {
            self.repeat.process(&mut self.signals, len);
        }
        if self.wet.is_pitched() {
            let (mapping, ys) = (lanes.mapping(Lane::Freq), &mut self.buffers[Lane::Freq]);
            self.wet.shift_pitch(simd, &mut self.signals, mapping, ys, len);
        }
        if self.wet.is_filtered() {
            let (mapping, ys) = (lanes.mapping(Lane::Filter), &mut self.buffers[Lane::Filter]);
            lanes.declick(simd, Lane::Filter, ys, len, self.steepest);
            self.wet.filter(simd, &mut self.signals, mapping, ys, len);
        }
        if is_panned {
            let (place, ys) = (lanes.mapping(Lane::Pan), &mut self.buffers[Lane::Pan]);
            lanes.declick(simd, Lane::Pan, ys, len, self.steepest);
            for at in starts(len) {
                let gains = pan::balance(place.map(ys.load(simd, at), at));
                for (signal, gain) in self.signals.iter_mut().zip(gains) {
                    signal.store(at, signal.load(simd, at) * gain);
                }
            }
        }
        true
    }
}

#[inline(always)]
pub fn amplify<S: Simd>(simd: S, channels: &mut [&mut [f32]], span: Range<usize>, gain: f32) {
    for channel in channels {
        rewrite(
            simd,
            &mut channel[span.clone()],
            #[inline(always)]
            |input, _| input * gain,
        );
    }
}

/// The gains on the wet signal and on the input. The way out of a build is a smoothstep.
#[inline(always)]
fn gains<S: Simd>(faders: [Smoother; 4], level: Vector<S>, at: usize) -> [Vector<S>; 2] {
    let [mix, gain, bypass, dry] = faders;
    let (mix, dry) = (mix.vector(level.simd, at), dry.vector(level.simd, at));
    let active =
        (-bypass.vector(level.simd, at) + 1.0) * (dry * dry).mul_add(dry.mul_add(2.0, -3.0), 1.0);
    let gain = gain.vector(level.simd, at) * active;
    [level * (mix * gain), (-mix + 1.0).mul_add(gain, -active + 1.0)]
}
