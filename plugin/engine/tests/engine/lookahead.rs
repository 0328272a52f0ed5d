//! The effect's delayed audio, and what stays in time with it.

use stickpoint_engine::latency;

use crate::drums::*;
use crate::rig::*;

const DUCK: &str = "(0,1)(.004,0,bend:0)(.05,0,bend:0)|(.15,1,bend:0)";
/// 7 ms.
const LATENCY: usize = 336;

#[test]
fn the_latency_is_the_lookahead_and_is_part_of_the_tail() {
    assert_eq!(
        [(0.0, RATE), (20.0, RATE), (1.0, 44_100.0)].map(|(ms, rate)| latency(ms, rate)),
        [0, 960, 44]
    );
    let (none, some) = (effect("").engine, effect("").with("lookahead", "7").engine);
    assert_eq!((none.latency(), none.status()), (0, Status::Idle));
    assert_eq!((some.latency(), some.status()), (336, Status::Tail(336)));
    assert_eq!(instrument().with("lookahead", "7").engine.latency(), 0);
}

#[test]
fn notes_the_transport_the_dry_signal_and_all_outputs_are_delayed_alike() {
    // It starts late and off the beat, wraps a loop, changes tempo and stops.
    let host = |at: usize| match at as f64 {
        ..3000.0 => stopped(120.0),
        at @ ..30_000.0 => playing(120.0, 0.3 + (at - 3000.0) / 24_000.0),
        at @ ..42_000.0 => playing(120.0, 0.8 + (at - 30_000.0) / 24_000.0),
        at @ ..60_000.0 => playing(200.0, 1.3 + (at - 42_000.0) / 14_400.0),
        _ => stopped(200.0),
    };
    let notes = [(0, on(60)), (4000, off(60)), (35_999, on(61)), (44_000, off(61))];
    for trigger in ["midi", "transport"] {
        for (id, value) in [("mix", "50"), ("bypass", "on"), ("output", "amp")] {
            let play = |lookahead, block| {
                let rig = effect(DUCK).fed(sine(441.0)).hosted(host).with("time_unit", "beats");
                let mut rig =
                    rig.with("trigger", trigger).with(id, value).with("lookahead", lookahead);
                rig.block = block;
                rig.play(66_000, &notes)
            };
            for block in [1, 100, 1000] {
                let error = difference(&play("0", 200), &play("7", block)[LATENCY..]);
                assert!(error < 1e-5, "{trigger} with {id} in blocks of {block}: {error}");
            }
        }
    }
}

#[test]
fn controllers_go_out_with_the_delayed_audio() {
    let mut rig = effect(TICK).with("amp_cc", "20").with("cc_rate", "1000").with("lookahead", "7");
    rig.play(2000, &[(960, on(60))]);
    let rise =
        rig.outputs.iter().find(|(_, sent)| matches!(sent, Output::Controller { value: 127, .. }));
    assert_eq!(rise.unwrap().0, 960 + LATENCY);
}

#[test]
fn the_duck_is_down_before_the_kick() {
    let mut track = vec![0.0; 12_000];
    strike(&mut track, &sine_kick(RATE, 55.0, 3.0, 0.1), &[4800], -6.0, false);
    for trigger in ["sidechain", "audio"] {
        let rig = effect(DUCK).with("trigger", trigger).with("trigger_detect", "onset");
        let mut rig = rig.with("lookahead", "7").with("output", "amp").fed(played(track.clone()));
        rig.sidechain = played(track.clone());
        let gain = rig.play(12_000, &[]);
        assert_eq!((gain[4799], gain[4800 + LATENCY]), (1.0, 0.0));
    }
}

#[test]
fn a_note_that_waits_keeps_the_host_awake_and_a_flood_of_them_hangs_none() {
    let mut rig = effect(HELD).with("lookahead", "20");
    rig.play(10, &[(0, on(60))]);
    assert_eq!(rig.status, Status::Active);
    let flood: Vec<_> =
        (0..20_000).map(|index| (index / 100, [on(60), off(60)][index % 2])).collect();
    assert_eq!(rig.play(4000, &flood)[3999], 0.0);
}

#[test]
fn a_change_in_mid_song_leaves_no_hole_and_ends_as_if_it_had_always_been_so() {
    let pump = |lookahead| {
        let rig = effect("(0,.5)(.4,1,bend:0) restarts").with("trigger", "transport");
        rig.with("lookahead", lookahead).playing_from(0.0)
    };
    for (old, new) in [("0", "7"), ("7", "20"), ("20", "0")] {
        let mut rig = pump(old);
        rig.play(BEAT / 4, &[]);
        rig.set("lookahead", new);
        let out = rig.play(BEAT, &[]);
        assert!(out.iter().all(|&sample| sample >= 0.5), "{old} to {new}");
        let always = pump(new).play(BEAT * 5 / 4, &[]);
        assert_within(difference(&out[2400..], &always[BEAT / 4 + 2400..]), 0.0, 1e-5);
    }
}
