//! Notes out.

use std::collections::BTreeSet;

use fearless_simd::Level;
use proptest::prelude::*;

use crate::rig::*;
use crate::stress::{config, perform, projects, studio};

const RAMP: &str =
    "time_unit=beats accel_end=8 accel_length=16 accel_land=on accel_stops=on note_out=on";

/// Each note's sample, key and velocity.
fn ons(rig: &Rig) -> Vec<(usize, u8, u8)> {
    let on = |&(at, output): &(usize, Output)| match output {
        Output::NoteOn { key, velocity, .. } => Some((at, key, velocity)),
        _ => None,
    };
    rig.outputs.iter().filter_map(on).collect()
}

fn starts(rig: &Rig, key: u8) -> Vec<usize> {
    ons(rig).into_iter().filter(|note| note.1 == key).map(|note| note.0).collect()
}

fn ends(rig: &Rig) -> Vec<usize> {
    let offs = rig.outputs.iter().filter(|(_, output)| matches!(output, Output::NoteOff { .. }));
    offs.map(|&(at, _)| at).collect()
}

/// The notes that are on after all outputs. None may start twice, or end without having started.
#[track_caller]
fn sounding(rig: &Rig) -> BTreeSet<(u8, u8)> {
    assert!(rig.outputs.is_sorted_by_key(|(at, _)| *at));
    let mut notes = BTreeSet::new();
    for (at, output) in &rig.outputs {
        match *output {
            Output::NoteOn { channel, key, .. } => assert!(notes.insert((channel, key)), "{at}"),
            Output::NoteOff { channel, key } => assert!(notes.remove(&(channel, key)), "{at}"),
            _ => {}
        }
    }
    notes
}

fn pass(k: usize) -> f64 {
    pass_start(k, 54, 16.0, 8.0)
}

#[test]
fn each_pass_of_a_build_is_a_note_that_swells_and_lasts_its_share() {
    for block in [64, 1000] {
        let rig =
            effect(GATE).with_all(RAMP).with_all("trigger=transport accel_scope=song accel_bar=2");
        let mut rig = rig.with_all("accel_swell=24 note_length=25 lookahead=10").playing_from(0.0);
        rig.block = block;
        rig.play(22 * BEAT, &[]);
        assert_beats(&starts(&rig, 38), (0..54).map(|k| 4.02 + pass(k)));
        assert_beats(&ends(&rig), (0..54).map(|k| 4.02 + 0.75 * pass(k) + 0.25 * pass(k + 1)));
        for (k, (.., velocity)) in ons(&rig).into_iter().enumerate() {
            assert_within(
                velocity,
                127.0 * 10_f64.powf(-24.0 * (1.0 - pass(k) / 16.0) / 40.0),
                0.51,
            );
        }
    }
}

#[test]
fn a_chord_rolls_as_a_chord_with_each_keys_own_velocity() {
    let soft = Event::NoteOn { note: Note::midi(3, 64), velocity: 0.5 };
    let mut rig = instrument().lane(Lane::Amp, GATE).with_all(RAMP).with("note_length", "100");
    rig.play(17 * BEAT, &[(0, on(60)), (0, soft)]);
    [60, 64].into_iter().for_each(|key| assert_beats(&starts(&rig, key), (0..54).map(pass)));
    assert!(
        ons(&rig).iter().all(|&(_, key, velocity)| velocity == if key == 60 { 127 } else { 64 })
    );
    assert!(sounding(&rig).is_empty());
}

#[test]
fn notes_follow_swing_and_the_freq_lane() {
    let arpeggio = "(0,.5)|:(.25,.5,0)(.5,.6667)(.75,.7917)(1,1)|(2,.5) loop_jumps";
    let rig = effect(GATE).lane(Lane::Freq, arpeggio).with_all("trigger=transport trigger_once=on");
    let rig = rig.with_all(
        "time_unit=beats amp_attack=1/4 swing=62.5 swing_steps=1/16 note_out=on note_key=60",
    );
    let mut rig = rig.playing_from(4.0);
    rig.play(2 * BEAT, &[]);
    let (times, keys): (Vec<usize>, Vec<u8>) =
        ons(&rig).into_iter().map(|(at, key, _)| (at, key)).unzip();
    assert_beats(&times, [0.0, 0.3125, 0.5, 0.8125, 1.0, 1.3125, 1.5, 1.8125]);
    assert_eq!(keys, [60, 64, 67, 72, 60, 64, 67, 72]);
    assert_beats(&ends(&rig)[..2], [0.15625, 0.40625]);
}

#[test]
fn playback_that_starts_in_mid_pass_waits_for_the_next() {
    let mut rig =
        effect(GATE).with_all("trigger=transport trigger_once=on time_unit=beats note_out=on");
    rig = rig.playing_from(8.25);
    rig.play(2 * BEAT, &[]);
    assert_beats(&starts(&rig, 38), [0.75, 1.75]);
}

#[test]
fn without_a_loop_a_note_is_held_as_long_as_its_key() {
    for rig in [effect(TICK), instrument().lane(Lane::Amp, TICK)] {
        let mut rig = rig.with("note_out", "on");
        rig.play(BEAT, &[(100, on(50)), (20_000, off(50))]);
        assert_eq!((ons(&rig), ends(&rig)), (vec![(100, 50, 127)], vec![20_000]));
    }
}

#[test]
fn a_loop_too_fast_for_notes_is_thinned_to_125_a_second() {
    for (pass, count) in [(1e-6, 125), (0.001, 125), (0.005, 100), (0.01, 100)] {
        let amp = format!("(0,0)|:({},1)({pass},0)|(1,0)", pass / 2.0);
        for rig in [effect(&amp), instrument().lane(Lane::Amp, &amp)] {
            let mut rig = rig.with("note_out", "on");
            rig.play(48_000, &[(0, on(60))]);
            assert_within(ons(&rig).len() as f64, f64::from(count), 1.0);
        }
    }
}

/// What must end a held roll.
const ENDINGS: [fn(&mut Rig); 4] = [
    |rig| {
        let mut document = rig.document.clone();
        SlotId::ALL.into_iter().for_each(|slot| document[slot].own.set(Param::NoteOut, None));
        rig.load(document);
        rig.set("note_out", "off");
    },
    |rig| rig.engine.reset(),
    |rig| {
        let lifts = [0, 1].map(|channel| {
            [64, 123].map(|number| (0, Event::Controller { channel, number, value: 0.0 }))
        });
        rig.play(48_000 / 3, lifts.as_flattened());
    },
    |rig| {
        rig.set("bypass", "on");
        rig.set("note_out", if rig.product == Product::Effect { "on" } else { "off" });
    },
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_note_ever_hangs(
        (product, steps) in projects(),
        seeks in prop::collection::vec(prop::option::of(0.0..20.0), 6),
        source in prop::sample::select(&["midi", "transport"][..]),
        ending in 0..ENDINGS.len(),
    ) {
        let mut rig = studio(product, Level::new(), 256).with("trigger", source);
        for (steps, seek) in steps.chunks(7).zip(seeks) {
            rig.set("note_out", "on");
            rig = match seek {
                Some(beat) => rig.playing_from(beat),
                None => rig.hosted(|_| stopped(120.0)),
            };
            perform(&mut rig, steps);
        }
        rig = rig.hosted(|_| stopped(120.0)).with_all("gate=off runs_stopped=off lookahead=0");
        rig.input = Box::new(|_| 0.0);
        if ending == 2 {
            rig.set("trigger_hold", "1");
        }
        ENDINGS[ending](&mut rig);
        rig.play(1, &[]);
        prop_assert!(sounding(&rig).is_empty());
    }
}

/// One key is held for three beats, and a softer one is tapped on the second.
fn tap() -> [(usize, Event); 4] {
    let soft = Event::NoteOn { note: Note::midi(0, 50), velocity: 64.0 / 127.0 };
    [(0, on(40)), (BEAT, soft), (BEAT * 3 / 2, off(50)), (3 * BEAT, off(40))]
}

#[test]
fn the_held_key_takes_over_the_roll_from_one_that_is_lifted() {
    for rig in [effect(GATE), instrument().lane(Lane::Amp, GATE).with("voice_mode", "mono")] {
        let mut rig = rig.with_all("time_unit=beats note_out=on");
        rig.play(4 * BEAT, &tap());
        assert_eq!(ons(&rig), [(0, 40, 127), (BEAT, 50, 64), (2 * BEAT, 40, 127)]);
    }
}

#[test]
fn without_passes_the_held_key_is_sent_again_at_once() {
    let voice = |mode| instrument().with("voice_mode", mode);
    for rig in [effect(HELD), voice("mono"), voice("legato")] {
        let mut rig = rig.with("note_out", "on");
        rig.play(4 * BEAT, &tap());
        assert_eq!(ons(&rig), [(0, 40, 127), (BEAT, 50, 64), (BEAT * 3 / 2, 40, 127)]);
        assert!(rig.outputs.contains(&(BEAT * 3 / 2, Output::NoteOff { channel: 0, key: 50 })));
    }
}

#[test]
fn the_gate_and_a_key_take_over_from_each_other() {
    let roller = || effect(GATE).with_all("time_unit=beats note_out=on");
    let mut rig = roller().with("gate", "on");
    rig.play(3 * BEAT, &tap()[1..3]);
    assert_eq!(ons(&rig), [(0, 38, 127), (BEAT, 50, 64), (2 * BEAT, 38, 127)]);

    let mut rig = roller();
    for (gate, len, keys) in [("off", BEAT, &tap()[..1]), ("on", BEAT / 2, &[]), ("off", BEAT, &[])]
    {
        rig.set("gate", gate);
        rig.play(len, keys);
    }
    assert_eq!(ons(&rig), [(0, 40, 127), (BEAT, 38, 127), (2 * BEAT, 40, 127)]);
}

#[test]
fn no_key_takes_over_in_a_gap() {
    let mut rig = effect(HELD).with_all(RAMP).with_all("accel_length=1 accel_gap=0.5");
    rig.play(4 * BEAT, &[(0, on(40)), (100, on(50)), (BEAT * 3 / 4, off(50))]);
    assert_eq!(rig.note_ons(), [0, 100]);
}
