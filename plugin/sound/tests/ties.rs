//! The stored form of ties to macros.

use envelope_core::Morph;
use stickpoint_sound::{Document, Lane, SlotId};

const DECAY: &str = r#"{"macro": 1, "moves": "time", "first": 2, "last": 2, "amount": 2}"#;

fn read(format: u8, ties: &str) -> Result<Document, String> {
    let points =
        r#"[{"x": 0, "y": 0}, {"x": 0.1, "y": 1}, {"x": 0.3, "y": 0.5}, {"x": 0.5, "y": 0}]"#;
    let amp = format!(r#"{{"points": {points}, "stick": 2, "macros": {ties}}}"#);
    Document::from_text(&format!(r#"{{"format": {format}, "slots": {{"3": {{"amp": {amp}}}}}}}"#))
}

#[test]
fn a_tie_is_read_played_and_written_again() {
    let document = read(4, &format!("[{DECAY}]")).unwrap();
    let amp = document[SlotId::ALL[2]][Lane::Amp].as_ref().unwrap();
    let played = Morph::from(amp).with_macros(&[0.5, 1.0, 1.0, 1.0]).to_envelope().unwrap();
    for (point, x) in played.points().iter().zip([0.0, 0.1, 0.5, 0.7]) {
        assert!((point.x - x).abs() < 1e-12);
    }
    assert_eq!(Document::from_text(&document.to_text()), Ok(document.clone()));
    assert_ne!(read(4, "[]"), Ok(document));
}

#[test]
fn older_formats_ignore_the_key_as_their_releases_did() {
    assert_eq!(read(3, "7"), read(4, "null"));
    assert_eq!(read(3, &format!("[{DECAY}]")), read(4, "[]"));
}

#[test]
fn a_tie_out_of_range_is_named_with_its_place() {
    for (old, new, words) in [
        (r#""macro": 1"#, r#""macro": 5"#, r#""macro" must be a number from 1 to 4"#),
        (r#""macro": 1"#, r#""macro": 0"#, r#""macro" must be"#),
        ("time", "pitch", r#""moves" must be "time" or "level""#),
        (r#""first": 2"#, r#""first": -1"#, r#""first" must be"#),
        (r#""first": 2"#, r#""first": 3"#, "first (3) and last (2) must be in order"),
        (r#""last": 2"#, r#""last": 4"#, "from 0 to 3"),
        (r#""amount": 2"#, r#""amount": 1e300"#, "amount is 1e300, but must be within ±16"),
        (r#""amount": 2"#, r#""amount": "2""#, r#""amount" must be a number"#),
        (DECAY, "3", r#""macro" must be"#),
    ] {
        let error = read(4, &format!("[{DECAY}, {}]", DECAY.replace(old, new))).unwrap_err();
        assert!(error.starts_with(r#"slot 3: amp lane: "macros", tie 2: "#), "{error}");
        assert!(error.contains(words), "{error}");
    }
    assert!(read(4, &format!("[{}]", [DECAY; 8].join(","))).is_ok());
    assert!(read(4, &format!("[{}]", [DECAY; 9].join(","))).unwrap_err().contains("limit of 8"));
    assert!(read(4, DECAY).unwrap_err().contains("must be a list"));
}
