//! A knob, with its name above and its value below.

use std::f32::consts::PI;

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, Ui, Vec2, lerp, vec2};
use stickpoint_sound::{Kind, Param, Unit};

use super::{Button, own, text, turning};
use crate::layout::Cut;
use crate::scene::Scene;
use crate::theme;

const RADIUS: f32 = 19.0;
const SWEEP: f32 = 1.5 * PI;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect, param: Param, color: Color32) {
    let spec = param.spec();
    let mut dial = rect;
    let readout = dial.cut_bottom(18.0);
    let response = turning::interact(ui, scene, dial, param, false);
    own::hint(scene, &response, param, spec.help, " Shift: fine. Double-click: reset.");
    text(ui, dial.cut_top(14.0), Align2::CENTER_CENTER, spec.label, theme::SMALL, theme::LABEL);

    let position = spec.normalize(scene.settings[param]) as f32;
    // Where the middle means "no change", the arc grows from there.
    let origin = match spec.kind {
        Kind::Number(range, unit) if range.middle == 0.0 || unit == Unit::Times => {
            spec.normalize(range.middle) as f32
        }
        _ if param == Param::Swing => 0.5,
        _ => 0.0,
    };
    let (painter, center) = (ui.painter(), dial.center() + 2.0 * Vec2::DOWN);
    arc(painter, center, [0.0, 1.0], theme::WELL);
    arc(painter, center, [origin - 0.012, origin + 0.012].map(|at| at.clamp(0.0, 1.0)), color);
    arc(painter, center, [origin, position], color);
    let is_hot = response.hovered() || response.dragged();
    let face = if is_hot { theme::HOVERED } else { theme::RAISED };
    painter.circle(center, RADIUS - 5.5, face, (1.0, theme::veil(0.07)));
    let needle = [4.0, RADIUS - 7.0].map(|length| center + length * direction(position));
    painter.line_segment(needle, (2.0, theme::TEXT));
    own::mark(ui, scene, Rect::from_center_size(center, vec2(46.0, 2.0 * RADIUS - 4.0)), param);

    let (name, value) = (format!("Type {}", spec.name), spec.format(scene.settings[param]));
    let typed = Button::new(&name).label("").flat().pointer_only().show(ui, readout);
    let font = FontId::proportional(if value.chars().count() > 8 { 9.5 } else { 11.0 });
    text(ui, readout, Align2::CENTER_CENTER, &value, font, theme::TEXT);
    scene.hint(&typed, "Click to type a value.");
    if typed.clicked() {
        turning::start_typing(ui, scene, param);
    }
    turning::typing(ui, scene, readout, param);
}

fn direction(position: f32) -> Vec2 {
    Vec2::angled(-PI / 2.0 + (position - 0.5) * SWEEP)
}

fn arc(painter: &Painter, center: Pos2, [from, to]: [f32; 2], color: Color32) {
    let steps = ((to - from).abs() * 40.0).ceil() as u8;
    if steps > 0 {
        let position = |step: u8| lerp(from..=to, f32::from(step) / f32::from(steps));
        let points = (0..=steps).map(|step| center + RADIUS * direction(position(step)));
        painter.line(points.collect(), Stroke::new(3.0, color));
    }
}
