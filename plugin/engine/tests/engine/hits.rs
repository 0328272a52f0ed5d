//! `roll`: a held key that is struck again and again.

use crate::rig::*;

const BUILD: &str = "roll=1/4 accel_end=8 accel_length=16 accel_land=on accel_stops=on";

/// A drum in seconds, whose pitch, cutoff and noise fall.
fn kick() -> Rig {
    let rig = instrument().lane(Lane::Amp, "(0,1)(.2,0)").lane(Lane::Freq, "(0,1)(.05,.5)");
    rig.lane(Lane::Filter, "(0,1)(.1,.5)")
        .lane(Lane::Noise, "(0,.5)(.01,0)")
        .with("fixed_phase", "on")
}

#[test]
fn every_hit_of_a_build_is_the_drum_that_one_key_gives() {
    let drum = kick().play(BEAT, &[(0, on(40))]);
    for block in [53, 1024] {
        let mut rig = Rig { block, ..kick().with_all(BUILD).with("note_out", "on") };
        let out = rig.play(17 * BEAT, &[(0, on(40))]);
        let hits = rig.note_ons();
        assert_beats(&hits, (0..54).map(|k| pass_start(k, 54, 16.0, 8.0)));
        for pass in hits.windows(2) {
            let hit = &out[pass[0]..pass[1]];
            assert_within(difference(hit, &drum[..hit.len()]), 0.0, 1e-4);
        }
        assert_eq!(rig.ended_keys(), [40]);
    }
}

#[test]
fn the_old_hit_gives_way_as_when_the_key_is_struck_again() {
    for settings in ["", "fixed_phase=off retrigger=restart"] {
        let rig = || kick().lane(Lane::Noise, "").with("declick", "2").with_all(settings);
        let keys: Vec<_> = (0..4).map(|hit| (hit * BEAT / 4, on(40))).collect();
        let rolled = rig().with("roll", "1/16").play(BEAT, &keys[..1]);
        assert_within(difference(&rolled, &rig().play(BEAT, &keys)), 0.0, 1e-4);
    }
}

#[test]
fn the_amp_loop_no_longer_defines_a_pass_and_speed_multiplies_the_rate() {
    for rig in [effect(GATE), instrument().lane(Lane::Amp, GATE)] {
        let mut rig = rig.with_all("amp_attack=1/16 roll=1/2 speed=4 note_out=on");
        rig.play(2 * BEAT, &[(0, on(60))]);
        assert_beats(&rig.note_ons(), [0.0, 0.5, 1.0, 1.5]);
    }
}

#[test]
fn steady_lanes_go_on_through_the_hits_and_the_release_acts_on_the_last() {
    let rig = || {
        let rig = effect("(0,0)(.1,1,bend:0)|(.2,0,bend:0)").with("roll", "1/8");
        rig.lane(Lane::Filter, "(0,0)(2,1,bend:0) steady")
    };
    let keys = [(0, on(60)), (BEAT * 9 / 10, off(60))];
    assert_curve(&rig().with("output", "filter").play(2 * BEAT, &keys), 1e-6, |time| time / 2.0);
    assert_curve(&rig().with("output", "amp").play(2 * BEAT, &keys), 1e-6, |time| match time {
        ..0.25001 => (time / 0.1).min(1.0),
        ..0.45001 => ((time - 0.25) / 0.1).min(1.0),
        _ => (1.0 - (time - 0.45) / 0.1).max(0.0),
    });
}

#[test]
fn a_roll_in_a_cue_is_joined_from_anywhere_and_rests_in_its_gap() {
    let rig = |beat: f64| {
        let rig =
            effect("").slot(2, Lane::Amp, "(0,1)(.2,0)").with_all(BUILD).with("note_out", "on");
        rig.owning(2, "accel_gap=1").cued(2, 0.0..16.0, None).playing_from(beat)
    };
    let mut whole = rig(0.0);
    let out = whole.play(17 * BEAT, &[]);
    assert_beats(&whole.note_ons(), (0..50).map(|k| pass_start(k, 50, 15.0, 8.0)));
    for beat in [0.5, 7.25, 14.875] {
        let late = rig(beat).play(((17.0 - beat) * BEAT as f64) as usize, &[]);
        assert_within(difference(&late, &out[(beat * BEAT as f64) as usize..]), 0.0, 1e-4);
    }
}

#[test]
fn repeat_follows_its_passes() {
    let mut rig = effect("").with_all("roll=1/8 repeat=forward").fed(Box::new(|at| at as f32));
    let out = rig.play(2 * BEAT, &[(0, on(60))]);
    out.iter().enumerate().for_each(|(at, &it)| assert_eq!(it, (at % (BEAT / 2)) as f32));
}

#[test]
fn a_roll_that_is_switched_on_in_mid_note_joins_its_grid() {
    let mut rig = instrument().with("note_out", "on");
    rig.play(BEAT * 13 / 10, &[(0, on(60))]);
    rig.set("roll", "1/8");
    rig.play(BEAT, &[]);
    assert_beats(&rig.note_ons(), [0.0, 1.5, 2.0]);
}
