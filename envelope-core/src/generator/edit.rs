//! Changes to the scaling and the points of a note that already sounds.

use super::{Generator, Stage};
use crate::scaling::bounded;
use crate::{Envelope, Scaling};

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
                Stage::Leg(index) => self.shape_leg(index, self.share_left()),
                Stage::Stuck(index) => self.stick_at(index),
                _ => {}
            }
        }
    }

    /// Swaps in an edited envelope and keeps the place in it, so that the edit is heard at once.
    ///
    /// A held note moves by as much as the curve has moved where it is, and a released one heads on
    /// from its present value. At rest, the generator holds the new resting value.
    pub fn replace_envelope(&mut self, envelope: &Envelope) {
        let position = self.position();
        let old = self.envelope.replace(envelope.clone());
        match (old, position) {
            (Some(old), _) if old.is_clone_of(envelope) => {}
            (Some(old), Some(x)) => self.carry_over(&old, envelope, x),
            _ if self.stage == Stage::Idle => {}
            _ => self.rest_at(self.scaling.map(envelope.resting_value())),
        }
    }

    fn remap(&mut self, old: &Scaling) {
        let Some(envelope) = &self.envelope else { return };
        let heading = match self.stage {
            Stage::Leg(index) | Stage::Stuck(index) => envelope.points()[index].y,
            Stage::Rest if !self.has_run => envelope.first().y,
            _ => envelope.last().y,
        };
        let distance_in_y = if old.scale.abs() > FLAT_SCALE {
            (self.curve.value - old.map(heading)) / old.scale
        } else {
            self.position().map_or(0.0, |x| envelope.lookup_asymptotic(x) - heading)
        };
        let target = self.scaling.map(heading);
        self.curve.value = bounded(target + distance_in_y * self.scaling.scale).unwrap_or(target);
        self.curve.target = if self.stage == Stage::Rest { self.curve.value } else { target };
        self.curve.aim(self.time_left);
    }

    fn carry_over(&mut self, old: &Envelope, new: &Envelope, x: f64) {
        let last = new.points().len() - 1;
        let stick_x =
            |envelope: &Envelope| envelope.stick().map(|stick| envelope.points()[stick].x);
        match (self.stage, new.stick()) {
            (_, Some(stick)) if self.is_finished => {
                let into_release = stick_x(old).map_or(0.0, |old_stick| x - old_stick);
                self.join_or_settle(new.points()[stick].x + into_release, stick + 1, last);
            }
            (Stage::Stuck(was), Some(stick)) if new.loop_point().is_none() => {
                self.shift(old.points()[was].y, new.points()[stick].y);
                self.head_for(stick, None);
                self.stick_at(stick);
            }
            (_, stick) => {
                if !self.is_finished {
                    let new_x = x.min(stick_x(new).unwrap_or(x));
                    self.shift(old.lookup_asymptotic(x), new.lookup_asymptotic(new_x));
                }
                match stick {
                    Some(stick) => self.join_at(x, stick.min(1), stick),
                    None => self.join_or_settle(x, 1, last),
                }
            }
        }
    }

    fn join_or_settle(&mut self, x: f64, first: usize, last: usize) {
        if first <= last { self.join_at(x, first, last) } else { self.settle() }
    }

    fn shift(&mut self, from_y: f64, to_y: f64) {
        let moved = self.scaling.map(to_y) - self.scaling.map(from_y);
        self.curve.value = bounded(self.curve.value + moved).unwrap_or(self.curve.value);
    }

    /// Waits at point `index`: a smoothing goes on approaching, and a bend holds.
    fn stick_at(&mut self, index: usize) {
        self.shape_leg(index, 0.0);
        if self.curve.lands {
            self.rest_at(self.curve.target);
        }
        (self.stage, self.time_left) = (Stage::Stuck(index), f64::INFINITY);
    }
}
