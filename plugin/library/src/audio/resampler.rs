//! Changes the sample rate of a stream, and keeps its timing and its length.

use std::collections::VecDeque;

use anyhow::Result;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler as _, SincInterpolationParameters, WindowFunction};

const CHUNK_FRAMES: usize = 1024;

/// The filter's length, in frames of the lower rate.
const FILTER_FRAMES: f64 = 64.0;

pub struct Resampler {
    filter: Async<f32>,
    ratio: f64,
    channels: usize,
    /// In frames of the output.
    delay: usize,
    /// Less than a chunk, between calls.
    input: Vec<f32>,
    output: Vec<f32>,
    frames_taken: usize,
    /// With those of the filter's delay, which are dropped.
    frames_made: usize,
}

impl Resampler {
    pub fn new(from_rate: u32, to_rate: u32, channels: usize) -> Result<Self> {
        let ratio = f64::from(to_rate) / f64::from(from_rate);
        let length = ((FILTER_FRAMES / ratio.min(1.0)) as usize).next_multiple_of(8);
        // What `rubato` reports is up to a frame and a half too long.
        let delay = (length as f64 / 2.0 * ratio).round() as usize - 1;
        let sinc = SincInterpolationParameters::new(length, WindowFunction::Blackman2);
        let filter = Async::new_sinc(ratio, 1.0, &sinc, CHUNK_FRAMES, channels, FixedAsync::Input)?;
        let output = vec![0.0; filter.output_frames_max() * channels];
        Ok(Self {
            filter,
            ratio,
            channels,
            delay,
            input: vec![],
            output,
            frames_taken: 0,
            frames_made: 0,
        })
    }

    /// Takes interleaved frames, or `None` at the end, and appends those that are ready.
    pub fn convert(&mut self, block: Option<&[f32]>, ready: &mut VecDeque<f32>) -> Result<()> {
        let chunk = CHUNK_FRAMES * self.channels;
        self.input.extend(block.unwrap_or_default());
        self.frames_taken += block.map_or(0, <[f32]>::len) / self.channels;
        let start = self.delay;
        let end = start + (self.frames_taken as f64 * self.ratio).round() as usize;
        while self.input.len() >= chunk || (block.is_none() && self.frames_made < end) {
            self.input.resize(self.input.len().max(chunk), 0.0);
            let room = self.filter.output_frames_max();
            let (_, count) = self.filter.process_into_buffer(
                &InterleavedSlice::new(&self.input, self.channels, CHUNK_FRAMES)?,
                &mut InterleavedSlice::new_mut(&mut self.output, self.channels, room)?,
                None,
            )?;
            self.input.drain(..chunk);
            let [from, to] = [start, end]
                .map(|frame| frame.saturating_sub(self.frames_made).min(count) * self.channels);
            ready.extend(&self.output[from..to]);
            self.frames_made += count;
        }
        Ok(())
    }
}
