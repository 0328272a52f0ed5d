//! `stickpoint fit`.

use std::f32::consts::TAU;
use std::fs;

use hound::{SampleFormat, WavSpec, WavWriter};
use serde_json::Value;

use crate::{Desk, frequency};

const RATE: u32 = 8000;

fn record(desk: &Desk, seconds: u32, mut sound: impl FnMut(f32) -> f32) {
    let spec = WavSpec {
        channels: 1,
        sample_rate: RATE,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut writer = WavWriter::create(desk.path("in.wav"), spec).unwrap();
    for index in 0..seconds * RATE {
        writer.write_sample(sound(index as f32 / RATE as f32)).unwrap();
    }
    writer.finalize().unwrap();
}

/// An A that holds 0.5 from 0.1 to 0.8 seconds, with a tremolo.
fn note(time: f32) -> f32 {
    let level = (time * 10.0).min((1.0 - time) * 5.0).min(1.0 + 0.2 * (TAU * 10.0 * time).sin());
    0.5 * level * (TAU * 440.0 * time).sin()
}

fn preset(desk: &Desk) -> Value {
    serde_json::from_slice(&fs::read(desk.path("out.json")).unwrap()).unwrap()
}

#[test]
fn a_fitted_note_plays_its_own_pitch_and_level_at_c4_for_as_long_as_it_is_held() {
    let desk = Desk::new();
    record(&desk, 1, note);
    assert!(desk.succeed("fit in.wav -o out.json").contains("stick at 0."));
    let held = &desk.render("out.json --hold 3")[96_000..144_000];
    assert!((frequency(held) - 440.0).abs() < 1.0, "{}", frequency(held));
    let peak = held.iter().copied().fold(0.0, f32::max);
    assert!((0.4..=0.6).contains(&peak), "{peak}");
}

#[test]
fn in_tune_a_fitted_note_plays_the_key() {
    let desk = Desk::new();
    record(&desk, 1, note);
    desk.succeed("fit in.wav -o out.json --in-tune");
    let held = &desk.render("out.json --hold 3")[96_000..144_000];
    assert!((frequency(held) - 261.63).abs() < 1.0, "{}", frequency(held));
}

#[test]
fn the_options_leave_out_the_stick_point_and_limit_the_points() {
    let desk = Desk::new();
    record(&desk, 1, note);
    desk.succeed("fit in.wav -o out.json --no-stick --points 7");
    let preset = preset(&desk);
    assert!(preset["amp"]["stick"].is_null() && preset["freq"]["stick"].is_null());
    assert_eq!(preset["amp"]["points"].as_array().unwrap().len(), 7);
    desk.fail("fit in.wav -o other.json --points 1", "2..=");
}

#[test]
fn noise_gets_a_level_only_and_a_note() {
    let (desk, mut state) = (Desk::new(), 1_u32);
    record(&desk, 1, |time| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state.cast_signed() as f32 / i32::MAX as f32 * (-6.0 * time).exp()
    });
    let (is_success, _, told) = desk.run("fit in.wav -o out.json");
    assert!(is_success && told.contains("noise"), "{told}");
    assert!(preset(&desk)["amp"].is_object() && preset(&desk)["freq"].is_null());
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let desk = Desk::new();
    desk.fail("fit in.wav -o out.json", "could not fit in.wav");
    record(&desk, 1, |_| 0.25);
    desk.fail("fit in.wav -o out.json", "silent");
    record(&desk, 61, |_| 0.0);
    desk.fail("fit in.wav -o out.json", "limit of 60 seconds");
    record(&desk, 1, note);
    desk.fail("fit in.wav -o in.wav", "overwrite the recording");
    desk.fail("fit in.wav -o nowhere/out.json", "could not write");
}
