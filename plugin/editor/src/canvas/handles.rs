//! What can be grabbed: points, the segments' handles, and the box around a selection.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::places;
use super::plot::Plot;
use super::target::Target;
use crate::model::{Played, Side};
use crate::scene::Scene;
use crate::theme;

pub fn paint(painter: &Painter, scene: &Scene, plot: Plot, played: &Played, hot: Option<Target>) {
    let color = scene.color();
    let frame = places::selection_box(scene.session.selection(), plot, played);
    if let Some(frame) = frame {
        painter.rect(frame, 3.0, theme::veil(0.03), (1.0, theme::veil(0.3)), StrokeKind::Middle);
    }
    let (start, knots) = plot.visible(&played.knots);
    // The more points there are, the smaller, until only those that matter now are drawn.
    let radius = (plot.rect.width() / knots.len() as f32 * 0.25).min(4.5);
    let mut last_dot = Pos2::ZERO;
    for (index, knot) in (start..).zip(knots) {
        let (at, is_hot) = (plot.knot(knot), hot == Some(Target::Point(index)));
        let is_selected = scene.session.selection().contains(&index);
        if radius >= 1.5 {
            shortfall(painter, color, at, plot.position(knot.time, knot.arrival));
            let is_held = [Target::Handle(index), Target::Curve(index)].map(Some).contains(&hot);
            if let Some(handle) = places::handle(plot, played, index) {
                let (size, ink) = if is_held { (4.5, theme::TEXT) } else { (3.0, color) };
                painter.circle(handle, size, theme::WELL, (1.3, ink));
            }
        }
        if radius >= 1.5 || is_hot {
            let radius = if is_hot { 5.5 } else { radius };
            if is_hot || (is_selected && frame.is_none()) {
                painter.circle_filled(at, radius + 6.0, color.gamma_multiply(0.25));
            }
            painter.circle_filled(at, radius + 1.5, theme::WELL);
            painter.circle_filled(at, radius, if is_selected { Color32::WHITE } else { color });
        } else if is_selected && at.distance(last_dot) > 3.0 {
            painter.circle_filled(at, if frame.is_some() { 1.2 } else { 4.0 }, Color32::WHITE);
            last_dot = at;
        }
    }
    for (side, at) in
        frame.into_iter().flat_map(|frame| places::grips(scene.session.selection(), frame))
    {
        let size = if matches!(side, Side::Left | Side::Right) { [4.0, 18.0] } else { [18.0, 4.0] };
        let ink = if hot == Some(Target::Edge(side)) { Color32::WHITE } else { theme::LABEL };
        painter.rect_filled(Rect::from_center_size(at, Vec2::from(size)), 2.0, ink);
    }
}

/// Joins a point to the curve that fell short of it.
fn shortfall(painter: &Painter, color: Color32, point: Pos2, arrival: Pos2) {
    // Not `clamp`: in a window that a host has forced too small, the rectangle is inside out.
    let seen = painter.clip_rect().expand(4.0);
    let [point, arrival] = [point, arrival].map(|at| at.max(seen.min).min(seen.max));
    if point.distance(arrival) > 5.0 {
        let stroke = Stroke::new(1.0, color.gamma_multiply(0.8));
        painter.extend(Shape::dashed_line(&[arrival, point], stroke, 2.0, 3.0));
    }
}
