//! Where a value is written: to the host's parameter, or to a slot's own values.
//!
//! It goes to the slot if the slot owns it, and else to the host. An action that is about one sound,
//! such as a fit, first makes its slot own whatever another slot would hear change. So does every
//! edit of a slot that is set aside for cues or keys.

use stickpoint_sound::{
    Choice, Document, Group, Neutral, OwnValues, Page, Param, Role, Settings, Slot, SlotId,
};

use super::{Change, Session};

/// What is owned together with `param`. A part of a ramp would be of no use alone.
fn family(param: Param) -> impl Iterator<Item = Param> {
    let is_of_ramp = |param: Param| param.spec().page == Page::Accelerando;
    let is_kin = move |&other: &Param| other == param || (is_of_ramp(param) && is_of_ramp(other));
    let ownable = move |other: &Param| param.is(Role::Ownable) && other.is(Role::Ownable);
    Param::ALL.iter().copied().filter(is_kin).filter(ownable)
}

fn owns(slot: &Slot, param: Param) -> bool {
    !slot.own.is_empty() && family(param).any(|member| slot.own.get(member).is_some())
}

fn others<'a>(document: &'a Document, slots: &'a [SlotId]) -> impl Iterator<Item = SlotId> + 'a {
    SlotId::ALL.into_iter().filter(|slot| !slots.contains(slot) && !document[*slot].is_empty())
}

impl Session {
    /// Whether the shown slot has `param` to itself, where it could also share it.
    pub fn owns(&self, param: Param) -> bool {
        owns(self.lanes(), param) && !self.is_always_own(param)
    }

    /// The sentence of a slot that plays over the chosen one is its own as a matter of course.
    fn is_always_own(&self, param: Param) -> bool {
        let is_keyed = self.slot() != self.followed && !self.state.morphs;
        (self.cue().is_some() || is_keyed) && param.spec().page == Page::Accelerando
    }

    /// Whether the user has a choice between sharing `param` and owning it.
    pub fn may_own(&self, param: Param) -> bool {
        param.is(Role::Ownable)
            && !self.is_always_own(param)
            && (self.owns(param) || others(self.document(), &[self.slot()]).next().is_some())
    }
}

impl Change {
    /// What the shown slot plays with.
    pub fn settings(&self) -> Settings {
        self.settings_of(self.slot)
    }

    pub fn shared(&self) -> &Settings {
        &self.shared
    }

    pub fn settings_of(&self, slot: SlotId) -> Settings {
        self.document.settings_of(slot, &self.shared)
    }

    pub fn owns(&self, slot: SlotId, param: Param) -> bool {
        owns(&self.document[slot], param)
    }

    /// As the parameter's control does.
    pub fn set(&mut self, param: Param, value: f64) {
        self.write(self.slot, param, value);
    }

    pub fn choose(&mut self, param: Param, option: impl Choice) {
        self.set(param, option.index() as f64);
    }

    /// For the shown slot, and no other. The two ends of a morph keep one time, though.
    pub fn set_alone(&mut self, param: Param, value: f64) {
        let is_timing = param == Param::TimeUnit || param.spec().page == Page::Accelerando;
        self.set_for(&if is_timing { self.shown_slots() } else { vec![self.slot] }, param, value);
    }

    /// As [`Self::set_alone`], for each parameter in which `wanted` differs.
    pub fn set_all_alone(&mut self, wanted: &Settings) {
        let before = self.settings();
        for param in Param::of(self.product).filter(|&param| wanted[param] != before[param]) {
            self.set_alone(param, wanted[param]);
        }
    }

    /// For `slots`, and no others.
    pub fn set_for(&mut self, slots: &[SlotId], param: Param, value: f64) {
        if slots.iter().all(|&slot| self.settings_of(slot)[param] == value) {
            return;
        }
        let shares =
            |slot: SlotId| self.members(param).any(|it| self.document[slot].own.get(it).is_none());
        let disturbs = self.others(slots).any(|slot| shares(slot) && self.hears(slot, param));
        for &slot in slots {
            let is_shared = !self.owns(slot, param) && !self.claims(slot, param);
            if disturbs && param.is(Role::Ownable) && is_shared {
                self.own(slot, param);
                self.has_claimed = true;
            }
            self.write(slot, param, value);
        }
    }

    /// Gives `param` back to the host. The drawings keep their timing and their pitches.
    pub fn share(&mut self, slot: SlotId, param: Param) {
        self.convert(param, |change| {
            family(param).for_each(|member| change.document[slot].own.set(member, None));
        });
    }

    pub fn share_all(&mut self, slot: SlotId) {
        self.document[slot].own.clone().iter().for_each(|(param, _)| self.share(slot, param));
        self.document[slot].own = OwnValues::default();
    }

    /// Gives `param` back, if that changes nothing.
    pub fn share_if_equal(&mut self, param: Param) {
        let settings = self.settings();
        if family(param).all(|member| settings[member] == self.shared[member]) {
            self.share(self.slot, param);
        }
    }

    /// The slots in use, but for `slots`.
    pub fn others<'a>(&'a self, slots: &'a [SlotId]) -> impl Iterator<Item = SlotId> + 'a {
        others(&self.document, slots)
    }

    /// Makes the slot play with `wanted`, by owning what differs and can be heard.
    pub fn keep(&mut self, slot: SlotId, wanted: &Settings) {
        let settings = self.settings_of(slot);
        for &param in Param::ALL.iter().filter(|&&param| settings[param] != wanted[param]) {
            if self.owns(slot, param) || self.hears(slot, param) {
                self.document[slot].own.set(param, Some(wanted[param]));
            }
        }
    }

    /// Whether an edit of `param` is for `slot` alone. The output's knobs are the whole plugin's.
    pub fn claims(&self, slot: SlotId, param: Param) -> bool {
        param.is(Role::Ownable) && param.spec().page != Page::Output && self.is_aside(slot)
    }

    fn write(&mut self, slot: SlotId, param: Param, value: f64) {
        if self.claims(slot, param) && self.settings_of(slot)[param] != value {
            self.own(slot, param);
        }
        if self.owns(slot, param) {
            self.document[slot].own.set(param, Some(value));
        } else {
            self.shared.set(param, value);
        }
    }

    /// Those of `param`'s family that this plugin has.
    fn members(&self, param: Param) -> impl Iterator<Item = Param> + use<> {
        let product = self.product;
        family(param).filter(move |member| member.spec().products.contains(&product))
    }

    /// Gives `param` to `slot`, at its present value.
    pub fn own(&mut self, slot: SlotId, param: Param) {
        let settings = self.settings_of(slot);
        for member in self.members(param) {
            self.document[slot].own.set(member, Some(settings[member]));
        }
    }

    /// Whether `param` has a part in the slot's sound, or would once its lanes are switched on.
    fn hears(&self, slot: SlotId, param: Param) -> bool {
        let is_in_use = !self.document[slot].is_empty() || self.parked[slot].is_drawn();
        let Group::Lane(lane) = param.spec().group else { return is_in_use };
        let is_drawn = self.document[slot][lane].is_some() || self.parked[slot][lane].is_some();
        let is_end = lane.spec().scales.iter().any(|(ends, _)| ends.contains(&param));
        (is_drawn || (is_in_use && lane.neutral() == Neutral::Top))
            && (!is_end || self.settings_of(slot).range(lane).params.contains(&param))
    }
}
