//! Overrides of target, value and rate. A running envelope goes on, and sets its own at its next
//! point.

use super::{Generator, Stage};
use crate::curve::INSTANT;
use crate::scaling::{bounded, positive};

/// The growth a second that leaves -60 dB of a distance after `seconds`.
pub(super) fn t60_growth(seconds: f64) -> f64 {
    (-3.0 * std::f64::consts::LN_10 / seconds.abs()).max(INSTANT)
}

impl Generator {
    /// Heads for `target` at the present rate.
    ///
    /// ```
    /// let mut ramper = envelope_core::Generator::new(48_000.0);
    /// ramper.set_rate(0.5);
    /// ramper.set_target(1.0);
    /// let mut samples = [0.0; 3];
    /// ramper.render(&mut samples);
    /// assert_eq!(samples, [0.5, 0.75, 0.875]);
    /// ```
    pub fn set_target(&mut self, target: f64) {
        self.curve.target = bounded(target).unwrap_or(self.curve.target);
        self.curve.aim(self.time_left);
    }

    /// Jumps to `value`, and heads on for the target from there.
    pub fn set_value(&mut self, value: f64) {
        self.curve.value = bounded(value).unwrap_or(self.curve.value);
        self.curve.aim(self.time_left);
    }

    /// Sets the share of the remaining distance that each sample covers, from 0 to 1.
    pub fn set_rate(&mut self, rate: f64) {
        if let Some(rate) = positive(rate) {
            self.set_growth(((-rate.min(1.0)).ln_1p() / self.period).max(INSTANT));
        }
    }

    /// Sets the rate that leaves -60 dB of the distance after `seconds`.
    pub fn set_t60(&mut self, seconds: f64) {
        if let Some(seconds) = positive(seconds) {
            self.set_growth(t60_growth(seconds));
        }
    }

    /// Lets go of the envelope and holds `value`.
    pub fn set_constant(&mut self, value: f64) {
        self.curve.value = bounded(value).unwrap_or(self.curve.value);
        self.abort();
        self.set_target(self.curve.value);
    }

    fn set_growth(&mut self, growth_a_second: f64) {
        self.ramp_growth = growth_a_second;
        let seconds_a_unit = if self.is_in_real_time() { 1.0 } else { self.period / self.step };
        self.curve.growth = (growth_a_second * seconds_a_unit).max(INSTANT);
        self.curve.lands = false;
        self.curve.aim(self.time_left);
        if self.stage == Stage::Settling {
            // At another rate it would not have arrived when settling is over.
            (self.stage, self.time_left) = (Stage::Rest, f64::INFINITY);
        }
    }
}
