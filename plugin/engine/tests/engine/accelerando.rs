//! Scope, and landing on the beat.

use crate::rig::*;

/// Each pass is a quarter long, and starts with a rise.
const GATE: &str = "(0,0)|:(.125,1,0)(.25,0)|(.26,0)";

fn accelerating(amp: &str, end: &str) -> Rig {
    effect(amp).with("time_unit", "beats").with("accel_end", end)
}

fn high_samples(out: &[f32]) -> f64 {
    out.iter().filter(|&&gain| gain > 0.5).count() as f64
}

#[test]
fn in_note_scope_each_trigger_starts_the_ramp_again() {
    let out = accelerating("(0,1)(1,1,0)(1.01,0)", "2")
        .playing_from(0.0)
        .play(4 * BEAT, &[(0, on(60)), (2 * BEAT, on(60))]);
    out.chunks(2 * BEAT)
        .for_each(|note| assert_within(high_samples(note), 0.892574205257 * BEAT as f64, 1.0));
}

#[test]
fn in_song_scope_successive_notes_get_shorter_wherever_playback_starts() {
    // LinearAccelerator's example, from bar 3. Before the ramp and after it the speed is steady.
    let mut start = 8.0 - 1.0;
    for beats in [1.0, 0.892574205257, 0.729286227176, 0.616602719309, 0.534125570498, 0.5] {
        for run_up in [0, BEAT] {
            let rig = accelerating("(0,1)(1,1,0)(1.01,0)", "2")
                .with("accel_scope", "song")
                .with("accel_bar", "3");
            let out = rig
                .playing_from(start - (run_up / BEAT) as f64)
                .play(3 * BEAT, &[(run_up, on(60))]);
            assert_within(high_samples(&out), beats * BEAT as f64, 1.0);
        }
        start += beats;
    }
}

#[test]
fn while_stopped_song_scope_acts_as_note_scope() {
    let out = accelerating("(0,1)(1,1,0)(1.01,0)", "2")
        .with("accel_scope", "song")
        .with("accel_bar", "9")
        .play(BEAT, &[(0, on(60))]);
    assert_within(high_samples(&out), 0.892574205257 * BEAT as f64, 1.0);
}

#[track_caller]
fn assert_a_pass_ends_on(out: &[f32], sample: usize) -> usize {
    let starts = rises(out);
    starts
        .iter()
        .position(|&start| start.abs_diff(sample) <= 1)
        .unwrap_or_else(|| panic!("{starts:?}"))
}

#[test]
fn a_landing_ramp_holds_the_nearest_whole_number_of_passes() {
    for (start, end) in [(1.0, 4.0), (3.0, 0.7), (1.3, 1.3001)] {
        let rig = accelerating(GATE, &end.to_string()).with("accel_start", &start.to_string());
        let out =
            rig.with("accel_land", "on").with("accel_length", "16").play(17 * BEAT, &[(0, on(60))]);
        let mean_speed: f64 = (end - start) / f64::ln(end / start);
        assert_eq!(
            assert_a_pass_ends_on(&out, 16 * BEAT) as f64,
            (16.0 * mean_speed / 0.25).round()
        );
    }
}

#[test]
fn it_lands_with_a_lead_in_a_stretch_and_a_change_of_tempo_in_either_unit() {
    for unit in ["beats", "seconds"] {
        let rig = accelerating("(0,0)(.07,0)|:(.1,1,0)(.23,0)|", "3")
            .with("time_unit", unit)
            .with("amp_attack", "1.37");
        let mut rig = rig
            .with("accel_land", "on")
            .hosted(|at| stopped(if at < 2 * BEAT { 120.0 } else { 80.0 }));
        rig.block = 480;
        assert_a_pass_ends_on(&rig.play(6 * BEAT, &[(0, on(60))]), 2 * BEAT + 72_000);
    }
}

#[test]
fn a_synced_gate_lands_in_song_scope_from_any_start() {
    for start in [4, 9] {
        let rig = accelerating(GATE, "4")
            .with("accel_land", "on")
            .with("accel_length", "12")
            .with("accel_scope", "song");
        let mut rig = rig
            .with("trigger", "transport")
            .with("trigger_rate", "16/1")
            .playing_from(start as f64);
        assert_a_pass_ends_on(&rig.play(9 * BEAT, &[]), (12 - start) * BEAT);
    }
}

#[test]
fn the_clock_runs_on_while_a_lane_waits_and_drives_every_lane() {
    // After the ramp, the release of one beat takes half of one.
    let mut rig =
        accelerating("", "2").with("output", "filter").lane(Lane::Filter, "(0,1)|(1,0,bend:0)");
    let out = rig.play(4 * BEAT, &[(0, on(60)), (3 * BEAT, off(60))]);
    assert_within(out[3 * BEAT + BEAT / 4 - 1], 0.5, 1e-5);
}
