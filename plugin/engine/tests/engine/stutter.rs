//! Repeat in the factory's stutters: its seams, its pitch, and a host that stops and loops.

use crate::rig::*;

/// So many `twelfths` of its cycle in, at -6 dBFS.
fn tone(hertz: f64, twelfths: usize) -> Box<dyn Fn(usize) -> f32> {
    let sine = sine(hertz);
    Box::new(move |at| 0.5 * sine(at + (RATE / hertz) as usize * twelfths / 12))
}

/// White, from -1 to 1.
fn noise(at: usize) -> f32 {
    let mix = |bits: u64, _| (bits ^ bits >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    ((0..3).fold(at as u64 + 1, mix) >> 32) as i32 as f32 / i32::MAX as f32
}

/// A hit of noise on each bar, of which nothing is left after 40 ms.
fn hats() -> Box<dyn Fn(usize) -> f32> {
    Box::new(|at| noise(at).signum() * (1.0 - (at % (4 * BEAT)) as f32 / 1920.0).max(0.0).powi(4))
}

#[test]
fn in_reverse_a_bass_has_no_click_at_a_seam() {
    for (hertz, phase) in (0..12).flat_map(|phase| [(41.0, phase), (55.0, phase)]) {
        let mut rig = preset("reverse-stutter").fed(tone(hertz, phase));
        let click = peak_above(&rig.play(9 * BEAT, &[(0, on(60))]), 3000.0);
        assert!(click < -55.0, "{hertz} Hz, {phase}: {click}");
    }
}

#[test]
fn a_key_that_is_struck_again_just_before_a_seam_does_not_click() {
    for mode in ["forward", "reverse"] {
        for early in (0..400).step_by(23) {
            let rig = preset("beat-repeat").with("repeat", mode).with("declick", "3");
            let keys = [(0, on(60)), (BEAT - early, on(60))];
            let click = peak_above(&rig.fed(tone(55.3, 1)).play(2 * BEAT, &keys), 3000.0);
            assert!(click < -55.0, "{mode}, {early}: {click}");
        }
    }
}

#[test]
fn nothing_is_louder_than_the_input() {
    for declick in ["1", "10", "50"] {
        let tones =
            [55.0, 440.0, 5000.0].into_iter().flat_map(|it| [0, 2, 3, 7].map(|at| tone(it, at)));
        let square: Box<dyn Fn(usize) -> f32> =
            Box::new(|at: usize| [0.5, -0.5][(at + 20) / 100 % 2]);
        for (index, input) in tones.chain([square, Box::new(noise), hats()]).enumerate() {
            let level = peak(&Vec::from_iter((0..BEAT).map(&input)));
            let mut rig = preset("reverse-stutter").with("declick", declick).fed(input);
            let over = decibels(peak(&rig.play(9 * BEAT, &[(0, on(60))])) / level);
            assert!(over < 0.01, "{index} with {declick} ms: {over} dB");
        }
    }
}

/// Stutter Build's 54 passes, twice, under each of some freq lanes.
fn builds_under_the_freq_lane(mode: &str, check: impl Fn(&[f32], usize, usize) -> bool) {
    for (lane, pitch_mode) in [
        ("(0,.5)(16,1,bend:0) steady restarts", "tape"),
        ("(0,.7)(54,1,bend:0) restarts", "shift"),
        ("(0,.5)(16,.3,bend:0) steady restarts", "shift"),
        ("(0,.3)|:(1,.6,bend:0)| restarts loop_jumps", "tape"),
    ] {
        let rig = preset("stutter-build").lane(Lane::Freq, lane);
        let rig = rig.with_all("amp0=1").with("repeat", mode).with("pitch_mode", pitch_mode);
        let out = rig.fed(hats()).playing_from(0.0).play(33 * BEAT, &[]);
        for (build, pass) in (0..54).flat_map(|pass| [(0.0, pass), (16.0, pass)]) {
            let start = (build + pass_start(pass, 54, 16.0, 8.0)) * BEAT as f64;
            assert!(check(&out, pass, start as usize), "{lane}: pass {pass} from beat {build}");
        }
    }
}

#[test]
fn under_the_freq_lane_each_hit_comes_once_and_within_3_ms_of_its_pass() {
    builds_under_the_freq_lane("forward", |out, _, start| {
        let before = &out[start.saturating_sub(240)..start];
        peak(before) < 0.05
            && peak(&out[start..][..144]) > 0.6
            && peak(&out[start + 1200..][..1200]) < 0.2
    });
}

#[test]
fn in_reverse_each_hit_ends_within_3_ms_of_its_pass() {
    builds_under_the_freq_lane("reverse", |out, pass, start| {
        // The first pass plays forward.
        pass < 2 || {
            let around = &out[start - 1200..start + 240];
            let last = around.iter().rposition(|sample| sample.abs() > 0.6 * peak(around) as f32);
            peak(around) > 0.5 && last.is_some_and(|last| last.abs_diff(1200) <= 144)
        }
    });
}

#[test]
fn the_slice_has_the_freq_lanes_pitch_and_so_has_the_first_pass_after_its_hit() {
    for (lane, hertz) in [("(0,1)", 880.0), ("(0,0)", 220.0)] {
        let mut rig = preset("beat-repeat").lane(Lane::Freq, lane).fed(tone(440.0, 0));
        let out = rig.play(2 * BEAT, &[(BEAT / 2, on(60))]);
        assert_pitch(&out[BEAT / 2 + 200..][..3000], 440.0);
        assert_pitch(&out[BEAT * 3 / 4..BEAT], hertz);
        assert_pitch(&out[BEAT * 3 / 2 + 200..][..6000], hertz);
    }
}

/// The host plays in the even ones of stretches of two beats.
fn stop_and_go(at: usize) -> Transport {
    Transport {
        is_playing: (at / (2 * BEAT)).is_multiple_of(2),
        ..playing(120.0, at as f64 / BEAT as f64)
    }
}

#[test]
fn a_stop_ends_the_gates_stutter_and_playback_records_anew() {
    for settings in ["", "runs_stopped=on", "repeat=reverse"] {
        let rig = preset("beat-repeat").with_all(settings).with("gate", "on").fed(Box::new(noise));
        let out = Rig { block: 500, ..rig }.hosted(stop_and_go).play(6 * BEAT, &[]);
        assert!((2 * BEAT + 48..4 * BEAT + BEAT / 2).all(|at| out[at] == noise(at)), "{settings}");
        let first = if settings == "repeat=reverse" { BEAT / 2 - 101 } else { 100 };
        assert_eq!([out[BEAT + 100], out[5 * BEAT + 100]], [first, 4 * BEAT + first].map(noise));
    }
}

#[test]
fn a_gate_that_went_on_before_playback_records_when_that_starts() {
    let rig = preset("beat-repeat").with("gate", "on").fed(Box::new(noise));
    let out = Rig { block: 500, ..rig }.hosted(|at| stop_and_go(at + 2 * BEAT)).play(4 * BEAT, &[]);
    assert_eq!([out[BEAT + 100], out[3 * BEAT + 100]], [100, 2 * BEAT + 100].map(noise));
}

#[test]
fn a_stop_ends_the_gates_roll_too_but_leaves_a_plain_gate_open() {
    let gated = |amp| Rig { block: 500, ..effect(amp) }.with("gate", "on").hosted(stop_and_go);
    let mut rig = gated(GATE).with_all("time_unit=beats note_out=on");
    rig.play(6 * BEAT, &[]);
    assert_beats(&rig.note_ons(), [0.0, 1.0, 4.0, 5.0]);
    assert_eq!(gated(HELD).play(6 * BEAT, &[]), [1.0; 6 * BEAT]);
}

/// Plays Stutter Build up to `end`, and then three laps from `start`. Each block has the audio of its
/// place in the song, and is held to an export's. A host that `overruns` ends its block first.
fn assert_laps_are_the_export(settings: &str, [start, end]: [usize; 2], overruns: bool) {
    const BLOCK: usize = 700;
    let stutter = || preset("stutter-build").with_all(settings).fed(Box::new(noise));
    let export = stutter().playing_from(0.0).play(end + BLOCK, &[]);
    let (mut rig, mut place) = (Rig { block: BLOCK, ..stutter() }, 0);
    for lap in 0..4 {
        let (first, now) = (place, rig.now);
        let len = if overruns { (end - first).next_multiple_of(BLOCK) } else { end - first };
        rig = rig.fed(Box::new(move |at| noise(at - now + first)));
        rig = rig.hosted(move |at| playing(120.0, (at - now + first) as f64 / BEAT as f64));
        let error = difference(&rig.play(len, &[])[480..], &export[first + 480..end]);
        assert!(error < 1e-3, "{settings}: lap {lap} from {first} is off by {error}");
        place = start + (first + len - end);
    }
}

#[test]
fn each_lap_of_a_hosts_loop_repeats_the_slice_that_an_export_has() {
    for settings in ["", "repeat=reverse", "accel_scope=song", "accel_stops=off"] {
        for beats in [[8.0, 16.0], [24.0, 32.0], [0.5, 4.0], [5.25, 11.0]] {
            for overruns in [false, true] {
                let places = beats.map(|beat| (beat * BEAT as f64) as usize);
                assert_laps_are_the_export(settings, places, overruns);
            }
        }
    }
}
