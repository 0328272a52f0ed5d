//! Triggers from the level of audio.

use stickpoint_sound::Param;

use crate::context::Context;

/// Opens on a sample at the threshold, and closes when all have stayed below a lower one for the
/// hold time.
#[derive(Clone, Copy, Debug, Default)]
pub struct LevelGate {
    is_open: bool,
    opening_level: f32,
    closing_level: f32,
    hold_samples: usize,
    quiet_samples: usize,
}

impl LevelGate {
    pub fn configure(&mut self, context: &Context) {
        let linear = |decibels: Param| 10_f64.powf(context.settings[decibels] / 20.0) as f32;
        self.opening_level = linear(Param::TriggerThreshold);
        self.closing_level = self.opening_level / linear(Param::TriggerHysteresis);
        self.hold_samples =
            context.samples(context.settings[Param::TriggerHold] / 1000.0).round() as usize;
    }

    pub fn threshold(&self) -> f32 {
        if self.is_open { self.closing_level } else { self.opening_level }
    }

    /// Takes a sample's level, and says whether it is open.
    #[inline]
    pub fn hear(&mut self, level: f32) -> bool {
        let is_loud = level >= self.threshold();
        self.is_open = is_loud || (self.is_open && self.quiet_samples < self.hold_samples);
        self.quiet_samples = if is_loud { 0 } else { self.quiet_samples.saturating_add(1) };
        self.is_open
    }
}
