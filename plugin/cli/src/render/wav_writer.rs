//! Writes a WAV file a block at a time.

use std::fs::File;
use std::io::BufWriter;

use anyhow::Result;
use hound::{SampleFormat, WavSpec};

use super::options::Bits;

/// A WAV file counts its bytes in 32 bits, the header's included.
const MAX_SAMPLE_BYTES: u64 = u32::MAX as u64 - 100;

pub struct WavWriter<'a> {
    file: hound::WavWriter<BufWriter<&'a File>>,
    peak: f32,
}

impl<'a> WavWriter<'a> {
    pub fn new(file: &'a File, channels: usize, sample_rate: u32, bits: Bits) -> Result<Self> {
        let (bits_per_sample, sample_format) = match bits {
            Bits::Integer16 => (16, SampleFormat::Int),
            Bits::Integer24 => (24, SampleFormat::Int),
            Bits::Float32 => (32, SampleFormat::Float),
        };
        let spec =
            WavSpec { channels: channels as u16, sample_rate, bits_per_sample, sample_format };
        Ok(Self {
            file: hound::WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)?,
            peak: 0.0,
        })
    }

    pub fn max_frames(&self) -> u64 {
        let spec = self.file.spec();
        MAX_SAMPLE_BYTES / u64::from(spec.channels * spec.bits_per_sample / 8)
    }

    pub fn write(&mut self, channels: &[&mut [f32]]) -> Result<()> {
        let spec = self.file.spec();
        let full_scale = f32::from(spec.bits_per_sample - 1).exp2();
        for frame in 0..channels.first().map_or(0, |channel| channel.len()) {
            for sample in channels.iter().map(|channel| channel[frame]) {
                self.peak = self.peak.max(sample.abs());
                match spec.sample_format {
                    SampleFormat::Float => self.file.write_sample(sample)?,
                    SampleFormat::Int => {
                        let steps = (sample * full_scale).round();
                        self.file.write_sample(steps.clamp(-full_scale, full_scale - 1.0) as i32)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Completes the header, and returns the greatest magnitude that was given.
    pub fn finish(self) -> Result<f32> {
        self.file.finalize()?;
        Ok(self.peak)
    }
}
