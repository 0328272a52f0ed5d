mod arrange;
mod headers;
mod json;
mod meanings;
mod midi;
mod patterns;
mod pitches;
mod scorefiles;
mod supercollider;
mod surge;
mod tables;
mod thinning;
mod vital;

use envelope_core::{Envelope, Point, Segment};
use stickpoint_sound::{Product, SlotId};

use super::{Entry, Target, read_bytes, read_text};
use crate::text::{MAX_BYTES, take_limited};

const INSTRUMENT: Target = Target {
    product: Product::Instrument,
    slot: SlotId::FIRST,
    lane: None,
    time_unit: None,
    tempo: 120.0,
};

/// The only envelope in `file`, or why there is none.
fn only(file: impl AsRef<[u8]>) -> Result<Envelope, String> {
    let mut entries = read_bytes(file.as_ref(), "file")?.into_entries();
    assert_eq!(entries.len(), 1);
    entries.remove(0).envelope
}

fn entries(file: &str) -> Vec<Entry> {
    read_text(file, "file").unwrap().into_entries()
}

fn envelope(text: &str) -> Envelope {
    text.parse().unwrap()
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, expected: &str) {
    let message = only(file).unwrap_err();
    assert!(message.contains(expected), "\"{message}\" lacks \"{expected}\"");
}

/// The same points, but for rounding, and the same stick point and loop point.
#[track_caller]
fn assert_shape(found: &Envelope, expected: &str) {
    let expected = envelope(expected);
    let numbers = |point: &Point| match point.segment {
        Segment::Bend(bend) => [point.x, point.y, bend, 0.0],
        Segment::Smoothing(smoothing) => [point.x, point.y, smoothing, 1.0],
    };
    let [a, b] = [found, &expected].map(|shape| shape.points().iter().flat_map(numbers));
    let marks = |shape: &Envelope| (shape.points().len(), shape.stick(), shape.loop_point());
    let is_same = marks(found) == marks(&expected) && a.zip(b).all(|(a, b)| (a - b).abs() < 1e-12);
    assert!(is_same, "{found} is not {expected}");
}

/// Within half a per cent from 0 to 1, at places on which no jump falls.
#[track_caller]
fn assert_curve(found: &Envelope, curve: impl Fn(f64) -> f64) {
    for x in (0..4000).map(|step| (f64::from(step) + 0.37) / 4000.0) {
        let (y, expected) = (found.lookup_asymptotic(x), curve(x));
        assert!((y - expected).abs() < 0.005, "at {x} it is {y}, and not {expected}");
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    for clean in [
        "// Glöckchen\nenvelope Glöckchen = [(0, 0)\n(0.5, 1)];\n",
        "Glöckchen\nx;y\n0;0\n\n0,5;1\n",
        "[{\"name\": \"Glöckchen\",\n\"points\": [{\"x\": 0, \"y\": 0}, {\"x\": 0.5, \"y\": 1}]}]",
        "{\"format\": 1, \"name\": \"Glöckchen\",\n\"amp\": {\"points\": [{\"x\": 0, \"y\": 0}, {\"x\": 0.5, \"y\": 1}]}}",
    ] {
        assert_eq!(only(clean), Ok(envelope("(0, 0) (0.5, 1)")));
        for line_end in ["\n", "\r\n", "\r"] {
            let text = clean.replace('\n', line_end);
            let marked = format!("\u{feff}{text}");
            let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
                text.encode_utf16().flat_map(order).collect()
            };
            for bytes in [
                marked.clone().into_bytes(),
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                text.chars().map(|latin_1| latin_1 as u8).collect(),
                format!("{text}\x1a").into_bytes(),
                format!("```text\n// from a forum\n{text}\n```\n").into_bytes(),
                [b"// \xff\n", text.as_bytes()].concat(),
            ] {
                assert_eq!(read_bytes(&bytes, "file"), read_bytes(clean.as_bytes(), "file"));
            }
        }
    }
}

#[test]
fn files_of_other_kinds_are_named() {
    assert_refused("  \n", "nothing in it");
    assert_refused("Dear diary", "no envelope was found");
    assert_refused(b"PK\x03\x04\x14\0", "save the sheet as CSV");
    assert_refused(b"RIFF\x24\x08\0\0WAVEfmt ", "`stickpoint fit`");
    assert_refused(b"CcnK\0\0\0\0FPCh", "Serum or Surge");
    assert_refused(b"\x01\0\0\0\x02", "not a text file");
    assert_refused("#N canvas 0 50 450 300 12;\n#X obj 10 10 vline~;", "a Pure Data patch");
    assert_refused(r#"{"patcher": {"boxes": []}}"#, "a Max patch");
    for code in ["(\n~drone = { Saw.ar(55) };\n)", "{ EnvGen.kr(shape) }.play", "~level = 0.5;"] {
        assert_refused(code, "no `Env` was found");
    }
}

#[test]
fn the_size_limit_is_exact_and_ends_an_endless_source() {
    let mut file = b"0,1".to_vec();
    file.resize(MAX_BYTES, b' ');
    assert_eq!(only(&file), Ok(envelope("(0, 1)")));
    assert_refused(take_limited(std::io::repeat(b' ')).unwrap(), "limit of 16 MiB");
}

#[test]
fn nesting_is_limited_to_64_levels() {
    let nested = |depth: usize| format!("{}0{}", "[".repeat(depth), "]".repeat(depth));
    let lane = |depth| format!(r#"{{"points": [{{"x": 0, "y": 1}}], "[": {}}}"#, nested(depth));
    assert!(only(lane(63)).is_ok());
    assert_refused(lane(64), "limit of 64 levels");
    assert_refused(nested(65), "limit of 64 levels");
    assert_refused(format!("[(0, {})]", "(".repeat(100_000)), "limit of 64 levels");
}
