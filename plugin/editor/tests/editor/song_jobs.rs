//! Builds in a song, each from a fresh instance and within its number of moves.

use std::f64::consts::TAU;

use stickpoint_engine::Position;

use crate::builds::{BPM, assert_gate_from, assert_gate_lands_on_bar_17, build_to_bar_17, effect};
use crate::listening::{assert_within, crossings, peak, pitch};
use crate::rig::Rig;
use crate::take::{Take, sample};

impl Rig {
    /// The user clicks on that bar in the host.
    pub fn go_to_bar(&mut self, bar: f64) {
        self.monitor.report_position(Position { beat: 4.0 * (bar - 1.0), is_playing: false });
        self.run();
    }
}

/// A bar lasts a second. The crossfade at a cue's end is left out.
#[track_caller]
fn assert_same_outside(heard: &[f32], without: &[f32], cues: &[[f64; 2]]) {
    for (at, (heard, without)) in heard.iter().zip(without).enumerate() {
        let is_cued =
            cues.iter().any(|[from, to]| (sample(*from)..sample(to + 0.005)).contains(&at));
        assert!(is_cued || (heard - without).abs() < 1e-5, "{heard} is not {without} at {at}");
    }
}

#[test]
fn a_build_that_lands_on_bar_17_takes_two_moves_from_the_phrase_before() {
    let mut rig = effect();
    rig.go_to_bar(11.0);
    rig.pick("Accelerando tab", "Build up");
    assert_eq!(rig.moves(), 2);
    assert_gate_lands_on_bar_17(&rig);
}

#[test]
fn a_pump_that_goes_on_after_a_build_takes_five_moves() {
    let mut rig = effect();
    rig.press("Use the transport");
    let pump = rig.gains(Take::new(18.0));
    assert_eq!(crossings(&pump, BPM, false).len(), 72);
    build_to_bar_17(&mut rig);
    assert_eq!(rig.moves(), 5);
    let gains = rig.gains(Take::new(18.0));
    assert_same_outside(&gains, &pump, &[[12.0, 16.0]]);
    assert_gate_from(&gains, 12.0);
}

#[test]
fn a_song_with_a_pump_three_builds_and_their_gaps_takes_fifteen_moves() {
    let mut rig = effect();
    rig.press("Use the transport");
    let tone = |hertz: f64| move |time: f64| (TAU * hertz * time).sin();
    // Its level tells the time, and so which moment is played.
    let song = || Take::new(81.0).input(move |time| time / 81.0 * tone(16e3)(time));
    let pump = rig.render(&song());

    build_to_bar_17(&mut rig);
    rig.enter("Ramp gap", "1 beat");
    rig.go_to_bar(42.0);
    rig.pick("Build up", "Ramp in steps: in steps");
    rig.pick("Filter lane", "Rise shape");
    rig.pick("Filter type", "High-pass");
    rig.go_to_bar(75.0);
    rig.pick("Build up", "Repeat");
    assert_eq!(rig.moves(), 15);
    assert_eq!(rig.cues(), [(2, 48.0..64.0), (3, 176.0..192.0), (4, 304.0..320.0)]);

    let audio = rig.render(&song());
    assert_same_outside(&audio, &pump, &[[12.0, 16.0], [44.0, 48.0], [76.0, 80.0]]);
    // Three samples make a cycle, so the peak is that of a sine at 120 degrees.
    let played = |from: f64, to: f64| peak(&audio, from, to) * 81.0 / (TAU / 3.0).sin();
    for drop in [16.0, 48.0, 80.0] {
        assert!(played(drop - 0.245, drop) < 1e-3 && played(drop - 0.3, drop - 0.25) > 10.0);
    }
    // With a beat's gap, 50 passes fill 15 beats.
    let at = |passes: f64| 3.75 * (1.0 + 7.0 * passes / 50.0).log(8.0);
    for pass in (0..50).map(f64::from) {
        let [start, open, shut, end] = [0.0, 0.4, 0.85, 0.95].map(|share| at(pass + share));
        assert_within(played(12.0 + open - 1e-3, 12.0 + open), 12.0 + open, 0.1);
        assert_within(played(76.0 + open - 1e-3, 76.0 + open), 76.0 + open - start, 0.35);
        assert!(played(12.0 + shut, 12.0 + end) < 0.5 && played(76.0 + shut, 76.0 + end) < 2.0);
    }
    let low = rig.render(&Take::new(48.0).input(tone(1e3)));
    for (bar, hits) in [(0.0, 4), (1.0, 8), (2.0, 16)] {
        for hit in 0..hits {
            let at = |share: f64| 44.0 + bar + (f64::from(hit) + share) / f64::from(hits);
            assert!(played(at(0.3), at(0.45)) > 35.0 && played(at(0.8), at(0.95)) < 1.0);
            // The cutoff climbs 0.8 of the way from 100 Hz to 20 kHz, and ends with the gap.
            let ratio = 100.0 * 200_f64.powf(0.8 * (at(0.4) - 44.0) / 3.75) / 1e3;
            let passed = 1.0_f64.hypot(ratio * ratio).recip();
            assert_within(peak(&low, at(0.4) - 5e-4, at(0.4) + 5e-4), passed, 0.03);
        }
    }
}

#[test]
fn a_beat_of_silence_before_the_drop_takes_two_more_moves() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    let before = rig.moves();
    rig.pick("Ramp gap choices", "1 beat");
    assert!(rig.moves() == before + 2 && rig.reads("50 hits"));
    let gains = rig.gains(Take::new(17.0));
    assert!(peak(&gains, 15.755, 16.0) == 0.0 && peak(&gains, 15.7, 15.75) > 0.9);
    assert!(gains[sample(16.005)..].iter().all(|&gain| gain == 1.0));
}

#[test]
fn a_tape_stop_at_the_end_of_every_eight_bars_takes_four_moves() {
    let mut rig = effect();
    rig.pick("Accelerando tab", "Tape stop");
    rig.pick("Cue repeats choices", "every 8 bars");
    assert!(rig.moves() == 4 && rig.reads("2 beats"));
    let tone = |time: f64| (TAU * 4e3 * time).sin();
    let audio = rig.render(&Take::new(25.0).input(tone));
    let dry = Vec::from_iter((0..audio.len()).map(|at| tone(at as f64 / 48e3) as f32));
    assert_same_outside(&audio, &dry, &[[7.5, 8.0], [15.5, 16.0], [23.5, 24.0]]);
    for (end, share) in
        [8.0, 16.0, 24.0].into_iter().flat_map(|it| [0.2, 0.5, 0.8].map(|s| (it, s)))
    {
        let time = end - 0.5 * (1.0 - share);
        assert_within(pitch(&audio, time - 0.01, time + 0.01), 4e3 * (1.0 - share), 25.0);
    }
}

#[test]
fn a_kick_that_ducks_the_track_except_in_a_build_takes_five_moves() {
    let mut rig = effect();
    rig.press("Use the sidechain");
    let kick = |time: f64| (TAU * 60.0 * (time % 0.5)).sin() * (-30.0 * (time % 0.5)).exp();
    let take = || Take::new(18.0).sidechain(kick);
    let ducked = rig.gains(take());
    assert_eq!(crossings(&ducked, BPM, false).len(), 36);
    build_to_bar_17(&mut rig);
    assert_eq!(rig.moves(), 5);
    let gains = rig.gains(take());
    assert_same_outside(&gains, &ducked, &[[12.0, 16.0]]);
    assert_gate_from(&gains, 12.0);
}
