//! Reads WAV, AIFF, FLAC, Ogg Vorbis, MP3, M4A and CAF a block at a time. The content decides the format.
//!
//! `symphonia` decodes all samples. The headers of WAV, AIFF and CAF are read here, because it
//! refuses many ordinary ones: streamed, cut off, padded, RF64, of 20 bits, or with a longer `fmt `
//! chunk.

mod aiff;
mod caf;
mod chunks;
mod compressed;
mod config;
mod decoder;
mod kind;
mod mp4;
mod pcm;
mod resampler;
mod source;
mod stream;
#[cfg(test)]
mod tests;
mod wave;

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::{Result, ensure};
pub use kind::is_audio;

use self::decoder::Decoder;
use self::resampler::Resampler;
use self::source::Source;

/// The rates at which sound is rendered.
pub const SAMPLE_RATES: RangeInclusive<u32> = 8000..=768_000;

/// The most channels that are held in memory.
const MAX_RECORDED_CHANNELS: usize = 8;

/// An audio file that is being read. Its memory does not grow with the file's length.
pub struct Reader {
    decoder: Decoder,
    resampler: Option<Resampler>,
    sample_rate: u32,
    /// Interleaved, and not yet read.
    samples: VecDeque<f32>,
    has_ended: bool,
}

impl Reader {
    /// Opens a file or a pipe.
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(Source::from_file(File::open(path)?)?)
    }

    pub fn from_stream(stream: impl Read + Send + Sync + 'static) -> Result<Self> {
        Self::new(Source::from_stream(stream))
    }

    fn new(source: Source) -> Result<Self> {
        let decoder = Decoder::new(source)?;
        let sample_rate = decoder.sample_rate;
        Ok(Self { decoder, resampler: None, sample_rate, samples: [].into(), has_ended: false })
    }

    /// Gives the same sound at another rate, without delay. It must come before any reading.
    pub fn resampled(self, sample_rate: u32) -> Result<Self> {
        let own_rate = self.decoder.sample_rate;
        let resampler = (own_rate != sample_rate)
            .then(|| Resampler::new(own_rate, sample_rate, self.channels()))
            .transpose()?;
        Ok(Self { resampler, sample_rate, ..self })
    }

    pub fn channels(&self) -> usize {
        self.decoder.channels
    }

    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// The length that is to be expected, if it is known before the end.
    pub fn seconds(&self) -> Option<f64> {
        Some(self.decoder.expected_frames? as f64 / f64::from(self.decoder.sample_rate))
    }

    /// How many of the next `frames` there are: fewer only at the end.
    pub fn available(&mut self, frames: usize) -> Result<usize> {
        while self.samples.len() < frames * self.channels() && !self.has_ended {
            let block = self.decoder.next()?;
            self.has_ended = block.is_none();
            match &mut self.resampler {
                Some(resampler) => resampler.convert(block, &mut self.samples)?,
                None => self.samples.extend(block.unwrap_or_default()),
            }
        }
        Ok(frames.min(self.samples.len() / self.channels()))
    }

    /// Fills a buffer for each of the file's channels, with silence past its end.
    pub fn read(&mut self, channels: &mut [&mut [f32]]) -> Result<()> {
        let frames = channels.first().map_or(0, |channel| channel.len());
        self.available(frames)?;
        for frame in 0..frames {
            for channel in channels.iter_mut() {
                channel[frame] = self.samples.pop_front().unwrap_or(0.0);
            }
        }
        Ok(())
    }

    /// What was wrong with the file so far, such as that it is cut off.
    pub fn notes(&self) -> Vec<String> {
        self.decoder.notes()
    }

    /// Reads to the end. A longer file is refused at once if it states its length, and else as
    /// soon as the limit is passed.
    pub fn read_all(mut self, max_seconds: f64) -> Result<Recording> {
        let count = self.channels();
        ensure!(
            count <= MAX_RECORDED_CHANNELS,
            "it has {count} channels, which is more than the limit of {MAX_RECORDED_CHANNELS}"
        );
        let too_long = || format!("longer than the limit of {max_seconds} seconds");
        if let Some(seconds) = self.seconds() {
            ensure!(seconds <= max_seconds, "it lasts {seconds:.1} seconds, {}", too_long());
        }
        let max_frames = (max_seconds * f64::from(self.sample_rate)).ceil() as usize;
        let mut channels = vec![Vec::new(); count];
        while self.available(1)? > 0 {
            for (index, sample) in self.samples.drain(..).enumerate() {
                channels[index % count].push(sample);
            }
            ensure!(channels[0].len() <= max_frames, "it is {}", too_long());
        }
        Ok(Recording { sample_rate: self.sample_rate, notes: self.notes(), channels })
    }
}

/// A whole audio file.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    pub sample_rate: u32,
    /// At least one, all of one length, with finite samples.
    pub channels: Vec<Vec<f32>>,
    /// What was wrong with the file, such as that it is cut off.
    pub notes: Vec<String>,
}

impl Recording {
    /// The mean of the channels.
    pub fn mono(&self) -> Vec<f32> {
        let share = (self.channels.len() as f32).recip();
        let mean = |frame| self.channels.iter().map(|channel| share * channel[frame]).sum();
        (0..self.channels.first().map_or(0, Vec::len)).map(mean).collect()
    }
}
