//! Stickpoint FX: one set of envelopes on the input.

mod band;
mod chain;
mod detector;
mod gate;
mod notes;
mod pulse;
mod recorder;
mod tracer;
mod wet;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Lane, Param, TriggerSource};

pub use self::band::band_response;
use self::chain::Chain;
use self::detector::Detector;
use self::notes::{Gesture, HeldNotes};
use self::pulse::{Beat, Pulse};
use self::recorder::Recorder;
use self::tracer::Tracer;
use super::depths::strength;
use super::dsp::delay::Delay;
use super::generators::{AMP_OFF, Cast, Generators};
use super::patch::Patch;
use super::{Block, Event, Output, Status};
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::schedule::{latency, longest_latency};

pub struct Effect {
    generators: Generators,
    chain: Chain,
    source: TriggerSource,
    notes: HeldNotes,
    pulse: Pulse,
    detector: Detector,
    recorder: Recorder,
    delay: Delay,
    /// The samples of the block that have passed those three, and are not yet rendered.
    ahead: usize,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Effect {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            generators: Generators::new(level, sample_rate),
            chain: Chain::new(sample_rate),
            source: TriggerSource::Midi,
            notes: HeldNotes::new(),
            pulse: Pulse::default(),
            detector: Detector::new(sample_rate),
            recorder: Recorder::new(sample_rate),
            delay: Delay::new(longest_latency(sample_rate)),
            ahead: 0,
            level,
            monitor,
        }
    }

    fn trigger(&mut self, velocity: f32, patch: &Patch) {
        // At rest the gain does not depend on velocity, so there is nothing to glide from.
        let samples = if self.generators.is_running(Lane::Amp) { patch.smoothing() } else { 0.0 };
        let before = (self.generators.velocity, self.generators.cast());
        self.generators.velocity = velocity;
        self.generators.trigger(patch, &patch.settings, false);
        if before != (velocity, self.generators.cast()) {
            self.configure_chain(patch, samples);
        }
        self.chain.wet.trigger();
        self.recorder.trigger(&self.monitor);
        self.monitor.report_trigger();
    }

    fn release_if_free(&mut self) {
        if self.notes.is_empty() && !self.pulse.is_running() && !self.detector.is_open() {
            self.generators.release();
        }
    }

    /// The depths glide in `samples`.
    fn configure_chain(&mut self, patch: &Patch, samples: f32) {
        let (generators, settings) = (&self.generators, &patch.settings);
        let y =
            generators.cast().parts(&patch.document, Lane::Amp).resting_value().unwrap_or(AMP_OFF);
        let resting_gain = settings[Param::Amp0] * (1.0 - y) + settings[Param::Amp1] * y;
        let strength = strength(settings, generators.velocity);
        let presence = generators.presence(Lane::Freq);
        self.chain.depths.set(patch, settings, strength, resting_gain, presence, samples);
        self.chain.configure(patch, generators, resting_gain);
    }

    fn rest(&mut self, patch: &Patch) {
        self.generators.clear();
        self.generators.adopt(patch, &patch.settings);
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
    fn follow_source(&mut self, patch: &Patch) -> usize {
        while let Some(is_open) = self.detector.take_flip() {
            if is_open { self.trigger(1.0, patch) } else { self.release_if_free() }
        }
        if self.source == TriggerSource::Transport && patch.time.is_playing {
            let (beat, samples) = self.pulse.poll(patch);
            beat.inspect(|&beat| self.join(beat, patch));
            return samples;
        }
        if std::mem::take(&mut self.pulse).is_running() {
            self.release_if_free();
        }
        self.detector.samples_until_flip()
    }

    /// Puts the envelopes where they would be had they been triggered on `beat`.
    fn join(&mut self, beat: Beat, patch: &Patch) {
        if let Some(period) = beat.chased_period {
            self.rest(patch);
            // A retrigger goes on from where the pass before it ended.
            if period > 0.0 {
                self.generators.trigger(patch, &patch.settings, false);
                self.generators.skip(patch, beat.age + period, period);
            }
        }
        self.trigger(1.0, patch);
        self.generators.skip(patch, beat.age, beat.age);
    }
}

impl Renderer for Effect {
    fn reset(&mut self, patch: &Patch) {
        self.notes.clear();
        (self.pulse, self.ahead, self.generators.velocity) = (Pulse::default(), 0, 1.0);
        self.detector.reset();
        self.recorder.reset();
        self.delay.reset(0);
        self.rest(patch);
        self.chain.reset();
    }

    fn adopt(&mut self, patch: &Patch) {
        self.generators.adopt(patch, &patch.settings);
    }

    fn configure(&mut self, patch: &Patch) {
        let source = patch.settings.choice(Param::Trigger);
        if std::mem::replace(&mut self.source, source) != source {
            self.notes.clear();
            self.pulse = Pulse::default();
            self.detector.reset();
            self.generators.release();
        }
        let latency = latency(patch.settings[Param::Lookahead], patch.time.sample_rate) as usize;
        if latency != self.delay.len() {
            self.delay.reset(latency);
        }
        self.detector.configure(patch);
        self.generators.configure(patch, &patch.settings);
        self.configure_chain(patch, patch.smoothing());
    }

    fn handle(&mut self, event: Event, patch: &Patch, _: &mut dyn FnMut(Output)) {
        match self.notes.handle(event, &patch.settings) {
            Some(Gesture::Trigger { velocity }) => self.trigger(velocity, patch),
            Some(Gesture::Release) => self.release_if_free(),
            None => {}
        }
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        patch: &Patch,
        _: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let most = self.chain.wet.begin_chunk(&self.generators, patch).min(span.len());
        if self.ahead == 0 {
            self.look_ahead(block, span.start..span.start + most);
        }
        let len = self.follow_source(patch).min(most).min(self.ahead);
        let span = span.start..span.start + len;
        let tracer = self
            .monitor
            .is_watched()
            .then(|| Tracer::before(&self.generators, block.channels, span.clone(), patch));
        dispatch!(self.level, simd => {
            self.chain.render(simd, &mut self.generators, patch.song_time(), block.channels, span.clone());
        });
        if let Some(tracer) = tracer {
            tracer.report(&self.generators, block.channels, &self.monitor);
        }
        self.ahead -= len;
        self.detector.advance(len);
        self.recorder.advance(len, &self.monitor);
        len
    }

    fn lane_values(&self, _: &Patch) -> [Option<f64>; 3] {
        self.generators.values()
    }

    fn cast(&self, _: &Patch) -> Cast {
        self.generators.cast()
    }

    fn report_playheads(&self) {
        let playheads = self.generators.is_any_running().then(|| self.generators.playheads());
        self.monitor.report_playheads(playheads.into_iter());
    }

    fn status(&self, patch: &Patch) -> Status {
        // A host that put us to sleep would miss the next beat, or the release of what is held.
        let is_awaited = self.source == TriggerSource::Transport
            || self.detector.is_busy()
            || !self.notes.is_empty();
        if is_awaited || self.generators.is_any_running() {
            Status::Active
        } else {
            self.chain.status(patch, self.delay.len() as u32)
        }
    }
}
