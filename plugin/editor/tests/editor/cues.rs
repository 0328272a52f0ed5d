//! A cue's sentence, and what presets and whole slots do to cues.

use std::ops::Range;

use egui::vec2;
use stickpoint_engine::{Bars, Tempo};
use stickpoint_sound::{Cue, Param};

use crate::builds::{BPM, build_to_bar_17, effect, ramp_beat};
use crate::listening::{assert_within, crossings};
use crate::own_values::slot;
use crate::rig::Rig;
use crate::take::{RATE, Take, sample};

impl Rig {
    /// The number of each cue's slot, and its beats.
    pub fn cues(&self) -> Vec<(usize, Range<f64>)> {
        let read = |cue: &Cue| (cue.slot().number(), cue.beats());
        self.document().cues.as_slice().iter().map(read).collect()
    }

    /// The first and the last beat, to the nearest eighth, at which the effect does something.
    pub fn shaped(&self, seconds: f64) -> [f64; 2] {
        let gains = self.gains(Take::new(seconds));
        let ends =
            [gains.iter().position(|&it| it != 1.0), gains.iter().rposition(|&it| it != 1.0)];
        ends.map(|at| (at.unwrap() as f64 / RATE * BPM / 60.0 * 8.0).round() / 8.0)
    }
}

fn pump_and_build() -> Rig {
    let mut rig = effect();
    rig.press("Use the transport");
    build_to_bar_17(&mut rig);
    rig
}

#[test]
fn each_build_takes_the_next_free_phrase_and_a_slot_until_there_is_none() {
    let mut rig = effect();
    rig.go_to_bar(17.0);
    rig.press("Accelerando tab");
    for _ in 0..11 {
        rig.press("Build up");
        // A double-click would count once.
        rig.pause(0.9);
    }
    let phrases = (0..11_u8).map(|it| (usize::from(it) + 2, 32.0 * f64::from(it) + 96.0));
    assert_eq!(rig.cues(), Vec::from_iter(phrases.map(|(slot, end)| (slot, end - 16.0..end))));
    assert!(rig.moved().is_empty());
    let before = rig.document();
    rig.press("Build up");
    assert!(rig.shows("All twelve slots are in use") && rig.document() == before);
}

#[test]
fn the_drop_stays_put_in_any_unit() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    for (text, beats, shown) in [
        ("6 beats", 6.0, "6 beats"),
        ("2 bars", 8.0, "2 bars"),
        ("3", 12.0, "3 bars"),
        ("2.5 s", 10.0, "10 beats"),
        ("1 bar + 1/8", 4.5, "4.5 beats"),
        ("3/4", 3.0, "3 beats"),
        ("40 bars", 64.0, "16 bars"),
    ] {
        rig.enter("Ramp length", text);
        assert_eq!([rig.text_of("Ramp length"), rig.text_of("Landing bar")], [shown, "bar 17"]);
        assert_eq!(rig.shaped(17.0), [64.0 - beats, 64.0], "{text}");
    }
    rig.enter("Ramp length", "6 beats");
    rig.enter("Landing bar", "9.3");
    assert!(rig.text_of("Landing bar") == "bar 9.3" && rig.shaped(9.0) == [28.0, 34.0]);
}

#[test]
fn bars_are_counted_in_the_songs_meter() {
    let mut rig = effect();
    rig.monitor.report_tempo(Tempo { beats_per_bar: 3.5, ..rig.monitor.tempo() });
    rig.monitor.report_bars(&Bars::steady(3.5));
    build_to_bar_17(&mut rig);
    rig.enter("Ramp length", "2");
    assert_eq!(rig.cues(), [(2, 49.0..56.0)]);
}

#[test]
fn a_cue_that_repeats_never_overlaps_itself_and_a_gap_is_half_of_it_at_most() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    rig.assert_one_step(|rig| rig.enter("Cue repeats", "2"));
    assert!(rig.reads("every 2 bars") && rig.cues() == [(2, 56.0..64.0)]);
    rig.enter("Ramp length", "4 bars");
    assert!(rig.shows("The nearest length is 2 bars"));
    rig.enter("Ramp gap", "6");
    assert!(rig.text_of("Ramp gap") == "1 bar" && rig.shows("half of the ramp"));
    rig.enter("Cue repeats", "once");
    assert_eq!(rig.document().cues.as_slice()[0].every(), None);
}

#[test]
fn the_curve_is_dragged_in_the_picture_as_one_step() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    let picture = rig.rect("Accelerando");
    // The ramp has 0.8 of the picture's inner width, and a curve of 0.5 moves its knee by 0.2 of that.
    let travel = vec2(0.16 * (picture.width() - 12.0), 0.0);
    rig.assert_one_step(|rig| rig.drag(picture.center(), picture.center() + travel));
    assert_eq!(rig.own(2).get(Param::AccelCurve), Some(0.5));
    assert!(rig.reads("44 hits") && !rig.has("Large accelerando"));
    let openings = crossings(&rig.gains(Take::new(16.0))[sample(12.1)..], BPM, true);
    for (pass, beat) in [(1, 0.94735), (20, 11.2384), (43, 15.87453)] {
        assert_within(openings[pass - 1] + 0.4, beat, 0.02);
    }
}

#[test]
fn builds_from_the_browser_and_the_arrows_are_compared_on_the_same_drop() {
    let mut rig = pump_and_build();
    rig.enter("Ramp gap", "1");
    let around = |rig: &Rig| (rig.document()[slot(1)].clone(), rig.played(1), rig.cues());
    let before = around(&rig);
    rig.calls();
    rig.press("Presets: Init (modified)");
    assert!(!rig.has("Trance Gate"));
    for name in ["Bouncing Hit", "Stutter Build"] {
        rig.pause(0.7);
        rig.press(name);
        assert_eq!(rig.document()[slot(2)].label.as_str(), name);
    }
    rig.press("Close Presets");
    assert!(rig.reads("bar 17") && rig.reads("50 slices"));
    // The input tells the time. The last slice before the gap is the cue's start.
    let audio = rig.render(&Take::new(16.0).input(|time| time / 17.0));
    assert_within(f64::from(audio[sample(15.73)]) * 17.0, 12.012, 0.002);

    rig.assert_one_step(|rig| rig.press("Next preset"));
    assert_eq!(rig.document()[slot(2)].label.as_str(), "Reverse Stutter");
    assert!(around(&rig) == before && rig.moved().is_empty());
}

#[test]
fn a_click_on_a_cues_slot_shows_its_sentence_and_leaves_the_pump_playing() {
    let mut rig = pump_and_build();
    rig.calls();
    rig.press("Slot 1");
    assert!(!rig.has("Landing bar"));
    rig.press("Slot 2");
    assert!(rig.reads("bar 17") && rig.moved().is_empty());
}

#[test]
fn swapping_slots_changes_nothing_that_is_heard() {
    for (from, to, cued) in [("Slot 2", "Slot 1", 1), ("Slot 1", "Slot 2", 1)] {
        let mut rig = pump_and_build();
        let before = rig.gains(Take::new(17.0));
        rig.assert_one_step(|rig| rig.carry(from, to));
        assert!(rig.cues() == [(cued, 48.0..64.0)] && rig.reads("bar 17"));
        assert!(rig.gains(Take::new(17.0)) == before);
    }
}

#[test]
fn a_copy_of_a_cues_slot_gets_a_cue_and_a_cleared_slot_loses_its_own() {
    let mut rig = pump_and_build();
    rig.calls();
    rig.assert_one_step(|rig| rig.carry("Slot 2", "Slot 5"));
    assert!(rig.cues() == [(2, 48.0..64.0), (5, 80.0..96.0)] && rig.reads("bar 25"));
    rig.assert_one_step(|rig| rig.pick_at("Slot 2", "Clear"));
    assert!(rig.cues() == [(5, 80.0..96.0)] && rig.reads("bar 25"));
    rig.pick_at("Slot 5", "Clear");
    assert!(rig.cues().is_empty() && !rig.has("Landing bar") && rig.moved().is_empty());
}

#[test]
fn a_pump_that_is_added_later_leaves_the_cues_as_they_were() {
    let mut rig = effect();
    rig.pick("Accelerando tab", "Tape stop");
    let stop = rig.document()[slot(2)].clone();
    rig.press("Trigger tab");
    rig.pick("Trigger source", "Transport");
    assert_eq!(crossings(&rig.gains(Take::new(7.0)), BPM, false).len(), 28);
    assert_eq!(rig.document()[slot(2)].lanes, stop.lanes);
    assert_eq!(rig.own(2).get(Param::TimeUnit), stop.own.get(Param::TimeUnit));
}

#[test]
fn a_gentler_pump_and_a_morph_of_it_leave_the_build_as_it_was() {
    let mut rig = pump_and_build();
    let build = |rig: &Rig| rig.gains(Take::new(16.0)).split_off(sample(12.005));
    let before = build(&rig);
    rig.press("Slot 1");
    rig.enter("Type Amp bottom", "-6");
    rig.pick("Slots tab", "Copy to the morph slot");
    assert!(rig.value(Param::MorphSlot) == 3.0 && build(&rig) == before);
}

#[test]
fn a_build_that_took_the_pumps_place_gives_it_back() {
    for (menu, item) in [("Ramp options", "Remove the ramp"), ("Ramp scope", "landing on a bar")] {
        let mut rig = pump_and_build();
        let pump = rig.gains(Take::new(3.0));
        rig.pick("Ramp scope", "from each trigger");
        assert!(rig.cues().is_empty() && rig.gains(Take::new(3.0)) != pump);
        rig.pick(menu, item);
        assert!(rig.gains(Take::new(3.0)).iter().zip(pump).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}

#[test]
fn a_preset_that_builds_with_each_trigger_is_heard_only_in_the_cue_that_is_made_of_it() {
    let mut rig = effect();
    rig.press("Presets: Init");
    rig.write("Search", "stutter build");
    rig.pick("Stutter Build", "Close Presets");
    rig.press("Accelerando tab");
    rig.pick("Ramp scope", "landing on a bar");
    assert!(rig.cues() == [(2, 16.0..32.0)] && rig.reads("54 slices"));
    let audio = rig.render(&Take::new(9.0).input(|time| time / 9.0));
    let played = |time: f64| f64::from(audio[sample(time)]) * 9.0;
    [0.24, 3.99, 8.24].into_iter().for_each(|time| assert_within(played(time), time, 1e-4));
    assert_within(played(4.0 + ramp_beat(10.0) / 4.0 + 0.02), 4.02, 1e-3);
}
