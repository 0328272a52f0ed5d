//! Derives a voice's lanes from the document, the parameters and the time.

use envelope_core::{Generator, Morph, Scaling};
use stickpoint_sound::{Lane, Param, Settings, SlotChange};

use super::blend::TOP;
use super::note_clock::Age;
use super::player::Factors;
use super::{Lanes, Mapping, Pivot, SLOT_CHANGE_SECONDS};
use crate::context::{Context, Versions};

/// A player's change of slot may come this long after the trigger that it was meant for.
const LATE_SECONDS: f64 = 0.04;

impl Lanes {
    /// Does the work that the changes since the last call have made due, so a second call does none.
    /// The mappings take `smoothing` samples to follow.
    pub fn update(&mut self, context: &Context, smoothing: f32) {
        let now = self.note.versions(context);
        let seen = self.seen.replace(now);
        if seen == Some(now) {
            return;
        }
        let is_new = |input: fn(Versions) -> u64| seen.is_none_or(|seen| input(seen) != input(now));
        let (is_edited, is_set) = (is_new(|of| of.document), is_new(|of| of.settings));
        let settings = &*self.note.settings(context);
        if seen.is_none() {
            self.blend = self.note.blend(context, settings);
        }
        if is_edited {
            self.take_edit(context, settings);
        }
        if is_set {
            for (lane, player) in self.players.iter_mut() {
                let factors = Factors::of(lane, settings);
                self.has_moved |= player.is_on() && factors != player.factors();
                player.stretch(factors);
            }
        }
        let has_moved = self.take_blend(context, settings);
        // A loop's length is part of a ramp that lands.
        if is_edited
            || is_set
            || is_new(|of| of.time)
            || (has_moved && settings.is_on(Param::AccelLand))
        {
            // Lanes in seconds go on as they are when the tempo changes.
            let is_new = self.set_map(context, settings, !(is_edited || is_set || has_moved));
            self.has_moved |= is_new && (is_set || self.clock.map().follows_tempo());
        }
        if is_edited || is_set || has_moved {
            self.set_mappings(context, settings, is_set, smoothing);
        }
    }

    /// Whether the morph is all that has changed since the last update.
    pub fn awaits_only_morph(&self, context: &Context) -> bool {
        let now = self.note.versions(context);
        self.seen.is_some_and(|seen| seen != now && Versions { morph: now.morph, ..seen } == now)
    }

    /// The amp lane's gain once it has come to rest.
    pub fn resting_gain(&self, context: &Context, settings: &Settings) -> f64 {
        let y = self.amp_blend(context).resting_value().unwrap_or(TOP);
        let [low, high] = settings.range(Lane::Amp).ends;
        low * (1.0 - y) + high * y
    }

    pub(super) fn pivot_gain(&self, context: &Context, settings: &Settings) -> f64 {
        match self.pivot {
            Pivot::Silence => 0.0,
            Pivot::Rest => self.resting_gain(context, settings),
        }
    }

    /// Takes the edited envelopes, and keeps the place in each.
    fn take_edit(&mut self, context: &Context, settings: &Settings) {
        for (lane, player) in self.players.iter_mut() {
            let factors = Factors::of(lane, settings);
            let blend = self.blend.lane(&context.document, lane);
            player.take(blend, |generator, shape, index| {
                match generator.envelope() {
                    Some(_) => generator.replace_morph(shape),
                    // The morph slot's envelope changes generators as the slots become alike or unlike.
                    None if index > 0 || self.blend.morph == 1.0 => {
                        join(generator, shape, factors.scaling(), self.clock.age(blend.is_steady()))
                    }
                    // A lane that is switched on during a note is heard from its start.
                    None if self.clock.is_held() => {
                        generator.idle();
                        generator.reset_morph(shape, factors.scaling());
                    }
                    None => generator.replace_morph(shape),
                }
            });
        }
    }

    /// Takes the slots and the morph, and says whether they have changed.
    fn take_blend(&mut self, context: &Context, settings: &Settings) -> bool {
        let (old, mut blend) = (self.blend, self.note.blend(context, settings));
        if self.keeps_slots(context, settings) {
            (blend.slot, blend.morph_slot) = (old.slot, old.morph_slot);
        }
        if blend == old {
            return false;
        }
        self.blend = blend;
        self.has_moved = true;
        let is_new = [blend.slot != old.slot, blend.morph_slot != old.morph_slot];
        let samples =
            if is_new[0] { context.samples(SLOT_CHANGE_SECONDS) } else { context.smoothing() };
        for (lane, player) in self.players.iter_mut() {
            let blend = blend.lane(&context.document, lane);
            let place = |generator: &mut Generator, shape: Morph, index: usize| {
                // One that is over may have more to play in its new shape.
                if is_new[index] || !generator.is_running() {
                    join(
                        generator,
                        shape,
                        Factors::of(lane, settings).scaling(),
                        self.clock.age(blend.is_steady()),
                    );
                } else {
                    generator.follow_morph(shape);
                }
            };
            player.switch_to(blend, samples, place);
        }
        true
    }

    /// Whether other slots must wait for the next trigger.
    fn keeps_slots(&self, context: &Context, settings: &Settings) -> bool {
        let since_trigger = context.time.count.wrapping_sub(self.triggered_at) as f32;
        let early = settings[Param::TriggerOffset].min(0.0) / -1000.0;
        self.clock.is_triggered()
            && settings.choice::<SlotChange>(Param::SlotChange) == SlotChange::Trigger
            && since_trigger > context.samples(LATE_SECONDS + early)
    }

    fn set_mappings(&mut self, context: &Context, settings: &Settings, is_set: bool, samples: f32) {
        let pivot = self.pivot_gain(context, settings);
        self.strength = self.note.strength(settings);
        // In the effect only the level and the pitch may jump: the others would click.
        let fading = if self.pivot == Pivot::Rest { context.smoothing() } else { samples };
        if is_set {
            self.swell.set_target(settings[Param::AccelSwell] as f32, fading);
        }
        for (lane, mapping) in self.mappings.iter_mut() {
            let depth = self.players[lane].depth();
            let has_moved_pivot = lane == Lane::Amp && self.pivot == Pivot::Rest;
            // A lane that stays off gets its range when it is switched on.
            let is_due = is_set && (self.heard[lane] || lane == Lane::Amp);
            if is_due || has_moved_pivot || mapping.depth.target() != depth as f32 {
                let range = settings.range(lane);
                let fade = match lane {
                    Lane::Amp => (self.strength, pivot),
                    _ => Mapping::fade(range, depth),
                };
                if fading == 0.0 || !mapping.is_heard() {
                    self.declicks[lane] = None;
                }
                if !self.heard[lane] && lane != Lane::Amp {
                    mapping.set_ends(
                        range,
                        Mapping::fade(range, 0.0),
                        context.time.sample_rate,
                        0.0,
                    );
                }
                let samples = if matches!(lane, Lane::Amp | Lane::Freq) { samples } else { fading };
                mapping.set_ends(range, fade, context.time.sample_rate, samples);
                mapping.depth.set_target(depth as f32, fading);
                self.heard[lane] = mapping.is_heard();
                if mapping.is_moving() || !self.swell.is_still() {
                    self.smoothing_left = self.smoothing_left.max(fading);
                }
            }
        }
    }
}

/// Puts `generator` where it would be had it played `shape` all along.
fn join(generator: &mut Generator, shape: Morph, scaling: Scaling, age: Option<Age>) {
    match age {
        Some(Age { held, released }) => generator.join_morph(shape, scaling, held, released),
        None => generator.replace_morph(shape),
    }
}
