//! Build-ups, each from a fresh instance and within its number of moves.

use std::f64::consts::TAU;

use stickpoint_engine::Output;
use stickpoint_sound::{Lane, Param, Product};

use crate::listening::{assert_within, crossings, peak};
use crate::rig::Rig;
use crate::take::{Take, sample};

/// A beat is a quarter of a second, which keeps sixteen bars short.
pub const BPM: f64 = 240.0;

pub fn effect() -> Rig {
    let mut rig = Rig::new(Product::Effect);
    rig.set_tempo(BPM as f32);
    rig
}

pub fn build_to_bar_17(rig: &mut Rig) {
    rig.pick("Accelerando tab", "Build up");
    rig.enter("Landing bar", "17");
}

/// What Build up made before there were cues: a gate in song scope, under the transport.
pub fn released_build(rig: &mut Rig) {
    use Param::*;
    rig.load(Lane::Amp, "(0,0,.1) |: (.5,1) (1,0) | (1.25,1,1) restarts loop_jumps rings_out");
    for (param, value) in [
        (Trigger, 1.0),
        (TriggerOnce, 1.0),
        (TimeUnit, 1.0),
        (AccelEnd, 8.0),
        (AccelLand, 1.0),
        (AccelInBars, 1.0),
        (AccelStops, 1.0),
        (AccelScope, 1.0),
        (AccelBar, 13.0),
    ] {
        rig.automate(param, value);
    }
    rig.press("Accelerando tab");
}

pub fn stepped_build_under_a_high_pass(rig: &mut Rig) {
    build_to_bar_17(rig);
    rig.press("Ramp in steps: in steps");
    rig.pick("Filter lane", "Rise shape");
    rig.pick("Filter type", "High-pass");
}

/// The beats into four bars from quarters to thirty-seconds at which `passes` of the 54 are over.
pub fn ramp_beat(passes: f64) -> f64 {
    16.0 * (1.0 + 7.0 * passes / 54.0).log(8.0)
}

#[track_caller]
pub fn assert_gate_lands_on_bar_17(rig: &Rig) {
    let gains = rig.gains(Take::new(17.0));
    let (start, end) = (sample(12.0), sample(16.005));
    assert!(gains[..start].iter().chain(&gains[end..]).all(|&gain| gain == 1.0));
    assert_gate_from(&gains, 12.0);
}

/// The gate of a new build closes halfway through each of its 54 passes.
#[track_caller]
pub fn assert_gate_from(gains: &[f32], second: f64) {
    let closings = crossings(&gains[sample(second + 0.02)..sample(second + 3.999)], BPM, false);
    assert_eq!(closings.len(), 54);
    for (pass, beat) in (0..).zip(closings) {
        assert_within(beat + 0.08, ramp_beat(f64::from(pass) + 0.5), 0.01);
    }
}

#[test]
fn a_gate_that_lands_on_bar_17_and_is_dry_around_it_takes_four_moves() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    assert_eq!(rig.moves(), 4);
    assert!(["1/4", "1/32", "4 bars", "bar 17", "54 hits"].iter().all(|text| rig.reads(text)));
    assert_gate_lands_on_bar_17(&rig);
}

#[test]
fn the_same_in_steps_under_a_rising_high_pass_takes_nine_moves() {
    let mut rig = effect();
    stepped_build_under_a_high_pass(&mut rig);
    assert_eq!(rig.moves(), 9);
    assert!(rig.reads("60 hits"));
    let tone = |hertz: f64| move |time: f64| (TAU * hertz * time).sin();
    let [low, high] = [1e3, 16e3].map(|hertz| rig.render(&Take::new(17.0).input(tone(hertz))));
    for at in (0..sample(12.0)).chain(sample(16.005)..low.len()) {
        assert_eq!(low[at], tone(1e3)(at as f64 / 48e3) as f32);
    }
    for (bar, hits) in [(0.0, 4), (1.0, 8), (2.0, 16), (3.0, 32)] {
        for hit in 0..hits {
            let at = |share: f64| 12.0 + bar + (f64::from(hit) + share) / f64::from(hits);
            assert!(peak(&high, at(0.3), at(0.45)) > 0.8 && peak(&high, at(0.8), at(0.95)) < 0.02);
            // The cutoff climbs 0.8 of the way from 100 Hz to 20 kHz, evenly in the host's time.
            let ratio = 100.0 * 200_f64.powf(0.8 * (at(0.4) - 12.0) / 4.0) / 1e3;
            let passed = 1.0_f64.hypot(ratio * ratio).recip();
            assert_within(peak(&low, at(0.4) - 5e-4, at(0.4) + 5e-4), passed, 0.03);
        }
    }
}

#[test]
fn a_snare_roll_with_a_crescendo_takes_five_moves() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Noise");
    rig.pick("Accelerando tab", "Build up");
    rig.enter("Swell", "18");
    assert_eq!(rig.moves(), 5);
    let audio = rig.render(&Take::new(9.0).note(60, 0.0, 9.0));
    let power = |from: f64, to: f64| {
        let part = &audio[sample(ramp_beat(from) / 2.0)..sample(ramp_beat(to) / 2.0)];
        10.0 * (part.iter().map(|it| f64::from(it * it)).sum::<f64>() / part.len() as f64).log10()
    };
    for hit in (0..54).map(f64::from) {
        assert!(power(hit, hit + 0.2) > power(hit + 0.7, hit + 0.95) + 20.0, "hit {hit}");
        let below_the_last = 18.0 * (ramp_beat(53.0) - ramp_beat(hit)) / 16.0;
        assert_within(power(53.0, 54.0) - power(hit, hit + 1.0), below_the_last, 1.5);
    }
    assert!(peak(&audio, 8.5, 9.0) < 1e-4);
}

#[test]
fn a_stutter_that_lands_on_the_drop_takes_five_moves() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    rig.press("Repeat");
    assert_eq!(rig.moves(), 5);
    assert!(rig.reads("54 slices"));
    // The input tells the time, so the output tells which moment it plays.
    let audio = rig.render(&Take::new(17.0).input(|time| time / 17.0));
    let played = |time: f64| f64::from(audio[sample(time)]) * 17.0;
    for pass in (0..54).map(f64::from) {
        let [start, time] = [0.0, 0.4].map(|share| 12.0 + ramp_beat(pass + share) / 4.0);
        assert_within(played(time), 12.0 + time - start, 1e-3);
    }
    [11.9, 16.01].into_iter().for_each(|time| assert_within(played(time), time, 1e-3));

    rig.pick("Repeat direction", "Reverse");
    let audio = rig.render(&Take::new(13.0).input(|time| time / 17.0));
    let [time, end] = [2.4, 3.0].map(|passes| 12.0 + ramp_beat(passes) / 4.0);
    assert_within(f64::from(audio[sample(time)]) * 17.0, 12.0 + end - time, 2e-3);
}

#[test]
fn a_roll_for_a_sampler_takes_five_moves_in_the_effect_and_three_in_the_instrument() {
    for (product, moves, key, start) in
        [(Product::Effect, 5, 38, 12.0), (Product::Instrument, 3, 40, 0.0)]
    {
        let mut rig = Rig::new(product);
        rig.set_tempo(BPM as f32);
        match product {
            Product::Effect => build_to_bar_17(&mut rig),
            Product::Instrument => rig.pick("Accelerando tab", "Build up"),
        }
        rig.press("Send notes");
        assert!(rig.moves() == moves && rig.reads("54 notes"));
        let (_, sent) = rig.record(&Take::new(17.0).note(40, 0.0, 16.5));
        let is_on =
            |output: &Output| matches!(output, Output::NoteOn { key: it, .. } if *it == key);
        let notes: Vec<usize> =
            sent.iter().filter(|(_, it)| is_on(it)).map(|(at, _)| *at).collect();
        let ends = sent.iter().filter(|(_, output)| matches!(output, Output::NoteOff { .. }));
        assert_eq!([notes.len(), ends.count()], [54; 2]);
        for (pass, at) in (0..).zip(notes) {
            assert!(at.abs_diff(sample(start + ramp_beat(pass.into()) / 4.0)) <= 1, "pass {pass}");
        }
    }
}
