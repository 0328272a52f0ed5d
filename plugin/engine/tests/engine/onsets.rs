//! One trigger for each hit in the sidechain.

use fearless_simd::Level;

use crate::drums::*;
use crate::rig::*;

const LEVELS: [f64; 3] = [-24.0, -12.0, -1.0];

fn detector(rate: f64) -> Rig {
    let rig = Rig::new(Product::Effect, rate, Level::new()).lane(Lane::Amp, TICK);
    rig.with("output", "amp").with("trigger", "sidechain").with("trigger_detect", "onset")
}

fn triggers(mut rig: Rig, track: Vec<f32>) -> Vec<usize> {
    let len = track.len();
    rig.sidechain = played(track);
    rises(&rig.play(len, &[]))
}

#[track_caller]
fn assert_one_each(triggers: &[usize], hits: &[usize], samples: f64, what: &str) {
    let follows =
        |(trigger, hit): (&usize, &usize)| (*hit..=hit + samples as usize).contains(trigger);
    assert!(
        triggers.len() == hits.len() && triggers.iter().zip(hits).all(follows),
        "{what}: {triggers:?} for {hits:?}"
    );
}

/// Gaps from 230 ms, which grow by `step` seconds.
fn check_pattern(rate: f64, kick: &[f32], step: f64, decibels: f64, cuts: bool) {
    let time = |hit: f64| 0.05 + hit * 0.23 + step * hit * (hit - 1.0) / 2.0;
    let hits: Vec<usize> = (0..9).map(|hit| (time(hit.into()) * rate) as usize).collect();
    let mut track = vec![0.0; hits[8] + (0.6 * rate) as usize];
    strike(&mut track, kick, &hits, decibels, cuts);
    let what = format!("{decibels} dB at {rate} Hz, cuts: {cuts}");
    assert_one_each(&triggers(detector(rate), track), &hits, 0.004 * rate, &what);
}

#[test]
fn a_long_808_is_found_at_every_phase_of_its_loud_tail() {
    // The tail is at 75 % when the next hit comes, each time an eighth of a cycle further on.
    for (rate, decibels) in [44_100.0, 48_000.0, 96_000.0].into_iter().zip(LEVELS) {
        for (hertz, sweep) in [(38.0, 1.3), (50.0, 2.0), (62.0, 4.0)] {
            let kick = sine_kick(rate, hertz, sweep, 0.8);
            check_pattern(rate, &kick, 0.125 / hertz, decibels, true);
            // A slight sweep that adds to the tail against its phase begins as a release does.
            if sweep >= 2.0 {
                check_pattern(rate, &kick, 0.125 / hertz, decibels, false);
            }
        }
    }
}

#[test]
fn a_kick_that_rings_or_flams_triggers_once() {
    let dice = &mut Dice(1);
    for decibels in LEVELS {
        let kick = ringing_kick(RATE, dice);
        check_pattern(RATE, &kick, 0.02, decibels, false);
        for (milliseconds, second) in [(15, 2.0), (35, 0.0), (55, -6.0)] {
            let mut flam = kick.clone();
            strike(&mut flam, &kick, &[milliseconds * 48], second, false);
            check_pattern(RATE, &flam, 0.02, decibels - self::decibels(peak(&flam)), true);
        }
    }
}

#[test]
fn a_soft_hit_is_found_after_a_loud_one() {
    let (kick, mut track) = (sine_kick(RATE, 55.0, 3.0, 0.07), vec![0.0; 60_000]);
    strike(&mut track, &kick, &[1000, 25_000], -1.0, false);
    strike(&mut track, &kick, &[13_000, 37_000], -19.0, false);
    assert_one_each(
        &triggers(detector(RATE), track),
        &[1000, 13_000, 25_000, 37_000],
        192.0,
        "mixed",
    );
}

#[test]
fn the_end_of_a_note_is_no_hit() {
    for release in [1, 240, 1440] {
        let (mut track, mut hits) = (Vec::new(), Vec::new());
        for eighth in 0..8 {
            let mut note = sine_kick(RATE, 50.0, 2.0, 0.8)[..BEAT].to_vec();
            for (at, sample) in note[14_000 + eighth * 120..].iter_mut().enumerate() {
                *sample *= 0.5_f32.mul_add(-2.0 * at as f32 / release as f32, 1.0).max(0.0);
            }
            hits.push(track.len());
            track.extend(note);
        }
        assert_one_each(&triggers(detector(RATE), track), &hits, 192.0, &format!("{release}"));
    }
}

#[test]
fn a_steady_sound_triggers_once_and_a_noise_floor_never() {
    let dice = &mut Dice(2);
    let saw = (0..96_000).map(|at| (at as f32 * 31.0 / 48_000.0).fract() - 0.5).collect();
    assert_eq!(triggers(detector(RATE), saw).len(), 1);
    for (level, count) in [(0.3, 1), (0.002, 0)] {
        let noise = (0..96_000).map(|_| dice.between(-level, level) as f32).collect();
        assert_eq!(triggers(detector(RATE), noise).len(), count);
    }
}

#[test]
fn sensitivity_decides_whether_a_faint_hit_counts() {
    let mut track = vec![0.0; 48_000];
    let kick = sine_kick(RATE, 55.0, 3.0, 0.03);
    for (at, decibels) in [(1000, -1.0), (13_000, -19.0), (25_000, -42.0)] {
        strike(&mut track, &kick, &[at], decibels, false);
    }
    let count = |sensitivity| {
        triggers(detector(RATE).with("detect_sensitivity", sensitivity), track.clone()).len()
    };
    assert_eq!(["0", "50", "100"].map(count), [1, 2, 3]);
}

/// A bar at 120 bpm with hats in 16ths and a snare as loud as the kick on 2 and 4.
fn kit(kick: &[f32], steps: &[usize], decibels: f64) -> (Vec<f32>, Vec<usize>) {
    let (dice, mut track) = (&mut Dice(3), vec![0.0; 5 * BEAT]);
    let samples =
        |steps: &[usize]| steps.iter().map(|step| 1000 + step * BEAT / 4).collect::<Vec<_>>();
    strike(&mut track, kick, &samples(steps), decibels, true);
    strike(&mut track, &snare(RATE, dice), &samples(&[4, 12]), decibels, false);
    strike(&mut track, &hat(RATE, dice), &samples(&Vec::from_iter(0..16)), decibels - 6.0, false);
    (track, samples(steps))
}

#[test]
fn below_120_hertz_only_the_kick_of_a_kit_triggers() {
    for steps in [&[0, 4, 8, 12][..], &[0, 6, 8, 10], &[0, 1, 2, 3, 7, 8, 9, 10, 11, 14, 15]] {
        for decibels in [-24.0, -7.0] {
            let (track, hits) = kit(&sine_kick(RATE, 52.0, 2.5, 0.07), steps, decibels);
            let found = triggers(detector(RATE).with("detect_high", "120"), track);
            assert_one_each(&found, &hits, 0.015 * RATE, &format!("{decibels} dB"));
        }
    }
}

#[test]
fn below_120_hertz_a_kick_that_gives_way_to_noise_triggers_once() {
    let (dice, kick) = (&mut Dice(4), sine_kick(RATE, 60.0, 2.0, 0.8));
    let (mut track, mut hits) = (Vec::new(), Vec::new());
    for eighth in 0..8 {
        hits.push(track.len());
        track.extend(&kick[..6000 + eighth * 100]);
        track.extend((0..18_000).map(|_| dice.between(-0.4, 0.4) as f32));
    }
    let found = triggers(detector(RATE).with("detect_high", "120"), track);
    assert_one_each(&found, &hits, 0.015 * RATE, "cut");
}

#[test]
fn with_the_band_open_every_drum_of_a_kit_triggers() {
    let (track, _) = kit(&sine_kick(RATE, 52.0, 2.5, 0.07), &[0, 6, 8, 10], -7.0);
    let steps: Vec<usize> = (0..16).map(|step| 1000 + step * BEAT / 4).collect();
    assert_one_each(&triggers(detector(RATE), track), &steps, 192.0, "kit");
}

#[test]
fn the_band_serves_level_detection_too() {
    let (track, hits) = kit(&sine_kick(RATE, 52.0, 2.5, 0.05), &[0, 6, 8, 10], -7.0);
    let rig = || detector(RATE).with("trigger_detect", "level").with("trigger_threshold", "-16");
    assert_one_each(
        &triggers(rig().with("detect_high", "120"), track.clone()),
        &hits,
        0.015 * RATE,
        "kick",
    );
    assert_eq!(
        triggers(rig().with("detect_low", "5000").with("trigger_hold", "20"), track).len(),
        16
    );
}

#[test]
fn listening_puts_out_the_band_without_a_click_and_bypass_the_input() {
    let mut rig = effect("(0,0)")
        .with("trigger", "sidechain")
        .with("detect_low", "200")
        .with("detect_high", "1000");
    rig.sidechain = Box::new(|at| {
        [100.0, 450.0, 1000.0, 2000.0].iter().map(|&hertz| 0.2 * sine(hertz)(at)).sum()
    });
    assert_eq!(peak(&rig.play(4800, &[])), 0.0);
    rig.set("detect_listen", "on");
    let out = rig.play(24_000, &[]);
    assert!(steepest(&out) < sine_slope(0.2, 1450.0) + 0.005);
    // Six poles: 1 / √(1 + r¹²) at `r` times an end.
    for (hertz, expected) in [(100.0, -36.1), (450.0, 0.0), (1000.0, -3.0), (2000.0, -36.3)] {
        assert_within(decibels(amplitude(&out[4800..], hertz) / 0.2), expected, 0.2);
    }
    rig.set("bypass", "on");
    assert_eq!(rig.play(1000, &[])[480..], [1.0; 520]);
}
