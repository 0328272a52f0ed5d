//! Presets as formats 1 and 2 store them. Users have such files, so neither these nor their sound may
//! ever change.

use stickpoint_sound::Product;

use super::studio::{RATE, Studio, peak, silence};
use crate::preset::Preset;

#[test]
fn a_format_1_effect_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-1-effect.json"), "").unwrap();
    assert_eq!((&*preset.name, preset.product), ("Frozen effect", Some(Product::Effect)));
    assert_eq!(preset.tags, ["gate", "sync"]);
    let mut studio = Studio::new(&preset, Product::Effect);
    studio.play(Some(60), 0.55, |_| (1.0, 0.0));
    studio.play(None, 0.45, |_| (1.0, 0.0));
    // A segment of 0.2 beats lasts 0.1 s, and the release twice that.
    let half_bent = 1.5_f64.exp_m1() / 3_f64.exp_m1();
    let released = 0.5 * (1.0 - 10_f64.powf(-2.4 * 0.5 / 2.0));
    for (seconds, y) in [
        (0.05, half_bent),
        (0.15, 1.0),
        (0.25, 0.0),
        (0.35, half_bent),
        (0.65, released),
        (1.0, 0.5),
    ] {
        let sample = studio.sound[(seconds * RATE as f64).round() as usize - 1];
        assert!((f64::from(sample) - 0.1 * (0.25 + 0.5 * y)).abs() < 1e-6, "at {seconds} s");
    }
}

#[test]
fn a_format_1_instrument_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-1-instrument.json"), "").unwrap();
    let mut studio = Studio::new(&preset, Product::Instrument);
    studio.play(Some(69), 1.5, silence);
    let second = &studio.sound[RATE / 2..];
    let cycles = second.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
    assert!(cycles.abs_diff(660) <= 1, "{cycles} Hz");
    // A voice peaks at a quarter, and the filter takes 3 dB at its cutoff.
    assert!((peak(second) - 0.25 * 0.8 * 0.5_f32.sqrt()).abs() < 1e-3, "{}", peak(second));
}

#[test]
fn a_format_2_effect_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-2-effect.json"), "").unwrap();
    let mut studio = Studio::new(&preset, Product::Effect);
    studio.play(Some(60), 0.5, |_| (1.0, 0.0));
    studio.play(Some(62), 0.1, |_| (1.0, 0.0));
    // A straight fall from 0.75 in 0.2 s, which the second note starts again.
    for (seconds, share) in [(0.05, 0.25), (0.25, 0.25), (0.35, 0.75), (0.45, 0.25), (0.55, 0.25)] {
        let sample = studio.sound[(seconds * RATE as f64).round() as usize - 1];
        assert!(
            (f64::from(sample) - 0.75 * (1.0 - share)).abs() < 1e-5,
            "at {seconds} s: {sample}"
        );
    }
}
