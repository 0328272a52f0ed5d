//! Edits of a ramp, each with whatever else it takes to be heard as it reads.

use stickpoint_engine::{Triggers, counts_beats};
use stickpoint_sound::{Choice, Feel, NoteValue, Param, SlotId, TriggerGrid};

use super::time::whole;
use super::{Change, Place, Played, SLACK, Sentence, TimeBase, period};

impl Change {
    pub fn sentence(&self) -> Sentence {
        self.sentence_of(self.slot)
    }

    pub fn sentence_of(&self, slot: SlotId) -> Sentence {
        let cue = self.shown_cue_of(slot).map(|(_, cue)| (cue, &self.bars));
        Sentence::read(self.product, &self.document[slot], &self.settings_of(slot), self.tempo, cue)
    }

    /// Whether another slot has a ramp of a different making, which has the same scope and bar.
    pub(super) fn has_other_ramp(&self) -> bool {
        let is_other = |&slot: &SlotId| !self.has_shown_ramp(slot) && !self.is_aside(slot);
        self.others(&self.shown_slots()).filter(is_other).any(|it| self.sentence_of(it).is_ramp)
    }

    /// Whether an edit of the shown ramp is one of that slot's.
    fn has_shown_ramp(&self, slot: SlotId) -> bool {
        slot == self.slot || [slot, self.slot].iter().all(|&it| !self.owns(it, Param::AccelEnd))
    }

    /// Sets a parameter of the ramp, which keeps its length.
    pub fn set_in_ramp(&mut self, param: Param, value: f64) {
        let before = self.sentence();
        self.set(param, value);
        if whole(self.sentence().beats / before.beats) != Some(1.0) {
            self.store_length(before.beats, false);
        }
        self.make_room(before.beats);
    }

    /// Only a ramp in the host's time can have a gap, so one in the envelopes' time comes to land.
    pub fn set_gap(&mut self, beats: f64) {
        let (sentence, settings) = (self.sentence(), self.settings());
        let is_fitted = settings.is_on(Param::AccelEndsOn) && self.place() != Place::Song;
        if beats > 0.0 && sentence.cue.is_none() && !is_fitted && !counts_beats(&settings) {
            self.set_in_ramp(Param::AccelLand, 1.0);
        }
        self.set(Param::AccelGap, if is_fitted { beats } else { beats.min(sentence.beats / 2.0) });
    }

    /// It keeps the bar that it lands on, and the lanes that were as long as it follow.
    pub fn set_ramp_length(&mut self, beats: f64, is_musical: bool) {
        let before = self.sentence();
        if let Some(end) = before.cue.map(|cue| cue.beats().end) {
            return self.place_cue(end - beats..end);
        }
        let (bar, is_in_song) = (self.time_base().beats_per_bar, self.place() == Place::Song);
        let keeps_drop = is_in_song && !self.has_other_ramp();
        let end = self.bars.start_of(self.shared[Param::AccelBar] - 1.0) + before.beats;
        // Song scope starts on a bar line, and only a cue can start between two.
        let is_build = self.triggers() == Some(Triggers::Build);
        if keeps_drop
            && is_build
            && whole((end - beats) / bar).is_none()
            && self.cue_ramp(end - before.beats..end).is_ok()
        {
            return self.place_cue(end - beats..end);
        }
        self.store_length(beats, is_musical);
        let after = self.sentence();
        if keeps_drop {
            let later = ((before.beats - after.beats) / bar).round();
            self.set(Param::AccelBar, self.shared[Param::AccelBar] + later);
        }
        for slot in SlotId::ALL {
            if self.has_shown_ramp(slot) {
                self.stretch_rises(slot, before.beats, after.beats);
            }
        }
        self.make_room(before.beats);
    }

    /// The same in bars, which for a cue may be of several meters.
    pub fn set_ramp_bars(&mut self, bars: f64) {
        let beats = match self.sentence().cue.map(|cue| cue.beats().end) {
            Some(end) => end - self.bars_before(end, bars),
            None => bars * self.time_base().beats_per_bar,
        };
        self.set_ramp_length(beats, true);
    }

    /// The steady lanes that last the `old` beats come to last the `new`.
    pub(super) fn stretch_rises(&mut self, slot: SlotId, old: f64, new: f64) {
        let settings = self.settings_of(slot);
        let beat = TimeBase::new(&settings, self.tempo).beat();
        self.redraw(slot, |lane, draft| {
            let held = Played::new(&draft.like, lane, &settings).held() / beat;
            if draft.like.is_steady() && whole(held / old) == Some(1.0) {
                draft.scale_time(0, draft.held_end(), new / old);
            }
        });
    }

    /// A ramp that would have to start before the song is shortened.
    pub fn land_on(&mut self, bar: f64) {
        if self.sentence().bars.is_some_and(|bars| bars > bar - 1.0) {
            self.set_ramp_length((bar - 1.0) * self.time_base().beats_per_bar, true);
        }
        self.set(Param::AccelBar, bar - self.sentence().bars.unwrap_or(0.0));
    }

    pub(super) fn store_length(&mut self, beats: f64, is_musical: bool) {
        let bars =
            whole(beats / self.time_base().beats_per_bar).filter(|it| is_musical && *it >= 1.0);
        self.set(Param::AccelInBars, f64::from(bars.is_some()));
        self.set(Param::AccelLength, bars.unwrap_or(beats));
        if !counts_beats(&self.settings()) {
            // Envelope time is in proportion to the host's.
            let factor = beats / self.sentence().beats;
            self.set(Param::AccelLength, self.settings()[Param::AccelLength] * factor);
        }
    }

    /// Triggers that would restart the ramp, or that came at its `old` end, wait for its end.
    fn make_room(&mut self, old: f64) {
        let is_restarted = self.place() == Place::Trigger;
        let beats = self.sentence().beats;
        if let Some(Triggers::Every(period)) = self.shared_triggers().filter(|_| is_restarted)
            && (period * SLACK < beats || whole(period / old) == Some(1.0))
        {
            self.trigger_after(beats);
        }
    }

    /// The transport triggers as often as it can, with `beats` between two triggers.
    pub(super) fn trigger_after(&mut self, beats: f64) {
        self.choose(Param::TriggerGrid, TriggerGrid::Bar);
        self.choose(Param::TriggerFeel, Feel::Straight);
        let between = |value: NoteValue| period(&self.settings(), value, self.time_base());
        let value = NoteValue::ALL.iter().rfind(|&&value| between(value) * SLACK >= beats);
        self.set(Param::TriggerOnce, f64::from(value.is_none()));
        if let Some(&value) = value {
            self.choose(Param::TriggerRate, value);
        }
    }
}
