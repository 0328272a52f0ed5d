//! Presets as each format stores them. Users have such files, so neither these nor their sound may
//! ever change.

use stickpoint_engine::{Event, controller};
use stickpoint_sound::{Product, SlotId};

use super::studio::{RATE, Studio, peak, silence};
use crate::preset::Preset;
use crate::spectrum::line;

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

#[test]
fn a_format_3_effect_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-3-effect.json"), "").unwrap();
    let mut studio = Studio::new(&preset, Product::Effect);
    // The input is the time, so the output shows what is repeated.
    studio.play(Some(60), 4.5, |seconds| (seconds / 10.0, 0.0));
    // Passes last half a second in the first bar and a quarter in the second.
    for (seconds, heard) in [(0.3, 0.3), (1.2, 0.2), (2.35, 0.1), (3.95, 0.2)] {
        let at = (seconds * RATE as f64).round() as usize;
        let near = heard / 10.0 * 10_f64.powf(-12.0 * (1.0 - seconds / 4.0) / 20.0);
        // The steady pan lane goes from the centre to the left in those two bars.
        let far = near * (seconds / 4.0 * std::f64::consts::FRAC_PI_2).cos();
        for (sample, right) in [(studio.sound[at], near), (studio.right[at], far)] {
            assert!((f64::from(sample) - right).abs() < 1e-5, "at {seconds} s: {sample}");
        }
    }
    assert_eq!([studio.sound[RATE * 17 / 4], studio.right[RATE * 17 / 4]], [0.425; 2]);
    assert_eq!(studio.notes().len(), 4 + 8);
}

#[test]
fn a_format_3_instrument_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-3-instrument.json"), "").unwrap();
    let mut studio = Studio::new(&preset, Product::Instrument);
    studio.events.push(Event::Controller { channel: 0, number: controller::MOD_WHEEL, value: 1.0 });
    studio.play(Some(30), 1.5, silence);
    studio.play(None, 0.5, silence);
    // The wheel leads halfway to slot 2: an index of 1, a tenth of noise, and halfway to the right.
    let (held, level) = (RATE / 2..RATE * 3 / 2, 0.25 * 0.9);
    for (side, pan) in [(&studio.sound, 0.5_f64), (&studio.right, 1.5)] {
        for (ratio, bessel) in [(1.0, 0.7652), (4.5, 0.4401), (8.0, 0.1149)] {
            let found = line(&side[held.clone()], 261.6256 * ratio) / level / pan.sqrt();
            assert!((found - bessel).abs() < 0.003, "{found} for {bessel}");
        }
    }
    // The release loses 12 dB in each 0.1 s, also after its point.
    let [early, late] = [16, 18].map(|tenth| peak(&studio.sound[tenth * RATE / 10..]));
    assert!((20.0 * (late / early).log10() + 24.0).abs() < 1.5, "{early} to {late}");
}

#[test]
fn a_format_4_effect_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-4-effect.json"), "").unwrap();
    assert_eq!(preset.document[SlotId::ALL[1]].label.as_str(), "Build");
    let mut studio = Studio::new(&preset, Product::Effect);
    studio.run(true, 13.5, |_| (1.0, 0.0));
    // A macro lifts the level around the cues. The build has its own top and a gap, and a fill repeats.
    for (beat, level) in [(2.0, 0.625), (4.25, 0.5), (19.5, 0.0), (21.5, 0.25), (25.5, 0.25)] {
        let sample = studio.sound[(beat * RATE as f64 / 2.0) as usize];
        assert!((sample - level).abs() < 1e-5, "at beat {beat}: {sample}");
    }
    // Another macro halves the build's loop to one beat, and 15 beats from 1 to 8 hold 50 of those.
    assert_eq!(studio.notes().len(), 50);
}

#[test]
fn a_format_4_instrument_keeps_its_sound() {
    let preset = Preset::from_bytes(include_bytes!("format-4-instrument.json"), "").unwrap();
    assert_eq!(preset.document.cues.as_slice().len(), 1);
    let mut studio = Studio::new(&preset, Product::Instrument);
    studio.play(Some(37), 1.5, silence);
    // Slot 2 rolls a sine on C4 in quarters. Macros double each hit to 0.2 s, and lift it to 0.75.
    for hit in studio.sound.chunks(RATE / 2) {
        assert!((line(&hit[500..9500], 261.6256) - 0.25 * 0.75).abs() < 1e-3);
        assert!(peak(&hit[10_200..RATE / 2 - 1]) < 1e-6);
    }
}
