//! What a host can do to one sounding note.

use clap_host::{Built::Instrument, Event, Expression, Note, NoteDialects, ParamId, State};

use crate::support::*;

const LOW: Note = Note { channel: 1, key: 60, id: 1 };
const HIGH: Note = Note { channel: 2, key: 79, id: 2 };
const WHEEL_UP: [u8; 2] = [0x7f, 0x7f];

/// Both channels, once `event` has taken effect on the held notes.
fn after(state: &State, notes: &[Note], event: Event) -> Vec<Vec<f32>> {
    let mut player = Instrument.start(state);
    let events = notes.iter().map(|&note| on(0, note)).chain([(1000, event)]);
    player.record(BEAT, &Vec::from_iter(events));
    player.record(BEAT, &[]).channels
}

#[test]
fn tuning_moves_one_note() {
    let tune =
        |semitones| Event::Expression(Note { id: 1, ..Note::ANY }, Expression::Tuning, semitones);
    assert_near(key_of(&after(&organ(), &[LOW], tune(-3.5))[0]), 56.5, 0.005);

    let both = &after(&organ(), &[LOW, HIGH], tune(7.0))[0];
    assert_near(level_of(both, 67) / level_of(both, 79), 1.0, 0.01);
    assert!(level_of(both, 60) < 1e-3);
}

#[test]
fn volume_scales_one_note() {
    let both = &after(&organ(), &[LOW, HIGH], Event::Expression(LOW, Expression::Volume, 0.5))[0];
    assert_near(level_of(both, 60) / level_of(both, 79), 0.5, 0.005);
}

#[test]
fn pan_places_one_note() {
    let sides = after(&organ(), &[LOW, HIGH], Event::Expression(LOW, Expression::Pan, 0.0));
    assert!(level_of(&sides[0], 60) > 0.2 && level_of(&sides[1], 60) < 1e-3);
    assert_near(level_of(&sides[0], 79) / level_of(&sides[1], 79), 1.0, 0.005);
}

#[test]
fn the_wheel_bends_by_its_range() {
    let wheel = Event::Midi([0xe1, WHEEL_UP[0], WHEEL_UP[1]]);
    assert_near(key_of(&after(&organ().with("bend_range", 7), &[LOW], wheel)[0]), 67.0, 0.005);
}

#[test]
fn in_mpe_a_channel_bends_its_own_note() {
    let state = organ().with("mpe", true).with("mpe_range", 12);
    let both = &after(&state, &[LOW, HIGH], Event::Midi([0xe1, WHEEL_UP[0], WHEEL_UP[1]]))[0];
    assert_near(level_of(both, 72) / level_of(both, 79), 1.0, 0.01);
}

#[test]
fn modulation_changes_the_depth_of_one_voice() {
    // A quarter of the range from 0 to 2.
    let lower = Event::Modulation(ParamId::of("amp1"), LOW, -0.25);
    let both = &after(&organ(), &[LOW, HIGH], lower)[0];
    assert_near(level_of(both, 60) / level_of(both, 79), 0.5, 0.005);
}

#[test]
fn modulation_changes_the_time_of_one_voice_and_ends_with_it() {
    let mut player = Instrument.start(&exact(gate(0.1)));
    let id = ParamId::of("amp_release");
    let to_fourfold = player.plugin.parse(id, "4").unwrap() - player.plugin.value(id).unwrap();
    let slower = (0, Event::Modulation(id, LOW, to_fourfold));
    let mut releases = |modulation: &[(usize, Event)]| {
        let notes = [on(0, LOW), on(0, HIGH), off(1000, LOW), off(1000, HIGH)];
        let events = player.record(SECOND, &[&notes, modulation].concat()).events;
        [LOW, HIGH].map(|note| {
            let (end, _) = events.iter().find(|(_, event)| *event == Event::NoteEnd(note)).unwrap();
            (end - 1000) / 4790
        })
    };
    assert_eq!(releases(&[slower]), [4, 1]);
    assert_eq!(releases(&[]), [1, 1]);
}

#[test]
fn the_note_input_announces_mpe() {
    let dialects = NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE;
    assert_eq!(Instrument.load().note_dialects().unwrap(), dialects);
}
