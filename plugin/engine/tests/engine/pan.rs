//! The pan lane, in both plugins.

use std::f64::consts::FRAC_PI_2;

use crate::rig::*;

/// From left to right in a second.
const ACROSS: &str = "(0,0)(1,1,bend:0)";

#[test]
fn the_effect_leaves_the_near_side_and_turns_the_far_one_down_by_a_cosine() {
    let mut rig = effect("").lane(Lane::Pan, ACROSS);
    let left = rig.play(48_000, &[(0, on(60))]);
    assert_curve(&left, 2e-6, |time| ((2.0 * time - 1.0).max(0.0) * FRAC_PI_2).cos());
    assert_curve(&rig.right, 2e-6, |time| ((2.0 * time - 1.0).min(0.0) * FRAC_PI_2).cos());
}

#[test]
fn in_the_centre_and_on_a_mono_track_the_effect_changes_no_bit() {
    let input: Vec<f32> = (0..256).map(sine(1000.0)).collect();
    assert_eq!(effect("").lane(Lane::Pan, "(0,.5)").fed(sine(1000.0)).play(256, &[]), input);
    let (mut rig, mut mono) = (effect("").lane(Lane::Pan, "(0,1)"), input.clone());
    let block = Block { channels: &mut [&mut mono], sidechain: &[], transport: stopped(120.0) };
    rig.engine.process(block, std::iter::empty(), &mut |_, _| {});
    assert_eq!(mono, input);
}

#[test]
fn a_voice_keeps_its_power_and_the_lane_adds_to_the_notes_own_pan() {
    for (y, own, place) in
        [(0.75, 0.0, 0.5), (0.0, 0.0, -1.0), (0.75, -0.75, -0.25), (1.0, 0.5, 1.0)]
    {
        let mut rig = instrument().lane(Lane::Pan, &format!("(0,{y})"));
        let pan = Event::Pan { note: Note::midi(0, 69), pan: own };
        let left = rig.play(4800, &[(0, on(69)), (0, pan)]);
        assert_within(amplitude(&left, 440.0), VOICE * f64::sqrt(1.0 - place), 1e-4);
        assert_within(amplitude(&rig.right, 440.0), VOICE * f64::sqrt(1.0 + place), 1e-4);
    }
}

#[test]
fn a_morph_toward_a_slot_without_it_leads_to_the_centre() {
    let mut rig = effect("").lane(Lane::Pan, "(0,1)").with("morph", "50");
    assert_curve(&rig.play(256, &[]), 2e-6, |_| (0.5 * FRAC_PI_2).cos());
}

#[test]
fn it_is_sent_as_a_controller() {
    let mut rig = effect("").lane(Lane::Pan, "(0,.25)").with("pan_cc", "10");
    rig.play(256, &[]);
    assert_eq!(rig.outputs, [(0, Output::Controller { channel: 0, number: 10, value: 32 })]);
}
