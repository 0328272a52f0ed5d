//! Cues: which one is heard, and their stored form.

use stickpoint_sound::Document;

fn read(cues: &str) -> Result<Document, String> {
    Document::from_text(&format!(r#"{{"format": 4, "cues": {cues}}}"#))
}

#[test]
fn a_plain_cue_wins_and_otherwise_the_later_one() {
    let document = read(
        r#"[{"slot": 2, "start": 48, "end": 64}, {"slot": 3, "start": 52, "end": 54},
            {"slot": 5, "start": 30, "end": 32, "every": 32},
            {"slot": 6, "start": 15, "end": 16, "every": 16}]"#,
    )
    .unwrap();
    for (beat, slot, next) in [
        (0.0, None, 15.0),
        (30.0, Some(5), 31.0),
        (31.5, Some(6), 32.0),
        (53.0, Some(3), 54.0),
        (54.0, Some(2), 62.0),
        (63.5, Some(2), 64.0),
        (64.0, None, 79.0),
        (3230.0, Some(5), 3231.0),
    ] {
        let (heard, until) = document.cues.at(beat);
        assert_eq!((heard.map(|cue| cue.slot.number()), until), (slot, next), "{beat}");
    }
    assert_eq!(Document::from_text(&document.to_text()), Ok(document));
}

#[test]
fn a_bad_cue_is_named_with_its_cause() {
    for (cue, cause) in [
        (r#"{"slot": 13, "start": 0, "end": 1}"#, r#""slot" must be a number from 1 to 12"#),
        (r#"{"slot": 2, "start": "0", "end": 1}"#, r#""start" must be a number"#),
        (r#"{"slot": 2, "start": 4, "end": 4}"#, r#""end" (4) must be after "start" (4)"#),
        (r#"{"slot": 2, "start": 0, "end": 4, "every": 3}"#, r#""every" (3) must be at least"#),
        (r#"{"slot": 2, "start": 0, "end": 1e300}"#, r#""end" must be within"#),
        ("7", "it must be an object"),
    ] {
        let error =
            read(&format!(r#"[{{"slot": 1, "start": 0.1, "end": 0.4, "every": 0.3}}, {cue}]"#));
        assert!(error.clone().unwrap_err().starts_with(&format!("cue 2: {cause}")), "{error:?}");
    }
    let many = vec![r#"{"slot": 1, "start": 0, "end": 1}"#; 257].join(",");
    assert_eq!(read(&format!("[{many}]")).unwrap_err(), "257 cues are more than the limit of 256");
    assert_eq!(read("{}").unwrap_err(), r#""cues" must be a list"#);
}
