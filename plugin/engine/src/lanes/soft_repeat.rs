//! Lets a softer trigger go on from the level that still rings.
//!
//! Velocity scales the amp lane's range, so by itself a soft trigger would pull that level down at
//! once. Instead the range starts just wide enough to hold the level, and narrows to the new
//! velocity's while the envelope runs toward its stick point.

use std::ops::RangeInclusive;

use envelope_core::Morph;
use stickpoint_sound::Lane;

use super::Lanes;
use crate::context::Context;
use crate::slot::DerivedSlot;

/// The seconds that the range may take to narrow.
const NARROWING: RangeInclusive<f64> = 0.1..=2.0;

/// The amp lane just before a trigger.
#[derive(Clone, Copy, Debug)]
pub struct Ringing {
    level: f64,
    strength: f64,
}

impl Lanes {
    pub(super) fn ringing(&self) -> Ringing {
        let level = self.mappings[Lane::Amp].value(self.players[Lane::Amp].value());
        Ringing { level, strength: self.strength }
    }

    /// Follows a trigger.
    pub(super) fn go_on_from(&mut self, before: Ringing, slot: &DerivedSlot, context: &Context) {
        if self.strength >= before.strength || !self.players[Lane::Amp].has_been_heard() {
            return;
        }
        let Some(held) = self.amp_blend(context).single().map(Morph::attack_duration) else {
            return;
        };
        let (range, pivot) = (slot.settings.range(Lane::Amp), self.pivot_gain(slot));
        let points = (self.blend().slots().into_iter())
            .flat_map(|slot| &context.document[slot][Lane::Amp])
            .flat_map(|amp| amp.points());
        let reach = points.map(|point| (range.value(point.y) - pivot).abs()).fold(0.0, f64::max);
        let strength =
            ((before.level - pivot).abs() / reach).max(self.strength).min(before.strength);
        let y = range.y(pivot + (before.level - pivot) / strength);
        if !y.is_finite() {
            return;
        }
        self.players[Lane::Amp].set_value(y);
        let amp = &slot.lanes[Lane::Amp];
        let (_, tick) = self.clock.map().ticks(&context.time);
        let seconds =
            held * self.players[Lane::Amp].factors().attack / tick / context.time.sample_rate;
        let samples = context.samples(seconds.clamp(*NARROWING.start(), *NARROWING.end()));
        self.mappings[Lane::Amp].set_ends(amp.ends.drawn_to(pivot, strength), 0.0);
        self.mappings[Lane::Amp].set_ends(amp.ends.drawn_to(pivot, self.strength), samples);
        self.smoothing_left = self.smoothing_left.max(samples);
    }
}
