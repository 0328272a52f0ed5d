//! The way from point to point.

use super::ramper::t60_growth;
use super::{Generator, Stage};
use crate::curve::{Curve, INSTANT};
use crate::point::decay;
use crate::{Morph, Segment};

/// A point that is less than this share of a sample from the sample's end counts as being on it,
/// so that rounding cannot move a step to the sample before.
pub(super) const ON_THE_SAMPLE: f64 = 1e-6;

/// Keeps a slope finite where a segment is stretched to nothing.
pub(super) const SHORTEST_SEGMENT: f64 = 1e-30;

/// Settling is over at -180 dB, below what an `f32` sample can show.
const SETTLING_T60S: f64 = 3.0;

/// The most points of a loop that one sample walks through; the rest it leaps over.
const LOOP_POINTS_A_SAMPLE: usize = 8;
const LOOP_POINTS_A_SKIP: usize = 8192;

impl Generator {
    /// Moves on by `time` in envelope time without rendering, as after a seek. What
    /// is left of it after the last point counts as seconds.
    pub fn skip(&mut self, time: f64) {
        if let Some(time) = crate::scaling::positive(time) {
            self.travel(time, 1.0, 0.0, LOOP_POINTS_A_SKIP);
        }
    }

    /// Takes one sample, `step` long in envelope time, in which points may lie.
    #[inline(never)]
    pub(super) fn take_sample(&mut self, step: f64) -> f32 {
        self.travel(step, self.period / step, ON_THE_SAMPLE, LOOP_POINTS_A_SAMPLE);
        self.curve.value as f32
    }

    /// Settling and ramping take the same number of seconds however fast envelope time goes.
    #[inline(always)]
    pub(super) fn is_in_real_time(&self) -> bool {
        !matches!(self.stage, Stage::Segment(_) | Stage::Stuck(_) | Stage::Ringing)
    }

    fn travel(&mut self, mut time: f64, seconds_a_unit: f64, tolerance: f64, loop_points: usize) {
        let slack = time * tolerance;
        for points_passed in 0.. {
            let unit = if self.is_in_real_time() { seconds_a_unit } else { 1.0 };
            self.curve.advance((time * unit).min(self.time_left).max(0.0));
            if (time - slack) * unit <= self.time_left {
                self.time_left -= time * unit;
                return;
            }
            time -= self.time_left / unit;
            self.arrive();
            if points_passed >= loop_points && self.leap_through_loop(time) {
                return;
            }
        }
    }

    fn arrive(&mut self) {
        if self.stage == Stage::Ringing {
            return self.settle();
        }
        let (Stage::Segment(index), Some(shape)) = (self.stage, self.held.get()) else {
            return self.rest_at(self.curve.target);
        };
        if self.curve.lands {
            self.curve = Curve::still(self.curve.target, self.ramp_growth);
        }
        self.is_joined = false;
        match shape.loop_point() {
            _ if shape.stick() != Some(index) => self.head_for(index + 1, None),
            Some(loop_point) => {
                if shape.loop_jumps() {
                    let y = shape.replay_to(loop_point, self.scaling.smoothing);
                    self.curve.value = self.scaling.map(y);
                }
                self.is_joined = !shape.loop_jumps();
                self.head_for(loop_point + 1, None);
            }
            None => (self.stage, self.time_left) = (Stage::Stuck(index), f64::INFINITY),
        }
    }

    /// Lets `time` pass in one move, if a segment of the loop has just begun. The timing stays exact;
    /// the value is that of the loop's first pass. This bounds the work in a sample.
    fn leap_through_loop(&mut self, time: f64) -> bool {
        let (Stage::Segment(index), Some(shape)) = (self.stage, self.held.get()) else {
            return false;
        };
        let (Some(first), Some(stick)) = (shape.loop_point(), shape.stick()) else {
            return false;
        };
        if index <= first || index > stick {
            return false;
        }
        let x = shape.wrap(shape.x(index - 1) + time / self.scaling.attack.max(SHORTEST_SEGMENT));
        self.curve.value = self.scaling.map(shape.lookup(x, index));
        self.join_at(x, first + 1, stick);
        true
    }

    /// Goes on from the present value, as if it were at `x` on a segment to a point from `first` to `last`.
    pub(super) fn join_at(&mut self, x: f64, first: usize, last: usize) {
        let Some(shape) = self.held.get() else { return };
        let index = shape.count_before(self.heading(), |point_x| point_x <= x).max(first).min(last);
        self.enter_segment(index, share_left_at(shape, index, x), None);
    }

    /// Starts the segment to point `index`, or what follows the last point.
    pub(super) fn head_for(&mut self, index: usize, portamento: Option<f64>) {
        let Some(shape) = self.held.get() else { return };
        if index <= shape.last_index() {
            self.enter_segment(index, 1.0, portamento);
        } else if index > 1 && shape.last().segment == Segment::Smoothing(f64::INFINITY) {
            self.rest_at(self.curve.value);
        } else {
            self.ring_out();
        }
    }

    pub(super) fn enter_segment(&mut self, index: usize, share_left: f64, portamento: Option<f64>) {
        let Some(shape) = self.held.get() else { return };
        self.curve.target = self.scaling.map(shape.y(index));
        (self.stage, self.portamento) = (Stage::Segment(index), portamento);
        self.shape_segment(index, share_left);
    }

    /// Sets the duration and curvature of the segment to point `index`, of which `share_left` remains.
    #[inline(always)]
    pub(super) fn shape_segment(&mut self, index: usize, share_left: f64) {
        let Some(shape) = self.held.get() else { return };
        let (drawn, segment) = match index.checked_sub(1) {
            Some(before) => (
                (shape.x(index) - shape.x(before)) * self.stretch(shape, index),
                shape.segment(index),
            ),
            // No segment leads to the first point, so only a retrigger comes this way.
            None => (self.preempt_duration, Segment::default()),
        };
        self.duration = self.portamento.unwrap_or(drawn).max(SHORTEST_SEGMENT);
        self.curve.lands = matches!(segment, Segment::Bend(_));
        self.curve.growth = match segment {
            Segment::Bend(bend) => bend / self.duration,
            Segment::Smoothing(f64::INFINITY) => 0.0,
            Segment::Smoothing(smoothing) => decay(smoothing * self.scaling.smoothing)
                .map_or(INSTANT, |decay| -decay / self.duration),
        };
        self.time_left = self.duration * share_left;
        self.curve.aim(self.time_left);
    }

    /// Waits at point `index`: a smoothing goes on approaching, and a bend holds.
    pub(super) fn stick_at(&mut self, index: usize) {
        self.shape_segment(index, 0.0);
        if self.curve.lands {
            self.rest_at(self.curve.target);
        }
        (self.stage, self.time_left) = (Stage::Stuck(index), f64::INFINITY);
    }

    pub(super) fn settle(&mut self) {
        let Some(shape) = self.held.get() else { return };
        self.curve.target = self.scaling.map(shape.last().y);
        self.curve.growth = t60_growth(self.preempt_duration);
        self.curve.lands = false;
        self.stage = Stage::Settling;
        self.time_left = SETTLING_T60S * self.preempt_duration;
        self.curve.aim(self.time_left);
    }

    /// The factor on the duration of the segment to point `index`.
    pub(super) fn stretch(&self, shape: Morph, index: usize) -> f64 {
        if shape.stick().is_some_and(|stick| index > stick) {
            self.scaling.release
        } else {
            self.scaling.attack
        }
    }

    /// The point that it heads for or waits at, or else 0. After an edit its place is nearly always there.
    pub(super) fn heading(&self) -> usize {
        if let Stage::Segment(index) | Stage::Stuck(index) = self.stage { index } else { 0 }
    }

    pub(super) fn share_left(&self) -> f64 {
        (self.time_left / self.duration).clamp(0.0, 1.0)
    }
}

/// The share of the segment to point `index` that lies after `x`.
#[inline(always)]
pub(super) fn share_left_at(shape: Morph, index: usize, x: f64) -> f64 {
    let (start, end) = (shape.x(index.saturating_sub(1)), shape.x(index));
    if end > start { ((end - x) / (end - start)).clamp(0.0, 1.0) } else { 0.0 }
}
