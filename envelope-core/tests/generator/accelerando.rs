use envelope_core::{Accelerando, Clock, Point};

use super::*;

#[test]
fn almost_no_change_of_speed_is_still_accurate() {
    for change in [0.0, 1e-15, -1e-12, 1e-9] {
        // To first order, the mean speed over the ramp is 2 + change / 2.
        let accelerando = Accelerando::new(2.0, 2.0 + change, 4.0).unwrap();
        assert!((accelerando.elapsed(4.0) - 4.0 / (2.0 + change / 2.0)).abs() < 1e-14);
        assert!((accelerando.travelled(accelerando.elapsed(3.0)) - 3.0).abs() < 1e-14);
    }
}

#[test]
fn an_event_may_straddle_either_end_of_the_ramp() {
    let accelerando = Accelerando::new(1.0, 2.0, 4.0).unwrap();
    assert_near(accelerando.accelerated_duration(3.0, 2.0), 4.0 * (8.0_f64 / 7.0).ln() + 0.5);
    assert_near(accelerando.accelerated_duration(-1.0, 2.0), 1.0 + 4.0 * 1.25_f64.ln());
}

#[test]
fn speed_is_linear_in_envelope_time() {
    let accelerando = Accelerando::new(1.0, 2.0, 4.0).unwrap();
    for (position, speed) in [(-1.0, 1.0), (2.0, 1.5), (9.0, 2.0)] {
        assert_near(accelerando.speed(accelerando.elapsed(position)), speed);
    }
}

#[test]
fn speeds_and_length_must_be_positive() {
    for (start, end, length) in
        [(0.0, 1.0, 1.0), (1.0, -1.0, 1.0), (1.0, 1.0, 0.0), (f64::NAN, 1.0, 1.0)]
    {
        assert_eq!(Accelerando::new(start, end, length), None);
    }
}

#[test]
fn a_change_of_tempo_and_the_accelerando_multiply() {
    let accelerando = Accelerando::new(1.0, 2.0, 4.0).unwrap();
    let line = Envelope::new([Point::new(0.0, 0.0), Point::bent(4.0, 1.0, 0.0)]).unwrap();
    let (mut generator, mut clock) =
        (running(&line, Scaling::default()), Clock::new(accelerando, 2.0 / RATE));
    let mut out = vec![0.0; 24_000];
    for beats_a_second in [2.0, 1.0] {
        clock.configure(accelerando, beats_a_second / RATE);
        generator.render_warped(&mut out, &clock);
        clock.advance(out.len());
    }
    assert_near(clock.elapsed(), 1.5);
    assert_near(out[23_999], (1.5_f64 / 4.0).exp_m1());
}

#[test]
fn settling_takes_real_time_at_any_speed() {
    let clock = Clock::new(Accelerando::new(4.0, 4.0, 1.0).unwrap(), 1.0 / RATE);
    let mut out = vec![0.0; 1200 + 288];
    start("(0,1)(.1,0,4)").render_warped(&mut out, &clock);
    assert_near(out[1199 + 288], left(0.25) * 0.001);
}
