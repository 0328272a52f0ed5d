//! What a lane's `y` means under some settings: a gain, a pitch, a cutoff.

use super::{Lane, Neutral};
use crate::{Kind, Param, Settings, Unit};

/// Values are in the unit of the two parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LaneRange {
    /// The parameters for `y` = 0 and `y` = 1, and their values.
    pub params: [Param; 2],
    pub ends: [f64; 2],
    pub neutral: Neutral,
}

impl Settings {
    #[inline]
    pub fn range(&self, lane: Lane) -> LaneRange {
        let spec = lane.spec();
        let (params, neutral) =
            spec.scales[spec.scale_choice.map_or(0, |choice| self[choice] as usize)];
        LaneRange { params, ends: params.map(|param| self[param]), neutral }
    }
}

impl LaneRange {
    #[inline]
    pub fn unit(self) -> Unit {
        match self.params[0].spec().kind {
            Kind::Number(_, unit) => unit,
            _ => Unit::Share,
        }
    }

    /// `value` on the axis along which `y` moves evenly. For hertz that is octaves.
    #[inline]
    pub fn to_even(self, value: f64) -> f64 {
        if self.unit() == Unit::Hertz { value.log2() } else { value }
    }

    pub fn value(self, y: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.to_even(end));
        let even = low + (high - low) * y;
        if self.unit() == Unit::Hertz { even.exp2() } else { even }
    }

    /// The inverse of [`Self::value`]. It is not finite where the ends are equal.
    pub fn y(self, value: f64) -> f64 {
        let [low, high] = self.ends.map(|end| self.to_even(end));
        (self.to_even(value) - low) / (high - low)
    }

    /// The `y` that sounds as if the lane were off, if there is one.
    pub fn neutral_y(self) -> Option<f64> {
        match self.neutral {
            Neutral::Top => Some(1.0),
            Neutral::Value(value) => Some(self.y(value)).filter(|y| y.is_finite()),
            Neutral::Bypass => None,
        }
    }
}
