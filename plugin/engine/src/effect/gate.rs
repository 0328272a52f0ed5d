//! Triggers from the level of audio.

use stickpoint_sound::Param;

use crate::patch::Patch;

/// Opens on a sample at the threshold, and closes when all have stayed below a lower one for the
/// hold time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gate {
    pub is_open: bool,
    opening_level: f32,
    closing_level: f32,
    hold_samples: usize,
    quiet_samples: usize,
}

impl Gate {
    pub fn configure(&mut self, patch: &Patch) {
        self.opening_level = patch.linear(Param::TriggerThreshold);
        self.closing_level = self.opening_level / patch.linear(Param::TriggerHysteresis);
        self.hold_samples =
            patch.samples(patch.settings[Param::TriggerHold] / 1000.0).round() as usize;
    }

    /// Opens or closes if the first of `levels` calls for it, and takes levels until the next would.
    /// Returns how many it took: at least one.
    pub fn listen(&mut self, levels: impl Iterator<Item = f32>) -> usize {
        let mut taken = 0;
        for level in levels {
            let is_loud =
                level >= if self.is_open { self.closing_level } else { self.opening_level };
            let flips = if self.is_open {
                !is_loud && self.quiet_samples >= self.hold_samples
            } else {
                is_loud
            };
            if flips && taken > 0 {
                break;
            }
            self.is_open ^= flips;
            self.quiet_samples = if is_loud { 0 } else { self.quiet_samples.saturating_add(1) };
            taken += 1;
        }
        taken
    }
}
