//! The song's cues, and which of them is edited.
//!
//! The chosen cue's slot is the shown one. Choosing it moves no parameter, so what plays around the
//! cue stays as it is.

use std::ops::Range;

use stickpoint_sound::{Cue, Cues, Document, MAX_CUES, Param, Product, Settings, SlotId, SlotKeys};

use super::{Change, Session};
use crate::model::{Place, Sentence, has_sentence};

/// Whether keys play slots over the chosen one, which then comes back.
pub fn keys_return(product: Product, settings: &Settings) -> bool {
    product == Product::Effect
        && settings.is_on(Param::SlotReturns)
        && SlotKeys::Play == settings.choice(Param::SlotKeys)
}

/// Whether only cues play `slot`, or keys that give way again. The trigger never does.
fn is_aside(
    product: Product,
    document: &Document,
    settings: &Settings,
    morph_ends: Option<[SlotId; 2]>,
    slot: SlotId,
) -> bool {
    let is_triggered =
        slot == settings.slot(Param::Slot) || morph_ends.is_some_and(|ends| ends.contains(&slot));
    let is_cued = document.cues.as_slice().iter().any(|cue| cue.slot() == slot);
    product == Product::Effect && !is_triggered && (is_cued || keys_return(product, settings))
}

fn cue_at(document: &Document, index: Option<usize>) -> Option<Cue> {
    document.cues.as_slice().get(index?).copied()
}

impl Session {
    /// The chosen cue's place among the cues.
    pub fn cue(&self) -> Option<usize> {
        self.state.cue
    }

    pub fn chosen_cue(&self) -> Option<Cue> {
        cue_at(self.document(), self.cue())
    }

    /// Whether what is shown is played by a cue or by a key that gives way again, and not by the trigger.
    pub fn is_aside(&self, settings: &Settings) -> bool {
        let ends = self.morph_ends(settings);
        self.cue().is_some() || is_aside(self.product, self.document(), settings, ends, self.slot())
    }

    pub fn place(&self, settings: &Settings) -> Place {
        Place::of(self.product, settings, self.cue().is_some(), self.is_aside(settings))
    }

    pub fn has_sentence(&self, settings: &Settings) -> bool {
        self.cue().is_some() || has_sentence(settings)
    }

    /// That of the shown slot, which plays with `settings`.
    pub fn sentence(&self, settings: &Settings) -> Sentence {
        let cue = self.chosen_cue().map(|cue| (cue, &self.bars));
        Sentence::read(self.product, self.lanes(), settings, self.tempo, cue)
    }
}

impl Change {
    pub fn chosen_cue(&self) -> Option<Cue> {
        cue_at(&self.document, self.cue).filter(|cue| cue.slot() == self.slot)
    }

    /// Of the cues that play `slot`, the chosen one or else the first.
    pub(in crate::model) fn cue_of(&self, slot: SlotId) -> Option<(usize, Cue)> {
        let cues = self.document.cues.as_slice().iter().copied().enumerate();
        let cues = cues.filter(|(_, cue)| cue.slot() == slot && self.product == Product::Effect);
        cues.min_by_key(|&(index, _)| Some(index) != self.cue)
    }

    pub fn is_aside(&self, slot: SlotId) -> bool {
        is_aside(self.product, &self.document, &self.shared, self.morph_ends(), slot)
    }

    /// Shows the cue's slot, or without one the slot that plays around the cues.
    pub fn choose_cue(&mut self, index: Option<usize>) {
        let cue = cue_at(&self.document, index);
        self.show(cue.map_or(self.shared.slot(Param::Slot), Cue::slot));
        self.cue = cue.and(index);
    }

    /// Adds a cue, and chooses it.
    pub fn add_cue(&mut self, cue: Cue) -> Result<(), String> {
        self.check_room()?;
        let cues = self.document.cues.as_slice();
        let index = cues.len();
        self.document.cues = Cues::new(cues.iter().copied().chain([cue]))?;
        self.choose_cue(Some(index));
        Ok(())
    }

    pub(in crate::model) fn check_room(&self) -> Result<(), String> {
        let has_room = self.document.cues.as_slice().len() < MAX_CUES;
        has_room.then_some(()).ok_or_else(|| format!("A song holds at most {MAX_CUES} cues."))
    }

    /// Adds a cue with an empty slot of its own, and chooses it.
    pub(in crate::model) fn add_empty_cue(&mut self, beats: Range<f64>) -> Result<(), String> {
        self.add_cue(Cue::new(self.free_slot()?, beats, None)?)
    }

    /// The shown slot if nothing uses it, or else the first such.
    pub fn free_slot(&self) -> Result<SlotId, String> {
        let is_free = |&slot: &SlotId| {
            self.document[slot].is_empty()
                && !self.parked[slot].is_drawn()
                && self.cue_of(slot).is_none()
                && slot != self.shared.slot(Param::Slot)
                && !self.is_morph_slot(slot)
        };
        let slot = [self.slot].into_iter().chain(SlotId::ALL).find(is_free);
        slot.ok_or_else(|| "All twelve slots are in use. Clear one, or copy a cue.".to_owned())
    }

    /// A slot that was there only for this cue goes with it.
    pub fn remove_cue(&mut self, index: usize) {
        let Some(slot) = cue_at(&self.document, Some(index)).map(Cue::slot) else { return };
        let was_chosen = self.cue == Some(index);
        self.edit_cues(|at, cue| (at != index).then_some(cue));
        let has_key = self.shared.is_on(Param::SlotKeys);
        let is_played = slot == self.shared.slot(Param::Slot) || self.is_morph_slot(slot);
        if self.cue_of(slot).is_none() && !is_played && !has_key {
            self.clear_slot(slot);
        }
        if was_chosen {
            self.choose_cue(self.cue_of(slot).map(|(index, _)| index));
        }
    }

    /// Replaces or drops each cue. The chosen one stays so, if it is left.
    pub(in crate::model) fn edit_cues(&mut self, edit: impl Fn(usize, Cue) -> Option<Cue>) {
        let cues = self.document.cues.as_slice().iter().enumerate();
        let left: Vec<_> = cues.filter_map(|(at, &cue)| Some((at, edit(at, cue)?))).collect();
        self.cue = left.iter().position(|&(at, _)| Some(at) == self.cue);
        self.document.cues = Cues::new(left.into_iter().map(|(_, cue)| cue)).unwrap_or_default();
    }

    /// The cue that `slot` is shown with: the chosen one, or its first if only cues play it.
    pub fn shown_cue_of(&self, slot: SlotId) -> Option<(usize, Cue)> {
        let has_only_cues = self.is_aside(slot) && !keys_return(self.product, &self.shared);
        self.cue_of(slot).filter(|&(index, _)| self.cue == Some(index) || has_only_cues)
    }
}
