//! The grids that the pointer keeps to, and the brush's cells.

use egui::Pos2;

use super::plot::Plot;
use crate::model::{Brush, Levels, Played, Readout, Tool};
use crate::scene::Scene;

/// The brush joins cells until they are this many pixels wide.
const LEAST_CELL: f64 = 3.0;

/// How the chosen lane's values are written and read.
pub fn readout(scene: &Scene) -> Readout {
    Readout { scale: scene.scale(), unit: scene.tools.pitch_unit, key: scene.tools.reference_key }
}

/// The step of the time snap, unless it is off.
pub fn step(scene: &Scene, plot: Plot) -> Option<f64> {
    let [_, lines] = plot.grid(scene.time_base());
    scene.tools.grid().step(scene.time_base(), lines)
}

/// The time and y at `position`, on the grids unless it `is_free`.
pub fn snapped(scene: &Scene, plot: Plot, position: Pos2, is_free: bool) -> (f64, f64) {
    snap(scene, plot, plot.time(position.x), plot.value(position.y), is_free)
}

pub fn snap(scene: &Scene, plot: Plot, time: f64, y: f64, is_free: bool) -> (f64, f64) {
    let (rounded, y) = plot.rounded(time, y);
    if is_free {
        return (rounded, y);
    }
    let time = step(scene, plot).map_or(rounded, |step| (time / step).round() * step);
    (time, scene.tools.value_snap.apply(scene.scale(), y, 0.0))
}

/// How far the brush paints, if it is the tool: all that is held, and on a grid of note values
/// at least a bar, unless the lane already has a loop.
pub fn reach(scene: &Scene, played: &Played) -> Option<f64> {
    let has_bar = scene.tools.grid().is_musical() && played.loop_point.is_none();
    let least = if has_bar { scene.time_base().bar() } else { 0.0 };
    (scene.tools.tool == Tool::Brush).then(|| played.held().max(least))
}

pub fn cell(scene: &Scene, plot: Plot) -> Option<f64> {
    let step = step(scene, plot)?;
    Some(step * (LEAST_CELL * plot.pixel() / step).log2().ceil().exp2().max(1.0))
}

pub fn brush(scene: &Scene, plot: Plot, played: &Played) -> Option<Brush> {
    let levels = Levels::new(scene.product, scene.session.lane(), &scene.settings);
    Some(Brush::new(scene.tools.stamp, levels, cell(scene, plot)?, reach(scene, played)?))
}
