//! Which slot is edited, and how that stays the one that is heard.

use stickpoint_sound::{Param, Settings, SlotId};

use super::Session;

impl Session {
    /// `slot` and `morph_slot`, while a morph between them is in use.
    pub fn morph_ends(&self, settings: &Settings) -> Option<[SlotId; 2]> {
        let [from, to] = [Param::Slot, Param::MorphSlot].map(|param| settings.slot(param));
        let is_set_up = self.state.morphs && !self.state.document[to].is_empty();
        (from != to && (is_set_up || is_morphing(settings))).then_some([from, to])
    }

    /// Goes where the `slot` parameter has gone, but never away from a gesture. Says whether it did.
    pub(super) fn follow_slots(&mut self, settings: &Settings) -> bool {
        self.state.morphs |= is_morphing(settings);
        let is_drawing = self.gesture.is_some() && !self.is_turning();
        let slot = settings.slot(Param::Slot);
        let has_moved = !is_drawing
            && std::mem::replace(&mut self.followed, slot) != slot
            && slot != self.state.slot;
        if has_moved {
            self.state.slot = slot;
            self.state.selection.clear();
        }
        has_moved
    }
}

fn is_morphing(settings: &Settings) -> bool {
    settings[Param::Morph] != 0.0 || settings[Param::MorphVelocity] != 0.0
}
