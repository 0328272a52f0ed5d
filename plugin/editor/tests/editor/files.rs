//! Importing and exporting through the file browser.

use std::fs;

use stickpoint_engine::Event;
use stickpoint_library::{Message, midi};
use stickpoint_sound::{Lane, SlotId};

use crate::builds;
use crate::listening::assert_within;
use crate::rig::{ADSR, Rig, ZIGZAG};

/// Opens a file browser, and types the way to the rig's folder.
pub fn browse(rig: &mut Rig, button: &str, expected: &str) {
    rig.press(button);
    // The browser starts in the home folder.
    rig.wait(|rig| {
        use egui_kittest::kittest::Queryable;
        rig.harness.get_by_label("Folder").value().is_some_and(|path| !path.is_empty())
    });
    let folder = rig.folder.path().display().to_string();
    rig.enter("Folder", &folder);
    rig.wait(|rig| rig.has(expected));
}

#[test]
fn one_envelope_of_a_scorefile_is_chosen_and_a_bad_one_is_explained() {
    let mut rig = Rig::with(ADSR);
    let score = "envelope soft = [(0,0)(1,.5)];\nenvelope bad = [(1,0)(0,1)];\nenvelope hz = [(0,440)(1,880)];";
    fs::create_dir(rig.folder.path().join("scores")).unwrap();
    fs::write(rig.folder.path().join("scores/piece.txt"), score).unwrap();
    browse(&mut rig, "Import", "scores");
    rig.press("scores");
    rig.wait(|rig| rig.has("piece.txt"));
    // It lies where the folder lay, and a click at once would be a double-click on that.
    rig.pause(0.6);
    rig.press("piece.txt");
    rig.wait(|rig| rig.has("soft"));
    assert!(rig.shows("bad: ") && rig.shows("line 2"));

    rig.press("hz");
    rig.assert_amp(ADSR);
    rig.press("Import into Amp");
    assert_eq!(rig.amp().last().y, 1.0);
    rig.assert_one_edit();
}

#[test]
fn a_file_that_is_no_envelope_changes_nothing() {
    let mut rig = Rig::with(ADSR);
    fs::write(rig.folder.path().join("notes"), "buy strings").unwrap();
    browse(&mut rig, "Import", "notes");
    rig.press("notes");
    rig.wait(|rig| rig.has("OK"));
    rig.assert_amp(ADSR);
}

#[test]
fn exported_lanes_come_back_and_an_existing_file_is_asked_about() {
    let mut rig = Rig::with(ADSR);
    rig.load(Lane::Filter, ZIGZAG);
    let (exported, path) = (rig.document(), rig.folder.path().join("lanes.json"));
    fs::write(&path, "old").unwrap();
    browse(&mut rig, "Export", "lanes.json");
    rig.pick("Format", "JSON");
    rig.enter("File name", "lanes");
    rig.wait(|rig| rig.has("Overwrite"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    rig.press("Overwrite");
    rig.wait_for("Exported to");

    rig.pick("Shapes", "Pluck shape");
    rig.press("Filter on");
    rig.press("Import");
    rig.wait(|rig| rig.has("lanes.json"));
    rig.press("lanes.json");
    rig.wait_for("Load all");
    rig.press("Load all, each into its lane");
    assert_eq!(rig.document(), exported);
}

#[test]
fn all_slots_or_the_edited_one_are_exported_and_find_their_way_back() {
    let mut rig = Rig::with(ADSR);
    let mut exported = rig.document();
    exported[SlotId::ALL[4]][Lane::Filter] = ZIGZAG.parse().ok();
    rig.store.edit(exported.clone());
    fs::write(rig.folder.path().join("here"), "").unwrap();
    browse(&mut rig, "Export", "here");
    rig.enter("File name", "kit");
    rig.wait_for("kit.score");

    browse(&mut rig, "Export", "here");
    rig.pick("Slots to export", "This slot");
    rig.pick("Format", "SuperCollider");
    rig.enter("File name", "one");
    rig.wait_for("one.scd");
    let text = fs::read_to_string(rig.folder.path().join("one.scd")).unwrap();
    assert_eq!(text.matches("Env").count(), 1, "{text}");

    let mut other = Rig::with(ZIGZAG);
    other.drop_file("kit.score", fs::read(rig.folder.path().join("kit.score")).unwrap());
    other.wait_for("Fill slots 1 to 5");
    other.press("Fill slots 1 to 5");
    assert_eq!(other.document(), exported);
}

#[test]
fn a_build_that_sends_notes_is_exported_as_they_play() {
    let mut rig = builds::effect();
    builds::build_to_bar_17(&mut rig);
    rig.press("Send notes");
    fs::write(rig.folder.path().join("here"), "").unwrap();
    browse(&mut rig, "Export", "here");
    let hits = exported_hits(&mut rig);
    assert_eq!(hits.len(), 54);
    for (pass, seconds) in (0..).zip(hits) {
        assert_within(seconds, 12.0 + builds::ramp_beat(pass.into()) / 4.0, 1e-3);
    }
}

/// Writes the MIDI file, and gives the seconds of its notes.
fn exported_hits(rig: &mut Rig) -> Vec<f64> {
    rig.enter("File name", "roll");
    rig.wait_for("roll.mid");
    let bytes = fs::read(rig.folder.path().join("roll.mid")).unwrap();
    let song = midi::read(&bytes).unwrap();
    let hits = song.messages.filter(|(_, it)| matches!(it, Message::Event(Event::NoteOn { .. })));
    hits.map(|(seconds, _)| seconds).collect()
}

#[test]
fn a_ramp_is_exported_as_the_notes_of_its_hits() {
    let mut rig = Rig::with("(0,1)|:(.01,1)(.25,0)|(.3,0)");
    fs::write(rig.folder.path().join("here"), "").unwrap();
    browse(&mut rig, "Export", "here");
    rig.pick("Format", "MIDI file");
    // A ramp lasts for 4 s until it is changed.
    let milliseconds = exported_hits(&mut rig).into_iter().map(|at| (at * 1e3).round() as usize);
    assert_eq!(Vec::from_iter(milliseconds), Vec::from_iter((0..4000).step_by(250)));
}

#[test]
fn a_format_that_would_lose_the_macros_says_so() {
    let mut rig = Rig::with(&format!("{ADSR} macro1:time(1,1,2)"));
    rig.pick("Export", "Format");
    assert!(rig.has("SuperCollider, without macros") && rig.has("JSON"));
}
