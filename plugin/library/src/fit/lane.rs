//! One lane's curves, from the coarsest to the finest.

use super::curve::{Knot, Target};
use super::reduce::{Rung, ladder};

/// A mean square error, in tolerances, that is heard as another shape.
const ROUGH: f32 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Curves {
    rungs: Vec<Rung>,
    /// The rung that serves best, which has detail 0.
    usual: usize,
}

impl Curves {
    /// The usual curve is the first that is within tolerance, or else the last of at most `points`.
    pub fn new(target: &Target, points: usize, finest: usize) -> Self {
        let rungs = ladder(target, points, finest.max(points));
        let last = rungs.iter().rposition(|rung| rung.knots.len() <= points).unwrap_or(0);
        let usual = rungs[..last].iter().position(|rung| rung.error <= 1.0).unwrap_or(last);
        Self { rungs, usual }
    }

    /// The least and the most detail that make a difference.
    pub fn details(&self) -> [isize; 2] {
        [0, self.rungs.len() - 1].map(|rung| rung as isize - self.usual as isize)
    }

    pub fn knots(&self, detail: isize) -> &[Knot] {
        &self.rungs[self.usual.saturating_add_signed(detail).min(self.rungs.len() - 1)].knots
    }

    /// Whether the usual curve is far from its target, for want of points.
    pub fn is_rough(&self) -> bool {
        self.rungs[self.usual].error > ROUGH
    }
}
