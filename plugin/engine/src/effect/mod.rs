//! Stickpoint FX: one set of envelopes on the input.

mod band;
mod chain;
mod detector;
mod level_gate;
mod notes;
mod recorder;
mod tracer;
mod transport_trigger;
mod wet;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Lane, Param, PerLane, SlotKeys, TriggerSource};

pub use self::band::band_response;
use self::chain::Chain;
use self::detector::Detector;
use self::notes::{Gesture, HeldNotes};
use self::recorder::Recorder;
use self::tracer::Tracer;
use self::transport_trigger::{Beat, TransportTrigger};
use super::context::{Context, Seen};
use super::dsp::delay::Delay;
use super::lanes::{Lanes, Pivot, SlotBlend};
use super::{Block, Event, Output, Status};
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::schedule::{Delays, latency, longest_latency};

pub struct Effect {
    lanes: Lanes,
    chain: Chain,
    source: TriggerSource,
    notes: HeldNotes,
    transport_trigger: TransportTrigger,
    detector: Detector,
    recorder: Recorder,
    delay: Delay,
    /// The samples of the block that have passed the recorder, the detector and the delay,
    /// and are not yet rendered.
    ahead: usize,
    seen_settings: Seen<u64>,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Effect {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            lanes: Lanes::new(level, sample_rate, Pivot::Rest),
            chain: Chain::new(sample_rate),
            source: TriggerSource::Midi,
            notes: HeldNotes::new(),
            transport_trigger: TransportTrigger::default(),
            detector: Detector::new(sample_rate),
            recorder: Recorder::new(sample_rate),
            delay: Delay::new(longest_latency(sample_rate)),
            ahead: 0,
            seen_settings: Seen::default(),
            level,
            monitor,
        }
    }

    fn trigger(&mut self, velocity: f32, context: &Context) {
        let before = (self.lanes.note.velocity(), self.lanes.blend());
        self.lanes.note.set(velocity, None);
        let is_alike = before == (velocity, self.lanes.note.blend(context, &context.settings));
        // At rest the gain does not depend on velocity, so there is nothing to smooth from.
        let is_smoothed = is_alike || self.lanes.is_running(Lane::Amp);
        self.lanes.trigger(context, false, if is_smoothed { context.smoothing() } else { 0.0 });
        self.update(context);
        self.chain.wet.trigger();
        self.recorder.trigger(&self.monitor);
        self.monitor.report_trigger();
    }

    fn release_if_free(&mut self) {
        if self.notes.is_empty() && !self.transport_trigger.is_running() && !self.detector.is_open()
        {
            self.lanes.release();
        }
    }

    fn configure_triggers(&mut self, context: &Context) {
        let source = context.settings.choice(Param::Trigger);
        if std::mem::replace(&mut self.source, source) != source {
            self.notes.clear();
            self.transport_trigger = TransportTrigger::default();
            self.detector.reset();
            self.lanes.release();
        }
        let latency =
            latency(context.settings[Param::Lookahead], context.time.sample_rate) as usize;
        if latency != self.delay.len() {
            self.delay.reset(latency);
        }
        self.detector.configure(context);
    }

    /// Lets the editor and the detector hear `span`, and then delays it.
    fn look_ahead(&mut self, block: &mut Block, span: Range<usize>) {
        let monitor = self.monitor.is_watched().then_some(&*self.monitor);
        match monitor {
            Some(monitor) => self.recorder.listen(
                block,
                span.clone(),
                self.source == TriggerSource::Audio,
                monitor,
            ),
            None => self.recorder.reset(),
        }
        self.detector.listen(block, span.clone(), monitor);
        self.ahead = span.len();
        self.delay.process(block.channels, span);
    }

    /// Triggers or releases if the song or the audio calls for it now, and returns how many samples
    /// may pass before it does again.
    fn follow_source(&mut self, context: &Context) -> usize {
        while let Some(is_open) = self.detector.take_flip() {
            if is_open { self.trigger(1.0, context) } else { self.release_if_free() }
        }
        if self.source == TriggerSource::Transport && context.time.is_playing {
            let (beat, samples) = self.transport_trigger.poll(context);
            beat.inspect(|&beat| self.join(beat, context));
            return samples;
        }
        if std::mem::take(&mut self.transport_trigger).is_running() {
            self.release_if_free();
        }
        self.detector.samples_until_flip()
    }

    /// Puts the envelopes where they would be had they been triggered on `beat`.
    fn join(&mut self, beat: Beat, context: &Context) {
        if let Some(period) = beat.chased_period {
            self.lanes.clear();
            // A retrigger goes on from where the pass before it ended.
            if period > 0.0 {
                self.lanes.trigger(context, false, context.smoothing());
                self.lanes.skip(context, beat.age + period, period);
            }
        }
        self.trigger(1.0, context);
        self.lanes.skip(context, beat.age, beat.age);
    }
}

impl Renderer for Effect {
    fn reset(&mut self) {
        self.notes.clear();
        (self.transport_trigger, self.ahead) = (TransportTrigger::default(), 0);
        self.detector.reset();
        self.recorder.reset();
        self.delay.reset(0);
        self.lanes.clear();
        self.lanes.note.set(1.0, None);
        self.chain.reset();
    }

    fn update(&mut self, context: &Context) {
        if self.seen_settings.is_new(context.versions().settings) {
            self.configure_triggers(context);
        }
        self.lanes.update(context, context.smoothing());
        self.chain.update(context, &self.lanes);
    }

    fn longest_latency(&self) -> usize {
        self.delay.capacity()
    }

    fn delays(&self, context: &Context) -> Delays {
        let offset = context.settings[Param::TriggerOffset] / 1000.0 * context.time.sample_rate;
        let latency = self.delay.len();
        Delays { latency, events: (latency as f64 + offset + 0.5) as usize }
    }

    fn handle(&mut self, event: Event, context: &mut Context, _: &mut dyn FnMut(Output)) {
        if let Event::NoteOn { note, .. } = event
            && let Some(slot) = note.slot(&context.settings)
        {
            context.select(slot);
            if context.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select {
                return;
            }
        }
        match self.notes.handle(event, &context.settings) {
            Some(Gesture::Trigger { velocity }) => self.trigger(velocity, context),
            Some(Gesture::Release) => self.release_if_free(),
            None => {}
        }
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        _: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let most = self.chain.wet.begin_chunk(&self.lanes, context).min(span.len());
        if self.ahead == 0 {
            self.look_ahead(block, span.start..span.start + most);
        }
        let len = self.follow_source(context).min(most).min(self.ahead);
        let span = span.start..span.start + len;
        let tracer = self
            .monitor
            .is_watched()
            .then(|| Tracer::before(&self.lanes, block.channels, span.clone(), context));
        dispatch!(self.level, simd => {
            self.chain.render(simd, &mut self.lanes, context.song_time(), block.channels, span.clone());
        });
        if let Some(tracer) = tracer {
            tracer.report(&self.lanes, block.channels, &self.monitor);
        }
        self.ahead -= len;
        self.detector.advance(len);
        self.recorder.advance(len, &self.monitor);
        len
    }

    fn lane_values(&self, _: &Context) -> PerLane<Option<f64>> {
        self.lanes.values()
    }

    fn blend(&self, _: &Context) -> SlotBlend {
        self.lanes.blend()
    }

    fn report_playheads(&self) {
        let playheads = self.lanes.is_any_running().then(|| self.lanes.playheads());
        self.monitor.report_playheads(playheads.into_iter());
    }

    fn status(&self, context: &Context) -> Status {
        // A host that put us to sleep would miss the next beat, or the release of what is held.
        let is_awaited = self.source == TriggerSource::Transport
            || self.detector.is_busy()
            || !self.notes.is_empty();
        if is_awaited || self.lanes.is_any_running() {
            Status::Active
        } else {
            self.chain.status(context, self.delay.len() as u32)
        }
    }
}
