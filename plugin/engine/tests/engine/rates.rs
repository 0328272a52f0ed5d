//! Lanes that each loop at their own rate, locked to the song; swing in time itself; the gate.

use crate::rig::*;

fn once(amp: &str) -> Rig {
    effect(amp).with_all("trigger=transport trigger_once=on time_unit=beats")
}

/// The rises after the first sample.
fn later_rises(rig: &mut Rig, beats: f64) -> Vec<usize> {
    let mut found = rises(&rig.play((beats * BEAT as f64) as usize, &[]));
    found.retain(|&at| at > 0);
    found
}

#[test]
fn a_dotted_loop_begins_a_pass_at_beat_7200_wherever_playback_started() {
    for start in [7199.6, 7190.3, 7100.1] {
        let mut rig = once(GATE).with("amp_attack", "0.75").playing_from(start);
        let found = later_rises(&mut rig, 7200.5 - start);
        assert_beats(&found[found.len() - 1..], [7200.0 - start]);
    }
}

#[test]
fn each_lane_has_its_own_rate() {
    let sweep = "(0,0)|:(4,1,bend:0)|(5,1) loop_jumps";
    let rig = || once(GATE).lane(Lane::Filter, sweep).playing_from(0.0);
    assert_beats(&rises(&rig().with("output", "amp").play(8 * BEAT, &[])), (0..8).map(f64::from));
    assert_beats(&rises(&rig().with("output", "filter").play(8 * BEAT, &[])), [2.0, 6.0]);
}

#[test]
fn loops_go_backward_into_a_pre_roll_and_the_rest_waits() {
    let mut rig = once(GATE).with("amp_attack", "0.75").playing_from(-2.0);
    assert_beats(&later_rises(&mut rig, 3.0), [0.5, 1.25, 2.0, 2.75]);
    let mut rig = once("(0,1)(1,1)(1.001,0,0)").playing_from(-2.0);
    assert_eq!(held_span(&rig.play(4 * BEAT, &[])), Some((2 * BEAT, 3 * BEAT - 1)));
}

#[test]
fn a_loop_stays_locked_where_the_hosts_tempo_is_slightly_wrong() {
    let mut rig = once(GATE).hosted(|at| playing(119.98, at as f64 / BEAT as f64));
    let found = rises(&rig.play(200 * BEAT + 100, &[]));
    assert_within(found[200] as f64, 200.0 * BEAT as f64, 8.0);
}

#[test]
fn after_an_edit_a_new_rate_or_a_key_the_loop_is_in_step_with_the_song_again() {
    let changes: [fn(&mut Rig); 3] = [
        |rig| rig.draw(Lane::Amp, "(0,1)|:(.375,1,0)(.75,0)|(1,1) restarts loop_jumps"),
        |rig| rig.set("amp_attack", "0.75"),
        |rig| {
            rig.set("amp_attack", "0.75");
            rig.engine.reset();
            rig.monitor.audition(stickpoint_engine::Audition { key: 60, is_down: true });
            rig.play(256, &[]);
            rig.monitor.audition(stickpoint_engine::Audition { key: 60, is_down: false });
        },
    ];
    for change in changes {
        let mut rig = once(GATE).playing_from(100.0);
        rig.play(BEAT * 13 / 10, &[]);
        change(&mut rig);
        rig.play(BEAT * 5 / 2 - rig.now, &[]);
        // Beat 102.75 is 137 passes from the song's start.
        assert_beats(&later_rises(&mut rig, 2.0), [0.25, 1.0, 1.75]);
    }
}

#[test]
fn a_sweep_of_the_speed_does_not_scrub() {
    let mut rig = once("(0,0)|:(4,1,bend:0)(8,0)|(9,1)").playing_from(1000.0);
    rig.play(BEAT, &[]);
    let gains = (1..100).flat_map(|step| {
        rig.set_value(Param::Speed, 1.0 + f64::from(step) / 100.0);
        rig.play(480, &[])
    });
    assert!(steepest(&gains.collect::<Vec<_>>()) < 2.0 / (4 * BEAT) as f64 + 1e-6);
}

#[test]
fn a_waiting_slot_comes_in_on_the_bar_line() {
    let rig = once("(0,0)|(1,0)").slot(2, Lane::Amp, "(0,1)|(1,1)").with("slot_change", "trigger");
    let mut rig = rig.playing_from(0.0);
    rig.play(BEAT, &[]);
    rig.set("slot", "2");
    assert_within(rises(&rig.play(4 * BEAT, &[]))[0] as f64, 3.0 * BEAT as f64 + 120.0, 1.0);
}

#[test]
fn swing_bends_the_steps_of_a_pattern_and_moves_no_bar() {
    let swung = (0..16).flat_map(|pair| [0.0, 0.3125].map(|step| f64::from(pair) / 2.0 + step));
    for source in [
        "trigger_once=on",
        "trigger_once=off trigger_rate=1/1",
        "trigger_once=off trigger_rate=1/16",
    ] {
        for block in [61, 1024] {
            let rig =
                once(GATE).with_all("amp_attack=1/4 swing=62.5 swing_steps=1/16").with_all(source);
            let mut rig = rig.playing_from(0.0);
            rig.block = block;
            assert_beats(&rises(&rig.play(8 * BEAT, &[])), swung.clone());
        }
    }
}

#[test]
fn swing_stays_exact_between_samples_and_leaves_an_odd_step_straight() {
    let host = |at| Transport {
        beats_per_bar: Some(3.5),
        ..playing(127.0, at as f64 * 127.0 / 60.0 / RATE)
    };
    let mut rig = once(GATE).with_all("amp_attack=1/2 swing=60 swing_steps=1/8").hosted(host);
    let bar = [0.0, 0.6, 1.0, 1.6, 2.0, 2.6, 3.0];
    let due =
        (0..20).flat_map(|count| bar.map(|beat| (f64::from(count) * 3.5 + beat) * 120.0 / 127.0));
    assert_beats(&rises(&rig.play((69.9 * 60.0 / 127.0 * RATE) as usize, &[])), due);
}

#[test]
fn the_trigger_runs_on_while_the_host_is_stopped_only_if_asked() {
    for source in ["trigger_once=on", "trigger_once=off"] {
        let mut rig = once(GATE).with_all(source);
        assert_eq!(rig.play(2 * BEAT, &[]), [1.0; 2 * BEAT]);
        let mut rig = once(GATE).with_all(source).with("runs_stopped", "on");
        assert_beats(&rises(&rig.play(BEAT * 15 / 4, &[])), (0..4).map(f64::from));
        // When the song starts, it takes over.
        let now = rig.now as f64 / BEAT as f64;
        assert_beats(&later_rises(&mut rig.playing_from(0.5 - now), 2.0), [0.5, 1.5]);
    }
}

#[test]
fn the_gate_triggers_and_releases_whatever_the_source() {
    for source in ["midi", "transport", "audio", "sidechain"] {
        let mut rig = effect(HELD).with("trigger", source).with("gate", "on").with("output", "amp");
        rig.input = Box::new(|_| 0.0);
        assert_eq!(rig.play(500, &[(100, on(60)), (200, off(60))]), [1.0; 500], "{source}");
        rig.set("gate", "off");
        assert_eq!(rig.play(500, &[]), [0.0; 500]);
        rig.set("gate", "on");
        rig.play(500, &[]);
        rig.engine.reset();
        assert_eq!(rig.play(500, &[]), [1.0; 500]);
    }
}
