//! Stickpoint FX: one set of envelopes on the input.

mod band;
mod chain;
mod control_signal;
mod detector;
mod level_gate;
mod notes;
mod recorder;
mod repeat;
mod sequencer;
mod tracer;
mod wet;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Param, PerLane, SlotKeys, TriggerSource};

pub use self::band::band_response;
use self::chain::{Chain, amplify};
use self::detector::Detector;
use self::recorder::Recorder;
use self::repeat::Repeat;
pub use self::sequencer::Sequencer;
use self::tracer::Tracer;
use crate::context::Context;
use crate::dsp::delay::Delay;
use crate::lanes::{Passes, Start};
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::roll::{Roll, Roller};
use crate::schedule::{Delays, latency, longest_latency};
use crate::slot::{DerivedSlot, SlotBlend};
use crate::{Block, Event, Output, Status};

pub struct Effect {
    sequencer: Sequencer,
    chain: Chain,
    passes: Passes,
    roller: Roller,
    roll: Roll,
    detector: Detector,
    recorder: Recorder,
    delay: Delay,
    /// The samples of the block that have passed the detector, the recorder and the delay, and are
    /// not yet rendered.
    ahead: usize,
    /// The gain that is all there is to do, until something happens.
    resting_gain: Option<f32>,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Effect {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            sequencer: Sequencer::new(level, sample_rate),
            chain: Chain::new(sample_rate),
            passes: Passes::default(),
            roller: Roller::default(),
            roll: Roll::new(),
            detector: Detector::new(sample_rate),
            recorder: Recorder::new(sample_rate),
            delay: Delay::new(longest_latency(sample_rate)),
            ahead: 0,
            resting_gain: None,
            level,
            monitor,
        }
    }

    /// Lets the editor and the detector hear `span`, and then delays it.
    fn look_ahead(&mut self, block: &mut Block, span: Range<usize>, context: &Context) {
        let monitor = self.monitor.is_watched().then_some(&*self.monitor);
        let hears_input =
            context.settings.choice::<TriggerSource>(Param::Trigger) == TriggerSource::Audio;
        match monitor {
            Some(monitor) => {
                dispatch!(self.level, simd => self.recorder.listen(simd, block, span.clone(), hears_input, monitor))
            }
            None => self.recorder.reset(),
        }
        if self.detector.is_on() {
            dispatch!(self.level, simd => self.detector.listen(simd, block, span.clone(), monitor));
        }
        self.ahead = span.len();
        self.delay.process(block.channels, span);
    }

    #[inline]
    fn find_resting_gain(&self, context: &Context) -> Option<f32> {
        let is_at_rest = !self.sequencer.lanes.is_any_running()
            && self.ahead == 0
            && !(self.detector.is_on() || self.monitor.is_watched())
            && self.status(context) == Status::Idle;
        is_at_rest.then(|| self.chain.steady_gain()).flatten()
    }

    #[inline]
    fn take_news(&mut self, context: &Context) {
        if std::mem::take(&mut self.sequencer.has_news) {
            self.chain.update(&self.sequencer.slot, context);
            self.roller.configure(&self.sequencer.slot.settings);
        }
    }

    /// All that starts anew with the lanes.
    fn restart(&mut self) {
        self.chain.wet.trigger();
        self.chain.repeat.stop();
        self.roller.restart();
        self.recorder.trigger(&self.monitor);
        self.monitor.report_trigger();
    }

    /// Takes the amp loop's passes to the repeat and the roll. Returns the most samples for the chunk.
    fn follow_passes(
        &mut self,
        start: Option<Start>,
        context: &Context,
        send: &mut dyn FnMut(Output),
    ) -> usize {
        let Sequencer { lanes, slot: DerivedSlot { settings, .. }, .. } = &self.sequencer;
        let repeats = settings.is_on(Param::Repeat);
        let gap = if repeats { Repeat::gap(context) } else { Roll::gap(context) };
        let (onset, most) = self.passes.begin(lanes, start, gap, context);
        match onset {
            _ if !(repeats && lanes.is_held()) => self.chain.repeat.stop(),
            Some(onset) => {
                self.chain.repeat.begin_pass(onset, settings.choice(Param::Repeat), context)
            }
            None => {}
        }
        let most = most.min(self.roller.expect(onset, context));
        most.min(self.roll.end_notes(
            if lanes.is_held() { self.roller.keys() } else { 0 },
            context,
            send,
        ))
    }
}

impl Renderer for Effect {
    fn reset(&mut self) {
        self.sequencer.reset();
        self.chain.reset();
        self.detector.reset();
        self.recorder.reset();
        self.delay.reset(0);
        (self.passes, self.ahead) = (Passes::default(), 0);
    }

    fn update(&mut self, context: &Context) {
        self.resting_gain = None;
        if self.sequencer.update(context) {
            self.detector.reset();
        }
        self.take_news(context);
        let latency =
            latency(context.settings[Param::Lookahead], context.time.sample_rate) as usize;
        if latency != self.delay.len() {
            self.delay.reset(latency);
        }
        self.detector.configure(context);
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
        self.resting_gain = None;
        if let Event::NoteOn { note, .. } = event
            && let Some(slot) = note.slot(&context.settings)
        {
            context.select(slot);
            if context.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select {
                return;
            }
        }
        self.sequencer.handle(event, context);
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize {
        if let Some(gain) = self.resting_gain.filter(|_| !self.monitor.is_watched()) {
            dispatch!(self.level, simd => amplify(simd, block.channels, span.clone(), gain));
            self.sequencer.lanes.advance(span.len());
            return span.len();
        }
        let most = self.chain.wet.begin_chunk(&self.sequencer.lanes, context).min(span.len());
        if self.ahead == 0 {
            self.look_ahead(block, span.start..span.start + most, context);
        }
        while let Some(is_open) = self.detector.take_flip() {
            self.sequencer.hold_by_audio(is_open, context);
        }
        let most = most.min(self.ahead).min(self.detector.samples_until_flip());
        let mut len = self.sequencer.begin(context, most);
        let start = self.sequencer.take_start();
        if start.is_some() {
            self.restart();
        }
        self.take_news(context);
        self.chain.set_dry(self.sequencer.is_dry(), context);
        let send = &mut |output: Output| emit(span.start, output);
        let has_passes = self.roller.is_on() || self.sequencer.slot.settings.is_on(Param::Repeat);
        if has_passes {
            len = len.min(self.follow_passes(start, context, send));
        } else if self.chain.repeat.is_active() || self.roll.is_sounding() {
            self.chain.repeat.stop();
            self.roll.end_notes(0, context, send);
        }

        let (span, lanes) = (span.start..span.start + len, &mut self.sequencer.lanes);
        let tracer = self
            .monitor
            .is_watched()
            .then(|| Tracer::before(lanes, block.channels, span.clone(), context));
        dispatch!(self.level, simd => self.chain.render(simd, lanes, block.channels, span.clone()));
        if let Some(tracer) = tracer {
            tracer.report(lanes, block.channels, &self.monitor);
        }
        if has_passes {
            let key = self.sequencer.key().unwrap_or(context.settings[Param::NoteKey] as u8);
            self.roll.strike(&mut self.roller, key, &self.sequencer.lanes, context, send);
            self.roll.advance(len);
            self.passes.advance(len);
        } else {
            self.passes = Passes::default();
        }
        self.ahead -= len;
        self.sequencer.advance(len);
        self.detector.advance(len);
        self.recorder.advance(len, &self.monitor);
        self.resting_gain = None;
        self.resting_gain = self.find_resting_gain(context);
        len
    }

    fn lane_values(&self, _: &Context) -> PerLane<Option<f64>> {
        self.sequencer.lanes.values()
    }

    fn blend(&self, _: &Context) -> SlotBlend {
        self.sequencer.lanes.blend()
    }

    fn report_playheads(&self) {
        let lanes = &self.sequencer.lanes;
        self.monitor
            .report_playheads(lanes.is_any_running().then(|| lanes.playheads()).into_iter());
    }

    fn status(&self, context: &Context) -> Status {
        if self.resting_gain.is_some() {
            return Status::Idle;
        }
        // A host that put us to sleep would miss the next beat, or the release of what is held.
        let is_awaited = self.sequencer.is_busy()
            || context.settings.is_on(Param::Gate)
            || self.detector.is_busy()
            || self.roll.is_sounding();
        if is_awaited {
            Status::Active
        } else {
            self.chain.status(context, self.delay.len() as u32)
        }
    }
}
