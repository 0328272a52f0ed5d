//! Ramps that land, stop, go in steps and swell.

use crate::rig::*;

/// From quarters to thirty-seconds over four bars.
const RAMP: &str = "time_unit=beats accel_end=8 accel_length=4 accel_in_bars=on accel_land=on";
/// In bars 3 to 6 of the song.
const IN_SONG: &str = "trigger=transport accel_scope=song accel_bar=3";

fn landing() -> impl Iterator<Item = f64> {
    (0..54).map(|k| pass_start(k, 54, 16.0, 8.0))
}

fn falls(gains: &[f32]) -> Vec<usize> {
    rises(&gains.iter().map(|gain| 1.0 - gain).collect::<Vec<_>>())
}

#[test]
fn the_worked_passes_begin_where_they_should_at_every_block_size() {
    assert_within(pass_start(27, 54, 16.0, 8.0), 11.572933, 1e-6);
    for block in [37, 256, 4096] {
        let mut rig = effect(GATE).with_all(RAMP);
        rig.block = block;
        let found = rises(&rig.play(17 * BEAT, &[(0, on(60))]));
        assert_beats(&found, landing().chain((0..8).map(|k| 16.0 + f64::from(k) / 8.0)));
    }
}

#[test]
fn both_sides_of_a_landing_ramp_stay_on_the_grid() {
    let mut rig = effect(GATE).with_all(RAMP).with_all(IN_SONG).with("trigger_once", "on");
    rig = rig.playing_from(0.0);
    let (before, after) = ((0..8).map(f64::from), (0..128).map(|k| 24.0 + f64::from(k) / 8.0));
    let due = before.chain(landing().map(|beat| 8.0 + beat)).chain(after);
    assert_beats(&rises(&rig.play(40 * BEAT, &[])), due);
}

#[test]
fn a_loop_that_is_in_mid_pass_at_the_ramps_start_lands_all_the_same() {
    let rig = effect(GATE).with_all(RAMP).with_all(IN_SONG).with("trigger_once", "on");
    let found = rises(&rig.with("amp_attack", "0.75").playing_from(0.0).play(24 * BEAT + 9, &[]));
    assert_beats(&found[found.len() - 1..], [24.0]);
}

#[test]
fn a_build_passes_its_input_before_and_after_and_is_joined_from_anywhere() {
    let build = |beat: f64, declick: &str| {
        let rig = effect(GATE).with_all(RAMP).with_all(IN_SONG).with_all("accel_stops=on gain=-3");
        rig.lane(Lane::Filter, "(0,.8)")
            .with("declick", declick)
            .fed(sine(110.0))
            .playing_from(beat)
    };
    for declick in ["0", "1", "50"] {
        let (out, input) = (build(0.0, declick).play(26 * BEAT, &[]), sine(110.0));
        let touched: Vec<usize> = (0..out.len()).filter(|&at| out[at] != input(at)).collect();
        assert!(touched[0] >= 8 * BEAT && touched[0] < 8 * BEAT + 3);
        assert!((24 * BEAT - 1..24 * BEAT + 240).contains(&touched[touched.len() - 1]));
    }
    let gains = |beat: f64| {
        let rig = effect(GATE).with_all(RAMP).with_all(IN_SONG).with("accel_stops", "on");
        rig.playing_from(beat).play(((26.0 - beat) * BEAT as f64) as usize, &[])
    };
    let whole = gains(0.0);
    assert_eq!(falls(&whole).len(), 54);
    for beat in [7.5, 8.0, 13.25, 23.5, 24.0, 25.0] {
        assert_eq!(
            difference(&gains(beat), &whole[(beat * BEAT as f64) as usize..]),
            0.0,
            "{beat}"
        );
    }
}

#[test]
fn a_stop_or_a_seek_out_of_a_build_returns_to_the_input() {
    for host in [stopped(120.0), playing(120.0, 1.0), playing(120.0, 30.0)] {
        let rig = effect("(0,.2)")
            .with_all(RAMP)
            .with_all(IN_SONG)
            .with_all("accel_stops=on runs_stopped=on");
        let mut rig = rig.playing_from(10.0);
        assert_eq!(rig.play(256, &[])[255], 0.2);
        assert_eq!(rig.hosted(move |_| host).play(256, &[]), [1.0; 256]);
    }
}

#[test]
fn a_stop_releases_a_held_key_before_the_next_pass_can_begin() {
    // A hit that a pass starts at full level, and a release would let ring.
    let hit = "(0,1)|:(1,0,bend:0)|(3,0) loop_jumps";
    for tempo in [120.0, 127.0, 133.3] {
        let rig = instrument().lane(Lane::Amp, hit).with_all(RAMP).with("accel_stops", "on");
        let (mut rig, end) =
            (rig.hosted(move |_| stopped(tempo)), (16.0 * 60.0 / tempo * RATE) as usize);
        let out = rig.play(end + BEAT, &[(0, on(100))]);
        assert!(peak(&out[end - 3000..end]) > 0.2 && peak(&out[end..]) < 1e-3, "{tempo}");
        assert_eq!(rig.ended_keys(), [100]);
    }
}

#[test]
fn steps_double_on_whole_bars_or_else_beats() {
    let passes = |parts: &[(f64, f64)]| {
        let mut start = 0.0;
        let starts = parts.iter().flat_map(move |&(beats, speed)| {
            let from = std::mem::replace(&mut start, 0.0);
            start = from + beats;
            (0..(beats * speed) as u32).map(move |k| from + f64::from(k) / speed)
        });
        starts.collect::<Vec<f64>>()
    };
    for (settings, parts) in [
        ("", &[(4.0, 1.0), (4.0, 2.0), (4.0, 4.0), (4.0, 8.0)][..]),
        ("accel_end=4", &[(8.0, 1.0), (4.0, 2.0), (4.0, 4.0)]),
        ("accel_end=4 accel_length=2", &[(3.0, 1.0), (3.0, 2.0), (2.0, 4.0)]),
        (
            "accel_start=4 accel_end=1 accel_in_bars=off accel_land=off accel_length=12",
            &[(4.0, 4.0), (4.0, 2.0), (4.0, 1.0)],
        ),
    ] {
        let mut rig = effect(GATE).with_all(RAMP).with("accel_steps", "on").with_all(settings);
        let beats: f64 = parts.iter().map(|(beats, _)| beats).sum();
        assert_beats(&rises(&rig.play(beats as usize * BEAT, &[(0, on(60))])), passes(parts));
    }
}

#[test]
fn bars_are_those_of_the_hosts_meter_in_either_time_unit() {
    let in_seconds = "(0,1)|:(.25,1,0)(.5,0)|(.51,1) restarts loop_jumps";
    for (amp, unit) in [(GATE, "beats"), (in_seconds, "seconds")] {
        let rig = effect(amp).with_all(RAMP).with("time_unit", unit);
        let mut rig = rig.hosted(|_| Transport { beats_per_bar: Some(3.0), ..stopped(120.0) });
        let found = rises(&rig.play(12 * BEAT, &[(0, on(60))]));
        assert_beats(&found, (0..40).map(|k| pass_start(k, 40, 12.0, 8.0)));
    }
}

#[test]
fn a_build_lands_on_its_bar_through_a_change_of_meter() {
    // Bar 5 has two beats.
    let host = |at: usize| {
        let beat = at as f64 / BEAT as f64;
        let beats_per_bar = Some(if (16.0..18.0).contains(&beat) { 2.0 } else { 4.0 });
        Transport { beats_per_bar, ..playing(120.0, beat) }
    };
    let mut rig =
        effect(GATE).with_all(RAMP).with_all(IN_SONG).with("accel_stops", "on").hosted(host);
    rig.block = 250;
    let found = rises(&rig.play(26 * BEAT, &[]));
    assert_beats(&found[found.len() - 1..], [22.0]);
}

#[test]
fn a_swell_rises_to_full_or_falls_from_it_and_holds() {
    for swell in [24.0, -12.0] {
        let level =
            |time: f64| 10_f64.powf((swell * (time / 8.0).min(1.0) - f64::max(swell, 0.0)) / 20.0);
        let mut rig = effect("").with_all(RAMP).with("accel_swell", &swell.to_string());
        assert_eq!(rig.play(100, &[]), [1.0; 100]);
        assert_curve(&rig.play(18 * BEAT, &[(0, on(60))]), 1e-5, level);
        let mut rig = instrument().with_all(RAMP).with("accel_swell", &swell.to_string());
        let out = rig.play(18 * BEAT, &[(0, on(105))]);
        for beat in [1, 8, 17] {
            let heard = amplitude(&out[beat * BEAT - 240..][..480], 3520.0);
            assert_within(heard, VOICE * level(beat as f64 / 2.0), 1e-4);
        }
    }
}

#[test]
fn a_steady_lane_keeps_the_hosts_time_also_when_it_is_joined() {
    let rise = |beat: f64| {
        let rig =
            effect(GATE).lane(Lane::Filter, "(0,0)(16,1,bend:0) steady").with("output", "filter");
        rig.with_all(RAMP).with_all(IN_SONG).with("accel_stops", "on").playing_from(beat)
    };
    assert_curve(&rise(8.0).play(16 * BEAT, &[]), 1e-6, |time| time / 8.0);
    assert_curve(&rise(12.0).play(12 * BEAT, &[]), 1e-6, |time| 0.25 + time / 8.0);
}

#[test]
fn a_build_lands_in_a_host_that_jitters_and_steps_its_tempo() {
    // From beat 16 on it is twice as slow.
    let beat_at = |at: usize| match at as f64 / BEAT as f64 {
        beat @ ..16.0 => (120.0, beat),
        beat => (60.0, 8.0 + beat / 2.0),
    };
    let host = move |at: usize| playing(beat_at(at).0, beat_at(at).1 + 0.001 * (at as f64).sin());
    let mut rig =
        effect(GATE).with_all(RAMP).with_all(IN_SONG).with("accel_stops", "on").hosted(host);
    rig.block = 1024;
    let gains = rig.play(34 * BEAT, &[]);
    assert_eq!(falls(&gains).len(), 54);
    assert_within(rises(&gains)[54] as f64, 32.0 * BEAT as f64, 48.0);
}
