//! One lane of one voice.

use envelope_core::{
    Clock, DEFAULT_PREEMPT_DURATION, Envelope, Generator, Morph, Scaling, Segment,
};
use fearless_simd::{Level, Simd};
use stickpoint_sound::Lane;

use super::cast::{AMP_OFF, Parts, crossfade};
use crate::dsp::bridge::Bridge;
use crate::dsp::vector::CHUNK;

/// See [`Generator::is_running`].
const SETTLING_SECONDS: f64 = 3.0 * DEFAULT_PREEMPT_DURATION;

/// What the parameters multiply a lane's times and smoothings by.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Factors {
    pub attack: f64,
    pub release: f64,
    pub smoothing: f64,
}

impl Factors {
    pub fn scaling(self) -> Scaling {
        Scaling::default()
            .with_attack(self.attack)
            .with_release(self.release)
            .with_smoothing(self.smoothing)
    }
}

/// A generator for each of a lane's [`Parts`].
pub struct LanePlayer {
    lane: Lane,
    factors: Factors,
    share: f64,
    presence: f64,
    /// It has not been heard since it started, so it may jump.
    is_fresh: bool,
    bridge: Bridge,
    generators: [Generator; 2],
}

impl LanePlayer {
    pub fn new(lane: Lane, level: Level, sample_rate: f64) -> Self {
        Self {
            lane,
            factors: Factors::default(),
            share: 0.0,
            presence: 0.0,
            is_fresh: true,
            bridge: Bridge::default(),
            generators: std::array::from_fn(|_| Generator::new(sample_rate).with_vectors(level)),
        }
    }

    /// Stops, and lets go of the envelopes.
    pub fn clear(&mut self) {
        self.generators.iter_mut().for_each(|generator| generator.set_constant(AMP_OFF));
        (self.share, self.presence) = (0.0, 0.0);
        (self.is_fresh, self.bridge) = (true, Bridge::default());
    }

    /// Takes `parts`, at once. `place` gives a generator its shape, and is told which of the two it is.
    pub fn take(&mut self, parts: Parts, mut place: impl FnMut(&mut Generator, Morph, usize)) {
        // A pitch or a cutoff stays where it is while its depth fades out.
        let off = if self.lane == Lane::Amp { AMP_OFF } else { self.unbridged() };
        for (index, (generator, shape)) in self.generators.iter_mut().zip(parts.shapes).enumerate()
        {
            match shape {
                Some(shape) => place(generator, shape, index),
                None if generator.envelope().is_some() || self.share > 0.0 => {
                    generator.set_constant(off)
                }
                None => {}
            }
        }
        (self.share, self.presence) = (parts.share, parts.presence);
    }

    /// As [`Self::take`], but a jump is spread over `samples`.
    pub fn glide_to(
        &mut self,
        parts: Parts,
        samples: f32,
        place: impl FnMut(&mut Generator, Morph, usize),
    ) {
        let before = self.value();
        let was_heard = !self.is_fresh && (self.lane == Lane::Amp || self.is_on());
        self.take(parts, place);
        self.bridge = Bridge::new(before, self.unbridged(), if was_heard { samples } else { 0.0 });
    }

    /// Starts `parts`. Unless the lane `restarts`, what is running or `is_connected` goes on from its value.
    pub fn trigger(
        &mut self,
        parts: Parts,
        factors: Factors,
        restarts: bool,
        is_connected: bool,
        samples: f32,
    ) {
        self.factors = factors;
        let mut goes_on = false;
        self.glide_to(parts, samples, |generator, shape, _| {
            let is_joined =
                generator.is_running() || (is_connected && generator.envelope().is_some());
            if is_joined && !restarts && !shape.restarts() {
                goes_on = true;
            } else {
                generator.idle();
            }
            generator.reset_morph(shape, factors.scaling());
        });
        if !goes_on {
            (self.is_fresh, self.bridge) = (true, Bridge::default());
        }
    }

    pub fn stretch(&mut self, factors: Factors) {
        if std::mem::replace(&mut self.factors, factors) != factors {
            self.playing().for_each(|generator| generator.set_scaling(factors.scaling()));
        }
    }

    /// The generators that hold an envelope.
    pub fn playing(&mut self) -> impl Iterator<Item = &mut Generator> {
        self.generators.iter_mut().filter(|generator| generator.envelope().is_some())
    }

    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, out: &mut [f32], clock: &Clock) {
        let [first, second] = &mut self.generators;
        first.render_warped(out, clock);
        if self.share > 0.0 {
            fade_in(second, self.share as f32, out, clock);
        }
        self.bridge.process(simd, out);
        self.is_fresh = false;
    }

    pub fn presence(&self) -> f64 {
        self.presence
    }

    pub fn is_on(&self) -> bool {
        self.presence > 0.0
    }

    pub fn is_running(&self) -> bool {
        self.generators.iter().any(Generator::is_running)
    }

    /// Whether it is sure to be running after `seconds`. At any speed, it settles after its last point.
    pub fn lasts(&self, seconds: f64) -> bool {
        let settles =
            |envelope: &Envelope| envelope.last().segment != Segment::Smoothing(f64::INFINITY);
        let will_settle = |generator: &Generator| {
            generator.position().is_some() && generator.envelope().is_some_and(settles)
        };
        seconds < SETTLING_SECONDS && self.generators.iter().any(will_settle)
    }

    /// The latest `y`.
    pub fn value(&self) -> f64 {
        self.bridge.carry(self.unbridged())
    }

    /// The `x` of each generator that is under way.
    pub fn positions(&self) -> [Option<f64>; 2] {
        self.generators.each_ref().map(Generator::position)
    }

    fn unbridged(&self) -> f64 {
        let [first, second] = &self.generators;
        if self.share > 0.0 {
            crossfade([first.value(), second.value()], self.share)
        } else {
            first.value()
        }
    }
}

#[inline(never)]
fn fade_in(generator: &mut Generator, share: f32, out: &mut [f32], clock: &Clock) {
    let mut second = [0.0; CHUNK];
    let second = &mut second[..out.len().min(CHUNK)];
    generator.render_warped(second, clock);
    for (sample, second) in out.iter_mut().zip(second) {
        *sample = *sample * (1.0 - share) + *second * share;
    }
}
