//! The attack, loop and release regions, and the markers between them.

use egui::{Align2, Color32, Painter, Rect, Ui};

use super::places;
use super::plot::Plot;
use super::target::Target;
use crate::model::{Marker, Played};
use crate::scene::Scene;
use crate::theme;
use crate::widgets::caption;

/// What a region's name leaves free on each side, for the flags.
const FLAG_ROOM: f32 = 46.0;

pub fn paint(ui: &Ui, scene: &Scene, plot: Plot, played: &Played) {
    let x = |index: Option<usize>| Some(plot.x(played.knots.get(index?)?.time));
    let (start, end) = (plot.x(0.0), plot.x(played.duration()));
    let stick = x(played.stick).unwrap_or(end);
    let loop_start = x(played.loop_point).unwrap_or(stick);
    let first = if played.stick.is_some() { "After the trigger" } else { "One shot" };
    let (repeats, release) = match scene.releases() {
        true => ("Repeats while held", ("Release", theme::ACCENT.gamma_multiply(0.065))),
        false => ("Repeats", ("", Color32::TRANSPARENT)),
    };
    for (name, from, to, shade) in [
        (first, start, loop_start, theme::veil(0.022)),
        (repeats, loop_start, stick, scene.color().gamma_multiply(0.06)),
        (release.0, stick, end, release.1),
    ] {
        let region = Rect::from_x_y_ranges(from..=to, plot.area.y_range()).intersect(plot.area);
        if region.width() > 0.0 {
            ui.painter().rect_filled(region, 0.0, shade);
        }
        if region.width() > name.len() as f32 * 8.0 + 2.0 * FLAG_ROOM {
            let place = places::in_flag_row(plot, region.left(), region.width());
            caption(ui, place, Align2::CENTER_CENTER, name, theme::FAINT);
        }
    }
}

pub fn flags(painter: &Painter, color: Color32, plot: Plot, played: &Played, hot: Option<Target>) {
    for (marker, rect, x) in places::flags(plot, played) {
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
