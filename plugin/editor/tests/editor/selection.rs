//! Several points at once.

use egui::{Modifiers, vec2};

use crate::rig::{Rig, ZIGZAG};

#[test]
fn boxed_points_move_together_by_a_point_or_by_the_box() {
    let mut rig = Rig::with(ZIGZAG);
    rig.select(0.3, 0.4);
    assert_eq!(rig.calls(), []);
    rig.drag_on_canvas((0.3, 0.8), (0.5, 0.7));
    rig.assert_amp("(0,0,bend:0) (.1,1) (.2,.2) (.5,.7) (.6,.3) (1,0)");
    rig.drag_on_canvas((0.52, 0.4), (0.62, 0.4));
    rig.assert_amp("(0,0,bend:0) (.1,1) (.2,.2) (.6,.7) (.7,.3) (1,0)");
}

#[test]
fn shift_adds_to_the_selection_and_takes_from_it() {
    let mut rig = Rig::with(ZIGZAG);
    rig.click(rig.at(0.1, 1.0));
    rig.hold(Modifiers::SHIFT);
    rig.select(0.3, 0.4);
    rig.click(rig.at(0.3, 0.8));
    rig.hold(Modifiers::NONE);
    rig.press("Delete");
    rig.assert_amp("(0,0,bend:0) (.2,.2) (.3,.8) (1,0)");
}

#[test]
fn the_boxs_edges_stretch_the_selection() {
    let mut rig = Rig::with(ZIGZAG);
    rig.select(0.2, 0.4);
    let right = vec2(9.0, 0.0);
    rig.drag(rig.at(0.4, 0.5) + right, rig.at(0.8, 0.5) + right);
    rig.assert_amp("(0,0,bend:0) (.1,1) (.2,.2) (.5,.8) (.8,.4) (1,0)");
    rig.assert_one_edit();
    let up = vec2(0.0, -9.0);
    rig.drag(rig.at(0.5, 0.8) + up * 1.5, rig.at(0.5, 0.5) + up * 1.5);
    rig.assert_amp("(0,0,bend:0) (.1,1) (.2,.2) (.5,.5) (.8,.3) (1,0)");
}

#[test]
fn a_selection_is_duplicated_reversed_and_flipped() {
    for (button, expected) in [
        (
            "Duplicate",
            "(0,0,bend:0) (.1,1) (.2,.2) (.3,.8) (.4,.4) (.400001,.2,0) (.5,.8,bend:0) (.6,.4) (1.2,0)",
        ),
        ("Reverse", "(0,0,bend:0) (.1,1) (.2,.4) (.3,.8) (.4,.2) (1,0)"),
        ("Flip", "(0,0,bend:0) (.1,1) (.2,.8) (.3,.2) (.4,.6) (1,0)"),
    ] {
        let mut rig = Rig::with(ZIGZAG);
        rig.select(0.2, 0.4);
        rig.press(button);
        rig.assert_amp(expected);
        rig.assert_one_edit();
    }
}

#[test]
fn the_last_point_cannot_be_deleted() {
    let mut rig = Rig::with(ZIGZAG);
    rig.pick("Edit", "Select all");
    rig.press("Delete");
    rig.double_click(rig.at(0.0, 0.0));
    rig.assert_amp("(0,0,bend:0)");
}
