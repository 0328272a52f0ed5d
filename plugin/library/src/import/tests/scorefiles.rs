use std::fs;
use std::path::Path;

use serde_json::{Map, Value};
use stickpoint_sound::read_lane;

use super::{assert_refused, envelope, only};
use crate::import::{Imported, read_bytes, read_text};

#[test]
fn the_musickits_own_files_match_another_readers_results() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/scorefiles");
    let Ok(expected) = fs::read(folder.join("expected.json")) else {
        println!("skipped: the MusicKit's scorefiles are absent");
        return;
    };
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
