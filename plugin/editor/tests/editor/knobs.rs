//! The parameters' controls, and the gestures that hosts record from them.

use egui::{Modifiers, vec2};
use stickpoint_sound::{Param, Product};

use crate::fake_shell::Call;
use crate::rig::{Rig, gesture};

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

    rig.wheel(rig.rect("Voices").center(), vec2(0.0, -1.0));
    assert_eq!(rig.value(Param::Voices), 63.0);
}

#[test]
fn a_double_click_resets() {
    let mut rig = Rig::new(Product::Instrument);
    rig.automate(Param::AmpAttack, 3.0);
    rig.double_click(rig.rect("Amp attack").center());
    assert_eq!(rig.calls(), gesture(Param::AmpAttack, 1.0));
}

#[test]
fn values_are_typed_and_nonsense_is_refused() {
    let mut rig = Rig::new(Product::Instrument);
    rig.enter("Type Portamento", "1.5 s");
    assert_eq!(rig.calls(), gesture(Param::Portamento, 1500.0));
    rig.enter("Voices", "8");
    assert_eq!(rig.calls(), gesture(Param::Voices, 8.0));
    rig.enter("Type Portamento", "long");
    assert!(rig.shows("Portamento takes 0 ms to 4000 ms"));
    assert_eq!(rig.calls(), []);
}

#[test]
fn choices_and_switches_are_whole_gestures() {
    let mut rig = Rig::new(Product::Instrument);
    rig.pick("Wave", "Square");
    assert_eq!(rig.calls(), gesture(Param::Wave, 3.0));
    rig.press("Land on beat");
    assert_eq!(rig.calls(), gesture(Param::AccelLand, 1.0));
}

#[test]
fn automation_is_followed_never_written_back_and_left_alone_by_undo() {
    use egui_kittest::kittest::{NodeT, Queryable};

    let mut rig = Rig::new(Product::Instrument);
    rig.hover(rig.rect("Velocity").center());
    rig.automate(Param::Velocity, 0.7);
    assert_eq!(rig.harness.get_by_label("Velocity").accesskit_node().numeric_value(), Some(0.7));
    assert_eq!(rig.calls(), []);

    rig.pick("Shapes", "Pluck");
    rig.automate(Param::Velocity, 0.2);
    rig.press("Undo");
    assert_eq!(rig.value(Param::Velocity), 0.2);
}

#[test]
fn controls_appear_only_where_they_apply() {
    let mut rig = Rig::new(Product::Effect);
    assert!(rig.has("Trigger channel") && !rig.has("Threshold") && !rig.has("Wave"));
    assert!(!rig.has("Amp release") && !rig.has("Ramp length") && !rig.has("Accelerando"));
    rig.pick("Trigger", "Sidechain");
    rig.automate(Param::AccelEnd, 4.0);
    assert!(!rig.has("Trigger channel") && rig.has("Threshold"));
    assert!(rig.has("Ramp length") && rig.has("Accelerando"));
}
