//! Scripts and songs name factory presets, so each keeps its name and its sound. The outlines in
//! `tests/frozen/` are recordings of their releases: add lines to them, and never change one.

use std::f64::consts::TAU;

use stickpoint_engine::{Event, Note, controller};
use stickpoint_sound::{MACROS, Param, Product, SlotId};

use super::built_in;
use super::studio::Studio;
use crate::preset::{Preset, factory, product_id};
use crate::spectrum::energy;

const FROZEN: &str = include_str!("../../../../../tests/frozen/factory-presets.txt");

/// Levels are in tenths of a decibel below full scale. The last bits of a sum, which differ between
/// processors, can tip the rounding.
const TOLERANCE: i32 = 1;
/// Below this level, it is only the last bits that are measured.
const QUIETEST: i32 = 800;
/// The running sum forgets what is below about 40 Hz.
const LEAK: f32 = 0.005;

/// Events, and the seconds of each stretch that is measured after them. No stretch fits the beat, so
/// that a shift in time changes its level.
pub fn phrase() -> Vec<(Vec<Event>, &'static [f64])> {
    let on = |key, velocity| Event::NoteOn { note: Note::midi(0, key), velocity };
    let off = Event::NoteOff { note: Note::default() };
    let wheel = Event::Controller { channel: 0, number: controller::MOD_WHEEL, value: 1.0 };
    let mut phrase: Vec<(_, &[f64])> = vec![
        // Long enough for a ramp of four bars.
        (vec![on(60, 1.0)], &[0.02, 0.05, 0.13, 0.31, 0.57, 0.9, 1.1, 1.3, 1.7, 2.2]),
        (vec![off], &[0.05, 0.21, 0.6]),
        (vec![wheel, on(72, 0.4)], &[0.1, 0.41]),
        (vec![on(55, 0.7)], &[0.05, 0.31]),
    ];
    // The keys of the twelve slots.
    phrase.extend((36..48).map(|key| (vec![off, on(key, 0.9)], &[0.31][..])));
    phrase
}

/// Hits on a rising chord, so that a repeat differs from what it replaces, and a kick in the sidechain.
pub fn input(time: f64) -> (f64, f64) {
    let hit = |period: f64| (-12.0 * (time % period)).exp();
    let tone = |hertz: f64| (TAU * hertz * time * (1.0 + time / 40.0)).sin();
    ((0.02 + 0.3 * hit(1.1)) * (tone(90.0) + 0.5 * tone(1300.0)), hit(0.7) * tone(55.0))
}

/// How many notes it sends, and three levels for each stretch: of the left channel, of the right one's
/// slope, which rises with brightness, and of the left one's running sum, which falls with pitch.
fn outline(preset: &Preset, product: Product) -> (usize, Vec<i32>) {
    let (mut studio, mut levels) = (Studio::new(preset, product), Vec::new());
    for (events, stretches) in phrase() {
        studio.events = events;
        levels.extend(stretches.iter().flat_map(|&seconds| measure(&mut studio, seconds)));
    }
    // Most cues lie beyond the phrase. Each is measured in five parts, and a sixth after its end.
    for cue in preset.heard_cues(product) {
        let (mut studio, beats) = (Studio::new(preset, product), cue.beats());
        studio.first_beat = beats.start - 1.0;
        studio.run(true, 0.5, input);
        levels.extend((0..6).flat_map(|_| measure(&mut studio, (beats.end - beats.start) / 10.0)));
    }
    (studio.notes().len(), levels)
}

/// Plays on for a stretch, and returns its three levels.
fn measure(studio: &mut Studio, seconds: f64) -> [i32; 3] {
    let level = |sound: &[f32]| {
        let decibels = 10.0 * (energy(sound) / sound.len() as f64).log10();
        ((-10.0 * decibels).round() as i32).min(QUIETEST)
    };
    let played = studio.run(true, seconds, input);
    let slope = studio.right[played.clone()].windows(2).map(|pair| pair[1] - pair[0]);
    let left = &studio.sound[played];
    let sum = left.iter().scan(0.0, |sum, sample| {
        *sum += LEAK * (sample - *sum);
        Some(*sum)
    });
    [left, &Vec::from_iter(slope), &Vec::from_iter(sum)].map(level)
}

fn line(preset: &Preset) -> String {
    let product = preset.product.unwrap();
    let (notes, levels) = outline(preset, product);
    let levels = Vec::from_iter(levels.iter().map(i32::to_string)).join(" ");
    format!("{} | {} | {notes} | {levels}", preset.name, product_id(product))
}

fn is_alike(line: &str, other: &str) -> bool {
    let [(head, levels), (other_head, others)] = [line, other].map(|line| {
        let (head, levels) = line.rsplit_once(" | ").unwrap();
        (head, Vec::from_iter(levels.split(' ').map(|level| level.parse::<i32>().unwrap())))
    });
    (head, levels.len()) == (other_head, others.len())
        && levels.iter().zip(others).all(|(level, other)| (level - other).abs() <= TOLERANCE)
}

/// Each factory preset, and those with ties again with their macros turned.
fn sounds() -> Vec<Preset> {
    let has_ties = |preset: &&Preset| {
        SlotId::ALL.into_iter().any(|slot| preset.document[slot].tied_macros().contains(&true))
    };
    let turned = factory().iter().filter(has_ties).map(|preset| {
        let mut preset = Preset { name: format!("{}, with macros", preset.name), ..preset.clone() };
        MACROS.into_iter().zip([0.6, -0.7]).for_each(|(it, value)| preset.settings.set(it, value));
        preset
    });
    factory().iter().cloned().chain(turned).collect()
}

fn name(line: &str) -> &str {
    line.split(" | ").next().unwrap()
}

#[test]
fn every_released_preset_keeps_its_name_and_its_sound() {
    let sounds = sounds();
    for frozen in FROZEN.lines() {
        let preset = sounds.iter().find(|preset| preset.name == name(frozen));
        let now = line(preset.unwrap_or_else(|| panic!("{} is gone", name(frozen))));
        assert!(is_alike(frozen, &now), "another sound needs a new name:\n{frozen}\n{now}");
    }
}

#[test]
fn every_factory_preset_has_an_outline() {
    let is_new = |preset: &&Preset| FROZEN.lines().all(|line| name(line) != preset.name);
    let new = Vec::from_iter(sounds().iter().filter(is_new).map(line)).join("\n");
    assert!(new.is_empty(), "add to tests/frozen/factory-presets.txt:\n{new}\n");
}

#[test]
fn an_outline_shows_a_small_change() {
    for (name, param, value) in [
        ("Kick", Param::Gain, 7.3),
        ("Kick", Param::Freq0, -27.5),
        ("Kick", Param::Velocity, 0.7),
        ("Acid Bass", Param::Portamento, 40.0),
        ("Warm Pad", Param::MorphWheel, 0.8),
        ("Drum Kit", Param::FmRatio, 1.8),
        ("Autopan", Param::Pan1, 0.8),
        ("Trance Gate", Param::Swing, 0.55),
        ("Beat Repeat", Param::Repeat, 2.0),
        ("MIDI Snare Roll", Param::AccelEnd, 7.0),
    ] {
        let mut changed = built_in(name).clone();
        changed.settings.set(param, value);
        assert!(!is_alike(&line(built_in(name)), &line(&changed)), "{name}, {param:?}");
    }
}
