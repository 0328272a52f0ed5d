//! Finds the sample on which each pass of the amp loop, or of a roll, begins.

use stickpoint_sound::Lane;

use super::Lanes;
use crate::context::Context;
use crate::timeline::ON_THE_SAMPLE;

/// A trigger, or a further pass, that begins with this chunk.
#[derive(Clone, Copy, Debug)]
pub struct Onset {
    pub is_trigger: bool,
    /// The samples by which it came before the chunk: less than one, unless it is being joined.
    pub late: f64,
    /// The samples until the next pass, if there is a loop.
    pub samples: Option<f64>,
}

/// How the lanes have been started since the last chunk.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// With the samples by which the trigger is late.
    Trigger(f64),
    /// The clock has begun a pass, so much of a sample ago.
    Hit(f64),
    /// In mid-note, as after a seek.
    Joined,
}

#[derive(Clone, Copy, Debug)]
pub struct Passes {
    /// The samples until the next pass that is reported.
    samples_left: f64,
    /// The samples for which further passes are left out.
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
        let (rate, is_steady) = (lanes.clock.rate(), lanes.has_steady_passes());
        let ahead = |time: f64| lanes.clock.samples_for(time, is_steady);
        let (mut late, mut next) = (None, None);
        if let Some((left, pass)) = lanes.pass(context) {
            let is_at_end = ahead(left) / rate <= ON_THE_SAMPLE;
            let since = -ahead(left - pass) / rate;
            late = match start {
                Some(Start::Hit(late)) => Some(late),
                None if lanes.clock.next_hit.is_some() => None,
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
        let onset = late.filter(|_| !lanes.is_in_gap()).map(|late| Onset {
            is_trigger: matches!(start, Some(Start::Trigger(_))),
            late,
            samples: next.map(|samples| lanes.samples_of_pass(samples, context)),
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

    /// The pass that is under way, for playback that starts in mid-note.
    pub fn under_way(lanes: &Lanes, context: &Context) -> Option<Onset> {
        let ((left, pass), is_steady) = (lanes.pass(context)?, lanes.has_steady_passes());
        let late = -lanes.clock.samples_for(left - pass, is_steady);
        let samples = lanes.samples_of_pass(lanes.clock.samples_for(left, is_steady), context);
        Some(Onset { is_trigger: false, late, samples: Some(samples) })
    }

    pub fn advance(&mut self, samples: usize) {
        self.samples_left -= samples as f64;
        self.samples_to_wait = self.samples_to_wait.saturating_sub(samples);
    }
}

impl Lanes {
    /// The real samples left of a pass that has so many `straight` ones left. A gap cuts it short.
    fn samples_of_pass(&self, straight: f64, context: &Context) -> f64 {
        let straight = self.clock.samples_to_gap().map_or(straight, |gap| straight.min(gap));
        self.clock.map().samples_in(straight * context.time.beats_a_sample(), &context.time)
    }

    fn has_steady_passes(&self) -> bool {
        self.clock.next_hit.is_none() && self.players[Lane::Amp].is_steady()
    }

    /// The envelope time left of the amp loop's pass, and that of a whole one.
    fn pass(&self, context: &Context) -> Option<(f64, f64)> {
        let player = &self.players[Lane::Amp];
        let of_loop =
            || Some(self.amp_blend(context).leading()?.loop_duration()? * player.factors().attack);
        let whole = self.clock.map().roll().or_else(of_loop)?;
        match self.clock.next_hit {
            Some(hit) => self.is_held().then(|| (hit - self.clock.travelled(), whole)),
            None => Some((player.pass_left()?, whole)),
        }
    }
}
