//! Jobs without a pointer, going by the accessibility tree as a screen reader's user would.

use egui::accesskit::Action;
use egui::{Key, Modifiers, Role, Shape};
use egui_kittest::kittest::{NodeT, Queryable};
use stickpoint_editor::KeyUse;
use stickpoint_sound::{Param, Product, SlotId};

use crate::builds::{assert_gate_lands_on_bar_17, effect};
use crate::jobs::type_in;
use crate::listening::assert_within;
use crate::rig::{ADSR, Rig};
use crate::take::{Take, sample};

impl Rig {
    /// The control that has the keys.
    fn focused(&self) -> String {
        let node = self.harness.query_all_by(|node| node.is_focused_in_tree()).next();
        node.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }

    /// Presses a key, which the editor must have kept from the host.
    #[track_caller]
    fn tap(&mut self, key: Key) {
        if let KeyUse::Only { plain, .. } = self.harness.state().key_use(&self.harness.ctx) {
            assert!(plain.contains(&key), "{key:?} goes to the host");
        }
        self.key(Modifiers::NONE, key);
    }

    #[track_caller]
    pub fn tab_to(&mut self, label: &str) {
        for _ in 0..120 {
            if self.focused() == label {
                return;
            }
            self.tap(Key::Tab);
        }
        panic!("Tab never reaches “{label}”");
    }

    #[track_caller]
    fn leap_to(&mut self, label: &str) {
        let is_reached = (0..12).any(|_| {
            self.tap(Key::F6);
            self.focused() == label
        });
        assert!(is_reached, "F6 never reaches “{label}”");
    }

    #[track_caller]
    fn activate(&mut self, labels: &[&str]) {
        for label in labels {
            self.tab_to(label);
            self.tap(Key::Enter);
        }
    }
}

#[test]
fn a_pump_with_a_depth() {
    let mut rig = Rig::new(Product::Effect);
    rig.activate(&["Use the transport", "Amp bottom"]);
    type_in(&mut rig, "-12", Key::Enter);
    assert_eq!([rig.focused(), rig.text_of("Amp bottom")], ["Amp bottom", "-12 dB"]);
    let gains = rig.gains(Take::new(2.0));
    for beat in (0..4).map(f64::from) {
        assert_within(gains[sample((beat + 0.11) / 2.0)], 10_f64.powf(-0.6), 0.002);
        assert_within(gains[sample((beat + 0.99) / 2.0)], 1.0, 0.002);
    }
}

#[test]
fn a_gate_with_steps_of_ones_own() {
    let mut rig = Rig::new(Product::Effect);
    rig.activate(&["Use the transport", "Shapes", "Gate, 16 steps 1 bar"]);
    assert_eq!(rig.focused(), "Shapes");
    rig.activate(&["Brush"]);
    rig.tab_to("Envelope");
    for key in [Key::ArrowRight, Key::ArrowDown, Key::ArrowRight, Key::ArrowUp] {
        rig.tap(key);
    }
    let gains = rig.gains(Take::new(4.0));
    for step in 0..32 {
        let wanted = [[1.0, 0.0], [0.0, 0.0], [1.0, 1.0]].get(step % 16).copied();
        for (share, level) in [0.25, 0.75].into_iter().zip(wanted.unwrap_or([1.0, 0.0])) {
            assert_within(gains[sample((step as f64 + share) / 8.0)], level, 0.002);
        }
    }
}

#[test]
fn a_build_that_lands_on_bar_17() {
    let mut rig = effect();
    rig.leap_to("Trigger tab");
    rig.activate(&["Accelerando tab"]);
    rig.leap_to("Build up");
    rig.tap(Key::Enter);
    rig.tap(Key::Enter);
    type_in(&mut rig, "16", Key::Enter);
    rig.tap(Key::ArrowUp);
    assert_eq!(rig.text_of("Landing bar"), "bar 17");
    assert_gate_lands_on_bar_17(&rig);
}

#[test]
fn points_slots_menus_and_presets() {
    let mut rig = Rig::with(ADSR);
    rig.tab_to("Envelope");
    rig.tap(Key::ArrowLeft);
    rig.activate(&["Segment", "Line"]);
    rig.assert_amp("(0,0) (.02,1) (.5,.6) | (1,0,bend:0)");

    rig.activate(&["More controls", "Voice mode"]);
    [Key::ArrowDown, Key::Enter].into_iter().for_each(|key| rig.tap(key));
    assert_eq!(rig.text_of("Voice mode"), "Mono");

    rig.tab_to("Slot 2");
    rig.key(Modifiers::SHIFT, Key::F10);
    rig.activate(&["Copy from slot 1"]);
    assert_eq!(rig.document()[SlotId::ALL[1]], rig.document()[SlotId::FIRST]);
    assert_eq!((rig.value(Param::Slot), rig.text_of("Slot 2")), (2.0, "Amp".to_owned()));

    rig.activate(&["Presets: Init (modified)"]);
    let name = &stickpoint_library::factory()
        .iter()
        .filter(|it| it.suits(rig.product))
        .nth(14)
        .unwrap()
        .name;
    rig.activate(&[name]);
    rig.tap(Key::Escape);
    assert_eq!(rig.focused(), format!("Presets: {name}"));
}

#[test]
fn tab_reaches_every_control_of_every_page_and_shows_where_it_is() {
    for (product, tabs) in [
        (Product::Effect, ["Accelerando", "Slots", "Band"]),
        (Product::Instrument, ["Voice", "Time", "MIDI"]),
    ] {
        let mut rig = Rig::new(product);
        rig.automate(Param::AccelEnd, 2.0);
        for tab in tabs {
            rig.activate(&[&format!("{tab} tab")]);
            let controls =
                rig.harness.query_all_by(|node| node.data().supports_action(Action::Click));
            let mut left: Vec<String> =
                controls.map(|it| it.accesskit_node().label().unwrap()).collect();
            // The canvas stands for its points, and a knob for its value.
            left.retain(|it| {
                !it.starts_with("Point ") && !it.starts_with("Type ") && !it.ends_with(" ruler")
            });
            // The logo repeats the window's scale.
            left.retain(|it| it != "Spectrum" && it != product.name());
            for _ in 0..=left.len() + 2 {
                rig.tap(Key::Tab);
                let (name, shapes) = (rig.focused(), &rig.harness.output().shapes);
                let is_ring = |shape: &Shape| matches!(shape, Shape::Rect(it) if it.stroke.width == 2.0 && it.rect == rig.rect(&name));
                assert!(shapes.iter().any(|clipped| is_ring(&clipped.shape)), "{name}");
                left.retain(|other| *other != name);
            }
            assert_eq!(left, [""; 0]);
        }
    }
}

#[test]
fn f6_goes_round_the_areas_both_ways_and_returns_to_where_one_was() {
    let mut rig = Rig::with(ADSR);
    let groups = rig.harness.query_all_by_role(Role::Group);
    let areas = Vec::from_iter(groups.map(|it| it.accesskit_node().label().unwrap()));
    assert!(areas.len() >= 8, "{areas:?}");
    let mut leap = |modifiers: Modifiers| {
        rig.key(modifiers, Key::F6);
        let control = rig.harness.get_by(|node| node.is_focused());
        control.accesskit_node().parent().unwrap().label().unwrap()
    };
    for area in areas.iter().chain(&areas[..1]) {
        assert_eq!(leap(Modifiers::NONE), *area);
    }
    for area in areas.iter().rev() {
        assert_eq!(leap(Modifiers::SHIFT), *area);
    }
    rig.leap_to("Envelope");
    rig.tab_to("Gain");
    rig.tap(Key::F6);
    rig.key(Modifiers::SHIFT, Key::F6);
    assert_eq!(rig.focused(), "Gain");
}

#[test]
fn the_space_bar_stays_with_the_host_and_presses_nothing() {
    let mut rig = Rig::new(Product::Effect);
    rig.tab_to("Use the transport");
    let KeyUse::Only { plain, .. } = rig.harness.state().key_use(&rig.harness.ctx) else {
        panic!()
    };
    rig.key(Modifiers::NONE, Key::Space);
    assert!(!plain.contains(&Key::Space) && rig.calls().is_empty());
}

#[test]
fn controls_and_points_take_the_trees_actions() {
    let mut rig = Rig::with(ADSR);
    rig.press("More controls");
    assert_eq!(rig.text_of("Point 3 of 4"), "500 ms, -4.44 dB, stick point");
    rig.harness.get_by_label("Point 3 of 4").set_text_value_accesskit("-20 dB");
    rig.harness.get_by_label("Voices").decrement_accesskit();
    rig.harness.get_by_label("Velocity").set_value_accesskit(0.25);
    rig.harness.get_by_role_and_label(Role::Switch, "Fixed phase").click_accesskit();
    rig.run();
    rig.assert_amp("(0,0) (.02,1) (.5,.1) | (1,0)");
    let values = [Param::Voices, Param::Velocity, Param::FixedPhase].map(|it| rig.value(it));
    assert_eq!(values, [63.0, 0.25, 1.0]);
}

#[test]
fn a_slots_preset_its_own_values_and_its_label() {
    let mut rig = Rig::with(ADSR);
    let menu = |rig: &mut Rig, control: &str, item: &str| {
        rig.tab_to(control);
        rig.key(Modifiers::SHIFT, Key::F10);
        rig.activate(&[item]);
    };
    let second = |rig: &Rig| rig.document()[SlotId::ALL[1]].clone();
    menu(&mut rig, "Slot 2", "Load a preset…");
    type_in(&mut rig, "glass bell", Key::Enter);
    assert_eq!(second(&rig).label.as_str(), "Glass Bell");
    menu(&mut rig, "Slot 2", "Rename");
    type_in(&mut rig, "Bell", Key::Enter);
    assert_eq!([second(&rig).label.as_str(), &rig.focused()], ["Bell", "Slot 2"]);
    menu(&mut rig, "Slot 2", "Share all its knobs");
    for control in ["Gain", "Saw", "Fixed phase"] {
        menu(&mut rig, control, "Only in this slot");
    }
    menu(&mut rig, "Gain", "Type a value");
    type_in(&mut rig, "-5", Key::Enter);
    assert_eq!((second(&rig).own.get(Param::Gain), rig.value(Param::Gain)), (Some(-5.0), 0.0));
    assert_eq!(second(&rig).own.iter().count(), 3);
    menu(&mut rig, "Slot 2", "Save as a preset…");
    rig.tap(Key::Enter);
    rig.wait_for("Saved as “Bell”");
}
