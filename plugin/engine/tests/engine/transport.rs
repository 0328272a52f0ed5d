//! The effect under the host's start, stop, seek, loop and jitter.

use crate::rig::*;

/// The share of a beat that has passed since the trigger.
const PHASE: &str = "(0,0)(1,1,bend:0)";

fn synced(amp: &str) -> Rig {
    effect(amp).with("trigger", "transport").with("retrigger", "restart")
}

fn phase() -> Rig {
    synced(PHASE).with("time_unit", "beats")
}

/// Up to a millisecond either way, with no pattern that the easing could follow.
fn jitter(at: usize) -> f64 {
    ((at as u64)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        .rotate_left(29)
        .wrapping_mul(0x9E37_79B9_7F4A_7C15)
        >> 54) as f64
        / 512.0
        * 0.002
        - 0.002
}

#[test]
fn every_note_value_triggers_on_its_multiples() {
    for (rate, feel, period) in [
        ("1/4", "straight", BEAT),
        ("1/8", "dotted", 18_000),
        ("1/16", "triplet", 4000),
        ("1/1", "straight", 4 * BEAT),
    ] {
        let out = synced(TICK)
            .with("trigger_rate", rate)
            .with("trigger_feel", feel)
            .playing_from(0.0)
            .play(5 * BEAT, &[]);
        assert_eq!(rises(&out), (0..5 * BEAT).step_by(period).collect::<Vec<usize>>());
    }
}

#[test]
fn a_start_in_mid_pass_sounds_as_if_it_had_played_through() {
    let rig = |beat| {
        effect("(0,0)(.3,1,6)(.8,0,6)")
            .with("trigger", "transport")
            .with("accel_end", "2")
            .playing_from(beat)
    };
    let (whole, late) = (rig(0.0).play(3 * BEAT, &[]), rig(1.25).play(BEAT, &[]));
    assert!(difference(&whole[BEAT * 5 / 4..], &late) < 1e-5);
}

#[test]
fn a_seek_is_chased_without_a_click() {
    let transport =
        |at| playing(120.0, at as f64 / BEAT as f64 + if at < 2560 { 0.0 } else { 7.5 });
    let out = phase().with("declick", "1").hosted(transport).play(6000, &[]);
    assert_within(out[5999], 0.75, 1e-5);
    assert!(steepest(&out) < 1.001 * ROUNDED / 48.0);
}

#[test]
fn a_stop_releases_and_lets_the_pass_end() {
    let transport =
        |at| if at < 2560 { playing(120.0, at as f64 / BEAT as f64) } else { stopped(120.0) };
    let out = synced("(0,0)|(.1,1,bend:0)").hosted(transport).play(3 * BEAT, &[]);
    assert_within(out[2560 + 2399], 0.5, 1e-6);
    assert_eq!(rises(&out).len(), 1);
    assert_eq!(out[3 * BEAT - 1], 1.0);
}

#[test]
fn a_start_leaves_notes_as_they_are() {
    let transport =
        |at| if at < 2560 { stopped(120.0) } else { playing(120.0, 9.0 + at as f64 / BEAT as f64) };
    assert_within(
        effect(PHASE).with("time_unit", "beats").hosted(transport).play(12_000, &[(0, on(60))])
            [11_999],
        0.5,
        1e-6,
    );
}

#[test]
fn a_loop_wrap_triggers_once() {
    let mut rig = synced(TICK).hosted(|at| Transport {
        loop_range: Some((4.0, 6.0)),
        ..playing(120.0, 4.0 + (at % (2 * BEAT)) as f64 / BEAT as f64)
    });
    rig.block = 500;
    assert_eq!(rises(&rig.play(4 * BEAT, &[])), [0, BEAT, 2 * BEAT, 3 * BEAT]);
}

#[test]
fn a_change_of_tempo_is_no_seek() {
    let mut rig = phase().hosted(|at| match at {
        ..6000 => playing(120.0, at as f64 / 24_000.0),
        _ => playing(60.0, 0.25 + (at - 6000) as f64 / 48_000.0),
    });
    rig.block = 500;
    let out = rig.play(18_000, &[]);
    assert!(steepest(&out) < 1.01 / 24_000.0);
    assert_within(out[17_999], 0.5, 1e-6);
}

#[test]
fn without_a_tempo_it_runs_at_the_last_one_or_at_120() {
    let out = synced(TICK).hosted(|_| Transport::default()).play(2 * BEAT + 1, &[]);
    assert_eq!(rises(&out), [0, BEAT, 2 * BEAT]);
    for bad in [None, Some(f64::NAN), Some(0.0), Some(f64::INFINITY)] {
        let mut rig = effect(PHASE).with("time_unit", "beats").hosted(move |at| Transport {
            tempo: if at == 0 { Some(60.0) } else { bad },
            ..stopped(0.0)
        });
        assert_within(rig.play(BEAT, &[(0, on(60))])[BEAT - 1], 0.5, 1e-6);
    }
}

#[test]
fn jitter_never_reaches_the_curve() {
    let out = phase()
        .hosted(|at| playing(120.0, at as f64 / BEAT as f64 + jitter(at)))
        .play(8 * BEAT, &[]);
    let steps: Vec<f32> = out.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert_eq!(steps.iter().filter(|&&step| step < -0.5).count(), 8);
    // A beat that comes a little early or late changes only the one step on it.
    assert!(steps.iter().all(|&step| step < 1.01 / BEAT as f32 && !(-0.5..0.0).contains(&step)));
}

#[test]
fn after_an_hour_of_jitter_and_a_rounded_tempo_it_is_still_on_the_beat() {
    // The host's true tempo is 0.01 % above the one that it reports: 0.36 s in the hour.
    let beats_a_sample = 133.0133 / 60.0 / RATE;
    let mut rig =
        synced(TICK).hosted(move |at| playing(133.0, at as f64 * beats_a_sample + jitter(at)));
    rig.block = 512;
    let mut triggers = Vec::new();
    for _ in 0..3600 {
        let start = rig.now;
        triggers.extend(rises(&rig.play(48_000, &[])).iter().map(|at| start + at));
    }
    // A pulse that straddles two takes is found in both.
    triggers.dedup_by(|later, earlier| *later < *earlier + 100);
    let first = (triggers[0] as f64 * beats_a_sample).round();
    assert_eq!(triggers.len() as f64 + first, (3600.0 * RATE * beats_a_sample).ceil());
    let errors = triggers
        .iter()
        .zip(first as u32..)
        .skip(10)
        .map(|(&at, beat)| (at as f64 - f64::from(beat) / beats_a_sample).abs());
    let worst = errors.fold(0.0, f64::max);
    println!("the worst trigger is {worst:.1} samples off");
    assert!(worst < 24.0);
}
