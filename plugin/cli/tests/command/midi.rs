use midly::{MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};

use crate::{Desk, frequency};

const END: &[u8] = b"\x00\xff\x2f\x00";
/// 100 ticks to a beat.
const BEATS: [u8; 2] = [0, 100];

fn file(kind: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [b"MThd\0\0\0\x06\0", &[kind, 0, tracks.len() as u8][..], &division].concat();
    for track in tracks {
        let length = (track.len() + END.len()) as u32;
        bytes.extend([b"MTrk", &length.to_be_bytes()[..], track, END].concat());
    }
    bytes
}

/// The samples at which the effect's gate, which is open while a note is held, opens or closes.
fn edges(midi: Vec<u8>) -> Vec<usize> {
    let desk = Desk::new();
    desk.put("song.mid", midi);
    desk.put("gate", "(0,0)(1,1,0)|(2,0)");
    desk.put_constant("in.wav", 1, 16);
    let sound = desk.render("gate -i in.wav --midi song.mid --set declick=0");
    (1..sound.len()).filter(|&at| (sound[at - 1] > 0.25) != (sound[at] > 0.25)).collect()
}

#[test]
fn notes_follow_the_tempo_map_in_both_types() {
    // On at ticks 20 and 150, off at 50 and 200: by running status and velocity 0, and in full.
    let notes = b"\x14\x90\x3c\x40\x1e\x3c\x00\x64\x3e\x40\x32\x80\x3e\x00";
    // From tick 100 on, a beat lasts a quarter of a second in place of a half.
    let tempo = b"\x64\xff\x51\x03\x03\xd0\x90";
    let merged = [&notes[..7], b"\x32", &tempo[1..], b"\x32\x90", &notes[8..]].concat();
    let expected = [4800, 12_000, 30_000, 36_000];
    assert_eq!(edges(file(1, BEATS, &[tempo, notes])), expected);
    assert_eq!(edges([file(0, BEATS, &[&merged]), vec![0; 5]].concat()), expected);
    // 25 frames a second and 10 ticks to a frame, whatever the tempo.
    assert_eq!(edges(file(1, [0xe7, 10], &[tempo, notes])), [3840, 9600, 28_800, 38_400]);
}

#[test]
fn envelopes_in_beats_follow_the_tempo_map() {
    let desk = Desk::new();
    desk.put("song.mid", file(0, BEATS, &[b"\x00\x90\x3c\x40\x64\xff\x51\x03\x03\xd0\x90"]));
    desk.put("ramp", "(0,0)(4,1,bend:0)");
    desk.put_constant("in.wav", 1, 16);
    let sound = desk.render("ramp -i in.wav -m song.mid -s time_unit=beats -s declick=0");
    for (at, beats) in [(23_999, 1.0), (35_999, 2.0), (47_999, 3.0)] {
        assert!((sound[at] - 0.5 * beats / 4.0).abs() < 1e-6, "sample {at}");
    }
}

#[test]
fn the_wheel_bends_and_a_note_left_hanging_ends_with_the_song() {
    let desk = Desk::new();
    // The pedal goes down, A4 starts, the wheel goes to its top, and a beat passes.
    let track = b"\x00\xb0\x40\x7f\x00\x90\x45\x7f\x00\xe0\x7f\x7f\x64\xff\x01\x00";
    desk.put("song.mid", file(0, BEATS, &[track]));
    let sound = desk.render("init -m song.mid -s wave=sine");
    assert!((frequency(&sound[4800..24_000]) - 493.88).abs() < 0.1);
    // The release falls by 48 dB in half a second, and rings out to -100 dB.
    assert!((72_000..75_000).contains(&sound.len()), "{}", sound.len());
}

#[test]
fn a_song_of_years_is_refused_at_once_for_either_output() {
    let desk = Desk::new();
    // A tick to a beat, and the longest rest that an event can have: four years.
    desk.put("long.mid", file(0, [0, 1], &[b"\x00\x90\x3c\x40\xff\xff\xff\x7f\x80\x3c\x00"]));
    desk.fail("render midi-snare-roll -m long.mid -o out.mid", "more than the 2 days");
    desk.fail("render kick-roll -m long.mid -o out.mid", "more than the 2 days");
    desk.fail("render kick-roll -m long.mid -o out.wav", "4 GiB");
}

#[test]
fn a_file_that_cannot_be_played_is_refused() {
    let desk = Desk::new();
    let note: &[u8] = b"\x00\x90\x3c\x40";
    for (bytes, expected) in [
        (b"hello".to_vec(), "not a MIDI file"),
        (file(2, BEATS, &[note]), "type 2"),
        (file(1, BEATS, &[note, note])[..40].to_vec(), "track 2 is damaged or cut off"),
        (file(1, BEATS, &[note, note])[..30].to_vec(), "track 2 is damaged or cut off"),
        (file(0, BEATS, &[b"\x00\x3c\x40"]), "track 1 is damaged"),
        (file(0, [0, 0], &[note]), "0 ticks"),
        (file(0, [0x80, 1], &[note]), "128 frames"),
        (file(0, BEATS, &[b"\x00\xff\x51\x03\0\0\0"]), "the tempo at tick 0"),
        (file(0, [0, 1], &[b"\xff\xff\xff\x7f\x90\x3c\x40"]), "4 GiB"),
    ] {
        desk.put("song.mid", bytes);
        desk.fail("render init -m song.mid -o out.wav", expected);
    }
}

#[test]
fn running_status_goes_on_after_meta_and_sysex_events() {
    for between in [&b"\x00\xff\x06\x01B"[..], b"\x00\xf0\x03\x7e\x7f\xf7"] {
        let track =
            [b"\x14\x90\x3c\x40\x1e\x3c\x00", between, b"\x32\x40\x40\x32\x40\x00"].concat();
        assert_eq!(edges(file(0, BEATS, &[&track])), [4800, 12_000, 24_000, 36_000]);
    }
}

#[test]
fn more_events_on_one_sample_than_a_block_takes_all_arrive() {
    let wheel = [&b"\x14\xe0\x00\x40"[..], &b"\x00\x00\x40".repeat(10_000)].concat();
    assert_eq!(
        edges(file(0, BEATS, &[&[&wheel[..], b"\x00\x90\x3c\x40\x1e\x3c\x00"].concat()])),
        [4800, 12_000]
    );
}

#[test]
fn bars_follow_the_meters() {
    let desk = Desk::new();
    // One bar of 3/8 and one of 1/4, and then 2/4, at 480 beats a minute.
    let meter = |delta: u8, count: u8, power: u8| [delta, 0xff, 0x58, 4, count, power, 24, 8];
    let track =
        [&b"\x00\xff\x51\x03\x01\xe8\x48"[..], &meter(0, 3, 3), &meter(15, 1, 2), &meter(10, 2, 2)];
    desk.put("song.mid", file(0, [0, 10], &[&track.concat()]));
    desk.put("click", "(0,1)(.01,0,bend:0) restarts");
    desk.put_constant("in.wav", 1, 16);
    for (rate, beats) in [("1/1", &[1.5, 2.5, 4.5, 6.5][..]), ("2/1", &[2.5, 6.5])] {
        let sound = desk.render(&format!(
            "click -i in.wav -m song.mid -s trigger=transport -s trigger_grid=bar -s trigger_rate={rate} -s declick=0"
        ));
        let triggers = (1..sound.len()).filter(|&at| sound[at] > sound[at - 1] + 0.25);
        assert_eq!(triggers.map(|at| at as f64 / 6000.0).collect::<Vec<f64>>(), beats);
    }
}

/// The ticks to a beat, and the one track with each event at its tick.
pub fn written(desk: &Desk, arguments: &str) -> (f64, Vec<(u32, TrackEventKind<'static>)>) {
    desk.succeed(&format!("render {arguments} -o roll.mid"));
    let bytes = std::fs::read(desk.path("roll.mid")).unwrap();
    let Smf { header, tracks } = Smf::parse(&bytes).unwrap();
    let Timing::Metrical(ticks) = header.timing else { panic!("{header:?}") };
    let events = tracks[0].iter().scan(0, |tick, event| {
        *tick += event.delta.as_int();
        Some((*tick, event.kind.to_static()))
    });
    (ticks.as_int().into(), events.collect())
}

pub fn messages(events: &[(u32, TrackEventKind)]) -> Vec<(u32, MidiMessage)> {
    let message = |&(tick, kind): &(u32, TrackEventKind)| match kind {
        TrackEventKind::Midi { message, .. } => Some((tick, message)),
        _ => None,
    };
    events.iter().filter_map(message).collect()
}

const LOOP: &str = r#"{"format": 3, "amp": {"stick": 1, "loop": 0, "loop_jumps": true,
    "points": [{"x": 0, "y": 1}, {"x": 1, "y": 0, "bend": 0}, {"x": 1.1, "y": 1, "bend": 0}]}}"#;

#[test]
fn a_ramp_is_written_as_notes_by_either_plugin() {
    let desk = Desk::new();
    desk.put("loop.json", LOOP);
    let ramp =
        "loop.json -t 90 -s time_unit=beats -s accel_end=8 -s accel_length=16 -s accel_land=on";
    let in_song =
        "-s trigger=transport -s accel_scope=song -s accel_bar=3 -s accel_stops=on -s lookahead=10";
    for (more, start, key) in [("-n 40", 0.0, 40), (in_song, 8.0, 38)] {
        let (beat, events) = written(&desk, &format!("{ramp} {more}"));
        assert_eq!(events[0], (0, TrackEventKind::Meta(MetaMessage::Tempo(666_667.into()))));
        let notes = messages(&events);
        assert_eq!(notes.len(), 2 * 54);
        for (k, pair) in notes.chunks(2).enumerate() {
            let due = start + 16.0 * (1.0 + 7.0 * k as f64 / 54.0).ln() / 8_f64.ln();
            assert!((f64::from(pair[0].0) / beat - due).abs() < 2e-4, "{k}: {pair:?}");
            assert_eq!(pair[0].1, MidiMessage::NoteOn { key: key.into(), vel: 127.into() });
            assert_eq!(pair[1].1, MidiMessage::NoteOff { key: key.into(), vel: 0.into() });
        }
    }
}

#[test]
fn a_written_file_keeps_the_tempo_map_and_the_meter_and_ends_its_controllers() {
    let desk = Desk::new();
    desk.put("loop.json", LOOP);
    // In 6/8, a key is held for 2.5 beats, and the tempo doubles after one.
    let track = b"\x00\xff\x58\x04\x06\x03\x18\x08\x00\x90\x3c\x40\x64\xff\x51\x03\x03\xd0\x90\x81\x16\x80\x3c\x00";
    desk.put("song.mid", file(0, BEATS, &[track]));
    let (beat, events) =
        written(&desk, "loop.json -m song.mid -s time_unit=beats -s note_out=on -s amp_cc=7");
    assert_eq!(events[1], (0, TrackEventKind::Meta(MetaMessage::TimeSignature(6, 3, 24, 8))));
    let faster = TrackEventKind::Meta(MetaMessage::Tempo(250_000.into()));
    assert!(events.contains(&(beat as u32, faster)));
    let sent = messages(&events);
    let ons = sent.iter().filter(|(_, message)| matches!(message, MidiMessage::NoteOn { .. }));
    let beats = Vec::from_iter(ons.map(|&(tick, _)| (f64::from(tick) / beat * 1e3).round() / 1e3));
    assert_eq!(beats, [0.0, 1.0, 2.0]);
    let last = sent.iter().rfind(|(_, message)| matches!(message, MidiMessage::Controller { .. }));
    assert_eq!(
        last.unwrap().1,
        MidiMessage::Controller { controller: 7.into(), value: 127.into() }
    );
    desk.fail("render loop.json -s trigger=audio -o none.mid", "nothing triggered");
}
