//! A linear change of speed, after JMSL's `LinearAccelerator`.

use crate::curve::exprel;

/// Speed that changes linearly with envelope time over a ramp, and is steady before and after it.
///
/// *Envelope time* is what the points' `x` measure. *Elapsed time* is what really passes, in
/// seconds or a host's beats. Speed is the first per unit of the second. Both are 0 where the ramp
/// starts.
///
/// ```
/// use envelope_core::Accelerando;
///
/// // From 1 to 2 beats a second over 4 beats: how long is the third beat?
/// let accelerando = Accelerando::new(1.0, 2.0, 4.0).unwrap();
/// assert!((accelerando.accelerated_duration(2.0, 1.0) - 0.616602719309).abs() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Accelerando {
    start_speed: f64,
    end_speed: f64,
    length: f64,
    /// `elapsed(length)`.
    duration: f64,
}

impl Default for Accelerando {
    fn default() -> Self {
        Self::STEADY
    }
}

impl Accelerando {
    /// A speed of 1 throughout.
    pub const STEADY: Self = Self { start_speed: 1.0, end_speed: 1.0, length: 1.0, duration: 1.0 };

    /// A ramp from `start_speed` to `end_speed` over `length` units of envelope time.
    ///
    /// Returns `None` unless the speeds are from 1e-6 to 1e6, and the length from 1e-12 to 1e12.
    pub fn new(start_speed: f64, end_speed: f64, length: f64) -> Option<Self> {
        let is_speed = |speed: f64| (1e-6..=1e6).contains(&speed);
        (is_speed(start_speed) && is_speed(end_speed) && (1e-12..=1e12).contains(&length)).then(
            || {
                let duration =
                    length / start_speed * lnrel((end_speed - start_speed) / start_speed);
                Self { start_speed, end_speed, length, duration }
            },
        )
    }

    /// The speed up to the ramp's start.
    pub fn start_speed(&self) -> f64 {
        self.start_speed
    }

    /// The speed from the ramp's end on.
    pub fn end_speed(&self) -> f64 {
        self.end_speed
    }

    /// The ramp's length in envelope time.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The ramp's length in elapsed time.
    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// The speed after `elapsed` time.
    pub fn speed(&self, elapsed: f64) -> f64 {
        if elapsed >= self.duration {
            self.end_speed
        } else {
            self.start_speed * (self.growth() * elapsed.max(0.0)).exp()
        }
    }

    /// The time that it takes to reach `position` in envelope time.
    pub fn elapsed(&self, position: f64) -> f64 {
        if position >= self.length {
            return self.duration + (position - self.length) / self.end_speed;
        }
        let unaccelerated = position / self.start_speed;
        unaccelerated * lnrel(self.growth() * unaccelerated.max(0.0))
    }

    /// The position in envelope time after `elapsed` time: the inverse of [`Self::elapsed`].
    pub fn travelled(&self, elapsed: f64) -> f64 {
        if elapsed >= self.duration {
            return self.length + (elapsed - self.duration) * self.end_speed;
        }
        let exponent = self.growth() * elapsed.max(0.0);
        self.start_speed * elapsed * if exponent == 0.0 { 1.0 } else { exprel(exponent) }
    }

    /// How long an event takes that starts at `start` and lasts `duration`, both in envelope time.
    pub fn accelerated_duration(&self, start: f64, duration: f64) -> f64 {
        self.elapsed(start + duration) - self.elapsed(start)
    }

    /// The envelope time that an event at `start` covers in `elapsed` time: the inverse of
    /// [`Self::accelerated_duration`].
    pub fn unaccelerated_duration(&self, start: f64, elapsed: f64) -> f64 {
        self.travelled(self.elapsed(start) + elapsed) - start
    }

    /// On the ramp, speed grows exponentially with elapsed time, at this rate.
    pub(crate) fn growth(&self) -> f64 {
        (self.end_speed - self.start_speed) / self.length
    }
}

/// `ln(1 + x) / x`, accurate at and near 0.
fn lnrel(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.ln_1p() / x }
}
