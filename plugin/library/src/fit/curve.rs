//! A few bent segments that follow a measured level or pitch, and how far off they are.

use envelope_core::Segment;

/// Errors are in tolerances. Past this many, they count in proportion and not squared, so that a
/// few wild frames do not take all the points.
const WILD: f32 = 4.0;

/// A long segment is judged by some of its frames, which are closer than the measuring window.
const ENOUGH_FRAMES: usize = 32;
const LONGEST_STRIDE: usize = 7;

pub const MAX_BEND: f32 = Segment::MAX_BEND as f32;

/// What a curve should follow: a value for each frame.
pub struct Target {
    pub values: Vec<f32>,
    /// How much each frame counts. Those of the frames that are heard add up to 1.
    pub weights: Vec<f32>,
    pub tolerance: Tolerance,
    /// A frame that must have a point.
    pub stick: Option<usize>,
}

/// The error that is good enough.
pub enum Tolerance {
    /// A `share` of the level, or of `floor` where that is more. Levels end at 0.
    Level { share: f32, floor: f32 },
    /// One for each frame.
    Each(Vec<f32>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub frame: usize,
    pub y: f32,
    /// Of the segment that leads here.
    pub bend: f32,
}

impl Target {
    pub fn knot(&self, frame: usize) -> Knot {
        Knot { frame, y: self.values[frame], bend: 0.0 }
    }

    /// Whether the knot must stay at its frame.
    pub fn is_pinned(&self, knot: Knot) -> bool {
        knot.frame == 0 || knot.frame + 1 == self.values.len() || self.stick == Some(knot.frame)
    }

    /// The nearest y that a knot at `frame` may have.
    pub fn allowed(&self, frame: usize, y: f32) -> f32 {
        match self.tolerance {
            Tolerance::Level { .. } if self.values[frame] == 0.0 => 0.0,
            Tolerance::Level { .. } => y.clamp(0.0, 1.0),
            Tolerance::Each(_) => y,
        }
    }

    /// The tolerance in y, where the curve is at `y`.
    pub fn slack(&self, frame: usize, y: f32) -> f32 {
        match &self.tolerance {
            Tolerance::Level { share, floor } => {
                share * (0.5 * (y + self.values[frame])).max(*floor)
            }
            Tolerance::Each(tolerances) => tolerances[frame],
        }
    }

    /// The weighted squares of the errors from `from` up to `to`.
    pub fn cost(&self, from: Knot, to: Knot) -> f32 {
        let stride = ((to.frame - from.frame) / ENOUGH_FRAMES).clamp(1, LONGEST_STRIDE);
        let steps = (to.frame - from.frame) as f64 / stride as f64;
        let (bend, mut y) = (f64::from(to.bend), f64::from(from.y));
        let mut step = f64::from(to.y - from.y) * Segment::Bend(bend).progress(1.0 / steps);
        let growth = (bend / steps).exp();
        let mut cost = 0.0;
        for frame in (from.frame..to.frame).step_by(stride) {
            let error = (y as f32 - self.values[frame]).abs() / self.slack(frame, y as f32);
            let weight = self.weights[frame] * stride.min(to.frame - frame) as f32;
            cost += weight * error * error.min(WILD);
            (y, step) = (y + step, step * growth);
        }
        cost
    }

    /// Gives `to` the best bend near its own, and returns the cost.
    pub fn bend(&self, from: Knot, to: &mut Knot) -> f32 {
        let mut least = self.cost(from, *to);
        if to.frame - from.frame < 3 {
            return least;
        }
        for share in [0.5, 0.12, 0.03] {
            for direction in [-share, share] {
                let start = to.bend;
                loop {
                    let bend = to.bend + direction * (2.0 + to.bend.abs());
                    let cost = self.cost(from, Knot { bend, ..*to });
                    // A bend that hardly helps would only make the curve harder to edit.
                    let helps = cost < least * 0.995;
                    if !helps || bend.abs() > MAX_BEND {
                        break;
                    }
                    (to.bend, least) = (bend, cost);
                }
                if to.bend != start {
                    break;
                }
            }
        }
        least
    }
}
