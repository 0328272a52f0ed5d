//! Derives a voice's lanes from the document, the parameters and the time.

use envelope_core::{Generator, Morph, Scaling};
use stickpoint_sound::{Lane, Param, Settings, SlotChange, TimeUnit};

use super::blend::TOP;
use super::note_clock::Age;
use super::player::Factors;
use super::{Lanes, Mapping, Pivot, SLOT_CHANGE_SECONDS};
use crate::context::{Context, Versions};
use crate::ramp_plan::plan_morphed_accelerando;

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
            (self.players.iter_mut())
                .for_each(|(lane, player)| player.stretch(Factors::of(lane, settings)));
        }
        let has_moved = self.take_blend(context, settings);
        // The amp loop's length is part of a ramp that lands.
        if is_edited
            || is_set
            || is_new(|of| of.time)
            || (has_moved && settings.is_on(Param::AccelLand))
        {
            self.set_clock(context, settings);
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
        let y = self.blend.lane(&context.document, Lane::Amp).resting_value().unwrap_or(TOP);
        let [low, high] = settings.range(Lane::Amp).ends;
        low * (1.0 - y) + high * y
    }

    /// Takes the edited envelopes, and keeps the place in each.
    fn take_edit(&mut self, context: &Context, settings: &Settings) {
        let age = self.clock.age();
        for (lane, player) in self.players.iter_mut() {
            let factors = Factors::of(lane, settings);
            player.take(self.blend.lane(&context.document, lane), |generator, shape, index| {
                match generator.envelope() {
                    Some(_) => generator.replace_morph(shape),
                    // The morph slot's envelope changes generators as the slots become alike or unlike.
                    None if index > 0 || self.blend.morph == 1.0 => {
                        join(generator, shape, factors.scaling(), age)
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
        if self.clock.is_triggered()
            && settings.choice::<SlotChange>(Param::SlotChange) == SlotChange::Trigger
        {
            (blend.slot, blend.morph_slot) = (old.slot, old.morph_slot);
        }
        if blend == old {
            return false;
        }
        self.blend = blend;
        let is_new = [blend.slot != old.slot, blend.morph_slot != old.morph_slot];
        let samples =
            if is_new[0] { context.samples(SLOT_CHANGE_SECONDS) } else { context.smoothing() };
        for (lane, player) in self.players.iter_mut() {
            let place = |generator: &mut Generator, shape: Morph, index: usize| {
                // One that is over may have more to play in its new shape.
                if is_new[index] || !generator.is_running() {
                    join(generator, shape, Factors::of(lane, settings).scaling(), self.clock.age());
                } else {
                    generator.follow_morph(shape);
                }
            };
            player.switch_to(blend.lane(&context.document, lane), samples, place);
        }
        true
    }

    fn set_clock(&mut self, context: &Context, settings: &Settings) {
        let time = &context.time;
        if context.song_time().is_some() {
            self.trigger_tempo = time.tempo;
        }
        let lands = settings.is_on(Param::AccelLand);
        let tick = match settings.choice(Param::TimeUnit) {
            TimeUnit::Beats => time.beats_a_sample(),
            TimeUnit::Seconds if lands => time.tempo / self.trigger_tempo / time.sample_rate,
            TimeUnit::Seconds => time.sample_rate.recip(),
        };
        let amp = lands.then(|| self.blend.lane(&context.document, Lane::Amp).leading()).flatten();
        self.clock.configure(plan_morphed_accelerando(settings, amp, self.trigger_tempo), tick);
    }

    fn set_mappings(&mut self, context: &Context, settings: &Settings, is_set: bool, samples: f32) {
        let pivot = match self.pivot {
            Pivot::Silence => 0.0,
            Pivot::Rest => self.resting_gain(context, settings),
        };
        for (lane, mapping) in self.mappings.iter_mut() {
            let depth = self.players[lane].depth();
            let has_moved_pivot = lane == Lane::Amp && self.pivot == Pivot::Rest;
            if is_set || has_moved_pivot || mapping.depth.target() != depth as f32 {
                let range = settings.range(lane);
                let fade = match lane {
                    Lane::Amp => (self.note.strength(settings), pivot),
                    _ => Mapping::fade(range, depth),
                };
                mapping.set_ends(range, fade, context.time.sample_rate, samples);
                // The effect's filter fades by itself, also where the ends jump.
                let fading = if self.pivot == Pivot::Rest { context.smoothing() } else { samples };
                mapping.depth.set_target(depth as f32, fading);
                self.smoothing_left = self.smoothing_left.max(fading);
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
