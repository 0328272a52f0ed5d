//! Edits that could change the sound in a way that nobody asked for.

use egui::{Color32, Key, Modifiers, Shape};
use stickpoint_engine::{Event, Note};
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::listening::{C4, assert_within, cents, peak, pitch};
use crate::rig::Rig;
use crate::take::{Take, sample};

fn gate() -> Rig {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.pick("Shapes", "Gate, 16 steps 1 bar");
    rig.press("Brush");
    rig
}

#[test]
fn a_column_of_the_shapes_means_a_whole_cycle_in_every_row() {
    let mut rig = Rig::new(Product::Instrument);
    for shape in ["Sine", "Square", "Gate, 16 steps", "Random steps"] {
        rig.pick("Shapes", &format!("{shape} 1 bar"));
        assert_eq!(rig.text_of("Lane length"), "1 bar");
    }
}

#[test]
fn painting_just_above_the_floor_is_silence() {
    let mut rig = gate();
    rig.click(rig.at(0.3, 0.02));
    assert_eq!(peak(&rig.gains(Take::new(0.3)), 0.13, 0.245), 0.0);
}

#[test]
fn a_full_step_in_a_gate_joins_the_next_without_a_notch() {
    for step in [2.0, 15.0] {
        let mut rig = gate();
        rig.click(rig.at((step + 0.5) / 4.0, 1.0));
        let gains = rig.gains(Take::new(2.2));
        let joined = &gains[sample((step + 0.1) / 8.0)..sample((step + 1.45) / 8.0)];
        assert!(joined.iter().all(|&gain| gain > 0.999), "step {step}");
    }
}

#[test]
fn in_beats_points_snap_from_the_start_unless_they_only_move_up_or_down() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    rig.drag_on_canvas((0.125, 0.0), (0.495, 0.0));
    rig.drag_on_canvas((0.02, 0.0), (0.02, 0.5));
    assert_eq!([1, 2].map(|index| rig.amp().points()[index].x), [0.02, 0.5]);
}

#[test]
fn the_ducks_are_all_different_and_all_recover_within_a_beat() {
    let mut rig = Rig::new(Product::Effect);
    rig.press("Use the transport");
    let mut seen = Vec::new();
    for name in [
        "Duck",
        "Pump",
        "Short duck",
        "Held duck",
        "Straight duck",
        "Late duck",
        "Soft duck",
        "Shallow duck",
    ] {
        rig.pick("Shapes", &format!("{name} shape"));
        let gains = rig.gains(Take::new(1.0));
        assert!(gains[sample(0.52)] < 0.55 && gains[sample(0.998)] > 0.98, "{name}");
        assert!(!seen.contains(&gains), "{name}");
        seen.push(gains);
    }
}

#[test]
fn no_release_is_shown_under_the_transport() {
    let mut rig = Rig::new(Product::Effect);
    rig.load(Lane::Amp, "(0,0) |: (.5,1) | (1,1)");
    assert!(rig.reads("RELEASE"));
    rig.press("Use the transport");
    assert!(!rig.reads("RELEASE") && rig.reads("REPEATS"));
}

#[test]
fn the_other_scale_of_the_freq_lane_keeps_every_pitch() {
    let mut rig = Rig::with("(0,1) (9,1)");
    rig.automate(Param::Wave, 0.0);
    rig.load(Lane::Freq, "(0,.75) (.2,.75,0) (.4,.5,0)");
    rig.press("Freq lane");
    for scale in ["Ratio", "Semitones"] {
        rig.pick("Freq scale", scale);
        let audio = rig.render(&Take::new(0.5).note(60, 0.0, 0.5));
        assert_within(cents(pitch(&audio, 0.05, 0.15), C4), 600.0, 0.5);
        assert_within(cents(pitch(&audio, 0.3, 0.5), C4), 0.0, 0.5);
    }
}

#[test]
fn a_high_pass_lets_the_track_through_at_rest_as_the_low_pass_did() {
    let mut rig = Rig::new(Product::Effect);
    rig.pick("Filter lane", "Sine 1/4");
    rig.pick("Filter type", "High-pass");
    let audio = rig.render(&Take::new(0.2).input(|time| (time * 6e3).sin()));
    assert_within(peak(&audio, 0.1, 0.2), 1.0, 0.01);
}

#[test]
fn a_morph_from_a_slot_to_itself_says_so_and_offers_a_copy() {
    let mut rig = Rig::new(Product::Instrument);
    rig.automate(Param::MorphSlot, 1.0);
    rig.automate(Param::MorphWheel, 1.0);
    rig.press("Morph to a copy");
    assert_eq!(rig.value(Param::MorphSlot), 2.0);
    assert!(
        !rig.shows("to itself") && rig.document()[SlotId::ALL[1]] == rig.document()[SlotId::FIRST]
    );
}

#[test]
fn a_release_that_rings_out_is_drawn_and_heard_past_its_point() {
    let mut rig = Rig::new(Product::Instrument);
    rig.enter("Sustain", "50 %");
    rig.automate(Param::AmpSmoothing, 4.0);
    let level = |rig: &Rig| rig.gains(Take::new(3.8).note(60, 0.0, 3.0))[sample(3.75)];
    // From a half, for one and a half times the segment, at a quarter of -48 dB for each.
    let wanted = 0.5 * 10_f64.powf(-48.0 * 1.5 / 4.0 / 20.0);
    assert_within(level(&rig), wanted, 0.002);
    let is_tail = |width: f32, color: Color32| width == 1.5 && color.a() > 150;
    let tail = rig.painted(is_tail).unwrap();
    let drawn = |time: f64| tail.iter().find(|(at, _)| *at >= time).unwrap().1;
    assert_within(drawn(1.25) / drawn(1.0), 10_f64.powf(-6.0 / 20.0), 0.01);

    rig.pick("Lane options", "Let the end ring out");
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(level(&rig) == 0.0 && rig.painted(is_tail).is_none_or(|line| line.is_empty()));
}

#[test]
fn the_lanes_that_few_need_have_no_tab_until_they_are_used() {
    let mut rig = Rig::new(Product::Instrument);
    let tools = rig.rect("Shapes");
    for lane in [Lane::Pan, Lane::Noise, Lane::Fm] {
        let tab = format!("{} lane", lane.spec().name);
        assert!(!rig.has(&tab));
        rig.switch_on(lane);
        assert!(rig.has(&tab) && rig.lanes()[lane].is_some());
    }
    assert!(!rig.has("More lanes") && rig.rect("Shapes") == tools);
}

#[test]
fn the_pan_lanes_ruler_names_its_sides() {
    let mut rig = Rig::new(Product::Effect);
    rig.switch_on(Lane::Pan);
    assert!(["L 100", "C", "R 100"].iter().all(|label| rig.reads(label)));
}

#[test]
fn the_wheel_and_pressure_lead_a_morph_once_it_has_room() {
    let note = Note::midi(0, 84);
    for (knob, event) in [
        ("Wheel", Event::Controller { channel: 0, number: 1, value: 0.5 }),
        ("Pressure", Event::Pressure { note, amount: 0.5 }),
    ] {
        let mut rig = Rig::new(Product::Instrument);
        rig.pick("Slots tab", "Copy to the morph slot");
        rig.enter("Sustain", "20 %");
        rig.enter(&format!("Type {knob} to morph"), "100");
        rig.press("Turn Morph to 0");
        let gains = rig.gains(Take::new(2.0).note(84, 0.0, 2.0).event(1.0, event));
        assert_within(peak(&gains, 0.9, 0.99), 0.6, 0.005);
        assert_within(peak(&gains, 1.9, 1.99), 0.4, 0.005);
    }
}

#[test]
fn the_grey_note_stays_under_a_curve_that_misses_its_peak() {
    let mut rig = Rig::with("(0,0) (.2,1,8) (.4,0,1)");
    let top = |rig: &Rig| {
        let tops = rig.harness.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Mesh(mesh)
                if mesh.vertices.first()?.color == Color32::WHITE.gamma_multiply(0.1) =>
            {
                Some(mesh.calc_bounds().top())
            }
            _ => None,
        });
        tops.reduce(f32::min)
    };
    rig.wait(|rig| top(rig).is_some());
    // A smoothing of 8 leaves 6 dB of the way.
    let reached = rig.at(0.2, 1.0 - 10_f64.powf(-6.0 / 20.0)).y;
    assert_within(top(&rig).unwrap(), reached.into(), 1.0);
}
