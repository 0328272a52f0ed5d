use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{MAX_NESTING, MAX_POINTS, read_scorefile};
use crate::{Envelope, Point, Segment};

fn value(expression: &str) -> f64 {
    format!("(0, {expression})").parse::<Envelope>().unwrap().first().y
}

fn error(text: &str) -> String {
    text.parse::<Envelope>().unwrap_err().to_string()
}

/// The `y` of `(0, expression)` after `code`.
fn value_after(code: &str, expression: &str) -> Result<f64, String> {
    let score = format!("{code}\nenvelope e = [(0, {expression})];");
    let last = read_scorefile(&score).pop().unwrap();
    last.envelope.map(|envelope| envelope.first().y).map_err(|error| error.cause)
}

#[test]
fn name_brackets_and_commas_are_optional() {
    let points = [Point::new(0.0, 0.0), Point::new(1.0, 1.0), Point::new(2.0, 0.0)];
    let expected = Envelope::new(points).unwrap().with_stick(Some(1)).unwrap();
    for text in [
        "envelope a = [(0,0)(1,1)|(2,0)];",
        "envelope [(0,0),(1,1),|,(2,0)]",
        "a = [(0,0) /* ) */ (1,1) | // (\r(2,0)]",
        "\u{feff}(0, 0), (1, 1) | (2, 0)",
        "envelope a = (0, 0) (1, 1) | (2, 0);",
    ] {
        assert_eq!(text.parse().as_ref(), Ok(&expected), "{text}");
        assert_eq!(read_scorefile(text)[0].envelope.as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn a_point_inherits_the_segment_before_it() {
    let text = "[(0, 0) |: (1, 1, 2) (2, 0) (3, 1, bend:-2) (4, 0) | (5, 0, inf)]";
    let envelope: Envelope = text.parse().unwrap();
    let segments: Vec<_> = envelope.points().iter().map(|point| point.segment).collect();
    use Segment::{Bend, Smoothing};
    let smoothed = [Smoothing(1.0), Smoothing(2.0), Smoothing(2.0)];
    assert_eq!(segments, [smoothed, [Bend(-2.0), Bend(-2.0), Smoothing(f64::INFINITY)]].concat());
    assert_eq!((envelope.loop_point(), envelope.stick()), (Some(0), Some(4)));
    assert_eq!(envelope.to_string(), text);
}

#[test]
fn values_are_expressions() {
    for (expression, expected) in [
        (".5 + 10. + 1e-3", 10.501),
        ("1 + 2 * 3 - 8 / 4 / 2", 6.0),
        ("(1 + 2) * -3", -9.0),
        ("3 * 2 ^ -1", 1.5),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("-20dB", 0.1),
        ("2 * -20 dB", 0.2),
        ("1 - 20dB", -9.0),
        ("(10 - 50)dB", 0.01),
        ("a4", 440.0),
        ("fs5", 739.988845),
        ("bf2", 116.540940),
        ("f4", 349.228231),
        ("c00", 8.175799),
    ] {
        assert!((value(expression) - expected).abs() < 1e-6, "{expression}");
    }
}

#[test]
fn errors_give_line_column_and_cause() {
    for (text, expected) in [
        ("", "line 1, column 1: expected a point such as `(0, 1)`, but the text ends"),
        ("[(0,0)\r\n (1 1)]", "line 2, column 5: expected `,`, but found `1`"),
        ("/* é */(1,0)\r(1,1)", "line 2, column 1: point 2: x is 1, but must be greater"),
        ("(0,0)|(1,1)|", "line 1, column 12: an envelope can have only one stick point"),
        ("(0,0)|:(1,1)", "line 1, column 6: the loop point (point 1) must lie before"),
        ("(0,0,1/0)", "line 1, column 6: this value is not a finite number"),
        ("(0,0,-1)", "line 1, column 1: point 1: smoothing is -1"),
        ("(0,inf)", "line 1, column 4: `inf` can only stand alone"),
        ("(0,0) 1,1)", "line 1, column 7: expected a point, but found `1`"),
        ("[(0,0) /* (1,1)]", "line 1, column 8: this comment is never closed"),
        ("[(0,0)] [(0,0)]", "line 1, column 9: expected nothing more"),
    ] {
        assert!(error(text).starts_with(expected), "{text}: {}", error(text));
    }
}

#[test]
fn the_limits_are_exact() {
    let points = |count: usize| (0..count).map(|x| format!("({x},0)")).collect::<String>();
    assert_eq!(points(MAX_POINTS).parse::<Envelope>().unwrap().points().len(), 4096);
    assert!(error(&points(MAX_POINTS + 1)).contains("limit of 4096"));
    let nested = |depth: usize| format!("{}7{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(value(&nested(MAX_NESTING)), 7.0);
    assert!(error(&format!("(0,{})", nested(MAX_NESTING + 1))).contains("limit of 64"));
    assert!(error(&format!("(0,{}1)", "1^".repeat(100_000))).contains("limit of 64"));
    assert_eq!(value(&format!("{}1", "-".repeat(100_000))), 1.0);
}

#[test]
fn one_bad_envelope_hides_no_other() {
    let score = r#"
        info title:"envelope no = [(0,0)]; // "; /* envelope nor = [(0,0)]; */
        envelope a = [(0,0)(1,1)], b = [(0,1)];
        envelope open = [(0,0)(1,
        envelope c = [(0,2)];
        waveTable w = [{1,1}{2,.5}];
        p (1) ampEnv:envelope d = [(0,3)], freqEnv:[(0,4)] amp:.1;
        envelope empty = [];
        /* envelope lost = [(0,0)];"#;
    let found = read_scorefile(score);
    let summary: Vec<_> = found
        .iter()
        .map(|found| {
            let envelope = found.envelope.as_ref();
            (found.name, envelope.map(|envelope| envelope.first().y).map_err(|error| error.line))
        })
        .collect();
    let expected = [
        (Some("a"), Ok(0.0)),
        (Some("b"), Ok(1.0)),
        (Some("open"), Err(5)),
        (Some("c"), Ok(2.0)),
        (Some("d"), Ok(3.0)),
        (Some("freqEnv"), Ok(4.0)),
        (Some("empty"), Err(8)),
        (None, Err(9)),
    ];
    assert_eq!(summary, expected);
}

#[test]
fn a_flood_of_errors_is_cut_short_but_hides_no_envelope() {
    let score = "[(".repeat(5000) + "; envelope good = [(0, 1)];";
    let found = read_scorefile(&score);
    assert_eq!(found.len(), 1001);
    assert!(found[999].envelope.as_ref().unwrap_err().cause.ends_with("not listed"));
    assert_eq!(found[1000].envelope, "(0, 1)".parse());
}

#[test]
fn plain_assignments_are_followed() {
    for (code, expected) in [
        ("var v = 2; v = v * 3;", 6.0),
        ("double u, w = 2, v = w + 1;", 3.0),
        ("int v = 7 / 2; v = v * 1.5;", 4.0),
        ("a4 = 448; var v = a4;", 448.0),
        ("var v = 1; if (v == 1) { p (1) amp:v; } while (v <= 0) t + v;", 1.0),
        ("var v = ran; repeat 2 { v = v + 1; } v = 5;", 5.0),
    ] {
        assert_eq!(value_after(code, "v"), Ok(expected), "{code}");
    }
    assert_eq!(value_after("var bend = 2, inf = 3;", "inf, bend"), Ok(3.0));
}

#[test]
fn doubtful_variables_give_a_message() {
    for (code, expected) in [
        ("var v = 1; repeat 3 { t + 1; v = v * 2; }", "skipped"),
        ("var v = 1; while (v < 4) { if (v) { t + 1; } v = v + 1; }", "skipped"),
        ("var v = 1; if (ran > .5) v = 2;", "skipped"),
        ("var v = 1; if (0) t + 1; else v = 2;", "skipped"),
        ("var v = 1; p (1) amp:(v = v / 2);", "skipped"),
        ("var v = 1; v += 1;", "skipped"),
        ("var v = 1; ++v;", "skipped"),
        ("var v = 1, u; u = v = 2;", "skipped"),
        ("var u = ran * 2; var v = u + 1;", "random"),
        ("var v = 7 % 2;", "unknown"),
        ("var v;", "unknown"),
        ("", "neither"),
    ] {
        let message = value_after(code, "v").unwrap_err();
        assert!(message.starts_with("`v`") && message.contains(expected), "{code}: {message}");
    }
    assert!(value_after("", "ran").unwrap_err().contains("random"));
    assert!(value_after("tune 2;", "c4").unwrap_err().contains("line 1"));
    let in_loop = read_scorefile("var v = 1; repeat 2 { p (1) ampEnv:[(0, v)]; v = 2; }");
    assert!(in_loop[0].envelope.is_err());
}

#[test]
fn notes_give_their_types_tags_and_parameters() {
    use super::Parameter::{Envelope, Number, Other};
    let score = r#"
        envelope e = [(0, 1)];
        p synthPatch:"Fm1i";
        t +(1 + 2);
        p (noteOn, 2) keyNum:a4k, waveform:[{1, 1}{2, .5}] ampEnv:envelope e = [(0, 2)];
        repeat 2 { if (ran > .5) p ((1 + ran) / 2) amp:7 % 2 ampEnv:e freqEnv:[(0, 3)]; }
        p (noteOff 2)"#;
    let mut notes = Vec::new();
    super::read_scorefile_with_notes(score, |note| {
        notes.push((note.part, note.note_type, note.tag, note.parameters));
    });
    let first = vec![("keyNum", Number(69.0)), ("waveform", Other("[")), ("ampEnv", Envelope(1))];
    let second = vec![("amp", Other("7")), ("ampEnv", Envelope(1)), ("freqEnv", Envelope(2))];
    let expected = [
        ("p", None, None, vec![("synthPatch", Other("\"Fm1i\""))]),
        ("p", Some("noteOn"), Some(2), first),
        ("p", Some("noteDur"), None, second),
        ("p", Some("noteOff"), Some(2), vec![]),
    ];
    assert_eq!(notes, expected);
}

fn envelopes() -> impl Strategy<Value = Envelope> {
    let number = || prop_oneof![-1e12..1e12, -1.0..1.0, -1e-200..1e-200, Just(0.0)];
    let segment = prop_oneof![
        prop_oneof![Just(0.0), Just(1.0), 0.0..1e300, Just(f64::INFINITY)]
            .prop_map(Segment::Smoothing),
        prop_oneof![Just(0.0), -64.0..64.0].prop_map(Segment::Bend),
    ];
    let mark = || prop::option::of(0..8_usize);
    (prop::collection::vec((number(), number(), segment), 1..12), mark(), mark()).prop_map(
        |(mut points, stick, loop_point)| {
            points.sort_by(|a, b| f64::total_cmp(&a.0, &b.0));
            points.dedup_by_key(|point| point.0);
            let points = points.into_iter().map(|(x, y, segment)| Point { x, y, segment });
            let plain = Envelope::new(points).unwrap();
            let stuck = plain.clone().with_stick(stick).unwrap_or(plain);
            stuck.clone().with_loop(loop_point).unwrap_or(stuck)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn writing_and_reading_gives_the_same_envelope(envelope in envelopes()) {
        prop_assert_eq!(envelope.to_string().parse(), Ok(envelope));
    }

    #[test]
    fn junk_does_not_hide_the_next_statement(
        words in prop::collection::vec(prop::sample::select(vec![
            "envelope", "var", "v", "=", "[", "]", "(", ")", "{", "}", ",", ";", "|", ":", "1",
            "-", "^", "\"", "é", "bend", "//",
        ]), 0..24),
    ) {
        prop_assert_eq!(value_after(&(words.join(" ") + "\n;"), "2"), Ok(2.0));
    }
}
