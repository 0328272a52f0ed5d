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
use stickpoint_sound::Lane;

use self::keyboard::Keyboard;
use self::mixer::Mixer;
use super::patch::Patch;
use super::{Block, Event, Output, Status};
use crate::dsp::vector::CHUNK;
use crate::generators::Cast;
use crate::monitor::Monitor;
use crate::renderer::Renderer;

/// A voice ends only on a grid of so many samples.
const ENDING_GRID: usize = 64;

pub struct Instrument {
    keyboard: Keyboard,
    mixer: Mixer,
    level: Level,
    monitor: Arc<Monitor>,
}

impl Instrument {
    pub fn new(level: Level, sample_rate: f64, monitor: Arc<Monitor>) -> Self {
        Self {
            keyboard: Keyboard::new(level, sample_rate),
            mixer: Mixer::new(sample_rate),
            level,
            monitor,
        }
    }
}

impl Renderer for Instrument {
    fn reset(&mut self, _: &Patch) {
        self.keyboard.reset();
    }

    fn adopt(&mut self, patch: &Patch) {
        self.keyboard.pool.sounding.iter_mut().for_each(|voice| voice.adopt(patch));
    }

    fn configure(&mut self, patch: &Patch) {
        let is_heard = self.keyboard.pool.sounding.iter().any(|voice| !voice.is_fresh);
        self.mixer.configure(patch, if is_heard { patch.smoothing() } else { 0.0 });
        self.keyboard.configure(patch);
    }

    fn morph(&mut self, patch: &Patch) {
        self.keyboard.pool.sounding.iter_mut().for_each(|voice| voice.morph(patch));
    }

    fn retime(&mut self, patch: &Patch) {
        self.keyboard.pool.sounding.iter_mut().for_each(|voice| voice.retime(patch));
    }

    fn handle(&mut self, event: Event, patch: &Patch, emit: &mut dyn FnMut(Output)) {
        if matches!(event, Event::NoteOn { .. }) {
            self.monitor.report_trigger();
            if self.keyboard.pool.sounding.is_empty() {
                // The mixer stood still with the last voice, perhaps in mid-glide.
                self.mixer.configure(patch, 0.0);
            }
        }
        self.keyboard.handle(event, patch, emit);
    }

    fn render(
        &mut self,
        block: &mut Block,
        span: Range<usize>,
        patch: &Patch,
        emit: &mut dyn FnMut(usize, Output),
    ) -> usize {
        let pool = &mut self.keyboard.pool;
        if pool.sounding.is_empty() {
            block.channels.iter_mut().for_each(|channel| channel[span.clone()].fill(0.0));
            return span.len();
        }
        let all_last = span.len() > patch.time.samples_to_grid(ENDING_GRID)
            && pool.sounding.iter().all(|voice| voice.lasts(patch));
        let to_grid = patch.time.samples_to_grid(if all_last { CHUNK } else { ENDING_GRID });
        let len = span.len().min(to_grid);
        let span = span.start..span.start + len;
        dispatch!(self.level, simd => self.mixer.render(simd, &mut pool.sounding, patch.song_time(), len));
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
        if len == patch.time.samples_to_grid(CHUNK) {
            pool.sounding.iter_mut().for_each(|voice| voice.catch_up(CHUNK, patch));
        }
        if len == to_grid {
            pool.free(
                |voice| voice.has_ended(patch),
                |note| emit(span.end - 1, Output::VoiceEnded(note)),
            );
        }
        len
    }

    fn lane_values(&self, patch: &Patch) -> [Option<f64>; 3] {
        let pool = &self.keyboard.pool;
        match pool.newest(|_| true) {
            Some(index) => pool.sounding[index].generators.values(),
            None => {
                Lane::ALL.map(|lane| self.cast(patch).parts(&patch.document, lane).resting_value())
            }
        }
    }

    fn cast(&self, patch: &Patch) -> Cast {
        let pool = &self.keyboard.pool;
        match pool.newest(|_| true) {
            Some(index) => pool.sounding[index].generators.cast(),
            None => Cast::new(patch.slot, &patch.settings, 0.0),
        }
    }

    fn report_playheads(&self) {
        let living = self.keyboard.pool.sounding.iter().filter(|voice| voice.is_alive());
        self.monitor.report_playheads(living.map(|voice| voice.generators.playheads()));
    }

    fn status(&self, _: &Patch) -> Status {
        if self.keyboard.pool.sounding.is_empty() { Status::Idle } else { Status::Active }
    }
}
