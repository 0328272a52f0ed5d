//! The attack, loop and release regions, and the markers between them.

use egui::{Align2, Color32, Painter, Rect, Ui, pos2, vec2};

use super::Plot;
use super::target::Target;
use crate::model::{Marker, Played};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::caption;

const FLAG_WIDTH: f32 = 42.0;
const FLAG_HEIGHT: f32 = 17.0;
const FLAG_TOP: f32 = 8.0;

pub fn paint(ui: &Ui, scene: &Scene, plot: Plot, played: &Played) {
    let x = |index: Option<usize>| Some(plot.x(played.knots.get(index?)?.time));
    let (start, end) = (plot.x(0.0), plot.x(played.duration()));
    let stick = x(played.stick).unwrap_or(end);
    let loop_start = x(played.loop_point).unwrap_or(stick);
    let first = if played.stick.is_some() { "Attack" } else { "One shot" };
    for (name, from, to, shade) in [
        (first, start, loop_start, theme::veil(0.022)),
        ("Repeats while held", loop_start, stick, scene.color().gamma_multiply(0.06)),
        ("Release", stick, end, theme::ACCENT.gamma_multiply(0.065)),
    ] {
        let region = Rect::from_x_y_ranges(from..=to, plot.area.y_range()).intersect(plot.area);
        if region.width() > 0.0 {
            ui.painter().rect_filled(region, 0.0, shade);
        }
        if region.width() > name.len() as f32 * 8.0 + 2.0 * FLAG_WIDTH + 8.0 {
            let top = plot.area.top() + FLAG_TOP;
            let place = Rect::from_x_y_ranges(region.x_range(), top..=top + FLAG_HEIGHT);
            caption(ui, place, Align2::CENTER_CENTER, name, theme::FAINT);
        }
    }
}

pub fn flags(painter: &Painter, color: Color32, plot: Plot, played: &Played, hot: Option<Target>) {
    for (marker, rect, x) in flag_rects(plot, played) {
        let (name, color) = match marker {
            Marker::Stick => ("STICK", theme::ACCENT),
            Marker::Loop => ("LOOP", color),
        };
        let color = if hot == Some(Target::Marker(marker)) { theme::TEXT } else { color };
        painter.vline(x, rect.top() + 2.0..=plot.area.bottom(), (1.0, color.gamma_multiply(0.6)));
        painter.rect_filled(rect, 3.0, color);
        painter.text(rect.center(), Align2::CENTER_CENTER, name, theme::bold(9.5), theme::WELL);
    }
}

/// Each marker's flag, and the x of its pole. Flags fly to the right, unless there is no room.
pub fn flag_rects(plot: Plot, played: &Played) -> impl Iterator<Item = (Marker, Rect, f32)> {
    let pole = |index: Option<usize>| Some(plot.x(played.knots.get(index?)?.time));
    let (stick, loop_start) = (pole(played.stick), pole(played.loop_point));
    let flag = move |marker: Marker, pole: f32, left: f32| {
        let corner = pos2(left, plot.area.top() + FLAG_TOP);
        (marker, Rect::from_min_size(corner, vec2(FLAG_WIDTH, FLAG_HEIGHT)), pole)
    };
    let loop_left = loop_start.map(|pole| match stick {
        Some(stick) if stick - pole < FLAG_WIDTH => (pole - FLAG_WIDTH).max(plot.x(0.0)),
        _ => pole,
    });
    let stick_left = stick.map(|pole| loop_left.map_or(pole, |left| pole.max(left + FLAG_WIDTH)));
    let loop_flag =
        loop_start.zip(loop_left).map(|(pole, left)| flag(Marker::Loop, pole, left - 0.5));
    let stick_flag =
        stick.zip(stick_left).map(|(pole, left)| flag(Marker::Stick, pole, left - 0.5));
    loop_flag.into_iter().chain(stick_flag)
}
