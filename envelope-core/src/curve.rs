//! The one curve of which every segment is a piece.

/// A distance to the target that is lost in `f64` rounding. Stopping there avoids denormals.
const ARRIVED: f64 = 1e-15;

/// A growth that covers any distance within any sample, and still keeps products finite.
pub(crate) const INSTANT: f64 = -1e45;

/// The Taylor series of [`exprel`].
pub(crate) const EXPREL: [f64; 10] = {
    let mut terms = [1.0; 10];
    let mut power = 1;
    while power < terms.len() {
        terms[power] = terms[power - 1] / (power + 1) as f64;
        power += 1;
    }
    terms
};

/// `(exp(x) - 1) / x`, to 1e-15 also at and near 0. It avoids `exp_m1`, which takes twice as long.
#[inline]
pub(crate) fn exprel(x: f64) -> f64 {
    if x.abs() > 0.125 {
        return (x.exp() - 1.0) / x;
    }
    let pairs = EXPREL.as_chunks::<2>().0.iter().rev();
    pairs.fold(0.0, |sum, [even, odd]| sum * (x * x) + (even + odd * x))
}

/// A value whose slope grows or decays exponentially.
///
/// Holding the slope, not the distance to an asymptote, lets a straight line be one such curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    pub value: f64,
    pub target: f64,
    /// Change of value per unit of time.
    pub slope: f64,
    /// The slope is multiplied by `exp(growth)` per unit of time.
    pub growth: f64,
    /// It reaches the target when the time is up, where otherwise it would approach it for ever.
    pub lands: bool,
}

impl Curve {
    /// Still at `value`, and ready to approach any new target with `growth`.
    pub fn still(value: f64, growth: f64) -> Self {
        Self { value, target: value, slope: 0.0, growth, lands: false }
    }

    /// Sets the slope that leads from the value to the target, with `time_left` to go.
    pub fn aim(&mut self, time_left: f64) {
        let distance = self.target - self.value;
        self.slope = if !self.lands {
            -self.growth * distance
        } else if time_left > 0.0 {
            distance / (time_left * exprel(self.growth * time_left))
        } else {
            0.0
        };
    }

    pub fn advance(&mut self, time: f64) {
        if self.slope != 0.0 {
            let exponent = self.growth * time;
            self.advance_by(time * exprel(exponent));
            self.stop_if_arrived();
        }
    }

    /// Advances as far as the present slope would lead in `linear_time`.
    #[inline(always)]
    pub fn advance_by(&mut self, linear_time: f64) {
        self.value += self.slope * linear_time;
        self.slope *= 1.0 + self.growth * linear_time;
    }

    #[inline(always)]
    pub fn stop_if_arrived(&mut self) {
        if self.slope.abs() < -ARRIVED * self.growth {
            self.value = self.target;
            self.slope = 0.0;
        }
    }
}
