//! The brush, and the pencil on a grid.

use egui::{Key, Modifiers};
use stickpoint_editor::Shell;
use stickpoint_sound::{Param, Product};

use crate::listening::assert_within;
use crate::rig::{Rig, ZIGZAG};

const CURVED: &str = "(0,0) (.3,1,.8) (.7,.2,bend:3) (2,.9,bend:-1) | (2.5,0,1)";

#[test]
fn each_stamp_fills_the_cells_that_it_crosses_and_leaves_the_rest() {
    let recovery = |p: f64| (-3.0 * p).exp_m1() / (-3.0_f64).exp_m1();
    let stamps: [(&str, &dyn Fn(f64) -> f64); 6] = [
        ("Steps", &|_| 0.5),
        ("Pulses", &|p| if p < 0.75 { 0.5 } else { 0.0 }),
        ("Ramps", &|p| 0.5 * p),
        ("Saws", &|p| 0.5 - 0.5 * p),
        ("Triangles", &|p| 0.5 - (p - 0.5).abs()),
        ("Ducks", &|p| 0.5 + 0.5 * recovery(p)),
    ];
    for (stamp, wanted) in stamps {
        let mut rig = Rig::with(CURVED);
        let before = rig.amp();
        rig.press("Brush");
        rig.pick("Brush shape", stamp);
        // Sixteenths last 125 ms, so this crosses the second to the fifth.
        rig.drag_on_canvas((0.15, 0.5), (0.6, 0.5));
        rig.assert_one_edit();
        for time in (0..250).map(|step| 0.003 + f64::from(step) / 100.0) {
            let is_painted = (0.125..0.625).contains(&time);
            let y = if is_painted {
                wanted((time * 8.0).fract())
            } else {
                before.lookup_asymptotic(time)
            };
            assert_within(rig.amp().lookup_asymptotic(time), y, 0.002);
        }
        assert_eq!((rig.amp().attack_duration(), rig.amp().loop_point()), (2.0, None));
    }
}

#[test]
fn a_hand_that_slants_from_cell_to_cell_paints_the_heights_in_their_middles() {
    let mut rig = Rig::with(CURVED);
    rig.press("Brush");
    let height = |cells: f64| ((cells - 0.5) % 2.0 - 1.0).abs();
    let cells = (10..=110).map(|step| f64::from(step) / 20.0);
    let path: Vec<_> = cells.map(|cells| rig.at(cells / 8.0, height(cells))).collect();
    rig.drag_through(&path);
    rig.release(path[100]);
    for cell in 0..6 {
        let y = rig.amp().lookup_asymptotic((f64::from(cell) + 0.5) / 8.0);
        assert_within(y, f64::from(1 - cell % 2), 0.002);
    }
}

#[test]
fn a_click_paints_one_cell_of_a_loop_and_nothing_after_it() {
    let mut rig = Rig::new(Product::Instrument);
    rig.pick("Shapes", "Gate, 16 steps 1 bar");
    rig.pick("Snap", "Time: 1/4");
    rig.pick("Snap", "Value: Eighths");
    rig.press("Brush");
    rig.click(rig.at(3.5, 0.27));
    rig.click(rig.at(4.2, 0.8));
    let amp = rig.amp();
    assert_eq!([3.1, 3.9].map(|time| amp.lookup_asymptotic(time)), [0.25; 2]);
    assert_eq!(
        (amp.loop_duration(), amp.release_duration(), amp.resting_value()),
        (Some(4.0), 0.25, 0.0)
    );
}

#[test]
fn an_effect_that_is_painted_into_a_loop_still_rests_at_full_level_and_undo_takes_all_back() {
    let mut rig = Rig::new(Product::Effect);
    rig.automate(Param::Trigger, 1.0);
    rig.automate(Param::TriggerOnce, 1.0);
    let before = (rig.document(), rig.shell.settings());
    rig.press("Brush");
    rig.drag_on_canvas((0.01, 0.3), (2.2, 0.3));
    assert_eq!((rig.amp().loop_duration(), rig.amp().resting_value()), (Some(4.0), 1.0));
    rig.key(Modifiers::COMMAND, Key::Z);
    assert_eq!((rig.document(), rig.shell.settings()), before);
}

#[test]
fn an_effect_whose_last_cell_is_silent_lets_the_track_through_at_rest() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.press("Brush");
    rig.click(rig.at(0.9, 0.0));
    let amp = rig.amp();
    assert_eq!(
        (amp.attack_duration(), amp.lookup_asymptotic(0.9), amp.resting_value()),
        (1.0, 0.0, 1.0)
    );
}

#[test]
fn the_pencil_keeps_to_both_snaps() {
    let mut rig = Rig::with(ZIGZAG);
    rig.press("Pencil");
    rig.pick("Snap", "Time: 100 ms");
    rig.pick("Snap", "Value: Eighths");
    let path = [(0.48, 0.1), (0.62, 0.9), (0.79, 0.27)].map(|(time, y)| rig.at(time, y));
    rig.drag_through(&path);
    rig.release(path[2]);
    rig.assert_amp(
        "(0,0,bend:0) (.1,1) (.2,.2) (.3,.8) (.4,.4) (.5,.125) (.6,.875) (.8,.25) (1,0)",
    );
}

#[test]
fn the_project_remembers_the_tools() {
    let mut rig = Rig::with(ZIGZAG);
    rig.press("Brush");
    rig.pick("Brush shape", "Saws");
    rig.pick("Snap", "Time: 100 ms");
    rig.pick("Snap", "Value: Eighths");
    rig.pick("Snap", "Push the later points along");

    let mut reopened = Rig::with(ZIGZAG);
    reopened.shell.set_memo(rig.shell.memo().unwrap());
    reopened.run();
    reopened.click(reopened.at(0.35, 0.52));
    assert_within(reopened.amp().lookup_asymptotic(0.35), 0.25, 1e-4);
    reopened.press("Pointer");
    reopened.drag_on_canvas((0.2, 0.2), (0.4, 0.25));
    assert_within(reopened.amp().last().x, 1.2, 1e-9);
}
