//! Keeps the host's events and its time in step with audio that the effect's lookahead delays.

use stickpoint_sound::{Param, Product, Settings};

use crate::timeline::Timeline;
use crate::{Event, Postponed, Transport};

const MOST_EVENTS: usize = 4096;

/// The samples by which the effect delays its audio.
pub fn latency(lookahead_ms: f64, sample_rate: f64) -> u32 {
    (lookahead_ms / 1000.0 * sample_rate).round() as u32
}

pub fn longest_latency(sample_rate: f64) -> usize {
    latency(Param::Lookahead.spec().bounds().1, sample_rate) as usize
}

pub struct Schedule {
    product: Product,
    events: Postponed<Event>,
    reports: Postponed<Transport>,
    latency: usize,
    /// The latency and the trigger's offset.
    event_delay: usize,
    /// The delayed audio begins anew with the next block, and the host's time with it.
    restarts: bool,
}

impl Schedule {
    pub fn new(product: Product, sample_rate: f64) -> Self {
        let room = |capacity: usize| if product == Product::Effect { capacity } else { 0 };
        Self {
            product,
            events: Postponed::new(room(MOST_EVENTS)),
            // Enough for blocks of one sample.
            reports: Postponed::new(room(longest_latency(sample_rate) + 2)),
            latency: 0,
            event_delay: 0,
            restarts: true,
        }
    }

    pub fn reset(&mut self) {
        self.events.clear();
        self.restarts = true;
    }

    pub fn configure(&mut self, settings: &Settings, sample_rate: f64) {
        if self.product == Product::Effect {
            let latency = latency(settings[Param::Lookahead], sample_rate) as usize;
            let offset = settings[Param::TriggerOffset] / 1000.0 * sample_rate;
            self.event_delay = (latency as f64 + offset + 0.5) as usize;
            self.restarts |= std::mem::replace(&mut self.latency, latency) != latency;
        }
    }

    pub fn latency(&self) -> usize {
        self.latency
    }

    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// Takes the host's report for a block.
    pub fn report(&mut self, transport: Transport, time: &mut Timeline) {
        if std::mem::take(&mut self.restarts) {
            self.reports.clear();
            time.wait(transport);
        }
        if self.latency == 0 {
            time.update(transport);
        } else {
            // The timeline can count through a lost report.
            _ = self.reports.push(self.latency, transport);
        }
    }

    /// Takes an event, and returns one that must be handled now: the same if nothing delays it,
    /// or the oldest if too many wait.
    pub fn postpone(&mut self, event: Event) -> Option<Event> {
        if self.event_delay == 0 && self.events.is_empty() {
            return Some(event);
        }
        let event = self.events.push(self.event_delay, event).err()?;
        let (_, oldest) = self.events.pop(usize::MAX)?;
        _ = self.events.push(self.event_delay, event);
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
