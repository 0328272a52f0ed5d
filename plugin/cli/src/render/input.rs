//! An audio file whose errors and notes name it.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use stickpoint_library::audio::{Reader, SAMPLE_RATES};

use crate::console::{self, could_not};

pub struct Input<'a> {
    path: &'a Path,
    pub audio: Reader,
}

impl<'a> Input<'a> {
    /// `-` is standard input. With a `sample_rate`, it is resampled to that.
    pub fn open(path: &'a Path, sample_rate: Option<u32>) -> Result<Self> {
        let open = || {
            let audio = if path == "-" {
                Reader::from_stream(std::io::stdin())
            } else {
                Reader::open(path)
            }?;
            let (channels, rate) = (audio.channels(), sample_rate.unwrap_or(audio.sample_rate()));
            ensure!(channels <= 2, "it has {channels} channels, and the effect takes one or two");
            ensure!(
                SAMPLE_RATES.contains(&rate),
                "its sample rate, {rate} Hz, is not from 8 to 768 kHz"
            );
            audio.resampled(rate)
        };
        Ok(Self { path, audio: open().with_context(|| could_not("read", path))? })
    }

    /// How many of the next `frames` there are.
    pub fn available(&mut self, frames: usize) -> Result<usize> {
        self.audio.available(frames).with_context(|| could_not("read", self.path))
    }

    pub fn read(&mut self, channels: &mut [&mut [f32]; 2]) -> Result<()> {
        let own = &mut channels[..self.audio.channels()];
        self.audio.read(own).with_context(|| could_not("read", self.path))
    }

    pub fn tell_notes(&self) {
        for note in self.audio.notes() {
            console::tell(format_args!("note: {}: {note}", self.path.display()));
        }
    }
}
