//! Stickpoint: voices of an oscillator and a filter.

mod channels;
mod expression;
mod keyboard;
mod mixer;
mod pool;
mod tone;
mod voice;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch};
use stickpoint_sound::{Param, PerLane, SlotKeys};

use self::keyboard::Keyboard;
use self::mixer::Mixer;
use super::context::Context;
use super::{Block, Event, Output, Status};
use crate::dsp::vector::CHUNK;
use crate::lanes::NoteInputs;
use crate::monitor::Monitor;
use crate::renderer::Renderer;
use crate::roll::Roll;
use crate::schedule::Delays;
use crate::slot::SlotBlend;

/// A voice ends only on a grid of so many samples.
const ENDING_GRID: usize = 64;

pub struct Instrument {
    keyboard: Keyboard,
    mixer: Mixer,
    roll: Roll,
    /// The timeline's, at the last update.
    jumps: u64,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Instrument {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            keyboard: Keyboard::new(level, sample_rate),
            mixer: Mixer::new(sample_rate),
            roll: Roll::new(),
            jumps: 0,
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
        if std::mem::replace(&mut self.jumps, context.time.jumps) != context.time.jumps {
            self.keyboard.forget_pitch();
        }
        self.mixer.steepest = context.steepest();
        self.mixer.steepest_edge = context.longest_edge().recip();
        self.keyboard.update(context);
    }

    fn longest_latency(&self) -> usize {
        0
    }

    fn delays(&self, _: &Context) -> Delays {
        Delays::default()
    }

    fn handle(
        &mut self,
        event: Event,
        late: f64,
        context: &mut Context,
        emit: &mut dyn FnMut(Output),
    ) {
        if let Event::NoteOn { note, .. } = event {
            // A key that plays its own slot leaves the other keys theirs.
            if let Some(slot) = note.slot(&context.settings)
                && context.settings.choice::<SlotKeys>(Param::SlotKeys) == SlotKeys::Select
            {
                context.select(slot);
                return emit(Output::VoiceEnded(note));
            }
            self.monitor.report_trigger();
        }
        self.keyboard.handle(event, late, context, emit);
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        context: &Context,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let Keyboard { pool, shared, .. } = &mut self.keyboard;
        let (mut rolls, first) = (self.roll.is_sounding(), span.start);
        if pool.voices().is_empty() {
            if rolls {
                self.roll.end_notes(0, context, &mut |output| emit(first, output));
            }
            block.channels.iter_mut().for_each(|channel| channel[span.clone()].fill(0.0));
            return span.len();
        }
        let all_last = span.len() > context.time.samples_to_grid(ENDING_GRID)
            && pool.voices().iter().all(|voice| voice.lasts(context));
        let to_grid = context.time.samples_to_grid(if all_last { CHUNK } else { ENDING_GRID });
        let mut len = span.len().min(to_grid);
        for index in 0..pool.voices().len() {
            let voice = &mut pool.voices_mut()[index];
            rolls |= voice.roller.is_on();
            let clock = &mut voice.lanes.clock;
            len = len.min(clock.begin(&context.time));
            if clock.take_ramp_end() && clock.map().stops {
                voice.stop_with_ramp(context);
            }
            len = len.min(match voice.lanes.samples_to_hit() {
                _ if !voice.is_alive() => len,
                Ok(samples) => samples,
                Err(late) => pool.hit(index, late, context),
            });
        }
        let send = &mut |output: Output| emit(first, output);
        if rolls {
            let mut held = 0;
            for voice in pool.voices_mut().iter_mut().filter(|voice| voice.is_rolling()) {
                len = len.min(voice.follow_passes(context));
                held |= if voice.is_held() && !voice.lanes.is_in_gap() {
                    voice.roller.keys()
                } else {
                    0
                };
            }
            len = len.min(self.roll.end_notes(held, context, send));
        }
        let span = first..first + len;
        dispatch!(self.level, simd => self.mixer.render(simd, pool.voices_mut(), len));
        if rolls {
            for voice in pool.voices_mut().iter_mut().filter(|voice| voice.is_rolling()) {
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
            pool.voices_mut()
                .iter_mut()
                .for_each(|voice| voice.catch_up(CHUNK, context, &mut shared.slots));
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
            Some(index) => pool.voices()[index].lanes.sent_values(),
            None => PerLane::from_fn(|lane| {
                self.blend(context).lane(&context.document, lane).resting_value()
            }),
        }
    }

    fn blend(&self, context: &Context) -> SlotBlend {
        let pool = &self.keyboard.pool;
        match pool.newest(|_| true) {
            Some(index) => pool.voices()[index].lanes.blend(),
            None => NoteInputs::new().blend(context),
        }
    }

    fn report_playheads(&self) {
        let living = self.keyboard.pool.voices().iter().filter(|voice| voice.is_alive());
        self.monitor.report_playheads(living.map(|voice| voice.lanes.playheads()));
    }

    fn status(&self, _: &Context) -> Status {
        let is_idle = self.keyboard.pool.voices().is_empty() && !self.roll.is_sounding();
        if is_idle { Status::Idle } else { Status::Active }
    }
}
