//! A lane's length, rate, depth and fade-in, and the trigger that may cut it.

use egui::{Key, Modifiers};
use stickpoint_engine::Tempo;
use stickpoint_sound::{Lane, Param, Product};

use crate::listening::assert_within;
use crate::rig::{ADSR, Rig};
use crate::take::{Take, sample};

/// The effect in beats, triggered every quarter note.
pub fn synced(amp: &str) -> Rig {
    let mut rig = Rig::new(Product::Effect).without_declick();
    rig.automate(Param::TimeUnit, 1.0);
    rig.automate(Param::Trigger, 1.0);
    rig.load(Lane::Amp, amp);
    rig
}

/// A straight rise from 0 to 1 is heard over and over, once in so many seconds.
#[track_caller]
fn assert_rises_every(rig: &Rig, seconds: f64) {
    let gains = rig.gains(Take::new(3.0 * seconds));
    for passes in (0..30).map(|step| 0.05 + f64::from(step) / 10.0) {
        assert_within(gains[sample(passes * seconds)], passes.fract(), 1e-3);
    }
}

pub const RISE: &str = "(0,0) (4,1,bend:0) restarts";

#[test]
fn a_lane_that_the_trigger_cuts_gets_its_own_rate_at_any_speed() {
    for speed in [1.0, 2.0] {
        let mut rig = synced(RISE);
        rig.automate(Param::Speed, speed);
        assert!(rig.reads("Every 1/4"));
        rig.press("Give it its own rate");
        assert_rises_every(&rig, 2.0 / speed);
        assert!(rig.reads("Once") && !rig.shows("cuts this lane"));
    }
}

#[test]
fn an_old_pump_keeps_its_beat_when_a_longer_lane_gets_its_own_rate() {
    let mut rig = synced("(0,0) (.5,1,bend:0) restarts");
    rig.pick("Filter lane", "Sine 1 bar");
    let before = rig.shell.settings.borrow().clone();
    assert_eq!([Param::TriggerRate, Param::TriggerOnce].map(|it| before[it]), [6.0, 0.0]);
    rig.press("Give it its own rate");
    rig.press("Filter on");
    let gains = rig.gains(Take::new(4.0));
    for beat in (0..8).map(f64::from) {
        assert_within(gains[sample((beat + 0.25) / 2.0)], 0.5, 1e-3);
        assert_within(gains[sample((beat + 0.75) / 2.0)], 1.0, 1e-3);
    }
}

#[test]
fn a_lane_runs_at_the_rate_that_is_typed_in_any_meter() {
    for beats_per_bar in [4.0, 3.0, 3.5] {
        let mut rig = synced("(0,0) (1,1,bend:0) restarts");
        rig.monitor.report_tempo(Tempo { beats_per_bar, ..rig.monitor.tempo() });
        rig.pick("Trigger every", "Once");
        let bar = f64::from(beats_per_bar) / 2.0;
        for (text, seconds) in [("1/8t", 1.0 / 6.0), ("1/8.", 0.375), ("1 bar", bar)] {
            rig.enter("Lane length", text);
            assert_rises_every(&rig, seconds);
        }
        rig.press("÷2");
        assert_rises_every(&rig, bar / 2.0);
    }
}

#[test]
fn restarts_are_a_choice() {
    let mut rig = synced(RISE);
    rig.press("Give it its own rate");
    rig.pick("Trigger every", "Every 1/2");
    let gains = rig.gains(Take::new(3.0));
    assert_within(gains[sample(2.5)], 0.25, 1e-3);
    assert_within(gains[sample(1.5)], 0.25, 1e-3);
    assert!(rig.shows("cuts this lane"));
}

#[test]
fn under_the_transport_whatever_is_put_on_a_lane_goes_on_playing() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    for (shape, beats) in [("Short duck", 1.0), ("Sweep", 1.0), ("Pluck", 2.0), ("Rise", 4.0)] {
        rig.pick("Shapes", &format!("{shape} shape"));
        assert_eq!((rig.amp().loop_duration(), rig.amp().resting_value()), (Some(beats), 1.0));
    }
    rig.press("Filter on");
    assert_eq!(rig.lanes()[Lane::Filter].as_ref().unwrap().loop_duration(), Some(4.0));
    rig.load(Lane::Filter, "(0,0) (1.5,1)");
    rig.press("Loop it");
    assert_eq!(rig.lanes()[Lane::Filter].as_ref().unwrap().loop_duration(), Some(2.0));
}

#[test]
fn a_loop_takes_hertz_or_a_note_value_and_keeps_its_attack_and_release() {
    let mut rig = Rig::with("(0,0) (.1,1) |: (.2,0) (.3,1) | (.7,0)");
    rig.enter("Lane length", "10");
    rig.assert_amp("(0,0) (.1,1) |: (.15,0) (.2,1) | (.6,0)");
    rig.press("×2");
    assert!(rig.reads("20 Hz"));
    rig.enter("Lane length", "1/8d");
    rig.assert_amp("(0,0) (.2,1) |: (.575,0) (.95,1) | (1.75,0)");
    assert!(rig.reads("1/8d") && rig.value(Param::TimeUnit) == 1.0);
    for text in ["0", "-1 s", "0 Hz", "soon"] {
        rig.enter("Lane length", text);
        assert!(rig.shows("was not understood") && rig.reads("1/8d"));
    }
}

#[test]
fn a_saw_tremolo_fades_in_to_its_depth_and_keeps_the_time_when_its_rate_changes() {
    let mut rig = Rig::new(Product::Effect).without_declick();
    rig.pick("Shapes", "Saw 1/4");
    let plain = rig.amp();
    rig.enter("Loop fade-in", "1 bar");
    rig.enter("Loop depth", "12");
    rig.press("÷2");
    assert!(["1/8", "−12 dB", "1 bar"].iter().all(|text| rig.reads(text)));
    let gains = rig.gains(Take::new(3.0).note(60, 0.0, 3.0));
    for end in (1..12).map(|pass| f64::from(pass) / 4.0) {
        let dip = (1.0 - 10_f64.powf(-12.0 / 20.0)) * (end / 2.0).min(1.0);
        assert_within(gains[sample(end) - 3], 1.0 - dip, 1e-3);
        assert_within(gains[sample(end) + 3], 1.0, 1e-3);
    }
    rig.enter("Loop fade-in", "0");
    rig.enter("Loop depth", "100 %");
    rig.press("×2");
    rig.assert_amp(&plain.to_string());
    rig.enter("Loop fade-in", "1e9 bars");
    assert!(rig.shows("at most 4096 points"));
}

#[test]
fn a_typed_time_that_passes_the_next_point_pushes_it() {
    let mut rig = Rig::with(ADSR);
    rig.click(rig.at(0.02, 1.0));
    rig.enter("Point time", "1/8");
    rig.assert_amp("(0,0) (.25,1) (.5,.6) | (1,0)");
    rig.enter("Point time", "600");
    rig.assert_amp("(0,0) (.6,1) (.85,.6) | (1.35,0)");
}

#[test]
fn the_pitch_lane_answers_in_the_unit_that_it_is_given() {
    let mut rig = Rig::with(ADSR);
    rig.press("Freq on");
    rig.pick("Pitch unit", "Hertz");
    rig.enter("Reference key", "A2");
    rig.enter("End value", "-12 st");
    rig.enter("Start value", "220 Hz");
    assert!(rig.reads("55 Hz") && rig.reads("220 Hz"));
    rig.pick("Pitch unit", "Note");
    assert!(rig.reads("A1") && rig.reads("A3"));
    rig.click(rig.at(0.0, 1.0));
    rig.enter("Point value", "25 ct");
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(rig.reads("+25 ct") && rig.reads("−12 st"));
}

#[test]
fn the_ruler_counts_note_values_and_bars() {
    let rig = synced("(0,0) (8,1)");
    assert!(["1/4", "1/2", "1 bar", "+1/4", "2 bars"].iter().all(|label| rig.reads(label)));
}
