use stickpoint_sound::{Document, Lane, Param, Product, SlotId};

use super::{INSTRUMENT, assert_refused, entries, envelope};
use crate::import::{
    ExportFormat, Imported, Target, arrange, entries_of, export, export_entries, read_text,
};
use crate::preset::Preset;

fn names(text: &str) -> Vec<String> {
    read_text(text, "file").unwrap().into_entries().into_iter().map(|entry| entry.name).collect()
}

#[test]
fn exports_read_back_exactly() {
    let shape = envelope("(0, 0) |: (0.1, 1 / 3, inf) (0.2, a4, bend:-2) | (7, 0, 0)");
    let given = ["My pad", "My pad", "2nd", "envelope"];
    for (format, expected_names) in [
        (ExportFormat::Json, given),
        (ExportFormat::Scorefile, ["My_pad", "My_pad_2", "env_2nd", "env_envelope"]),
    ] {
        let text = export(format, given.map(|name| (name, &shape)));
        assert_eq!(names(&text), expected_names);
        for entry in read_text(&text, "file").unwrap().into_entries() {
            assert_eq!(entry.envelope.as_ref(), Ok(&shape));
        }
    }
}

#[test]
fn a_document_gives_its_lanes_and_a_preset_stays_whole() {
    let lane = r#"{"points": [{"x": 0, "y": 1}]}"#;
    let document = format!(r#"{{"format": 1, "amp": null, "freq": {lane}, "filter": {lane}}}"#);
    assert_eq!(names(&document), ["freq", "filter"]);
    let preset = Preset::initial(Product::Effect);
    assert_eq!(read_text(&preset.to_text(), "file"), Ok(Imported::Preset(Box::new(preset))));
}

fn with_own_values() -> Document {
    let lane = r#"{"points": [{"x": 0, "y": 1}]}"#;
    let slot =
        format!(r#""amp": {lane}, "pan": {lane}, "own": {{"wave": "sine"}}, "label": "Tom""#);
    let text = format!(r#"{{"format": 4, "amp": {lane}, "slots": {{"3": {{{slot}}}}}}}"#);
    Document::from_text(&text).unwrap()
}

#[test]
fn a_bare_document_keeps_its_own_values() {
    let Ok(Imported::Preset(preset)) = read_text(&with_own_values().to_text(), "file") else {
        panic!("it was taken apart");
    };
    assert_eq!(preset.document, with_own_values());
}

#[test]
fn own_values_and_labels_come_back_from_json_to_their_slot() {
    let entries = entries(&export_entries(ExportFormat::Json, &entries_of(&with_own_values())));
    let own = [(Param::Wave, 0.0)].into_iter().collect();
    let expected = (SlotId::ALL[2], own, "Tom".parse().unwrap());
    assert_eq!(arrange(&entries, &INSTRUMENT).slots, [expected]);
    assert_eq!(arrange(&entries, &Target { lane: Some(Lane::Fm), ..INSTRUMENT }).slots, []);
}

#[test]
fn a_lane_with_bad_own_values_is_read_without_them() {
    let entry = &entries(r#"{"points": [{"x": 0, "y": 1}], "own": {"wav": "sine"}}"#)[0];
    assert!(entry.envelope.is_ok() && !entry.describes_slot());
    assert!(entry.notes[0].contains("there is no parameter \"wav\""), "{:?}", entry.notes);
}

#[test]
fn a_bad_lane_in_an_array_hides_no_other() {
    let lanes = r#"[{"name": "a", "points": []}, {"name": "b", "points": [{"x": 0, "y": 1}]}]"#;
    let entries = read_text(lanes, "file").unwrap().into_entries();
    assert_eq!(entries[0].envelope, Err("an envelope needs at least one point".to_owned()));
    assert_eq!(entries[1].envelope, Ok(envelope("(0, 1)")));
}

#[test]
fn damaged_and_foreign_json_is_explained() {
    assert_refused("{\r\"format\": 1,\r\"amp\": {]}", "line 3 column 9");
    assert_refused(r#"{"format": 99}"#, "newer Stickpoint");
    assert_refused(r#"{"synth": "other"}"#, "neither \"format\"");
    assert_refused(r#"[{"x": 0, "y": 0}, {"x": 1}]"#, "item 2: y is missing");
    assert_refused("{format: 1}", "the JSON is damaged");
    for valid in [r#"[{"a": 0}]"#, r#"[{"points": []}, 1]"#, "{}", r#"{"x": 1, "y": []}"#] {
        assert!(!read_text(valid, "file").unwrap_err().contains("damaged"), "{valid}");
    }
}

#[test]
fn json_may_hold_a_table_by_rows_or_by_columns() {
    for table in [
        r#"[{"x": 0, "y": 0}, {"x": 0.1, "y": 1}, {"x": 1, "y": 0}]"#,
        r#"[{"gain": 0, "timeMs": 0, "label": "on"}, {"gain": 1, "timeMs": 100}, {"gain": 0, "timeMs": 1e3}]"#,
        r#"{"name": "hit", "values": [0, 1, 0], "times": [0, 0.1, 1]}"#,
    ] {
        assert_eq!(super::only(table), Ok(envelope("(0, 0) (0.1, 1) (1, 0)")), "{table}");
    }
}
