//! Finds the sample on which each pass of the amp loop begins.

use stickpoint_sound::Lane;

use super::Lanes;
use crate::context::Context;
use crate::timeline::ON_THE_SAMPLE;

/// A trigger, or a further pass, that begins with this chunk.
#[derive(Clone, Copy, Debug)]
pub struct Onset {
    pub is_trigger: bool,
    /// The fraction of a sample by which it came before the chunk.
    pub late: f64,
    /// The samples until the next pass, if there is a loop.
    pub samples: Option<f64>,
}

/// How the lanes have been started since the last chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// With the fraction of a sample by which the trigger is late.
    Trigger(f64),
    /// In mid-note, as after a seek.
    Joined,
}

#[derive(Clone, Copy, Debug)]
pub struct Passes {
    /// Until the next pass that counts.
    samples_left: f64,
    /// For which no pass counts.
    samples_to_wait: usize,
}

impl Default for Passes {
    fn default() -> Self {
        Self { samples_left: f64::INFINITY, samples_to_wait: 0 }
    }
}

impl Passes {
    /// Follows the clock's `begin`. Returns the onset that is due, and the most samples that the chunk may
    /// have. Passes that come within `gap` samples of an onset are left out.
    pub fn begin(
        &mut self,
        lanes: &Lanes,
        start: Option<Start>,
        gap: usize,
        context: &Context,
    ) -> (Option<Onset>, usize) {
        let (rate, is_steady) = (lanes.clock.rate(), lanes.players[Lane::Amp].is_steady());
        let ahead = |time: f64| lanes.clock.samples_for(time, is_steady);
        let (mut late, mut next) = (None, None);
        if let Some((left, pass)) = lanes.pass(context) {
            let is_at_end = ahead(left) / rate <= ON_THE_SAMPLE;
            let since = -ahead(left - pass) / rate;
            late = match start {
                _ if is_at_end => Some(0.0),
                Some(Start::Joined) => Some(since)
                    .filter(|since| (-ON_THE_SAMPLE..1.0 - ON_THE_SAMPLE).contains(since)),
                _ => Some(-self.samples_left).filter(|&late| late >= -ON_THE_SAMPLE),
            };
            next = Some(ahead(if is_at_end { left + pass } else { left }));
        }
        let late = match start {
            Some(Start::Trigger(late)) => Some(late),
            _ => late.filter(|_| self.samples_to_wait == 0),
        };
        let onset = late.map(|late| Onset {
            is_trigger: matches!(start, Some(Start::Trigger(_))),
            late,
            samples: next.map(|samples| {
                lanes.clock.map().samples_in(samples * context.time.beats_a_sample(), &context.time)
            }),
        });
        if onset.is_some() {
            self.samples_to_wait = gap;
        }
        let wait = self.samples_to_wait as f64;
        self.samples_left = next.map_or(f64::INFINITY, |samples| samples / rate);
        let most = if self.samples_left < wait - 1.0 + ON_THE_SAMPLE {
            self.samples_left = f64::INFINITY;
            wait
        } else {
            (self.samples_left - ON_THE_SAMPLE).ceil()
        };
        (onset, (most as usize).max(1))
    }

    pub fn advance(&mut self, samples: usize) {
        self.samples_left -= samples as f64;
        self.samples_to_wait = self.samples_to_wait.saturating_sub(samples);
    }
}

impl Lanes {
    /// The envelope time left of the amp loop's pass, and that of a whole one.
    fn pass(&self, context: &Context) -> Option<(f64, f64)> {
        let player = &self.players[Lane::Amp];
        let whole = self.amp_blend(context).leading()?.loop_duration()? * player.factors().attack;
        Some((player.pass_left()?, whole))
    }
}
