//! Every trigger and every pass plays what is drawn.

use crate::rig::*;

#[test]
fn a_line_that_restarts_pumps_on_every_beat() {
    let rig = effect("(0,0)(1,1,bend:0) restarts")
        .with("time_unit", "beats")
        .with("trigger", "transport");
    let out = rig.playing_from(0.0).play(5 * BEAT, &[]);
    out.chunks(BEAT).for_each(|beat| assert_curve(beat, 1e-6, |time| 2.0 * time));
}

#[test]
fn a_lane_restarts_alone() {
    let mut rig = effect("(0,0)(1,1,bend:0)").lane(Lane::Filter, "(0,0)(1,1,bend:0) restarts");
    rig.play(BEAT, &[(0, on(60))]);
    assert_curve(&rig.play(100, &[(0, on(60))]), 1e-6, |time| 0.5 + 0.5 * time);
    rig.set("output", "filter");
    assert_curve(&rig.play(100, &[(0, on(60))]), 1e-6, |time| time);
}

#[test]
fn declick_softens_the_jump_of_a_loop() {
    let mut rig = effect("(0,1)|:(.1,0,bend:0)|(.2,0) loop_jumps").with("declick", "1");
    let out = rig.play(BEAT, &[(0, on(60))]);
    assert!(steepest(&out) <= ROUNDED / 48.0 + 1e-6);
    assert_curve(&out[4 * 4800 + 96..5 * 4800 - 1], 1e-5, |time| 0.98 - 10.0 * time);
}

#[test]
fn kicks_at_a_fixed_phase_are_alike_also_when_they_overlap() {
    for (mode, wave, gap) in [
        ("poly", "sine", 6001),
        ("mono", "sine", 6001),
        ("poly", "noise", 3007),
        ("legato", "saw", 30_011),
    ] {
        let mut rig = instrument()
            .with("declick", "1")
            .with("fixed_phase", "on")
            .with("voice_mode", mode)
            .with("wave", wave)
            .lane(Lane::Amp, "(0,0)(.001,1,bend:0)(.5,0,bend:-2)")
            .lane(Lane::Freq, "(0,1)(.06,.5) restarts");
        let kicks: Vec<_> =
            (0..8).map(|_| rig.play(gap, &[(0, on(36)), (gap - 1, off(36))])).collect();
        kicks.iter().for_each(|kick| assert_within(likeness(&kicks[0], kick), 1.0, 1e-3));
    }
}

#[test]
fn a_fast_loop_passes_through_a_ratio_of_0_without_a_tick() {
    for lane in [
        "(0,1)|:(.005,0,bend:0)(.01,1)|",
        "(0,1)|:(.02,0,bend:0)| loop_jumps",
        "(0,1)|:(.01,0,0)(.02,1)|",
    ] {
        let mut rig = instrument().with("freq_scale", "ratio").lane(Lane::Freq, lane);
        let out = rig.play(BEAT, &[(0, on(69))]);
        assert!(steepest(&out) <= sine_slope(VOICE, 440.0) * 1.001, "{lane}");
    }
}

#[test]
fn speed_multiplies_the_time_of_every_lane() {
    let mut rig = effect("(0,0)(1,1,bend:0)").with("speed", "4");
    assert_curve(&rig.play(BEAT / 2, &[(0, on(60))]), 1e-6, |time| 4.0 * time);
}
