//! Changes to a note that sounds.

use super::*;

#[test]
fn a_new_range_acts_at_once_even_after_a_flat_one() {
    for before in [1.0, 0.0] {
        let mut generator =
            running(&envelope("(0,0)(.1,1)"), Scaling::default().with_values(0.0, before));
        after(&mut generator, 0.025);
        generator.set_scaling(Scaling::default().with_values(1.0, 0.5));
        assert_near(after(&mut generator, 0.025), 0.5 + 0.5 * left(0.5));
    }
}

#[test]
fn a_new_release_scale_stretches_what_is_left() {
    let mut generator = start("(0,1)|(.1,0)");
    generator.finish();
    after(&mut generator, 0.025);
    generator.set_scaling(Scaling::default().with_release(4.0));
    assert_near(after(&mut generator, 0.1), left(0.5));
}

#[test]
fn a_held_note_follows_the_edited_curve() {
    let mut generator = start("(0,0)(.1,1)|(.2,0)");
    after(&mut generator, 0.025);
    generator.replace_envelope(&envelope("(0,0)(.2,.5)|(.3,0)"));
    assert_near(after(&mut generator, 0.025), 0.5 - 0.5 * left(0.25));
}

#[test]
fn a_stuck_note_stays_stuck_and_takes_the_new_level() {
    let mut generator = start("(0,0)(.01,1)|(.2,0)");
    after(&mut generator, 0.5);
    generator.replace_envelope(&envelope("(0,0)(.01,1)(9,.25)|(10,0)"));
    assert_near(render(&mut generator, 1)[0], 0.25);
    assert_eq!(generator.position(), Some(9.0));
}

#[test]
fn no_edit_leaves_a_finished_note_hanging() {
    for edited in ["(0,1)(5,1)|(5.1,0)", "(0,0)|", "(0,1)(.01,0)"] {
        let mut generator = start("(0,1)(1,1)");
        generator.finish();
        after(&mut generator, 0.1);
        generator.replace_envelope(&envelope(edited));
        assert_eq!(after(&mut generator, 0.2), 0.0, "{edited}");
    }
}

#[test]
fn a_stuck_note_goes_on_when_the_stick_point_is_removed() {
    let mut generator = start("(0,1)(.1,1)|(.2,0)");
    after(&mut generator, 0.5);
    generator.replace_envelope(&envelope("(0,1)(.1,1)(.2,0)"));
    assert_near(after(&mut generator, 0.05), left(0.5));
}

#[test]
fn at_rest_it_holds_the_new_last_value() {
    let mut generator = Generator::new(RATE);
    generator.replace_envelope(&envelope("(0,0)(1,.75)"));
    assert_eq!(render(&mut generator, 3), [0.75; 3]);
}
