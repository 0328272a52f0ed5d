//! Choosing among the twelve slots.

use crate::rig::*;

/// The 5 ms in which a slot takes over.
const CHANGE: usize = 240;

fn rise_and_fall() -> Rig {
    effect("(0,0)(1,1,bend:0) restarts").slot(2, Lane::Amp, "(0,1)(.5,.9,bend:0)(1,0) restarts")
}

#[test]
fn a_slot_takes_over_on_its_sample_without_a_click_and_in_time() {
    let mut rig = rise_and_fall().with("slot_keys", "select");
    let out = rig.play(BEAT, &[(0, on(60)), (4800, on(37))]);
    assert_curve(&out[..4800], 1e-6, |time| time);
    assert!(out[4800] > 0.102 && steepest(&out) < 1.0 / CHANGE as f64);
    assert_curve(&out[4800 + CHANGE..], 1e-6, |time| 1.0 - 0.2 * (time + 0.105));
}

#[test]
fn a_loop_is_joined_in_phase() {
    let mut rig = effect("(0,1)(.01,1)")
        .slot(2, Lane::Amp, "(0,1)|:(.1,0,bend:0)| loop_jumps")
        .with("amp_attack", "2");
    rig.play(BEAT, &[(0, on(60))]);
    rig.set("slot", "2");
    assert_curve(&rig.play(4000, &[])[CHANGE..], 1e-6, |time| 0.475 - 5.0 * time);
}

#[test]
fn a_change_never_overshoots_either_slot() {
    let mut rig = effect("(0,1)|").slot(2, Lane::Amp, "(0,0)(.1,0)(.101,1,bend:0)|");
    rig.play(4800, &[(0, on(60))]);
    rig.set("slot", "2");
    assert!(peak(&rig.play(1000, &[])) <= 1.0);
}

#[test]
fn a_change_can_wait_for_the_next_trigger() {
    let mut rig = rise_and_fall().with("slot_change", "trigger");
    rig.play(4800, &[(0, on(60))]);
    rig.set("slot", "2");
    assert_curve(&rig.play(4800, &[]), 1e-6, |time| 0.1 + time);
    assert_curve(&rig.play(4800, &[(0, on(60))]), 1e-6, |time| 1.0 - 0.2 * time);
}

#[test]
fn the_later_of_a_key_and_the_parameter_wins() {
    let levels = effect("(0,.1)").slot(2, Lane::Amp, "(0,.2)").slot(12, Lane::Amp, "(0,.3)");
    let mut rig = levels.with("slot_keys", "select").with("slot_first_key", "C3");
    assert_within(rig.play(500, &[(0, on(59))])[499], 0.3, 1e-6);
    rig.set("mix", "100");
    assert_within(rig.play(500, &[(0, off(59))])[499], 0.3, 1e-6);
    rig.set("slot", "2");
    assert_within(rig.play(500, &[])[499], 0.2, 1e-6);
    assert_within(rig.play(500, &[(0, on(48))])[499], 0.1, 1e-6);
    // An empty slot has every lane off.
    assert_within(rig.play(500, &[(0, on(52))])[499], 1.0, 0.0);
}

#[test]
fn a_selecting_key_sounds_nothing_and_ends() {
    let mut rig = instrument().with("slot_keys", "select").slot(2, Lane::Amp, "(0,.5)|");
    assert_eq!(peak(&rig.play(1000, &[(0, on(37))])), 0.0);
    assert_eq!(rig.ended_keys(), [37]);
    assert_within(peak(&rig.play(4800, &[(0, on(69))])), 0.5 * VOICE, 1e-3);
}

#[test]
fn a_playing_key_triggers_its_slot_in_the_effect_whatever_the_source() {
    for source in ["midi", "sidechain"] {
        let mut rig = rise_and_fall().with("slot_keys", "play").with("trigger", source);
        assert_curve(&rig.play(4800, &[(0, on(37))]), 1e-6, |time| 1.0 - 0.2 * time);
        assert_curve(&rig.play(4800, &[(0, on(36))]), 1e-6, |time| time);
    }
}

#[test]
fn each_drum_of_a_kit_keeps_its_own_three_lanes() {
    let kit = || {
        let rig = instrument()
            .with("slot_keys", "play")
            .with("slot_first_key", "69")
            .with("filter0", "880");
        rig.slot(2, Lane::Amp, "(0,.5)|").slot(2, Lane::Freq, "(0,1)|").slot(
            2,
            Lane::Filter,
            "(0,0)|",
        )
    };
    let mut rig = kit();
    rig.play(4800, &[(0, on(69)), (0, on(70)), (0, on(57))]);
    rig.set("slot", "5");
    let out = rig.play(BEAT, &[]);
    assert_within(amplitude(&out, 220.0), VOICE, 1e-3);
    assert_within(amplitude(&out, 440.0), VOICE, 1e-3);
    let low_pass = (1.0 + (hertz(82.0) / 880.0).powi(4)).sqrt().recip();
    assert_within(amplitude(&out, hertz(82.0)), 0.5 * VOICE * low_pass, 1e-3);
}

#[test]
fn a_released_note_does_not_swell_when_the_slot_changes() {
    let mut rig = effect("(0,0)(1,1,bend:0)|(2,0)").slot(2, Lane::Amp, "(0,0)(.5,1,bend:0)|(1,0)");
    rig.play(9600, &[(0, on(60)), (4800, off(60))]);
    rig.set("slot", "2");
    assert_curve(&rig.play(4800, &[])[CHANGE..], 1e-6, |time| 0.2 * (1.0 - (time + 0.105) / 0.5));
}
