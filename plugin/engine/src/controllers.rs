//! Lanes as MIDI controllers, for other gear.

use stickpoint_sound::{Lane, Param, PerLane};

use crate::Output;
use crate::context::Context;
use crate::renderer::Renderer;

/// The controller that a lane has last moved.
#[derive(Clone, Copy, Debug)]
struct Sent {
    /// The channel and the number.
    address: [u8; 2],
    /// `None` after a reset, when gear must hear it again.
    value: Option<u8>,
    /// Where the controller is left when the lane stops sending to it.
    rest: u8,
}

/// Samples the lanes at a fixed rate, and sends those that have changed.
#[derive(Clone, Debug, Default)]
pub struct Controllers {
    /// `None` while no lane is sent.
    samples_until_look: Option<usize>,
    sent: PerLane<Option<Sent>>,
    /// A reset has left controllers at their last values. They are sent again, or put to rest, when the
    /// next chunk ends. Ending that chunk early for them would make the sound depend on the past.
    is_reset: bool,
}

impl Controllers {
    pub fn reset(&mut self) {
        self.samples_until_look = None;
        self.is_reset = self.sent.values().any(Option::is_some);
        self.sent.values_mut().flatten().for_each(|sent| sent.value = None);
    }

    pub fn update(&mut self, context: &Context) {
        let is_due = |(lane, sent): (Lane, &Option<Sent>)| {
            (sent.is_some() && !self.is_reset) || context.settings.is_on(lane.spec().controller)
        };
        // The first look comes after one sample, so that gear hears the resting values at once.
        self.samples_until_look =
            self.sent.iter().any(is_due).then(|| self.samples_until_look.unwrap_or(1));
    }

    /// How many samples may be rendered before the next look.
    pub fn samples_until_look(&self) -> Option<usize> {
        self.samples_until_look
    }

    /// Counts `samples` off and, if the time has come, sends the lanes of `renderer`.
    #[inline]
    pub fn advance(
        &mut self,
        samples: usize,
        context: &Context,
        renderer: &dyn Renderer,
        mut send: impl FnMut(Output),
    ) {
        let left = self.samples_until_look.map(|left| left.saturating_sub(samples));
        let period =
            || (context.time.sample_rate / context.settings[Param::CcRate]).ceil() as usize;
        self.samples_until_look = left.map(|left| if left == 0 { period() } else { left });
        if std::mem::take(&mut self.is_reset) || left == Some(0) {
            self.look(context, renderer, &mut send);
            self.update(context);
        }
    }

    fn look(&mut self, context: &Context, renderer: &dyn Renderer, send: &mut dyn FnMut(Output)) {
        let (settings, ys, blend) =
            (&context.settings, renderer.lane_values(context), renderer.blend(context));
        let mut set = |sent: &mut Sent, value: u8| {
            let [channel, number] = sent.address;
            if sent.value.replace(value) != Some(value) {
                send(Output::Controller { channel, number, value });
            }
        };
        let in_steps = |y: f64| (y.clamp(0.0, 1.0) * 127.0).round() as u8;
        for (lane, sent) in self.sent.iter_mut() {
            let number = settings[lane.spec().controller] as u8;
            let address = [settings[Param::CcChannel] as u8 - 1, number];
            let y = ys[lane].filter(|_| number > 0);
            if let Some(mut old @ Sent { rest, .. }) =
                sent.take_if(|sent| y.is_none() || sent.address != address)
            {
                set(&mut old, rest);
            }
            let Some(y) = y else { continue };
            let rest = in_steps(blend.lane(&context.document, lane).resting_value().unwrap_or(y));
            let sent = sent.get_or_insert(Sent { address, value: None, rest });
            sent.rest = rest;
            set(sent, if settings.is_on(Param::Bypass) { rest } else { in_steps(y) });
        }
    }
}
