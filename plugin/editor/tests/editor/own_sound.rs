//! What the editor's own values sound like.

use stickpoint_sound::{Param, Product};

use crate::fitting::drop_kick;
use crate::importing::hertz;
use crate::listening::{assert_within, peak};
use crate::own_values::{ONLY, doubled};
use crate::rig::{ADSR, Rig};
use crate::slot_presets::{DRUMS, alone, kit};
use crate::take::{Take, sample};

#[test]
fn an_own_gain_is_heard_in_its_slot_alone_whatever_the_host_automates() {
    let level = |rig: &Rig| peak(&rig.render(&Take::new(0.1).note(60, 0.0, 0.1)), 0.0, 0.1);
    let mut rig = doubled(Rig::with(ADSR));
    let full = level(&rig);
    rig.pick_at("Gain", ONLY);
    rig.enter("Type Gain", "-20");
    rig.automate(Param::Gain, -40.0);
    assert_within(level(&rig) / full, 0.1, 1e-4);
    rig.press("Slot 1");
    assert_within(level(&rig) / full, 0.01, 1e-5);
}

#[test]
fn each_drum_of_a_dragged_kit_sounds_as_it_does_alone() {
    let rig = kit(Rig::new(Product::Instrument));
    for (key, name) in (36..).zip(DRUMS) {
        let take = Take::new(0.3).note(key, 0.0, 0.1);
        let [in_kit, alone] = [&rig, &alone(rig.product, name)].map(|rig| rig.render(&take));
        assert!(peak(&alone, 0.0, 0.3) > 0.1, "{name}");
        assert!(in_kit.iter().zip(alone).all(|(a, b)| (a - b).abs() < 1e-5), "{name}");
    }
}

#[test]
fn a_kick_that_is_fitted_beside_a_saw_is_in_tune_on_every_key() {
    for scale in [0.0, 1.0] {
        let mut rig = doubled(Rig::with(ADSR));
        rig.automate(Param::FreqScale, scale);
        drop_kick(&mut rig);
        let sound = rig.render(&Take::new(0.5).note(72, 0.0, 0.5));
        assert_within(hertz(&sound[sample(0.15)..]), 55.0, 0.5);
    }
}
