//! Which slot is edited, how that stays the one that is heard, and what can be done to whole slots.

use std::ops::Range;

use stickpoint_sound::{Cue, Document, Lane, MORPH_SOURCES, Param, Role, Settings, Slot, SlotId};

use super::{Change, Gesture, Session, keys_return};

impl Session {
    /// `slot` and `morph_slot`, while a morph between them is in use.
    pub fn morph_ends(&self, settings: &Settings) -> Option<[SlotId; 2]> {
        morph_ends(&self.state.document, settings, self.state.morphs)
    }

    /// Goes where the `slot` parameter has gone, but never away from a gesture or a cue. Says whether
    /// it did.
    pub(super) fn follow_slots(&mut self, settings: &Settings) -> bool {
        self.state.morphs |= is_morphing(settings);
        let is_of_slot = |it: &Gesture| it.knob.is_none_or(|knob| knob.is(Role::Ownable));
        let is_editing = self.gesture.as_ref().is_some_and(is_of_slot);
        let slot = settings.slot(Param::Slot);
        let has_moved = !is_editing
            && std::mem::replace(&mut self.followed, slot) != slot
            && slot != self.state.slot
            && self.state.cue.is_none();
        if has_moved {
            self.state.slot = slot;
            self.state.selection.clear();
        }
        has_moved
    }
}

impl Change {
    /// Edits `slot`, and moves no more parameters than it takes to hear it.
    pub fn choose_slot(&mut self, slot: SlotId) {
        if self.is_aside(slot) {
            // Its key's sentence is reached by no other way.
            self.cue.take_if(|_| keys_return(self.product, &self.shared));
            return self.show(slot);
        }
        (self.slot, self.cue) = (slot, None);
        let [morph, velocity] = [Param::Morph, Param::MorphVelocity].map(|p| self.shared[p]);
        if self.is_morph_slot(slot) {
            if morph == 0.0 && velocity <= 0.0 {
                self.shared.set(Param::Morph, 1.0);
            }
        } else {
            self.name(Param::Slot, slot);
            if morph == 1.0 && velocity >= 0.0 {
                self.shared.set(Param::Morph, 0.0);
            }
        }
    }

    /// Edits `slot`, whether or not it is heard.
    pub(in crate::model) fn show(&mut self, slot: SlotId) {
        if slot != self.slot {
            (self.slot, self.lane) = (slot, lane_near(&self.document[slot], self.lane));
        }
    }

    /// Copies the edited slot to the morph slot, and edits the copy.
    pub fn start_morph(&mut self) {
        let is_at_end = self.is_morph_slot(self.slot) || self.is_aside(self.slot);
        let from = if is_at_end { self.shared.slot(Param::Slot) } else { self.slot };
        // A slot cannot morph to itself, so the next empty one takes over, or else the next.
        let mut others = SlotId::ALL.into_iter().cycle().skip(from.number()).take(11);
        let spare = others.clone().find(|&slot| self.document[slot].is_empty()).or(others.next());
        let is_taken = |slot: SlotId| self.is_aside(slot) && !self.document[slot].is_empty();
        let named = Some(self.shared.slot(Param::MorphSlot))
            .filter(|&slot| slot != from && !is_taken(slot));
        if let Some(to) = named.or(spare) {
            self.name(Param::Slot, from);
            self.name(Param::MorphSlot, to);
            self.morphs = true;
            self.copy_slot(from, to);
        }
    }

    /// Edits the copy. The cues of `to` now play it. A copy of a cue's slot that has none gets one,
    /// on the next free phrase, so that it does not take the place of what plays around them.
    pub fn copy_slot(&mut self, from: SlotId, to: SlotId) {
        for document in [&mut self.document, &mut self.parked] {
            document[to] = document[from].clone();
        }
        self.recordings[to.index()] = self.recordings[from.index()].clone();
        let is_unplayed = to != self.shared.slot(Param::Slot) && !self.is_aside(to);
        if let Some((_, cue)) = self.cue_of(from).filter(|_| is_unplayed && self.is_aside(from)) {
            let Range { start, end } = cue.beats();
            let copy = Cue::new(to, self.free_phrase(end, |later| later - (end - start)), None);
            if copy.and_then(|copy| self.add_cue(copy)).is_err() {
                return self.show(to);
            }
        }
        self.choose_slot(to);
    }

    /// Puts a whole sound in the place of `id`, and edits it.
    pub fn fill_slot(&mut self, id: SlotId, slot: Slot) {
        self.lane = lane_near(&slot, self.lane);
        (self.document[id], self.parked[id]) = (slot.clone(), Slot::default());
        self.recordings[id.index()] = None;
        slot.own.iter().for_each(|(param, _)| self.own(id, param));
        if self.chosen_cue().is_none_or(|cue| cue.slot() != id) {
            self.choose_slot(id);
        }
    }

    /// The drawing that is being edited stays on the canvas, and cues go with their drawings.
    pub fn swap_slots(&mut self, one: SlotId, other: SlotId) {
        let swapped = |slot| {
            [[one, other], [other, one]].iter().find(|it| it[0] == slot).map_or(slot, |it| it[1])
        };
        // What the trigger plays must not become a cue's build.
        if self.is_aside(one) || self.is_aside(other) {
            self.name(Param::Slot, swapped(self.shared.slot(Param::Slot)));
        }
        self.edit_cues(|_, cue| Cue::new(swapped(cue.slot()), cue.beats(), cue.every()).ok());
        for document in [&mut self.document, &mut self.parked] {
            (document[one], document[other]) = (document[other].clone(), document[one].clone());
        }
        self.recordings.swap(one.index(), other.index());
        if self.cue.is_some() {
            self.slot = swapped(self.slot);
        } else if self.slot == one || self.slot == other {
            self.choose_slot(swapped(self.slot));
        }
    }

    /// Its cues go too. Clearing the morph slot ends the morph.
    pub fn clear_slot(&mut self, slot: SlotId) {
        if self.is_morph_slot(slot) {
            self.morphs = false;
            MORPH_SOURCES.into_iter().for_each(|source| self.shared.set(source, 0.0));
            self.slot = self.shared.slot(Param::Slot);
        }
        if self.chosen_cue().is_some_and(|cue| cue.slot() == slot) {
            self.choose_cue(None);
        }
        self.edit_cues(|_, cue| (cue.slot() != slot).then_some(cue));
        (self.document[slot], self.parked[slot]) = (Slot::default(), Slot::default());
        self.recordings[slot.index()] = None;
    }

    /// The shown slot, with the other end if it is one of a morph.
    pub fn shown_slots(&self) -> Vec<SlotId> {
        let ends = self.morph_ends();
        ends.filter(|ends| ends.contains(&self.slot)).map_or(vec![self.slot], Vec::from)
    }

    pub(super) fn is_morph_slot(&self, slot: SlotId) -> bool {
        self.morph_ends().is_some_and(|[_, to]| to == slot)
    }

    pub(super) fn morph_ends(&self) -> Option<[SlotId; 2]> {
        morph_ends(&self.document, &self.shared, self.morphs)
    }

    fn name(&mut self, param: Param, slot: SlotId) {
        self.shared.set(param, slot.number() as f64);
    }
}

/// `lane` if it is on in `slot`, or else the first that is.
pub(super) fn lane_near(slot: &Slot, lane: Lane) -> Lane {
    [lane].into_iter().chain(Lane::ALL).find(|&lane| slot[lane].is_some()).unwrap_or(Lane::Amp)
}

fn morph_ends(document: &Document, settings: &Settings, is_set_up: bool) -> Option<[SlotId; 2]> {
    let [from, to] = [Param::Slot, Param::MorphSlot].map(|param| settings.slot(param));
    let is_in_use = is_morphing(settings) || (is_set_up && document[to].is_drawn());
    (from != to && is_in_use).then_some([from, to])
}

pub fn is_morphing(settings: &Settings) -> bool {
    MORPH_SOURCES.into_iter().any(|source| settings[source] != 0.0)
}
