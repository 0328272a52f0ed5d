//! Runs the engine for the framework.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use nice_plug::prelude::*;
use stickpoint_engine::{Block, Engine, Event, Status, is_sent_as_roll};
use stickpoint_library::Subscriber;
use stickpoint_sound::{Param, Product, Settings};

use super::midi_out::MidiOut;
use super::params::HostParams;
use super::plugins::Task;
use super::{events, vst3_notes};

#[cfg(test)]
mod tests;

/// One instance, owned by the audio thread once it is active.
pub struct Processor {
    pub params: Arc<HostParams>,
    documents: Subscriber,
    modulated: Settings,
    unmodulated: Settings,
    /// In CLAP the latency may change only at an activation, so the lookahead stays as it was then.
    /// VST3 hosts may take a new latency without one.
    fixed_lookahead: Option<f64>,
    /// CLAP's host has stopped processing, and no reset has come since.
    is_asleep: bool,
    engine: Option<Engine>,
    midi_out: MidiOut,
}

impl Processor {
    pub fn new(product: Product) -> Self {
        let params = Arc::new(HostParams::new(product));
        Self {
            documents: params.store.subscribe(),
            params,
            modulated: Settings::default(),
            unmodulated: Settings::default(),
            fixed_lookahead: None,
            is_asleep: false,
            engine: None,
            midi_out: MidiOut::new(),
        }
    }

    /// Returns the latency. Main thread only.
    pub fn activate(&mut self, config: &BufferConfig, format: PluginApi) -> u32 {
        let lookahead = self.params.lookahead();
        self.fixed_lookahead = (format == PluginApi::Clap).then_some(lookahead);
        self.modulated.set(Param::Lookahead, lookahead);
        let mut engine = Engine::new(
            self.params.product,
            f64::from(config.sample_rate),
            Arc::clone(&self.params.monitor),
        );
        engine.set_modulated_settings(&self.modulated, &self.unmodulated);
        engine.set_document(self.documents.current());
        self.midi_out.reset();
        self.params.tail.threads.note_activation();
        self.params.clap.set_may_sleep(true);
        self.engine.insert(engine).latency()
    }

    pub fn sleep(&mut self) {
        self.is_asleep = true;
        self.params.clap.set_may_sleep(true);
    }

    /// The framework resets a CLAP plugin whenever it wakes, which would lose the pedal and the wheel
    /// in every pause. So the first reset after a sleep is skipped. A reset that the host asks for
    /// comes on top of that one, and still counts.
    pub fn reset_or_wake(&mut self) {
        if !std::mem::take(&mut self.is_asleep) {
            self.reset();
        }
    }

    fn reset(&mut self) {
        self.midi_out.reset();
        if let Some(engine) = &mut self.engine {
            engine.reset();
        }
    }

    pub fn process<P: Plugin<SysExMessage = (), BackgroundTask = Task>>(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<P>,
    ) -> ProcessStatus {
        self.params.tail.threads.note_block();
        if self.params.tail.take_request() {
            context.execute_background(Task::RenewTail(context.transport().sample_rate));
        }
        // Nothing in here is meant to panic. If something does, it costs a block, not the project.
        let rendered = catch_unwind(AssertUnwindSafe(|| self.render(buffer, aux, context)));
        events::status(rendered.unwrap_or_else(|_| {
            buffer.as_slice().iter_mut().for_each(|channel| channel.fill(0.0));
            let _ = catch_unwind(AssertUnwindSafe(|| self.reset()));
            // Not an error, for which a host may switch the plugin off.
            Status::Active
        }))
    }

    fn render<P: Plugin<SysExMessage = ()>>(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<P>,
    ) -> Status {
        let Some(engine) = &mut self.engine else { return Status::Idle };
        if self.params.read_changes(&mut self.modulated, &mut self.unmodulated) {
            let lookahead = self.fixed_lookahead.unwrap_or_else(|| self.params.lookahead());
            self.modulated.set(Param::Lookahead, lookahead);
            engine.set_modulated_settings(&self.modulated, &self.unmodulated);
        }
        self.documents.poll(|document| engine.set_document(document));

        let sidechain: &[&[f32]] = match aux.inputs.first().map(Buffer::as_slice_immutable) {
            Some([left, right, ..]) => &[left, right],
            Some([mono]) => &[mono],
            _ => &[],
        };
        let transport = events::transport(context.transport());
        let is_vst3 = context.plugin_api() == PluginApi::Vst3;
        let context = RefCell::new(context);
        let host = |event: NoteEvent<()>| {
            let event = if is_vst3 { vst3_notes::outgoing(event) } else { event };
            context.borrow_mut().try_send_event(event).is_ok()
        };
        let (settings, latency, len) = (&self.modulated, engine.latency(), buffer.samples());
        self.midi_out.begin_block(settings.is_on(Param::MidiThru), latency, host);
        let (slot, document) = (engine.slot(), self.documents.current());
        let midi_out = RefCell::new(&mut self.midi_out);
        let incoming = std::iter::from_fn(|| {
            let event = context.borrow_mut().next_event()?;
            let event = if is_vst3 { vst3_notes::incoming(event) } else { event };
            let for_engine = events::to_engine(event);
            let is_roll = |note| is_sent_as_roll(note, slot, document, settings);
            if !matches!(for_engine, Event::NoteOn { note, .. } if is_roll(note)) {
                midi_out.borrow_mut().pass(event, latency);
            }
            Some((event.timing() as usize, for_engine))
        });
        let block = Block { channels: buffer.as_slice(), sidechain, transport };
        let status = engine.process(block, incoming, &mut |sample, output| {
            midi_out.borrow_mut().send(events::from_engine(sample, output), host);
        });
        self.midi_out.end_block(len, host);
        self.params.repaint.request_repaint_with(self.params.monitor.take_news());
        if self.midi_out.is_waiting() { Status::Active } else { status }
    }
}
