use envelope_core::Morph;

use super::*;

const FROM: &str = "(0,0)(.1,1,2)|:(.2,.2,bend:3)(.3,.8,1)|(.5,0,bend:0)(.6,.1) loop_jumps";
const TO: &str = "(0,.5)(.3,.6,4)|:(.35,0,bend:-1)(.7,1,.5)|(.8,.4,bend:0)(1,.3) loop_jumps";
const HALFWAY: &str =
    "(0,.25)(.2,.8,3)|:(.275,.1,bend:1)(.5,.9,.75)|(.65,.2,bend:0)(.8,.2) loop_jumps";

#[track_caller]
fn assert_same(a: &mut Generator, b: &mut Generator, samples: usize) {
    for (a, b) in render(a, samples).into_iter().zip(render(b, samples)) {
        assert_near(a, b.into());
    }
}

#[test]
fn a_morph_plays_as_the_envelope_between() {
    let (from, to) = (envelope(FROM), envelope(TO));
    let (mut morphed, mut between) = (Generator::new(RATE), start(HALFWAY));
    morphed.reset_morph(Morph::new(&from, &to, 0.5).unwrap(), Scaling::default());
    assert_same(&mut morphed, &mut between, 60_000);
    assert_near(morphed.finish(), between.finish());
    assert_same(&mut morphed, &mut between, 20_000);
}

#[test]
fn only_like_envelopes_morph() {
    let plain = envelope("(0,0)(1,1)|(2,0)");
    for unlike in [
        "(0,0)(1,1)|",
        "(0,0)(1,1)(2,0)",
        "(0,0)|:(1,1)|(2,0)",
        "(0,0)(1,1)|(2,0,bend:0)",
        "(0,0)(1,1)|(2,0,inf)",
    ] {
        assert!(Morph::new(&plain, &envelope(unlike), 0.5).is_none(), "{unlike}");
    }
    let like = envelope("(0,0,bend:1)(3,2,0)|(4,0,2) restarts");
    for (amount, end) in [(-1.0, &plain), (f64::NAN, &plain), (1.0, &like), (7.0, &like)] {
        assert_eq!(Morph::new(&plain, &like, amount).unwrap().to_envelope().as_ref(), Ok(end));
    }
}

#[test]
fn a_note_keeps_its_time_when_a_point_moves_past_it() {
    let (from, to) = (envelope("(0,0)(.1,1,bend:0)(1,0)"), envelope("(0,0)(.5,1,bend:0)(1,0)"));
    let mut generator = running(&from, Scaling::default());
    after(&mut generator, 0.2);
    generator.follow_morph(Morph::new(&from, &to, 0.75).unwrap());
    assert_near(after(&mut generator, 0.1), 0.75);
}

#[test]
fn an_early_release_goes_on_from_where_it_began() {
    let (from, to) = (envelope("(0,0)(1,1,bend:0)|(2,0)"), envelope("(0,0)(1,.1,bend:0)|(3,0)"));
    let mut generator = running(&from, Scaling::default());
    after(&mut generator, 0.2);
    generator.finish();
    after(&mut generator, 0.5);
    generator.follow_morph(Morph::new(&from, &to, 1.0).unwrap());
    assert_near(after(&mut generator, 0.5), 0.1);
}

#[test]
fn a_joined_note_is_where_it_would_have_been() {
    let scaling = Scaling::default().with_attack(2.0).with_release(0.5);
    for text in [FROM, "(0,0)(.1,1,bend:2)|(.5,0)", "(0,1)(.4,0,bend:-3)", "(0,1)|(.5,0,bend:1)"] {
        for (held, released) in
            [(0.0, None), (0.05, None), (1.75, None), (0.05, Some(0.05)), (1.75, Some(0.125))]
        {
            let (shape, mut joined) = (envelope(text), Generator::new(RATE));
            let mut played = running(&shape, scaling.clone());
            render(&mut played, (held * RATE) as usize);
            if let Some(seconds) = released {
                played.finish();
                after(&mut played, seconds);
            }
            joined.join_morph(Morph::from(&shape), scaling.clone(), held, released);
            assert_same(&mut joined, &mut played, 4000);
        }
    }
}
