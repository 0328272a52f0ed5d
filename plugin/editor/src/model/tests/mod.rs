mod units;

use envelope_core::{Envelope, Point, Segment};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stickpoint_sound::{Lane, MAX_POINTS, Param, Product, Settings};

use super::history::History;
use super::*;

fn envelope(text: &str) -> Envelope {
    text.parse().unwrap()
}

fn edited(text: &str, selection: &[usize], edit: impl FnOnce(&mut Draft)) -> Envelope {
    let mut draft = Draft::new(&envelope(text), &selection.iter().copied().collect());
    edit(&mut draft);
    draft.finish().unwrap().0
}

#[test]
fn deleting_the_stick_point_takes_the_loop_with_it() {
    let left = edited("(0,0) |: (1,1) | (2,0)", &[1], Draft::delete);
    assert_eq!(left, envelope("(0,0) (2,0)"));
}

#[test]
fn duplicating_the_end_of_a_loop_lengthens_the_loop() {
    let longer = edited("(0,0) |: (1,1) (2,0) | (3,0)", &[0, 2], Draft::duplicate);
    assert_eq!(longer, envelope("(0,0) |: (1,1) (2,0) (3,1) (4,0) | (5,0)"));
}

#[test]
fn a_reversed_envelope_plays_backwards() {
    // A smoothing stops 0.4 % short, and the bend that mirrors it does not.
    let text = "(0,0) (1,1,bend:3) (2,.2,0) (2.5,.7,0) (4,.1,1)";
    let (forwards, backwards) = (envelope(text), edited(text, &[], Draft::reverse));
    for x in (0..40).map(|step| 0.05 + f64::from(step) / 10.0) {
        let error = backwards.lookup_asymptotic(4.0 - x) - forwards.lookup_asymptotic(x);
        assert!(error.abs() < 0.004, "{error} at {x} in {backwards}");
    }
}

#[test]
fn a_full_lane_takes_no_more_points() {
    let full = Envelope::sampled(&[0.5; MAX_POINTS], 1.0, 1.0).unwrap();
    let mut draft = Draft::new(&full, &Selection::new());
    draft.insert(0.5, 1.0);
    assert_eq!(draft.finish().unwrap_err(), "A lane holds at most 4096 points.");
}

#[test]
fn the_played_curve_has_the_worked_values() {
    // (0,0)(.1,1,2)(.2,.5,.5)(.3,0,4), drawn late, short and with half the smoothing.
    let mut settings = Settings::default();
    settings.set(Param::AmpAttack, 2.0);
    settings.set(Param::AmpSmoothing, 2.0);
    let played =
        Played::new(&envelope("(7,0) (7.05,1,1) (7.1,.5,.25) (7.15,0,2)"), Lane::Amp, &settings);
    let arrivals = played.knots.iter().map(|knot| knot.arrival);
    for (arrival, expected) in arrivals.zip([0.0, 0.9369043, 0.5000069, 0.1255961]) {
        assert!((arrival - expected).abs() < 1e-6);
    }
    assert!((played.duration() - 0.3).abs() < 1e-12);
}

#[test]
fn a_loops_second_pass_starts_where_the_first_ended() {
    let played =
        Played::new(&envelope("(0,0) |: (.1,1) (.2,0) | (.3,0)"), Lane::Amp, &Settings::default());
    let repeat = played.repeat().unwrap();
    assert!((repeat[0].arrival - 0.0039652).abs() < 1e-6);
    assert!((repeat[1].arrival - 0.9960347).abs() < 1e-6);
}

#[test]
fn a_shaky_line_is_two_points_and_a_corner_is_kept() {
    let mut stroke = Stroke::default();
    (0..=100_u8).for_each(|x| stroke.line_to(x.into(), f32::from(x + x % 2)));
    assert_eq!(stroke.points(), [Point::bent(0.0, 0.0, 0.0), Point::bent(100.0, 100.0, 0.0)]);
    stroke.line_to(200.0, 0.0);
    let corners: Vec<_> =
        stroke.points().iter().map(|point| (point.x / 5.0).round() * 5.0).collect();
    assert_eq!(corners, [0.0, 100.0, 200.0]);
}

#[test]
fn history_forgets_its_oldest_steps_and_what_was_undone() {
    let mut history = History::default();
    (0..300).for_each(|step| history.record(step, step + 1));
    assert_eq!(history.undo(), Some(&299));
    history.record(299, 1000);
    assert_eq!(history.redo(), None);
    assert_eq!(std::iter::from_fn(|| history.undo().copied()).last(), Some(300 - 256));
}

#[test]
fn only_an_effects_one_shots_end_in_silence() {
    let levels = Levels::new(Product::Effect, Lane::Amp, &Settings::default());
    for shape in Shape::ONE_SHOTS.into_iter().chain(Duck::ALL.map(Shape::Duck)).chain(Shape::LOOPS)
    {
        let envelope = shape.envelope(levels, 0.5, 1.0).unwrap();
        let is_note_like = matches!(shape, Shape::Adsr | Shape::Pluck | Shape::Sweep);
        assert_eq!(envelope.resting_value(), if is_note_like { 0.0 } else { 1.0 });
    }
}

fn any_draft() -> impl Strategy<Value = Draft> {
    let segment = prop_oneof![
        Just(Segment::Smoothing(0.0)),
        (0.0..4.0).prop_map(Segment::Smoothing),
        (-9.0..9.0).prop_map(Segment::Bend),
    ];
    let gap = prop_oneof![Just(1e-9), 0.001..1.0];
    prop::collection::vec((gap, 0.0..1.0, segment, any::<bool>()), 1..9).prop_map(|rows| {
        let mut x = -1.0;
        let points = rows.iter().map(|&(gap, y, segment, _)| {
            x += gap;
            Point { x, y, segment }
        });
        let envelope = Envelope::new(points).unwrap().with_stick(Some(rows.len() / 2)).unwrap();
        Draft::new(&envelope, &(0..rows.len()).filter(|&index| rows[index].3).collect())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn edits_keep_the_start_and_the_stick_point(mut draft in any_draft(), edits in prop::collection::vec((0..7_u8, -3.0..3.0, any::<bool>()), 1..6)) {
        let start = draft.point(0).unwrap().x;
        for (edit, amount, pushes) in edits {
            match edit {
                0 => draft.shift(amount, pushes),
                1 => draft.stretch(Side::Left, amount, pushes),
                2 => draft.stretch(Side::Right, amount, pushes),
                3 => draft.insert(amount, 0.5),
                4 => draft.duplicate(),
                5 => draft.reverse(),
                _ => draft.flip(),
            }
            let (envelope, selection) = draft.finish().unwrap();
            prop_assert!((envelope.first().x - start).abs() < 1e-9 && envelope.stick().is_some());
            draft = Draft::new(&envelope, &selection);
        }
    }
}
