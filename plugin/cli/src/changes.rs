//! The changes that `render` and `convert` make to a preset: its parameters and its slots.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use stickpoint_engine::Triggers;
use stickpoint_library::import::Imported;
use stickpoint_library::{Preset, SlotSound, product_id};
use stickpoint_sound::{Document, Group, Param, Product, Settings, SlotId, TimeUnit};

use crate::arguments::{self, Setting};
use crate::console::{self, could_not};
use crate::envelopes::Reading;
use crate::presets;

#[derive(Args)]
pub struct Changes {
    /// Change a parameter by its id or its name, as in wave=sine, or a slot's own value, as in 2:gain=-6dB; may be repeated
    #[arg(short, long, value_name = "[SLOT:]ID=VALUE", value_parser = arguments::setting)]
    set: Vec<Setting>,
    /// Load a preset or a file into a slot, as in 2=Snare; may be repeated
    #[arg(long, value_name = "SLOT=PRESET", value_parser = arguments::slot_and_preset)]
    into: Vec<(SlotId, PathBuf)>,
    /// Take only this slot, by its number or its label, as a sound of its own
    #[arg(long, value_name = "SLOT")]
    slot: Option<String>,
}

impl Changes {
    pub fn sets_or_loads(&self) -> bool {
        !(self.set.is_empty() && self.into.is_empty())
    }

    pub fn takes_one_slot(&self) -> bool {
        self.slot.is_some()
    }

    /// Whether they load slots, of which none `plays`, and choose none of those.
    pub fn loads_in_vain(&self, plays: impl Fn(SlotId) -> bool) -> bool {
        !(self.into.is_empty()
            || self.chooses_slots()
            || self.into.iter().any(|(id, _)| plays(*id)))
    }

    /// Whether they say which slots play.
    pub fn chooses_slots(&self) -> bool {
        self.takes_one_slot() || self.set.iter().any(|set| set.param.spec().group == Group::Slots)
    }

    /// The files, or the names, of what is loaded into slots.
    pub fn sources(&self) -> impl Iterator<Item = &PathBuf> {
        self.into.iter().map(|(_, source)| source)
    }

    pub fn settings(&self) -> &[Setting] {
        &self.set
    }

    /// A parameter that is set, and that `product` lacks.
    fn foreign_to(&self, product: Product) -> Option<Param> {
        self.set.iter().map(|set| set.param).find(|param| !param.spec().products.contains(&product))
    }

    /// The instrument, unless a parameter that is set, or a preset that is loaded, is the effect's.
    pub fn product(&self) -> Product {
        let usual = Product::Instrument;
        let is_effect = |source: &PathBuf| {
            // A pipe can be read only once.
            let is_pipe = source == "-" || (source.exists() && !source.is_file());
            !is_pipe
                && matches!(presets::find(source, usual), Ok(Imported::Preset(it)) if it.needs_effect())
        };
        let needs_effect = self.foreign_to(usual).is_some() || self.sources().any(is_effect);
        if needs_effect { Product::Effect } else { usual }
    }

    pub fn check(&self, product: Product) -> Result<()> {
        let Some(param) = self.foreign_to(product) else { return Ok(()) };
        bail!("the {} has no parameter {}", product_id(product), param.spec().id)
    }

    pub fn set_shared(&self, settings: &mut Settings) {
        for Setting { param, value, .. } in self.shared() {
            settings.set(param, value);
        }
    }

    /// The shared values come first, so that what is loaded sounds under them as it does alone.
    pub fn apply(&self, mut preset: Preset, product: Product) -> Result<Preset> {
        let was_once = preset.settings.is_on(Param::TriggerOnce);
        self.set_shared(&mut preset.settings);
        if was_once && self.ends_once() {
            tell_of_shorter_loop(&preset, product);
        }
        for (id, source) in &self.into {
            let loaded = load(source, product)?;
            let SlotSound { slot, notes } = match preset.is_cued(product, *id) {
                true => loaded.to_cued_slot(&preset.settings),
                false => loaded.to_slot(product, &preset.settings),
            };
            preset.document[*id] = slot;
            for note in notes {
                console::tell(format_args!("note: slot {}: {note}", id.number()));
            }
        }
        let alone = self.slot_of(&preset)?;
        if alone.is_some() && !preset.document.cues.is_empty() {
            console::tell(format_args!("note: --slot leaves out the cues of {}", preset.name));
        }
        for Setting { param, .. } in self.shared() {
            match alone {
                Some(slot) => preset.document[slot].own.set(param, None),
                None => tell_owners(&preset.document, param),
            }
        }
        for &Setting { slot, param, value } in &self.set {
            slot.into_iter().for_each(|slot| preset.document[slot].own.set(param, Some(value)));
        }
        let Some(alone) = alone else { return Ok(preset) };
        // Taking a slot out of its cue sets its ramp and its trigger, but not those that are asked for.
        let mut preset = preset.only_slot(alone);
        let own = self.set.iter().copied().filter(|set| set.slot == Some(alone));
        for Setting { param, value, .. } in self.shared().chain(own) {
            if param.spec().group != Group::Slots {
                preset.settings.set(param, value);
            }
        }
        Ok(preset)
    }

    /// The one slot that is taken.
    pub fn slot_of(&self, preset: &Preset) -> Result<Option<SlotId>> {
        self.slot.as_deref().map(|slot| find_slot(preset, slot)).transpose()
    }

    fn shared(&self) -> impl Iterator<Item = Setting> {
        let once = Setting { slot: None, param: Param::TriggerOnce, value: 0.0 };
        let set = self.set.iter().copied().filter(|set| set.slot.is_none());
        set.chain(self.ends_once().then_some(once))
    }

    /// Under Once a rate or a feel would do nothing, so setting one switches that off, unless it is set too.
    fn ends_once(&self) -> bool {
        let sets = |param: Param| self.set.iter().any(|set| set.param == param);
        (sets(Param::TriggerRate) || sets(Param::TriggerFeel)) && !sets(Param::TriggerOnce)
    }
}

/// Bare envelopes play with default parameters, as they do alone.
fn load(source: &Path, product: Product) -> Result<Preset> {
    match presets::find(source, product)? {
        Imported::Preset(preset) => Ok(*preset),
        found => {
            let mut envelopes = Reading::default().take(found, source, true)?;
            envelopes.check_playable(true).with_context(|| could_not("play", source))?;
            envelopes.drop_redeclared();
            Ok(envelopes.to_preset(product, &Settings::default(), SlotId::FIRST))
        }
    }
}

/// A number comes before a label that is one. Case does not matter in a label.
fn find_slot(preset: &Preset, text: &str) -> Result<SlotId> {
    let Preset { name, document, .. } = preset;
    let used = || SlotId::ALL.into_iter().filter(|&slot| !document[slot].is_empty());
    let label = |slot: SlotId| document[slot].label.as_str();
    let is_meant = |&slot: &SlotId| presets::loosely(label(slot)) == presets::loosely(text);
    // A preset without any lane still sounds, from its first slot.
    let is_playable = |&slot: &SlotId| slot == preset.main_slot() || !document[slot].is_empty();
    let found = arguments::slot(text).ok().filter(is_playable).or_else(|| used().find(is_meant));
    let Some(slot) = found else {
        let describe =
            |slot: SlotId| format!("{} {}", slot.number(), label(slot)).trim().to_owned();
        let slots = Vec::from_iter(SlotId::ALL.into_iter().filter(is_playable).map(describe));
        bail!("{name} has nothing in slot {text}, only in {}", slots.join(", "));
    };
    Ok(slot)
}

/// A sound that was made for Once has its rate in its loops, which go on between slower triggers.
fn tell_of_shorter_loop(preset: &Preset, product: Product) {
    let slot = preset.main_slot();
    let settings = preset.document.settings_of(slot, &preset.settings);
    let Some(Triggers::Every(period)) = Triggers::of(product, &settings, 4.0) else { return };
    let passes = preset.document[slot].lanes.iter().filter_map(|(lane, envelope)| {
        Some(envelope.as_ref()?.loop_duration()? * settings[lane.spec().attack])
    });
    let speed = passes.reduce(f64::max).map(|pass| pass / period);
    if let Some(speed) = speed.filter(|&speed| speed < 0.999 * settings[Param::Speed])
        && settings.choice::<TimeUnit>(Param::TimeUnit) == TimeUnit::Beats
    {
        console::tell(format_args!(
            "note: {} loops by itself between these triggers; for one pass each, add --set speed={}",
            preset.name, speed as f32
        ));
    }
}

fn tell_owners(document: &Document, param: Param) {
    let owners = SlotId::ALL.into_iter().filter(|&slot| document[slot].own.get(param).is_some());
    let numbers = Vec::from_iter(owners.map(|slot| slot.number().to_string()));
    if let Some(first) = numbers.first() {
        let (id, numbers) = (param.spec().id, numbers.join(", "));
        console::tell(format_args!(
            "note: an own value hides {id} in slot {numbers}; change it with --set {first}:{id}=…"
        ));
    }
}
