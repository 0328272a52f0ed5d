//! What a controller says about itself, and MPE's channels.

use crate::rig::*;

fn register(rig: &mut Rig, channel: u8, parameter: u8, data: &[(u8, u8)]) {
    let message = |&(number, value): &(u8, u8)| {
        (0, Event::Controller { channel, number, value: f32::from(value) / 127.0 })
    };
    rig.play(0, &[(101, 0), (100, parameter)].iter().chain(data).map(message).collect::<Vec<_>>());
}

/// Holds the pitch of an A on `channel`, with these wheels at the top, to `semitones` above it.
#[track_caller]
fn assert_bend(rig: &mut Rig, channel: u8, wheels: &[u8], semitones: f64) {
    rig.engine.reset();
    let mut events: Vec<_> =
        wheels.iter().map(|&channel| (0, Event::PitchBend { channel, amount: 1.0 })).collect();
    events.push((0, Event::NoteOn { note: Note::midi(channel, 45), velocity: 1.0 }));
    assert_pitch(&rig.play(4800, &events), hertz(45.0 + semitones));
}

#[test]
fn a_channel_takes_its_bend_range_until_the_parameter_changes() {
    let mut rig = instrument();
    register(&mut rig, 2, 0, &[(6, 12), (38, 50)]);
    assert_bend(&mut rig, 2, &[2], 12.5);
    assert_bend(&mut rig, 0, &[0], 2.0);
    rig.set("bend_range", "3");
    assert_bend(&mut rig, 2, &[2], 3.0);
}

#[test]
fn data_for_other_parameters_is_left_alone() {
    let mut rig = instrument();
    register(&mut rig, 0, 0, &[(99, 0), (98, 0), (6, 12)]);
    register(&mut rig, 0, 1, &[(6, 12)]);
    register(&mut rig, 0, 0, &[(101, 127), (100, 127), (6, 12)]);
    assert_bend(&mut rig, 0, &[0], 2.0);
}

#[test]
fn the_configuration_message_sets_up_both_zones() {
    let mut rig = instrument();
    register(&mut rig, 0, 6, &[(6, 15)]);
    assert_bend(&mut rig, 15, &[0, 15], 50.0);
    register(&mut rig, 15, 6, &[(6, 3)]);
    register(&mut rig, 1, 0, &[(6, 24)]);
    assert_bend(&mut rig, 11, &[0, 11, 15], 26.0);
    assert_bend(&mut rig, 12, &[0, 12], 48.0);
    assert_bend(&mut rig, 12, &[15], 2.0);
    register(&mut rig, 0, 6, &[(6, 0)]);
    assert_bend(&mut rig, 1, &[0, 1], 2.0);
}

#[test]
fn a_released_note_keeps_its_own_bend_and_follows_the_managers() {
    let mut rig = instrument().with("mpe", "on").lane(Lane::Amp, "(0,1)|(9,0,bend:0)");
    let (note, wheel) = (Note::midi(1, 69), |channel, amount| Event::PitchBend { channel, amount });
    rig.play(
        1000,
        &[
            (0, wheel(1, 0.25)),
            (0, Event::NoteOn { note, velocity: 1.0 }),
            (900, Event::NoteOff { note }),
        ],
    );
    assert_pitch(&rig.play(4800, &[(0, wheel(1, -0.5))]), 880.0);
    assert_pitch(&rig.play(4800, &[(0, wheel(0, 1.0))])[480..], hertz(83.0));
}
