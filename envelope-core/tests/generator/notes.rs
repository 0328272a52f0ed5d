//! The life of a note.

use std::sync::Arc;

use envelope_core::Point;

use super::*;

#[test]
fn it_starts_at_the_first_point_whatever_its_x() {
    assert_near(after(&mut start("(5,.5)(5.1,1)"), 0.05), 1.0 - 0.5 * left(0.5));
}

#[test]
fn an_envelope_waits_to_be_run() {
    let mut generator = Generator::new(RATE);
    generator.set_envelope(&envelope("(0,.25)(.1,1)"), Scaling::default());
    assert_eq!(after(&mut generator, 0.2), 0.25);
}

#[test]
fn a_step_comes_on_the_sample_after_its_point() {
    let out = render(&mut start("(0,0)(.1,0)(.2,1,0)"), 4802);
    assert_eq!(out[4798..], [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn infinite_smoothing_stays_even_after_the_last_point() {
    assert_eq!(after(&mut start("(0,.25)(.1,1,inf)"), 1.0), 0.25);
}

#[test]
fn after_the_last_point_it_holds_exactly() {
    let mut generator = start("(0,1)(.1,0,4)");
    assert_eq!(after(&mut generator, 0.12), 0.0);
    assert!(!generator.is_running());
}

#[test]
fn a_long_wait_has_no_denormal_tail() {
    let out = render(&mut start("(0,1)(.1,0)|(1,0)"), 200_000);
    assert!(out.iter().all(|sample| !sample.is_subnormal()));
    assert_eq!(out[199_999], 0.0);
}

#[test]
fn a_long_segment_at_a_high_rate_does_not_stall() {
    let mut generator = Generator::new(192_000.0);
    generator.reset_envelope(&envelope("(0,0)(10,1)"), Scaling::default(), None);
    assert_near(render(&mut generator, 1_920_000)[1_919_999], 1.0 - left(1.0));
}

#[test]
fn at_the_stick_point_a_smoothing_goes_on_and_a_bend_holds() {
    assert_near(after(&mut start("(0,0)(.1,1,4)|(.2,0)"), 0.3), 1.0 - left(0.75));
    let bent =
        Envelope::new([Point::new(0.0, 0.0), Point::bent(0.1, 0.5, 2.0), Point::new(0.2, 0.0)]);
    assert_eq!(
        after(&mut running(&bent.unwrap().with_stick(Some(1)).unwrap(), Scaling::default()), 0.3),
        0.5
    );
}

#[test]
fn a_retrigger_goes_on_from_the_current_value_unless_told_otherwise() {
    for (uses_initial_value, from) in [(false, 1.0 - left(0.25)), (true, 0.0)] {
        let mut generator = start("(0,0)(.1,1)|(.2,0)");
        generator.use_initial_value(uses_initial_value);
        after(&mut generator, 0.025);
        generator.run();
        assert_near(after(&mut generator, 0.025), 1.0 - (1.0 - from) * left(0.25));
    }
}

#[test]
fn a_run_from_rest_starts_at_the_first_value() {
    let mut generator = start("(0,0)(.1,1)");
    after(&mut generator, 0.2);
    generator.run();
    assert_near(after(&mut generator, 0.05), 1.0 - left(0.5));
}

#[test]
fn set_envelope_jumps_and_reset_envelope_slurs() {
    let next = envelope("(0,0)(.1,.5)");
    let mut jumping = start("(0,1)(1,1)");
    let mut slurring = jumping.clone();
    jumping.set_envelope(&next, Scaling::default());
    assert_near(after(&mut jumping, 0.05), 0.5 - 0.5 * left(0.5));
    slurring.reset_envelope(&next, Scaling::default(), Some(0.2));
    assert_near(after(&mut slurring, 0.05), 0.5 + 0.5 * left(0.25));
}

#[test]
fn a_retrigger_does_not_run_into_the_release_of_a_stick_point_at_the_start() {
    let mut generator = start("(0,1)|(.1,0)");
    generator.finish();
    after(&mut generator, 0.05);
    generator.run();
    assert_near(after(&mut generator, 0.5), 1.0);
}

#[test]
fn finish_reports_the_time_left_and_the_preempt_duration() {
    let mut generator =
        running(&envelope("(0,0)(.1,1)|(.3,.5)(.4,0)"), Scaling::default().with_release(2.0));
    assert_near(generator.finish(), 0.606);
    after(&mut generator, 0.1);
    generator.set_preempt_duration(0.01);
    assert_near(generator.finish(), 0.51);
}

#[test]
fn finish_without_a_stick_point_changes_nothing() {
    let mut generator = start("(0,0)(.1,1)(.3,0)");
    after(&mut generator, 0.025);
    assert_near(generator.finish(), 0.281);
    assert_near(after(&mut generator, 0.025), 1.0 - left(0.5));
}

#[test]
fn preempt_heads_for_the_last_scaled_value() {
    let mut generator =
        running(&envelope("(0,1)(1,1)|(2,0)"), Scaling::default().with_values(0.25, 1.25));
    generator.preempt();
    assert_near(after(&mut generator, 0.006), 0.251);
}

#[test]
fn abort_holds_and_idle_silences() {
    let mut generator = start("(0,0)(.1,1)");
    after(&mut generator, 0.05);
    let mut idled = generator.clone();
    generator.abort();
    assert_near(after(&mut generator, 1.0), 1.0 - left(0.5));
    assert_eq!(generator.envelope(), None);
    idled.idle();
    assert_eq!(after(&mut idled, 0.01), 0.0);
    idled.run();
    assert_near(after(&mut idled, 0.1), 1.0 - left(1.0));
}

#[test]
fn scales_stretch_the_curves_on_their_side_of_the_stick_point() {
    let scaling = Scaling::default().with_attack(2.0).with_release(0.5).with_smoothing(2.0);
    let mut generator = running(&envelope("(0,0)(.1,1)|(.2,0)"), scaling);
    assert_near(after(&mut generator, 0.1), 1.0 - left(0.25));
    generator.finish();
    assert_near(after(&mut generator, 0.025), (1.0 - left(0.25)) * left(0.25));
}

#[test]
fn the_function_takes_each_scaled_point() {
    let scaling =
        Scaling::default().with_scale_and_offset(0.5, 0.25).with_function(Arc::new(|y| y * y));
    assert_near(
        after(&mut running(&envelope("(0,0)(.1,1)"), scaling), 0.05),
        0.5625 - 0.5 * left(0.5),
    );
}

#[test]
fn a_loop_of_one_segment_repeats_it() {
    let shape = envelope("(0,0)(.1,1,8)|(.2,0)").with_loop(Some(0)).unwrap();
    let mut generator = running(&shape, Scaling::default());
    assert_near(after(&mut generator, 0.25), 1.0 - left(2.5 / 8.0));
    assert_near(generator.position().unwrap(), 0.05);
}

#[test]
fn a_loop_far_shorter_than_a_sample_keeps_its_time_and_its_range() {
    // A billion passes a sample: walking through them would never end.
    let shape = envelope("(0,0)(1e-14,1)(2e-14,0)|(1,0)").with_loop(Some(0)).unwrap();
    let out = render(&mut running(&shape, Scaling::default()), 1000);
    assert!(out.iter().all(|sample| (0.0..=1.0).contains(sample)));

    let points =
        (0..=1000).map(|index| Point::bent(f64::from(index) * 1e-6, f64::from(index) / 1e3, 0.0));
    let saw =
        Envelope::new(points).unwrap().with_stick(Some(1000)).unwrap().with_loop(Some(0)).unwrap();
    assert_near(render(&mut running(&saw, Scaling::default()), 48 * 100 + 12)[48 * 100 + 11], 0.25);
}

#[test]
fn skip_arrives_where_rendering_does() {
    let shape = envelope("(0,0)(.1,1,3)(.2,0)|(.3,0)").with_loop(Some(0)).unwrap();
    let mut skipped = running(&shape, Scaling::default());
    let rendered = after(&mut skipped.clone(), 2.33);
    skipped.skip(2.33);
    assert_near(rendered, skipped.value());
}
