//! Back-to-back notes on one key, whose off comes after the next on.

use crate::rig::*;

const SHAPE: &str = "(0,0)(.01,1,bend:0)(.02,.5)|(.03,0)";

fn rigs() -> Vec<Rig> {
    let modes = ["poly", "mono", "legato"].into_iter().flat_map(|mode| {
        ["continue", "restart"]
            .map(|retrigger| instrument().with("voice_mode", mode).with("retrigger", retrigger))
    });
    modes.chain([effect(SHAPE)]).map(|rig| rig.lane(Lane::Amp, SHAPE)).collect()
}

#[test]
fn the_off_belongs_to_the_older_note() {
    let note = |id| Note { id, ..Note::midi(0, 69) };
    let start = |id| Event::NoteOn { note: note(id), velocity: 1.0 };
    for [older, newer, ended] in
        [[None; 3], [Some(1), Some(2), Some(1)], [Some(1), Some(2), None], [Some(69); 3]]
    {
        let (next, end) = ((2000, start(newer)), (2000, Event::NoteOff { note: note(ended) }));
        for (mut late, mut early) in rigs().into_iter().zip(rigs()) {
            let out = late.play(9600, &[(0, start(older)), next, (2000, controller(1, 0.5)), end]);
            assert!(peak(&out[9000..]) > 0.1);
            assert_eq!(out, early.play(9600, &[(0, start(older)), end, next]));
            let end = Event::NoteOff { note: note(newer) };
            assert_eq!(peak(&late.play(4800, &[(0, end)])[2400..]), 0.0);
        }
    }
}

#[test]
fn a_note_of_no_length_does_not_hang() {
    let lone = [(100, on(69)), (100, off(69))];
    let after_another = [(0, on(69)), (100, on(69)), (100, off(69)), (100, off(69))];
    let twice = [(100, on(69)), (100, off(69)), (100, on(69)), (100, off(69))];
    for events in [&lone[..], &after_another, &twice] {
        for mut rig in rigs() {
            assert_eq!(peak(&rig.play(4800, events)[2400..]), 0.0);
            assert_eq!(rig.status, Status::Idle);
        }
    }
}

#[test]
fn a_block_may_be_split_between_the_on_and_the_off() {
    for mut rig in rigs() {
        rig.play(2000, &[(0, on(69))]);
        rig.play(0, &[(0, on(69))]);
        assert!(peak(&rig.play(9600, &[(0, off(69))])[9000..]) > 0.1);
    }
}
