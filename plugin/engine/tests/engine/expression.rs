//! Velocity, wheels, per-note values and automation on notes that sound.

use crate::rig::*;

const NOTE: Note = Note { id: Some(7), ..Note::midi(0, 69) };
const STRIKE: (usize, Event) = (0, Event::NoteOn { note: NOTE, velocity: 1.0 });

#[test]
fn velocity_scales_the_level_by_the_chosen_share() {
    for (share, level) in [("0", 1.0), ("50", 0.625), ("100", 0.25)] {
        let out = instrument()
            .with("velocity", share)
            .play(4800, &[(0, Event::NoteOn { note: NOTE, velocity: 0.25 })]);
        assert_within(peak(&out) / VOICE, level, 0.001);
    }
}

#[test]
fn the_wheel_bends_its_own_channel_by_the_range() {
    for (channel, position, key) in [(0, 16_383, 76.0), (0, 0, 62.0), (0, 8192, 69.0), (1, 0, 69.0)]
    {
        let out = instrument()
            .with("bend_range", "7")
            .play(4800, &[STRIKE, (100, Event::pitch_wheel(channel, position))]);
        assert_pitch(&out[600..], hertz(key));
    }
}

#[test]
fn in_mpe_a_note_takes_its_own_wheel_and_the_managers() {
    let events = [
        (0, Event::PitchBend { channel: 3, amount: 0.25 }),
        (0, Event::NoteOn { note: Note::midi(3, 69), velocity: 1.0 }),
        (0, Event::PitchBend { channel: 4, amount: 1.0 }),
        (4800, Event::PitchBend { channel: 0, amount: -1.0 }),
    ];
    let out = instrument().with("mpe", "on").play(9600, &events);
    assert_pitch(&out[..4800], hertz(81.0));
    assert_pitch(&out[5300..], hertz(79.0));
}

#[test]
fn tuning_volume_and_pan_belong_to_one_note() {
    let mut rig = instrument();
    let left = rig.play(
        16_384,
        &[
            STRIKE,
            (0, on(45)),
            (0, Event::Tuning { note: NOTE, semitones: 12.0 }),
            (0, Event::Volume { note: NOTE, gain: 0.5 }),
            (0, Event::Pan { note: NOTE, pan: 1.0 }),
        ],
    );
    assert_within(amplitude(&left, 880.0), 0.0, 1e-4);
    assert_within(amplitude(&rig.right, 880.0), VOICE * 0.5 * 2_f64.sqrt(), 1e-4);
    assert_within(amplitude(&left, 110.0), VOICE, 1e-4);
}

#[test]
fn modulation_moves_one_voices_depth_and_replaces_the_shared_one() {
    let mut rig = instrument();
    let mut modulated = rig.settings.clone();
    modulated.set(Param::Amp1, 1.5);
    rig.engine.set_modulated_settings(&modulated, &rig.settings);
    // The range of amp1 is 2.
    let out = rig.play(
        16_384,
        &[STRIKE, (0, on(45)), (0, Event::Modulation { id: 7, param: Param::Amp1, offset: -0.25 })],
    );
    assert_within(amplitude(&out, 440.0) / VOICE, 0.5, 0.001);
    assert_within(amplitude(&out, 110.0) / VOICE, 1.5, 0.001);
}

#[test]
fn modulation_stretches_one_voices_time() {
    let slowest = Event::Modulation { id: 7, param: Param::AmpAttack, offset: 0.5 };
    let out =
        instrument().lane(Lane::Amp, "(0,0)(.1,1,bend:0)|").play(38_400, &[STRIKE, (0, slowest)]);
    assert_within(peak(&out[38_300..]) / VOICE, 0.5, 0.003);
}

#[test]
fn automation_reaches_a_sounding_note_without_a_step() {
    for (id, text) in [("amp1", "0.25"), ("gain", "-12.04")] {
        let mut rig = instrument();
        let mut out = rig.play(1090, &[(0, on(33))]);
        rig.set(id, text);
        out.extend(rig.play(2000, &[]));
        assert!(steepest(&out) < sine_slope(VOICE, 55.0) + VOICE / 480.0);
        assert_within(peak(&out[1600..]) / VOICE, 0.25, 0.003);
    }
}
