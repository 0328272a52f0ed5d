//! Stickpoint FX: the chosen slot on the input, and cues and keys over that.

mod band;
mod chain;
mod control_signal;
mod detector;
mod history;
mod layer;
mod level_gate;
mod listen;
mod notes;
mod overlay;
mod player;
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
use self::chain::amplify;
use self::detector::Detector;
use self::history::History;
use self::layer::Layer;
use self::listen::Listen;
pub use self::overlay::CueSpan;
use self::overlay::Overlays;
pub use self::player::Player;
use self::recorder::Recorder;
pub use self::sequencer::Sequencer;
use self::tracer::Tracer;
use crate::context::Context;
use crate::dsp::delay::Delay;
use crate::dsp::vector::CHUNK;
use crate::lanes::Lanes;
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::roll::Roll;
use crate::schedule::{Delays, latency, longest_latency};
use crate::slot::SlotBlend;
use crate::{Block, Event, Output, Status};

pub struct Effect {
    sequencer: Sequencer,
    /// The chosen slot's.
    layer: Layer,
    overlays: Overlays,
    history: History,
    roll: Roll,
    detector: Detector,
    listen: Listen,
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
            sequencer: Sequencer::new(),
            layer: Layer::new(level, sample_rate),
            overlays: Overlays::new(level, sample_rate, Arc::clone(&monitor)),
            history: History::new(sample_rate),
            roll: Roll::new(),
            detector: Detector::new(sample_rate),
            listen: Listen::new(),
            recorder: Recorder::new(sample_rate),
            delay: Delay::new(longest_latency(sample_rate)),
            ahead: 0,
            resting_gain: None,
            level,
            monitor,
        }
    }

    /// Lets the editor and the detector hear the start of `span`, and then delays that.
    fn look_ahead(&mut self, block: &mut Block, mut span: Range<usize>, context: &Context) {
        if self.listen.is_on() {
            span.end = span.start + span.len().min(self.listen.begin());
        }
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
        if self.listen.is_on() {
            dispatch!(self.level, simd => self.listen.process(simd, block, span.clone()));
        }
        self.ahead = span.len();
        self.delay.process(block.channels, span);
    }

    fn heard(&self) -> &Layer {
        self.overlays.heard().unwrap_or(&self.layer)
    }

    fn heard_lanes(&self) -> &Lanes {
        &self.heard().player.lanes
    }

    /// Does what is due now in every layer, and returns the most samples that the chunk may have.
    #[inline(always)]
    fn begin(&mut self, context: &Context) -> usize {
        let player = &mut self.layer.player;
        while let Some(is_open) = self.detector.take_flip() {
            self.sequencer.hold_by_audio(player, is_open, context);
        }
        let mut most = self.sequencer.begin(player, context).min(player.begin(context));
        if context.is_fresh {
            self.layer.chain.start_from(player.slot.resting_gain);
        }
        if self.heard().player.start.is_some() {
            self.recorder.trigger(&self.monitor);
            self.monitor.report_trigger();
        }
        let records = self.history.is_needed(self.overlays.are_near())
            || self.layer.needs_history()
            || self.overlays.need_history();
        self.history.set_recording(records, context);
        let (lanes, is_heard) = (&self.layer.player.lanes, self.overlays.heard().is_none());
        let build = lanes.clock.follows_song().then(|| lanes.origin().beat);
        most = most.min(self.layer.begin(build, is_heard, &self.history, context));
        if self.overlays.are_active() {
            most = most.min(self.overlays.begin(&self.history, context));
        }
        // A tape decides on this grid whether it may lag.
        most = most.min(if records { context.time.samples_to_grid(CHUNK) } else { CHUNK });
        most.min(self.detector.samples_until_flip())
    }

    #[inline(always)]
    fn render_layers(
        &mut self,
        channels: &mut [&mut [f32]],
        span: Range<usize>,
        context: &Context,
    ) {
        if self.history.is_recording() {
            dispatch!(self.level, simd => self.history.record(simd, channels, span.clone()));
        }
        let has_overlays = self.overlays.are_active();
        if has_overlays {
            self.overlays.render(&self.history, channels, span.clone());
        }
        self.layer.render(&self.history, channels, span.clone());
        if has_overlays {
            self.overlays.mix(channels, span.clone(), context);
        }
        self.history.advance(span.len());
    }

    #[inline]
    fn find_resting_gain(&self, context: &Context) -> Option<f32> {
        let listens = self.detector.is_on()
            || self.listen.is_on()
            || self.monitor.is_watched()
            || self.history.is_recording();
        let is_busy = self.layer.player.lanes.is_any_running()
            || self.ahead > 0
            || listens
            || self.overlays.are_near()
            || self.is_awaited(context)
            || self.layer.chain.status(context, self.delay.lag() as u32) != Status::Idle;
        (!is_busy).then(|| self.layer.chain.steady_gain()).flatten()
    }

    /// Whether a host that put it to sleep would miss the next beat, or the release of what is held.
    fn is_awaited(&self, context: &Context) -> bool {
        self.sequencer.is_busy(&self.layer.player)
            || context.settings.is_on(Param::Gate)
            || self.detector.is_busy()
            || self.roll.is_sounding()
    }
}

impl Renderer for Effect {
    fn reset(&mut self) {
        self.sequencer.reset();
        self.layer.reset();
        self.layer.chain.repeat.forget();
        self.overlays.reset();
        self.history.reset();
        self.detector.reset();
        self.recorder.reset();
        self.delay.reset();
        self.ahead = 0;
    }

    fn update(&mut self, context: &Context) {
        self.resting_gain = None;
        if self.sequencer.update(&mut self.layer.player, context) {
            self.detector.reset();
        }
        self.layer.take_news(context);
        if !context.time.is_playing {
            self.layer.forget_slice();
        }
        self.overlays.update(context);
        self.history.update(context);
        let latency =
            latency(context.settings[Param::Lookahead], context.time.sample_rate) as usize;
        self.delay.set_len(latency, context.smoothing());
        self.detector.configure(context);
        self.listen.configure(context);
    }

    fn longest_latency(&self) -> usize {
        self.delay.capacity()
    }

    fn delays(&self, context: &Context) -> Delays {
        let offset = context.settings[Param::TriggerOffset] / 1000.0 * context.time.sample_rate;
        let latency = self.delay.len();
        Delays { latency, events: (latency as f64 + offset + 0.5) as usize }
    }

    fn handle(
        &mut self,
        event: Event,
        late: f64,
        context: &mut Context,
        _: &mut dyn FnMut(Output),
    ) {
        self.resting_gain = None;
        if let Event::NoteOn { note, velocity } = event
            && let Some(slot) = note.slot(&context.settings)
        {
            match context.settings.choice(Param::SlotKeys) {
                SlotKeys::Select => return context.select(slot),
                _ if context.settings.is_on(Param::SlotReturns) => {
                    return self.overlays.press(note, velocity, slot, late);
                }
                _ => context.select(slot),
            }
        }
        self.overlays.handle(event);
        self.sequencer.handle(&mut self.layer.player, event, late, context);
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let (first, most) = (span.start, span.len().min(self.overlays.follow_song(context)));
        let is_at_rest = !(self.monitor.is_watched() || self.overlays.are_near());
        if let Some(gain) = self.resting_gain.filter(|_| is_at_rest) {
            dispatch!(self.level, simd => amplify(simd, block.channels, first..first + most, gain));
            self.layer.player.lanes.advance(most);
            return most;
        }
        if self.ahead == 0 {
            self.look_ahead(block, first..first + span.len().min(CHUNK), context);
        }
        let mut len = most.min(self.ahead).min(self.begin(context));
        let send = &mut |output: Output| emit(first, output);
        let keys = self.heard().keys();
        len = len.min(self.roll.end_notes(keys, context, send));

        let span = first..first + len;
        let tracer = (self.monitor.is_watched())
            .then(|| Tracer::before(self.heard_lanes(), block.channels, span.clone(), context));
        self.render_layers(block.channels, span, context);
        if let Some(tracer) = tracer {
            tracer.report(self.heard_lanes(), block.channels, &self.monitor);
        }
        self.overlays.heard_mut().unwrap_or(&mut self.layer).strike(&mut self.roll, context, send);
        self.roll.advance(len);
        self.ahead -= len;
        self.detector.advance(len);
        self.recorder.advance(len, &self.monitor);
        self.resting_gain = self.find_resting_gain(context);
        len
    }

    fn lane_values(&self, _: &Context) -> PerLane<Option<f64>> {
        self.heard_lanes().sent_values()
    }

    fn blend(&self, _: &Context) -> SlotBlend {
        self.heard_lanes().blend()
    }

    fn report_playheads(&self) {
        let lanes = self.heard_lanes();
        self.monitor
            .report_playheads(lanes.is_any_running().then(|| lanes.playheads()).into_iter());
    }

    fn status(&self, context: &Context) -> Status {
        if !context.document.cues.is_empty() || self.overlays.are_active() {
            return Status::Active;
        }
        match self.resting_gain {
            Some(_) => Status::Idle,
            None if self.is_awaited(context) => Status::Active,
            None => {
                let is_pitched = self.layer.chain.wet.is_pitched(&self.layer.player.lanes);
                let lag = self.delay.lag() as u32 + self.history.longest_lag(is_pitched);
                self.layer.chain.status(context, lag)
            }
        }
    }
}
