//! Keys, and the clipboard.

use egui::{Event, Key, Modifiers};
use stickpoint_editor::KeyUse;
use stickpoint_sound::Lane;

use crate::rig::{ADSR, Rig, ZIGZAG};

const NONE: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;

fn uses(rig: &Rig, key: Key) -> bool {
    match rig.harness.state().key_use(&rig.harness.ctx) {
        KeyUse::All => true,
        KeyUse::Only { plain, .. } => plain.contains(&key),
    }
}

#[test]
fn points_are_chosen_moved_marked_added_and_removed_by_keyboard() {
    let mut rig = Rig::with(ADSR);
    rig.pick("Snap", "Time: 100 ms");
    rig.pick("Snap", "Value: Eighths");
    rig.key(COMMAND, Key::A);
    rig.key(COMMAND, Key::ArrowLeft);
    for key in [Key::ArrowRight, Key::ArrowDown, Key::S] {
        rig.key(NONE, key);
        rig.assert_one_edit();
    }
    rig.assert_amp("(0,0) (.02,1) (.6,.5) (1,0)");

    rig.key(COMMAND, Key::ArrowLeft);
    rig.key(NONE, Key::L);
    rig.assert_amp("(0,0) (.02,1) |: (.6,.5) (1,0) |");
    rig.key(NONE, Key::Insert);
    assert_eq!(rig.amp().points()[2].x, 0.31);
    rig.key(NONE, Key::Delete);
    rig.assert_amp("(0,0) (.02,1) |: (.6,.5) (1,0) |");

    (0..6).for_each(|_| rig.key(COMMAND, Key::Z));
    rig.assert_amp(ADSR);
    rig.key(COMMAND, Key::Y);
    rig.assert_amp("(0,0) (.02,1) (.6,.6) | (1,0)");
}

#[test]
fn enter_and_tab_type_a_points_numbers() {
    let mut rig = Rig::with(ADSR);
    rig.click(rig.at(0.5, 0.6));
    rig.key(NONE, Key::Enter);
    for (text, key) in [("0.3 s", Key::Tab), ("-40", Key::Enter)] {
        rig.send(Event::Text(text.into()));
        rig.key(NONE, key);
    }
    rig.assert_amp("(0,0) (.02,1) (.3,.01) | (1,0)");
    assert!(!rig.has("Typed value"));
}

#[test]
fn the_command_key_and_an_arrow_curve_a_segment() {
    let mut rig = Rig::with(ZIGZAG);
    rig.click(rig.at(1.0, 0.0));
    rig.key(COMMAND, Key::ArrowUp);
    assert!(rig.amp().lookup_asymptotic(0.7) > 0.21);
}

#[test]
fn space_is_the_hosts_except_while_typing_and_arrows_until_a_point_is_selected() {
    let mut rig = Rig::with(ADSR);
    assert!(!uses(&rig, Key::Space) && !uses(&rig, Key::ArrowLeft));
    rig.click(rig.at(0.5, 0.6));
    assert!(!uses(&rig, Key::Space) && uses(&rig, Key::ArrowLeft));
    rig.key(NONE, Key::Space);
    rig.write("Point time", "1");
    assert!(uses(&rig, Key::Space));
    rig.key(NONE, Key::Escape);
    assert!(!uses(&rig, Key::Space));
    assert_eq!(rig.calls(), []);
}

#[test]
fn a_lane_is_copied_as_text_and_pasted_into_another() {
    let mut rig = Rig::with(ADSR);
    rig.pick("Edit", "Copy");
    assert_eq!(rig.shell.clipboard.borrow().parse(), Ok(rig.amp()));
    rig.press("Filter lane");
    rig.pick("Edit", "Paste");
    rig.wait(|rig| rig.document()[Lane::Filter] == Some(rig.amp()));
    rig.assert_one_edit();
}

#[test]
fn a_selection_is_cut_and_pasted_after_another_point() {
    let mut rig = Rig::with("(0,0) (.1,1) (.2,0) (1,0)");
    rig.select(0.1, 0.2);
    rig.send(Event::Cut);
    rig.assert_amp("(0,0) (1,0)");
    rig.click(rig.at(1.0, 0.0));
    rig.pick("Edit", "Paste after");
    rig.wait(|rig| rig.amp().points().len() > 2);
    rig.assert_amp("(0,0) (1,0) (1.000001,1,0) (1.1,0,1)");
}

#[test]
fn the_clipboard_may_arrive_as_typed_text_and_may_hold_a_table() {
    let mut rig = Rig::with(ADSR);
    let key = Event::Key {
        key: Key::V,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: COMMAND,
    };
    rig.harness.input_mut().events.extend([key, Event::Text("0\t0\n2\t1\n".into())]);
    rig.wait(|rig| rig.amp().points().len() == 2);
    rig.assert_amp("(0,0,bend:0) (2,1)");
}

#[test]
fn bad_text_says_where_it_is_wrong_and_changes_nothing() {
    let mut rig = Rig::with(ADSR);
    rig.send(Event::Paste("[(0, 0)\n (1, 1) (2, @)]".into()));
    rig.wait_for("line 2, column 13");
    rig.assert_amp(ADSR);
    assert_eq!(rig.calls(), []);
}
