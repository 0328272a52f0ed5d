//! What the canvas shows is what every trigger and every pass plays.

use egui::{Color32, Key, Modifiers, PointerButton};
use envelope_core::{Point, Segment};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stickpoint_sound::{Lane, Param, Product, SlotId};

use crate::listening::{C4, assert_heard, assert_within, cents, pitch};
use crate::rig::Rig;
use crate::take::{RATE, Take, sample};

#[rustfmt::skip]
const SHAPES: [&str; 14] = [
    "ADSR", "Pluck", "Sweep", "Swell", "Duck", "Sine", "Triangle", "Saw", "Ramp", "Wobble", "Square",
    "Hits", "Gate, 16 steps", "Random steps",
];
const RESTARTS: &str = "Start each trigger from the first point";
const ON_A_POINT: [&str; 7] =
    ["Smoothing", "Bend", "Line", "Step", "Hold", "Stick here", "Loop from here"];

/// A fresh effect whose duck has been made into a straight line.
fn line(from: &str, to: &str) -> Rig {
    let mut rig = Rig::new(Product::Effect).without_declick();
    rig.press("Dismiss");
    while let [_, point, _, ..] = *rig.amp().points() {
        rig.double_click(rig.at(point.x, point.y));
        rig.pause(0.7);
    }
    rig.click_with(rig.at(rig.amp().last().x, 1.0), PointerButton::Secondary);
    rig.press("Line");
    rig.key(Modifiers::NONE, Key::Escape);
    for (field, text) in [("Lane length", "1 beat"), ("Start value", from), ("End value", to)] {
        rig.enter(field, text);
    }
    rig
}

#[test]
fn a_rising_line_pumps_on_every_beat() {
    let mut rig = line("-inf", "0");
    rig.pick("Trigger source", "Transport");
    let gains = rig.gains(Take::new(4.0));
    for time in (0..80).map(|step| 0.025 + f64::from(step) / 20.0) {
        assert_within(gains[sample(time)], (time * 2.0).fract(), 1e-3);
    }
}

#[test]
fn a_looped_falling_line_is_a_saw_until_its_passes_are_joined() {
    let mut rig = line("0", "-inf");
    rig.click(rig.at(0.0, 1.0));
    rig.press("Loop");
    let held = |rig: &Rig| rig.gains(Take::new(3.0).note(60, 0.0, 3.0));
    let gains = held(&rig);
    for time in (0..60).map(|step| 0.025 + f64::from(step) / 20.0) {
        assert_within(gains[sample(time)], 1.0 - (time * 2.0).fract(), 1e-3);
    }
    rig.calls();
    rig.pick("Lane options", "Start each pass from the loop point");
    rig.assert_one_edit();
    assert_within(held(&rig)[sample(0.6)], 0.0, 1e-6);
}

#[test]
fn a_sweep_is_played_by_every_note_until_it_goes_on() {
    let mut rig = Rig::new(Product::Instrument);
    rig.automate(Param::VoiceMode, 1.0);
    rig.press("Freq on");
    let starts = |rig: &Rig| {
        let times = (0..8).map(|hit| f64::from(hit) / 4.0);
        let audio =
            rig.render(&times.clone().fold(Take::new(2.0), |take, at| take.note(60, at, at + 0.2)));
        times.map(|at| cents(pitch(&audio, at + 0.002, at + 0.012), C4)).collect::<Vec<_>>()
    };
    // 1200 (e^(-5 × 7 / 125) - e^-5) / (1 - e^-5), give or take a cycle.
    starts(&rig).into_iter().for_each(|start| assert_within(start, 905.0, 60.0));
    rig.pick("Lane options", RESTARTS);
    assert_within(starts(&rig)[7], 0.0, 2.0);
}

#[test]
fn every_shape_on_the_freq_lane_releases_in_tune_whatever_the_lanes_range() {
    let mut rig = Rig::new(Product::Instrument);
    rig.load(Lane::Amp, "(0,1) | (9,1) (9.1,0)");
    rig.press("Freq on");
    for shape in SHAPES {
        for settings in [[0.0, -12.0, 12.0], [0.0, 3.0, 24.0], [1.0, 0.0, 0.0]] {
            let params = [Param::FreqScale, Param::Freq0, Param::Freq1];
            params
                .into_iter()
                .zip(settings)
                .for_each(|(p, value)| rig.shell.settings.borrow_mut().set(p, value));
            rig.pick("Shapes", &format!("{shape} shape"));
            // The pluck is 48 dB down at 0.75 s, which leaves ten cents of two octaves to ring out.
            let audio = rig.render(&Take::new(1.4).note(60, 0.0, 0.3));
            assert!(cents(pitch(&audio, 1.2, 1.4), C4).abs() < 1.0, "{shape} in {settings:?}");
        }
    }
}

#[test]
fn new_drawings_are_played_as_drawn_and_edits_keep_the_switches() {
    for (product, lane) in
        Product::ALL.into_iter().flat_map(|p| Lane::of(p).map(move |lane| (p, lane)))
    {
        let mut rig = Rig::new(product);
        let switches = |rig: &Rig| {
            rig.lanes()[lane].as_ref().map(|e| (e.restarts(), e.loop_jumps() && e.rings_out()))
        };
        let restarts = (product, lane) != (Product::Instrument, Lane::Amp);
        if lane != Lane::Amp {
            rig.switch_on(lane);
        }
        assert_eq!(switches(&rig), Some((restarts, true)));
        rig.pick("Shapes", "Wobble shape");
        assert_eq!(switches(&rig), Some((restarts, true)));
        rig.pick("Lane options", RESTARTS);
        rig.pick("Edit", "Reverse");
        rig.press("×2");
        rig.enter("Loop fade-in", "1 s");
        rig.press("Brush");
        rig.click(rig.at(0.05, 0.7));
        assert_eq!(switches(&rig), Some((!restarts, true)));
    }
}

#[test]
fn the_curve_between_two_slots_is_the_one_that_plays() {
    // Alike, unlike, and against a lane that is off.
    for other in
        ["(0,0) (.3,.5,bend:-2) (.5,1)", "(0,1) |: (.07,.2,bend:1) | (.3,0,2) loop_jumps", ""]
    {
        let mut rig = Rig::new(Product::Effect).without_declick();
        let mut document = rig.document();
        document[Lane::Amp] = "(0,0) (.1,1,bend:2) (.4,.2)".parse().ok();
        document[SlotId::ALL[1]][Lane::Amp] = other.parse().ok();
        rig.store.edit(document);
        rig.automate(Param::Morph, 0.25);
        assert!(rig.reads("Morph 25 %") && rig.reads("Slot 2") != other.is_empty());
        let between = rig.painted(|width, color| width == 1.5 && color == Color32::WHITE).unwrap();
        let release = 0.6;
        let heard = between.into_iter().filter(|&(time, _)| time > 0.0 && time < 0.29);
        assert_heard(
            heard,
            &rig.gains(Take::new(0.7).note(60, 0.0, release - 1.0 / RATE)),
            0.0,
            0.003,
        );
    }
}

#[derive(Clone, Copy, Debug)]
enum Stroke {
    Add(f64, f64),
    OnPoint(usize, &'static str),
    Paint(&'static str, f64, f64),
}

fn any_stroke() -> impl Strategy<Value = Stroke> {
    let stamp = prop::sample::select(&["Steps", "Ramps", "Saws", "Triangles", "Ducks"][..]);
    prop_oneof![
        2 => (0.05..0.95, 0.0..1.0).prop_map(|(share, y)| Stroke::Add(share, y)),
        3 => (0..9_usize, prop::sample::select(&ON_A_POINT[..])).prop_map(|(at, c)| Stroke::OnPoint(at, c)),
        1 => (stamp, 0.0..1.0, 0.3..1.0).prop_map(|(stamp, share, y)| Stroke::Paint(stamp, share, y)),
    ]
}

fn draw(rig: &mut Rig, stroke: Stroke) {
    let amp = rig.amp();
    match stroke {
        Stroke::Add(share, y) => rig.double_click(rig.at(share * amp.last().x, y)),
        Stroke::OnPoint(index, command) => {
            let point = amp.points()[index % amp.points().len()];
            rig.click_with(rig.at(point.x, point.y), PointerButton::Secondary);
            rig.press(command);
            rig.key(Modifiers::NONE, Key::Escape);
        }
        Stroke::Paint(stamp, share, y) => {
            rig.press("Brush");
            rig.pick("Brush shape", stamp);
            rig.click(rig.at(share * amp.attack_duration(), y));
            rig.press("Pointer");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_painted_curve_is_heard_on_the_first_and_the_fifth_trigger_and_pass(
        product in prop::sample::select(&Product::ALL[..]),
        shape in prop::sample::select(&SHAPES[..12]),
        strokes in prop::collection::vec(any_stroke(), 1..5),
        knobs in prop::array::uniform4(0.5..3.0),
        spacing in 0.3..1.5,
    ) {
        let mut rig = Rig::new(product).without_declick();
        if product == Product::Effect {
            rig.press("Dismiss");
        }
        rig.pick("Shapes", &format!("{shape} shape"));
        strokes.into_iter().for_each(|stroke| draw(&mut rig, stroke));
        // A beat is then a second, so that the canvas is in seconds under either unit.
        rig.set_tempo(60.0);
        let params = [Param::AmpAttack, Param::AmpRelease, Param::AmpSmoothing, Param::Speed];
        params.into_iter().zip(knobs).for_each(|(param, value)| rig.automate(param, value));
        let (amp, curve, stretch) = (rig.amp(), rig.curve(), knobs[0] / knobs[3]);
        let held = amp.attack_duration() * stretch;
        let release = amp.release_duration() * knobs[1] / knobs[3];
        // A spike that is shorter than a sample can be drawn, but not played.
        let lasting = curve.array_windows().filter(|[before, _, after]| after.0 - before.0 > 1.0 / RATE);
        let curve: Vec<_> = lasting.map(|[_, point, _]| *point).collect();
        prop_assert!(!curve.is_empty());
        let part = |from: f64, to: f64| {
            let inside = curve.iter().filter(move |(time, _)| (from + 1e-4..to - 1e-4).contains(time));
            inside.copied()
        };

        // The effect's triggers break the lane off, or find it waiting or over. The instrument's
        // amp lane goes on from a note that still sounds, so its notes keep apart.
        let on_the_sample = |seconds: f64| sample(seconds) as f64 / RATE;
        let length = on_the_sample(held * spacing + 0.01);
        // The last segment falls 48 dB in its time for a smoothing of 1, and rings out to -100 dB.
        let ring = match *amp.points() {
            [.., from, Point { x, segment: Segment::Smoothing(amount), .. }] if amount.is_finite() => {
                (x - from.x) * knobs[0].max(knobs[1]) / knobs[3] * amount * knobs[2] * 100.0 / 48.0
            }
            _ => 0.0,
        };
        let pause = if product == Product::Effect { 0.001 } else { held + release + ring + 0.1 };
        let starts = [0.0, 1.0, 2.0, 3.0, 4.0].map(|count| count * on_the_sample(length + pause));
        let take = Take::new(starts[4] + length + 0.01);
        let gains = rig.gains(starts.iter().fold(take, |take, &at| take.note(36, at, at + length)));
        for start in [starts[0], starts[4]] {
            assert_heard(part(0.0, held.min(length)), &gains, start, 0.002);
        }

        // One note, released just before the end of its fifth pass.
        let pass = amp.loop_duration().map_or(0.0, |pass| pass * stretch);
        let end = sample(held + 4.0 * pass).saturating_sub(1) as f64 / RATE;
        let gains = rig.gains(Take::new(end + release + 0.01).note(60, 0.0, end));
        assert_heard(part(held - pass, held), &gains, 4.0 * pass, 0.002);
        assert_heard(part(held, held + release), &gains, end - held, 0.005);
    }
}
