//! Keeps the host's events and its time in step with audio that the effect's lookahead delays.

use stickpoint_sound::Param;

use crate::timeline::Timeline;
use crate::{Event, EventQueue, Transport};

const MOST_EVENTS: usize = 4096;

/// The samples by which the effect delays its audio.
pub fn latency(lookahead_ms: f64, sample_rate: f64) -> u32 {
    (lookahead_ms / 1000.0 * sample_rate).round() as u32
}

pub fn longest_latency(sample_rate: f64) -> usize {
    latency(Param::Lookahead.spec().bounds().1, sample_rate) as usize
}

/// In samples.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delays {
    pub latency: usize,
    /// The latency and the trigger's offset.
    pub events: usize,
}

pub struct Schedule {
    events: EventQueue<Event>,
    reports: EventQueue<Transport>,
    delays: Delays,
    /// The delayed audio begins anew with the next block, and the host's time with it.
    restarts: bool,
    /// The latency has changed, and so the next report that is due lies elsewhere in the song.
    is_shifted: bool,
}

impl Schedule {
    pub fn new(longest_latency: usize) -> Self {
        Self {
            events: EventQueue::new(if longest_latency > 0 { MOST_EVENTS } else { 0 }),
            // Enough for blocks of one sample.
            reports: EventQueue::new(longest_latency + 2),
            delays: Delays::default(),
            restarts: true,
            is_shifted: false,
        }
    }

    pub fn reset(&mut self) {
        self.events.clear();
        self.restarts = true;
    }

    pub fn set_delays(&mut self, delays: Delays) {
        self.is_shifted |= std::mem::replace(&mut self.delays, delays).latency != delays.latency;
    }

    pub fn latency(&self) -> usize {
        self.delays.latency
    }

    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// Takes the host's report for a block.
    pub fn report(&mut self, transport: Transport, time: &mut Timeline) {
        if std::mem::take(&mut self.is_shifted) {
            self.reports.clear();
            time.expect_jump();
        }
        if std::mem::take(&mut self.restarts) {
            self.reports.clear();
            time.wait(transport);
        }
        if self.delays.latency == 0 {
            time.update(transport);
        } else {
            // The timeline can count through a lost report.
            _ = self.reports.push(self.delays.latency, transport);
        }
    }

    /// Takes an event, and returns one that must be handled now: the same if nothing delays it,
    /// or the oldest if too many wait.
    pub fn postpone(&mut self, event: Event) -> Option<Event> {
        if self.delays.events == 0 && self.events.is_empty() {
            return Some(event);
        }
        let event = self.events.push(self.delays.events, event).err()?;
        let (_, oldest) = self.events.pop(usize::MAX)?;
        _ = self.events.push(self.delays.events, event);
        Some(oldest)
    }

    pub fn due_report(&mut self) -> Option<Transport> {
        self.reports.pop(0).map(|(_, transport)| transport)
    }

    pub fn due_event(&mut self) -> Option<Event> {
        self.events.pop(0).map(|(_, event)| event)
    }

    pub fn samples_until_due(&self) -> usize {
        self.events
            .next_due()
            .unwrap_or(usize::MAX)
            .min(self.reports.next_due().unwrap_or(usize::MAX))
    }

    pub fn advance(&mut self, samples: usize) {
        self.events.advance(samples);
        self.reports.advance(samples);
    }
}
