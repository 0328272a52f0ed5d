//! What starts and releases the effect's envelopes, apart from the transport.

use crate::rig::*;

#[test]
fn overlapping_notes_hold_until_the_last_ends() {
    let out = effect(HELD)
        .play(1000, &[(100, on(60)), (200, on(64)), (300, off(64)), (400, on(60)), (500, off(60))]);
    assert_eq!((rises(&out), held_span(&out)), (vec![100], Some((100, 499))));
}

#[test]
fn all_notes_off_and_a_change_of_source_release() {
    assert_eq!(
        held_span(&effect(HELD).play(300, &[(100, on(60)), (200, controller(123, 0.0))])),
        Some((100, 199))
    );
    let mut rig = effect(HELD);
    rig.play(100, &[(0, on(60))]);
    rig.set("trigger", "sidechain");
    assert_eq!(held_span(&rig.play(100, &[(10, on(60))])), None);
}

#[test]
fn the_channel_and_the_key_range_filter_notes() {
    for (channel, key, passes) in
        [(2, 36, true), (2, 38, true), (2, 35, false), (2, 39, false), (3, 36, false)]
    {
        let strike = [(0, Event::NoteOn { note: Note::midi(channel, key), velocity: 1.0 })];
        let mut rig = effect(HELD)
            .with("trigger_channel", "3")
            .with("trigger_low_key", "C2")
            .with("trigger_high_key", "D2");
        assert_eq!(rig.play(10, &strike)[9] == 1.0, passes);
        assert_eq!(effect(HELD).play(10, &strike)[9], 1.0);
    }
}

#[test]
fn audio_triggers_at_the_threshold_and_releases_below_the_hysteresis_after_the_hold() {
    // The threshold is 0.1, and the release 0.05. The first dip is shorter than the hold.
    let level = |at: usize| match at {
        ..1000 => 0.09,
        1000 => -0.11,
        1001..2000 | 2400..3000 => 0.06,
        _ => 0.04,
    };
    for source in ["audio", "sidechain"] {
        let rig = effect(HELD)
            .with("trigger", source)
            .with("output", "amp")
            .with("trigger_threshold", "-20");
        let mut rig = rig.with("trigger_hysteresis", "6").with("trigger_hold", "10");
        *(if source == "audio" { &mut rig.input } else { &mut rig.sidechain }) = Box::new(level);
        let out = rig.play(5000, &[]);
        assert_eq!((rises(&out), held_span(&out)), (vec![1000], Some((1000, 3479))));
    }
}

#[test]
fn every_lane_loops_and_bends() {
    for (lane, output) in [(Lane::Amp, "amp"), (Lane::Freq, "freq"), (Lane::Filter, "filter")] {
        let mut rig =
            effect("").with("output", output).lane(lane, "(0,0)|:(.01,1,bend:0)(.02,0)|(.03,0)");
        let out = rig.play(4800, &[(0, on(60))]);
        (0..5).for_each(|pass| assert_within(out[pass * 960 + 119], 0.25, 1e-6));
    }
}
