//! Changes to the scaling and the points of a note that already sounds.

use super::{Generator, Stage};
use crate::scaling::bounded;
use crate::{Envelope, Morph, Scaling};

/// Below this the old scale has squeezed out what the value says about `y`.
const FLAT_SCALE: f64 = 1e-9;

impl Generator {
    /// Changes the scaling at once. The value jumps to what the new mapping makes of it, and what
    /// is left of the present segment stretches.
    pub fn set_scaling(&mut self, scaling: Scaling) {
        let old = std::mem::replace(&mut self.scaling, scaling);
        if !old.maps_like(&self.scaling) {
            self.remap(&old);
        }
        if !old.times_like(&self.scaling) {
            match self.stage {
                Stage::Segment(index) => self.shape_segment(index, self.share_left()),
                Stage::Stuck(index) => self.stick_at(index),
                Stage::Ringing => self.ring_out(),
                _ => {}
            }
        }
    }

    /// Swaps in an edited envelope and keeps the place in it, so that the edit is heard at once.
    ///
    /// A held note moves by as much as the curve has moved where it is, and a released one heads on
    /// from its present value. At rest, the generator holds the new resting value.
    pub fn replace_envelope(&mut self, envelope: &Envelope) {
        self.replace_morph(envelope.into());
    }

    /// As [`Self::replace_envelope`], for a morph whose envelopes have been edited.
    pub fn replace_morph(&mut self, morph: Morph) {
        if self.held.get().is_some_and(|old| old.is_clone_of(morph)) {
            return;
        }
        let position = self.position();
        let old = std::mem::replace(&mut self.held, morph.into());
        match (old.get(), position) {
            (Some(old), Some(x)) => self.carry_over(old, morph, x),
            _ if self.stage == Stage::Idle => {}
            _ if self.stage == Stage::Ringing => self.ring_out(),
            _ => self.rest_at(self.scaling.map(morph.resting_value())),
        }
    }

    fn remap(&mut self, old: &Scaling) {
        let Some(shape) = self.held.get() else { return };
        let y = match self.stage {
            Stage::Segment(index) | Stage::Stuck(index) => shape.y(index),
            Stage::Rest if !self.has_run => shape.y(0),
            _ => shape.last().y,
        };
        let distance_in_y = if old.scale.abs() > FLAT_SCALE {
            (self.curve.value - old.map(y)) / old.scale
        } else {
            self.position().map_or(0.0, |x| shape.lookup(x, self.heading()) - y)
        };
        let target = self.scaling.map(y);
        self.curve.value = bounded(target + distance_in_y * self.scaling.scale).unwrap_or(target);
        self.curve.target = if self.stage == Stage::Rest { self.curve.value } else { target };
        self.curve.aim(self.time_left);
    }

    fn carry_over(&mut self, old: Morph, new: Morph, x: f64) {
        let last = new.last_index();
        let stick_x = |shape: Morph| shape.stick().map(|stick| shape.x(stick));
        match (self.stage, new.stick()) {
            (_, Some(stick)) if self.is_finished => {
                let into_release = stick_x(old).map_or(0.0, |old_stick| x - old_stick);
                self.join_or_settle(new.x(stick) + into_release, stick + 1, last);
            }
            (Stage::Stuck(was), Some(stick)) if new.loop_point().is_none() => {
                self.shift(old.y(was), new.y(stick));
                self.head_for(stick, None);
                self.stick_at(stick);
            }
            (_, stick) => {
                if !self.is_finished {
                    let new_x = x.min(stick_x(new).unwrap_or(x));
                    self.shift(old.lookup(x, self.heading()), new.lookup(new_x, self.heading()));
                }
                match stick {
                    Some(stick) => self.join_at(x, stick.min(1), stick),
                    None => self.join_or_settle(x, 1, last),
                }
            }
        }
    }

    fn join_or_settle(&mut self, x: f64, first: usize, last: usize) {
        if first <= last { self.join_at(x, first, last) } else { self.ring_out() }
    }

    pub(super) fn shift(&mut self, from_y: f64, to_y: f64) {
        let moved = self.scaling.map(to_y) - self.scaling.map(from_y);
        self.curve.value = bounded(self.curve.value + moved).unwrap_or(self.curve.value);
    }
}
