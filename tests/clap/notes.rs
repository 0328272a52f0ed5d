//! How the instrument's notes start and end.

use clap_host::{Built::Instrument, Event, Note, Recording};

use crate::support::*;

const CHORD: [Note; 3] = [
    Note { channel: 0, key: 60, id: 1 },
    Note { channel: 0, key: 72, id: 2 },
    Note { channel: 1, key: 84, id: 3 },
];

const NONE: [i16; 0] = [];

fn ended(take: &Recording) -> Vec<(usize, Note)> {
    let end =
        |&(frame, event)| if let Event::NoteEnd(note) = event { Some((frame, note)) } else { None };
    take.events.iter().filter_map(end).collect()
}

/// The keys of the chord that still sound a while after `events`.
fn left_after(events: &[Event]) -> Vec<i16> {
    let mut player = Instrument.start(&organ());
    player.left(1000, &CHORD.map(|note| on(0, note)));
    let sound = player.left(BEAT, &Vec::from_iter(events.iter().map(|&event| (0, event))));
    CHORD.iter().map(|note| note.key).filter(|&key| level_of(&sound[4800..], key) > 0.01).collect()
}

#[test]
fn a_note_starts_at_its_sample() {
    let [early, late] = [0, 777].map(|frame| {
        let mut player = Instrument.start(&organ());
        // The framework splits the block here, between the note and the parameter.
        let automation = (frame, player.plugin.set("cc_rate", "100").unwrap());
        player.left(3000, &[on(frame, A4), automation])
    });
    assert!(peak(&early[..2]) > 0.0);
    assert_eq!(peak(&late[..777]), 0.0);
    assert_follows(&late[777..], 1e-4, |t| early[t as usize - 1].into());
}

#[test]
fn note_offs_and_chokes_match_wildcards() {
    for end in [Event::NoteOff, Event::Choke] {
        assert_eq!(left_after(&[end(Note { id: 2, ..Note::ANY })]), [60, 84]);
        assert_eq!(left_after(&[end(Note { key: 60, ..Note::ANY })]), [72, 84]);
        assert_eq!(left_after(&[end(Note { channel: 0, ..Note::ANY })]), [84]);
        assert_eq!(left_after(&[end(CHORD[0].with_id(9))]), [60, 72, 84]);
        assert_eq!(left_after(&[end(Note::ANY)]), NONE);
    }
}

#[test]
fn midi_ends_notes() {
    assert_eq!(left_after(&[Event::Midi([0x80, 60, 0])]), [72, 84]);
    assert_eq!(left_after(&[Event::Midi([0x90, 60, 0])]), [72, 84]);
    for all_off in [120, 123] {
        assert_eq!(left_after(&[0xb0, 0xb1].map(|status| Event::Midi([status, all_off, 0]))), NONE);
    }
}

#[test]
fn the_pedal_holds_released_notes() {
    let [down, up] = [127, 0].map(|value| Event::Midi([0xb0, 64, value]));
    assert_eq!(left_after(&[down, Event::NoteOff(CHORD[0])]), [60, 72, 84]);
    assert_eq!(left_after(&[down, Event::NoteOff(CHORD[0]), up]), [72, 84]);
}

#[test]
fn the_host_hears_of_a_voice_ending_once_it_is_silent() {
    let note = A4.with_id(7);
    let take = Instrument.start(&organ()).record(BEAT, &[on(0, note), off(5000, note)]);
    let [(frame, which)] = ended(&take)[..] else { panic!("{:?}", take.events) };
    assert_eq!(which, note);
    assert!((5479..6500).contains(&frame), "at {frame}");
    assert_eq!(peak(&take.channels[0][frame + 1..]), 0.0);
}

#[test]
fn every_note_id_ends_once_however_its_voice_is_taken() {
    for (mode, voices) in [("poly", 64), ("poly", 2), ("mono", 64), ("legato", 64)] {
        let notes = Vec::from_iter((0..100).map(|id| Note::key(40 + id as i16 % 70).with_id(id)));
        let play = |(n, &note): (usize, &Note)| [on(10 * n, note), off(2000 + 10 * n, note)];
        let events = Vec::from_iter(notes.iter().enumerate().flat_map(play));
        let state = organ().with("voice_mode", mode).with("voices", voices);
        let take = Instrument.start(&state).record(BEAT, &events);

        let mut ids = Vec::from_iter(ended(&take).iter().map(|(_, note)| note.id));
        ids.sort();
        assert_eq!(ids, Vec::from_iter(0..100), "{mode}, {voices} voices");
    }
}

#[test]
fn a_reset_silences_held_notes() {
    let mut player = Instrument.start(&organ());
    assert!(peak(&player.left(1000, &[on(0, A4)])) > 0.1);
    player.processor.reset();
    assert_eq!(peak(&player.left(1000, &[])), 0.0);
}

#[test]
fn the_host_is_told_of_64_voices() {
    assert_eq!(Instrument.start(&organ()).plugin.voice_capacity().unwrap(), 64);
}
