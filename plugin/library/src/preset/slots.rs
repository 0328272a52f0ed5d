//! A preset as a slot, and a slot as a preset.

use stickpoint_engine::Triggers;
use stickpoint_sound::{
    Cue, Document, Group, Label, Lane, MACROS, MORPH_SOURCES, Param, Product, Role, Settings, Slot,
    SlotId, TriggerSource,
};

use super::{Preset, product_id};
use crate::text::listed;

/// A preset, ready to take a slot's place.
#[derive(Clone, Debug, PartialEq)]
pub struct SlotSound {
    pub slot: Slot,
    /// What makes it sound otherwise there than alone, in clauses for the user to read.
    pub notes: Vec<String>,
}

impl Preset {
    /// The slot that is heard most before any key or controller has moved the morph.
    pub fn main_slot(&self) -> SlotId {
        let is_past_halfway = self.settings[Param::Morph] > 0.5;
        self.settings.slot(if is_past_halfway { Param::MorphSlot } else { Param::Slot })
    }

    /// The slot that sounds under `shared` as this preset's [main slot](Self::main_slot) does alone.
    /// If it has only cues, the longest comes, with a ramp of its length.
    ///
    /// It owns each value that differs, the time unit too, so neither its envelopes nor any other
    /// slot has to change.
    pub fn to_slot(&self, product: Product, shared: &Settings) -> SlotSound {
        let cue = self.longest_cue(|_| !self.document[self.main_slot()].is_drawn());
        let source = cue.map_or(self.main_slot(), Cue::slot);
        let mut notes = self.left_behind(source, product);
        if !self.document.cues.is_empty() {
            notes.push(format!("{} comes without its cues", self.name));
        }
        // Under another source, the trigger's details say nothing more.
        let has_other_source = self.settings[Param::Trigger] != shared[Param::Trigger];
        notes.extend(self.lost_values(product, shared, |param| {
            (has_other_source && param != Param::Trigger && is_of_trigger(param))
                || self.ignores_macro(source, param)
        }));
        if morphs(shared) {
            notes.push(format!("the morph that is set up acts on {} too", self.name));
        }
        let played = self.settings_without_cues(source);
        SlotSound { slot: self.owning(source, &played, product, shared), notes }
    }

    /// As [`Self::to_slot`], for a slot that a cue plays. The preset's build comes: its longest cue, or
    /// else its main slot. The cue gives it its time and its length.
    pub fn to_cued_slot(&self, shared: &Settings) -> SlotSound {
        let (product, cue) = (Product::Effect, self.longest_cue(|_| true));
        let source = cue.map_or(self.main_slot(), Cue::slot);
        let played = self.document.settings_of(source, &self.settings);
        let mut notes = self.left_behind(source, product);
        notes.extend(self.lost_values(product, shared, |param| {
            is_of_trigger(param)
                || matches!(param, Param::AccelScope | Param::AccelBar)
                || self.ignores_macro(source, param)
        }));
        let is_retriggered = match Triggers::of(product, &played, 4.0) {
            Some(triggers) => matches!(triggers, Triggers::Every(_)),
            None => played.choice::<TriggerSource>(Param::Trigger) != TriggerSource::Midi,
        };
        let mut lanes = Lane::ALL.into_iter().filter_map(|it| self.document[source][it].as_ref());
        let repeats = played.is_on(Param::Roll) || lanes.any(|lane| lane.loop_point().is_some());
        if cue.is_none() && is_retriggered && !repeats {
            notes.push(format!("{} has no loop, so a cue plays it only once", self.name));
        }
        SlotSound { slot: self.owning(source, &played, product, shared), notes }
    }

    /// One slot as a preset of its own, in which every key plays it and its own values are the shared
    /// ones. It is named by the slot's label. A cue's slot becomes a build of that cue's length.
    pub fn only_slot(&self, slot: SlotId) -> Self {
        let mut settings = self.settings_without_cues(slot);
        let is_reset = |param: Param| {
            let is_replaced = matches!(param, Param::Trigger | Param::AccelScope);
            chooses_slots(param) || (is_replaced && self.cue_of(slot).is_some())
        };
        for &param in Param::ALL.iter().filter(|&&param| is_reset(param)) {
            settings.set(param, param.spec().default);
        }
        let mut document = Document::default();
        document[SlotId::FIRST].lanes = self.document[slot].lanes.clone();
        let name = match self.document[slot].label.as_str().trim() {
            "" => format!("{} {}", self.name, slot.number()),
            label => label.to_owned(),
        };
        let (product, setup_resets) = (self.product, self.setup_resets.clone());
        let (description, tags) = Default::default();
        Self { name, description, tags, product, document, settings, setup_resets }
    }

    /// The slot `source`, under the preset's name, with what it takes to be `played` so.
    fn owning(
        &self,
        source: SlotId,
        played: &Settings,
        product: Product,
        shared: &Settings,
    ) -> Slot {
        let differing = Param::of(product).filter(|&param| played[param] != shared[param]);
        Slot {
            own: differing.map(|param| (param, played[param])).collect(),
            label: Label::fitted(&self.name),
            ..self.document[source].clone()
        }
    }

    fn left_behind(&self, source: SlotId, product: Product) -> Vec<String> {
        let (name, mut notes) = (&self.name, Vec::new());
        if let Some(other) = self.product.filter(|&other| other != product) {
            notes.push(format!("{name} was made for the {}", product_id(other)));
        }
        let is_left = |slot: SlotId| slot != source && !self.document[slot].is_empty();
        if morphs(&self.settings) && source == self.main_slot() {
            notes.push(format!("{name} comes as its slot {}, without its morph", source.number()));
        } else if SlotId::ALL.into_iter().any(is_left) {
            notes.push(format!("{name} comes as its slot {}, without the others", source.number()));
        }
        notes
    }

    /// Whether `param` is a macro without a tie in `slot`.
    fn ignores_macro(&self, slot: SlotId, param: Param) -> bool {
        MACROS.into_iter().zip(self.document[slot].tied_macros()).any(|it| it == (param, false))
    }

    /// Tells what loading the whole preset would change, and no slot can own.
    fn lost_values(
        &self,
        product: Product,
        shared: &Settings,
        is_irrelevant: impl Fn(Param) -> bool,
    ) -> Option<String> {
        let is_lost = |param: Param| {
            !(param.is(Role::Ownable) || chooses_slots(param) || is_irrelevant(param))
        };
        let values = self.values(product).into_iter();
        let lost = values.filter(|&(param, value)| value != shared[param] && is_lost(param));
        let lost = listed(lost.map(|(param, value)| {
            format!("{} ({})", param.spec().name, param.spec().format(value))
        }));
        (!lost.is_empty())
            .then(|| format!("{} comes without what all slots share: {lost}", self.name))
    }
}

fn is_of_trigger(param: Param) -> bool {
    matches!(param.spec().group, Group::Trigger | Group::Detector)
}

fn chooses_slots(param: Param) -> bool {
    param == Param::SlotReturns || (param.spec().group == Group::Slots && !param.is(Role::Setup))
}

fn morphs(settings: &Settings) -> bool {
    settings[Param::Slot] != settings[Param::MorphSlot]
        && MORPH_SOURCES.into_iter().any(|source| settings.is_on(source))
}
