//! Notes out and MIDI thru: whatever has been sent is ended.

use clap_host::Built::{self, Effect};
use clap_host::{
    Event, Expression, Instance, Note, ParamId, Player, Plugin, Setup, State, Transport,
};
use serde_json::json;

use crate::support::*;
use crate::{looking_ahead, start, start_vst3};

in_both_formats!(
    a_build_sends_its_hits_and_passes_the_input_around_them,
    with_thru_a_rolled_key_is_not_sent_twice,
    turning_thru_off_ends_what_it_has_passed,
    a_new_activation_ends_the_notes_of_the_last,
    thru_ends_a_note_by_its_own_id,
    thru_passes_a_notes_expressions_as_late_as_the_note,
    a_note_without_an_id_keeps_its_tuning,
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

fn thru_ends_a_note_by_its_own_id<I: Instance>() {
    let (first, second) = (A4.with_id(5), A4.with_id(6));
    let switch = (0, Event::Value(ParamId::of("midi_thru"), 0.0));
    for ending in [Some(switch), None] {
        let mut player = start::<I>(Effect, &State::default().with("midi_thru", true));
        let (chord, by_key) = ([on(0, first), on(1, second), on(2, A4.with_id(7))], off(4, A4));
        let played = [&chord[..], &[off(3, A4.with_id(7)), by_key]].concat();
        assert_eq!(player.record(100, &played).events[3..], [played[3], off(4, first)]);
        if ending.is_none() {
            player = player.reactivate(Setup::default()).unwrap();
        }
        assert_eq!(player.record(100, ending.as_slice()).events, [off(0, second)]);
    }
}

fn thru_passes_a_notes_expressions_as_late_as_the_note<I: Instance>() {
    use Expression::{Brightness, Pan, Tuning, Vibrato, Volume};
    let note = A4.with_id(5);
    let mut player = start::<I>(Effect, &looking_ahead(10.0).with("midi_thru", true));
    player.record(1000, &[on(0, note)]);
    let others = [Volume, Pan, Vibrato, Expression::Expression, Brightness].map(|it| (it, 0.25));
    for (kind, value) in [(Tuning, 7.5)].into_iter().chain(others) {
        let sent = player.record(1000, &[(7, Event::Expression(note, kind, value))]).events;
        let [(487, Event::Expression(Note { id: 5, .. }, sent_kind, sent_value))] = sent[..] else {
            panic!("{kind:?} came out as {sent:?}");
        };
        assert_eq!((sent_kind, sent_value), (kind, value));
    }
}

fn a_note_without_an_id_keeps_its_tuning<I: Instance>() {
    let mut player = start::<I>(Built::Instrument, &organ().with("midi_thru", true));
    let take =
        player.record(BEAT, &[on(0, A4), (0, Event::Expression(A4, Expression::Tuning, 0.5))]);
    assert_near(key_of(&take.channels[0][BEAT / 2..]), 69.5, 0.005);
    let [(0, Event::NoteOn(note, _)), (0, Event::Expression(tuned, _, tuning))] = take.events[..]
    else {
        panic!("{:?}", take.events);
    };
    assert_eq!(tuned.id, note.id);
    assert_near(tuning, 0.5, 1e-4);
}

#[test]
fn a_vst3_roll_has_ids_that_cannot_be_the_hosts() {
    for (channel, key) in [(1, 0), (16, 127)] {
        let state = looping().with("note_out", true).with("cc_channel", channel);
        let held = on(0, Note::key(key).with_id(5));
        let sent = start_vst3(Built::Instrument, &state).record(BEAT - 1, &[held]).events;
        let [(_, Event::NoteOn(note, _)), (_, Event::NoteOff(ended))] = sent[..] else {
            panic!("{sent:?}");
        };
        assert!(note == ended && (-10_000..=-1000).contains(&note.id), "{sent:?}");
    }
}

#[test]
fn qtractor_gets_notes_as_midi_bytes() {
    let mut plugin = Plugin::load_as(&Effect.path(), "qtractorClapPlugin").unwrap();
    plugin.restore(&State::default().with("midi_thru", true)).unwrap();
    let (note, wheel) = (Note { channel: 3, key: 38, id: -1 }, Event::Midi([0xb0, 1, 9]));
    let played = [Event::NoteOn(note, 100.0 / 127.0), wheel, Event::NoteOff(note)];
    let expected = [Event::Midi([0x93, 38, 100]), wheel, Event::Midi([0x83, 38, 0])];
    let timed = |events: [Event; 3]| Vec::from_iter((10..).zip(events));
    let mut player = Player::start(plugin, Setup::default()).unwrap();
    assert_eq!(player.record(100, &timed(played)).events, timed(expected));
}

#[test]
fn thru_goes_on_for_a_pad_that_never_ends_its_notes() {
    let mut player = Effect.start(&State::default().with("midi_thru", true));
    let hits = Vec::from_iter((0..3000).map(|hit| on(hit, A4.with_id(hit as i32))));
    assert_eq!(player.record(3000, &hits).events, hits);
}
