//! Values worked by hand from the formulas, at 48 kHz with the note-on at sample 0.

use envelope_core::{Accelerando, Clock, Point};

use super::*;

#[track_caller]
fn check(envelope: &Envelope, note_off: Option<usize>, expected: &[(usize, f64)]) {
    let mut generator = running(envelope, Scaling::default());
    let mut out = render(&mut generator, note_off.unwrap_or(0));
    generator.finish();
    out.extend(render(&mut generator, 30_000));
    expected.iter().for_each(|&(sample, value)| assert_near(out[sample], value));
}

#[test]
fn a_note_held_past_its_stick_point() {
    check(
        &envelope("(0,0)(.1,1)(.2,.1)|(.3,0)"),
        Some(24_000),
        &[
            (0, 0.0011506),
            (2399, 0.9369043),
            (4799, 0.9960189),
            (9599, 0.1035671),
            (23_999, 0.1),
            (26_399, 0.0063096),
            (28_799, 0.0003981),
        ],
    );
}

#[test]
fn a_note_released_in_its_attack() {
    check(
        &envelope("(0,0)(.1,1)(.2,.1)|(.3,0)"),
        Some(960),
        &[(959, 0.6688689), (3359, 0.0422028), (5759, 0.0026628)],
    );
}

#[test]
fn shortfalls_carry_on_and_then_settle() {
    check(
        &envelope("(0,0)(.1,1,2)(.2,.5,.5)(.3,0,4)"),
        None,
        &[(4799, 0.9369043), (9599, 0.5000069), (14_399, 0.1255961), (14_687, 0.0001256)],
    );
}

#[test]
fn bends_land_exactly() {
    let bends = Envelope::new([
        Point::new(0.0, 0.0),
        Point::bent(0.1, 1.0, 0.0),
        Point::bent(0.2, 0.0, 3.0),
    ]);
    check(&bends.unwrap(), None, &[(1199, 0.25), (4799, 1.0), (7199, 0.8175745), (9599, 0.0)]);
}

#[test]
fn a_loop_is_released_from_its_current_value() {
    let looped = envelope("(0,0)(.1,1)(.2,0)|(.3,0)").with_loop(Some(0)).unwrap();
    check(
        &looped,
        Some(21_600),
        &[(9599, 0.0039652), (14_399, 0.9960347), (21_599, 0.9371545), (23_999, 0.0591304)],
    );
}

#[test]
fn a_line_under_an_accelerando() {
    let line = Envelope::new([Point::new(0.0, 0.0), Point::bent(4.0, 1.0, 0.0)]).unwrap();
    let clock = Clock::new(Accelerando::new(1.0, 2.0, 4.0).unwrap(), 2.0 / RATE);
    let mut out = vec![0.0; 48_000];
    running(&line, Scaling::default()).render_warped(&mut out, &clock);
    for (sample, value) in [(11_999, 0.1331485), (23_999, 0.2840254), (47_999, 0.6487213)] {
        assert_near(out[sample], value);
    }
}

#[test]
fn the_ramper_at_a_rate_of_a_tenth() {
    let mut ramper = Generator::new(RATE);
    ramper.set_rate(0.1);
    ramper.set_target(1.0);
    for (actual, expected) in
        render(&mut ramper, 5).into_iter().zip([0.1, 0.19, 0.271, 0.3439, 0.40951])
    {
        assert_near(actual, expected);
    }
}

#[test]
fn four_beats_speeding_up_and_slowing_down() {
    for ((start, end, length), durations) in [
        ((1.0, 2.0, 4.0), [0.892574205257, 0.729286227176, 0.616602719309, 0.534125570498]),
        ((2.0, 0.5, 8.0), [0.525013721671, 0.582396223813, 0.653879051159, 0.745397026001]),
    ] {
        let accelerando = Accelerando::new(start, end, length).unwrap();
        for (beat, expected) in durations.into_iter().enumerate() {
            assert!((accelerando.accelerated_duration(beat as f64, 1.0) - expected).abs() < 1e-12);
            assert!(
                (accelerando.unaccelerated_duration(beat as f64, expected) - 1.0).abs() < 1e-11
            );
        }
    }
}
