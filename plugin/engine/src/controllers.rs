//! Lanes as MIDI controllers, for other gear.

use stickpoint_sound::{Lane, Param, PerLane};

use super::Output;
use super::context::Context;

/// Samples the lanes at a fixed rate, and sends those that have changed.
#[derive(Clone, Debug, Default)]
pub struct Controllers {
    /// `None` while no lane is sent.
    samples_until_look: Option<usize>,
    sent: PerLane<Option<Output>>,
}

impl Controllers {
    pub fn update(&mut self, context: &Context) {
        let is_on = Lane::ALL.iter().any(|&lane| context.settings.is_on(lane.spec().controller));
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
        context: &Context,
        values: impl FnOnce() -> PerLane<Option<f64>>,
        mut send: impl FnMut(Output),
    ) {
        let Some(left) = &mut self.samples_until_look else { return };
        *left = left.saturating_sub(samples);
        if *left > 0 {
            return;
        }
        let settings = &context.settings;
        *left = (context.time.sample_rate / settings[Param::CcRate]).ceil() as usize;
        let channel = settings[Param::CcChannel] as u8 - 1;
        for (lane, y) in values().iter() {
            let number = settings[lane.spec().controller] as u8;
            let Some(y) = y.filter(|_| number > 0) else { continue };
            let message = Output::Controller {
                channel,
                number,
                value: (y.clamp(0.0, 1.0) * 127.0).round() as u8,
            };
            if self.sent[lane].replace(message) != Some(message) {
                send(message);
            }
        }
    }
}
