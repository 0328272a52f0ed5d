//! Stickpoint: voices of an oscillator and a filter.

mod channels;
mod expression;
mod keyboard;
mod mixer;
mod pool;
mod voice;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Param, PerLane, SlotKeys};

use self::keyboard::Keyboard;
use self::mixer::Mixer;
use super::context::{Context, Seen};
use super::{Block, Event, Output, Status};
use crate::dsp::vector::CHUNK;
use crate::lanes::SlotBlend;
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::roll::Roll;
use crate::schedule::Delays;

/// A voice ends only on a grid of so many samples.
const ENDING_GRID: usize = 64;

pub struct Instrument {
    keyboard: Keyboard,
    mixer: Mixer,
    roll: Roll,
    seen_settings: Seen<u64>,
    seen_jumps: Seen<u64>,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Instrument {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            keyboard: Keyboard::new(level, sample_rate),
            mixer: Mixer::new(sample_rate),
            roll: Roll::new(),
            seen_settings: Seen::default(),
            seen_jumps: Seen::default(),
            level,
            monitor,
        }
    }
}

impl Renderer for Instrument {
    fn reset(&mut self) {
        self.keyboard.reset();
    }

    fn update(&mut self, context: &Context) {
        // Playback from any place must sound as an export from there does.
        if self.seen_jumps.is_new(context.time.jumps) {
            self.keyboard.forget_pitch();
        }
        if self.seen_settings.is_new(context.versions().settings) {
            let is_heard = self.keyboard.pool.sounding.iter().any(|voice| !voice.is_fresh);
            self.mixer.configure(context, if is_heard { context.smoothing() } else { 0.0 });
            self.keyboard.configure(context);
            if !Roll::is_on(context) {
                self.keyboard.pool.sounding.iter_mut().for_each(|voice| voice.stop_rolling());
            }
        }
        self.keyboard.pool.sounding.iter_mut().for_each(|voice| voice.update(context));
    }

    fn longest_latency(&self) -> usize {
        0
    }

    fn delays(&self, _: &Context) -> Delays {
        Delays::default()
    }

    fn handle(&mut self, event: Event, context: &mut Context, emit: &mut dyn FnMut(Output)) {
        if let Event::NoteOn { note, .. } = event {
            // A key that plays its own slot leaves the other keys theirs.
            if let Some(slot) = note.slot(&context.settings)
                && context.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select
            {
                context.select(slot);
                return emit(Output::VoiceEnded(note));
            }
            self.monitor.report_trigger();
            if self.keyboard.pool.sounding.is_empty() {
                // The mixer stood still with the last voice, perhaps before its smoothers had arrived.
                self.mixer.configure(context, 0.0);
            }
        }
        self.keyboard.handle(event, context, emit);
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let pool = &mut self.keyboard.pool;
        let (rolls, first) = (Roll::is_on(context) || self.roll.is_sounding(), span.start);
        if pool.sounding.is_empty() {
            if rolls {
                self.roll.end_notes(0, context, &mut |output| emit(first, output));
            }
            block.channels.iter_mut().for_each(|channel| channel[span.clone()].fill(0.0));
            return span.len();
        }
        let all_last = span.len() > context.time.samples_to_grid(ENDING_GRID)
            && pool.sounding.iter().all(|voice| voice.lasts(context));
        let to_grid = context.time.samples_to_grid(if all_last { CHUNK } else { ENDING_GRID });
        let mut len = span.len().min(to_grid);
        for voice in &mut pool.sounding {
            let clock = &mut voice.lanes.clock;
            len = len.min(clock.begin(&context.time));
            if clock.take_ramp_end() && clock.map().stops && voice.is_held() {
                voice.release(context);
            }
        }
        let send = &mut |output: Output| emit(first, output);
        if rolls {
            let mut held = 0;
            for voice in pool.sounding.iter_mut().filter(|voice| voice.is_alive()) {
                len =
                    len.min(if Roll::is_on(context) { voice.follow_passes(context) } else { len });
                held |= if voice.is_held() { voice.hand.keys() } else { 0 };
            }
            len = len.min(self.roll.end_notes(held, context, send));
        }
        let span = first..first + len;
        dispatch!(self.level, simd => self.mixer.render(simd, &mut pool.sounding, len));
        if rolls {
            for voice in pool.sounding.iter_mut().filter(|voice| voice.is_alive()) {
                voice.roll(&mut self.roll, len, context, send);
            }
            self.roll.advance(len);
        }
        let [left, right] = &self.mixer.mix;
        if let [mono] = block.channels {
            for (out, (left, right)) in
                mono[span.clone()].iter_mut().zip(left.0.iter().zip(&right.0))
            {
                *out = 0.5 * (left + right);
            }
        } else {
            for (channel, side) in block.channels.iter_mut().zip([left, right]) {
                channel[span.clone()].copy_from_slice(&side.0[..len]);
            }
        }
        if len == context.time.samples_to_grid(CHUNK) {
            pool.sounding.iter_mut().for_each(|voice| voice.catch_up(CHUNK, context));
        }
        if len == to_grid {
            pool.free(
                |voice| voice.has_ended(context),
                |note| emit(span.end - 1, Output::VoiceEnded(note)),
            );
        }
        len
    }

    fn lane_values(&self, context: &Context) -> PerLane<Option<f64>> {
        let pool = &self.keyboard.pool;
        match pool.newest(|_| true) {
            Some(index) => pool.sounding[index].lanes.values(),
            None => PerLane::from_fn(|lane| {
                self.blend(context).lane(&context.document, lane).resting_value()
            }),
        }
    }

    fn blend(&self, context: &Context) -> SlotBlend {
        let pool = &self.keyboard.pool;
        match pool.newest(|_| true) {
            Some(index) => pool.sounding[index].lanes.blend(),
            None => SlotBlend::new(context.slot, &context.settings, 0.0),
        }
    }

    fn report_playheads(&self) {
        let living = self.keyboard.pool.sounding.iter().filter(|voice| voice.is_alive());
        self.monitor.report_playheads(living.map(|voice| voice.lanes.playheads()));
    }

    fn status(&self, _: &Context) -> Status {
        let is_idle = self.keyboard.pool.sounding.is_empty() && !self.roll.is_sounding();
        if is_idle { Status::Idle } else { Status::Active }
    }
}
