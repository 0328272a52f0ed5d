//! How a generator stretches an envelope and maps its values.

use std::fmt;
use std::sync::Arc;

use crate::Point;

type Function = Arc<dyn Fn(f64) -> f64 + Send + Sync>;

/// The mapping of `y` to output values, and the factors on time and smoothing. The default changes
/// nothing.
///
/// Numbers are clamped to ±1e12, factors to 0 or more, and NaN is ignored.
#[derive(Clone)]
#[must_use]
pub struct Scaling {
    pub(crate) scale: f64,
    pub(crate) offset: f64,
    pub(crate) attack: f64,
    pub(crate) release: f64,
    pub(crate) smoothing: f64,
    function: Option<Function>,
}

impl Default for Scaling {
    #[inline]
    fn default() -> Self {
        Self { scale: 1.0, offset: 0.0, attack: 1.0, release: 1.0, smoothing: 1.0, function: None }
    }
}

impl Scaling {
    /// Maps `y` to `scale * y + offset`.
    pub fn with_scale_and_offset(self, scale: f64, offset: f64) -> Self {
        Self {
            scale: bounded(scale).unwrap_or(self.scale),
            offset: bounded(offset).unwrap_or(self.offset),
            ..self
        }
    }

    /// Maps a `y` of 0 to `value_at_0`, and of 1 to `value_at_1`.
    pub fn with_values(self, value_at_0: f64, value_at_1: f64) -> Self {
        self.with_scale_and_offset(value_at_1 - value_at_0, value_at_0)
    }

    /// Stretches what comes before the stick point, or everything where there is none.
    #[inline]
    pub fn with_attack(self, factor: f64) -> Self {
        Self { attack: positive(factor).unwrap_or(self.attack), ..self }
    }

    /// Stretches what comes after the stick point.
    #[inline]
    pub fn with_release(self, factor: f64) -> Self {
        Self { release: positive(factor).unwrap_or(self.release), ..self }
    }

    /// Multiplies every finite smoothing. Bends stay as they are.
    #[inline]
    pub fn with_smoothing(self, factor: f64) -> Self {
        Self { smoothing: positive(factor).unwrap_or(self.smoothing), ..self }
    }

    /// Passes each point's scaled value through `function` when the generator heads for the point.
    /// It runs on the rendering thread.
    pub fn with_function(self, function: Arc<dyn Fn(f64) -> f64 + Send + Sync>) -> Self {
        Self { function: Some(function), ..self }
    }

    pub(crate) fn map(&self, y: f64) -> f64 {
        let scaled = self.scale * y + self.offset;
        self.function.as_ref().and_then(|function| bounded(function(scaled))).unwrap_or(scaled)
    }

    pub(crate) fn maps_like(&self, other: &Self) -> bool {
        let address =
            |scaling: &Self| scaling.function.as_ref().map(|f| Arc::as_ptr(f).cast::<()>());
        (self.scale, self.offset, address(self)) == (other.scale, other.offset, address(other))
    }

    pub(crate) fn times_like(&self, other: &Self) -> bool {
        (self.attack, self.release, self.smoothing)
            == (other.attack, other.release, other.smoothing)
    }
}

impl fmt::Debug for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scaling")
            .field("scale", &self.scale)
            .field("offset", &self.offset)
            .field("attack", &self.attack)
            .field("release", &self.release)
            .field("smoothing", &self.smoothing)
            .finish_non_exhaustive()
    }
}

#[inline]
pub(crate) fn bounded(number: f64) -> Option<f64> {
    (!number.is_nan()).then(|| number.clamp(-Point::MAX_COORDINATE, Point::MAX_COORDINATE))
}

#[inline]
pub(crate) fn positive(number: f64) -> Option<f64> {
    bounded(number).map(|number| number.max(0.0))
}
