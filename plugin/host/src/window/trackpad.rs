//! Scrolling on macOS, as in other egui programs.

use egui::{Context, Event, MouseWheelUnit, RawInput};

/// The framework flips sideways scrolling, and gives a trackpad's movement in pixels, not points.
pub struct Trackpad;

impl egui::Plugin for Trackpad {
    fn debug_name(&self) -> &'static str {
        "trackpad"
    }

    fn input_hook(&mut self, context: &Context, input: &mut RawInput) {
        for event in &mut input.events {
            if let Event::MouseWheel { unit, delta, .. } = event {
                delta.x = -delta.x;
                if *unit == MouseWheelUnit::Point {
                    *delta /= context.pixels_per_point();
                }
            }
        }
    }
}
