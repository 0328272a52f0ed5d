use super::*;

#[test]
fn a_loop_that_jumps_is_a_saw_without_drift() {
    // 0.1 s is not a whole number of samples here.
    let rate = 44_101.0;
    let mut generator = Generator::new(rate);
    generator.reset_envelope(
        &envelope("(0,1)|:(.1,0,bend:0)|(.2,0) loop_jumps"),
        Scaling::default(),
        None,
    );
    for (sample, value) in render(&mut generator, 20 * 44_101).into_iter().enumerate() {
        let phase = (10 * (sample + 1) % 44_101) as f64 / rate;
        assert_near(value, if phase == 0.0 { 0.0 } else { 1.0 - phase });
    }
}

#[test]
fn every_pass_is_like_the_first_at_any_smoothing() {
    let shape = envelope("(0,0)(.1,1)|:(.2,0)(.3,.5)|(.4,0) loop_jumps");
    let mut generator = running(&shape, Scaling::default().with_smoothing(4.0));
    render(&mut generator, 4800);
    for _ in 0..5 {
        assert_near(after(&mut generator, 0.05), (1.0 - left(0.25)) * left(0.125));
        after(&mut generator, 0.15);
    }
}

#[test]
fn an_envelope_that_restarts_does_so_however_it_is_retriggered() {
    let shape = envelope("(0,0)(1,1,bend:0) restarts");
    let mut generator = running(&shape, Scaling::default());
    after(&mut generator, 0.5);
    generator.run();
    assert_near(after(&mut generator, 0.25), 0.25);
    generator.reset_envelope(&shape, Scaling::default(), None);
    assert_near(after(&mut generator, 0.125), 0.125);
}

#[test]
fn both_words_are_written_and_read() {
    let text = "[(0, 1) |: (1, 0) | restarts loop_jumps]";
    let read = envelope(text);
    assert!(read.restarts() && read.loop_jumps());
    assert_eq!(read.to_string(), text);
    assert_eq!(read, envelope("(0,1)|:(1,0)| loop_jumps restarts"));
    assert_ne!(read, envelope("(0,1)|:(1,0)| restarts"));
}
