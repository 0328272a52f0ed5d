//! Where the transport's next trigger breaks the lane off.

use egui::{Painter, Rect, Shape, Stroke, pos2};
use stickpoint_engine::{TimeMap, Triggers};
use stickpoint_sound::Param;

use super::plot::Plot;
use crate::model::SLACK;
use crate::scene::Scene;
use crate::theme;

/// The played time of the cut, if there is one and every trigger gets as far as the one before.
pub fn time(scene: &Scene) -> Option<f64> {
    let (Triggers::Every(beats), settings) = (scene.triggers()?, &scene.settings) else {
        return None;
    };
    if scene.session.is_aside(settings) {
        return None;
    }
    let map = TimeMap::of(scene.product, scene.session.lanes(), settings, scene.session.tempo);
    let time = match map.start() {
        _ if scene.session.envelope()?.is_steady() => beats * scene.time_base().beat(),
        Some(_) if !map.is_flat() => return None,
        _ => map.travelled(beats) / settings[Param::Speed],
    };
    (scene.played()?.held() > time * SLACK).then_some(time)
}

pub fn paint(painter: &Painter, scene: &Scene, plot: Plot) {
    let Some(x) = time(scene).map(|time| plot.x(time)) else { return };
    let top = pos2(x, plot.rect.top() - 6.0);
    let unheard = Rect::from_min_max(top, plot.area.max);
    painter.rect_filled(unheard, 0.0, theme::WELL.gamma_multiply(0.55));
    let line = [top, pos2(x, plot.area.bottom())];
    painter.extend(Shape::dashed_line(&line, Stroke::new(1.5, theme::WARNING), 5.0, 4.0));
}
