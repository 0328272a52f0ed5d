//! Runs the engine for the framework.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use nice_plug::prelude::*;
use stickpoint_engine::{Block, Engine, Status};
use stickpoint_library::Subscriber;
use stickpoint_sound::{Param, Product, Settings};

use super::events;
use super::params::HostParams;
use super::thru::Thru;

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
    thru: Thru,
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
            thru: Thru::new(),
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
        self.thru.clear();
        self.engine.insert(engine).latency()
    }

    pub fn sleep(&mut self) {
        self.is_asleep = true;
    }

    /// The framework resets a CLAP plugin whenever it wakes, which would lose the pedal and the wheel
    /// in every pause. So one reset of each sleep is left out. If the host asks for one, there are two.
    pub fn reset_or_wake(&mut self) {
        if !std::mem::take(&mut self.is_asleep) {
            self.reset();
        }
    }

    fn reset(&mut self) {
        self.thru.clear();
        if let Some(engine) = &mut self.engine {
            engine.reset();
        }
    }

    pub fn process<P: Plugin<SysExMessage = ()>>(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<P>,
    ) -> ProcessStatus {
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
        let context = RefCell::new(context);
        // A host that has no room for an event does without it.
        let send = |event: NoteEvent<()>| _ = context.borrow_mut().try_send_event(event);
        let is_thru = self.modulated.is_on(Param::MidiThru);
        let (thru, latency, len) =
            (RefCell::new(&mut self.thru), engine.latency(), buffer.samples());
        let incoming = std::iter::from_fn(|| {
            let event = context.borrow_mut().next_event()?;
            if is_thru {
                thru.borrow_mut().take(event, latency);
            }
            Some((event.timing() as usize, events::to_engine(event)))
        });
        let block = Block { channels: buffer.as_slice(), sidechain, transport };
        let status = engine.process(block, incoming, &mut |sample, output| {
            thru.borrow_mut().send_until(sample, send);
            send(events::from_engine(sample, output))
        });
        self.thru.end_block(len, send);
        self.params.repaint.request_repaint_with(self.params.monitor.take_news());
        if self.thru.is_waiting() { Status::Active } else { status }
    }
}
