//! The grids that the pointer keeps to, and the brush's cells.

use egui::Pos2;
use stickpoint_sound::Param;

use super::plot::Plot;
use crate::model::{Brush, Levels, Played, Readout, Scale, Tool, ValueSnap};
use crate::scene::Scene;

/// The brush joins cells until they are this many pixels wide.
const LEAST_CELL: f64 = 3.0;

/// What every key plays without pitch tracking: C4.
pub const UNTRACKED: f64 = 60.0;

/// How the chosen lane's values are written and read.
pub fn readout(scene: &Scene) -> Readout {
    let key = UNTRACKED
        + (f64::from(scene.drawn_key()) - UNTRACKED) * scene.settings[Param::PitchTracking];
    Readout { scale: scene.scale(), unit: scene.tools.pitch_unit, key }
}

/// The step of the time snap, unless it is off.
pub fn step(scene: &Scene, plot: Plot) -> Option<f64> {
    let [_, lines] = plot.grid(scene.time_base());
    scene.time_snap().step(scene.time_base(), lines)
}

/// Both snaps, as they are for one frame.
#[derive(Clone, Copy)]
pub struct Grid {
    plot: Plot,
    step: Option<f64>,
    value_snap: ValueSnap,
    scale: Scale,
}

impl Grid {
    /// One that `is_free` only rounds off what the pointer cannot mean.
    pub fn new(scene: &Scene, plot: Plot, is_free: bool) -> Self {
        let value_snap = if is_free { ValueSnap::Off } else { scene.tools.value_snap };
        Self {
            plot,
            step: step(scene, plot).filter(|_| !is_free),
            value_snap,
            scale: scene.scale(),
        }
    }

    pub fn has_lines(self) -> bool {
        self.step.is_some()
    }

    /// The time and y at `position`.
    pub fn at(self, position: Pos2) -> (f64, f64) {
        self.snap(self.plot.time(position.x), self.plot.value(position.y))
    }

    pub fn snap(self, time: f64, y: f64) -> (f64, f64) {
        let (rounded, y) = self.plot.rounded(time, y);
        let time = self.step.map_or(rounded, |step| (time / step).round() * step);
        (time, self.value_snap.apply(self.scale, y, 0.0))
    }
}

/// How far the brush paints, if it is the tool: all that is held, and on a grid of note values
/// at least a bar. A loop is painted as long as it is, unless it is the transport's one beat of a duck.
pub fn reach(scene: &Scene, played: &Played) -> Option<f64> {
    let has_bar =
        scene.time_snap().is_musical() && (played.loop_point.is_none() || is_pump(scene, played));
    let least = if has_bar { scene.time_base().bar() } else { 0.0 };
    (scene.tools.tool == Tool::Brush).then(|| played.held().max(least))
}

fn is_pump(scene: &Scene, played: &Played) -> bool {
    scene.triggers().is_some()
        && played.stick == Some(played.knots.len() - 1)
        && played.loop_point == Some(0)
}

pub fn cell(scene: &Scene, plot: Plot) -> Option<f64> {
    let step = step(scene, plot)?;
    Some(step * (LEAST_CELL * plot.pixel() / step).log2().ceil().exp2().max(1.0))
}

pub fn brush(scene: &Scene, plot: Plot, played: &Played) -> Option<Brush> {
    let levels = Levels::new(scene.product, scene.session.lane(), &scene.settings);
    Some(Brush::new(scene.tools.stamp, levels, cell(scene, plot)?, reach(scene, played)?))
}
