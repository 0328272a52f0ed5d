//! Changes to the accelerando, each with whatever else it takes to be heard as it reads.

use stickpoint_engine::{Triggers, counts_beats};
use stickpoint_sound::{
    Choice, Feel, Lane, NoteValue, Param, Product, RampScope, Settings, SlotId, TriggerGrid,
};

use super::sentence::ramp_params;
use super::time::whole;
use super::{Change, Played, SLACK, Sentence, Shape, TimeBase, period};

/// A new build: its bars, and the beats of its last hits.
const BARS: f64 = 4.0;
const FASTEST: f64 = 0.125;

/// What a new build does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    Up,
    Down,
}

impl Change {
    pub fn sentence(&self) -> Sentence {
        self.sentence_of(self.slot)
    }

    pub fn sentence_of(&self, slot: SlotId) -> Sentence {
        let is_cued = self.is_aside(slot) || self.chosen_cue().is_some_and(|it| it.slot() == slot);
        let cue = self.cue_of(slot).filter(|_| is_cued).map(|(_, cue)| (cue, &self.bars));
        Sentence::read(self.product, &self.document[slot], &self.settings_of(slot), self.tempo, cue)
    }

    /// A ramp that lands and stops, in the shown slot. With `in_song` it has its place in the song.
    pub fn start_build(&mut self, is_slowing: bool, in_song: bool) {
        self.make_hits();
        self.count_beats();
        // A pattern of many steps is fast already.
        let pass = self.sentence().pass.filter(|pass| *pass <= 2.0 * SLACK);
        let fastest = pass.map_or(4.0, |pass| (pass / FASTEST).max(2.0));
        let mut ramp = Settings::default();
        ramp.set(if is_slowing { Param::AccelStart } else { Param::AccelEnd }, fastest);
        ramp.set(Param::AccelLength, BARS);
        for switch in [Param::AccelLand, Param::AccelInBars, Param::AccelStops] {
            ramp.set(switch, 1.0);
        }
        ramp_params().for_each(|param| self.set_alone(param, ramp[param]));
        if !self.has_other_ramp() && !self.is_aside(self.slot) {
            self.set(Param::AccelBar, ramp[Param::AccelBar]);
            self.set_scope(if in_song { RampScope::Song } else { RampScope::Note }, in_song);
        }
    }

    pub fn reset_ramp(&mut self) {
        ramp_params().for_each(|param| self.set(param, param.spec().default));
        self.share_if_equal(Param::AccelEnd);
        if !self.has_other_ramp() {
            for param in [Param::AccelScope, Param::AccelBar] {
                self.set(param, param.spec().default);
            }
        }
    }

    /// Whether another slot has a ramp of a different making, which has the same scope and bar.
    fn has_other_ramp(&self) -> bool {
        let is_other = |&slot: &SlotId| !self.has_shown_ramp(slot);
        self.others(&self.shown_slots()).filter(is_other).any(|it| self.sentence_of(it).is_ramp)
    }

    /// Whether an edit of the shown ramp is one of that slot's.
    fn has_shown_ramp(&self, slot: SlotId) -> bool {
        slot == self.slot || [slot, self.slot].iter().all(|&it| !self.owns(it, Param::AccelEnd))
    }

    /// Switches notes out or the repeats, which are made of the amp loop's passes.
    pub fn set_roll(&mut self, param: Param, value: f64) {
        self.set(param, value);
        // Without a ramp or a loop, each trigger sends one note, which has its uses.
        if value != 0.0 && (param == Param::Repeat || self.sentence().is_ramp) {
            self.loop_amp();
        }
    }

    /// Makes sure that there is a loop to speed up.
    pub fn make_hits(&mut self) {
        if self.sentence().pass.is_none() {
            self.loop_amp();
        }
    }

    /// An amp lane that nobody has drawn becomes a gate, or in the instrument a drum.
    fn loop_amp(&mut self) {
        if self.is_untouched() || self.lanes()[Lane::Amp].is_none() {
            self.count_beats();
            self.draw_amp(if self.product == Product::Effect {
                Shape::Gate(1)
            } else {
                Shape::Hits
            });
        }
        for slot in self.shown_slots() {
            self.loop_in_time(slot, Lane::Amp);
        }
    }

    /// With `needs_transport`, nothing else would trigger the effect.
    pub fn set_scope(&mut self, scope: RampScope, needs_transport: bool) {
        self.choose(Param::AccelScope, scope);
        match (scope, self.song()) {
            (RampScope::Song, None) if !needs_transport => {}
            (RampScope::Song, _) => self.use_transport(),
            (RampScope::Note, Some(_)) => self.trigger_after(self.sentence().beats),
            (RampScope::Note, None) => {}
        }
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

    /// It keeps the bar that it lands on, and the lanes that were as long as it follow.
    pub fn set_ramp_length(&mut self, beats: f64, is_musical: bool) {
        let before = self.sentence();
        self.store_length(beats, is_musical);
        let after = self.sentence();
        if let Some((old, new)) = before.bars.zip(after.bars).filter(|_| !self.has_other_ramp()) {
            self.set(Param::AccelBar, self.shared[Param::AccelBar] + old - new);
        }
        for slot in SlotId::ALL {
            if self.has_shown_ramp(slot) {
                self.stretch_rises(slot, before.beats, after.beats);
            }
        }
        self.make_room(before.beats);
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
        let is_restarted = self.shared.choice::<RampScope>(Param::AccelScope) == RampScope::Note;
        let beats = self.sentence().beats;
        if let Some(Triggers::Every(period)) = self.song().filter(|_| is_restarted)
            && (period * SLACK < beats || whole(period / old) == Some(1.0))
        {
            self.trigger_after(beats);
        }
    }

    /// The transport triggers as often as it can, with `beats` between two triggers.
    fn trigger_after(&mut self, beats: f64) {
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
