//! What the engine must remember, and what it must end.

use std::sync::Arc;

use crate::rig::*;

fn bank() -> Rig {
    effect("(0,1)")
        .slot(2, Lane::Amp, "(0,.5)")
        .slot(3, Lane::Amp, "(0,.25)")
        .with("slot_keys", "select")
}

fn level(rig: &mut Rig, events: &[(usize, Event)]) -> f32 {
    rig.play(1000, events)[999]
}

#[test]
fn a_slot_chosen_while_stopped_survives_a_reset_and_one_played_does_not() {
    let mut rig = bank();
    assert_eq!(level(&mut rig, &[(0, on(37))]), 0.5);
    rig = rig.playing_from(0.0);
    assert_eq!(level(&mut rig, &[(0, on(38))]), 0.25);
    rig.engine.reset();
    assert_eq!(level(&mut rig, &[]), 0.5);

    // The monitor is what a project saves, and what outlives an activation.
    let mut reopened = bank();
    reopened.monitor.set_chosen_slot(rig.monitor.chosen_slot());
    assert_eq!(level(&mut reopened, &[]), 0.5);
    reopened.engine = Engine::new(Product::Effect, RATE, Arc::clone(&reopened.monitor));
    reopened.engine.set_document(&rig.document);
    reopened.set("declick", "0");
    assert_eq!(level(&mut reopened, &[]), 0.5);

    for (slot, expected) in [("3", 0.25), ("1", 1.0)] {
        rig.set("slot", slot);
        assert_eq!((level(&mut rig, &[]), rig.monitor.chosen_slot()), (expected, None));
    }
}

#[test]
fn the_pedal_holds_the_effect() {
    let (down, up) = (controller(64, 1.0), controller(64, 0.0));
    let play = |events: &[(usize, Event)]| held_span(&effect(HELD).play(5000, events));
    assert_eq!(play(&[(100, on(60)), (200, down), (300, off(60)), (2000, up)]), Some((100, 1999)));
    assert_eq!(play(&[(0, down), (100, on(60)), (200, up), (300, off(60))]), Some((100, 299)));
    assert_eq!(play(&[(100, on(60)), (300, off(60)), (400, down)]), Some((100, 299)));
    let silenced = [(0, down), (100, on(60)), (300, off(60)), (900, controller(120, 0.0))];
    assert_eq!(play(&silenced), Some((100, 899)));
}

#[test]
fn a_controller_is_left_on_the_lanes_resting_value() {
    type Ending = fn(&mut Rig);
    let endings: [(&str, Ending); 5] = [
        ("bypass", |rig| rig.set("bypass", "on")),
        ("off", |rig| rig.set("amp_cc", "off")),
        ("number", |rig| rig.set("amp_cc", "11")),
        ("channel", |rig| rig.set("cc_channel", "2")),
        ("lane off", |rig| rig.draw(Lane::Amp, "")),
    ];
    for (name, end) in endings {
        let mut rig = effect("(0,0)(.4,0)(.5,1)").with("trigger", "transport").with("amp_cc", "7");
        rig = rig.playing_from(0.0);
        rig.play(4800, &[]);
        rig.outputs.clear();
        end(&mut rig);
        rig.play(4 * BEAT, &[]);
        let volumes = rig.outputs.iter().filter_map(|(_, output)| match output {
            Output::Controller { channel: 0, number: 7, value } => Some(*value),
            _ => None,
        });
        assert_eq!(volumes.collect::<Vec<_>>(), [127], "{name}");
    }
}

#[test]
fn a_soft_repeat_goes_on_from_its_level_and_comes_to_its_own() {
    let soft = Event::NoteOn { note: Note::midi(0, 93), velocity: 0.2 };
    for (amp, sustain) in
        [("(0,0)(.003,1)(.5,.5,bend:0)|(4,0)", 0.5), ("(0,0)(.3,1,bend:0)|(4,0,bend:0)", 1.0)]
    {
        let mut rig = instrument().lane(Lane::Amp, amp).with("velocity", "100");
        let before = rig.play(16_800, &[(0, on(93)), (16_000, off(93))]);
        let after = rig.play(48_000, &[(0, soft)]);
        let fall = decibels(peak(&after[480..600]) / peak(&before[16_680..]));
        assert_within(fall, 0.0, 0.5);
        assert_within(peak(&after[40_000..]), 0.2 * sustain * VOICE, 1e-4);
    }
}

#[test]
fn a_soft_trigger_does_not_lift_a_duck_at_once() {
    let soft = Event::NoteOn { note: Note::midi(0, 60), velocity: 0.2 };
    let mut rig = effect("(0,1)(.1,0,bend:0)(.4,0)(.5,1)").with("velocity", "100");
    let gains = rig.play(12_000, &[(0, on(60)), (9600, soft)]);
    assert!(gains[9600 + 480] < 0.02);
}

fn glider() -> Rig {
    instrument().with("voice_mode", "mono").with("portamento", "4000").playing_from(0.0)
}

#[test]
fn in_mono_a_note_glides_from_the_pitch_that_was_reached() {
    // Two octaves in four seconds, of which one second is heard. The release adds 28 ms.
    let events = [(0, on(57)), (100, on(81)), (200, off(57)), (48_100, off(81)), (60_000, on(63))];
    let sound = glider().play(64_800, &events);
    assert_within(12.0 * (frequency(&sound[60_000..]) / hertz(63.17)).log2(), 0.0, 0.02);
}

#[test]
fn after_a_stop_or_a_seek_the_first_note_does_not_glide() {
    let long_release = "(0,1)|(9,0,bend:0)";
    for (amp, mode) in [(ORGAN, "mono"), (long_release, "mono"), (ORGAN, "poly")] {
        for is_stop in [false, true] {
            let mut rig = glider().lane(Lane::Amp, amp).with("voice_mode", mode);
            rig.play(9600, &[(0, on(57)), (100, off(57))]);
            rig = if is_stop { rig.hosted(|_| stopped(120.0)) } else { rig.playing_from(32.0) };
            assert_pitch(&rig.play(4800, &[(0, on(81))]), 880.0);
        }
    }
}
