//! What slots with own values sound like.

use std::collections::HashSet;

use stickpoint_engine::Tempo;
use stickpoint_sound::{Lane, Param, Product, SlotId, SlotKeys};

use super::built_in;
use super::outlines::{input, phrase};
use super::slots::unusual;
use super::studio::{Studio, difference, silence};
use crate::midi::Roll;
use crate::preset::{Preset, factory};

const THIRD: SlotId = SlotId::ALL[2];

/// `preset` in the third slot, which is chosen. Only what no slot can own is shared as it has it.
fn in_a_slot(preset: &Preset) -> Preset {
    let product = preset.product.unwrap();
    let settings = unusual(preset.settings.clone(), product);
    let mut bank = Preset { settings, ..Preset::initial(product) };
    bank.settings.set(Param::Slot, THIRD.number() as f64);
    bank.document[THIRD] = preset.to_slot(product, &bank.settings).slot;
    bank
}

fn hit(preset: &Preset, key: u8) -> Vec<f32> {
    let mut studio = Studio::new(preset, Product::Instrument);
    studio.play(Some(key), 1.0, silence);
    studio.sound
}

#[test]
fn every_factory_preset_of_one_slot_sounds_in_a_slot_as_it_does_alone() {
    let has_one_slot =
        |preset: &&Preset| SlotId::ALL[1..].iter().all(|&slot| preset.document[slot].is_empty());
    for preset in factory().iter().filter(has_one_slot) {
        let [alone, loaded] = [preset, &in_a_slot(preset)].map(|preset| {
            let mut studio = Studio::new(preset, preset.product.unwrap());
            for (events, stretches) in phrase() {
                studio.events = events;
                studio.run(true, stretches.iter().sum(), input);
            }
            studio
        });
        let most =
            difference(&alone.sound, &loaded.sound).max(difference(&alone.right, &loaded.right));
        assert!(most < 1e-6, "{} differs by {most}", preset.name);
        assert_eq!(alone.notes(), loaded.notes(), "{}", preset.name);
    }
}

#[test]
fn a_preset_in_one_slot_leaves_the_others_as_they_were() {
    let (before, clap) = (built_in("Drum Kit"), built_in("Hand Clap"));
    let mut kit = before.clone();
    kit.document[THIRD] = clap.to_slot(Product::Instrument, &kit.settings).slot;
    for key in 36..48 {
        let expected = hit(if key == 38 { clap } else { before }, key);
        assert!(difference(&expected, &hit(&kit, key)) < 1e-6, "key {key}");
    }
}

#[test]
fn a_roll_is_written_with_its_slots_own_values() {
    let tempo = Tempo { bpm: 120.0, is_fallback: false, beats_per_bar: 4.0 };
    // The first owns its `note_out` as on, and the second as off, which gets notes all the same.
    for (name, shared_note_out) in [("MIDI Snare Roll", 0.0), ("Stutter Build", 1.0)] {
        let (alone, mut bank) = (built_in(name).clone(), in_a_slot(built_in(name)));
        bank.settings.set(Param::NoteOut, shared_note_out);
        bank.document[THIRD].own.set(Param::NoteOut, Some(1.0 - shared_note_out));
        let [alone, loaded] = [alone, bank].map(|preset| {
            Roll { product: Product::Effect, preset, tempo, key: 38 }.file().unwrap()
        });
        assert!(alone == loaded, "{name}");
    }
}

#[test]
fn the_machine_kits_drums_differ_in_wave_ratio_and_level() {
    let kit = built_in("Machine Kit");
    assert_eq!(kit.settings.choice::<SlotKeys>(Param::SlotKeys), SlotKeys::Play);
    let slots = SlotId::ALL.map(|slot| &kit.document[slot]);
    let kinds = |param| {
        let values = slots.iter().filter_map(|slot| slot.own.get(param));
        values.map(f64::to_bits).collect::<HashSet<_>>().len()
    };
    assert!([Param::Wave, Param::FmRatio, Param::Amp1].into_iter().all(|param| kinds(param) >= 4));
    assert_eq!(HashSet::from(slots.map(|slot| slot.label.as_str())).len(), 12);
    for slot in slots {
        // Keys of a drum pad may be let go at any time, and Gain is the whole kit's.
        assert_eq!(slot[Lane::Amp].as_ref().unwrap().stick(), None);
        assert!(!slot.label.is_empty() && slot.own.get(Param::Gain).is_none());
    }
}

#[test]
fn the_machine_kits_drums_sound_together_as_each_does_alone() {
    let kit = built_in("Machine Kit");
    let (mut studio, mut sum) = (Studio::new(kit, Product::Instrument), vec![0.0; 48_000]);
    for (slot, key) in SlotId::ALL.into_iter().zip(36..) {
        let alone = hit(&kit.only_slot(slot), key);
        assert!(difference(&alone, &hit(kit, key)) < 1e-6, "key {key}");
        sum.iter_mut().zip(alone).for_each(|(sum, sample)| *sum += sample);
        studio.play(Some(key), 0.0, silence);
    }
    studio.run(true, 1.0, silence);
    assert!(difference(&sum, &studio.sound) < 1e-5);
}

#[test]
fn the_machine_kits_drums_are_the_presets_of_their_names() {
    for (name, key) in
        [("Kick", 36), ("Snare", 38), ("Hand Clap", 39), ("Low Tom", 43), ("Disco Tom", 45)]
    {
        // The kit's levels are rounded to three decimals.
        let most = difference(&hit(built_in(name), key), &hit(built_in("Machine Kit"), key));
        assert!(most < 1e-3, "{name} differs by {most}");
    }
}
