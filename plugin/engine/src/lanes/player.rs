//! One lane of one voice.

use envelope_core::{Clock, DEFAULT_PREEMPT_DURATION, Envelope, Generator, Morph, Segment};
use fearless_simd::{Level, Simd};
use stickpoint_sound::{Lane, Neutral};

use crate::dsp::switch_ramp::SwitchRamp;
use crate::dsp::vector::CHUNK;
use crate::slot::{DerivedLane, Factors, LaneBlend, TOP, crossfade};

/// See [`Generator::is_running`].
const SETTLING_SECONDS: f64 = 3.0 * DEFAULT_PREEMPT_DURATION;

/// A generator for each shape of a [`LaneBlend`]. They come last, and one without a shape is not read.
#[derive(Clone)]
#[repr(C)]
pub struct LanePlayer {
    /// Off, the lane gives the top of its range.
    is_always_heard: bool,
    has_shape: [bool; 2],
    is_steady: bool,
    factors: Factors,
    share: f64,
    depth: f64,
    /// It has not been heard since it started, so it may jump.
    is_fresh: bool,
    switch_ramp: SwitchRamp,
    generators: [Generator; 2],
}

impl LanePlayer {
    pub fn new(lane: Lane, level: Level, sample_rate: f64) -> Self {
        let mut player = Self {
            is_always_heard: lane.neutral() == Neutral::Top,
            has_shape: [true; 2],
            is_steady: false,
            factors: Factors::default(),
            share: 0.0,
            depth: 0.0,
            is_fresh: true,
            switch_ramp: SwitchRamp::default(),
            generators: std::array::from_fn(|_| Generator::new(sample_rate).with_vectors(level)),
        };
        player.clear();
        player
    }

    /// Stops, and lets go of the envelopes.
    pub fn clear(&mut self) {
        self.generators.iter_mut().for_each(|generator| generator.set_constant(TOP));
        (self.share, self.depth, self.has_shape) = (0.0, 0.0, [false; 2]);
        self.start_afresh();
    }

    /// Takes `blend`, at once. `place` gives a generator its shape, and is told which of the two it is.
    #[inline(always)]
    pub fn take(&mut self, blend: LaneBlend, mut place: impl FnMut(&mut Generator, Morph, usize)) {
        let has_shape = blend.shapes.each_ref().map(Option::is_some);
        let had_shape = std::mem::replace(&mut self.has_shape, has_shape);
        if (had_shape, has_shape) == Default::default() {
            return;
        }
        // A pitch or a cutoff stays where it is while its depth fades out.
        let off = if self.is_always_heard { TOP } else { self.unramped() };
        for (index, generator) in self.generators.iter_mut().enumerate() {
            match blend.shapes[index] {
                Some(shape) => place(generator, shape, index),
                None if had_shape[index] || self.share > 0.0 => generator.set_constant(off),
                None => {}
            }
        }
        (self.share, self.depth, self.is_steady) = (blend.share, blend.depth, blend.is_steady());
    }

    /// As [`Self::take`], but a jump is spread over `samples`.
    #[inline(always)]
    pub fn switch_to(
        &mut self,
        blend: LaneBlend,
        samples: f32,
        place: impl FnMut(&mut Generator, Morph, usize),
    ) {
        if blend.depth == 0.0 && !self.is_on() {
            return;
        }
        let was_heard = !self.is_fresh && (self.is_always_heard || self.is_on());
        let before = was_heard.then(|| self.value());
        self.take(blend, place);
        let ramp = before.map(|before| SwitchRamp::new(before, self.unramped(), samples));
        self.switch_ramp = ramp.unwrap_or_default();
    }

    /// Starts `blend`. Unless the lane `restarts`, what is running or `is_connected` goes on from its value.
    #[inline]
    pub fn trigger(
        &mut self,
        blend: LaneBlend,
        factors: Factors,
        is_connected: bool,
        samples: f32,
    ) {
        self.factors = factors;
        let mut goes_on = false;
        self.switch_to(blend, samples, |generator, shape, _| {
            let is_joined =
                generator.is_running() || (is_connected && generator.envelope().is_some());
            if is_joined && !factors.restarts && !shape.restarts() {
                goes_on = true;
            } else {
                generator.idle();
            }
            generator.reset_morph(shape, factors.scaling());
        });
        if !goes_on {
            self.start_afresh();
        }
    }

    /// Starts `blend` from its first point, `time` ago.
    pub fn restart(&mut self, blend: LaneBlend, time: f64) {
        let factors = self.factors;
        self.take(blend, |generator, shape, _| {
            generator.idle();
            generator.reset_morph(shape, factors.scaling());
            if time > 0.0 {
                generator.skip(time);
            }
        });
        self.start_afresh();
    }

    /// Lets its next value come at once, without a ramp from the last.
    pub fn start_afresh(&mut self) {
        (self.is_fresh, self.switch_ramp) = (true, SwitchRamp::default());
    }

    /// Jumps to `y`, and heads on from there.
    pub fn set_value(&mut self, y: f64) {
        self.playing().for_each(|generator| generator.set_value(y));
        self.switch_ramp = SwitchRamp::default();
    }

    /// After a trigger, whether it goes on from what was heard before.
    pub fn has_been_heard(&self) -> bool {
        !self.is_fresh
    }

    /// Says whether that has changed a lane that is on.
    #[inline]
    pub fn stretch(&mut self, factors: Factors) -> bool {
        let is_changed = self.is_on() && self.factors != factors;
        self.factors = factors;
        if is_changed {
            self.playing().for_each(|generator| generator.set_scaling(factors.scaling()));
        }
        is_changed
    }

    /// The generators that hold an envelope.
    pub fn playing(&mut self) -> impl Iterator<Item = &mut Generator> {
        let generators = self.generators.iter_mut().zip(self.has_shape);
        generators
            .filter_map(|(it, has_shape)| (has_shape && it.envelope().is_some()).then_some(it))
    }

    #[inline(always)]
    pub fn render<S: Simd>(&mut self, simd: S, out: &mut [f32], clock: &Clock) {
        let [first, second] = &mut self.generators;
        first.render_warped(out, clock);
        if self.share > 0.0 {
            fade_in(second, self.share as f32, out, clock);
        }
        self.switch_ramp.process(simd, out);
        self.is_fresh = false;
    }

    /// Whether it runs on the steady clock.
    #[inline(always)]
    pub fn is_steady(&self) -> bool {
        self.is_steady
    }

    pub fn factors(&self) -> Factors {
        self.factors
    }

    /// The envelope time until the next pass of the shape that is heard most.
    pub fn pass_left(&self) -> Option<f64> {
        let [first, second] = &self.generators;
        let is_second =
            second.envelope().is_some() && (self.share >= 0.5 || first.envelope().is_none());
        if is_second { second.pass_left() } else { first.pass_left() }
    }

    #[inline(always)]
    pub fn is_settled(&self) -> bool {
        self.switch_ramp.is_over()
    }

    pub fn is_on(&self) -> bool {
        self.depth > 0.0
    }

    /// Whether it is off, and will be so as `lane` too.
    pub fn stays_off(&self, lane: &DerivedLane) -> bool {
        !self.is_on() && lane.depth == 0.0
    }

    pub fn is_running(&self) -> bool {
        self.generators
            .iter()
            .zip(self.has_shape)
            .any(|(it, has_shape)| has_shape && it.is_running())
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
        self.switch_ramp.apply(self.unramped())
    }

    /// The `x` of each generator that is under way.
    pub fn positions(&self) -> [Option<f64>; 2] {
        self.generators.each_ref().map(Generator::position)
    }

    fn unramped(&self) -> f64 {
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
