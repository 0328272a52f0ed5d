use envelope_core::Envelope;

use super::{assert_curve, assert_refused, entries, only};
use crate::import::Entry;

fn each(count: usize, separator: &str, write: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(write)).join(separator)
}

/// Noise from 0 to 1.
fn noise(at: usize) -> f64 {
    ((at as f64 * 12.9898).sin() * 43_758.545_3).rem_euclid(1.0)
}

fn told_error(entry: &Entry) -> f64 {
    let (_, error) = entry.notes.last().unwrap().split_once("the largest error is ").unwrap();
    error.split([' ', ',']).next().unwrap().parse().unwrap()
}

#[test]
fn every_format_keeps_4096_points_and_thins_more() {
    let files = |count: usize| {
        let object = |x| format!(r#"{{"x": {x}, "y": 1}}"#);
        [
            each(count, "", |x| format!("({x}, 1)")),
            format!("envelope long = [{}];", each(count, " ", |x| format!("({x}, 1)"))),
            format!("[{}]", each(count, ", ", |x| format!("({x}, 1)"))),
            each(count, "\n", |x| format!("{x},1")),
            format!("[{}]", each(count, ",", object)),
            format!("duration,level\n0,1{}", "\n1,1".repeat(count - 1)),
            format!("({})", each(count, " ", |x| format!("{x} 1"))),
            format!(r#"{{"points": [{}]}}"#, each(count, ",", object)),
            each(count, "\n", |x| format!("PT {x} 1 0")),
            format!("Env(1 ! {count}, 1)"),
            format!("1, {}", each(count - 1, " ", |_| "1 1000".to_owned())),
            format!(
                "ooTextFile\nRealTier\n0 1 {count}\n{}",
                each(count, "\n", |x| format!("{x} 1"))
            ),
            format!(
                r#"{{"num_points": {count}, "points": [{}], "powers": [{}]}}"#,
                each(count, ",", |x| format!("{}, 1", x as f64 / count as f64)),
                each(count, ",", |_| "0".to_owned())
            ),
        ]
    };
    for file in files(4096) {
        assert_eq!(only(file).unwrap().points().len(), 4096);
    }
    for file in files(4097).into_iter().chain(files(10_000)) {
        let entry = entries(&file).remove(0);
        assert_eq!(entry.envelope.as_ref().map(|it| it.points().len()), Ok(2), "{file:.40}");
        assert_eq!(told_error(&entry), 0.0);
    }
}

#[test]
fn the_note_gives_the_true_error_which_for_a_pitch_is_in_cents() {
    let time = |at: usize| at as f64 / 200.0;
    let cents =
        |at: usize| 700.0 * (time(at) * 0.3).sin() + 50.0 * (time(at) * 30.0).sin() + noise(at);
    let hertz = |at: usize| 220.0 * (cents(at) / 1200.0).exp2();
    let entry = entries(&each(30_000, "\n", |at| format!("{},{}", time(at), hertz(at)))).remove(0);
    let points = entry.envelope.as_ref().unwrap().points();
    assert!(
        (4000..=4096).contains(&points.len()) && entry.notes.last().unwrap().ends_with("cents")
    );
    // The freq lane draws its lines in semitones.
    let lane =
        points.iter().map(|at| envelope_core::Point { y: 1200.0 * (at.y / 220.0).log2(), ..*at });
    let lane = Envelope::new(lane).unwrap();
    let miss = |at: usize| (lane.lookup_asymptotic(time(at)) - cents(at)).abs();
    let (error, told) = ((0..30_000).map(miss).fold(0.0, f64::max), told_error(&entry));
    // Chords of an even 7.3 rows would miss the vibrato by 50 (1 - cos 0.55), or 7.4 cents.
    assert!(error <= told && told < 1.1 * error && told < 7.4, "{error} is told as {told}");
}

#[test]
fn corners_marks_and_switches_survive() {
    let level = |at: usize| if at == 7001 { 1.0 } else { 0.5 + 0.001 * noise(at) };
    let points = each(9000, ",", |at| format!(r#"{{"x": {at}, "y": {}, "bend": 0}}"#, level(at)));
    let lane = format!(r#"{{"points": [{points}], "loop": 123, "stick": 8765, "restarts": true}}"#);
    let thin = only(lane).unwrap();
    let marks = [thin.loop_point(), thin.stick()].map(|mark| thin.points()[mark.unwrap()].x);
    assert!(marks == [123.0, 8765.0] && thin.restarts() && thin.points().len() <= 4096);
    assert!((0..9000).all(|at| (thin.lookup_asymptotic(at as f64) - level(at)).abs() < 0.001));
}

#[test]
fn steps_stay_steps_and_of_too_many_the_first_do() {
    let steps = |count: usize| {
        let row = |at: usize| format!("PT {} {} 1", at as f64 / 4000.0, at % 2);
        entries(&each(count, "\n", row)).remove(0)
    };
    for (entry, error) in [(steps(4001), 0.0), (steps(20_000), 1.0)] {
        assert_curve(entry.envelope.as_ref().unwrap(), |x| (x * 4000.0).floor() % 2.0);
        assert_eq!(told_error(&entry), error);
    }
}

#[test]
fn what_is_far_longer_than_any_real_file_is_refused() {
    assert_refused("0,1\n".repeat(1_000_001), "line 1000001: the table is larger than the limit");
    assert_refused("1\n".repeat(1_000_001), "limit of 1000000");
    assert_refused("PT 0 1\n".repeat(1_000_001), "limit of 1000000");
    assert_refused(each(30_000, "\n", |at| format!("PT {at} {} 2", at % 2)), "limit of 50000");
}

#[test]
fn of_several_envelopes_one_that_moves_comes_first() {
    let names = |file: &str| Vec::from_iter(entries(file).into_iter().map(|entry| entry.name));
    let item = |name: &str, end: u8| format!("<POOLEDENV\nNAME {name}\nPPT 0 0\nPPT 1 {end}\n>\n");
    assert_eq!(names(&[item("a", 0), item("b", 0), item("c", 1)].concat()), ["c", "a", "b"]);
    assert_eq!(names(&[item("a", 1), item("b", 0), item("c", 1)].concat()), ["a", "b", "c"]);
    let track = ["<PANENV\nPT 0 0\nPT 1 1\n>\n<VOLENV\nPT 0 1\n>\n", &item("a", 1)].concat();
    assert_eq!(names(&track), ["Pan", "a", "Volume"]);
    assert_eq!(names("a = Env([0, 0], 1); b = Env.perc;"), ["b", "a"]);
    assert_eq!(names("envelope a = [(0, 0)]; envelope b = [(0, 0) (1, 1)];"), ["a", "b"]);
}
