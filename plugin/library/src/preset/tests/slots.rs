//! Presets into slots, and slots into presets.

use stickpoint_sound::{Lane, Param, Product, Role, Settings, SlotId};

use super::built_in;
use crate::preset::{Preset, factory};

const THIRD: SlotId = SlotId::ALL[2];

/// Shared values of which none that a slot may own has its default.
pub fn unusual(mut settings: Settings, product: Product) -> Settings {
    for param in Param::of(product).filter(|param| param.is(Role::Ownable)) {
        let (spec, (min, max)) = (param.spec(), param.spec().bounds());
        settings.set(param, if spec.default == max { min } else { max });
    }
    settings
}

fn notes(name: &str, beside: &str) -> Vec<String> {
    let host = built_in(beside);
    built_in(name).to_slot(host.product.unwrap(), &host.settings).notes
}

#[test]
fn a_slot_owns_what_differs_and_nothing_else() {
    let slot = built_in("Snare").to_slot(Product::Instrument, &built_in("Kick").settings).slot;
    // The snare's file does not name `noise1`, which the kick has at a quarter.
    let expected = [
        (Param::Freq0, -5.0),
        (Param::Freq1, 5.0),
        (Param::Filter0, 6000.0),
        (Param::Filter1, 12000.0),
        (Param::Gain, 6.0),
        (Param::Noise1, 1.0),
    ];
    assert_eq!(Vec::from_iter(slot.own.iter()), expected);
    assert_eq!(slot.label.as_str(), "Snare");
    assert_eq!(slot.lanes, built_in("Snare").document[SlotId::FIRST].lanes);
}

#[test]
fn a_preset_comes_back_from_a_slot_with_its_name_lanes_and_values() {
    for preset in factory().iter().filter(|it| it.document[it.main_slot()].is_drawn()) {
        let (product, source) = (preset.product.unwrap(), preset.main_slot());
        let settings = unusual(preset.settings.clone(), product);
        let mut bank = Preset { settings, ..Preset::initial(product) };
        bank.document[THIRD] = preset.to_slot(product, &bank.settings).slot;
        let saved = Preset::from_bytes(bank.to_text().as_bytes(), "").unwrap();
        let (back, alone) = (saved.only_slot(THIRD), preset.only_slot(source));
        assert_eq!(back.name, preset.name);
        assert_eq!(back.document[SlotId::FIRST].lanes, preset.document[source].lanes);
        assert_eq!((back.document, back.settings), (alone.document, alone.settings));
    }
}

#[test]
fn the_slot_that_is_heard_comes_with_its_own_values() {
    let mut preset = built_in("Morphing Duck").clone();
    let second = SlotId::ALL[1];
    preset.document[second].own.set(Param::Mix, Some(0.5));
    preset.settings.set(Param::Morph, 0.9);
    let slot = preset.to_slot(Product::Effect, &Settings::default()).slot;
    assert_eq!(slot.lanes, preset.document[second].lanes);
    assert_eq!([Param::Mix, Param::TimeUnit].map(|it| slot.own.get(it)), [Some(0.5), Some(1.0)]);
}

#[test]
fn a_slot_alone_has_no_morph_no_slot_keys_and_no_other_slot() {
    let mut kit = built_in("Drum Kit").clone();
    kit.document[THIRD].own.set(Param::Gain, Some(-3.0));
    kit.settings.set(Param::Morph, 0.5);
    kit.settings.set(Param::Slot, 7.0);
    let alone = kit.only_slot(THIRD);
    let params = [Param::Gain, Param::FmRatio, Param::Morph, Param::Slot, Param::SlotKeys];
    assert_eq!(params.map(|param| alone.settings[param]), [-3.0, 1.6, 0.0, 1.0, 0.0]);
    assert_eq!((&*alone.name, alone.product), ("Drum Kit 3", kit.product));
    assert_eq!(alone.document[Lane::Amp], kit.document[THIRD][Lane::Amp]);
    assert!(alone.document[SlotId::FIRST].own.is_empty() && alone.document[THIRD].is_empty());
}

#[test]
fn what_cannot_come_along_is_told() {
    assert!(notes("Snare", "Drum Kit").is_empty());
    for (name, beside, note) in [
        ("Kick", "Drum Kit", "Kick comes without what all slots share: Voice mode (Mono)"),
        ("Drum Kit", "Snare", "Drum Kit comes as its slot 1, without the others"),
        ("Warm Pad", "Snare", "Warm Pad comes as its slot 1, without its morph"),
        ("Snare", "Warm Pad", "the morph that is set up acts on Snare too"),
        ("Snare", "Key Gate", "Snare was made for the instrument"),
        (
            "Tape Stop",
            "Trance Gate",
            "Tape Stop comes without what all slots share: Trigger source (MIDI), Declick (1 ms)",
        ),
    ] {
        assert_eq!(notes(name, beside), [note]);
    }
}
