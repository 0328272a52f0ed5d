//! Plays a morph, and goes to any moment of a note. Both take bounded work for any number of points.

use super::segments::{SHORTEST_SEGMENT, share_left_at};
use super::{Generator, Stage};
use crate::morph::blend;
use crate::scaling::{bounded, positive};
use crate::{Morph, Scaling};

/// Closer than this to a segment's end, the value no longer tells where the segment set out from.
const NEARLY_THERE: f64 = 1e-6;

/// Where a segment sets out from.
#[derive(Clone, Copy)]
enum Origin {
    /// This far from where the envelope says.
    Offset(f64),
    Value(f64),
}

impl Generator {
    /// As [`Self::reset_envelope`], for a morph.
    pub fn reset_morph(&mut self, morph: Morph, scaling: Scaling) {
        self.reset(morph, scaling, None);
    }

    /// Moves a note to another amount of its morph, or to other macros. It keeps its time since it began
    /// or was finished, and in a loop its share of the pass. The value jumps to what the new shape
    /// has there.
    pub fn follow_morph(&mut self, new: Morph) {
        let Some(old) = self.held.get().filter(|old| old.from.is_like(new.from)) else {
            return self.replace_morph(new);
        };
        match self.stage {
            _ if old.is_clone_of(new) => {}
            Stage::Segment(index @ 1..) => {
                let fraction = 1.0 - self.share_left();
                let x =
                    same_moment(old, new, index, blend(old.x(index - 1), old.x(index), fraction));
                let origin = self.origin(old, index, fraction);
                self.held.set(new);
                self.go_to(new, x, index, origin);
            }
            Stage::Segment(index) | Stage::Stuck(index) => {
                self.shift(old.y(index), new.y(index));
                self.held.set(new);
                self.head_for(index, None);
                self.stick_at(index);
            }
            Stage::Idle | Stage::Rest | Stage::Ringing | Stage::Settling => self.replace_morph(new),
        }
    }

    /// Goes to where a note of `morph` would be that has been held for `held` and then, if it has
    /// been finished, released for `released`. Both are in envelope time.
    pub fn join_morph(&mut self, morph: Morph, scaling: Scaling, held: f64, released: Option<f64>) {
        self.held.set(morph);
        (self.scaling, self.has_run, self.is_finished) = (scaling, true, false);
        let unstretched =
            |time: f64, factor: f64| positive(time).unwrap_or(0.0) / factor.max(SHORTEST_SEGMENT);
        let stick = morph.stick();
        let attack = held + released.filter(|_| stick.is_none()).unwrap_or(0.0);
        let x = morph.x(0) + unstretched(attack, self.scaling.attack);
        self.go_to(morph, x, 1, Origin::Offset(0.0));
        self.is_finished = released.is_some();
        if let Some((stick, released)) = stick.zip(released) {
            let x = morph.x(stick) + unstretched(released, self.scaling.release);
            self.go_to(morph, x, stick + 1, Origin::Value(self.curve.value));
        }
    }

    fn origin(&self, shape: Morph, index: usize, fraction: f64) -> Origin {
        let progress = self.progress(shape, index, fraction);
        if 1.0 - progress < NEARLY_THERE {
            return Origin::Offset(0.0);
        }
        let start = (self.curve.value - self.curve.target * progress) / (1.0 - progress);
        match self.is_joined {
            true => Origin::Value(start),
            false => Origin::Offset(start - self.scaling.map(shape.arrival(index - 1))),
        }
    }

    /// Goes to `x` in `shape`, which it holds. `origin` applies if that lies on the segment to `likely`.
    fn go_to(&mut self, shape: Morph, x: f64, likely: usize, origin: Origin) {
        let waits_at = shape.stick().filter(|_| !self.is_finished);
        let x = if waits_at.is_some() { shape.wrap(x) } else { x };
        let last = waits_at.unwrap_or(shape.last_index());
        if x >= shape.x(last) || last == 0 {
            let Some(stick) = waits_at else {
                if !shape.rings_out() {
                    return self.rest_at(self.scaling.map(shape.resting_value()));
                }
                let start = match origin {
                    Origin::Value(value) if likely == last => value,
                    _ => self.scaling.map(shape.arrival(last - 1)),
                };
                let progress = self.progress(shape, last, shape.last_fraction(x));
                self.curve.value = blend(start, self.scaling.map(shape.last().y), progress);
                return self.ring_out();
            };
            self.curve.value = self.scaling.map(shape.arrival(stick));
            self.head_for(stick, None);
            // Only rounding leads to the very end of a loop, which must go on.
            return match shape.loop_point() {
                Some(_) => self.shape_segment(stick, 0.0),
                None => self.stick_at(stick),
            };
        }
        let is_likely = likely <= last && x < shape.x(likely) && {
            // Rounding must not carry a release back before its stick point.
            x >= shape.x(likely - 1) || shape.stick() == Some(likely - 1) && self.is_finished
        };
        let index = match is_likely {
            true => likely,
            false => shape.count_before(likely, |point_x| point_x <= x).clamp(1, last),
        };
        let drawn = self.scaling.map(shape.arrival(index - 1));
        let start = match origin {
            _ if !is_likely => drawn,
            Origin::Offset(offset) => drawn + offset,
            Origin::Value(value) => value,
        };
        let share_left = share_left_at(shape, index, x);
        let target = self.scaling.map(shape.y(index));
        let value = blend(start, target, self.progress(shape, index, 1.0 - share_left));
        self.curve.value = bounded(value).unwrap_or(target);
        self.is_joined = is_likely && matches!(origin, Origin::Value(_));
        self.enter_segment(index, share_left, None);
    }

    fn progress(&self, shape: Morph, index: usize, fraction: f64) -> f64 {
        shape.segment(index).smoothed_by(self.scaling.smoothing).progress(fraction)
    }
}

/// The `x` in `new` for an `x` on the segment to point `index` of `old`.
fn same_moment(old: Morph, new: Morph, index: usize, x: f64) -> f64 {
    let (anchor, stretch) = match (old.loop_point(), old.stick()) {
        (_, Some(stick)) if index > stick => (stick, 1.0),
        (Some(first), Some(stick)) if index > first => {
            let pass = |shape: Morph| (shape.x(stick) - shape.x(first)).max(SHORTEST_SEGMENT);
            (first, pass(new) / pass(old))
        }
        _ => (0, 1.0),
    };
    new.x(anchor) + (x - old.x(anchor)) * stretch
}
