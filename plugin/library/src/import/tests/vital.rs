use std::f64::consts::PI;

use serde_json::json;

use super::{assert_refused, envelope, only};
use crate::import::read_text;

fn lfo(points: &[f64], powers: &[f64], smooth: bool) -> String {
    json!({"num_points": powers.len(), "points": points, "powers": powers, "smooth": smooth})
        .to_string()
}

#[test]
fn values_are_flipped_and_powers_are_bends() {
    let file = r#"{"name": " Hill\u0000", "num_points": 3, "points": [0, 1, 0.25, 0, 1, 0.75],
                   "powers": [2, -3, 9]}"#;
    assert_eq!(only(file), Ok(envelope("(0, 0, bend:0) (0.25, 1, bend:2) (1, 0.25, bend:-3)")));
    assert_eq!(read_text(file, "file").unwrap().into_entries()[0].name, "Hill");
}

#[test]
fn equal_x_is_a_jump_and_the_length_stays() {
    let points = [0.0, 1.0, 0.0, 0.0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.0, 1.0, 1.0, 1.0, 0.0];
    let saws = only(lfo(&points, &[0.0; 7], false)).unwrap();
    for (x, y) in [(1e-7, 1.0), (0.4999999, 0.5), (0.5000001, 1.0), (0.9999999, 0.0), (1.0, 1.0)] {
        assert!((saws.lookup_asymptotic(x) - y).abs() < 1e-6, "at {x}");
    }
    assert_eq!((saws.first().x, saws.last().x), (0.0, 1.0));
}

#[test]
fn smooth_segments_are_within_half_a_percent() {
    for power in (-128..=128).map(|half| f64::from(half) / 2.0) {
        let rise = only(lfo(&[0.0, 1.0, 1.0, 0.0], &[power, 0.0], true)).unwrap();
        assert!(rise.points().len() <= 16, "{power}: {} points", rise.points().len());
        for x in (0..=2000).map(|step| f64::from(step) / 2000.0) {
            let eased = (1.0 - (PI * x).cos()) / 2.0;
            let y = if power == 0.0 { eased } else { (power * eased).exp_m1() / power.exp_m1() };
            assert!((rise.lookup_asymptotic(x) - y).abs() < 0.005, "power {power} at {x}");
        }
    }
}

#[test]
fn lengths_and_ranges_are_checked() {
    assert_refused(lfo(&[0.0, 1.0, 1.0], &[0.0; 2], false), "\"points\" has 3 numbers");
    assert_refused(r#"{"num_points": 1, "points": [0, 0], "powers": []}"#, "\"powers\" has 0");
    assert_refused(r#"{"num_points": -1, "points": [], "powers": []}"#, "\"num_points\" must");
    assert_refused(lfo(&[0.5, 1.0, 0.2, 0.0], &[0.0; 2], false), "point 2: x is 0.2");
    assert_refused(lfo(&[0.0, 1.0, 2.0, 0.0], &[0.0; 2], false), "point 2: x and y must lie");
    assert_refused(lfo(&[0.0, 1.0, 1.0, 0.0], &[99.0; 2], true), "point 2: the power");
}
