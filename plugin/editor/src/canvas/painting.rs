//! Strokes of the pencil and the brush.

use egui::{Painter, Pos2, Rect, pos2};
use envelope_core::Point;
use stickpoint_sound::TimeUnit;

use super::grid::{self, Grid};
use super::plot::Plot;
use super::timing;
use crate::model::{Brush, Draft, Played, Span, Stroke, Tool, merge_coincident};
use crate::scene::Scene;
use crate::theme;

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
                brush.paint(draft, played, |y| height.clamp(grid.snap(0.0, y).1));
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

/// Ends the gesture. A bar that it has turned into a loop follows the tempo, and the trigger makes
/// room for it.
pub fn finish(scene: &mut Scene, before: &Played) {
    let has_grown =
        scene.played().is_some_and(|now| now.pass().is_some() && before.pass().is_none());
    let envelope = scene.session.envelope().filter(|_| has_grown);
    let period = envelope.and_then(|envelope| timing::next_period(scene, None, envelope));
    if has_grown {
        let bpm = scene.time_base().bpm;
        scene.preview(|change| {
            period.inspect(|period| period.store(&mut change.settings));
            change.set_time_unit(TimeUnit::Beats, bpm);
        });
        scene.view.fit();
    }
    scene.session.finish(scene.shell);
    if let Some(period) = period {
        timing::tell_period(scene, period);
    }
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
