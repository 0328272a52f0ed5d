//! The factory effects do what their descriptions say.

use std::f64::consts::TAU;

use stickpoint_sound::{Param, Product};

use super::built_in;
use super::studio::{RATE, Studio, peak};
use crate::preset::{Preset, factory};
use crate::spectrum::above;

const BEAT: usize = RATE / 2;

fn song(
    preset: &Preset,
    beats_per_bar: usize,
    beats: usize,
    input: fn(f64) -> (f64, f64),
) -> Studio {
    let mut studio = Studio::new(preset, Product::Effect);
    studio.beats_per_bar = beats_per_bar as f64;
    studio.run(true, beats as f64 / 2.0, input);
    studio
}

/// Makes the output the gain.
fn constant(_: f64) -> (f64, f64) {
    (1.0, 0.0)
}

/// A note on each eighth, which still rings at a third of its level when the next comes.
fn plucks(seconds: f64) -> (f64, f64) {
    let (note, age) = ((seconds * 4.0).floor(), seconds % 0.25);
    let phase = TAU * 220.0 * (note % 3.0 / 4.0).exp2() * age;
    let sample =
        0.3 * (-4.4 * age).exp() * (phase.sin() + (5.0 * phase).sin() * (-30.0 * age).exp());
    (sample, 0.0)
}

#[test]
fn ducks_and_pumps_do_not_tick_on_a_bass() {
    let input = |seconds: f64| {
        let age = seconds % 0.487;
        ((TAU * 51.0 * seconds).sin(), (TAU * 60.0 * age).sin() * (-30.0 * age).exp())
    };
    for preset in factory().iter().filter(|it| it.tags.iter().any(|tag| tag == "duck")) {
        let sound = song(preset, 4, 8, input).sound;
        let tick = 20.0 * peak(&above(&sound, 2000.0)[BEAT / 2..]).log10();
        assert!(tick < -60.0, "{}: {tick} dB", preset.name);
        assert!(sound[BEAT..].chunks(RATE / 50).any(|part| peak(part) < 0.5), "{}", preset.name);
    }
}

#[test]
fn what_counts_bars_repeats_with_them_in_three_four() {
    let input = |seconds: f64| ((TAU * 400.0 * seconds).sin(), 0.0);
    for (name, bars) in [
        ("Trance Gate", 1),
        ("Gate Bank", 1),
        ("Wobble", 1),
        ("Bouncing Gate", 1),
        ("Turnaround Stop", 2),
        ("Slow Sweep", 4),
    ] {
        let sound = song(built_in(name), 3, 9 * bars, input).sound;
        let levels = Vec::from_iter(sound[3 * bars * BEAT..].chunks(BEAT / 100).map(peak));
        let (second, third) = levels.split_at(levels.len() / 2);
        assert!(second.iter().zip(third).all(|(a, b)| (a - b).abs() < 0.02), "{name}");
        // Each closes before its downbeat, as it does in four-four.
        assert!(second[second.len() - 1] < 0.35 && peak(second) > 0.7, "{name}");
    }
}

#[test]
fn swing_moves_every_second_sixteenth_of_a_pattern_and_no_downbeat() {
    for (name, slot) in [("Trance Gate", 1.0), ("Gate Bank", 2.0)] {
        let mut preset = built_in(name).clone();
        preset.settings.set(Param::Swing, 0.625);
        preset.settings.set(Param::Slot, slot);
        let gain = song(&preset, 4, 6, constant).sound;
        for beat in [4.0, 4.5, 4.8125] {
            let at = (beat * BEAT as f64) as usize;
            assert!(gain[at - 24] < 0.01 && gain[at + 480] > 0.5, "{name}, beat {beat}");
        }
    }
}

#[test]
fn the_wah_and_the_swell_start_with_each_of_a_run_of_short_notes() {
    for name in ["Auto Wah", "Auto Swell"] {
        let mut preset = built_in(name).clone();
        preset.settings.set(Param::NoteOut, 1.0);
        assert_eq!(song(&preset, 4, 8, plucks).notes().len(), 16, "{name}");
    }
    let preset = built_in("Auto Swell");
    let latency = (preset.settings[Param::Lookahead] * 48.0) as usize;
    for note in song(preset, 4, 8, plucks).sound[latency..].chunks_exact(BEAT / 2) {
        assert!(peak(&note[..RATE / 100]) < 0.03 && peak(note) > 0.1);
    }
}

#[test]
fn the_autopan_and_the_ping_pong_gate_go_from_side_to_side() {
    for (name, left, right) in [("Autopan", 3.5, 2.5), ("Ping-Pong Gate", 2.2, 2.7)] {
        let studio = song(built_in(name), 4, 4, constant);
        let sides = [&studio.sound, &studio.right];
        for (beat, near) in [(left, 0), (right, 1)] {
            let at = (beat * BEAT as f64) as usize;
            assert!(sides[near][at] > 0.8 && sides[1 - near][at] < 0.2, "{name}, beat {beat}");
        }
    }
}

#[test]
fn the_repeats_play_the_first_slice_again() {
    // The input is the time, so the output says which moment is heard.
    let heard = |name: &str, key: Option<u8>, seconds: f64| {
        let mut studio = Studio::new(built_in(name), Product::Effect);
        let input = |seconds: f64| (seconds / 10.0, 0.0);
        match key {
            Some(_) => studio.play(key, seconds, input),
            None => studio.run(true, seconds, input),
        };
        10.0 * f64::from(studio.sound[studio.sound.len() - 1])
    };
    for (name, key, now, then) in [
        // Pass 27 of 54 begins at beat 11.572933.
        ("Stutter Build", None, 5.82, 5.82 - 11.572933 / 2.0),
        ("Stutter Build", None, 8.1, 8.1),
        ("Beat Repeat", Some(60), 1.1, 0.1),
        ("Reverse Stutter", Some(60), 3.95, 0.05),
        ("Reverse Stutter", Some(60), 4.1, 4.1),
    ] {
        let heard = heard(name, key, now);
        assert!((heard - then).abs() < 1e-3, "{name} at {now} s: {heard}");
    }
}

#[test]
fn one_hit_bounces_sooner_and_softer() {
    let hit = |seconds: f64| {
        let age = (seconds - 0.1).max(0.0);
        ((TAU * 2000.0 * age).sin() * (-400.0 * age).exp(), 0.0)
    };
    let sound = song(built_in("Bouncing Hit"), 4, 3, hit).sound;
    let mut bounces: Vec<usize> = Vec::new();
    for at in (0..sound.len()).filter(|&at| sound[at].abs() > 0.02) {
        if bounces.last().is_none_or(|last| at > last + RATE / 50) {
            bounces.push(at);
        }
    }
    // Three seconds of envelope time hold twelve passes.
    assert_eq!(bounces.len(), 12);
    for three in bounces.windows(3) {
        assert!(three[2] - three[1] < three[1] - three[0]);
        assert!(peak(&sound[three[2]..]) < peak(&sound[three[1]..]));
    }
}

#[test]
fn the_midi_roll_swells_into_the_fifth_bar_in_any_meter_and_leaves_the_audio_alone() {
    for (beats_per_bar, count) in [(4, 54), (3, 40)] {
        let studio =
            song(built_in("MIDI Snare Roll"), beats_per_bar, 4 * beats_per_bar + 1, constant);
        let notes = studio.notes();
        assert!((notes[count].0 - 4.0 * beats_per_bar as f64).abs() < 1e-4, "{notes:?}");
        assert!(notes.iter().all(|note| note.1 == 38));
        // 127 at -18 dB, by the square law.
        assert!(notes[0].2 == 45 && notes[..count].is_sorted_by_key(|note| note.2));
        assert!(studio.sound.iter().all(|&sample| sample == 1.0));
    }
}
