//! What the editor says of time is what the engine plays.

use stickpoint_sound::{Lane, Param, Product};

use crate::listening::{assert_within, crossings, peak};
use crate::own_values::slot;
use crate::rig::Rig;
use crate::take::{Take, sample};
use crate::timing::{RISE, synced};

const CUT: &str = "cuts this lane";

fn with(mut rig: Rig, values: &[(Param, f64)]) -> Rig {
    values.iter().for_each(|&(param, value)| rig.automate(param, value));
    rig
}

/// The played time of the red line.
fn cut(rig: &Rig) -> Option<f64> {
    let (canvas, origin) = (rig.rect("Envelope"), rig.at(0.0, 0.0).x);
    let shapes = rig.harness.output().shapes.iter().filter(|it| it.clip_rect == canvas);
    let mut dashes = shapes.filter_map(|clipped| match clipped.shape {
        egui::Shape::LineSegment { points: [from, to], stroke } if stroke.width == 1.5 => {
            (from.x == to.x && stroke.color.r() == 0xff && stroke.color.g() == 0x80)
                .then_some(from.x)
        }
        _ => None,
    });
    dashes.next().map(|x| f64::from((x - origin) / (rig.at(1.0, 0.0).x - origin)))
}

/// How far the rise of four beats has got just before the trigger on beat 3.
fn reached(rig: &Rig) -> f64 {
    4.0 * f64::from(rig.gains(Take::new(1.5))[sample(1.5) - 2])
}

#[test]
fn a_build_in_the_song_triggers_once_whatever_the_triggers_rate_says() {
    let build = [(Param::AccelScope, 1.0), (Param::AccelStops, 1.0), (Param::AccelLength, 8.0)];
    let mut rig = with(synced(RISE), &build);
    assert_within(reached(&rig), 3.0, 1e-3);
    assert!(rig.reads("With the build") && !rig.reads("Every 1/4") && !rig.has("Trigger feel"));
    rig.press("Time tab");
    assert!(!rig.has("Retrigger") && !rig.shows(CUT));
    // No trigger would play a new shape again, so it loops.
    rig.pick("Shapes", "Short duck shape");
    assert_eq!(crossings(&rig.gains(Take::new(3.9)), 120.0, false).len(), 8);
}

#[test]
fn equal_speeds_are_no_ramp_so_the_triggers_cut_shows_in_song_scope_too() {
    for (speed, steps) in [(2.0, 0.0), (0.5, 0.0), (2.0, 1.0), (1.0, 1.0)] {
        let speeds = [(Param::AccelStart, speed), (Param::AccelEnd, speed)];
        let rest = [(Param::AccelSteps, steps), (Param::AccelScope, 1.0), (Param::AccelLand, 1.0)];
        let rig = with(with(synced(RISE), &speeds), &rest);
        assert_within(reached(&rig), speed, 1e-3);
        assert_within(cut(&rig).unwrap(), speed, 1e-3);
    }
}

#[test]
fn steps_are_cut_where_their_first_speed_gets_to_but_not_in_one_place_in_song_scope() {
    let steps = [(Param::AccelSteps, 1.0), (Param::AccelStart, 2.0), (Param::AccelEnd, 8.0)];
    let mut rig = with(synced(RISE), &steps);
    assert_within(reached(&rig), 2.0, 1e-3);
    assert_within(cut(&rig).unwrap(), 2.0, 1e-3);
    rig.automate(Param::AccelScope, 1.0);
    assert!(cut(&rig).is_none() && !rig.shows(CUT));
}

#[test]
fn under_equal_speeds_a_rise_is_a_lane_like_any_other_and_the_sentence_stays() {
    let mut rig = Rig::new(Product::Effect);
    rig.pick("Use the transport", "Accelerando tab");
    let mut rig = with(rig, &[(Param::AccelStart, 2.0), (Param::AccelEnd, 2.0)]);
    assert_eq!([rig.text_of("Ramp from"), rig.text_of("Ramp to")], ["1/8"; 2]);
    rig.pick("Filter lane", "Rise shape");
    let rise = rig.lanes()[Lane::Filter].clone().unwrap();
    assert_eq!((rise.is_steady(), rise.loop_duration()), (false, Some(4.0)));
}

#[test]
fn the_sentence_names_the_loop_that_lands_when_only_another_lane_has_one() {
    let mut rig = Rig::new(Product::Effect);
    rig.pick("Use the transport", "Amp on");
    rig.load(Lane::Filter, "(0,1) |: (.25,1,0) (.5,0,0) | (1,1) loop_jumps");
    // The effect does not play this one.
    rig.load(Lane::Noise, "(0,0) |: (2,1) |");
    rig.pick("Accelerando tab", "Speed up what is drawn");
    rig.enter("Ramp to", "1/32");
    rig.enter("Landing bar", "5");
    assert!(rig.document()[slot(2)][Lane::Amp].is_none());
    assert_eq!([rig.text_of("Ramp from"), rig.text_of("Ramp to")], ["1/8", "1/32"]);

    // From 1 to 4 over 16 beats there are 16 * 3 / ln 4 = 34.6 beats of the lane: 69 passes. The last
    // ends on the drop, and lasts an eighth of a beat.
    rig.automate(Param::Filter0, 20.0);
    let tone = |time: f64| (std::f64::consts::TAU * 6e3 * time).cos();
    let audio = rig.render(&Take::new(8.0).input(tone));
    let level = |beat: f64| peak(&audio, beat / 2.0 - 5e-4, beat / 2.0);
    assert!(level(16.0 - 0.07) > 0.9 && level(16.0 - 0.05) < 0.1 && level(16.0 - 0.13) < 0.1);

    rig.press("Filter on");
    assert_eq!(rig.text_of("Ramp to"), "4 ×");
}
