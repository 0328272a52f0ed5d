//! Breakpoints, and the segments that lead to them.

use crate::curve::exprel;

/// `ln 10^(48/20)`: a smoothing of 1 leaves -48 dB of the distance at the segment's end.
const DECAY_AT_SMOOTHING_1: f64 = 2.4 * std::f64::consts::LN_10;

/// Below this a smoothing cannot be told from a step, and its decay would overflow.
const STEP_SMOOTHING: f64 = 1e-9;

/// How the envelope gets to a point from the value that it really has, `v0`.
///
/// Below, `p` is the fraction of the segment's duration that has passed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    /// `y + (v0 - y) * exp(-5.526 p / s)`. At 1 it ends within -48 dB of `y`, and above 1 it falls
    /// short. At 0 it jumps at once, and at infinity it stays at `v0`.
    Smoothing(f64),
    /// `v0 + (y - v0) * (exp(k p) - 1) / (exp(k) - 1)`, which lands exactly. At 0 it is a straight
    /// line; a positive bend starts slowly.
    Bend(f64),
}

impl Default for Segment {
    fn default() -> Self {
        Self::Smoothing(1.0)
    }
}

impl Segment {
    /// The largest bend, either way.
    pub const MAX_BEND: f64 = 64.0;

    /// The share of the way from `v0` to `y` that is covered once `fraction` of the duration has
    /// passed.
    pub fn progress(self, fraction: f64) -> f64 {
        if fraction <= 0.0 {
            return 0.0;
        }
        match self {
            Self::Smoothing(smoothing) => match decay(smoothing) {
                Some(decay) if decay * fraction < 0.125 => {
                    decay * fraction * exprel(-decay * fraction)
                }
                Some(decay) => 1.0 - (-decay * fraction).exp(),
                None => 1.0,
            },
            Self::Bend(_) if fraction >= 1.0 => 1.0,
            Self::Bend(bend) => fraction * exprel(bend * fraction) / exprel(bend),
        }
    }

    /// With a finite smoothing multiplied by `factor`.
    pub(crate) fn smoothed_by(self, factor: f64) -> Self {
        match self {
            Self::Smoothing(smoothing) if smoothing.is_finite() => {
                Self::Smoothing(smoothing * factor)
            }
            other => other,
        }
    }
}

/// The time constants that pass in a segment of this smoothing, or `None` for a step.
pub(crate) fn decay(smoothing: f64) -> Option<f64> {
    (smoothing >= STEP_SMOOTHING).then(|| DECAY_AT_SMOOTHING_1 / smoothing)
}

/// A breakpoint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// When the segment to this point ends, in envelope time.
    pub x: f64,
    /// The value that the segment heads for.
    pub y: f64,
    /// How to get here. The first point's is kept, but never played.
    pub segment: Segment,
}

impl Point {
    /// The largest `x` or `y`, either way. It keeps every product in the generator finite.
    pub const MAX_COORDINATE: f64 = 1e12;

    /// A point with the default smoothing of 1.
    pub const fn new(x: f64, y: f64) -> Self {
        Self::smoothed(x, y, 1.0)
    }

    /// A point reached by [`Segment::Smoothing`].
    pub const fn smoothed(x: f64, y: f64, smoothing: f64) -> Self {
        Self { x, y, segment: Segment::Smoothing(smoothing) }
    }

    /// A point reached by [`Segment::Bend`].
    pub const fn bent(x: f64, y: f64, bend: f64) -> Self {
        Self { x, y, segment: Segment::Bend(bend) }
    }
}

/// A point's role in its envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointStatus {
    /// Neither the stick point nor the last.
    Ordinary,
    /// The stick point, even where it is also the last.
    Stick,
    /// The last point.
    Last,
}
