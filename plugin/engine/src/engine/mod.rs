//! Cuts each block at its events, and hands the stretches to the instrument or the effect.

mod perform;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::Level;
use stickpoint_sound::{Document, Param, Product, Settings, SlotId};

use self::perform::tell_host;
use crate::controllers::Controllers;
use crate::effect::Effect;
use crate::instrument::Instrument;
use crate::monitor::{Audition, Monitor};
use crate::note_order::NoteOrder;
use crate::patch::Patch;
use crate::renderer::{Block, Renderer};
use crate::schedule::Schedule;
use crate::timeline::Timeline;
use crate::{Event, Note, Output, Status, vectors};

const SAMPLE_RATES: Range<f64> = 100.0..2e6;
const AUDITION_VELOCITY: f32 = 1.0;

/// Either plugin's sound. Only `new` allocates, and nothing locks, waits or panics.
pub struct Engine {
    patch: Patch,
    renderer: Box<dyn Renderer>,
    product: Product,
    schedule: Schedule,
    order: NoteOrder,
    controllers: Controllers,
    monitor: Arc<Monitor>,
}

impl Engine {
    pub fn new(product: Product, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self::with_vectors(vectors::chosen(), product, sample_rate, monitor)
    }

    /// As [`Self::new`], on a chosen instruction set, so that tests can hold each to the others.
    pub fn with_vectors(
        level: Level,
        product: Product,
        sample_rate: f64,
        monitor: Arc<Monitor>,
    ) -> Self {
        let sample_rate = if SAMPLE_RATES.contains(&sample_rate) { sample_rate } else { 48_000.0 };
        let renderer: Box<dyn Renderer> = match product {
            Product::Instrument => {
                Box::new(Instrument::new(level, sample_rate, Arc::clone(&monitor)))
            }
            Product::Effect => Box::new(Effect::new(level, sample_rate, Arc::clone(&monitor))),
        };
        let patch = Patch {
            settings: Settings::default(),
            unmodulated: Settings::default(),
            document: Document::initial(product),
            slot: SlotId::FIRST,
            time: Timeline::new(sample_rate),
            is_fresh: true,
        };
        let mut engine = Self {
            patch,
            renderer,
            product,
            schedule: Schedule::new(product, sample_rate),
            order: NoteOrder::new(),
            controllers: Controllers::default(),
            monitor,
        };
        engine.reset();
        engine
    }

    pub fn set_settings(&mut self, settings: &Settings) {
        self.set_modulated_settings(settings, settings);
    }

    /// A voice's own modulation replaces the host's shared one, so it starts from `unmodulated`.
    pub fn set_modulated_settings(&mut self, modulated: &Settings, unmodulated: &Settings) {
        let changes = |param: Param| modulated[param] != self.patch.settings[param];
        if changes(Param::Slot) || changes(Param::SlotKeys) {
            self.patch.slot = modulated.slot(Param::Slot);
        }
        for (old, new) in
            [(&mut self.patch.settings, modulated), (&mut self.patch.unmodulated, unmodulated)]
        {
            old.set(Param::Morph, new[Param::Morph]);
        }
        if (&self.patch.settings, &self.patch.unmodulated) == (modulated, unmodulated) {
            return self.renderer.morph(&self.patch);
        }
        self.patch.settings.clone_from(modulated);
        self.patch.unmodulated.clone_from(unmodulated);
        self.configure();
    }

    /// Lets go of every clone of the document before.
    pub fn set_document(&mut self, document: &Document) {
        self.patch.document.clone_from(document);
        self.renderer.adopt(&self.patch);
        self.configure();
    }

    /// Silences everything, so that what follows does not depend on what came before.
    pub fn reset(&mut self) {
        self.patch.is_fresh = true;
        self.patch.time.reset();
        self.patch.slot = self.patch.settings.slot(Param::Slot);
        self.schedule.reset();
        self.order.reset();
        self.controllers = Controllers::default();
        self.renderer.reset(&self.patch);
        self.configure();
    }

    /// Renders a block. `events` and what goes to `emit` are in order of their sample in it.
    pub fn process(
        &mut self,
        mut block: Block,
        events: impl Iterator<Item = (usize, Event)>,
        emit: &mut dyn FnMut(usize, Output),
    ) -> Status {
        let len = block.channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        self.schedule.report(block.transport, &mut self.patch.time);
        self.keep_time();
        while let Some(Audition { key, is_down }) = self.monitor.next_audition() {
            let note = Note::audition(key);
            let event = if is_down {
                Event::NoteOn { note, velocity: AUDITION_VELOCITY }
            } else {
                Event::NoteOff { note }
            };
            self.handle(event, 0, emit);
        }
        let mut done = 0;
        for (sample, event) in events {
            // A block that the framework split may end with the events of the next sample.
            let sample = sample.min(len).max(done);
            self.render(&mut block, done..sample, emit);
            done = sample;
            if matches!(event, Event::NoteOn { .. }) {
                self.monitor.report_note();
            }
            if let Some(event) = self.schedule.postpone(event) {
                self.handle(event, sample, emit);
            }
        }
        self.render(&mut block, done..len, emit);

        if self.monitor.is_watched() {
            self.report(&block);
        }
        self.status()
    }

    /// What it needs as things stand.
    pub fn status(&self) -> Status {
        // A host that put us to sleep would not wake us for the editor's keys.
        let is_awaited = self.monitor.is_watched()
            || self.controllers.samples_until_look().is_some()
            || self.schedule.has_events();
        if is_awaited { Status::Active } else { self.renderer.status(&self.patch) }
    }

    /// The samples by which the audio is delayed.
    pub fn latency(&self) -> u32 {
        self.schedule.latency() as u32
    }

    fn keep_time(&mut self) {
        while let Some(transport) = self.schedule.due_report() {
            self.patch.time.update(transport);
        }
        if self.patch.time.take_retimed() {
            self.renderer.retime(&self.patch);
        }
    }

    fn configure(&mut self) {
        self.schedule.configure(&self.patch.settings, self.patch.time.sample_rate);
        self.renderer.configure(&self.patch);
        self.controllers.configure(&self.patch);
    }

    fn render(
        &mut self,
        block: &mut Block,
        mut span: Range<usize>,
        emit: &mut dyn FnMut(usize, Output),
    ) {
        while !span.is_empty() {
            self.keep_time();
            while let Some(event) = self.schedule.due_event() {
                self.handle(event, span.start, emit);
            }
            self.flush(span.start, emit);
            let most = span
                .len()
                .min(self.controllers.samples_until_look().unwrap_or(usize::MAX))
                .min(self.schedule.samples_until_due())
                .min(self.patch.time.samples_at_tempo());
            let mut emit = |sample: usize, output: Output| tell_host(emit, sample, output);
            let len =
                self.renderer.render(block, span.start..span.start + most, &self.patch, &mut emit);
            span.start += len;
            self.patch.is_fresh = false;
            self.patch.time.advance(len);
            self.schedule.advance(len);
            let values = || self.renderer.lane_values(&self.patch);
            self.controllers
                .advance(len, &self.patch, values, |output| emit(span.start - 1, output));
        }
    }

    fn report(&self, block: &Block) {
        let peak = |channel: Option<&&mut [f32]>| {
            channel.map_or(0.0, |channel| crate::dsp::vector::peak(channel.iter()))
        };
        self.monitor.report_tempo(self.patch.time.shown());
        self.monitor.report_peaks([peak(block.channels.first()), peak(block.channels.last())]);
        let cast = self.renderer.cast(&self.patch);
        self.monitor.report_playing(cast.slot, cast.morph as f32);
        self.renderer.report_playheads();
    }
}
