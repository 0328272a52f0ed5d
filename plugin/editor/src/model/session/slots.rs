//! Which slot is edited, how that stays the one that is heard, and what can be done to whole slots.

use stickpoint_sound::{Document, Lane, Param, Role, Settings, Slot, SlotId};

use super::{Change, Gesture, Session};

/// The parameters that add up to how far a morph has gone.
pub const MORPH_SOURCES: [Param; 4] =
    [Param::Morph, Param::MorphVelocity, Param::MorphWheel, Param::MorphPressure];

impl Session {
    /// `slot` and `morph_slot`, while a morph between them is in use.
    pub fn morph_ends(&self, settings: &Settings) -> Option<[SlotId; 2]> {
        morph_ends(&self.state.document, settings, self.state.morphs)
    }

    /// Goes where the `slot` parameter has gone, but never away from a gesture. Says whether it did.
    pub(super) fn follow_slots(&mut self, settings: &Settings) -> bool {
        self.state.morphs |= is_morphing(settings);
        let is_of_slot = |it: &Gesture| it.knob.is_none_or(|knob| knob.is(Role::Ownable));
        let is_editing = self.gesture.as_ref().is_some_and(is_of_slot);
        let slot = settings.slot(Param::Slot);
        let has_moved = !is_editing
            && std::mem::replace(&mut self.followed, slot) != slot
            && slot != self.state.slot;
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
        self.slot = slot;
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

    /// Copies the edited slot to the morph slot, and edits the copy.
    pub fn start_morph(&mut self) {
        let is_at_end = self.is_morph_slot(self.slot);
        let from = if is_at_end { self.shared.slot(Param::Slot) } else { self.slot };
        // A slot cannot morph to itself, so the next empty one takes over, or else the next.
        let mut others = SlotId::ALL.into_iter().cycle().skip(from.number()).take(11);
        let spare = others.clone().find(|&slot| self.document[slot].is_empty()).or(others.next());
        let named = Some(self.shared.slot(Param::MorphSlot)).filter(|&slot| slot != from);
        if let Some(to) = named.or(spare) {
            self.name(Param::Slot, from);
            self.name(Param::MorphSlot, to);
            self.morphs = true;
            self.copy_slot(from, to);
        }
    }

    /// Edits the copy.
    pub fn copy_slot(&mut self, from: SlotId, to: SlotId) {
        for document in [&mut self.document, &mut self.parked] {
            document[to] = document[from].clone();
        }
        self.choose_slot(to);
    }

    /// Puts a whole sound in the place of `id`, and edits it.
    pub fn fill_slot(&mut self, id: SlotId, slot: Slot) {
        let is_on = |lane: &Lane| slot[*lane].is_some();
        self.lane = [self.lane].into_iter().chain(Lane::ALL).find(is_on).unwrap_or(Lane::Amp);
        (self.document[id], self.parked[id]) = (slot.clone(), Slot::default());
        slot.own.iter().for_each(|(param, _)| self.own(id, param));
        self.choose_slot(id);
    }

    /// The drawing that is being edited stays on the canvas.
    pub fn swap_slots(&mut self, one: SlotId, other: SlotId) {
        for document in [&mut self.document, &mut self.parked] {
            (document[one], document[other]) = (document[other].clone(), document[one].clone());
        }
        if self.slot == one || self.slot == other {
            self.choose_slot(if self.slot == one { other } else { one });
        }
    }

    /// Clearing the morph slot ends the morph.
    pub fn clear_slot(&mut self, slot: SlotId) {
        if self.is_morph_slot(slot) {
            self.morphs = false;
            MORPH_SOURCES.into_iter().for_each(|source| self.shared.set(source, 0.0));
            self.slot = self.shared.slot(Param::Slot);
        }
        (self.document[slot], self.parked[slot]) = (Slot::default(), Slot::default());
    }

    /// The shown slot, with the other end if it is one of a morph.
    pub fn shown_slots(&self) -> Vec<SlotId> {
        let ends = morph_ends(&self.document, &self.shared, self.morphs);
        ends.filter(|ends| ends.contains(&self.slot)).map_or(vec![self.slot], Vec::from)
    }

    fn is_morph_slot(&self, slot: SlotId) -> bool {
        morph_ends(&self.document, &self.shared, self.morphs).is_some_and(|[_, to]| to == slot)
    }

    fn name(&mut self, param: Param, slot: SlotId) {
        self.shared.set(param, slot.number() as f64);
    }
}

fn morph_ends(document: &Document, settings: &Settings, is_set_up: bool) -> Option<[SlotId; 2]> {
    let [from, to] = [Param::Slot, Param::MorphSlot].map(|param| settings.slot(param));
    let is_in_use = is_morphing(settings) || (is_set_up && document[to].is_drawn());
    (from != to && is_in_use).then_some([from, to])
}

pub fn is_morphing(settings: &Settings) -> bool {
    MORPH_SOURCES.into_iter().any(|source| settings[source] != 0.0)
}
