//! Notes out and MIDI thru: whatever has been sent is ended.

use clap_host::Built::{self, Effect};
use clap_host::{Event, Instance, Note, ParamId, Setup, State, Transport};
use serde_json::json;

use crate::start;
use crate::support::*;

in_both_formats!(
    a_build_sends_its_hits_and_passes_the_input_around_them,
    with_thru_a_rolled_key_is_not_sent_twice,
    turning_thru_off_ends_what_it_has_passed,
    a_new_activation_ends_the_notes_of_the_last,
);

/// A gate of one beat.
fn looping() -> State {
    let amp = json!({"stick": 2, "loop": 0, "loop_jumps": true, "restarts": true, "points": [
        {"x": 0, "y": 1}, {"x": 0.5, "y": 1, "smoothing": 0}, {"x": 1, "y": 0, "smoothing": 0}, {"x": 1.01, "y": 0},
    ]});
    let state = exact(json!(null)).with_envelopes(json!({"format": 3, "amp": amp}));
    state.with("time_unit", "beats")
}

/// Each note's frame and key, and whether it starts there.
fn notes(events: &[(usize, Event)]) -> Vec<(usize, i16, bool)> {
    let note = |&(frame, event): &(usize, Event)| match event {
        Event::NoteOn(note, _) => Some((frame, note.key, true)),
        Event::NoteOff(note) => Some((frame, note.key, false)),
        _ => None,
    };
    events.iter().filter_map(note).collect()
}

fn a_build_sends_its_hits_and_passes_the_input_around_them<I: Instance>() {
    let mut build = looping().with("trigger", "transport").with("accel_scope", "song");
    for switch in ["accel_land", "accel_in_bars", "accel_stops", "note_out"] {
        build = build.with(switch, true);
    }
    let mut player = start::<I>(Effect, &build.with("accel_end", 8.0).with("accel_bar", 2));
    player.transport = Some(Transport::playing(120.0, 0.0));
    let take = player.record(22 * BEAT, &[]);
    let sent = notes(&take.events);
    assert_eq!(sent.len(), 2 * 54);
    for (k, pair) in sent.chunks(2).enumerate() {
        let beat = 4.0 + 16.0 * (1.0 + 7.0 * k as f64 / 54.0).ln() / 8_f64.ln();
        assert!(matches!(pair, [(_, 38, true), (_, 38, false)]), "{pair:?}");
        assert_near(pair[0].0 as f64, beat * BEAT as f64, 1.0);
    }
    let (before, after) = (&take.channels[0][..4 * BEAT], &take.channels[0][20 * BEAT + 240..]);
    assert!(before.iter().chain(after).all(|&gain| gain == 1.0));
    assert_eq!(take.channels[0][4 * BEAT + 3 * BEAT / 4], 0.0);
}

fn with_thru_a_rolled_key_is_not_sent_twice<I: Instance>() {
    for built in Built::BOTH {
        let state = looping().with("note_out", true).with("midi_thru", true);
        let take = start::<I>(built, &state).record(2 * BEAT, &[on(0, A4), off(BEAT + 100, A4)]);
        let expected = [(0, true), (BEAT / 2, false), (BEAT, true), (BEAT + 100, false)];
        assert_eq!(notes(&take.events), expected.map(|(at, is_on)| (at, 69, is_on)), "{built:?}");
    }
}

fn turning_thru_off_ends_what_it_has_passed<I: Instance>() {
    for built in Built::BOTH {
        let mut player = start::<I>(built, &State::default().with("midi_thru", true));
        let held = [on(0, A4), (1, Event::Midi([0xb0, 64, 127])), (2, Event::Midi([0xe0, 0, 127]))];
        assert_eq!(player.record(100, &held).events.len(), 3);
        let switch = (0, Event::Value(ParamId::of("midi_thru"), 0.0));
        let sent = player.record(1000, &[switch, off(500, A4)]).events;
        assert_eq!(notes(&sent), [(0, 69, false)], "{built:?}");
        for ending in [[0xb0, 64, 0], [0xe0, 0, 64]] {
            assert!(sent.contains(&(0, Event::Midi(ending))), "{built:?}: {sent:?}");
        }
    }
}

fn a_new_activation_ends_the_notes_of_the_last<I: Instance>() {
    for (built, switch) in
        Built::BOTH.into_iter().flat_map(|it| [(it, "note_out"), (it, "midi_thru")])
    {
        let mut player = start::<I>(built, &looping().with(switch, true));
        assert_eq!(notes(&player.record(100, &[on(0, A4)]).events), [(0, 69, true)]);
        let mut player = player.reactivate(Setup::default()).unwrap();
        assert_eq!(notes(&player.record(BEAT, &[]).events), [(0, 69, false)], "{built:?} {switch}");
    }
}

#[test]
fn a_reset_or_a_wildcard_ends_each_passed_note_once() {
    let mut player = Effect.start(&State::default().with("midi_thru", true));
    let chord = [on(0, Note::key(60)), on(0, A4)];
    for ending in [Some(Event::NoteOff(Note::ANY)), Some(Event::Choke(Note::ANY)), None] {
        player.record(100, &chord);
        if ending.is_none() {
            player.processor.reset();
        }
        let events = Vec::from_iter(ending.map(|it| (0, it)).into_iter().chain([off(50, A4)]));
        assert_eq!(notes(&player.record(100, &events).events), [(0, 60, false), (0, 69, false)]);
    }
}
