use std::fs;
use std::path::PathBuf;

use serde_json::{Map, Value};
use stickpoint_sound::{Lane, Param, Product, Settings, SlotId, Wave, read_lane};

use super::{INSTRUMENT, assert_refused, assert_shape, entries, envelope, only};
use crate::import::{Arrangement, Imported, Target, arrange, read_bytes, read_text};

#[test]
#[ignore = "it needs the MusicKit's scorefiles, in the folder STICKPOINT_SCOREFILES"]
fn the_musickits_own_files_match_another_readers_results() {
    let folder = PathBuf::from(std::env::var_os("STICKPOINT_SCOREFILES").unwrap());
    let expected = fs::read(folder.join("expected.json")).unwrap();
    let mut count = 0;
    for (file, lanes) in serde_json::from_slice::<Map<String, Value>>(&expected).unwrap() {
        let bytes = fs::read(folder.join(&file)).unwrap();
        let entries = read_bytes(&bytes, "file").unwrap().into_entries();
        assert_eq!(entries.len(), lanes.as_array().unwrap().len(), "{file}");
        for (entry, lane) in entries.into_iter().zip(lanes.as_array().unwrap()) {
            let (found, expected) = (entry.envelope.unwrap(), read_lane(lane).unwrap());
            assert_eq!(lane["name"], entry.name);
            assert_eq!(found.stick(), expected.stick());
            assert_eq!(found.points().len(), expected.points().len());
            for (a, b) in found.points().iter().zip(expected.points()) {
                let is_same = a.x == b.x && (a.y - b.y).abs() < 1e-9 && a.segment == b.segment;
                assert!(is_same, "{file}, {}: {a:?} is not {b:?}", entry.name);
            }
            count += 1;
        }
    }
    assert_eq!(count, 61);
}

#[test]
fn pasted_points_need_no_declaration() {
    for text in ["(0,0)(1,1)", "swell = (0, 0) (1, 1)", "[(0,0),(1,1)]", "var v = 1; (0,0)(v,v)"] {
        assert_eq!(only(text), Ok(envelope("(0, 0) (1, 1)")), "{text}");
    }
}

#[test]
fn a_broken_scorefile_is_not_taken_for_a_table_or_a_list() {
    assert_refused("envelope a = [(0,0,1),\n(1,1,1),(2,?,1)];", "line 2, column 12");
    assert_refused("(0,0)\n(1 1)", "line 2, column 4");
    assert_refused("[(0,0) (0,1)]", "line 1, column 8");
}

#[test]
fn a_scorefile_may_have_no_envelopes() {
    let score = "part p;\nBEGIN;\np (noteOn 1) freq:a4, 1, 2;";
    assert_eq!(read_text(score, "file"), Ok(Imported::Envelopes(Vec::new())));
}

/// A score in the instrument.
struct Played {
    arrangement: Arrangement,
    settings: Settings,
    notes: String,
}

impl Played {
    fn new(score: &str) -> Self {
        let Ok(Imported::Score { sounds, .. }) = read_text(score, "file") else { panic!() };
        let (arrangement, mut settings) = (arrange(&sounds, &INSTRUMENT), Settings::default());
        arrangement.values.iter().for_each(|&(param, value)| settings.set(param, value));
        let notes: Vec<String> = sounds.into_iter().flat_map(|sound| sound.notes).collect();
        Self { arrangement, settings, notes: notes.join("\n") }
    }

    /// `expected` has gains, ratios or indices.
    #[track_caller]
    fn assert(&self, slot: usize, lane: Lane, expected: &str) {
        let mut lanes = self.arrangement.lanes.iter();
        let (.., found) = lanes.find(|found| (found.0.number(), found.1) == (slot, lane)).unwrap();
        assert!(found.rings_out());
        let entry = crate::import::Entry::new("", Ok(found.clone()));
        let mapped = entry.with_values(|y| self.settings.range(lane).value(y));
        assert_shape(&mapped.envelope.unwrap(), expected);
    }
}

const SHAPES: &str =
    "envelope a = [(0,0)(1,1)|(3,0)]; envelope b = [(0,.5)(1,1)]; part p, q; BEGIN;";

#[test]
fn a_note_gives_each_envelope_its_lane_and_its_range() {
    let played = Played::new(&format!(
        "{SHAPES} p (noteUpdate) ampEnv:a amp:.5 m1Ratio:3 cRatio:2 m1Ind0:1 svibAmp:.01;
         p (1) keyNum:a4k freq0:220 freqEnv:b m1IndEnv:a m1Ind:5 ampAtt:.25 ampRel:1;"
    ));
    played.assert(1, Lane::Amp, "(0,0) (.25,.5) | (1.25,0)");
    // Halfway from 220 to 440 Hz, for a carrier at twice the pitch.
    played.assert(1, Lane::Freq, "(0,1.5) (1,2)");
    played.assert(1, Lane::Fm, "(0,1) (1,5) | (3,1)");
    assert_eq!(played.settings[Param::FmRatio], 1.5);
    assert_eq!(played.settings.choice::<Wave>(Param::Wave), Wave::Sine);
    assert!(played.notes.contains("parameters left out: svibAmp"), "{}", played.notes);
}

#[test]
fn other_sounds_fill_the_slots_and_inherit_from_their_part_and_their_phrase() {
    let played = Played::new(&format!(
        r#"{SHAPES} q synthPatch:"Fm1i";
        p (noteOn 1) ampEnv:a amp:.2; p (noteOn 1) amp:.9; p (noteOn 1) amp:.4 freqEnv:b;
        p (noteOff 1); p (noteOn 1) m1IndEnv:b m1Ind1:ran m1Ratio:2; q (1) ampEnv:b amp:.1;
        p (1) freq:1 freqEnv:[(0, c4)(1, c5)] waveformEnv:envelope blend = [(0, 1)];"#
    ));
    played.assert(1, Lane::Amp, "(0,0) (1,.2) | (3,0)");
    played.assert(2, Lane::Amp, "(0,0) (1,.4) | (3,0)");
    played.assert(2, Lane::Freq, "(0,.5) (1,1)");
    played.assert(3, Lane::Fm, "(0,1) (1,2)");
    played.assert(4, Lane::Amp, "(0,.05) (1,.1)");
    played.assert(4, Lane::Fm, "(0,2,bend:0)");
    played.assert(5, Lane::Freq, "(0,1) (1,2)");
    assert_eq!(played.arrangement.lanes.len(), 7);
    for note in ["m1Ind1 of slot 3", "ratio 2, not 1 in slot 4", "envelopes left out: blend"] {
        assert!(played.notes.contains(note), "{}", played.notes);
    }
    let many = "p (1) ampEnv:[(0, 1)];".repeat(15);
    assert!(Played::new(&many).notes.contains("3 sounds are left out"));
}

#[test]
fn where_no_note_says_the_name_does() {
    let score = "envelope frqFn1 = [(0,2)(1,1)]; envelope ampenv = [(0,1)(1,0)];
                 envelope m1IndFun = [(0,1)(1,0)]; envelope ampFun2 = [(0,.5)];";
    let played = Played::new(score);
    played.assert(1, Lane::Freq, "(0,2) (1,1)");
    played.assert(1, Lane::Amp, "(0,1) (1,0)");
    played.assert(1, Lane::Fm, "(0,2) (1,0)");
    played.assert(2, Lane::Amp, "(0,.5)");
    let effect = arrange(&entries(score), &Target { product: Product::Effect, ..INSTRUMENT });
    assert_eq!(effect.notes, ["the effect has no FM lane, which leaves out m1IndFun"]);
    assert!(effect.lanes.iter().all(|lane| lane.1 != Lane::Fm && lane.0 != SlotId::ALL[2]));
    // Our own exports are in the lanes' terms.
    let export = "envelope freq = [(0,1)]; envelope slot2_fm = [(0,1)];";
    assert!(matches!(read_text(export, "file"), Ok(Imported::Envelopes(_))));
}
