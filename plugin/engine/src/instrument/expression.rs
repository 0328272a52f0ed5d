//! What the host sets for one note alone.

use std::borrow::Cow;

use stickpoint_sound::{Param, Settings};

use crate::patch::Patch;

#[derive(Clone, Debug)]
pub struct Expression {
    /// In semitones.
    pub tuning: f32,
    pub volume: f32,
    /// -1 (left) to 1 (right).
    pub pan: f32,
    /// By `Param`, on the host's scale of 0 to 1.
    offsets: [Option<f32>; Param::ALL.len()],
    is_modulated: bool,
}

impl Default for Expression {
    fn default() -> Self {
        Self {
            tuning: 0.0,
            volume: 1.0,
            pan: 0.0,
            offsets: [None; Param::ALL.len()],
            is_modulated: false,
        }
    }
}

impl Expression {
    pub fn modulate(&mut self, param: Param, offset: f32) {
        if param.is_polyphonic() {
            (self.offsets[param as usize], self.is_modulated) = (Some(offset), true);
        }
    }

    /// The patch's settings as this note has them. A copy lives on the stack.
    pub fn settings<'a>(&self, patch: &'a Patch) -> Cow<'a, Settings> {
        let mut settings = Cow::Borrowed(&patch.settings);
        if self.is_modulated {
            for (&param, offset) in Param::ALL.iter().zip(self.offsets) {
                let Some(offset) = offset else { continue };
                let position = param.spec().normalize(patch.unmodulated[param]) + f64::from(offset);
                settings.to_mut().set(param, param.spec().denormalize(position));
            }
        }
        settings
    }

    /// The left and right gains: of constant power, and 1 in the centre.
    pub fn gains(&self) -> [f32; 2] {
        [1.0 - self.pan, 1.0 + self.pan].map(|power| self.volume * power.sqrt())
    }
}
