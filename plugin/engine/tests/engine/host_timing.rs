//! The transport's triggers and patterns where a host's blocks hide what happens. All within 1 ms.

use crate::rig::*;

const MILLISECOND: f64 = 48.0;
/// Sixteenths in one pattern of a bar.
const PATTERN: &str = "(0,0)|:(.1,1,0)(.25,0)|(.3,0) restarts loop_jumps";

fn sixteenths(amp: &str, rate: &str) -> Rig {
    effect(amp).with("trigger", "transport").with("trigger_rate", rate)
}

#[track_caller]
fn assert_on_time(found: &[usize], due: impl Iterator<Item = f64>) {
    for due in due {
        let error = found.iter().map(|&at| (at as f64 - due).abs()).fold(f64::MAX, f64::min);
        assert!(error < MILLISECOND, "{error} samples from {due}");
    }
}

#[test]
fn a_tempo_step_inside_a_block_is_taken_at_once() {
    for (before, after, block) in [(140.0, 70.0, 1024), (70.0, 140.0, 1024), (160.0, 60.0, 4096)] {
        let pace = |tempo: f64| tempo / 60.0 / RATE;
        let step = 2.0 / pace(before);
        let host = move |at: usize| match at as f64 - step {
            ..0.0 => playing(before, at as f64 * pace(before)),
            since => playing(after, 2.0 + since * pace(after)),
        };
        let in_pattern = sixteenths(PATTERN, "1/1").with("time_unit", "beats");
        for mut rig in [sixteenths(TICK, "1/16").hosted(host), in_pattern.hosted(host)] {
            rig.block = block;
            let found = rises(&rig.play((step + 2.0 / pace(after)) as usize, &[]));
            assert_on_time(&found, (1..8).map(|count| step + f64::from(count) / 4.0 / pace(after)));
        }
    }
}

#[test]
fn a_loop_that_ends_inside_a_block_has_its_downbeat_on_time() {
    for (length, jitter) in [(1.5, 0.0), (2.7, 0.0), (1.5, 0.001)] {
        let mut rig = sixteenths(TICK, "1/1").hosted(move |at| {
            let position = at as f64 / BEAT as f64 % length + jitter * (at as f64).sin();
            Transport { loop_range: Some((0.0, length)), ..playing(120.0, position) }
        });
        rig.block = 1024;
        let found = rises(&rig.play((9.5 * length * BEAT as f64) as usize, &[]));
        assert_eq!(found.len(), 10);
        assert_on_time(&found, (0..10).map(|count| f64::from(count) * length * BEAT as f64));
    }
}

#[test]
fn a_host_that_wraps_only_between_blocks_is_followed_from_its_second_pass() {
    let pass = 36 * 1024;
    let mut rig = sixteenths(TICK, "1/1").hosted(move |at| Transport {
        loop_range: Some((0.0, 1.5)),
        ..playing(120.0, (at % pass) as f64 / BEAT as f64)
    });
    rig.block = 1024;
    rig.play(pass + 1024, &[]);
    assert_eq!(rises(&rig.play(3 * pass, &[])), [pass - 1024, 2 * pass - 1024, 3 * pass - 1024]);
}

#[test]
fn a_change_of_slot_just_after_its_trigger_belongs_to_it() {
    for (late, level) in [(0, 0.25), (1200, 0.25), (4800, 1.0)] {
        let rig = sixteenths("(0,1)(4,1)", "1/1").slot(2, Lane::Amp, "(0,.25)(4,.25)");
        let rig = rig.with("slot_change", "trigger").with("slot_keys", "select");
        let mut rig = rig.with("trigger_offset", "-1").playing_from(0.0);
        assert_eq!(rig.play(5 * BEAT, &[(4 * BEAT + late, on(37))]).last(), Some(&level));
    }
}
