//! What follows the last point of an envelope that [rings out](crate::Envelope::with_rings_out).

use super::{Generator, Stage};
use crate::point::decay;
use crate::{Morph, Segment};

/// -100 dB, in `y`.
const RUNG_OUT: f64 = 1e-5;

impl Generator {
    /// Heads from the present value for the last point: at its segment's rate, or else as settling does.
    pub(super) fn ring_out(&mut self) {
        let Some(shape) = self.held.get() else { return };
        let (last, target) = (shape.last_index(), self.scaling.map(shape.last().y));
        let time = self.time_to_ring_out(shape, self.curve.value - target);
        if time == 0.0 {
            return self.settle();
        }
        self.enter_segment(last, 0.0, None);
        (self.stage, self.time_left) = (Stage::Ringing, time);
    }

    /// How long it will ring after the last point, from the segment to point `index`.
    pub(super) fn ring_time(&self, shape: Morph, index: usize) -> f64 {
        let (last, target) = (shape.last_index(), self.scaling.map(shape.last().y));
        let distance = match index == last {
            true => (self.curve.value - target) * (self.curve.growth * self.time_left).exp(),
            false => self.scaling.map(shape.replay_to(last, self.scaling.smoothing)) - target,
        };
        self.time_to_ring_out(shape, distance)
    }

    fn time_to_ring_out(&self, shape: Morph, distance: f64) -> f64 {
        let (last, Segment::Smoothing(smoothing)) = (shape.last_index(), shape.last().segment)
        else {
            return 0.0;
        };
        let Some(decay) = decay(smoothing * self.scaling.smoothing).filter(|_| shape.rings_out())
        else {
            return 0.0;
        };
        let duration = (shape.x(last) - shape.x(last - 1)) * self.stretch(shape, last);
        let time = (distance / (RUNG_OUT * self.scaling.scale)).abs().ln() / decay * duration;
        if time.is_finite() { time.max(0.0) } else { 0.0 }
    }
}
