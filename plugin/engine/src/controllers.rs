//! Generators as MIDI controllers, for other gear.

use stickpoint_sound::{Lane, LaneParams, Param};

use super::Output;
use super::patch::Patch;

/// Looks at the lanes at a fixed rate, and sends those that have changed.
#[derive(Clone, Debug, Default)]
pub struct Controllers {
    /// `None` while no lane is sent.
    samples_until_look: Option<usize>,
    sent: [Option<Output>; 3],
}

impl Controllers {
    pub fn configure(&mut self, patch: &Patch) {
        let is_on =
            Lane::ALL.iter().any(|&lane| patch.settings.is_on(LaneParams::of(lane).controller));
        // The first look comes after one sample, so that gear hears the resting values at once.
        self.samples_until_look = is_on.then(|| self.samples_until_look.unwrap_or(1));
    }

    /// How many samples may be rendered before the next look.
    pub fn samples_until_look(&self) -> Option<usize> {
        self.samples_until_look
    }

    /// Counts `samples` off and, if the time has come, sends what `values` gives.
    pub fn advance(
        &mut self,
        samples: usize,
        patch: &Patch,
        values: impl FnOnce() -> [Option<f64>; 3],
        mut send: impl FnMut(Output),
    ) {
        let Some(left) = &mut self.samples_until_look else { return };
        *left = left.saturating_sub(samples);
        if *left > 0 {
            return;
        }
        let settings = &patch.settings;
        *left = (patch.time.sample_rate / settings[Param::CcRate]).ceil() as usize;
        let channel = settings[Param::CcChannel] as u8 - 1;
        for ((lane, y), sent) in Lane::ALL.into_iter().zip(values()).zip(&mut self.sent) {
            let number = settings[LaneParams::of(lane).controller] as u8;
            let Some(y) = y.filter(|_| number > 0) else { continue };
            let message = Output::Controller {
                channel,
                number,
                value: (y.clamp(0.0, 1.0) * 127.0).round() as u8,
            };
            if sent.replace(message) != Some(message) {
                send(message);
            }
        }
    }
}
