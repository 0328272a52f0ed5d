//! A producer's jobs, each from a fresh instance and within its number of moves.
//!
//! The click into a box and the value typed there count as two.

use std::f64::consts::TAU;

use egui::{Event, Key, Modifiers, vec2};
use stickpoint_sound::{Param, Product};

use crate::listening::{C4, assert_within, cents, correlation, crossings, cycles, peak, pitch};
use crate::rig::Rig;
use crate::take::{Take, sample};

const PATTERN: [f64; 16] =
    [1.0, 0.0, 1.0, 1.0, 0.0, 0.5, 0.0, 1.0, 1.0, 0.0, 0.25, 0.0, 1.0, 0.0, 0.75, 0.0];

/// Types into the box that is open. `key` leaves it, and counts as the move.
pub fn type_in(rig: &mut Rig, text: &str, key: Key) {
    rig.send(Event::Text(text.into()));
    rig.key(Modifiers::NONE, key);
}

/// One drag through the cells, in a time unit in which a sixteenth lasts `step`.
fn paint_pattern(rig: &mut Rig, step: f64) {
    let cells = (0_u8..).zip(PATTERN).map(|(cell, y)| rig.at((f64::from(cell) + 0.5) * step, y));
    let path: Vec<_> = cells.collect();
    rig.drag_through(&path);
    rig.release(path[15]);
}

/// The first three bars at `bpm` play the pattern, with so many bars to a pass.
#[track_caller]
fn assert_pattern(audio: &[f32], bpm: f64, bars: f64, full: f64) {
    let step = 15.0 / bpm * bars;
    for (index, level) in (0..48_u8).zip(PATTERN.into_iter().cycle()) {
        let start = f64::from(index) * step;
        assert_within(peak(audio, start + 0.005, start + step - 0.001), level * full, 0.01 * full);
    }
}

fn painted_gate() -> Rig {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.press("Brush");
    paint_pattern(&mut rig, 0.25);
    rig
}

#[test]
fn an_own_gate_of_sixteen_steps_takes_three_moves() {
    let mut rig = painted_gate();
    assert_eq!(rig.moves(), 3);
    rig.set_tempo(137.0);
    assert_pattern(&rig.gains(Take::new(5.5)), 137.0, 1.0, 1.0);
}

#[test]
fn in_the_instrument_that_gate_takes_two_moves() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Brush");
    paint_pattern(&mut rig, 0.125);
    assert_eq!(rig.moves(), 2);
    rig.set_tempo(137.0);
    let audio = rig.render(&Take::new(6.6).note(72, 0.0, 5.5));
    assert_pattern(&audio, 137.0, 1.0, peak(&audio, 0.005, 0.1));
    // The release of one beat falls 48 dB, and rings out to -100 dB.
    assert_eq!(peak(&audio, 5.5 + 60.0 / 137.0 * 100.0 / 48.0 + 0.05, 6.6), 0.0);
}

#[test]
fn a_synced_saw_tremolo_in_eighths_takes_three_moves() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.pick("Shapes", "Saw 1/8");
    assert_eq!(rig.moves(), 3);
    rig.set_tempo(100.0);
    let gains = rig.gains(Take::new(5.0));
    for eighth in 0..16 {
        for phase in [0.05, 0.3, 0.6, 0.95] {
            assert_within(gains[sample((f64::from(eighth) + phase) * 0.3)], 1.0 - phase, 0.002);
        }
    }
}

#[test]
fn a_bar_becomes_two_in_one_move_and_one_step_of_undo() {
    let mut rig = painted_gate();
    let before = rig.moves();
    rig.press("×2");
    assert_eq!(rig.moves() - before, 1);
    assert_pattern(&rig.gains(Take::new(12.0)), 120.0, 2.0, 1.0);
    rig.press("Undo");
    assert_pattern(&rig.gains(Take::new(6.0)), 120.0, 1.0, 1.0);
}

#[test]
fn a_kick_that_ends_on_a_chosen_note_takes_seven_moves() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Sine");
    rig.press("Fixed phase");
    rig.pick("Shapes", "Pluck shape");
    rig.press("Freq on");
    rig.press("End value");
    type_in(&mut rig, "A1", Key::Enter);
    assert_eq!(rig.moves(), 7);

    assert!(rig.shows("Pitch tracking is off") && rig.reads("on every key"));

    let hits = (0..8).map(f64::from).zip([36, 60].into_iter().cycle());
    let take = hits.fold(Take::new(8.0), |take, (at, key)| take.note(key, at, at + 0.1));
    let audio = rig.render(&take);
    assert!(pitch(&audio, 0.0, 0.015) > 200.0);
    assert_within(cents(pitch(&audio, 0.13, 0.4), 55.0), 0.0, 2.0);
    assert!(peak(&audio, 0.5, 1.0) < peak(&audio, 0.0, 0.1) / 20.0);
    for kick in audio.chunks(sample(1.0)) {
        assert!(correlation(&audio[..kick.len()], kick) > 0.999);
    }
}

#[test]
fn a_vibrato_of_a_chosen_rate_and_depth_that_fades_in_takes_six_moves() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Freq lane");
    rig.press("Sine shape");
    rig.press("Lane length");
    type_in(&mut rig, "5.5 Hz", Key::Tab);
    type_in(&mut rig, "30 ct", Key::Tab);
    type_in(&mut rig, "2 s", Key::Enter);
    assert_eq!(rig.moves(), 6);

    let cycles = cycles(&rig.render(&Take::new(4.5).note(60, 0.0, 4.0)));
    let between =
        |from: f64, to: f64| cycles.iter().filter(move |(time, _)| (from..to).contains(time));
    for &(time, hertz) in between(0.03, 4.0) {
        let wanted = 30.0 * (time / 2.0).min(1.0) * (TAU * 5.5 * time).sin();
        assert_within(cents(hertz, C4), wanted, 2.0);
    }
    between(4.15, 4.3).for_each(|&(_, hertz)| assert_within(cents(hertz, C4), 0.0, 2.0));
    assert!(between(0.0, 4.3).count() > 1100);
}

#[test]
fn a_pump_in_quarters_and_a_filter_sweep_of_one_bar_take_three_moves() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.pick("Filter lane", "Ramp 1 bar");
    assert_eq!(rig.moves(), 3);
    let gains = rig.gains(Take::new(4.0));
    let tone = rig.render(&Take::new(4.0).input(|time| (TAU * 2000.0 * time).sin()));
    for beat in (0..8).map(f64::from) {
        let at = |share: f64| gains[sample((beat + share) / 2.0)];
        assert!(at(0.11) < 0.01 && at(0.95) > 0.98, "beat {beat}");
        // Two poles pass a tone that is `ratio` times their cutoff, which sweeps 100 Hz to 20 kHz.
        let ratio = 2000.0 / (100.0 * 200_f64.powf((beat % 4.0 + 0.95) / 4.0));
        let end = (beat + 0.95) / 2.0;
        assert_within(
            peak(&tone, end - 0.001, end + 0.001),
            1.0_f64.hypot(ratio * ratio).recip(),
            0.05,
        );
    }
}

#[test]
fn a_swung_gate_of_sixteen_steps_takes_four_moves() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.pick("Shapes", "Gate, 16 steps 1 bar");
    let knob = rig.rect("Swing").center();
    rig.drag(knob, knob - vec2(0.0, 50.0));
    assert_eq!(rig.moves(), 4);
    assert_within(rig.value(Param::Swing), 0.625, 1e-6);
    let openings = crossings(&rig.gains(Take::new(4.0)), 120.0, true);
    assert_eq!(openings.len(), 32);
    for (step, beat) in (0..).zip(openings) {
        assert_within(beat, f64::from(step / 2) * 0.5 + f64::from(step % 2) * 0.3125, 0.005);
    }
}

#[test]
fn a_pad_of_four_typed_stages_takes_five_moves() {
    let mut rig = Rig::new(Product::Instrument);
    assert!(rig.reads("20 ms") && rig.reads("480 ms"));
    rig.press("Attack");
    for (text, key) in [("300", Key::Tab), ("1 s", Key::Tab), ("-6", Key::Tab), ("3 s", Key::Enter)]
    {
        type_in(&mut rig, text, key);
    }
    assert_eq!(rig.moves(), 5);
    let audio = rig.render(&Take::new(4.0).note(96, 0.0, 2.0));
    let level = |time: f64| peak(&audio, time - 0.001, time + 0.001) / peak(&audio, 0.29, 0.31);
    // Each stage covers all but -48 dB of its way in its time.
    let left = |share: f64| 10_f64.powf(-48.0 * share / 20.0);
    assert_within(level(0.075), 1.0 - left(0.25), 0.03);
    assert_within(level(0.55), 0.5 + 0.5 * left(0.25), 0.03);
    assert_within(level(1.9), 0.5, 0.02);
    assert_within(level(2.75), 0.5 * left(0.25), 0.01);
}
