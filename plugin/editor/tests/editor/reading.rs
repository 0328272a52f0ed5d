//! What a screen reader is told. The rules hold for the whole tree, so new controls need no test.

use egui::accesskit::{Action, Live};
use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::{AccessKitNode, NodeT, Queryable};
use stickpoint_sound::{Param, Product};

use crate::builds::{build_to_bar_17, effect};
use crate::fitting::drop_kick;
use crate::layout::tour;
use crate::rig::{ADSR, Rig};

/// What is wrong with a control that the keyboard reaches.
fn fault(node: &AccessKitNode) -> Option<&'static str> {
    use Role::*;
    let (role, name, value) = (node.role(), node.label().unwrap_or_default(), node.value());
    let is_placed = std::iter::successors(node.parent(), AccessKitNode::parent)
        .any(|it| matches!(it.role(), Group | Dialog) && it.label().is_some());
    let numbers = [node.min_numeric_value(), node.numeric_value(), node.max_numeric_value()];
    let has_range = matches!(numbers, [Some(a), Some(b), Some(c)] if a <= b && b <= c && a < c);
    let spec = Param::ALL.iter().map(|param| param.spec()).find(|spec| spec.name == name);
    let shown = spec.zip(node.numeric_value()).map(|(spec, number)| spec.format(number));
    let has_state = node.toggled().is_some();
    match role {
        _ if !name.contains(char::is_alphanumeric) => Some("has no name"),
        _ if !is_placed => Some("is in no area or sheet"),
        Slider | SpinButton if !has_range => Some("has no range"),
        Slider | SpinButton | ComboBox if value.as_ref().is_none_or(String::is_empty) => {
            Some("has no value")
        }
        Slider if shown.is_some() && shown != value => Some("lacks its unit"),
        Switch | RadioButton | MenuItemCheckBox | MenuItemRadio if !has_state => {
            Some("has no state")
        }
        Tab | ListBoxOption if node.is_selected().is_none() => Some("has no selection"),
        Tab | ComboBox if has_state => Some("is read as a toggle"),
        Button | Canvas | ComboBox | Figure | ListBox | ListBoxOption | MenuItem
        | MenuItemCheckBox | MenuItemRadio | RadioButton | Slider | SpinButton | Switch | Tab
        | TextInput => None,
        _ => Some("has no role of a control"),
    }
}

#[track_caller]
fn assert_readable(rig: &Rig) {
    let is_control = |node: &AccessKitNode| node.data().supports_action(Action::Focus);
    let controls = Vec::from_iter(rig.harness.query_all_by(is_control));
    assert!(controls.len() > 30);
    let faults = controls
        .iter()
        .map(NodeT::accesskit_node)
        .filter_map(|node| Some(format!("{:?} {:?} {}", node.role(), node.label(), fault(&node)?)));
    assert_eq!(Vec::from_iter(faults), [""; 0]);
}

fn names(rig: &Rig, wanted: impl Fn(&AccessKitNode) -> bool) -> Vec<String> {
    let nodes = rig.harness.query_all_by(|node| wanted(node) && !node.is_disabled());
    nodes.filter_map(|node| node.accesskit_node().label()).collect()
}

#[test]
fn every_control_of_every_page_has_its_role_name_value_and_range() {
    Product::ALL.into_iter().for_each(|product| tour(product, assert_readable));
}

#[test]
fn so_has_every_control_of_the_menus_and_sheets() {
    for product in Product::ALL {
        let (mut rig, mut seen) = (Rig::new(product), Vec::new());
        rig.pick("Accelerando tab", "Build up");
        for tab in names(&rig, |node| node.role() == Role::Tab) {
            rig.press(&tab);
            assert_readable(&rig);
            let sheets = ["Save", "Import", "Export", "Presets: "];
            for opener in names(&rig, |node| {
                let name = node.label().unwrap_or_default();
                node.data().has_popup().is_some() || sheets.iter().any(|it| name.starts_with(it))
            }) {
                if !seen.contains(&opener) {
                    rig.press(&opener);
                    assert_readable(&rig);
                    (0..2).for_each(|_| rig.key(Modifiers::NONE, Key::Escape));
                    seen.push(opener);
                }
            }
        }
        assert!(seen.len() > 12, "{seen:?}");
        drop_kick(&mut rig);
        assert_readable(&rig);
    }
}

#[test]
fn only_buttons_that_stay_down_are_toggles() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    let toggles = names(&rig, |node| node.role() == Role::Button && node.toggled().is_some());
    for (name, is_toggle) in [("Pencil", true), ("Save", false), ("Build up", false)] {
        assert!(rig.has(name) && toggles.contains(&name.to_owned()) == is_toggle, "{name}");
    }
}

#[test]
fn the_focus_is_on_the_selected_point_which_reads_as_a_line() {
    let mut rig = Rig::with("(0,0) (.02,1) |: (.12,.50119) | (.5,.25) (1,0)");
    rig.tab_to("Envelope");
    let mut press = |modifiers: Modifiers| {
        rig.key(modifiers, Key::ArrowRight);
        let point = rig.harness.get_by(|node| node.is_focused()).accesskit_node();
        format!("{}, {}", point.label().unwrap(), point.value().unwrap())
    };
    assert!(press(Modifiers::NONE).starts_with("Point 1 of 5, "));
    assert_eq!(press(Modifiers::COMMAND), "Point 2 of 5, 20 ms, 0 dB, loop point");
    assert_eq!(press(Modifiers::COMMAND), "Point 3 of 5, 120 ms, -6 dB, stick point");
}

#[test]
fn each_cue_reads_as_its_own_sentence_whose_numbers_can_be_set() {
    let mut rig = effect();
    build_to_bar_17(&mut rig);
    for (name, value) in [("Ramp to", 4.0), ("Ramp length", 8.0), ("Ramp gap", 1.0)] {
        rig.harness.get_by_label(name).set_value_accesskit(value);
        rig.run();
    }
    rig.press("Build up");
    rig.harness.get_by_label("Landing bar").set_value_accesskit(33.0);
    rig.run();
    let cues = rig.harness.query_all_by_role(Role::ListBoxOption).map(|it| it.value().unwrap());
    assert_eq!(
        Vec::from_iter(cues),
        [
            "from 1/4 to 1/16 smoothly, over 2 bars, landing on bar 17, plays once, gap 1 beat",
            "from 1/4 to 1/32 smoothly, over 4 bars, landing on bar 33, plays once, gap 1 beat",
        ]
    );
}

#[test]
fn an_error_interrupts_and_the_bottom_line_waits_its_turn() {
    let mut rig = Rig::with(ADSR);
    let said = |rig: &Rig, live: Live| names(rig, |node| node.live() == live).join(" ");
    assert!(!said(&rig, Live::Polite).contains("Double-click"));
    rig.tab_to("Gain");
    assert!(said(&rig, Live::Polite).contains(Param::Gain.spec().help));
    rig.harness.get_by_label("Gain").set_text_value_accesskit("loud");
    rig.run();
    assert!(said(&rig, Live::Assertive).contains("not “loud”"));
}
