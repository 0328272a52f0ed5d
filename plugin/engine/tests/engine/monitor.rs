//! What the effect shows to the editor of what it hears.

use stickpoint_engine::Detection;

use crate::drums::*;
use crate::rig::*;

const HITS: [usize; 3] = [4800, 19_200, 33_600];

fn kicks() -> Vec<f32> {
    let mut track = vec![0.0; 96_000];
    strike(&mut track, &sine_kick(RATE, 55.0, 3.0, 0.1), &HITS, -6.0, true);
    track
}

fn watched(detect: &str) -> Rig {
    let mut rig = effect(TICK).with("trigger", "sidechain").with("trigger_detect", detect);
    rig.sidechain = played(kicks());
    rig.monitor.set_watched(true);
    rig
}

#[test]
fn each_trigger_is_shown_where_the_level_has_passed_the_threshold() {
    for detect in ["level", "onset"] {
        let mut rig = watched(detect).with("trigger_threshold", "-12");
        rig.play(48_000, &[]);
        let shown: Vec<Detection> = rig.monitor.take_detections().collect();
        assert_within(shown.len() as f64, 1.0 / Detection::SECONDS, 1.0);
        assert_within(shown.iter().map(|shown| shown.level).fold(0.0, f32::max), 0.501, 1e-3);
        let triggers: Vec<usize> = (0..shown.len()).filter(|&at| shown[at].is_trigger).collect();
        assert_eq!(triggers.len(), HITS.len());
        for (at, hit) in triggers.into_iter().zip(HITS) {
            assert_within(at as f64 * Detection::SECONDS, hit as f64 / RATE, 0.0041);
            assert!(
                shown[at].level >= shown[at].threshold
                    && shown[at - 4].level < shown[at - 4].threshold
            );
        }
    }
}

#[test]
fn the_last_hit_runs_from_its_trigger_to_the_next_or_for_a_second() {
    for (trigger, lookahead) in [("sidechain", "0"), ("audio", "10")] {
        let rig = watched("onset").with("trigger", trigger).with("lookahead", lookahead);
        let mut rig = rig.with("output", "amp").fed(played(kicks()));
        let mut out = rig.play(HITS[1], &[]);
        assert!(!rig.monitor.has_hit() && rig.monitor.last_hit().is_none());
        out.extend(rig.play(20_000, &[]));
        let (triggers, hit) = (rises(&out), rig.monitor.last_hit().unwrap());
        assert_eq!((&hit.samples[..], hit.sample_rate), (&kicks()[triggers[1]..triggers[2]], RATE));
        // A silent take, from the editor's button, leaves the hit.
        rig.play(60_000, &[]);
        rig.monitor.audition(stickpoint_engine::Audition { key: 60, is_down: true });
        rig.play(60_000, &[]);
        assert_eq!(rig.monitor.last_hit().unwrap().samples, kicks()[triggers[2]..][..48_000]);
    }
}

#[test]
fn the_input_is_recorded_only_while_it_is_watched() {
    let mut rig = effect("(0,0)").fed(sine(440.0));
    rig.play(1000, &[]);
    assert_eq!(rig.monitor.recent_input(16), None);
    rig.monitor.set_watched(true);
    rig.play(50_000, &[]);
    let expected: Vec<f32> = (51_000 - 8192..51_000).map(sine(440.0)).collect();
    assert_eq!(rig.monitor.recent_input(8192).unwrap().samples, expected);
}

#[test]
fn the_editor_learns_whether_the_track_is_mono() {
    let mut rig = effect("");
    rig.monitor.set_watched(true);
    let block =
        Block { channels: &mut [&mut [0.0; 64]], sidechain: &[], transport: stopped(120.0) };
    rig.engine.process(block, [].into_iter(), &mut |_, _| {});
    assert!(rig.monitor.is_mono());
    rig.play(64, &[]);
    assert!(!rig.monitor.is_mono());
}
