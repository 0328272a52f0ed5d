//! Cues: slots that play for stretches of the song.

use fearless_simd::Level;
use proptest::prelude::*;

use crate::rig::*;
use crate::stress::{config, documents, studio};

const PUMP: &str = "(0,.2)|:(1,1,bend:0)|(1.1,1) restarts loop_jumps";
const OPEN: &str = "(0,1)|:(1,1)|(1.01,1)";

/// A pump, and a gate from quarters to thirty-seconds in slot 2.
fn song() -> Rig {
    let rig = effect(PUMP).with_all("trigger=transport trigger_once=on time_unit=beats");
    rig.slot(2, Lane::Amp, GATE).owning(2, "accel_end=8 note_out=on")
}

fn build(start: f64) -> impl Iterator<Item = f64> + Clone {
    (0..54).map(move |k| start + pass_start(k, 54, 16.0, 8.0))
}

fn numbered() -> Box<dyn Fn(usize) -> f32> {
    Box::new(|at| at as f32)
}

#[test]
fn a_cue_lands_at_every_block_size_and_the_pump_goes_on_around_it() {
    let pump = song().playing_from(0.0).play(22 * BEAT, &[]);
    for block in [37, 256, 4096] {
        let mut rig = Rig { block, ..song().cued(2, 4.0..20.0, None).playing_from(0.0) };
        let out = rig.play(22 * BEAT, &[]);
        assert_beats(&rig.note_ons(), build(4.0));
        assert_beats(&rises(&out[4 * BEAT..20 * BEAT]), build(0.0));
        for outside in [0..4 * BEAT, 20 * BEAT..22 * BEAT] {
            assert_within(difference(&out[outside.clone()], &pump[outside]), 0.0, 1e-6);
        }
    }
}

#[test]
fn it_plays_whatever_the_source_and_ignores_the_switches_of_the_ramp() {
    for settings in [
        "trigger=midi",
        "trigger=sidechain morph=100 slot=3 slot_change=trigger",
        "accel_scope=song accel_bar=3 accel_stops=on accel_length=1 accel_in_bars=on",
        "trigger_once=off trigger_offset=100 gate=on",
    ] {
        let mut rig = song().with_all(settings).cued(2, 1.0..17.0, None).playing_from(0.0);
        rig.play(18 * BEAT, &[(2 * BEAT, on(60)), (3 * BEAT, off(60))]);
        assert_beats(&rig.note_ons(), build(1.0));
    }
}

#[test]
fn playback_joins_it_and_a_stop_ends_it() {
    let rig = |beat| {
        song().owning(2, "accel_gap=1 accel_swell=9").cued(2, 4.0..20.0, None).playing_from(beat)
    };
    let whole = rig(0.0).play(21 * BEAT, &[]);
    for beat in [4.0, 9.25, 18.5, 19.5] {
        let late = rig(beat).play(((21.0 - beat) * BEAT as f64) as usize, &[]);
        assert_within(difference(&late, &whole[(beat * BEAT as f64) as usize..]), 0.0, 1e-5);
    }
    let mut rig = effect("(0,1)").slot(2, Lane::Amp, "(0,.5)").with("runs_stopped", "on");
    rig = rig.cued(2, 0.0..4.0, None).playing_from(1.0);
    assert_eq!(rig.play(256, &[]), [0.5; 256]);
    assert_eq!(rig.hosted(|_| stopped(120.0)).play(256, &[]), [1.0; 256]);
}

#[test]
fn it_lands_in_either_unit_while_the_tempo_ramps() {
    // From 100 bpm, by 5 with each second.
    let beat_at = |at: usize| (100.0 + 2.5 * at as f64 / RATE) * at as f64 / RATE / 60.0;
    let in_seconds = "(0,1)|:(.3,1,0)(.6,0)|(.61,1) restarts loop_jumps";
    for (amp, unit) in [(GATE, "time_unit=beats"), (in_seconds, "time_unit=seconds")] {
        for tempo_step in [0.0, 5.0 / RATE] {
            let host = move |at| Transport {
                tempo_step,
                ..playing(100.0 + 5.0 * at as f64 / RATE, beat_at(at))
            };
            let rig = song().slot(2, Lane::Amp, amp).owning(2, unit).cued(2, 0.0..16.0, None);
            let mut rig = rig.hosted(host);
            rig.play(9 * 48_000, &[]);
            assert_eq!(rig.note_ons().len(), 54, "{unit}");
            for (at, beat) in rig.note_ons().into_iter().zip(build(0.0)) {
                assert_within(beat_at(at), beat, 1e-4);
            }
        }
    }
}

#[test]
fn a_rise_spans_a_cue_of_any_length_and_equal_speeds_do_not_land() {
    for (beats, own) in [(3.0, "time_unit=beats"), (7.0, "time_unit=seconds speed=3 amp_attack=2")]
    {
        let rig = effect("").slot(2, Lane::Amp, "(0,0)(5,1,bend:0)|(6,0) steady").owning(2, own);
        let mut rig = rig.cued(2, 0.0..beats, None).playing_from(0.0);
        assert_curve(&rig.play(beats as usize * BEAT, &[]), 1e-5, |time| 2.0 * time / beats);
    }
    let mut rig =
        song().owning(2, "accel_end=1 amp_attack=0.75").cued(2, 0.0..2.0, None).playing_from(0.0);
    rig.play(3 * BEAT, &[]);
    assert_beats(&rig.note_ons(), [0.0, 0.75, 1.5]);
}

#[test]
fn swing_bends_its_hits_and_moves_neither_edge() {
    let rig =
        song().owning(2, "accel_end=1 amp_attack=1/4").with_all("swing=62.5 swing_steps=1/16");
    let mut rig = rig.cued(2, 0.3125..1.3125, None).playing_from(0.0);
    rig.play(2 * BEAT, &[]);
    assert_beats(&rig.note_ons(), [0.3125, 0.5, 0.8125, 1.0]);
}

#[test]
fn controllers_follow_it_and_rest_in_its_gap() {
    let rig =
        effect("(0,1)").slot(2, Lane::Amp, "(0,.5)").owning(2, "accel_gap=1").with("amp_cc", "7");
    let mut rig = rig.cued(2, 1.0..4.0, None).playing_from(0.0);
    rig.play(5 * BEAT, &[]);
    let sent = |&(at, output): &(usize, Output)| match output {
        Output::Controller { value, .. } => Some(((at + 9) / BEAT, value)),
        _ => None,
    };
    assert_eq!(
        rig.outputs.iter().filter_map(sent).collect::<Vec<_>>(),
        [(0, 127), (1, 64), (3, 0), (4, 127)]
    );
}

#[test]
fn cues_repeat_and_cover_each_other() {
    let levels = [(2, "(0,.2)"), (3, "(0,.3)"), (4, "(0,.4)")];
    let rig =
        levels.into_iter().fold(effect(""), |rig, (slot, amp)| rig.slot(slot, Lane::Amp, amp));
    let rig = rig.cued(2, 3.0..4.0, Some(4.0)).cued(3, 6.0..12.0, None).cued(4, 8.0..9.0, None);
    let out = rig.playing_from(0.0).play(16 * BEAT, &[]);
    let due = [1.0, 1.0, 1.0, 0.2, 1.0, 1.0, 0.3, 0.3, 0.4, 0.3, 0.3, 0.3, 1.0, 1.0, 1.0, 0.2];
    for (beat, level) in out.chunks(BEAT).zip(due) {
        assert_curve(beat, 1e-6, |_| level);
    }
}

#[test]
fn what_lies_under_it_sends_nothing_and_lookahead_delays_it() {
    let rig = song().with_all("note_out=on note_length=100 lookahead=10").owning(2, "note_out=off");
    let mut rig = rig.cued(2, 1.5..4.0, None).playing_from(0.0);
    rig.play(5 * BEAT, &[]);
    let samples: Vec<usize> = rig.outputs.iter().map(|&(at, _)| at - 480).collect();
    assert_beats(&samples, [0.0, 1.0, 1.0, 1.5, 4.0]);
}

#[test]
fn its_edges_are_one_short_crossfade_without_a_click() {
    for (declick, edge) in [("1", 48), ("50", 192)] {
        let rig = effect("").slot(2, Lane::Amp, "(0,1)|(1,0)").slot(2, Lane::Filter, "(0,0)");
        let rig = rig
            .owning(2, "gain=-20 filter0=20k mix=50")
            .slot(3, Lane::Amp, "(0,.5)")
            .with("declick", declick);
        let out = rig
            .cued(2, 1.0..2.0, None)
            .cued(3, 2.0..3.0, None)
            .playing_from(0.0)
            .play(4 * BEAT, &[]);
        for (beat, (from, to)) in (1..).zip([(1.0, 0.1), (0.1, 0.5), (0.5, 1.0)]) {
            assert_curve(&out[beat * BEAT..][..BEAT], 1e-5, |time| {
                let share = (time * RATE / f64::from(edge)).min(1.0);
                from + (to - from) * share * share * (3.0 - 2.0 * share)
            });
        }
    }
}

#[test]
fn a_hosts_loop_inside_a_build_keeps_its_slice() {
    // It plays from the start, and then loops beats 2.5 to 4.
    let beat_at = |at: usize| match at.checked_sub(4 * BEAT) {
        None => at,
        Some(since) => BEAT * 5 / 2 + since % (BEAT * 3 / 2),
    };
    let host = move |at| Transport {
        loop_range: Some((2.5, 4.0)),
        ..playing(120.0, beat_at(at) as f64 / BEAT as f64)
    };
    let cue =
        effect("").slot(2, Lane::Amp, OPEN).owning(2, "repeat=forward").cued(2, 0.0..4.0, None);
    let in_song =
        effect(OPEN).with_all("repeat=forward trigger=transport accel_scope=song accel_stops=on");
    for rig in [cue, in_song] {
        let out = rig.with("time_unit", "beats").fed(numbered()).hosted(host).play(8 * BEAT, &[]);
        out.iter()
            .enumerate()
            .for_each(|(at, &it)| assert_eq!(it, (beat_at(at) % BEAT) as f32, "{at}"));
    }
}

#[test]
fn a_seek_in_the_first_pass_leaves_no_half_slice() {
    let host = |at: usize| {
        playing(120.0, (at + if at < 2560 { 0 } else { BEAT / 2 }) as f64 / BEAT as f64)
    };
    let rig = effect("").slot(2, Lane::Amp, OPEN).owning(2, "repeat=forward time_unit=beats");
    let out = rig.cued(2, 0.0..4.0, None).fed(numbered()).hosted(host).play(3 * BEAT, &[]);
    (BEAT / 2..3 * BEAT)
        .for_each(|at| assert_eq!(out[at], (BEAT / 2 + (at - BEAT / 2) % BEAT) as f32));
}

#[test]
fn a_tape_stop_in_a_cue_sounds_as_it_does_by_a_key() {
    let (stop, input) = ("(0,1)(2,0,bend:0)|(3,1) steady", || sine(440.0));
    let rig = |slot| {
        effect("")
            .slot(slot, Lane::Freq, stop)
            .with_all("freq_scale=ratio time_unit=beats")
            .fed(input())
    };
    let by_key = rig(1).playing_from(0.0).play(6 * BEAT, &[(4 * BEAT, on(60))]);
    let cued = rig(2).cued(2, 4.0..6.0, None).playing_from(0.0).play(7 * BEAT, &[]);
    assert_within(difference(&cued[..6 * BEAT], &by_key), 0.0, 1e-4);
    assert!((6 * BEAT..7 * BEAT).all(|at| cued[at] == input()(at)));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn outside_its_cues_a_song_sounds_as_without_them(
        document in documents(-2.0),
        cues in prop::collection::vec((2..8_usize, 0.0..2.0, 0.001..0.5), 1..5),
        settings in prop::sample::select(&["", "trigger=transport repeat=forward", "trigger=audio band_high=900"][..]),
        block in 1..700_usize,
    ) {
        let new = || {
            let mut rig = studio(Product::Effect, Level::new(), block).with_all(settings);
            let mut document = document.clone();
            document[Lane::Freq] = None;
            rig.load(document);
            rig
        };
        let mut cued = cues.iter().fold(new(), |rig, &(slot, start, beats)| rig.cued(slot, start..start + beats, None));
        let keys = [(100, on(60)), (BEAT, off(60)), (BEAT * 3 / 2, on(61))];
        let (with, without) = (cued.play(3 * BEAT, &keys), new().play(3 * BEAT, &keys));
        for (at, (with, without)) in with.into_iter().zip(without).enumerate() {
            let is_in = |&(_, start, beats): &(usize, f64, f64)| (start..start + beats + 0.0021).contains(&(at as f64 / BEAT as f64));
            prop_assert!((with - without).abs() < 1e-4 || cues.iter().any(is_in), "{at}");
        }
    }
}

#[test]
fn a_cue_that_is_joined_in_its_last_sample_plays_with_its_own_values() {
    for before_end in [0.1, 0.5, 0.9] {
        let rig = effect("").with("declick", "1").cued(2, 0.0..1.0, None);
        let out = rig.playing_from(1.0 - before_end / BEAT as f64).play(200, &[]);
        assert!(out.iter().all(|&sample| (sample - 1.0).abs() < 1e-6), "{before_end}: {out:?}");
    }
}
