//! Cuts each block at its events, and hands the stretches to the instrument or the effect.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::Level;
use stickpoint_sound::{Document, Product, Settings, SlotId};

use crate::context::{ChosenSlot, Context};
use crate::controllers::Controllers;
use crate::effect::Effect;
use crate::instrument::Instrument;
use crate::launcher::Launcher;
use crate::monitor::{Audition, Monitor};
use crate::note_order::NoteOrder;
use crate::renderer::{Block, Renderer};
use crate::schedule::Schedule;
use crate::{Event, Note, Output, Status, vectors};

const SAMPLE_RATES: Range<f64> = 100.0..2e6;
const AUDITION_VELOCITY: f32 = 1.0;

/// Either plugin's sound. Only `new` allocates, and nothing locks, waits or panics.
pub struct Engine {
    context: Context,
    renderer: Box<dyn Renderer>,
    /// The context's version from which the state was derived.
    derived: u64,
    /// As the context and the monitor last agreed on it.
    chosen_slot: Option<ChosenSlot>,
    schedule: Schedule,
    order: NoteOrder,
    launcher: Launcher,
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
        let mut engine = Self {
            context: Context::new(product, Document::initial(product), sample_rate),
            derived: 0,
            chosen_slot: None,
            schedule: Schedule::new(renderer.longest_latency()),
            renderer,
            order: NoteOrder::new(),
            launcher: Launcher::new(),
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
        self.context.set_settings(modulated, unmodulated);
        self.update();
    }

    /// Lets go of every clone of the document before.
    pub fn set_document(&mut self, document: &Document) {
        self.context.set_document(document);
        self.update();
    }

    /// Silences everything, so that what follows does not depend on what came before.
    pub fn reset(&mut self) {
        self.context.reset();
        self.schedule.reset();
        self.order.reset();
        self.launcher.reset();
        self.controllers.reset();
        self.renderer.reset();
        self.update();
    }

    /// Renders a block. `events` and what goes to `emit` are in order of their sample in it.
    pub fn process(
        &mut self,
        mut block: Block,
        events: impl Iterator<Item = (usize, Event)>,
        emit: &mut dyn FnMut(usize, Output),
    ) -> Status {
        let len = block.channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        self.share_chosen_slot();
        self.context.is_host_stopped = !block.transport.plays();
        self.schedule.report(block.transport, &mut self.context.time);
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
        self.share_chosen_slot();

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
            || self.schedule.has_events()
            || self.launcher.is_waiting();
        if is_awaited { Status::Active } else { self.renderer.status(&self.context) }
    }

    /// The slot that the `slot` parameter or a key chose last.
    pub fn slot(&self) -> SlotId {
        self.context.slot
    }

    /// The samples by which the audio is delayed.
    pub fn latency(&self) -> u32 {
        self.schedule.latency() as u32
    }

    /// Takes the slot that a project has loaded, or gives the project the one that a key has chosen.
    fn share_chosen_slot(&mut self) {
        let stored = self.monitor.chosen_slot();
        if stored != self.chosen_slot {
            self.context.set_chosen(stored);
        } else if stored != self.context.chosen() {
            self.monitor.set_chosen_slot(self.context.chosen());
        }
        self.chosen_slot = self.context.chosen();
    }

    fn keep_time(&mut self) {
        while let Some(transport) = self.schedule.due_report() {
            self.context.time.update(transport);
        }
        self.context.time.wrap_loop();
        self.update();
    }

    /// The one step that derives state from the context. It follows every change of that.
    #[inline]
    fn update(&mut self) {
        if self.derived != self.context.version() {
            self.derived = self.context.version();
            self.renderer.update(&self.context);
            self.schedule.set_delays(self.renderer.delays(&self.context));
            self.controllers.update(&self.context);
        }
    }

    fn handle(&mut self, event: Event, sample: usize, emit: &mut dyn FnMut(usize, Output)) {
        if let Some(event) = event.checked() {
            self.perform(Some(event), sample, emit);
        }
    }

    /// Takes `event` to the renderer. `None` ends the sample, and takes what has waited for that.
    fn perform(
        &mut self,
        event: Option<Event>,
        sample: usize,
        emit: &mut dyn FnMut(usize, Output),
    ) {
        let Self { order, launcher, context, renderer, .. } = self;
        let mut tell = |output: Output| tell_host(emit, sample, output);
        let handle = |event: Event| {
            let has_voices = context.product == Product::Instrument;
            let dropped = |note: Note| {
                if has_voices {
                    tell(Output::VoiceEnded(note));
                }
            };
            if let Some((event, late)) = launcher.push(event, context, dropped) {
                renderer.handle(event, late, context, &mut tell);
            }
        };
        match event {
            Some(event) => order.push(event, handle),
            None => order.flush(handle),
        }
        self.update();
    }

    /// Starts the keys whose line has come, and returns the samples until the next does.
    fn launch(&mut self, sample: usize, emit: &mut dyn FnMut(usize, Output)) -> usize {
        loop {
            let (event, late) = match self.launcher.next(&self.context) {
                Ok(launched) => launched,
                Err(samples) => return samples,
            };
            let tell = &mut |output: Output| tell_host(emit, sample, output);
            self.renderer.handle(event, late, &mut self.context, tell);
            self.update();
        }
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
            self.perform(None, span.start, emit);
            let most = span
                .len()
                .min(self.launch(span.start, emit))
                .min(self.controllers.samples_until_look().unwrap_or(usize::MAX))
                .min(self.schedule.samples_until_due())
                .min(self.context.time.samples_until_change());
            let mut emit = |sample: usize, output: Output| tell_host(emit, sample, output);
            let len = self.renderer.render(
                block,
                span.start..span.start + most,
                &self.context,
                &mut emit,
            );
            span.start += len;
            self.context.is_fresh = false;
            self.context.time.advance(len);
            self.schedule.advance(len);
            let send = |output: Output| emit(span.start - 1, output);
            self.controllers.advance(len, &self.context, &*self.renderer, send);
        }
    }

    fn report(&self, block: &Block) {
        let peak = |channel: Option<&&mut [f32]>| {
            channel.map_or(0.0, |channel| crate::dsp::vector::peak(channel.iter()))
        };
        self.monitor.report_tempo(self.context.time.shown());
        self.monitor.report_position(self.context.time.playhead(block.transport));
        self.monitor.report_bars(&self.context.time.bars);
        self.monitor.report_peaks([peak(block.channels.first()), peak(block.channels.last())]);
        self.monitor.report_channels(block.channels.len());
        let blend = self.renderer.blend(&self.context);
        self.monitor.report_playing(blend.slot, blend.morph as f32);
        self.renderer.report_playheads();
    }
}

/// The host never knew of the editor's notes, so it does not hear of their end.
fn tell_host(emit: &mut dyn FnMut(usize, Output), sample: usize, output: Output) {
    if !matches!(output, Output::VoiceEnded(note) if note.is_audition()) {
        emit(sample, output);
    }
}
