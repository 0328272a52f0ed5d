//! The parts of docs/first-envelope.md that are none of the counted jobs, step by step.

use egui::PointerButton;
use stickpoint_sound::{Param, Product};

use crate::listening::{assert_within, peak};
use crate::rig::Rig;
use crate::take::Take;

pub fn pulsing_pluck(rig: &mut Rig) {
    rig.drag_on_canvas((0.5, 0.6), (0.5, 0.0));
    rig.click_with(rig.at(0.0, 0.0), PointerButton::Secondary);
    rig.press("Loop from here");
    for (time, y) in [(0.25, 0.0), (0.28, 0.8)] {
        rig.pause(0.7);
        rig.double_click(rig.at(time, y));
    }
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
