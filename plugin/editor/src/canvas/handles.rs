//! What can be grabbed: points, the segments' handles, and the box around a selection.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::Plot;
use super::target::Target;
use crate::model::{Knot, Played, Side};
use crate::scene::Scene;
use crate::theme;

/// A narrower segment has no room for a handle.
const LEAST_HANDLE_WIDTH: f32 = 28.0;
const BOX_MARGIN: f32 = 9.0;

pub fn paint(painter: &Painter, scene: &Scene, plot: Plot, played: &Played, hot: Option<Target>) {
    let color = scene.color();
    let frame = selection_box(scene, plot, played);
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
            if let Some(handle) = position(plot, played, index) {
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
    for (side, at) in frame.into_iter().flat_map(|frame| grips(scene, frame)) {
        let size = if matches!(side, Side::Left | Side::Right) { [4.0, 18.0] } else { [18.0, 4.0] };
        let ink = if hot == Some(Target::Edge(side)) { Color32::WHITE } else { theme::LABEL };
        painter.rect_filled(Rect::from_center_size(at, Vec2::from(size)), 2.0, ink);
    }
}

/// The handle of the segment that leads to `index`, if it has room and anything to curve.
pub fn position(plot: Plot, played: &Played, index: usize) -> Option<Pos2> {
    let (from, to) = played.segment(index)?;
    let size = plot.knot(to) - plot.position(from.time, from.arrival);
    (size.x >= LEAST_HANDLE_WIDTH && size.y.abs() >= 4.0).then(|| {
        let fraction = Knot::handle(to.segment);
        plot.position(from.time + (to.time - from.time) * fraction, to.value(from, fraction))
    })
}

pub fn selection_box(scene: &Scene, plot: Plot, played: &Played) -> Option<Rect> {
    let selection = scene.session.selection();
    let knots = selection.iter().filter_map(|&index| played.knots.get(index));
    let bounds = knots.fold(Rect::NOTHING, |rect, knot| rect | Rect::from_pos(plot.knot(knot)));
    (selection.len() > 1).then(|| bounds.expand(BOX_MARGIN))
}

/// The edges of the selection's box that can be dragged.
pub fn grips(scene: &Scene, frame: Rect) -> impl Iterator<Item = (Side, Pos2)> + use<> {
    let has_height = frame.height() > 2.0 * BOX_MARGIN + 1.0;
    [
        (!scene.session.selection().contains(&0)).then_some((Side::Left, frame.left_center())),
        Some((Side::Right, frame.right_center())),
        has_height.then_some((Side::Top, frame.center_top())),
        has_height.then_some((Side::Bottom, frame.center_bottom())),
    ]
    .into_iter()
    .flatten()
}

/// Ties a point to the curve that fell short of it.
fn shortfall(painter: &Painter, color: Color32, point: Pos2, arrival: Pos2) {
    let [point, arrival] = [point, arrival].map(|at| painter.clip_rect().expand(4.0).clamp(at));
    if point.distance(arrival) > 5.0 {
        let stroke = Stroke::new(1.0, color.gamma_multiply(0.8));
        painter.extend(Shape::dashed_line(&[arrival, point], stroke, 2.0, 3.0));
    }
}
