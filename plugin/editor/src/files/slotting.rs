//! Loads a preset into one slot, and makes a preset of one.

use stickpoint_library::Preset;
use stickpoint_sound::{Document, Group, Param, Product, Role, Settings, SlotId, SlotKeys};

use super::placing::sentence;
use crate::model::{Change, is_morphing};
use crate::scene::Scene;

/// One step of undo. Returns what the user should know of it.
pub fn load(scene: &mut Scene, slot: SlotId, preset: &Preset) -> String {
    let (product, mut notes) = (scene.product, Vec::new());
    let had_keys = scene.settings.is_on(Param::SlotKeys);
    scene.change(|change| {
        if change.is_aside(slot) && change.shown_cue_of(slot).is_some() {
            notes = fill_cue(change, slot, preset);
            return;
        }
        match product {
            Product::Effect => take_trigger(change, slot, preset),
            Product::Instrument => start_kit(change, slot, preset),
        }
        let sound = preset.to_slot(product, change.shared());
        change.fill_slot(slot, sound.slot);
        notes = sound.notes;
    });
    scene.session.select([]);
    scene.view.fit();
    let mut news = format!("{} is in slot {}.", preset.name, slot.number());
    if !had_keys && scene.settings.is_on(Param::SlotKeys) {
        let first = Param::SlotFirstKey.spec().format(scene.settings[Param::SlotFirstKey]);
        news += &format!(" The keys from {first} now play the slots.");
    }
    notes.iter().for_each(|note| news += &format!(" {}", sentence(note)));
    scene.tell(&news);
    news
}

/// Whether `preset` is made for a stretch of the song.
pub fn is_build(preset: &Preset) -> bool {
    let settings = preset.document.settings_of(preset.main_slot(), &preset.settings);
    settings[Param::AccelStart] != settings[Param::AccelEnd] || !preset.document.cues.is_empty()
}

/// The cue says when it plays, so the preset's trigger is left behind. The drop keeps its gap.
fn fill_cue(change: &mut Change, slot: SlotId, preset: &Preset) -> Vec<String> {
    let gap = change.settings_of(slot)[Param::AccelGap];
    let sound = preset.to_cued_slot(change.shared());
    change.fill_slot(slot, sound.slot);
    if !change.settings().is_on(Param::AccelGap) {
        change.set(Param::AccelGap, gap);
    }
    sound.notes
}

/// The effect's first sound also decides what all slots share, or nothing might trigger it.
fn take_trigger(change: &mut Change, slot: SlotId, preset: &Preset) {
    let fresh = Document::initial(change.product);
    if change.others(&[slot]).all(|other| change.document[other] == fresh[other]) {
        for (param, value) in preset.values(change.product) {
            if !param.is(Role::Ownable) && param.spec().group != Group::Slots {
                change.set(param, value);
            }
        }
    }
}

/// A drum beside another sound makes a kit, whose slots are played by their keys.
fn start_kit(change: &mut Change, slot: SlotId, preset: &Preset) {
    let is_drum = preset.tags.iter().any(|tag| tag.eq_ignore_ascii_case("drum"))
        || !preset
            .document
            .settings_of(preset.main_slot(), &preset.settings)
            .is_on(Param::PitchTracking);
    let is_free = |shared: &Settings| !shared.is_on(Param::SlotKeys) && !is_morphing(shared);
    if is_drum && is_free(change.shared()) && change.others(&[slot]).next().is_some() {
        change.choose(Param::SlotKeys, SlotKeys::Play);
    }
}

/// The sound as a preset without words: all of it, or one slot as it plays.
pub fn preset(scene: &Scene, slot: Option<SlotId>) -> Preset {
    let (document, settings) = (scene.session.document().clone(), scene.shared());
    let whole = Preset { document, settings, ..Preset::initial(scene.product) };
    slot.map_or_else(|| whole.clone(), |slot| whole.only_slot(slot))
}
