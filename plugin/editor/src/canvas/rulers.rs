//! The two rulers, and the grid that hangs on them.

use egui::emath::GuiRounding;
use egui::{Align2, CursorIcon, Rect, Role, Sense, Ui, Vec2, WidgetInfo, pos2};
use stickpoint_sound::TimeUnit;

use super::grid;
use super::plot::{Plot, ZOOM_RATE};
use crate::layout::Cut;
use crate::model::Span;
use crate::scene::Scene;
use crate::theme;
use crate::widgets::{Button, Icon};

const ZOOM_STEP: f64 = 2.0;
const VALUE_SPACING: f64 = 34.0;
/// Lines closer together than this many pixels are left out.
const LEAST_LINE_SPACING: f64 = 6.0;

/// Dragging a ruler pans along it, and the wheel zooms.
pub fn interact(ui: &Ui, scene: &mut Scene, area: Rect, [time, value]: [Rect; 2]) {
    for (name, rect, axis, cursor) in [
        ("Time ruler", time, Vec2::X, CursorIcon::ResizeHorizontal),
        ("Value ruler", value, Vec2::Y, CursorIcon::ResizeVertical),
    ] {
        let plot = Plot::new(area, scene.view);
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::ScrollBar, true, name));
        scene.hint(&response, "Drag to pan. Wheel: zoom. Double-click to fit.");
        let factor = (f64::from(ui.input(|input| input.smooth_scroll_delta().y)) * ZOOM_RATE).exp();
        match response.hover_pos().filter(|_| factor != 1.0) {
            Some(at) if axis == Vec2::X => scene.view.zoom_time(plot.time(at.x), factor),
            Some(at) => scene.view.zoom_y(plot.value(at.y), factor),
            None if response.dragged() => plot.pan(scene.view, response.drag_delta() * axis),
            None if response.double_clicked() => scene.view.fit(),
            None => {}
        }
        response.on_hover_and_drag_cursor(cursor);
    }
}

pub fn paint(ui: &Ui, scene: &Scene, plot: Plot, [time_ruler, value_ruler]: [Rect; 2]) {
    times(ui, scene, plot, time_ruler);
    let (painter, readout) = (ui.painter(), grid::readout(scene));
    let least = plot.y.length() * VALUE_SPACING / f64::from(plot.rect.height());
    for y in readout.scale.ticks(plot.y, least) {
        let row = plot.row(y).round_to_pixel_center(ui.pixels_per_point());
        painter.hline(plot.rect.left()..=plot.area.right(), row, (1.0, theme::veil(0.06)));
        let at = pos2(value_ruler.right() - 1.0, row);
        painter.text(at, Align2::RIGHT_CENTER, readout.format(y), theme::SMALL, theme::LABEL);
    }
}

/// Whoever snaps to note values reads them on the ruler too, whatever the time unit.
fn times(ui: &Ui, scene: &Scene, plot: Plot, ruler: Rect) {
    let (own, snap) = (scene.time_base(), scene.time_snap());
    let time_base = if snap.is_musical() { own.in_beats() } else { own };
    let [from, to] =
        [plot.time.from, plot.time.to].map(|time| time * time_base.beat() / own.beat());
    let plot = Plot { time: Span { from, to }, ..plot };

    let (painter, rows) = (ui.painter(), plot.rect.top()..=plot.area.bottom());
    let column = |time: f64| plot.x(time).round_to_pixel_center(ui.pixels_per_point());
    let [labelled, lines] = plot.grid(time_base);
    let fine = snap.step(time_base, lines).filter(|step| step / plot.pixel() >= LEAST_LINE_SPACING);
    let multiples = |step: f64| {
        let first = (from / step).ceil();
        (0..1000).map(move |count| (first + f64::from(count)) * step).take_while(|&time| time <= to)
    };
    for time in multiples(fine.unwrap_or(lines)) {
        let opacity = if fine.is_some() { 0.07 } else { 0.03 };
        painter.vline(column(time), rows.clone(), (1.0, theme::veil(opacity)));
    }
    for time in multiples(labelled) {
        let is_bar = time_base.unit == TimeUnit::Beats && time_base.is_bar_line(time);
        if is_bar || fine.is_none() {
            let opacity = if is_bar { 0.16 } else { 0.04 };
            painter.vline(column(time), rows.clone(), (1.0, theme::veil(opacity)));
        }
        let ink = if is_bar { theme::TEXT } else { theme::LABEL };
        let label = painter.layout_no_wrap(time_base.label(time), theme::SMALL, ink);
        let place =
            Align2::CENTER_CENTER.anchor_size(pos2(column(time), ruler.center().y), label.size());
        if place.right() < ruler.right() - 2.0 {
            painter.galley(place.min, label, ink);
        }
    }
}

/// The buttons in the corner between the rulers. Fit waits until the view has been moved.
pub fn zoom(ui: &Ui, scene: &mut Scene, mut corner: Rect) {
    let width = corner.width() / 3.0;
    for (name, icon, factor, hint) in [
        ("Zoom out", Icon::Minus, Some(ZOOM_STEP.recip()), "Zooms out."),
        ("Zoom in", Icon::Plus, Some(ZOOM_STEP), "Zooms in on the selected point, or the start."),
        ("Fit", Icon::Fit, None, "Shows the whole envelope."),
    ] {
        if factor.is_none() && !scene.view.is_placed() {
            continue;
        }
        let button = Button::new(name).icon(icon).flat().show(ui, corner.cut_left(width));
        scene.hint(&button, hint);
        match factor {
            _ if !button.clicked() => {}
            Some(factor) => {
                let selected = scene.played().zip(scene.session.selection().last());
                let time = selected.and_then(|(played, &at)| Some(played.knots.get(at)?.time));
                scene.view.zoom_time(scene.view.time.clamp(time.unwrap_or(0.0)), factor);
            }
            None => scene.view.fit(),
        }
    }
}
