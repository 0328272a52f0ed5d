//! Macros, which move tied points.

use crate::rig::*;

/// The 10 ms in which a parameter takes effect.
const GLIDE: usize = 480;

/// A fall of one beat that loops, whose length macro 1 doubles or halves.
const TIED_SAW: &str = "(0,1)|:(1,0,bend:0)|(1.1,1) restarts loop_jumps macro1:time(1,1,1)";

#[test]
fn a_tied_lane_plays_as_the_moved_drawing_in_every_lane() {
    let tied = "(0,0)(.1,1)(.3,.5)|(.5,0) macro1:time(2,2,2) macro4:level(1,2,.25)";
    let events = [(0, on(60)), (BEAT, off(60))];
    for lane in Lane::ALL {
        for rig in [instrument, || effect(ORGAN).fed(sine(440.0))] {
            let mut by_ties = rig().lane(lane, tied).with_all("macro1=0.5 macro4=-1");
            let mut by_hand = rig().lane(lane, "(0,0)(.1,.75)(.5,.25)|(.7,0)");
            let [found, expected] =
                [&mut by_ties, &mut by_hand].map(|it| it.play(2 * BEAT, &events));
            assert!(difference(&found, &expected) < 1e-5, "{lane:?}");
        }
    }
}

#[test]
fn ties_apply_before_the_morph_and_the_knobs() {
    let rig =
        effect("(0,0)(.1,1,bend:0) macro1:time(1,1,1)").slot(2, Lane::Amp, "(0,0)(.4,1,bend:0)");
    let mut rig = rig.with_all("macro1=1 morph=50 amp_attack=0.5");
    assert_curve(&rig.play(BEAT, &[(0, on(60))]), 1e-6, |time| (time / 0.15).min(1.0));
}

#[test]
fn a_macro_without_a_tie_in_the_playing_slot_changes_no_sample() {
    for rig in [instrument, || effect(GATE).with_all("trigger=transport").playing_from(0.0)] {
        let [swept, still] = [1.0, 0.0].map(|depth| {
            let mut rig = rig().slot(3, Lane::Amp, TIED_SAW);
            let mut out = rig.play(100, &[(0, on(60))]);
            for step in 0..200 {
                let param = [Param::Macro1, Param::Macro2][step % 2];
                rig.set_value(param, depth * (step as f64).sin());
                out.extend(rig.play(300, &[]));
            }
            out
        });
        assert_eq!(swept, still);
    }
}

#[test]
fn a_held_note_follows_a_level_without_a_jump() {
    let mut rig = effect("(0,0)(.01,.5,bend:0)|(.1,0) macro3:level(1,1,.4)");
    rig.play(4800, &[(0, on(60))]);
    rig.set("macro3", "-1");
    assert_curve(&rig.play(1000, &[]), 1e-6, |time| 0.5 - 0.4 * (time / 0.01).min(1.0));
}

#[test]
fn a_decay_follows_any_rate_of_automation_without_a_jump() {
    for gap in [1, 37, 512, 9000] {
        let mut rig = instrument().lane(Lane::Amp, "(0,0)(.01,1,bend:0)(2,0) macro1:time(2,2,2)");
        let mut out = rig.play(1000, &[(0, on(33))]);
        for step in 0..(BEAT / gap).min(3000) {
            rig.set_value(Param::Macro1, (step as f64 * 0.618).fract().round() - 0.5);
            out.extend(rig.play(gap, &[]));
        }
        assert!(steepest(&out) < sine_slope(VOICE, 55.0) + VOICE / GLIDE as f64, "{gap}");
        rig.set("macro1", "1");
        rig.play(BEAT * 2 - rig.now, &[]);
        // One second in, on a fall of four times 1.99 s from 0.01 s on.
        assert_within(peak(&rig.play(900, &[])), VOICE * (1.0 - 0.99 / 7.96), 1e-3);
    }
}

#[test]
fn a_loop_of_a_new_length_falls_back_in_step_with_the_song() {
    let pump = || {
        let rig = effect(TIED_SAW).with_all("trigger=transport trigger_once=on time_unit=beats");
        rig.playing_from(0.0)
    };
    let (mut turned, mut fresh) = (pump(), pump().with("macro1", "-1"));
    turned.play(BEAT + BEAT / 3, &[]);
    turned.set("macro1", "-1");
    turned.play(6 * BEAT - turned.now, &[]);
    fresh.play(6 * BEAT, &[]);
    assert!(difference(&turned.play(2 * BEAT, &[]), &fresh.play(2 * BEAT, &[])) < 1e-4);
}

#[test]
fn a_cue_plays_its_slots_ties_and_still_lands() {
    let cued = |amp: &str, value: &str| {
        let rig = effect("").slot(2, Lane::Amp, amp).cued(2, 4.0..12.0, None).playing_from(0.0);
        let mut rig = rig.with_all("time_unit=beats accel_end=4 note_out=on").with("macro1", value);
        rig.play(13 * BEAT, &[]);
        rig.note_ons()
    };
    // Eight beats from 1 to 4 hold 8 × 3 / ln 4 = 17.3 beats of envelope time, so 35 passes of a half.
    let hits = (0..35).map(|k| 4.0 + pass_start(k, 35, 8.0, 4.0));
    assert_beats(&cued(TIED_SAW, "-1"), hits);
}

#[test]
fn modulation_moves_the_macros_of_each_voice_alone() {
    let mut rig =
        instrument().lane(Lane::Amp, "(0,.5)| macro2:level(0,0,.4)").with("macro2", "0.25");
    let start = |key| Event::NoteOn {
        note: Note { id: Some(key), ..Note::midi(0, key as u8) },
        velocity: 1.0,
    };
    let modulation = |id, offset| Event::Modulation { id, param: Param::Macro2, offset };
    let starts = [(0, start(57)), (0, start(69)), (0, start(81)), (0, modulation(57, -0.5))];
    rig.play(2000, &starts);
    rig.play(2000, &[(0, modulation(81, 0.25))]);
    let out = rig.play(BEAT, &[]);
    // The host's scale of 0 to 1 spans the macro's -1 to 1.
    for (hertz, value) in [(220.0, -0.75), (440.0, 0.25), (880.0, 0.75)] {
        assert_within(amplitude(&out, hertz), VOICE * (0.5 + 0.4 * value), 1e-3);
    }
}

#[test]
fn a_tie_that_is_made_or_cut_during_a_note_is_heard_at_once() {
    let (plain, tied) = ("(0,.5)|(.1,0)", "(0,.5)|(.1,0) macro1:level(0,0,.25)");
    let mut rig = effect(plain).with("macro1", "1");
    rig.play(4800, &[(0, on(60))]);
    for (text, level) in [(tied, 0.75), (plain, 0.5)] {
        rig.draw(Lane::Amp, text);
        assert_within(rig.play(4800, &[])[2 * GLIDE], level, 1e-6);
    }
}
