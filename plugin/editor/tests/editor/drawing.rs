//! The pointer on points, segments and markers.

use egui::{Key, Modifiers, PointerButton, vec2};
use envelope_core::Segment;
use stickpoint_sound::{Lane, Param, Product};

use crate::rig::{ADSR, Rig, ZIGZAG};

/// `ln 10^(48/20)`.
const K: f64 = 5.526204223185709;

#[test]
fn a_double_click_in_the_middle_of_the_window_adds_a_point() {
    for product in Product::ALL {
        let mut rig = Rig::new(product);
        rig.double_click(rig.harness.ctx.content_rect().center());
        assert_eq!(rig.amp().points().len(), 5);
        rig.assert_one_edit();
    }
}

#[test]
fn double_clicks_add_and_remove_points_and_the_stick_point_stays_on_its_own() {
    let mut rig = Rig::with(ADSR);
    rig.double_click(rig.at(0.3, 0.2));
    rig.double_click(rig.at(1.05, 0.5));
    rig.assert_amp("(0,0) (.02,1) (.3,.2) (.5,.6) | (1,0) (1.05,.5)");
    rig.double_click(rig.at(0.02, 1.0));
    rig.assert_amp("(0,0) (.3,.2) (.5,.6) | (1,0) (1.05,.5)");
}

#[test]
fn a_drag_is_heard_at_once_but_is_one_edit_and_one_step_of_undo() {
    let mut rig = Rig::with(ADSR);
    let path = [rig.at(0.5, 0.6), rig.at(0.6, 0.5), rig.at(0.7, 0.3)];
    rig.drag_through(&path);
    rig.assert_amp("(0,0) (.02,1) (.7,.3) | (1,0)");
    assert_eq!(rig.calls(), []);
    rig.release(path[2]);
    rig.assert_one_edit();

    rig.press("Undo");
    rig.assert_amp(ADSR);
    rig.assert_one_edit();
    rig.press("Redo");
    rig.assert_amp("(0,0) (.02,1) (.7,.3) | (1,0)");
}

#[test]
fn escape_takes_a_drag_back() {
    let mut rig = Rig::with(ADSR);
    rig.drag_through(&[rig.at(0.5, 0.6), rig.at(0.7, 0.3)]);
    rig.key(Modifiers::NONE, Key::Escape);
    rig.release(rig.at(0.8, 0.3));
    rig.assert_amp(ADSR);
    assert_eq!(rig.calls(), []);
}

#[test]
fn a_point_stops_at_its_neighbour_and_the_lanes_edge_and_the_first_keeps_its_time() {
    let mut rig = Rig::with(ADSR);
    rig.drag_on_canvas((0.5, 0.6), (1.1, 1.3));
    rig.drag_on_canvas((0.0, 0.0), (0.01, 0.5));
    rig.assert_amp("(0,0.5) (.02,1) (.9999,1) | (1,0)");
}

#[test]
fn alt_or_the_push_button_takes_later_points_along() {
    let mut rig = Rig::with(ADSR);
    rig.hold(Modifiers::ALT);
    rig.drag_on_canvas((0.5, 0.6), (0.3, 0.6));
    rig.assert_amp("(0,0) (.02,1) (.3,.6) | (.8,0)");
    rig.hold(Modifiers::NONE);
    rig.pick("Snap", "Push the later points along");
    rig.drag_on_canvas((0.02, 1.0), (0.12, 1.0));
    rig.assert_amp("(0,0) (.12,1) (.4,.6) | (.9,0)");
}

#[test]
fn shift_moves_a_tenth_as_far() {
    let mut rig = Rig::with(ADSR);
    rig.hold(Modifiers::SHIFT);
    rig.drag_on_canvas((0.5, 0.6), (0.7, 0.1));
    rig.assert_amp("(0,0) (.02,1) (.52,.55) | (1,0)");
}

#[test]
fn points_snap_to_triplets_and_decibels_unless_the_command_key_is_down() {
    let mut rig = Rig::with(ADSR);
    rig.pick("Snap", "Time: 1/8t");
    rig.pick("Snap", "Value: 6 dB");
    rig.drag_on_canvas((0.5, 0.6), (0.35, 0.27));
    // Two eighth triplets at 120 beats a minute, and -12 dB.
    let point = rig.amp().points()[2];
    assert!((point.x - 1.0 / 3.0).abs() < 1e-9 && (point.y - 0.251188643151).abs() < 1e-9);

    rig.hold(Modifiers::COMMAND);
    rig.drag_on_canvas((point.x, point.y), (0.4, 0.4));
    rig.assert_amp("(0,0) (.02,1) (.4,.4) | (1,0)");
}

#[test]
fn pitch_snaps_to_semitones() {
    let mut rig = Rig::with(ADSR);
    rig.load(Lane::Freq, "(0,.5) (1,.5)");
    rig.press("Freq lane");
    rig.pick("Snap", "Value: Semitone");
    rig.drag_on_canvas((1.0, 0.5), (1.0, 0.8));
    // Seven semitones up, in a lane from -12 to 12.
    let y = rig.document()[Lane::Freq].as_ref().unwrap().last().y;
    assert!((y - 19.0 / 24.0).abs() < 1e-9);
}

#[test]
fn the_curve_follows_its_handle() {
    // A smoothing's handle is a quarter of the way along, and a bend's half.
    let mut rig = Rig::with("(0,0) (.4,1) (1,0,bend:0)");
    rig.drag_on_canvas((0.1, 1.0 - (-K / 4.0).exp()), (0.1, 0.5));
    rig.assert_one_edit();
    assert!((rig.amp().lookup_asymptotic(0.1) - 0.5).abs() < 1e-3);

    let middle = rig.amp().lookup_asymptotic(0.7);
    rig.drag_on_canvas((0.7, middle), (0.7, 0.2));
    assert!((rig.amp().lookup_asymptotic(0.7) - 0.2).abs() < 1e-3);
    assert!(matches!(rig.amp().last().segment, Segment::Bend(bend) if bend < 0.0));

    rig.double_click(rig.at(0.7, 0.2));
    assert_eq!(rig.amp().last().segment, Segment::Bend(0.0));
}

#[test]
fn dragging_the_curve_all_the_way_makes_a_step() {
    let mut rig = Rig::with("(0,0) (1,.8)");
    rig.drag_on_canvas((0.1, 0.8 * (1.0 - (-K / 10.0).exp())), (0.1, 1.0));
    rig.assert_amp("(0,0) (1,.8,0)");
}

#[test]
fn what_is_drawn_is_what_the_multipliers_make_of_it() {
    let mut rig = Rig::with("(5,0) (5.1,1) | (5.2,0)");
    rig.automate(Param::AmpAttack, 2.0);
    rig.automate(Param::AmpRelease, 4.0);
    rig.automate(Param::AmpSmoothing, 4.0);
    // The last point is played 0.2 + 0.4 seconds after the first.
    rig.drag_on_canvas((0.6, 0.0), (0.4, 0.0));
    rig.assert_amp("(5,0) (5.1,1) | (5.15,0)");

    rig.drag_on_canvas((0.05, 1.0 - (-K / 16.0).exp()), (0.05, 1.0 - (-K / 8.0).exp()));
    rig.assert_amp("(5,0) (5.1,1,.5) | (5.15,0,1)");
}

#[test]
fn the_context_menu_sets_segments_and_markers() {
    let mut rig = Rig::with(ADSR);
    for (at, item, expected) in [
        ((1.0, 0.0), "Line", "(0,0) (.02,1) (.5,.6) | (1,0,bend:0)"),
        ((1.0, 0.0), "Step", "(0,0) (.02,1) (.5,.6) | (1,0,0)"),
        ((1.0, 0.0), "Hold", "(0,0) (.02,1) (.5,.6) | (1,0,inf)"),
        ((1.0, 0.0), "Smoothing", ADSR),
        ((0.02, 1.0), "Loop from here", "(0,0) (.02,1) |: (.5,.6) | (1,0)"),
        ((1.0, 0.0), "Stick here", "(0,0) (.02,1) |: (.5,.6) (1,0) |"),
        ((1.0, 0.0), "Stick here", "(0,0) (.02,1) (.5,.6) (1,0)"),
        ((0.5, 0.6), "Delete", "(0,0) (.02,1) (1,0)"),
        ((0.7, 0.7), "Add a point here", "(0,0) (.02,1) (.7,.7) (1,0)"),
    ] {
        rig.click_with(rig.at(at.0, at.1), PointerButton::Secondary);
        rig.press(item);
        rig.assert_amp(expected);
        rig.assert_one_edit();
    }
}

#[test]
fn markers_are_dragged_from_point_to_point_and_stop_short_of_each_other() {
    let mut rig = Rig::with("(0,0) (.1,1) |: (.2,.2) (.3,.8) | (.4,.4) (1,0)");
    let flag = |rig: &Rig, time: f64| rig.at(time, 1.0) + vec2(15.0, -24.0);
    rig.drag(flag(&rig, 0.3), flag(&rig, 0.43));
    rig.assert_amp("(0,0) (.1,1) |: (.2,.2) (.3,.8) (.4,.4) | (1,0)");
    rig.drag(flag(&rig, 0.1), flag(&rig, 0.9));
    rig.assert_amp("(0,0) (.1,1) (.2,.2) (.3,.8) |: (.4,.4) | (1,0)");
    rig.double_click(flag(&rig, 0.3));
    rig.assert_amp("(0,0) (.1,1) (.2,.2) (.3,.8) (.4,.4) | (1,0)");
}

#[test]
fn a_pencil_stroke_becomes_a_few_points_that_follow_it() {
    let mut rig = Rig::with(ZIGZAG);
    rig.press("Pencil");
    let wave = |time: f64| 0.5 + 0.4 * (time * 12.0).sin();
    let times = (0..=120).map(|step| 0.25 + f64::from(step) / 200.0);
    let path: Vec<_> = times.clone().map(|time| rig.at(time, wave(time))).collect();
    rig.drag_through(&path);
    rig.release(path[120]);
    rig.assert_one_edit();

    let amp = rig.amp();
    assert!(amp.points().len() <= 4 + 12, "{amp}");
    assert_eq!(amp.points()[..3], ZIGZAG.parse::<envelope_core::Envelope>().unwrap().points()[..3]);
    assert!(times.into_iter().all(|time| (amp.lookup_asymptotic(time) - wave(time)).abs() < 0.025));
}

#[test]
fn a_millisecond_attack_before_a_ten_second_decay_can_be_edited() {
    let mut rig = Rig::with("(0,0) (.001,1) (10,0)");
    rig.click(rig.at(0.001, 1.0));
    rig.pick("Edit", "Zoom to selection");
    assert!(rig.at(0.001, 1.0).x - rig.at(0.0, 0.0).x > 500.0);
    rig.drag_on_canvas((0.001, 1.0), (0.0004, 1.0));
    assert!((rig.amp().points()[1].x - 0.0004).abs() < 1e-6);

    rig.press("Fit");
    assert!(rig.rect("Envelope").contains(rig.at(10.0, 0.0)));
}

#[test]
fn the_wheel_zooms_at_the_pointer_and_a_drag_pans() {
    let mut rig = Rig::with(ADSR);
    let (pointer, end) = (rig.at(0.5, 0.3), rig.at(1.0, 0.3));
    rig.wheel(pointer, vec2(0.0, 3.0));
    assert!(rig.at(0.5, 0.3).distance(pointer) < 0.1 && rig.at(1.0, 0.3).x > end.x + 200.0);

    rig.hold(Modifiers::ALT);
    rig.drag(pointer, pointer - vec2(100.0, 0.0));
    rig.hold(Modifiers::NONE);
    let ruler = rig.rect("Time ruler").center();
    rig.drag(ruler, ruler - vec2(50.0, 0.0));
    assert!(rig.at(0.5, 0.3).distance(pointer - vec2(150.0, 0.0)) < 0.1);
    assert_eq!(rig.calls(), []);
}

#[test]
fn typed_values_take_units_and_bad_ones_change_nothing() {
    let mut rig = Rig::with(ADSR);
    rig.click(rig.at(0.5, 0.6));
    rig.enter("Point time", "250");
    rig.enter("Point value", "-20 dB");
    rig.enter("Point curve", "2,5");
    rig.assert_amp("(0,0) (.02,1) (.25,.1,2.5) | (1,0,1)");
    rig.enter("Point time", "3/2 beats");
    rig.enter("Point value", "150 %");
    rig.enter("Point curve", "inf");
    rig.assert_amp("(0,0) (.02,1) (.75,1.5,inf) | (1,0,1)");

    let before = rig.amp();
    for (field, text) in [("Point time", "soon"), ("Point curve", "-1"), ("Point value", "inf")] {
        rig.enter(field, text);
        assert!(rig.shows(&format!("“{text}” was not understood")));
    }
    assert_eq!(rig.amp(), before);
}

#[test]
fn a_quick_shape_replaces_the_lane_in_the_time_unit() {
    let mut rig = Rig::with(ADSR);
    rig.automate(Param::TimeUnit, 1.0);
    rig.pick("Shapes", "Gate, 16 steps shape");
    assert_eq!(rig.amp().loop_duration(), Some(4.0));
    rig.assert_one_edit();
}

#[test]
fn values_in_hertz_are_in_sight_and_can_be_scaled() {
    let mut rig = Rig::with("(2,440) (3,880) (4,660)");
    assert!(rig.rect("Envelope").contains(rig.at(1.0, 880.0)));
    rig.pick("Edit", "Fill the lane");
    rig.assert_amp("(2,0) (3,1) (4,.5)");
}
