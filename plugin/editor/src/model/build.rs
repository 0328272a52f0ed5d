//! Makes a build, and takes it back.

use envelope_core::Envelope;
use stickpoint_engine::Triggers;
use stickpoint_sound::{
    Choice, Document, Lane, Param, Product, RampScope, RollRate, Settings, Slot, SlotId, SlotKeys,
    TimeUnit,
};

use super::sentence::ramp_params;
use super::session::keys_return;
use super::{Change, Draft, Levels, Place, Played, SLACK, Shape};

/// A new build: its bars, and the beats of its last hits.
pub const BARS: f64 = 4.0;
const FASTEST: f64 = 0.125;

/// What a new build does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Build {
    /// Hits that speed up, land and stop.
    Up,
    Down,
    TapeStop,
    /// What is drawn speeds up.
    Faster,
    Slower,
}

impl Build {
    pub fn keeps_drawing(self) -> bool {
        matches!(self, Self::Faster | Self::Slower)
    }
}

impl Change {
    /// In the effect it is a cue after the `playhead`, unless it is for what a key or a hit plays.
    /// The error is for the user to read.
    pub fn start_build(&mut self, build: Build, playhead: f64) -> Result<(), String> {
        let is_cue = match build {
            _ if self.product == Product::Instrument => false,
            Build::TapeStop => true,
            _ if self.place() == Place::Key => false,
            Build::Up | Build::Down => true,
            Build::Faster | Build::Slower => self.shared_triggers().is_some(),
        };
        if is_cue {
            return self.add_cue_after(build, playhead);
        }
        self.build_in_place(build);
        if !self.has_other_ramp() {
            self.choose(Param::AccelScope, RampScope::Note);
        }
        Ok(())
    }

    /// Gives the shown slot a new ramp.
    pub(super) fn build_in_place(&mut self, build: Build) {
        let mut ramp = Settings::default();
        if build.keeps_drawing() {
            ramp.set(Param::AccelEnd, if build == Build::Faster { 2.0 } else { 0.5 });
            ramp.set(Param::AccelLength, self.drawn_length());
        } else {
            self.make_hits();
            // A pattern of many steps is fast already.
            let pass = self.sentence().pass.map(|pass| pass / self.time_base().beat());
            let pass = pass.filter(|pass| *pass <= 2.0 * SLACK);
            let fastest = pass.map_or(4.0, |pass| (pass / FASTEST).max(2.0));
            ramp.set(
                if build == Build::Down { Param::AccelStart } else { Param::AccelEnd },
                fastest,
            );
            ramp.set(Param::AccelLength, BARS);
            for switch in [Param::AccelLand, Param::AccelInBars, Param::AccelStops] {
                ramp.set(switch, 1.0);
            }
        }
        ramp.set(Param::Roll, self.settings()[Param::Roll]);
        ramp_params().for_each(|param| self.set_alone(param, ramp[param]));
    }

    /// The envelope time of the longest lane that the ramp moves. A loop has no end, and counts as
    /// long as a build.
    fn drawn_length(&self) -> f64 {
        let (settings, bars) = (self.settings(), BARS * self.time_base().bar());
        let lengths = Lane::of(self.product).filter_map(|lane| {
            let envelope = self.document[self.slot][lane].as_ref().filter(|it| !it.is_steady())?;
            let played = Played::new(envelope, lane, &settings);
            Some((played.held(), played.pass().is_some()))
        });
        let time = match lengths.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((held, false)) if held > 0.0 => held,
            longest => longest.map_or(bars, |(held, _)| held.max(bars)),
        };
        time * settings[Param::Speed]
    }

    /// Makes sure that there is something to speed up. A sound that plays once is rolled, and only
    /// where nobody has drawn are hits drawn.
    fn make_hits(&mut self) {
        if self.sentence().pass.is_some() {
            return;
        }
        let slots = self.shown_slots();
        if slots.iter().all(|&slot| self.is_untouched(slot) || !self.document[slot].is_drawn()) {
            self.count_beats();
            for slot in slots {
                self.document[slot][Lane::Amp] = self.hits();
            }
        } else {
            self.set_alone(Param::Roll, RollRate::Quarter.index() as f64);
        }
    }

    /// A gate, or in the instrument a drum, in beats.
    fn hit_shape(&self) -> Option<Envelope> {
        let shape = if self.product == Product::Effect { Shape::Gate(1) } else { Shape::Hits };
        shape.envelope(Levels::new(self.product, Lane::Amp, &self.settings()), 1.0, 1.0)
    }

    /// What a build draws. Its release is shorter than the shape's, so that it is over on the drop,
    /// and can be told from a shape that the user chose.
    fn hits(&self) -> Option<Envelope> {
        let shorten = |it: &mut Draft| it.scale_time(it.held_end(), it.nodes.len() - 1, 0.5);
        Some(Draft::edited(&self.hit_shape()?, shorten))
    }

    /// Switches notes out or the repeats, which are made of the amp loop's passes.
    pub fn set_roll(&mut self, param: Param, value: f64) {
        self.set(param, value);
        // Without a ramp or a loop, each trigger sends one note, which has its uses.
        let needs_passes = value != 0.0 && (param == Param::Repeat || self.sentence().is_ramp);
        if !needs_passes || self.settings().is_on(Param::Roll) {
            return;
        }
        if self.is_untouched(self.slot) || self.lanes()[Lane::Amp].is_none() {
            self.count_beats();
            self.lanes()[Lane::Amp] = self.hits();
        }
        for slot in self.shown_slots() {
            self.loop_in_time(slot, Lane::Amp);
        }
    }

    /// Takes back all that a build added: its cue with its slot, or its ramp and the hits that it drew.
    pub fn remove_build(&mut self) {
        if let Some((index, _)) = self.chosen_cue().and(self.cue_of(self.slot)) {
            return self.remove_cue(index);
        }
        // Released builds drew the shape itself, and switched the transport on.
        let is_released = self.triggers() == Some(Triggers::Build);
        let hits = if is_released { self.hit_shape() } else { self.hits() };
        self.reset(ramp_params());
        self.share_if_equal(Param::AccelEnd);
        if !self.has_other_ramp() {
            self.reset([Param::AccelScope, Param::AccelBar]);
        }
        let mut slots = self.shown_slots();
        slots.retain(|&slot| self.document[slot][Lane::Amp] == hits);
        if slots.is_empty() {
            return;
        }
        if self.is_aside(self.slot) {
            return self.remove_key();
        }
        // In the effect, a further slot was made for the build, which then took the first one's place.
        let first = SlotId::FIRST;
        let is_further = !slots.contains(&first) && self.document[first].is_drawn();
        if self.product == Product::Effect && is_further && !self.is_aside(first) {
            self.erase_hits();
            return self.choose_slot(first);
        }
        self.undraw_hits(&slots);
        if is_released && self.others(&slots).all(|slot| self.is_aside(slot)) {
            self.reset([Param::Trigger, Param::TriggerOnce, Param::SwingSteps]);
        }
    }

    /// Puts a new instance's amp lane back, and its seconds unless other lanes count on beats.
    fn undraw_hits(&mut self, slots: &[SlotId]) {
        self.set_time_unit(slots, TimeUnit::Seconds);
        for &slot in slots {
            self.document[slot][Lane::Amp] = Document::initial(self.product)[Lane::Amp].clone();
        }
        if !slots.iter().all(|&slot| self.is_untouched(slot)) {
            self.set_time_unit(slots, TimeUnit::Beats);
        }
        self.share_if_equal(Param::TimeUnit);
    }

    /// The slot is empty again, unless the user has drawn in it.
    fn erase_hits(&mut self) {
        self.lanes()[Lane::Amp] = None;
        if !self.lanes().is_drawn() {
            *self.lanes() = Slot::default();
        }
    }

    /// With the last key's build, the keys stop playing slots.
    fn remove_key(&mut self) {
        self.erase_hits();
        if self.lanes().is_empty() {
            self.choose_cue(None);
        }
        if keys_return(self.product, &self.shared) && self.others(&[self.slot]).next().is_none() {
            self.choose(Param::SlotKeys, SlotKeys::Off);
            self.reset([Param::SlotReturns]);
        }
    }

    fn reset(&mut self, params: impl IntoIterator<Item = Param>) {
        params.into_iter().for_each(|param| self.set(param, param.spec().default));
    }
}
