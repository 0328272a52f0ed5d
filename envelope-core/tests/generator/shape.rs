use envelope_core::{EnvelopeError, Point, PointStatus};

use super::*;

#[test]
fn sampled_values_lie_one_period_apart() {
    assert_eq!(
        Envelope::sampled(&[0.0, 1.0, 0.5], 0.25, 2.0).unwrap(),
        envelope("(0,0,2)(.25,1)(.5,.5)")
    );
}

#[test]
fn each_broken_rule_is_named_with_its_point() {
    let error =
        |second: Point| Envelope::new([Point::new(0.0, 0.0), second]).unwrap_err().to_string();
    assert_eq!(Envelope::new([]), Err(EnvelopeError::Empty));
    assert!(error(Point::new(0.0, 1.0)).starts_with("point 2: x is 0"));
    assert!(error(Point::new(f64::INFINITY, 1.0)).starts_with("point 2: x and y"));
    assert!(error(Point::new(1.0, f64::NAN)).starts_with("point 2: x and y"));
    assert!(error(Point::smoothed(1.0, 1.0, -1.0)).starts_with("point 2: smoothing is -1"));
    assert!(error(Point::bent(1.0, 1.0, 65.0)).starts_with("point 2: bend is 65"));
}

#[test]
fn a_loop_lies_before_a_stick_point_that_exists() {
    let plain = envelope("(0,0)(1,1)(2,0)");
    assert_eq!(plain.clone().with_stick(Some(3)), Err(EnvelopeError::Stick { index: 3, count: 3 }));
    assert_eq!(plain.clone().with_loop(Some(0)), Err(EnvelopeError::Loop { index: 0 }));
    let looped = plain.clone().with_stick(Some(2)).unwrap().with_loop(Some(1)).unwrap();
    assert_eq!(looped.clone().with_stick(Some(1)), Err(EnvelopeError::Loop { index: 1 }));
    assert_eq!(looped.with_stick(None), Ok(plain));
}

#[test]
fn points_have_a_status() {
    let shape = envelope("(0,0)(1,1)|(3,0)");
    let statuses = [0, 1, 2, 3].map(|index| shape.point(index).map(|(_, status)| status));
    assert_eq!(
        statuses,
        [Some(PointStatus::Ordinary), Some(PointStatus::Stick), Some(PointStatus::Last), None]
    );
}

#[test]
fn the_stick_point_divides_attack_from_release() {
    let durations = |text| (envelope(text).attack_duration(), envelope(text).release_duration());
    assert_eq!(durations("(1,0)(2,1)|(5,0)"), (1.0, 3.0));
    assert_eq!(durations("(1,0)(2,1)(5,0)"), (4.0, 0.0));
}

#[test]
fn the_linear_lookup_joins_points_and_clamps() {
    let shape = envelope("(1,2)(2,4,3)(4,0)");
    assert_eq!(
        [0.0, 1.0, 1.5, 2.0, 3.5, 9.0].map(|x| shape.lookup_linear(x)),
        [2.0, 2.0, 3.0, 4.0, 1.0, 0.0]
    );
}

#[test]
fn the_asymptotic_lookup_carries_shortfalls_and_clamps() {
    let shape = envelope("(0,0)(.1,1,2)(.2,.5,.5)(.3,0,4)");
    for (x, y) in [(-1.0, 0.0), (0.1, 0.9369043), (0.2, 0.5000069), (0.3, 0.1255961), (9.0, 0.0)] {
        assert_near(shape.lookup_asymptotic(x), y);
    }
    assert_near(envelope("(0,0)(1,1)(2,0,inf)").lookup_asymptotic(9.0), 1.0 - left(1.0));
}

#[test]
fn voices_share_one_copy_of_the_points() {
    let shape = envelope("(0,0)(1,1)");
    let generator = running(&shape, Scaling::default());
    assert!(std::ptr::eq(generator.envelope().unwrap().points(), shape.points()));
}
