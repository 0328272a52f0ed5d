use std::f64::consts::PI;

use serde_json::json;
use stickpoint_sound::{Lane, TimeUnit};

use super::{assert_curve, assert_refused, assert_shape, entries, envelope, only};
use crate::import::{ValueUnit, read_text};

fn lfo(points: &[f64], powers: &[f64], smooth: bool) -> String {
    json!({"num_points": powers.len(), "points": points, "powers": powers, "smooth": smooth})
        .to_string()
}

#[test]
fn values_are_flipped_and_powers_are_bends() {
    let file = r#"{"name": " Hill\u0000", "num_points": 3, "points": [0, 1, 0.25, 0, 1, 0.75],
                   "powers": [2, -3, 9]}"#;
    assert_eq!(only(file), Ok(envelope("(0, 0, bend:0) (0.25, 1, bend:2) (1, 0.25, bend:-3)")));
    assert_eq!(read_text(file, "file").unwrap().into_entries()[0].name, "Hill");
}

#[test]
fn equal_x_is_a_jump_and_the_length_stays() {
    let points = [0.0, 1.0, 0.0, 0.0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.0, 1.0, 1.0, 1.0, 0.0];
    let saws = only(lfo(&points, &[0.0; 7], false)).unwrap();
    for (x, y) in [(1e-7, 1.0), (0.4999999, 0.5), (0.5000001, 1.0), (0.9999999, 0.0), (1.0, 1.0)] {
        assert!((saws.lookup_asymptotic(x) - y).abs() < 1e-6, "at {x}");
    }
    assert_eq!((saws.first().x, saws.last().x), (0.0, 1.0));
}

#[test]
fn smooth_segments_are_within_half_a_percent() {
    for power in (-128..=128).map(|half| f64::from(half) / 2.0) {
        let rise = only(lfo(&[0.0, 1.0, 1.0, 0.0], &[power, 0.0], true)).unwrap();
        assert!(rise.points().len() <= 16, "{power}: {} points", rise.points().len());
        for x in (0..=2000).map(|step| f64::from(step) / 2000.0) {
            let eased = (1.0 - (PI * x).cos()) / 2.0;
            let y = if power == 0.0 { eased } else { (power * eased).exp_m1() / power.exp_m1() };
            assert!((rise.lookup_asymptotic(x) - y).abs() < 0.005, "power {power} at {x}");
        }
    }
}

#[test]
fn lengths_and_ranges_are_checked() {
    assert_refused(lfo(&[0.0, 1.0, 1.0], &[0.0; 2], false), "\"points\" has 3 numbers");
    assert_refused(r#"{"num_points": 1, "points": [0, 0], "powers": []}"#, "\"powers\" has 0");
    assert_refused(r#"{"num_points": -1, "points": [], "powers": []}"#, "\"num_points\" must");
    assert_refused(lfo(&[0.5, 1.0, 0.2, 0.0], &[0.0; 2], false), "point 2: x is 0.2");
    assert_refused(lfo(&[0.0, 1.0, 2.0, 0.0], &[0.0; 2], false), "point 2: x and y must lie");
    assert_refused(lfo(&[0.0, 1.0, 1.0, 0.0], &[99.0; 2], true), "point 2: the power");
}

/// Of three LFOs, the first is bypassed and the last is not in use. The second falls to a quarter.
fn preset(second: &[(&str, f64)]) -> String {
    let shape = |name: &str| json!({"name": name, "num_points": 2, "points": [0, 0, 1, 0.75], "powers": [0, 0]});
    let mut settings = json!({
        "lfos": [shape("Bypassed"), shape("Saw"), shape("Idle")],
        "modulations": [{"source": "lfo_2", "destination": "filter_1_cutoff"},
                        {"source": "lfo_1", "destination": "osc_1_level"},
                        {"source": "", "destination": ""}],
        "modulation_1_amount": 0.0, "modulation_2_bypass": 1.0, "lfo_2_tempo": 8.0,
    });
    for (name, value) in second {
        settings[format!("lfo_2_{name}")] = json!(value);
    }
    json!({"preset_name": "Mine", "settings": settings}).to_string()
}

#[test]
fn a_preset_gives_the_lfos_in_use_at_their_rates() {
    for (settings, length, unit) in [
        ([("sync", 0.0), ("frequency", 2.0)], 0.25, TimeUnit::Seconds),
        ([("sync", 1.0), ("tempo", 6.0)], 4.0, TimeUnit::Beats),
        ([("sync", 2.0), ("tempo", 9.0)], 0.75, TimeUnit::Beats),
        ([("sync", 3.0), ("tempo", 7.0)], 4.0 / 3.0, TimeUnit::Beats),
    ] {
        let [entry] = &entries(&preset(&settings))[..] else { panic!() };
        assert_eq!(
            (&*entry.name, entry.lane, entry.time_unit),
            ("Filter 1 cutoff", Some(Lane::Filter), Some(unit))
        );
        assert_shape(
            entry.envelope.as_ref().unwrap(),
            &format!("(0,1,bend:0) |: ({length},.25) |"),
        );
    }
    assert_refused(
        preset(&[]).replace("\"lfo_2\"", "\"random_2\""),
        "no LFO or envelope is in use",
    );
}

#[test]
fn each_mode_uses_the_phase_in_its_own_way() {
    for (mode, expected) in [
        (0.0, "(0,.625,bend:0) |: (.5,.25) (.500000001,1,0) (1,.625,bend:0) |"),
        (2.0, "(0,.625,bend:0) (.5,.25)"),
        (3.0, "(0,1,bend:0) (.5,.625) | (1,.25)"),
        (4.0, "(0,1,bend:0) (.5,.625) |: (1,.25) |"),
        (5.0, "(0,1,bend:0) |: (.5,.625) | (1,.25)"),
    ] {
        assert_shape(&only(preset(&[("sync_type", mode), ("phase", 0.5)])).unwrap(), expected);
    }
    let bent = preset(&[("sync_type", 3.0), ("phase", 0.3)]).replace("[0,0]", "[5,0]");
    assert_curve(&only(bent).unwrap(), |p| 1.0 - 0.75 * (5.0 * p).exp_m1() / 5_f64.exp_m1());
}

#[test]
fn envelopes_stick_at_their_sustain_and_a_pitch_has_its_range() {
    let routes = [
        ("env_2", "osc_1_wave_frame"),
        ("env_2", "osc_1_transpose"),
        ("env_2", "osc_2_tune"),
        ("lfo_1", "voice_tune"),
    ];
    let settings = json!({
        "lfos": [{"num_points": 2, "points": [0, 1, 1, 0], "powers": [0, 0]}],
        "modulations": routes.map(|(source, destination)| json!({"source": source, "destination": destination})),
        "modulation_2_amount": -0.25, "modulation_4_amount": 0.5, "modulation_4_bipolar": 1.0,
        "env_1_attack": 0.5_f64.powf(0.25), "env_1_decay": 0.5_f64.powf(0.25), "env_1_decay_power": 0.0,
        "env_1_sustain": 0.5, "env_1_release": 1.0,
        "env_2_delay": 0.5, "env_2_attack": 0.5, "env_2_attack_power": 3.0, "env_2_hold": 0.5,
        "env_2_sustain": 0.25, "env_2_release": 2.0,
    });
    let [gain, vibrato, sweep] = &entries(&json!({"settings": settings}).to_string())[..] else {
        panic!()
    };
    assert_eq!(
        [&*gain.name, &vibrato.name, &sweep.name],
        ["Amplitude", "Voice tune", "Osc 1 transpose"]
    );
    let shape = gain.envelope.as_ref().unwrap();
    assert_curve(shape, |x| (2.0 * x).min(1.5 - x).powi(2));
    assert_eq!(
        (gain.lane, shape.attack_duration(), shape.release_duration()),
        (Some(Lane::Amp), 1.0, 1.0)
    );
    assert_shape(vibrato.envelope.as_ref().unwrap(), "(0,-.5,bend:0) |: (2,.5) |");
    assert_shape(
        sweep.envelope.as_ref().unwrap(),
        "(0,0,bend:0) (.0625,0) (.125,-24,bend:-3) (.1875,-24,bend:0) (1.1875,-6,bend:-2) | (17.1875,0)",
    );
    assert_eq!((sweep.lane, sweep.unit), (Some(Lane::Freq), ValueUnit::Semitones));
}
