//! What starts a build: the song, a slot's key, or the trigger.

use stickpoint_engine::Triggers;
use stickpoint_sound::{Cue, Launch, Param, Product, RampScope, Settings, Slot, SlotKeys};

use super::Change;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A cue, or else a ramp in song scope.
    Song,
    /// In the effect, the key that plays its slot.
    Key,
    Trigger,
}

impl Place {
    pub fn all(product: Product) -> &'static [Self] {
        match product {
            Product::Instrument => &[Self::Trigger, Self::Song],
            Product::Effect => &[Self::Song, Self::Key, Self::Trigger],
        }
    }

    /// That of a slot which plays with `settings`.
    pub(super) fn of(product: Product, settings: &Settings, is_cue: bool, is_aside: bool) -> Self {
        let has_keys =
            product == Product::Effect && SlotKeys::Play == settings.choice(Param::SlotKeys);
        // Where keys return, the chosen slot is what they return to.
        let is_under_keys =
            settings.is_on(Param::SlotReturns) || Triggers::of(product, settings, 1.0).is_some();
        match settings.choice(Param::AccelScope) {
            _ if is_cue => Self::Song,
            _ if is_aside => Self::Key,
            RampScope::Song => Self::Song,
            RampScope::Note if has_keys && !is_under_keys => Self::Key,
            RampScope::Note => Self::Trigger,
        }
    }
}

impl Change {
    pub fn place(&self) -> Place {
        let is_cue = self.sentence().cue.is_some();
        Place::of(self.product, &self.settings(), is_cue, self.is_aside(self.slot))
    }

    /// The build keeps its length. A new cue comes after the `playhead`. The error is for the user to
    /// read.
    pub fn set_place(&mut self, place: Place, playhead: f64) -> Result<(), String> {
        let (beats, is_effect) = (self.sentence().beats, self.product == Product::Effect);
        match place {
            _ if place == self.place() => {}
            Place::Song if is_effect => {
                let beats = self.free_phrase(playhead, |end| end - beats);
                self.cue_ramp(beats)?;
            }
            Place::Song => self.choose(Param::AccelScope, RampScope::Song),
            Place::Key => {
                self.set_aside()?;
                self.choose(Param::SlotKeys, SlotKeys::Play);
                self.set(Param::SlotReturns, 1.0);
                self.leave_cue(beats);
                if !self.settings().is_on(Param::Launch) {
                    self.choose(Param::Launch, Launch::Quarter);
                }
            }
            Place::Trigger => {
                self.leave_cue(beats);
                self.set(Param::Slot, self.slot.number() as f64);
                self.choose(Param::AccelScope, RampScope::Note);
                if self.shared_triggers().is_some() {
                    self.trigger_after(beats);
                }
            }
        }
        Ok(())
    }

    /// Makes a cue of the shown slot's ramp.
    pub(super) fn cue_ramp(&mut self, beats: std::ops::Range<f64>) -> Result<(), String> {
        self.check_room()?;
        Cue::new(self.slot, beats.clone(), None)?;
        self.set_aside()?;
        self.add_cue(Cue::new(self.slot, beats, None)?)
    }

    /// Moves the build out of the slot that the trigger plays, and shows it in its new one.
    fn set_aside(&mut self) -> Result<(), String> {
        if self.is_aside(self.slot) {
            return Ok(());
        }
        let (from, to) = (self.slot, self.free_slot()?);
        self.document[to] = self.document[from].clone();
        self.own(to, Param::AccelEnd);
        self.own(to, Param::TimeUnit);
        if let Some(cue) = self.chosen_cue() {
            self.remove_build();
            self.show(to);
            return self.add_cue(Cue::new(to, cue.beats(), cue.every())?);
        }
        // A slot that stops with its ramp is nothing but the build, and must not go on without it.
        let stops = self.settings().is_on(Param::AccelStops);
        let build = std::mem::take(&mut self.document[to]);
        self.remove_build();
        self.set_alone(Param::Repeat, 0.0);
        if stops && (self.shared_triggers().is_some() || !self.is_untouched(from)) {
            self.document[from] = Slot::default();
        }
        self.document[to] = build;
        self.show(to);
        Ok(())
    }

    /// Drops the chosen cue. Its slot's own ramp then lasts those `beats`, lands and stops.
    fn leave_cue(&mut self, beats: f64) {
        let Some((index, _)) = self.chosen_cue().and(self.cue_of(self.slot)) else { return };
        self.own(self.slot, Param::AccelEnd);
        self.edit_cues(|at, cue| (at != index).then_some(cue));
        [Param::AccelLand, Param::AccelStops].into_iter().for_each(|it| self.set(it, 1.0));
        self.store_length(beats, true);
    }
}
