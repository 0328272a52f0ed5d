//! Presets with cues.

use midly::MidiMessage;
use serde_json::{Value, json};

use crate::Desk;
use crate::midi::{messages, written};

/// Slot 2 halves the level, and has a pass on each quarter of a beat.
fn desk() -> Desk {
    let half =
        json!({"loop": 0, "stick": 1, "points": [{"x": 0, "y": 0.5}, {"x": 0.25, "y": 0.5}]});
    let song = json!({"format": 4,
        "slots": {"2": {"amp": half, "own": {"time_unit": "beats"}}},
        "cues": [{"slot": 2, "start": 1, "end": 1.5, "every": 4}, {"slot": 2, "start": 7, "end": 7.5}]});
    let desk = Desk::new();
    desk.put("song.json", song.to_string());
    desk.put_constant("in.wav", 1, 16);
    desk
}

fn notes(desk: &Desk, arguments: &str) -> Vec<f64> {
    let (beat, events) = written(desk, arguments);
    let ons = messages(&events).into_iter().filter(|it| matches!(it.1, MidiMessage::NoteOn { .. }));
    ons.map(|(tick, _)| (f64::from(tick) / beat * 1e3).round() / 1e3).collect()
}

#[test]
fn the_input_is_shaped_in_each_cue() {
    // A beat is 6,000 samples.
    let sound = desk().render("song.json -i in.wav -t 480 -s declick=0");
    let edges = (1..sound.len()).filter(|&at| sound[at] != sound[at - 1]);
    assert_eq!(Vec::from_iter(edges), [6000, 9000, 30_000, 33_000, 42_000, 45_000]);
    assert_eq!([sound[0], sound[7000]], [0.5, 0.25]);
}

#[test]
fn a_midi_file_holds_all_cues_and_needs_no_input() {
    for tempo in [60, 174] {
        let found = notes(&desk(), &format!("song.json -t {tempo}"));
        assert_eq!(found, [1.0, 1.25, 5.0, 5.25, 7.0, 7.25]);
    }
    assert_eq!(notes(&desk(), "song.json --hold 1"), [1.0, 1.25]);
    assert_eq!(notes(&desk(), "song.json -s 2:note_out=on -s 2:speed=0.5"), [1.0, 5.0, 7.0]);
}

#[test]
fn a_preset_keeps_its_cues_and_a_build_is_loaded_into_one() {
    let desk = desk();
    let (_, printed, told) = desk.run("convert song.json --into 2=drop-build --to preset");
    let song: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(song["cues"][0], json!({"slot": 2, "start": 1.0, "end": 1.5, "every": 4.0}));
    assert_eq!(song["slots"]["2"]["own"]["accel_curve"], 0.4);
    assert!(!told.contains("cues") && !told.contains("Trigger"), "{told}");
    let (_, _, told) =
        desk.run("render song.json --into 2=stutter-build -t 480 -i in.wav -o out.wav");
    assert_eq!(told, "");
}

#[test]
fn a_cues_slot_alone_is_a_build_of_its_length_unless_another_is_set() {
    assert_eq!(notes(&desk(), "song.json --slot 2 -s mix=1"), [0.0, 0.25]);
    assert_eq!(
        notes(&desk(), "song.json --slot 2 -s mix=1 -s accel_length=0.75"),
        [0.0, 0.25, 0.5]
    );
}

#[test]
fn cues_that_are_not_heard_or_not_kept_are_told() {
    for (arguments, note) in [
        ("render song.json -o out.wav", "has cues, which only the effect plays"),
        (
            "render song.json -i in.wav -o out.wav",
            "ends at beat 2.0, but its cues go on to beat 7.5",
        ),
        ("render song.json -e slot2_amp -o out.wav", "cues are left out"),
        ("render song.json --slot 2 -i in.wav -o out.wav", "--slot leaves out the cues"),
        ("convert song.json --to json", "cues are left out"),
        ("convert song.json --to scorefile", "cues are left out"),
        ("convert init --into 2=song.json --to preset", "song comes without its cues"),
    ] {
        let (is_success, _, told) = desk().run(arguments);
        assert!(is_success && told.contains(note), "{arguments}: {told}");
    }
}

#[test]
fn a_bad_cue_and_one_out_of_reach_are_explained() {
    let desk = desk();
    desk.put("bad.json", r#"{"format": 4, "cues": [{"slot": 2, "start": 8, "end": 4}]}"#);
    desk.fail("render bad.json -o out.mid", "cue 1: \"end\" (4) must be after \"start\" (8)");
    desk.put("far.json", r#"{"format": 4, "cues": [{"slot": 2, "start": 8e8, "end": 9e8}]}"#);
    desk.fail("render far.json -o out.mid", "more than a day into the song");
}
