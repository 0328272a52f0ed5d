//! The presets that are played live: the performance bank, and the rolls of whole drums.

use std::f64::consts::TAU;

use stickpoint_engine::{Event, Note, Tempo};
use stickpoint_sound::{Param, Product, SlotId};

use super::built_in;
use super::studio::{RATE, Studio, difference, peak, silence};
use crate::midi::Roll;
use crate::spectrum::above;

const BEAT: usize = RATE / 2;
/// Longer than the crossfade back to the pump.
const EDGE: usize = RATE / 100;

/// A bass and a tone that the pump reaches.
fn chord(seconds: f64) -> (f64, f64) {
    (0.25 * ((TAU * 55.3 * seconds).sin() + (TAU * 311.0 * seconds).sin()), 0.0)
}

/// Master Keys up to beat 34, with a key held between two beats.
fn performed(key: Option<u8>, [down, up]: [f64; 2]) -> Vec<f32> {
    let mut studio = Studio::new(built_in("Master Keys"), Product::Effect);
    studio.run(true, down / 2.0, chord);
    let note = key.map(|key| Note::midi(0, key));
    studio.events.extend(note.map(|note| Event::NoteOn { note, velocity: 0.5 }));
    studio.run(true, (up - down) / 2.0, chord);
    studio.events.extend(note.map(|note| Event::NoteOff { note }));
    studio.run(true, (34.0 - up) / 2.0, chord);
    studio.sound
}

#[test]
fn each_master_key_starts_on_the_grid_without_a_click_and_gives_the_pump_back() {
    let (pump, bank) = (performed(None, [0.0; 2]), built_in("Master Keys"));
    // Each is held from just before beat 6 until beat 33. The last four land before that.
    let ends = [33, 33, 33, 33, 33, 33, 33, 33, 16, 8, 16, 32];
    for ((slot, key), end) in SlotId::ALL.into_iter().zip(36..).zip(ends) {
        let (label, sound) =
            (bank.document[slot].label.as_str(), performed(Some(key), [5.9, 33.0]));
        let differs = |from: usize, to: usize| difference(&pump[from..to], &sound[from..to]);
        assert!(!label.is_empty());
        assert!(differs(0, 6 * BEAT) < 1e-6, "{label} starts early");
        assert!(differs(end * BEAT + EDGE, 34 * BEAT) < 1e-6, "{label} stays");
        let last_beat = differs((end - 1) * BEAT, end * BEAT);
        assert_eq!(last_beat > 0.05, slot != SlotId::FIRST, "{label} differs by {last_beat}");
        let (loudest, tick) = (peak(&sound), peak(&above(&sound, 4000.0)[BEAT..33 * BEAT + EDGE]));
        assert!(loudest < 0.6 && tick < 1e-3, "{label} peaks at {loudest}, and ticks at {tick}");
    }
}

#[test]
fn the_midi_file_of_a_master_key_is_that_slots_build_to_its_phrase() {
    let mut preset = built_in("Master Keys").clone();
    preset.settings.set(Param::Slot, 12.0);
    let tempo = Tempo { bpm: 120.0, is_fallback: false, beats_per_bar: 3.0 };
    // D2 is the key of a stutter, and is the one that the effect sends.
    let roll = Roll { product: Product::Effect, preset, tempo, key: 38 };
    assert_eq!(roll.seconds(), [0.0, 12.0]);
    let alone = Roll { preset: roll.preset.only_slot(SlotId::ALL[11]), ..roll.clone() };
    assert!(roll.file().unwrap() == alone.file().unwrap());
}

#[test]
fn each_hit_of_the_kick_roll_is_the_kick() {
    let [roll, kick] = ["Kick Roll", "Kick"].map(|name| {
        let mut studio = Studio::new(built_in(name), Product::Instrument);
        studio.play(Some(36), 8.5, silence);
        studio.sound
    });
    // In quarters of a beat: two bars of quarters, one of eighths, and sixteenths up to the gap.
    for hit in (0..32).step_by(4).chain((32..48).step_by(2)).chain(48..60) {
        // The beater's noise is another each time, and is over after 20 ms.
        let body = RATE / 40..BEAT / 4 - 1;
        let most = difference(&kick[body.clone()], &roll[hit * BEAT / 4..][body]);
        assert!(most < 0.01, "the hit at sixteenth {hit} differs by {most}");
    }
    assert_eq!(peak(&roll[15 * BEAT + EDGE..]), 0.0);
}
