//! One set of the effect's lanes, with its slot: started on time or joined, and kept in step with the song.

use std::ops::Range;

use fearless_simd::Level;
use stickpoint_sound::{Lane, SlotId};

use crate::context::Context;
use crate::lanes::{Lanes, NoteInputs, Pivot, Place, Start};
use crate::slot::{DerivedSlot, SlotBlend};
use crate::timeline::ON_THE_SAMPLE;

/// Lanes that are locked to the song go on smoothly while their rate is being swept, since each step
/// would move them by many passes. They fall back in step when it has been still for this long.
const STILL_SECONDS: f64 = 0.125;

pub struct Player {
    pub lanes: Lanes,
    pub slot: DerivedSlot,
    /// The slot that it plays by itself, whatever is chosen and morphed.
    only: Option<SlotId>,
    /// The slot has been derived again.
    pub has_news: bool,
    /// The key of the last trigger, if it had one.
    pub key: Option<u8>,
    /// How the lanes have been started since the last chunk.
    pub start: Option<Start>,
    /// From a trigger to the end of its ramp.
    pub is_building: bool,
    /// Until lanes that a change has moved fall back in step.
    samples_until_still: Option<usize>,
}

impl Player {
    pub fn new(level: Level, sample_rate: f64) -> Self {
        Self {
            lanes: Lanes::new(level, sample_rate, Pivot::Rest),
            slot: DerivedSlot::new(),
            only: None,
            has_news: false,
            key: None,
            start: None,
            is_building: false,
            samples_until_still: None,
        }
    }

    /// Stops, and lets go of the envelopes.
    pub fn reset(&mut self) {
        (self.is_building, self.start, self.has_news) = (false, None, true);
        self.lanes.clear();
        self.lanes.note = NoteInputs::new();
    }

    /// Stops. From its next trigger it plays `slot` alone, with a ramp that may be `fitted` to a cue.
    pub fn play_only(&mut self, slot: SlotId, fitted: Option<Range<f64>>) {
        self.lanes.clear();
        self.only = Some(slot);
        self.slot.fit(fitted);
    }

    pub fn update(&mut self, context: &Context) {
        self.derive(self.lanes.wanted_blend(context), context);
        self.lanes.update(&self.slot, context, context.smoothing());
        if std::mem::take(&mut self.lanes.has_moved) {
            self.samples_until_still = Some(context.samples(STILL_SECONDS) as usize);
        }
        if std::mem::take(&mut self.lanes.is_edited) {
            self.samples_until_still = Some(0);
        }
    }

    pub fn trigger(&mut self, key: Option<u8>, velocity: f32, context: &Context) {
        let before = (self.lanes.note.velocity(), self.lanes.blend());
        self.lanes.note.set(velocity, None);
        self.derive(self.lanes.note.blend(context), context);
        // At rest the gain does not depend on velocity, so there is nothing to smooth from.
        let is_smoothed =
            before == (velocity, self.slot.shapes.blend) || self.lanes.is_running(Lane::Amp);
        self.lanes.trigger(
            &self.slot,
            context,
            false,
            if is_smoothed { context.smoothing() } else { 0.0 },
        );
        (self.key, self.start, self.is_building) = (key, Some(Start::Trigger(0.0)), true);
        self.mark_in_step();
    }

    /// Follows a key's trigger that counts from a line `late` beats ago.
    pub fn launch(&mut self, late: f64, context: &Context) {
        if late > 0.0 {
            self.lanes.launch(&self.slot, context, late);
            self.start = Some(Start::Trigger(late / context.time.beats_a_sample()));
        }
    }

    /// Follows a trigger that playback has run into, `age` straight beats ago.
    pub fn follow_song(&mut self, age: f64, context: &Context) {
        self.lanes.follow_song(&self.slot, context, age);
        self.start = Some(Start::Trigger(self.samples_in(age, context)));
        self.mark_in_step();
    }

    /// Follows a trigger of cleared lanes, and makes all as if it had played through to `place`.
    pub fn join(&mut self, place: Place, context: &Context) {
        self.locate(place, context);
        let late = self.samples_in(place.age, context);
        let is_on_time = (-ON_THE_SAMPLE..1.0 + ON_THE_SAMPLE).contains(&late);
        let start = if is_on_time { Start::Trigger(late.max(0.0)) } else { Start::Joined };
        // A seek to beyond the end of a build starts nothing.
        self.start = self.is_building.then_some(start);
    }

    /// Says once that lanes which a change has moved should fall back in step.
    #[inline]
    pub fn take_stillness(&mut self) -> bool {
        self.samples_until_still.take_if(|left| *left == 0).is_some()
    }

    pub fn locate(&mut self, place: Place, context: &Context) {
        self.lanes.locate(&self.slot, context, place);
        self.is_building = self.lanes.is_held();
        self.mark_in_step();
    }

    /// Begins a chunk, and returns the most samples that it may have.
    #[inline(always)]
    pub fn begin(&mut self, context: &Context) -> usize {
        let most = self.lanes.clock.begin(&context.time);
        if self.lanes.clock.take_ramp_end() {
            self.is_building = false;
            if self.lanes.clock.map().stops {
                self.stop();
            }
        }
        let to_hit = self.lanes.samples_to_hit().unwrap_or_else(|late| {
            self.start = self.start.or(Some(Start::Hit(late)));
            self.lanes.hit(late, context)
        });
        let to_still =
            self.samples_until_still.filter(|&left| left > 0 && self.lanes.clock.follows_song());
        most.min(to_hit).min(to_still.unwrap_or(usize::MAX))
    }

    /// Follows the chunk.
    #[inline(always)]
    pub fn advance(&mut self, len: usize) {
        self.samples_until_still = self.samples_until_still.map(|left| left.saturating_sub(len));
    }

    /// Whether it is outside a ramp that stops, and so passes its input.
    #[inline(always)]
    pub fn is_dry(&self) -> bool {
        !self.is_building && self.lanes.clock.map().stops
    }

    /// What stops after a gap plays no release.
    fn stop(&mut self) {
        self.lanes.release();
        if self.lanes.clock.map().ramp.gap().is_some() {
            self.lanes.pass_over(f64::MAX);
        }
    }

    fn mark_in_step(&mut self) {
        (self.samples_until_still, self.lanes.has_moved) = (None, false);
    }

    fn derive(&mut self, blend: SlotBlend, context: &Context) {
        let alone = |slot| context.blend([slot; 2], 0.0, context.settings.macros());
        let blend = self.only.map_or(blend, alone);
        self.has_news |= self.slot.update(blend, &[], context);
    }

    fn samples_in(&self, beats: f64, context: &Context) -> f64 {
        self.lanes.clock.map().samples_in(beats.abs(), &context.time).copysign(beats)
    }
}
