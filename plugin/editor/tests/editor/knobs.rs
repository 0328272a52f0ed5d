//! The parameters' controls, and the gestures that hosts record from them.

use egui::{Modifiers, vec2};
use stickpoint_sound::{Lane, Param, Product};

use crate::fake_shell::Call;
use crate::rig::{ADSR, Rig, gesture};
use crate::take::{Take, sample};

#[track_caller]
fn assert_one_gesture(rig: &Rig, param: Param) {
    let calls = rig.calls();
    let [Call::Begin(first), sets @ .., Call::End(last)] = &calls[..] else { panic!("{calls:?}") };
    assert_eq!([*first, *last], [param; 2]);
    assert!(
        sets.len() > 1 && sets.iter().all(|call| matches!(call, Call::Set(p, _) if *p == param))
    );
}

#[test]
fn a_drag_is_one_gesture_and_one_step_and_shift_makes_it_fine() {
    let mut rig = Rig::new(Product::Instrument);
    let knob = rig.rect("Velocity").center();
    rig.drag(knob, knob - vec2(0.0, 100.0));
    assert!((rig.value(Param::Velocity) - 0.5).abs() < 1e-6);
    assert_one_gesture(&rig, Param::Velocity);

    rig.hold(Modifiers::SHIFT);
    rig.drag(knob, knob - vec2(0.0, 100.0));
    assert!((rig.value(Param::Velocity) - 0.55).abs() < 1e-6);
    rig.press("Undo");
    assert!((rig.value(Param::Velocity) - 0.5).abs() < 1e-6);
}

#[test]
fn a_run_of_the_wheel_is_one_gesture() {
    let mut rig = Rig::new(Product::Instrument);
    (0..3).for_each(|_| rig.wheel(rig.rect("Velocity").center(), vec2(0.0, 1.0)));
    rig.pause(0.5);
    assert!((rig.value(Param::Velocity) - 0.06).abs() < 1e-9);
    assert_one_gesture(&rig, Param::Velocity);

    rig.press("More controls");
    rig.wheel(rig.rect("Voices").center(), vec2(0.0, -1.0));
    assert_eq!(rig.value(Param::Voices), 63.0);
}

#[test]
fn a_double_click_resets() {
    let mut rig = Rig::new(Product::Instrument);
    rig.automate(Param::AmpAttack, 3.0);
    rig.press("Time tab");
    rig.double_click(rig.rect("Amp attack").center());
    assert_eq!(rig.calls(), gesture(Param::AmpAttack, 1.0));
}

#[test]
fn values_are_typed_and_nonsense_is_refused() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("More controls");
    rig.enter("Type Glide", "1.5 s");
    assert_eq!(rig.calls(), gesture(Param::Portamento, 1500.0));
    rig.enter("Voices", "8");
    assert_eq!(rig.calls(), gesture(Param::Voices, 8.0));
    rig.enter("Type Glide", "long");
    assert!(rig.shows("Glide takes 0 ms to 4000 ms"));
    assert_eq!(rig.calls(), []);
}

#[test]
fn choices_and_switches_are_whole_gestures() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("Square");
    assert_eq!(rig.calls(), gesture(Param::Wave, 3.0));
    rig.press("More controls");
    rig.pick("Voice mode", "Legato");
    assert_eq!(rig.calls(), gesture(Param::VoiceMode, 2.0));
    rig.press("Fixed phase");
    assert_eq!(rig.calls(), gesture(Param::FixedPhase, 1.0));
}

#[test]
fn automation_is_followed_never_written_back_and_left_alone_by_undo() {
    use egui_kittest::kittest::{NodeT, Queryable};

    let mut rig = Rig::new(Product::Instrument);
    rig.hover(rig.rect("Velocity").center());
    rig.automate(Param::Velocity, 0.7);
    assert_eq!(rig.harness.get_by_label("Velocity").accesskit_node().numeric_value(), Some(0.7));
    assert_eq!(rig.calls(), []);

    rig.press("Freq on");
    rig.automate(Param::Velocity, 0.2);
    rig.press("Undo");
    assert_eq!(rig.value(Param::Velocity), 0.2);
}

#[test]
fn a_control_that_has_no_effect_stays_out_of_the_way() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Time tab");
    assert!(!rig.has("Amp release") && !rig.has("Hold"));
    rig.load(Lane::Amp, ADSR);
    assert!(rig.has("Amp release"));
}

#[test]
fn a_click_with_the_command_key_resets() {
    let mut rig = Rig::new(Product::Instrument);
    rig.hold(Modifiers::COMMAND);
    for (param, value) in [(Param::Velocity, 0.7), (Param::Voices, 3.0)] {
        rig.automate(param, value);
        rig.press(param.spec().name);
        assert_eq!(rig.calls(), gesture(param, param.spec().default));
        assert!(!rig.has("Typed value"));
    }
}

#[test]
fn a_trackpads_small_movements_add_up_to_whole_steps() {
    let mut rig = Rig::new(Product::Instrument);
    rig.press("More controls");
    (0..25).for_each(|_| rig.wheel(rig.rect("Voices").center(), vec2(0.0, -0.1)));
    assert_eq!(rig.value(Param::Voices), 62.0);
}

#[test]
fn the_depth_of_the_amp_lane_is_typed_in_decibels() {
    let mut rig = Rig::new(Product::Effect);
    rig.enter("Type Amp bottom", "-12");
    let audio = rig.render(&Take::new(0.1).input(|_| 1.0).note(60, 0.0, 0.1));
    assert!((20.0 * audio[sample(0.05)].log10() + 12.0).abs() < 0.01);
}

#[test]
fn speed_plays_the_same_curve_sooner() {
    let mut rig = Rig::new(Product::Effect);
    rig.load(Lane::Amp, "(0,1) (1,0,bend:0)");
    rig.press("Time tab");
    rig.enter("Type Speed", "4");
    let audio = rig.render(&Take::new(0.2).input(|_| 1.0).note(60, 0.0, 0.2));
    assert!((audio[sample(0.125)] - 0.5).abs() < 0.01);
}

#[test]
fn switching_the_time_unit_keeps_the_sound_in_all_slots_and_is_one_step() {
    let mut rig = Rig::new(Product::Effect);
    rig.set_tempo(90.0);
    rig.press("Filter on");
    rig.drag(rig.rect("Slot 1").center(), rig.rect("Slot 7").center());
    rig.press("Filter on");
    rig.automate(Param::AccelEnd, 3.0);
    rig.automate(Param::AccelLength, 0.2);
    let take = Take::new(0.3).input(|_| 1.0).note(60, 0.0, 0.3);
    let (before, heard) = (rig.document(), rig.render(&take));

    rig.press("Time tab");
    rig.pick("Time unit", "Beats");
    assert_eq!(rig.value(Param::TimeUnit), 1.0);
    assert!(heard.iter().zip(rig.render(&take)).all(|(then, now)| (then - now).abs() < 1e-4));
    // The duck's 0.3 s at a beat and a half a second, and so too a lane that is off.
    assert!((rig.amp().last().x - 0.45).abs() < 1e-12);
    let seconds = before[Lane::Filter].as_ref().unwrap().last().x;
    rig.press("Filter on");
    assert!((rig.lanes()[Lane::Filter].as_ref().unwrap().last().x - 1.5 * seconds).abs() < 1e-12);

    (0..2).for_each(|_| rig.press("Undo"));
    assert_eq!(rig.document(), before);
    assert_eq!([Param::TimeUnit, Param::AccelLength].map(|param| rig.value(param)), [0.0, 0.2]);
}
