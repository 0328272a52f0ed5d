//! Repeat: further passes play the first one's audio.

use fearless_simd::Level;

use crate::rig::*;

/// Open throughout, with a pass of one beat.
const OPEN: &str = "(0,1)|:(1,1)|(1.01,1)";

/// Each sample says which one it is.
fn numbered() -> Box<dyn Fn(usize) -> f32> {
    Box::new(|at| at as f32)
}

fn repeater(mode: &str) -> Rig {
    effect(OPEN).with("time_unit", "beats").with("repeat", mode).fed(numbered())
}

#[track_caller]
fn assert_plays(out: &[f32], source: impl Fn(usize) -> usize) {
    out.iter().enumerate().for_each(|(at, &sample)| assert_eq!(sample, source(at) as f32, "{at}"));
}

#[test]
fn each_pass_plays_the_first_until_the_release_and_the_next_trigger_records_anew() {
    let events = [(100, on(60)), (100 + BEAT * 5 / 2, off(60)), (4 * BEAT, on(60))];
    for block in [77, 512] {
        let mut rig = repeater("forward");
        rig.block = block;
        assert_plays(&rig.play(6 * BEAT, &events), |at| match at {
            _ if at >= 4 * BEAT => 4 * BEAT + at % BEAT,
            _ if (100..100 + BEAT * 5 / 2).contains(&at) => 100 + (at - 100) % BEAT,
            _ => at,
        });
    }
}

#[test]
fn in_reverse_a_shorter_pass_ends_on_the_slices_start() {
    let mut rig = repeater("reverse").with_all("accel_steps=on accel_end=2 accel_length=4");
    assert_plays(&rig.play(4 * BEAT, &[(0, on(60))]), |at| match at / BEAT {
        0 => at,
        1 => BEAT - 1 - at % BEAT,
        _ => BEAT / 2 - 1 - at % (BEAT / 2),
    });
}

#[test]
fn a_longer_pass_plays_what_came_next_and_in_reverse_waits() {
    let slowing = "accel_steps=on accel_start=2 accel_end=1 accel_length=1";
    let out = repeater("forward").with_all(slowing).play(BEAT * 5 / 2, &[(0, on(60))]);
    assert_plays(&out[BEAT / 2..], |at| at % BEAT);
    let out = repeater("reverse").with_all(slowing).play(BEAT * 3 / 2, &[(0, on(60))]);
    assert_plays(&out[BEAT / 2..], |at| if at < BEAT / 2 { 0 } else { BEAT - 1 - at });
}

#[test]
fn playback_that_starts_inside_a_build_records_its_first_whole_pass() {
    let rig = repeater("forward")
        .with_all("trigger=transport accel_scope=song accel_stops=on accel_length=16");
    let out = rig.playing_from(2.5).play(3 * BEAT, &[]);
    assert_plays(&out, |at| if at < BEAT / 2 { at } else { BEAT / 2 + (at - BEAT / 2) % BEAT });
}

#[test]
fn a_slice_of_four_seconds_stays_whole_at_any_rate_and_beyond_that_is_live() {
    for rate in [44_100, 192_000] {
        let rig = Rig::new(Product::Effect, rate as f64, Level::new())
            .lane(Lane::Amp, "(0,1)|:(5,1)|(6,1)");
        let out = rig
            .with_all("declick=0 repeat=forward")
            .fed(numbered())
            .play(15 * rate, &[(0, on(60))]);
        assert_plays(&out, |at| if at % (5 * rate) < 4 * rate { at % (5 * rate) } else { at });
    }
}

#[test]
fn seams_and_the_return_do_not_click() {
    for mode in ["forward", "reverse"] {
        let rig = repeater(mode)
            .with_all("declick=3 accel_end=8 accel_length=8 accel_land=on accel_stops=on");
        let (mut rig, input) = (rig.fed(Box::new(|at| 0.5 * sine(110.0)(at))), sine(110.0));
        let out = rig.play(9 * BEAT, &[(5000, on(60))]);
        assert!(peak_above(&out, 3000.0) < -55.0, "{mode}: {}", peak_above(&out, 3000.0));
        assert!((8 * BEAT + 5240..9 * BEAT).all(|at| out[at] == 0.5 * input(at)));
    }
}

/// The recordings go round a ring of under 5 s, so its end falls at many places in them.
#[test]
fn every_slice_of_a_long_performance_is_whole() {
    const HELD: usize = 2 * BEAT + 1237;
    for mode in ["forward", "reverse"] {
        let keys = Vec::from_iter((0..30).map(|key| (key * HELD, on(60))));
        assert_plays(&repeater(mode).play(30 * HELD, &keys), |at| match at % HELD {
            age if age < BEAT => at,
            age if mode == "forward" => at - age + age % BEAT,
            age => at - age + BEAT - 1 - age % BEAT,
        });
    }
}
