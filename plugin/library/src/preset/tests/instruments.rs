//! The factory instruments do what their descriptions say.

use stickpoint_engine::{Event, Note, controller};
use stickpoint_sound::{Choice, Lane, Param, Product, Wave};

use super::built_in;
use super::studio::{RATE, Studio, peak, silence};
use crate::preset::factory;
use crate::spectrum::{energy, line, share_above};

fn held(name: &str, key: u8, seconds: f64) -> Studio {
    let mut studio = Studio::new(built_in(name), Product::Instrument);
    studio.play(Some(key), seconds, silence);
    studio
}

fn tagged(tags: &[&str]) -> impl Iterator<Item = &'static str> {
    let presets = factory().iter().filter(|preset| preset.suits(Product::Instrument));
    presets.filter(|it| it.tags.iter().any(|tag| tags.contains(&&**tag))).map(|it| &*it.name)
}

#[test]
fn a_drum_is_the_same_on_every_key() {
    for name in tagged(&["drum"]).filter(|name| !name.ends_with(" Kit")) {
        // Each key has noise of its own, so a saw stands in for that.
        let mut preset = built_in(name).clone();
        preset.document[Lane::Noise] = None;
        preset.settings.set(Param::Wave, Wave::Saw.index() as f64);
        let [low, high] = [36, 72].map(|key| {
            let mut studio = Studio::new(&preset, Product::Instrument);
            studio.play(Some(key), 0.2, silence);
            studio.sound
        });
        assert!(low == high, "{name}");
    }
}

#[test]
fn repeated_drums_are_alike_also_when_they_overlap() {
    let drums = ["Kick", "Sub Boom", "Snare", "Low Tom", "Disco Tom", "Hand Clap", "Hi-Hat"];
    let kits = (36..48).flat_map(|key| [("Drum Kit", key), ("Machine Kit", key)]);
    for (name, key) in drums.map(|name| (name, 60)).into_iter().chain(kits) {
        let mut studio = Studio::new(built_in(name), Product::Instrument);
        let hits: Vec<_> = (0..8).map(|_| studio.play(Some(key), 0.13, silence)).collect();
        let product = |a: usize, b: usize| -> f64 {
            hits[a]
                .clone()
                .zip(hits[b].clone())
                .map(|(a, b)| f64::from(studio.sound[a] * studio.sound[b]))
                .sum()
        };
        for hit in 1..8 {
            let likeness = product(0, hit) / (product(0, 0) * product(hit, hit)).sqrt();
            assert!(likeness > 0.999, "{name}, key {key}: {likeness}");
        }
    }
}

#[test]
fn drums_are_as_bright_and_as_low_as_sampled_ones() {
    // Sonic Pi's bd_jazz, sn_dolf, drum_tom_lo_hard and hat_bdu: decibels above 3 kHz, and hertz.
    for (name, key, share, hertz) in [
        ("Kick", 36, -35.0, Some(52.0)),
        ("Snare", 38, -9.0, Some(194.0)),
        ("Low Tom", 43, -23.0, Some(104.0)),
        ("Hi-Hat", 42, 0.0, None),
    ] {
        for name in [name, "Drum Kit", "Machine Kit"] {
            let sound = held(name, key, 1.0).sound;
            let found = share_above(&sound, 3000.0);
            assert!((found - share).abs() < 5.0, "{name}, key {key}: {found} dB");
            if let Some(hertz) = hertz {
                let [below, at, above] =
                    [0.8, 1.0, 1.25].map(|ratio| line(&sound[..RATE / 4], hertz * ratio));
                assert!(at > 2.0 * below.max(above), "{name}, key {key}");
            }
        }
    }
}

#[test]
fn bells_and_the_piano_keep_their_timbre_across_the_keyboard() {
    for (name, octave) in [("Clang Bell", 1.0), ("Glass Bell", 2.0), ("Electric Piano", 1.0)] {
        let ratio = built_in(name).settings[Param::FmRatio];
        let [low, high] = [(45, 110.0), (69, 440.0)].map(|(key, hertz)| {
            let sound = held(name, key, 0.5).sound;
            [0.0, 1.0, 2.0].map(|side| line(&sound, octave * hertz * (1.0 + side * ratio)))
        });
        assert!(low[1] > 0.005, "{name} has no sidebands");
        for (low, high) in low.into_iter().zip(high) {
            assert!((20.0 * (high / low).log10()).abs() < 1.0, "{name}: {low} and {high}");
        }
    }
}

#[test]
fn the_wheel_and_pressure_change_every_lead_and_pad_in_mid_note() {
    let wheel = Event::Controller { channel: 0, number: controller::MOD_WHEEL, value: 1.0 };
    for name in tagged(&["lead", "pad"]) {
        let [plain, by_wheel, by_pressure] =
            [None, Some(wheel), Some(Event::Pressure { note: Note::channel(0), amount: 1.0 })].map(
                |event| {
                    let mut studio = held(name, 60, 1.0);
                    studio.events.extend(event);
                    studio.run(true, 1.0, silence);
                    share_above(&studio.sound[RATE * 3 / 2..], 5000.0)
                },
            );
        for brighter in [by_wheel, by_pressure] {
            assert!(brighter > plain + 0.5, "{name}: {plain} and {brighter} dB");
        }
    }
}

#[test]
fn pads_and_risers_move_to_both_sides() {
    for name in tagged(&["pad", "riser"]) {
        let studio = held(name, 60, 5.0);
        let parts = studio.sound.chunks(RATE / 10).zip(studio.right.chunks(RATE / 10));
        let balances = Vec::from_iter(parts.map(|(left, right)| energy(left) / energy(right)));
        assert!(balances.iter().any(|&balance| balance > 2.0), "{name}");
        assert!(balances.iter().any(|&balance| balance < 0.5), "{name}");
    }
}

#[test]
fn more_smoothing_lengthens_a_pads_release() {
    let mut preset = built_in("Warm Pad").clone();
    preset.settings.set(Param::AmpSmoothing, 4.0);
    let mut studio = Studio::new(&preset, Product::Instrument);
    studio.play(Some(60), 3.0, silence);
    studio.play(None, 4.0, silence);
    // Its last point is 3 s after the release.
    let [before, after] =
        [58, 61].map(|tenth| peak(&studio.sound[tenth * RATE / 10..][..RATE / 10]));
    assert!(after > 0.6 * before, "{before} to {after}");
}

#[test]
fn the_snare_build_grows_and_stops_on_the_third_downbeat_in_any_meter() {
    for beats_per_bar in [3, 4] {
        let mut studio = Studio::new(built_in("Snare Build"), Product::Instrument);
        studio.beats_per_bar = beats_per_bar as f64;
        studio.play(Some(38), 4.5, silence);
        let (sound, end) = (&studio.sound, beats_per_bar * RATE);
        assert!(peak(&sound[end - RATE / 10..end]) > 3.0 * peak(&sound[..RATE / 10]));
        assert!(peak(&sound[end + RATE / 200..]) < 1e-3);
    }
}
