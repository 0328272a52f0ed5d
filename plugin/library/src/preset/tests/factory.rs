use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};
use std::path::Path;

use stickpoint_engine::Status;
use stickpoint_sound::{Choice, Lane, Param, Product, SlotId, TriggerSource, Wave};

use super::built_in;
use super::studio::{RATE, Studio, peak, silence};
use crate::files;
use crate::preset::factory::FILES;
use crate::preset::{Preset, factory};

/// The peak of one voice, and of the effect's test tone.
const LEVEL: f32 = 0.25;

/// A straight fade of 1 ms has corners of 1/48; one of 2 ms passes.
const SHARPEST_CORNER: f32 = 0.015;

fn made_for(product: Product) -> impl Iterator<Item = &'static Preset> {
    factory().iter().filter(move |preset| preset.suits(product))
}

/// The greatest third difference. That of a low sine is next to nothing, so what is left is clicks.
fn sharpest_corner(sound: &[f32]) -> f32 {
    let padded = [&[0.0; 3], sound].concat();
    let differences = padded.windows(4).map(|s| s[3] - 3.0 * s[2] + 3.0 * s[1] - s[0]);
    peak(&differences.collect::<Vec<_>>())
}

/// A long note and a short one, with enough time for every ramp, and a pause until the voices end.
fn play_phrase(preset: &Preset, key: u8) -> Studio {
    let mut studio = Studio::new(preset, Product::Instrument);
    for (key, seconds) in [(Some(key), 8.3), (None, 0.05), (Some(key), 0.11)] {
        studio.play(key, seconds, silence);
    }
    while studio.status != Status::Idle && studio.sound.len() < 20 * RATE {
        studio.play(None, 0.5, silence);
    }
    studio.play(None, 0.01, silence);
    studio
}

/// Played on a low sine, without what is meant to be bright.
fn instrument_click(preset: &Preset) -> f32 {
    let mut plain = preset.clone();
    plain.settings.set(Param::Wave, Wave::Sine.index() as f64);
    plain.settings.set(Param::Gain, 0.0);
    plain.settings.set(Param::PitchTracking, 1.0);
    for slot in SlotId::ALL {
        (plain.document[slot][Lane::Noise], plain.document[slot][Lane::Fm]) = (None, None);
    }
    sharpest_corner(&play_phrase(&plain, 36).sound) / LEVEL
}

#[test]
fn every_file_is_compiled_in_described_and_distinct() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../presets");
    let on_disk = folder.read_dir().unwrap().map(|entry| files::stem(&entry.unwrap().path()));
    let compiled = FILES.iter().map(|(name, _)| name.to_string());
    assert_eq!(on_disk.collect::<BTreeSet<_>>(), compiled.collect());
    for (index, (name, bytes)) in FILES.iter().enumerate() {
        let preset = Preset::from_bytes(bytes, "").unwrap();
        assert_eq!(preset.name.to_lowercase().replace(' ', "-"), *name);
        assert!((20..=90).contains(&preset.description.len()) && !preset.tags.is_empty(), "{name}");
        assert!(factory()[..index].iter().all(|other| other.document != preset.document), "{name}");
        // Saving drops a parameter that the plugin lacks.
        assert_eq!(Preset::from_bytes(preset.to_text().as_bytes(), ""), Ok(preset));
    }
    assert!(factory().len() >= 30);
}

#[test]
fn each_instrument_is_audible_leaves_headroom_ends_and_does_not_click() {
    let drums = SlotId::ALL.map(|slot| built_in("Machine Kit").only_slot(slot));
    for preset in &Vec::from_iter(made_for(Product::Instrument).cloned().chain(drums)) {
        let (name, studio) = (&preset.name, play_phrase(preset, 60));
        let loudest = peak(&studio.sound);
        assert!((0.12..0.7).contains(&loudest), "{name} peaks at {loudest}");
        assert_eq!(studio.status, Status::Idle, "{name}");
        assert_eq!(peak(&studio.sound[studio.sound.len() - 480..]), 0.0, "{name}");
        let click = instrument_click(preset);
        assert!(click < SHARPEST_CORNER, "{name} clicks: {click}");
    }
}

#[test]
fn the_click_measure_notices_a_jump() {
    let mut preset = Preset::initial(Product::Instrument);
    preset.document[Lane::Amp] = "(0, 0) (.004, 0) (1, 1, 0) | (2, 0)".parse().ok();
    preset.settings.set(Param::Declick, 0.0);
    assert!(instrument_click(&preset) > SHARPEST_CORNER);
}

#[test]
fn each_effect_changes_its_input_without_clipping_or_clicks_and_comes_to_rest() {
    // Each second a note: up in 4 ms, held, and down again before the next.
    let bursts = |time: f64| {
        (PI / 2.0 * (time.fract() / 0.004).min(1.0)).sin().powi(2)
            * (1.0 - time.fract().powi(3)).powi(4)
    };
    for preset in made_for(Product::Effect).filter(|it| !it.settings.is_on(Param::NoteOut)) {
        // Within the band that the preset shapes.
        let hertz = (preset.settings[Param::BandHigh] / 3.0).min(443.0);
        let name = &preset.name;
        let is_self_triggered =
            preset.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Audio;
        let tone = |time: f64| {
            let level = if is_self_triggered {
                bursts(time.max(0.0))
            } else {
                (time * 100.0).clamp(0.0, 1.0)
            };
            f64::from(LEVEL) * level * (TAU * hertz * time).sin()
        };
        let mut studio = Studio::new(preset, Product::Effect);
        let seconds = preset.end_of_cues(Product::Effect).map_or(9.0, |beats| beats / 2.0 + 1.0);
        let played = studio
            .play(Some(60), seconds, |time| (tone(time), bursts(time) * (TAU * 60.0 * time).sin()));
        studio.play(None, 2.0, |time| (tone(time), 0.0));
        let at_rest = studio.play(None, 1.0, |time| (tone(time), 0.0));
        let (sound, latency) = (studio.sound.clone(), preset.settings[Param::Lookahead] / 1000.0);
        let change: Vec<f32> = (0..sound.len())
            .map(|at| sound[at] - tone(at as f64 / 48e3 - latency) as f32)
            .collect();
        let loudest = peak(&sound[played]) / LEVEL;
        assert!((0.5..2.5).contains(&loudest), "{name} has a gain of {loudest}");
        assert!(peak(&change) > 0.4 * LEVEL, "{name} does little");
        let click = sharpest_corner(&sound) / LEVEL;
        assert!(click < SHARPEST_CORNER, "{name} clicks: {click}");
        // What does not say that it is a gate for keys or hits must leave an idle track alone.
        if !is_self_triggered && name != "Key Gate" {
            assert!(peak(&change[at_rest]) < 1e-4, "{name} does not return to its input");
        }
        studio.play(None, 1.0, silence);
        let after = studio.play(None, 0.1, silence);
        assert!(peak(&studio.sound[after]) < 1e-6, "{name} does not fall silent");
    }
}

#[test]
fn the_presets_that_morph_do_so_point_by_point() {
    let morphs = [Param::Morph, Param::MorphVelocity, Param::MorphWheel];
    for preset in factory().iter().filter(|it| morphs.iter().any(|&of| it.settings.is_on(of))) {
        for lane in Lane::ALL {
            let is_alike = match [0, 1].map(|slot| &preset.document[SlotId::ALL[slot]][lane]) {
                [Some(from), Some(to)] => envelope_core::Morph::new(from, to, 0.5).is_some(),
                [from, to] => from == to,
            };
            assert!(is_alike, "{}, {lane:?}", preset.name);
        }
    }
}

#[test]
fn browsing_past_the_midi_roll_leaves_no_notes_on() {
    for preset in made_for(Product::Effect) {
        let sends = (Param::NoteOut, f64::from(preset.name == "MIDI Snare Roll"));
        assert!(preset.values(Product::Effect).contains(&sends), "{}", preset.name);
    }
}
