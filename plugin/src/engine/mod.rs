//! The sound of both plugins: plain values in, audio out.

mod events;
mod ramp_plan;

use std::sync::Arc;

pub use events::{Event, Note, Output, Status, Transport};
pub use ramp_plan::plan_accelerando;

use crate::Product;
use crate::document::Document;
use crate::monitor::Monitor;
use crate::params::Settings;

/// The most notes that sound at once.
pub const MAX_VOICES: usize = 64;

/// Beats a minute, until the host gives a tempo.
pub const FALLBACK_TEMPO: f64 = 120.0;

/// One call's audio and time.
pub struct Block<'a, 'b> {
    /// One or two channels of equal length. The effect reads and replaces them.
    pub channels: &'a mut [&'b mut [f32]],
    /// No, one or two channels of the same length.
    pub sidechain: &'a [&'a [f32]],
    pub transport: Transport,
}

/// Either plugin's sound. Only `new` allocates.
pub struct Engine;

#[allow(unused_variables)]
impl Engine {
    /// `max_block` is the most samples that the host passes at once.
    pub fn new(
        product: Product,
        sample_rate: f64,
        max_block: usize,
        monitor: Arc<Monitor>,
    ) -> Self {
        Self
    }
    pub fn set_settings(&mut self, settings: &Settings) {}
    pub fn set_modulated_settings(&mut self, modulated: &Settings, unmodulated: &Settings) {}
    pub fn set_document(&mut self, document: &Document) {}
    /// Silences everything.
    pub fn reset(&mut self) {}
    /// Renders a block. `events` and what goes to `emit` are in order of their sample in it.
    pub fn process(
        &mut self,
        block: Block,
        events: impl Iterator<Item = (usize, Event)>,
        emit: &mut dyn FnMut(usize, Output),
    ) -> Status {
        Status::Idle
    }
}
