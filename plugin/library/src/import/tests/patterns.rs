//! GATE-12's patterns and REAPER's automation.

use std::f64::consts::PI;

use stickpoint_sound::{Lane, Param, TimeUnit};

use super::{INSTRUMENT, assert_curve, assert_refused, assert_shape, entries, only};
use crate::import::arrange;

/// The first of twelve.
fn pattern(line: &str) -> envelope_core::Envelope {
    entries(&format!("{line} {}", "\n".repeat(12))).remove(0).envelope.unwrap()
}

#[test]
fn each_line_is_a_pattern_even_an_empty_one() {
    let file = format!(
        "0 1 0 1 0.25 0 0 0 0.5 0.5 0 1 1 1 0 1 \n\n0 0.25 0 1 \n0 1 0 9 \n{}",
        "\n".repeat(8)
    );
    let found = entries(&file);
    assert_eq!((found.len(), &*found[11].name), (12, "pattern 12"));
    let shapes = [
        "(0,0,bend:0) (.25,1) (.5,1) (.500000001,.5,0) (1,0,bend:0)",
        "(0,.5,bend:0) (1,.5)",
        "(0,.75,bend:0) (1,.75)",
    ];
    for (entry, expected) in found.iter().zip(shapes) {
        assert_shape(entry.envelope.as_ref().unwrap(), expected);
    }
    assert!(found[3].envelope.as_ref().unwrap_err().starts_with("line 4: point 1"));
    let filter = entries(&"0 1 0 1 1 0 0 1 \n".repeat(24));
    assert_eq!((&*filter[12].name, filter[0].lane), ("resonance 1", Some(Lane::Filter)));
    assert_refused("0 0 0 1\n0.5 1 0 1\n1 0 0 1", "column 4");
}

#[test]
fn the_last_point_leads_on_to_the_first() {
    assert_shape(&pattern("0.25 1 0 1 0.75 0 0 1"), "(0,.5,bend:0) (.25,0) (.75,1) (1,.5)");
    assert_curve(&pattern("0.25 1 0 8 0.75 0 0 8"), |x| (1.0 - (2.0 * PI * x).sin()) / 2.0);
}

#[test]
fn every_type_is_within_half_a_percent() {
    let rise = |tension: f64, kind: u8| pattern(&format!("0 1 {tension} {kind} 1 0 0 1"));
    let s_curve = |p: f64, n: f64| {
        if p < 0.5 { (2.0 * p).powf(n) / 2.0 } else { 1.0 - (2.0 - 2.0 * p).powf(n) / 2.0 }
    };
    for tension in [0.02, 0.2, 0.6, 1.0] {
        let n = 1.1_f64.powf(50.0 * tension);
        assert_curve(&rise(tension, 1), |p| p.powf(n));
        assert_curve(&rise(-tension, 1), |p| 1.0 - (1.0 - p).powf(n));
        assert_curve(&rise(tension, 2), |p| s_curve(p, n));
        assert_curve(&rise(tension, 8), |p| ((1.0 - (PI * p).cos()) / 2.0).powf(n));
    }
    // A tension of 0.15 gives two cycles, or three steps.
    assert_curve(&rise(0.15, 3), |p| (4.0 * p).floor() % 2.0);
    assert_curve(&rise(-0.15, 3), |p| 1.0 - (4.0 * p).floor() % 2.0);
    assert_curve(&rise(0.15, 4), |p| (1.0 - (5.0 * PI * p).cos()) / 2.0);
    assert_curve(&rise(0.15, 5), |p| 1.0 - ((5.0 * p) % 2.0 - 1.0).abs());
    assert_curve(&rise(0.15, 6), |p| (3.0 * p).floor() / 2.0);
    assert_curve(&rise(-0.15, 6), |p| (2.0 * p).ceil() / 3.0);
    assert_curve(&rise(0.15, 7), |p| ((3.0 * p).floor() + s_curve((3.0 * p).fract(), 4.0)) / 3.0);
}

#[test]
fn an_automation_item_is_in_beats_and_as_long_as_it_says() {
    let item = |length: u8| {
        format!(
            "SRCLEN {length}\nLFO 0 0 0 0 0 0 0\nPPT 0 0 0 0 0\nPPT 1 1 1\nPPT 2 0.5 0 0 1\nPPT 4 0"
        )
    };
    let start = "(0,0,bend:0) (1,1) (2,1) (2.000000001,.5,0)";
    for (length, end) in [(4, "(4,0,bend:0)"), (3, "(3,.25,bend:0)"), (8, "(4,0,bend:0) (8,0)")] {
        let entry = entries(&item(length)).remove(0);
        assert_shape(&entry.envelope.unwrap(), &format!("{start} {end}"));
        assert_eq!((entry.time_unit, entry.notes.len()), (Some(TimeUnit::Beats), 0));
    }
    assert_eq!(entries(&item(4).replace("LFO 0", "LFO 1"))[0].notes, ["its LFO is left out"]);
    assert_refused(item(4).replace("PPT 2", "PPT 0.5"), "line 5: x is 0.5");
    assert_refused("SRCLEN 4\nLFO 1 0 1 0 0 0 0", "without automation points");
}

#[test]
fn reapers_shapes_are_within_half_a_percent() {
    let rise = |shape: &str| only(format!("PPT 0 0 {shape}\nPPT 1 1 0")).unwrap();
    assert_curve(&rise("2"), |p| p * p * (3.0 - 2.0 * p));
    assert_curve(&rise("3"), |p| 1.0 - (1.0 - p).powi(3));
    assert_curve(&rise("4"), |p| p.powi(3));
    assert_curve(&rise("5 0"), |p| p);
    // With both handles in the corner, x is 1 - (1 - t)³ and y is t³.
    assert_curve(&rise("5 1"), |p| (1.0 - (1.0 - p).cbrt()).powi(3));
}

#[test]
fn a_project_gives_each_of_its_envelopes() {
    let project = "<REAPER_PROJECT 0.1\n <TRACK\n  NAME Bass\n  <VOLENV2\n   ACT 1 -1\n   PT 1 1 0\n   PT 3 0.5 0\n  >\n  \
                   <PANENV2\n  >\n >\n <POOLEDENV\n  NAME \"My duck\"\n  SRCLEN 1\n  PPT 0 0 0\n  PPT 1 1 0\n >\n>";
    let found = entries(project);
    let told = found.iter().map(|entry| (&*entry.name, entry.time_unit.unwrap()));
    assert!(told.eq([("Volume", TimeUnit::Seconds), ("My duck", TimeUnit::Beats)]));
    assert_shape(found[0].envelope.as_ref().unwrap(), "(1,1,bend:0) (3,.5)");
}

#[test]
fn each_of_reapers_envelopes_goes_to_the_lane_of_its_kind() {
    let chunk = |(opening, from, to): (&str, f64, f64)| {
        format!("<{opening}\nPT 0 {from} 0\nPT 1 {to} 0\n>\n")
    };
    let chunks = [
        ("TEMPOENVEX", 120.0, 140.0),
        ("PARMENV 5:_1__Feedback 0 2 1", 0.0, 1.0),
        ("PITCHENV", -12.0, 3.0),
        ("PANENV2", 1.0, -0.5),
        ("PARMENV 0:7 0 1 0.5 \"Band 1 Freq / Some EQ\"", 0.25, 1.0),
        ("AUXVOLENV\nPOOLEDENVINST 1 5 1.5 0 1 0 0.5 1 1", 1.0, 0.5),
    ];
    let found = entries(&chunks.map(chunk).concat());
    let names = Vec::from_iter(found.iter().map(|entry| &*entry.name));
    assert_eq!(names, ["Pitch", "Pan", "Band 1 Freq", "Volume", "1__Feedback"]);
    assert_eq!(found[0].notes, ["the project's tempo map is left out"]);
    assert!(
        found[3].notes[0].contains("automation items") && found[4].notes[0].contains("no lane")
    );
    let arrangement = arrange(&found, &INSTRUMENT);
    let ends = (arrangement.lanes.iter())
        .map(|(slot, lane, shape)| (slot.number(), *lane, shape.first().y, shape.last().y));
    let expected = [
        (1, Lane::Amp, 1.0, 0.5),
        (2, Lane::Amp, 0.0, 1.0),
        (1, Lane::Freq, 0.0, 1.0),
        (1, Lane::Filter, 0.25, 1.0),
        // From the far left to half right.
        (1, Lane::Pan, 0.0, 0.75),
    ];
    assert_eq!(Vec::from_iter(ends), expected);
    assert!(
        [(Param::Freq0, -12.0), (Param::Freq1, 3.0)]
            .iter()
            .all(|end| arrangement.values.contains(end))
    );
    assert_refused(chunk(chunks[0]), "but for its tempo map");
}
