//! Strokes of the pencil and the brush.

use egui::{Painter, Pos2, Rect, pos2};
use envelope_core::Point;

use super::grid::{self, Grid};
use super::plot::Plot;
use crate::model::{Brush, Draft, Played, Span, Stroke, Tool, merge_coincident};
use crate::scene::Scene;
use crate::theme;

/// The pixels from which the lane's bottom and top draw the brush to them.
const MAGNET: f32 = 12.0;

pub enum Painting {
    Pencil(Stroke),
    Brush(Brush),
}

impl Painting {
    /// `None` if the tool does not paint.
    pub fn start(scene: &Scene, plot: Plot, played: &Played, at: Pos2) -> Option<Self> {
        let mut painting = match scene.tools.tool {
            Tool::Pointer => return None,
            Tool::Pencil => Self::Pencil(Stroke::default()),
            Tool::Brush => Self::Brush(grid::brush(scene, plot, played)?),
        };
        painting.move_to(plot, at);
        Some(painting)
    }

    pub fn move_to(&mut self, plot: Plot, at: Pos2) {
        let at = plot.rect.clamp(at);
        match self {
            Self::Pencil(stroke) => stroke.line_to(at.x, at.y),
            Self::Brush(brush) => brush.move_to(plot.time(at.x), plot.value(at.y)),
        }
    }

    /// Paints all of the stroke on `draft`, on the grids unless it `is_free`.
    pub fn apply(
        &self,
        draft: &mut Draft,
        scene: &Scene,
        plot: Plot,
        played: &Played,
        is_free: bool,
    ) {
        let (height, grid) = (draft.height().union(plot.y), Grid::new(scene, plot, is_free));
        match self {
            Self::Pencil(stroke) => {
                let point = |point: Point| {
                    let at = pos2(point.x as f32, point.y as f32);
                    let (time, y) = grid.at(at);
                    Point { x: played.x(time.max(0.0)), y: height.clamp(y), ..point }
                };
                let points: Vec<Point> = stroke.points().into_iter().map(point).collect();
                draft.overdraw(&merge_coincident(&points));
            }
            Self::Brush(brush) => {
                // A hand that is near the floor means silence, and not -40 dB.
                let reach = plot.value(0.0) - plot.value(if is_free { 0.0 } else { MAGNET });
                let edge = |y: f64| [0.0, 1.0].into_iter().find(|edge| (y - edge).abs() < reach);
                brush
                    .paint(draft, played, |y| edge(y).unwrap_or(height.clamp(grid.snap(0.0, y).1)));
            }
        }
    }
}

/// Paints one cell, as a whole gesture.
pub fn dab(scene: &mut Scene, plot: Plot, played: &Played, at: Pos2, is_free: bool) {
    scene.session.finish(scene.shell);
    if let Some((dab, mut draft)) =
        Painting::start(scene, plot, played, at).zip(scene.session.draft())
    {
        dab.apply(&mut draft, scene, plot, played, is_free);
        scene.session.preview(&draft);
        finish(scene, played);
    }
}

/// Ends the gesture. A bar that it has turned into a loop follows the tempo.
pub fn finish(scene: &mut Scene, before: &Played) {
    if scene.played().is_some_and(|now| now.pass().is_some() && now.held() > before.held()) {
        scene.preview(|change| change.count_beats());
        scene.view.fit();
    }
    scene.session.finish(scene.shell);
}

/// Lights the cell that the brush would paint at `time`.
pub fn show_cell(painter: &Painter, scene: &Scene, plot: Plot, played: &Played, time: f64) {
    let Some((reach, cell)) = grid::reach(scene, played).zip(grid::cell(scene, plot)) else {
        return;
    };
    let start = (time.max(0.0) / cell).floor() * cell;
    let [left, right] =
        [start, start + cell].map(|time| plot.x(Span { from: 0.0, to: reach }.clamp(time)));
    painter.rect_filled(
        Rect::from_x_y_ranges(left..=right, plot.rect.y_range()),
        0.0,
        theme::veil(0.06),
    );
}
