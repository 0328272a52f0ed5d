//! The ramp's gap and its curve.

use crate::rig::*;

const RAMP: &str = "time_unit=beats accel_end=8 accel_length=16 accel_land=on note_out=on";

fn beat_of(sample: usize) -> f64 {
    sample as f64 / BEAT as f64
}

#[test]
fn the_worked_ramps_have_their_passes() {
    for (settings, count, passes) in [
        ("accel_gap=1", 50, &[(1, 0.94517), (49, 14.87265)][..]),
        ("accel_curve=0.5", 44, &[(1, 0.94735), (20, 11.23840), (43, 15.87453)]),
        ("accel_curve=-0.5", 64, &[(1, 0.90709), (20, 8.27664), (63, 15.87397)]),
    ] {
        for rig in [effect(GATE), instrument().lane(Lane::Amp, GATE)] {
            let mut rig = Rig { block: 333, ..rig.with_all(RAMP).with_all(settings) };
            rig.play(16 * BEAT + BEAT / 5, &[(0, on(60))]);
            let hits = rig.note_ons();
            assert_beats(&hits[count..], [16.0, 16.125]);
            passes.iter().for_each(|&(k, beat)| assert_within(beat_of(hits[k]), beat, 5e-5));
        }
    }
}

#[test]
fn the_gap_is_silent_whatever_the_mix_and_the_band_say() {
    for (declick, edge) in [("0", 0), ("1", 48), ("50", 192)] {
        let rig =
            effect(GATE).with_all(RAMP).with_all("accel_gap=1 accel_stops=on mix=30 band_high=200");
        let mut rig = rig.with("declick", declick).fed(sine(1000.0));
        let out = rig.play(17 * BEAT, &[(0, on(60))]);
        assert!(peak(&out[15 * BEAT - 48..15 * BEAT]) > 0.6);
        assert_eq!(peak(&out[15 * BEAT + edge..16 * BEAT]), 0.0);
        assert!((16 * BEAT + edge..17 * BEAT).all(|at| out[at] == sine(1000.0)(at)));
        assert!(rig.outputs.iter().all(|&(at, _)| at <= 15 * BEAT));
    }
}

#[test]
fn no_hit_begins_as_the_gap_does() {
    for tempo in [120.0, 127.0, 133.3] {
        let rig = effect("(0,1)|:(.9,0,bend:0)(1,0)|(2,1) loop_jumps").with_all(RAMP);
        let mut rig = rig.with_all("accel_gap=1 declick=1").hosted(move |_| stopped(tempo));
        let sample = |beat: f64| (beat * 60.0 / tempo * RATE) as usize;
        let out = rig.play(sample(16.1), &[(0, on(60))]);
        assert!(peak(&out[sample(15.0) - 9..sample(16.0)]) < 1e-3, "{tempo}");
        assert!(out[sample(16.0) + 60] > 0.95);
    }
}

#[test]
fn a_voice_that_stops_after_a_gap_plays_no_release() {
    let rig = instrument().lane(Lane::Amp, "(0,1)|:(1,1)|(9,0,bend:0)").with_all(RAMP);
    let mut rig = rig.with_all("accel_gap=2 accel_stops=on");
    let out = rig.play(17 * BEAT, &[(0, on(69))]);
    assert!(peak(&out[14 * BEAT - 200..14 * BEAT]) > 0.2);
    assert_eq!((peak(&out[14 * BEAT..]), rig.ended_keys()), (0.0, vec![69]));
}

#[test]
fn a_voice_is_silent_within_4_ms_however_long_the_declick_is() {
    let mut rig = instrument().with_all(RAMP).with_all("accel_gap=2 declick=50");
    let out = rig.play(16 * BEAT, &[(0, on(69))]);
    assert!(peak(&out[14 * BEAT - 200..14 * BEAT]) > 0.2);
    assert_eq!(peak(&out[14 * BEAT + 192..]), 0.0);
}

#[test]
fn the_gap_takes_half_of_the_ramp_at_most_and_needs_the_hosts_time() {
    let mut rig = effect("(0,1)|(1,1)").with_all(RAMP).with_all("accel_length=4 accel_gap=8");
    assert_beats(&rises(&rig.play(5 * BEAT, &[(0, on(60))])), [0.0, 4.0]);
    let mut rig = effect("(0,1)|(1,1)").with_all("accel_end=2 accel_length=1 accel_gap=1");
    assert_eq!(rig.play(3 * BEAT, &[(0, on(60))]), [1.0; 3 * BEAT]);
}

#[test]
fn a_build_whose_key_was_lifted_leaves_no_gap_behind() {
    let mut rig = effect(GATE).with_all(RAMP).with("accel_gap", "1");
    assert_eq!(rig.play(17 * BEAT, &[(0, on(60)), (BEAT, off(60))])[2 * BEAT..], [1.0; 15 * BEAT]);
}

#[test]
fn the_swell_and_the_rises_end_where_the_gap_begins() {
    let rig = || effect("(0,1)|(1,1)").with_all(RAMP).with("accel_gap", "4");
    let mut swell = rig().with("accel_swell", "12");
    let level = |time: f64| 10_f64.powf(-12.0 * (1.0 - time / 6.0) / 20.0);
    assert_curve(&swell.play(12 * BEAT, &[(0, on(60))]), 1e-5, level);
    let mut rise = rig().lane(Lane::Filter, "(0,0)(16,1,bend:0) steady").with("output", "filter");
    assert_curve(&rise.play(12 * BEAT, &[(0, on(60))]), 1e-5, |time| time / 6.0);
}

#[test]
fn steps_are_shared_out_as_without_the_gap_and_ignore_the_curve() {
    let mut rig = effect(GATE).with_all(RAMP).with_all("accel_steps=on accel_gap=1 accel_curve=1");
    rig.play(16 * BEAT - 1, &[(0, on(60))]);
    let bars = [(4, 1.0), (8, 2.0), (16, 4.0), (24, 8.0)].into_iter().zip(0..);
    let hits = bars.flat_map(|((hits, speed), bar)| {
        (0..hits).map(move |hit| f64::from(4 * bar) + f64::from(hit) / speed)
    });
    assert_beats(&rig.note_ons(), hits);
}
