//! The Accelerando page: what it takes, what it shows, and what else it sets.

use egui::vec2;
use stickpoint_editor::Shell;
use stickpoint_engine::Tempo;
use stickpoint_sound::{Lane, Param, Product};

use crate::builds::{
    BPM, assert_gate_lands_on_bar_17, build_to_bar_17, effect, ramp_beat, released_build,
    stepped_build_under_a_high_pass,
};
use crate::listening::{assert_within, crossings};
use crate::own_values::slot;
use crate::rig::Rig;
use crate::take::Take;

#[test]
fn speeds_are_typed_as_note_values_hertz_or_multiples() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    for (text, multiple, shown) in [
        ("1/16", 4.0, "1/16"),
        ("1/8t", 3.0, "1/8t"),
        ("8 Hz", 2.0, "1/8"),
        ("x5", 5.0, "5 ×"),
        ("16", 16.0, "1/64"),
        ("1 bar", 0.25, "1 bar"),
    ] {
        rig.enter("Ramp to", text);
        assert_within(rig.own(2).get(Param::AccelEnd).unwrap(), multiple, 1e-9);
        assert_eq!(rig.text_of("Ramp to"), shown);
    }
    rig.enter("Ramp to", "1/256");
    assert!(rig.shows("no further than 1/64"));
    for (field, text) in [
        ("Ramp to", "0"),
        ("Ramp from", "-1/4"),
        ("Ramp length", "inf"),
        ("Landing bar", "1"),
        ("Landing bar", "17.5"),
        ("Landing bar", "0"),
        ("Ramp gap", "-1"),
        ("Cue repeats", "often"),
    ] {
        let before = rig.document();
        rig.enter(field, text);
        assert!(rig.shows(&format!("“{text}” was not understood")) && rig.document() == before);
    }
}

#[test]
fn a_longer_ramp_keeps_its_drop_and_its_rise_and_is_one_step() {
    let mut rig = effect();
    stepped_build_under_a_high_pass(&mut rig);
    let before = rig.document();
    rig.enter("Ramp length", "8");
    assert!(rig.reads("8 bars") && rig.reads("bar 17") && rig.cues() == [(2, 32.0..64.0)]);
    assert_eq!(rig.document()[slot(2)][Lane::Filter].as_ref().unwrap().attack_duration(), 32.0);
    rig.press("Undo");
    assert!(rig.reads("4 bars") && rig.reads("bar 17") && rig.document() == before);

    rig.wheel(rig.rect("Landing bar").center(), vec2(0.0, 1.0));
    assert!(rig.reads("bar 18"));
    rig.enter("Landing bar", "bar 3");
    assert!(rig.reads("2 bars") && rig.reads("bar 3") && rig.shows("shortened to 2 bars"));
}

#[test]
fn a_build_is_one_step_and_can_be_taken_away() {
    let mut rig = effect();
    let before = (rig.document(), rig.shell.settings());
    rig.pick("Accelerando tab", "Slow down");
    assert_eq!([rig.text_of("Ramp from"), rig.text_of("Ramp to")], ["1/32", "1/4"]);
    rig.pick("Ramp options", "Remove the ramp");
    assert!(rig.document() == before.0 && rig.gains(Take::new(9.0)).iter().all(|&it| it == 1.0));
    (0..2).for_each(|_| rig.press("Undo"));
    rig.automate(Param::EditMark, 0.0);
    assert_eq!((rig.document(), rig.shell.settings()), before);
}

#[test]
fn a_build_follows_the_meter() {
    let mut rig = effect();
    rig.monitor.report_tempo(Tempo { beats_per_bar: 3.0, ..rig.monitor.tempo() });
    rig.pick("Accelerando tab", "Build up");
    assert!(
        rig.reads("4 bars")
            && rig.reads("bar 9")
            && rig.reads("40 hits")
            && rig.cues() == [(2, 12.0..24.0)]
    );
}

#[test]
fn a_ramp_from_each_trigger_is_not_restarted_before_its_end() {
    let mut rig = effect();
    rig.press("Use the transport");
    rig.pick("Accelerando tab", "Build up");
    rig.pick("Ramp scope", "from each trigger");
    let closings = crossings(&rig.gains(Take::new(8.0)), BPM, false);
    let last = |build: f64| closings.iter().rfind(|beat| **beat < 16.0 * build - 0.01).copied();
    for build in [1.0, 2.0] {
        assert_within(last(build).unwrap(), 16.0 * (build - 1.0) + ramp_beat(53.5), 0.01);
    }
    rig.automate(Param::TriggerRate, 6.0);
    assert!(rig.reads("Restarted by the next trigger"));
    rig.enter("Ramp length", "2 bars");
    rig.press("Trigger tab");
    assert!(rig.reads("Every 2 bars"));
}

#[test]
fn an_old_ramp_in_envelope_time_is_shown_as_long_as_it_lasts() {
    let mut rig = Rig::with("(0,0) |: (.1,1) (.25,0) | (.5,0)");
    rig.automate(Param::AccelEnd, 2.0);
    rig.press("Accelerando tab");
    // From 1 to 2 over 4 seconds of the envelope takes 4 ln 2.
    assert!(["4 Hz", "8 Hz", "2.77 s"].iter().all(|text| rig.reads(text)));
    rig.enter("Ramp to", "16");
    assert!(rig.reads("2.77 s"));
    assert_within(rig.value(Param::AccelLength) / 3.0 * 4_f64.ln(), 4.0 * 2_f64.ln(), 1e-9);
}

#[test]
fn a_lane_that_keeps_out_of_the_ramp_keeps_its_rate_through_any_edit() {
    let mut rig = Rig::new(Product::Effect);
    rig.set_tempo(BPM as f32);
    rig.pick("Accelerando tab", "Build up");
    rig.enter("Landing bar", "5");
    rig.press("Keep out of the ramp");
    rig.press("÷2");
    let closings = crossings(&rig.gains(Take::new(3.99)), BPM, false);
    let closings: Vec<f64> = closings.into_iter().filter(|beat| *beat > 0.1).collect();
    assert_eq!(closings.len(), 32);
    (0..)
        .zip(closings)
        .for_each(|(pass, beat)| assert_within(beat, f64::from(pass) / 2.0 + 0.25, 0.01));
}

#[test]
fn a_ramp_that_does_not_land_says_so_and_keeps_its_length() {
    let mut rig = effect();
    released_build(&mut rig);
    assert_eq!(rig.text_of("Ramp scope"), "landing on");
    rig.pick("Ramp options", "Land on beat");
    assert_eq!(rig.value(Param::AccelLand), 0.0);
    assert!(["ending on", "bar 17", "4 bars"].iter().all(|text| rig.reads(text)));
}

#[test]
fn a_note_value_is_refused_while_no_loop_follows_the_ramp() {
    let mut rig = effect();
    rig.pick("Accelerando tab", "Build up");
    rig.press("Keep out of the ramp");
    rig.enter("Ramp to", "1/16");
    assert!(rig.shows("No loop follows the ramp") && rig.reads("8 ×"));
}

#[test]
fn a_rise_under_the_transport_has_a_length_and_two_ends_but_no_release() {
    let mut rig = effect();
    stepped_build_under_a_high_pass(&mut rig);
    assert!(rig.text_of("Lane length") == "4 bars" && !rig.has("Release"));
    rig.enter("End value", "2 kHz");
    let top = rig.document()[slot(2)][Lane::Filter].as_ref().unwrap().points()[1].y;
    assert_within(top, 20_f64.log(200.0), 1e-9);
}

#[test]
fn a_released_build_sounds_as_it_did_and_is_edited_in_the_parameters() {
    let mut rig = effect();
    released_build(&mut rig);
    assert_gate_lands_on_bar_17(&rig);
    rig.enter("Ramp length", "8");
    rig.enter("Landing bar", "33");
    assert_eq!([Param::AccelLength, Param::AccelBar].map(|it| rig.value(it)), [8.0, 25.0]);
    assert!(rig.cues().is_empty());
    rig.pick("Ramp options", "Remove the ramp");
    assert!(rig.gains(Take::new(2.0)).iter().all(|&gain| gain == 1.0));
}

#[test]
fn a_released_build_of_six_beats_becomes_a_cue_to_keep_its_drop() {
    for is_redrawn in [false, true] {
        let mut rig = effect();
        released_build(&mut rig);
        if is_redrawn {
            rig.pick("Shapes", "Saw shape");
        }
        rig.assert_one_step(|rig| rig.enter("Ramp length", "6 beats"));
        assert!(rig.cues() == [(2, 58.0..64.0)] && rig.reads("bar 17") && rig.reads("20 hits"));
        assert_eq!(rig.shaped(17.0), [58.0, 64.0]);
    }
}
