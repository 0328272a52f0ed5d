//! Presets that are loaded into a slot, and slots that are saved and exported.

use std::fs;

use egui::{Event, Key, Modifiers};
use stickpoint_library::{Preset, factory};
use stickpoint_sound::{Param, Product};

use crate::files::browse;
use crate::own_values::{ONLY, doubled, slot};
use crate::rig::{ADSR, Rig, ZIGZAG};

pub const DRUMS: [&str; 4] = ["Kick", "Snare", "Hi-Hat", "Hand Clap"];

fn preset(name: &str) -> &'static Preset {
    factory().iter().find(|preset| preset.name == name).unwrap()
}

/// A fresh instance that has loaded the preset as a whole.
pub fn alone(product: Product, name: &str) -> Rig {
    let mut rig = Rig::new(product);
    rig.drop_file("alone.json", preset(name).to_text());
    rig.wait(|rig| rig.has("Load") || rig.shows(&format!("Presets: {name}")));
    if rig.has("Load") {
        rig.press("Load");
    }
    rig
}

pub fn kit(mut rig: Rig) -> Rig {
    rig.pick("Presets: Init", "drum");
    for (number, name) in (1..).zip(DRUMS) {
        rig.carry(name, &format!("Into slot {number}"));
    }
    rig
}

#[track_caller]
fn assert_holds(rig: &Rig, number: usize, name: &str) {
    let (alone, held) = (alone(rig.product, name), rig.document()[slot(number)].clone());
    assert_eq!((held.label.as_str(), held.lanes), (name, alone.lanes().lanes));
    assert_eq!(rig.played(number), alone.played(1));
}

#[test]
fn a_kit_is_four_drags_and_each_is_one_step() {
    let mut rig = kit(Rig::new(Product::Instrument));
    assert_eq!(rig.moves(), 2 + 4);
    rig.press("Close Presets");
    (1..).zip(DRUMS).for_each(|(number, name)| assert_holds(&rig, number, name));
    assert!(DRUMS.iter().all(|name| rig.reads(name)) && rig.reads("D#2"));
    assert_eq!(rig.value(Param::SlotKeys), 2.0);
    (0..4).for_each(|_| rig.press("Undo"));
    assert!(rig.has("Presets: Init"));
}

#[test]
fn a_preset_goes_to_the_strip_beside_the_sheet_but_nowhere_else() {
    let mut rig = Rig::new(Product::Instrument);
    rig.pick("Presets: Init", "bell");
    rig.carry("Glass Bell", "Search");
    rig.carry("Glass Bell", "Gain");
    assert!(rig.has("Presets: Init") && rig.has("Search"));
    rig.carry("Glass Bell", "Slot 7");
    assert_holds(&rig, 7, "Glass Bell");
    assert_eq!([Param::Slot, Param::SlotKeys].map(|it| rig.value(it)), [7.0, 0.0]);
}

#[test]
fn the_slots_menu_opens_the_browser_on_it_until_the_whole_sound_is_chosen() {
    let mut rig = Rig::with(ZIGZAG);
    let first = (rig.document()[slot(1)].clone(), rig.played(1));
    rig.pick_at("Slot 3", "Load a preset…");
    rig.pick("bell", "Glass Bell");
    assert_holds(&rig, 3, "Glass Bell");
    rig.press("Clang Bell");
    assert_holds(&rig, 3, "Clang Bell");
    rig.pick("Into slot 4", "Glass Bell");
    assert_holds(&rig, 4, "Glass Bell");
    assert_eq!((rig.document()[slot(1)].clone(), rig.played(1)), first);
    rig.pick("Whole sound", "Glass Bell");
    assert_eq!(rig.document(), preset("Glass Bell").document);
}

#[test]
fn what_a_slot_cannot_hold_of_a_preset_is_said() {
    let mut rig = Rig::new(Product::Instrument);
    rig.pick_at("Slot 2", "Load a preset…");
    rig.send(Event::Text("velocity pluck".into()));
    rig.key(Modifiers::NONE, Key::Enter);
    assert!(!rig.has("Search") && rig.shows("without its morph"));
}

#[test]
fn the_effects_first_preset_brings_its_trigger_and_the_next_leaves_it() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Presets: Init");
    for (name, place) in [("Sidechain Pump", "Into slot 1"), ("Lift Off", "Into slot 2")] {
        rig.write("Search", name);
        rig.carry(name, place);
        assert_eq!([Param::Trigger, Param::TriggerOnce].map(|it| rig.value(it)), [1.0; 2]);
    }
    assert_holds(&rig, 1, "Sidechain Pump");
    assert_holds(&rig, 2, "Lift Off");
}

#[test]
fn a_slot_is_saved_as_a_preset_of_its_own_and_a_kit_with_its_shared_values() {
    let mut rig = kit(Rig::new(Product::Instrument));
    rig.press("Close Presets");
    let (kit, hat) = (rig.document(), rig.played(3));
    rig.pick_at("Slot 3", "Save as a preset…");
    assert_eq!(rig.text_of("Name"), "Hi-Hat");
    rig.enter("Name", "My hat");
    rig.wait_for("Saved as “My hat”");
    assert!(rig.has("Presets: Init (modified)"));
    rig.press("Save");
    rig.enter("Name", "My kit");
    rig.wait(|rig| rig.has("Presets: My kit"));

    rig.press("Presets: My kit");
    rig.wait(|rig| rig.has("My hat"));
    rig.press("My hat");
    assert_eq!((rig.lanes().lanes, rig.played(1)), (kit[slot(3)].lanes.clone(), hat));
    assert!(rig.own(1).is_empty() && rig.document()[slot(2)].is_empty());
    assert_eq!(rig.value(Param::SlotKeys), 0.0);
    rig.pause(0.7);
    rig.press("My kit");
    assert_eq!((rig.document(), rig.value(Param::Gain)), (kit, 0.0));
}

#[test]
fn an_export_of_all_slots_or_of_one_carries_the_own_values() {
    let mut rig = doubled(Rig::with(ADSR));
    rig.pick_at("Gain", ONLY);
    rig.enter("Type Gain", "-9");
    fs::write(rig.folder.path().join("here"), "").unwrap();
    for (slots, name, button, number) in
        [("All slots", "all", "Fill slots 1 to 2", 2), ("This slot", "one", "Import into Amp", 1)]
    {
        browse(&mut rig, "Export", "here");
        rig.pick("Slots to export", slots);
        rig.enter("File name", name);
        rig.wait_for(&format!("{name}.json"));
        let mut other = Rig::with(ZIGZAG);
        other.drop_file(
            "it.json",
            fs::read(rig.folder.path().join(format!("{name}.json"))).unwrap(),
        );
        other.wait_for(button);
        other.press(button);
        assert_eq!(other.document()[slot(number)], rig.document()[slot(2)]);
    }
}
