//! Rolls, ramps on what is drawn, and builds that keys play.

use egui::{Key, Modifiers};
use stickpoint_editor::Shell;
use stickpoint_engine::PlayedSlot;
use stickpoint_sound::{Document, Lane, Param, Product, Settings};

use crate::builds::{BPM, effect, ramp_beat};
use crate::listening::{C4, assert_within, cents, correlation, crossings, peak, pitch};
use crate::own_values::slot;
use crate::rig::Rig;
use crate::take::{Take, sample};

/// The key of slot 2.
const KEY: u8 = 37;

fn kick() -> Rig {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Presets: Init");
    rig.write("Search", "tight kick");
    rig.key(Modifiers::NONE, Key::Enter);
    rig.moves = 1;
    rig
}

/// Four notes of half a second each: 0, 6, 12 and 0 semitones.
fn melody() -> Rig {
    let mut rig = Rig::with("(0,0) (.01,1) | (.1,0)");
    rig.load(Lane::Freq, "(0,.5,0) (.5,.5) (1,.75) (1.5,1) (2,.5)");
    rig
}

fn sound(rig: &Rig) -> (Document, Settings) {
    let mut settings = rig.shell.settings();
    settings.set(Param::EditMark, 0.0);
    (rig.document(), settings)
}

#[test]
fn a_roll_of_the_kick_takes_two_moves_after_its_loading_and_each_hit_is_whole() {
    let mut rig = kick();
    let (drawing, one) = (rig.document(), rig.render(&Take::new(0.1).note(36, 0.0, 0.1)));
    rig.pick("Accelerando tab", "Build up");
    assert!(rig.moves() == 3 && rig.document() == drawing);
    assert!(["1/4", "1/32", "roll 1/4", "54 hits"].iter().all(|text| rig.reads(text)));
    let audio = rig.render(&Take::new(8.0).note(36, 0.0, 8.0));
    let part = |audio: &[f32], at: usize| audio[at + sample(0.006)..at + sample(0.05)].to_vec();
    for hit in 0..54 {
        let heard = part(&audio, sample(ramp_beat(hit.into()) / 2.0));
        assert!(correlation(&heard, &part(&one, 0)) > 0.98, "hit {hit}");
    }
}

#[test]
fn a_melody_that_speeds_up_to_twice_its_tempo_takes_two_moves() {
    for (button, end) in [("Speed up what is drawn", 2.0_f64), ("Slow it down", 0.5)] {
        let mut rig = melody();
        let drawing = rig.document();
        rig.pick("Accelerando tab", button);
        assert!(rig.moves() == 2 && rig.document() == drawing && rig.reads("Dashed: as drawn"));
        let audio = rig.render(&Take::new(3.0).note(60, 0.0, 3.0));
        // The speed rises in a straight line along the drawing.
        let heard_at = |drawn: f64| 2.0 / (end - 1.0) * (1.0 + (end - 1.0) * drawn / 2.0).ln();
        for (start, semitones) in [(0.0, 0.0), (0.5, 6.0), (1.0, 12.0), (1.5, 0.0)] {
            for [from, to] in [[0.02, 0.1], [0.4, 0.48]].map(|it| it.map(|at| heard_at(start + at)))
            {
                assert_within(cents(pitch(&audio, from, to), C4), 100.0 * semitones, 5.0);
            }
        }
    }
}

#[test]
fn removing_the_ramp_takes_back_all_that_was_added() {
    let chosen_hits = || {
        let mut rig = Rig::new(Product::Instrument);
        rig.pick("Shapes", "Hits 1/4");
        rig
    };
    let pump = || {
        let mut rig = effect();
        rig.press("Use the transport");
        rig
    };
    let looped = || Rig::with("(0,0) |: (.1,1) (.25,0) | (.5,0)");
    let starts: [fn() -> Rig; 7] =
        [|| Rig::new(Product::Instrument), kick, melody, looped, chosen_hits, effect, pump];
    for (index, start) in starts.into_iter().enumerate() {
        let mut rig = start();
        let before = sound(&rig);
        rig.press("Accelerando tab");
        for button in ["Build up", "Speed up what is drawn"] {
            rig.press(button);
            assert_ne!(sound(&rig), before);
            if rig.has("Landing bar") && button == "Build up" {
                rig.pick("Ramp scope", "from each key");
            }
            rig.pick("Ramp options", "Remove the ramp");
            assert_eq!(sound(&rig), before, "{button} in {index}");
        }
    }
}

#[test]
fn a_key_that_stutters_on_the_grid_however_it_is_hit_takes_five_moves() {
    let mut rig = effect();
    rig.pick("Accelerando tab", "Build up");
    rig.pick("Ramp scope", "from each key");
    rig.press("Repeat");
    assert!(rig.moves() == 5 && rig.reads("starting on the next 1/4") && rig.cues().is_empty());
    // Early, on the line and late. The input tells the time, so the output tells what it plays.
    for down in [0.9, 1.0, 1.04] {
        let audio = rig.render(&Take::new(4.0).input(|time| time / 4.0).note(KEY, down, 3.5));
        let played = |time: f64| f64::from(audio[sample(time)]) * 4.0;
        for pass in (1..15).map(f64::from) {
            let [start, time] = [0.0, 0.4].map(|share| 1.0 + ramp_beat(pass + share) / 4.0);
            assert_within(played(time), 1.0 + time - start, 1e-3);
        }
        [0.85, 3.52].into_iter().for_each(|time| assert_within(played(time), time, 1e-3));
    }
}

fn key_to_the_next_eight_bars() -> (Rig, Vec<f32>) {
    let mut rig = effect();
    rig.press("Use the transport");
    let pump = rig.gains(Take::new(10.0));
    rig.pick("Accelerando tab", "Build up");
    rig.pick("Ramp scope", "from each key");
    rig.pick("Ramp ends on", "landing on the next 8 bars");
    (rig, pump)
}

#[test]
fn a_key_that_builds_to_the_next_eight_bars_over_a_pump_takes_seven_moves() {
    let (rig, pump) = key_to_the_next_eight_bars();
    assert_eq!(rig.moves(), 7);
    // From the line on beat 22 there are 10 beats to bar 9, which hold 34 passes.
    let gains = rig.gains(Take::new(10.0).note(KEY, 5.4, 9.5));
    for part in [0..sample(5.5), sample(8.005)..pump.len()] {
        assert!(gains[part.clone()].iter().zip(&pump[part]).all(|(a, b)| (a - b).abs() < 1e-5));
    }
    let closings = crossings(&gains[sample(5.52)..sample(7.999)], BPM, false);
    assert_eq!(closings.len(), 34);
    for (pass, beat) in (0..).zip(closings) {
        let passes = f64::from(pass) + 0.5;
        assert_within(beat + 0.08, 10.0 * (1.0 + 7.0 * passes / 34.0).log(8.0), 0.01);
    }
    assert!(peak(&gains, 8.1, 8.25) > 0.9);
}

#[test]
fn the_picture_shows_where_a_held_key_will_land() {
    let (mut rig, _) = key_to_the_next_eight_bars();
    rig.play(&Take::new(1.0).note(KEY, 0.4, 5.0));
    assert!(rig.reads("Lands on bar 9"));
    let lifted = PlayedSlot { id: 0, slot: slot(2), beats: 2.0..4.0, has_ended: true };
    (0..2).for_each(|id| rig.monitor.report_played(PlayedSlot { id, ..lifted.clone() }));
    rig.run();
    assert!(!rig.reads("Lands on bar 9"));
}

#[test]
fn a_keys_slot_is_edited_without_taking_the_pumps_place_and_can_become_a_cue_again() {
    let (mut rig, pump) = key_to_the_next_eight_bars();
    rig.pick("Slot 1", "Slot 2");
    assert!(rig.reads("from each key") && rig.gains(Take::new(10.0)) == pump);
    rig.pick("Ramp ends on", "over");
    rig.assert_one_step(|rig| rig.pick("Ramp scope", "landing on a bar"));
    assert_eq!(rig.cues(), [(2, 16.0..32.0)]);
    rig.pick("Slots tab", "Slot returns");
    assert_eq!(rig.value(Param::SlotReturns), 0.0);
}
