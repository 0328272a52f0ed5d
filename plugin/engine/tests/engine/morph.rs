//! Between two slots.

use crate::rig::*;

/// The 10 ms in which a parameter takes effect.
const GLIDE: usize = 480;

fn peaks() -> Rig {
    effect("(0,0)|:(.02,1,bend:0)(.1,0)|(.2,0)").slot(
        2,
        Lane::Amp,
        "(0,0)|:(.08,.5,bend:0)(.1,0)|(.2,0)",
    )
}

#[test]
fn like_lanes_morph_point_by_point() {
    let mut rig =
        effect("(0,0)(.1,1,bend:2)").slot(2, Lane::Amp, "(0,0)(.3,.5,bend:-2)").with("morph", "50");
    assert_curve(&rig.play(BEAT, &[(0, on(60))]), 1e-6, |time| 0.75 * (time / 0.2).min(1.0));
}

#[test]
fn either_end_plays_its_slot_exactly() {
    let (plain, like, unlike) =
        ("(0,.2)(.05,.9)|(.1,.3)", "(0,.6)(.02,.4,2)|(.2,.7)", "(0,1)(.03,.2,bend:3)");
    let events = [(0, on(60)), (4000, off(60))];
    for lane in Lane::ALL {
        for [first, second] in [[plain, like], [plain, unlike], [plain, ""], ["", plain]] {
            for (morph, alone) in [("0", first), ("100", second)] {
                for rig in [instrument, || effect(ORGAN).fed(sine(440.0))] {
                    let mut both = rig()
                        .slot(2, Lane::Amp, ORGAN)
                        .lane(lane, first)
                        .slot(2, lane, second)
                        .with("morph", morph);
                    assert_eq!(
                        both.play(9600, &events),
                        rig().lane(lane, alone).play(9600, &events)
                    );
                }
            }
        }
    }
}

#[test]
fn a_loop_neither_jumps_nor_slips_at_any_rate_of_automation() {
    for gap in [1, 37, 512, 9000] {
        let mut rig = peaks();
        let mut out = rig.play(0, &[(0, on(60))]);
        for step in 0..(2 * BEAT / gap).min(3000) {
            rig.set_value(Param::Morph, (step as f64 * 0.618).fract().round());
            out.extend(rig.play(gap, &[]));
        }
        assert!(steepest(&out) < 1.0 / 960.0 + 1.0 / GLIDE as f64 + 1e-5, "{gap}");
        rig.set("morph", "50");
        rig.play(2 * 4800 - rig.now % 4800, &[]);
        assert_curve(&rig.play(4800, &[]), 1e-6, |time| 0.75 * (1.0 - (time / 0.05 - 1.0).abs()));
    }
}

#[test]
fn a_loop_of_another_length_keeps_its_share_of_the_pass() {
    let saw = |length: f64| format!("(0,0)|:({length},1,bend:0)| loop_jumps");
    let mut rig = effect(&saw(0.1)).slot(2, Lane::Amp, &saw(0.4));
    rig.play(3 * 4800 + 1200, &[(0, on(60))]);
    rig.set("morph", "100");
    assert_curve(&rig.play(9600, &[]), 1e-6, |time| 0.25 + time / 0.4);
}

#[test]
fn a_held_note_moves_with_its_stick_point() {
    let mut rig =
        effect("(0,0)(.01,.2,bend:0)|(.1,0)").slot(2, Lane::Amp, "(0,0)(.01,1,bend:0)|(.1,0)");
    rig.play(4800, &[(0, on(60))]);
    rig.set("morph", "50");
    assert_curve(&rig.play(1000, &[]), 1e-6, |time| 0.2 + 0.4 * (time / 0.01).min(1.0));
}

#[test]
fn unlike_lanes_are_crossfaded_in_time_with_each_other() {
    let mut rig = effect("(0,0)(1,1,bend:0)").slot(2, Lane::Amp, "(0,1)(.5,.5,bend:0)(1,0)");
    let mut out = rig.play(4800, &[(0, on(60))]);
    rig.set("morph", "25");
    out.extend(rig.play(BEAT, &[]));
    assert!(steepest(&out) < 1.0 / GLIDE as f64);
    assert_curve(&out[4800 + GLIDE..], 1e-6, |time| 0.75 * (time + 0.11) + 0.25 * (0.89 - time));
}

#[test]
fn a_lane_that_is_off_in_one_slot_fades_in_depth() {
    let mut rig = instrument().slot(2, Lane::Amp, ORGAN).slot(2, Lane::Freq, "(0,1)|");
    let mut out = rig.play(4800, &[(0, on(69))]);
    for (morph, key) in [("50", 75.0), ("100", 81.0), ("0", 69.0)] {
        rig.set("morph", morph);
        out.extend(rig.play(4800, &[]));
        assert_pitch(&out[out.len() - 4000..], hertz(key));
    }
    assert!(steepest(&out) <= sine_slope(VOICE, 880.0) * 1.001);
}

#[test]
fn velocity_and_modulation_morph_each_voice_alone() {
    let mut rig = instrument()
        .lane(Lane::Amp, "(0,.2)|")
        .slot(2, Lane::Amp, "(0,1)|")
        .with("morph_velocity", "50");
    let start = |key, velocity| Event::NoteOn {
        note: Note { id: Some(key), ..Note::midi(0, key as u8) },
        velocity,
    };
    let modulation = Event::Modulation { id: 81, param: Param::Morph, offset: 0.5 };
    let out = rig.play(
        BEAT,
        &[(0, start(57, 0.5)), (0, start(69, 1.0)), (0, start(81, 0.5)), (0, modulation)],
    );
    for (hertz, morph) in [(220.0, 0.25), (440.0, 0.5), (880.0, 0.75)] {
        assert_within(amplitude(&out, hertz), VOICE * (0.2 + 0.8 * morph), 1e-3);
    }
}

#[test]
fn a_shape_that_is_over_plays_on_when_it_grows_longer() {
    let mut rig = effect("(0,0)(.1,1,bend:0)").slot(2, Lane::Amp, "(0,0)(1,1,bend:0)");
    rig.play(9600, &[(0, on(60))]);
    rig.set("morph", "100");
    assert_curve(&rig.play(4800, &[])[GLIDE..], 1e-6, |time| 0.21 + time);
}

#[test]
fn a_voice_ends_up_at_the_last_of_many_steps() {
    let mut rig = instrument().lane(Lane::Amp, "(0,.2)|").slot(2, Lane::Amp, "(0,1)|");
    let mut out = rig.play(1000, &[(0, on(69))]);
    for step in 0..=100 {
        rig.set_value(Param::Morph, f64::from(step) / 200.0);
        out.extend(rig.play(7, &[]));
    }
    out.extend(rig.play(4800, &[]));
    assert!(steepest(&out) < sine_slope(0.6 * VOICE, 440.0) * 1.01);
    assert_within(peak(&out[1707 + 3 * GLIDE..]), 0.6 * VOICE, 1e-4);
}
