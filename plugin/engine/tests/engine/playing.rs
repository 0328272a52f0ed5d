//! Releases that ring out, drums that keep their pitch, and the wheel and pressure on the morph.

use crate::rig::*;

#[test]
fn more_smoothing_lengthens_a_release_that_rings_out() {
    let mut rig = instrument().lane(Lane::Amp, "(0,1)|(.5,0) rings_out").with("amp_smoothing", "4");
    let out = rig.play(5 * 48_000, &[(0, on(105)), (1000, off(105))]);
    // It falls by 48 dB in four times half a second, and ends at -100 dB.
    for seconds in [0.49, 0.51, 2.0, 4.0] {
        let level = amplitude(&out[1000 + (seconds * RATE) as usize - 240..][..480], 3520.0);
        assert_within(decibels(level / VOICE), -24.0 * seconds, 0.05);
    }
    assert_within(rig.outputs[0].0 as f64 / RATE, 1000.0 / RATE + 100.0 / 24.0, 0.03);
}

#[test]
fn an_edit_or_another_slot_does_not_chop_what_rings() {
    let ringing = "(0,1)|(.1,0,8) rings_out";
    let changes: [fn(&mut Rig); 3] = [
        |rig| rig.draw(Lane::Amp, "(0,.9)|(.1,0,8) rings_out"),
        |rig| rig.set("slot", "2"),
        |rig| rig.set("morph", "50"),
    ];
    for change in changes {
        let mut rig = effect(ringing).slot(2, Lane::Amp, ringing);
        rig.play(9700, &[(0, on(60)), (100, off(60))]);
        change(&mut rig);
        assert_curve(&rig.play(4800, &[]), 1e-5, |time| 10_f64.powf(-3.0 * (0.2 + time)));
    }
}

#[test]
fn pitch_tracking_scales_the_distance_from_c4_but_not_the_wheel() {
    for (tracking, key, heard) in [("0", 36, 60.0), ("0", 90, 60.0), ("50", 84, 72.0)] {
        let mut rig = instrument().with("pitch_tracking", tracking);
        let bend = Event::PitchBend { channel: 0, amount: 1.0 };
        assert_pitch(&rig.play(9600, &[(0, bend), (0, on(key))]), hertz(heard + 2.0));
    }
}

/// Its level is the morph.
fn morphing(rig: Rig) -> Rig {
    let rig = rig.lane(Lane::Amp, "(0,0)|(.1,0)").slot(2, Lane::Amp, "(0,1)|(.1,0)");
    rig.with_all("morph_wheel=50 morph_pressure=25")
}

#[test]
fn the_wheel_and_pressure_add_to_the_effects_morph() {
    let pressure = Event::Pressure { note: Note::channel(0), amount: 1.0 };
    let events =
        [(0, controller(1, 0.5)), (0, on(60)), (1000, pressure), (2000, controller(121, 0.0))];
    let gains = morphing(effect("")).play(3000, &events);
    assert_eq!([gains[0], gains[1999], gains[2999]], [0.25, 0.5, 0.0]);
}

#[test]
fn pressure_leads_the_morph_of_its_own_note_and_the_wheel_that_of_all() {
    let member = |channel, key| Event::NoteOn { note: Note::midi(channel, key), velocity: 1.0 };
    for (mpe, pressed) in [("off", Note::midi(0, 69)), ("on", Note::channel(1))] {
        let [first, second] = if mpe == "on" { [1, 2] } else { [0, 0] };
        let pressure = Event::Pressure { note: pressed, amount: 1.0 };
        let events = [
            (0, member(first, 69)),
            (0, member(second, 76)),
            (100, controller(1, 1.0)),
            (200, pressure),
        ];
        let out = morphing(instrument()).with("mpe", mpe).play(12_000, &events);
        assert_within(amplitude(&out[2400..], 440.0), 0.75 * VOICE, 1e-4);
        assert_within(amplitude(&out[2400..], hertz(76.0)), 0.5 * VOICE, 1e-4);
    }
}
