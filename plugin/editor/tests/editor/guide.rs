//! The parts of docs/first-envelope.md that are none of the counted jobs, step by step.

use egui::PointerButton;
use stickpoint_sound::{Param, Product};

use crate::listening::{assert_within, peak};
use crate::rig::Rig;
use crate::take::{RATE, Take};

pub fn pulsing_pluck(rig: &mut Rig) {
    rig.drag_on_canvas((0.5, 0.6), (0.5, 0.0));
    rig.click_with(rig.at(0.0, 0.0), PointerButton::Secondary);
    rig.press("Loop from here");
    for (time, y) in [(0.25, 0.0), (0.28, 0.8)] {
        rig.pause(0.7);
        rig.double_click(rig.at(time, y));
    }
}

pub fn quickening_gate(rig: &mut Rig) {
    rig.press("Use the transport");
    rig.pick("Shapes", "Square 1/4");
    rig.pick("Trigger rate", "4/1");
    rig.press("Accelerando tab");
    rig.enter("End speed", "8");
    rig.enter("Ramp length", "16");
    rig.press("Land on beat");
}

#[test]
fn the_pluck_pulses_twice_in_each_pass() {
    let mut rig = Rig::new(Product::Instrument);
    pulsing_pluck(&mut rig);
    let audio = rig.render(&Take::new(1.5).note(84, 0.0, 1.5));
    let full = peak(&audio, 0.0, 0.5);
    for pass in [0.0, 0.5, 1.0] {
        for (time, level) in [(0.02, 1.0), (0.245, 0.0), (0.28, 0.8), (0.495, 0.0)] {
            assert_within(peak(&audio, pass + time - 0.002, pass + time) / full, level, 0.05);
        }
    }
}

#[test]
fn the_gate_goes_from_quarters_to_thirty_seconds_and_lands_on_bar_five() {
    let mut rig = Rig::new(Product::Effect);
    quickening_gate(&mut rig);
    let gains = rig.gains(Take::new(8.6));
    let opening = gains.array_windows().enumerate().filter(|(_, [a, b])| *a < 0.5 && *b >= 0.5);
    let beats: Vec<f64> = opening.map(|(at, _)| at as f64 / RATE * 2.0).collect();
    let landing = beats.iter().position(|beat| (beat - 16.0).abs() < 0.01).unwrap();
    // The speed rises eightfold over the 54 passes that come nearest to filling 16 beats.
    let start = |pass: f64| 16.0 * (1.0 + 7.0 * pass / 54.0).log(8.0);
    assert_within(beats[landing - 1], start(53.0), 0.01);
    assert_within(beats[landing + 1], 16.0 + start(1.0), 0.01);
}

#[test]
fn half_a_morph_puts_the_point_halfway() {
    let mut rig = Rig::new(Product::Instrument);
    rig.pick("Slots tab", "Copy to the morph slot");
    rig.drag_on_canvas((0.5, 0.6), (0.2, 0.1));
    for (morph, time, level) in [(0.0, 0.5, 0.6), (0.5, 0.35, 0.35), (1.0, 0.2, 0.1)] {
        rig.automate(Param::Morph, morph);
        let audio = rig.render(&Take::new(0.6).note(84, 0.0, 0.6));
        assert_within(peak(&audio, time, time + 0.01) / peak(&audio, 0.0, 0.1), level, 0.025);
    }
}
