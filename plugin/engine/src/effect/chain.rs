//! The effect's signal path: pitch, the repeat, filter and pan, the amp lane, and the mix with the input.

use std::ops::Range;

use fearless_simd::prelude::*;
use stickpoint_sound::{Lane, Param, PerLane};

use super::band::Band;
use super::control_signal::ControlSignal;
use super::history::History;
use super::listen::is_listening;
use super::repeat::Repeat;
use super::wet::Wet;
use crate::Status;
use crate::context::Context;
use crate::dsp::declick::{Declick, smoothsteps};
use crate::dsp::filter::RING_SECONDS;
use crate::dsp::pan;
use crate::dsp::smoother::{Smoother, Smoothers};
use crate::dsp::vector::{Buffer, CHUNK, Vector, finite_or_zero, read, rewrite, starts};
use crate::lanes::{LOUDEST, Lanes};
use crate::slot::DerivedSlot;

pub struct Chain {
    pub repeat: Repeat,
    pub wet: Wet,
    band: Band,
    /// Left and right, where more is done to them than a gain.
    signals: [Buffer; 2],
    /// Each lane's `y`, and then what it means.
    buffers: PerLane<Buffer>,
    /// `None` until a chain that starts under a crossfade has its first level.
    declick: Option<Declick>,
    /// Nothing has been heard since the reset, so there is nothing to smooth from.
    is_fresh: bool,
    steepest: f32,
    /// The mix, the output gain, the bypass, the way out of a build, and the gap.
    faders: [Smoother; 5],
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
            declick: None,
            is_fresh: true,
            steepest: f32::INFINITY,
            faders: Default::default(),
            plain_gain: None,
            control: ControlSignal::new(),
        }
    }

    /// `update` follows. The repeat keeps its slice.
    pub fn reset(&mut self) {
        (self.declick, self.is_fresh) = (None, true);
        self.repeat.cut();
        self.wet.reset();
        self.band.reset();
    }

    pub fn update(&mut self, slot: &DerivedSlot, context: &Context) {
        let settings = &slot.settings;
        let smoothing = if self.is_fresh { 0.0 } else { context.smoothing() };
        self.wet.update(slot, smoothing);
        self.band.configure(settings, context.time.sample_rate, smoothing);
        self.steepest = context.steepest();
        let targets = [
            settings[Param::Mix] as f32,
            slot.gain,
            f32::from(settings.is_on(Param::Bypass) || is_listening(settings)),
        ];
        for (fader, target) in self.faders.iter_mut().zip(targets) {
            fader.set_target(target, smoothing);
        }
        self.control.configure(settings, if context.declick() > 0.0 { smoothing } else { 0.0 });
    }

    /// Lets the first level be a jump from `gain`, in place of no jump at all.
    pub fn start_from(&mut self, gain: f64) {
        self.declick = Some(Declick::at((gain as f32).clamp(-LOUDEST, LOUDEST)));
    }

    /// Outside a ramp that stops the input passes untouched, and in a gap nothing does.
    #[inline]
    pub fn set_edges(&mut self, is_dry: bool, is_in_gap: bool, context: &Context) {
        let [.., dry, gap] = &mut self.faders;
        // When a ramp stops after its gap, the gap lasts until the input has faded in.
        let awaits_input = is_dry && gap.target() == 1.0 && !dry.rests_at(1.0);
        for (fader, is_on) in [(dry, is_dry), (gap, (is_in_gap && !is_dry) || awaits_input)] {
            if fader.target() != f32::from(is_on) || self.is_fresh {
                fader
                    .set_target(f32::from(is_on), if self.is_fresh { 0.0 } else { context.edge() });
            }
        }
    }

    pub fn status(&self, context: &Context, lag: u32) -> Status {
        let rings = self.wet.is_filtered() || self.band.is_on();
        match lag + if rings { context.samples(RING_SECONDS) as u32 } else { 0 } {
            _ if self.control.is_on() => Status::Active,
            0 => Status::Idle,
            tail => Status::Tail(tail),
        }
    }

    /// What the latest sample was multiplied by, if lanes at rest would go on doing just that.
    pub fn steady_gain(&self) -> Option<f32> {
        self.plain_gain.filter(|_| self.declick.is_some_and(|it| it.is_settled()))
    }

    /// Replaces `span` of the channels, which is no longer than [`CHUNK`].
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        lanes: &mut Lanes,
        history: &History,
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
        let has_signals = self.render_wet(simd, lanes, history, channels, span.clone());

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
        let declick = self.declick.get_or_insert(Declick::at(levels.0[0]));
        declick.process(simd, levels, len, self.steepest);
        let level = declick.value();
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
                let [wet, dry] = gains(self.faders, Vector::splat(simd, level), 0);
                (wet + dry)[0]
            },
        );
        self.control.replace(simd, channels, span, [self.faders[2], self.faders[4]]);
        self.is_fresh = false;
        self.faders.advance(len);
        lanes.advance(len);
    }

    /// Fills `signals` with the input, pitched, filtered and panned, unless a gain is all that it needs.
    #[inline(always)]
    fn render_wet<S: Simd>(
        &mut self,
        simd: S,
        lanes: &mut Lanes,
        history: &History,
        channels: &[&mut [f32]],
        span: Range<usize>,
    ) -> bool {
        let is_panned = lanes.is_heard(Lane::Pan) && channels.len() > 1;
        let is_pitched = self.wet.is_pitched(lanes);
        let is_wet = self.repeat.is_active() || is_pitched || self.wet.is_filtered();
        if !(is_wet || self.band.is_on() || is_panned) {
            return false;
        }
        let len = span.len().min(CHUNK);
        for (signal, channel) in self.signals.iter_mut().zip([channels.first(), channels.last()]) {
            let Some(channel) = channel else { continue };
            read(simd, &channel[span.clone()], signal);
        }
        self.repeat.record(&self.signals, len);
        let speeds = &mut self.buffers[Lane::Freq];
        if is_pitched {
            let (mapping, lens) = (lanes.mapping(Lane::Freq), [len, self.repeat.unpitched()]);
            self.wet.shift_pitch(simd, history, &mut self.signals, mapping, speeds, lens);
        }
        if self.repeat.is_active() {
            self.repeat.play(simd, &mut self.signals, is_pitched.then_some(&speeds.0[..len]), len);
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

/// The gains on the wet signal and on the input.
#[inline(always)]
fn gains<S: Simd>(faders: [Smoother; 5], level: Vector<S>, at: usize) -> [Vector<S>; 2] {
    let ([mix, gain, bypass, dry, gap], simd) = (faders, level.simd);
    let active = (-bypass.vector(simd, at) + 1.0) * (-smoothsteps(dry.vector(simd, at)) + 1.0);
    let gain = gain.vector(simd, at) * active * (-smoothsteps(gap.vector(simd, at)) + 1.0);
    let mix = mix.vector(simd, at);
    [level * (mix * gain), (-mix + 1.0).mul_add(gain, -active + 1.0)]
}
