//! Brings a voice's lanes up to date with their slot.

use envelope_core::{Generator, Morph, Scaling};
use stickpoint_sound::{Lane, Param, SlotChange};

use super::note_clock::{Age, Change};
use super::{Lanes, Pivot, SLOT_CHANGE_SECONDS};
use crate::context::Context;
use crate::slot::{DerivedSlot, SlotBlend};

/// A player's change of slot may come this long after the trigger that it was meant for.
const LATE_SECONDS: f64 = 0.04;
/// The most octaves by which a cutoff's range rises in one smoothing time, and the most by which a tape's
/// speed does. A faster filter carries its ringing up as a chirp, and a faster tape overtakes its input.
const FILTER_RISE: f32 = 3.0;
const SPEED_RISE: f32 = 1.5;

impl Lanes {
    /// The slots and the morph that it should play now.
    #[inline]
    pub fn wanted_blend(&self, context: &Context) -> SlotBlend {
        match self.keeps_slots(context) {
            true => self.note.blend_of([self.blend().slot, self.blend().morph_slot], context),
            false => self.note.blend(context),
        }
    }

    /// Whether `blend` differs from what it plays in no more than the morph and the macros, and
    /// nothing else has changed.
    #[inline]
    pub fn lacks_only_morph(&self, blend: SlotBlend, context: &Context) -> bool {
        (blend.slot, blend.morph_slot) == (self.blend().slot, self.blend().morph_slot)
            && !self.note.has_changed
            && self.seen == Some(context.versions(self.blend().slots()))
    }

    /// Follows `slot`, which is derived for the wanted blend. A second call changes nothing. The
    /// mappings take `smoothing` samples to follow.
    pub fn update(&mut self, slot: &DerivedSlot, context: &Context, smoothing: f32) {
        if self.seen.is_none() {
            self.shapes = slot.shapes;
        }
        let (seen, now) = (self.seen, context.versions(self.blend().slots()));
        let is_edited = seen.is_none_or(|seen| seen.lanes != now.lanes);
        let is_set = self.note.has_changed || seen.is_none_or(|seen| seen.settings != now.settings);
        if is_edited {
            self.take_edit(slot, context);
        }
        let change = match () {
            _ if slot.shapes.blend.slot != self.blend().slot => Change::Slot,
            _ if slot.shapes != self.shapes => Change::Morph,
            _ if is_edited || is_set => Change::Settings,
            _ => Change::Time,
        };
        let is_redated = self.set_map(slot, change, context);
        self.stretch(slot, context);
        if slot.shapes != self.shapes {
            self.take_shapes(slot, is_redated, context);
        }
        self.is_edited |= is_edited || is_redated;
        self.set_mappings(slot, context, smoothing);
    }

    pub(super) fn pivot_gain(&self, slot: &DerivedSlot) -> f64 {
        match self.pivot {
            Pivot::Silence => 0.0,
            Pivot::Rest => slot.resting_gain,
        }
    }

    /// Takes the edited envelopes, and keeps the place in each.
    fn take_edit(&mut self, slot: &DerivedSlot, context: &Context) {
        let Self { players, shapes, clock, .. } = self;
        for (lane, player) in players.iter_mut() {
            let derived = &slot.lanes[lane];
            if player.stays_off(derived) {
                continue;
            }
            let blend = shapes.lane(&context.document, lane);
            // `stretch` follows, and must find every generator with the player's factors.
            if !player.is_on() {
                player.stretch(derived.factors(clock.map(), &context.time));
            }
            let factors = player.factors();
            let scaling = || factors.scaling();
            player.take(blend, |generator, shape, index| {
                match generator.envelope() {
                    Some(_) => generator.replace_morph(shape),
                    // The morph slot's envelope changes generators as the slots become alike or unlike.
                    None if index > 0 || shapes.blend.morph == 1.0 => {
                        join(generator, shape, scaling(), clock.age(blend.is_steady()))
                    }
                    // A lane that is switched on during a note is heard from its start.
                    None if clock.is_held() => {
                        generator.idle();
                        generator.reset_morph(shape, scaling());
                    }
                    None => generator.replace_morph(shape),
                }
            });
        }
    }

    /// Takes other slots, another morph or other macros.
    fn take_shapes(&mut self, slot: &DerivedSlot, is_redated: bool, context: &Context) {
        let (old, new) =
            (std::mem::replace(&mut self.shapes, slot.shapes).blend, slot.shapes.blend);
        let is_new = [new.slot != old.slot, new.morph_slot != old.morph_slot];
        let samples =
            if is_new[0] { context.samples(SLOT_CHANGE_SECONDS) } else { context.smoothing() };
        self.has_moved = true;
        for (lane, player) in self.players.iter_mut() {
            let derived = &slot.lanes[lane];
            if player.stays_off(derived) {
                continue;
            }
            let blend = slot.shapes.lane(&context.document, lane);
            player.switch_to(blend, samples, |generator, shape, index| {
                // One that is over may have more to play in its new shape.
                if is_new[index] || is_redated || !generator.is_running() {
                    let age = self.clock.age(blend.is_steady());
                    join(
                        generator,
                        shape,
                        derived.factors(self.clock.map(), &context.time).scaling(),
                        age,
                    );
                } else {
                    generator.follow_morph(shape);
                }
            });
        }
    }

    /// Whether other slots must wait for the next trigger.
    #[inline]
    fn keeps_slots(&self, context: &Context) -> bool {
        let settings = &context.settings;
        let is_late = || {
            let early = settings[Param::TriggerOffset].min(0.0) / -1000.0;
            context.time.count.wrapping_sub(self.triggered_at) as f32
                > context.samples(LATE_SECONDS + early)
        };
        settings.choice::<SlotChange>(Param::SlotChange) == SlotChange::Trigger
            && self.clock.is_triggered()
            && is_late()
    }

    /// The last step of a trigger and of an update.
    pub(super) fn set_mappings(&mut self, slot: &DerivedSlot, context: &Context, samples: f32) {
        (self.seen, self.note.has_changed) = (Some(context.versions(self.blend().slots())), false);
        self.strength = self.note.strength(&slot.settings);
        let pivot = self.pivot_gain(slot);
        // In the effect only the level and the pitch may jump: the others would click.
        let fading = if self.pivot == Pivot::Rest { context.smoothing() } else { samples };
        if fading == 0.0 {
            self.smoothing_left = 0.0;
        }
        self.swell.set_target(slot.settings[Param::AccelSwell] as f32, fading);
        for (lane, mapping) in self.mappings.iter_mut() {
            let (derived, was_heard) = (&slot.lanes[lane], self.heard[lane]);
            let ends = match lane {
                Lane::Amp => derived.ends.drawn_to(pivot, self.strength),
                // A lane that stays off gets its range when it is switched on.
                _ if !was_heard && derived.depth == 0.0 => continue,
                _ => derived.ends_at(derived.depth),
            };
            if fading == 0.0 || !was_heard {
                self.declicks[lane] = None;
            }
            if fading > 0.0 && !was_heard && lane != Lane::Amp {
                mapping.set_ends(derived.ends_at(0.0), 0.0);
            }
            let rise = match lane {
                _ if !was_heard => 0.0,
                Lane::Filter => mapping.rise_to(ends, |octaves, _| octaves) / FILTER_RISE,
                Lane::Freq if self.pivot == Pivot::Rest => {
                    let speed = |value: f32, is_ratio| if is_ratio { value } else { value.exp2() };
                    mapping.rise_to(ends, speed) / SPEED_RISE
                }
                _ => 0.0,
            };
            let moving = if matches!(lane, Lane::Amp | Lane::Freq) { samples } else { fading }
                * rise.max(1.0);
            mapping.set_ends(ends, moving);
            mapping.depth.set_target(derived.depth as f32, fading);
            self.heard[lane] = mapping.is_heard();
            if mapping.is_moving() || !self.swell.is_still() {
                self.smoothing_left = self.smoothing_left.max(fading).max(moving);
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
