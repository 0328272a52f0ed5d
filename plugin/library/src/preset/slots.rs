//! A preset as a slot, and a slot as a preset.

use stickpoint_sound::{Document, Group, Label, Param, Product, Role, Settings, Slot, SlotId};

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
    ///
    /// It owns each value that differs, the time unit too, so neither its envelopes nor any other
    /// slot has to change.
    pub fn to_slot(&self, product: Product, shared: &Settings) -> SlotSound {
        let source = self.main_slot();
        let played = self.document.settings_of(source, &self.settings);
        let differing = Param::of(product).filter(|&param| played[param] != shared[param]);
        let slot = Slot {
            own: differing.map(|param| (param, played[param])).collect(),
            label: Label::fitted(&self.name),
            ..self.document[source].clone()
        };
        SlotSound { slot, notes: self.differences(product, shared) }
    }

    /// One slot as a preset of its own, in which every key plays it and its own values are the shared
    /// ones. It is named by the slot's label.
    pub fn only_slot(&self, slot: SlotId) -> Self {
        let mut settings = self.document.settings_of(slot, &self.settings);
        for &param in Param::ALL.iter().filter(|&&param| chooses_slots(param)) {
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

    fn differences(&self, product: Product, shared: &Settings) -> Vec<String> {
        let (name, source, mut notes) = (&self.name, self.main_slot(), Vec::new());
        if let Some(other) = self.product.filter(|&other| other != product) {
            notes.push(format!("{name} was made for the {}", product_id(other)));
        }
        let is_left = |slot: SlotId| slot != source && !self.document[slot].is_empty();
        if morphs(&self.settings) {
            notes.push(format!("{name} comes as its slot {}, without its morph", source.number()));
        } else if SlotId::ALL.into_iter().any(is_left) {
            notes.push(format!("{name} comes as its slot {}, without the others", source.number()));
        }
        let lost = listed(self.lost_values(product, shared).map(|(param, value)| {
            format!("{} ({})", param.spec().name, param.spec().format(value))
        }));
        if !lost.is_empty() {
            notes.push(format!("{name} comes without what all slots share: {lost}"));
        }
        if morphs(shared) {
            notes.push(format!("the morph that is set up acts on {name} too"));
        }
        notes
    }

    /// What loading the whole preset would change, and no slot can own.
    fn lost_values(
        &self,
        product: Product,
        shared: &Settings,
    ) -> impl Iterator<Item = (Param, f64)> {
        // Under another source, the trigger's details say nothing more.
        let has_other_source = self.settings[Param::Trigger] != shared[Param::Trigger];
        self.values(product).into_iter().filter(move |&(param, value)| {
            let is_detail = param != Param::Trigger
                && matches!(param.spec().group, Group::Trigger | Group::Detector);
            let is_told_otherwise = chooses_slots(param) || (has_other_source && is_detail);
            let is_lost = !(param.is(Role::Ownable) || is_told_otherwise);
            is_lost && value != shared[param]
        })
    }
}

fn chooses_slots(param: Param) -> bool {
    param.spec().group == Group::Slots && !param.is(Role::Setup)
}

fn morphs(settings: &Settings) -> bool {
    let sources = [Param::Morph, Param::MorphVelocity, Param::MorphWheel, Param::MorphPressure];
    settings[Param::Slot] != settings[Param::MorphSlot]
        && sources.into_iter().any(|source| settings.is_on(source))
}
