//! Turns any format's packets into samples, and keeps count of what is wrong with them.

use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow, ensure};
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::packet::Packet;

use super::kind::Kind;
use super::source::Source;
use super::stream::{Next, Stream, Trim};
use super::{aiff, caf, compressed, wave};

const SAMPLE_RATES: RangeInclusive<u32> = 1000..=768_000;
const CHANNELS: RangeInclusive<usize> = 1..=64;

/// How much silence may stand in for what is lost in one place. Less is a rounded time stamp.
const LOST_FRAMES: RangeInclusive<u64> = 64..=1 << 17;

pub struct Decoder {
    pub channels: usize,
    pub sample_rate: u32,
    pub expected_frames: Option<u64>,
    stream: Stream,
    codec: Box<dyn AudioDecoder>,
    /// The latest packet's, interleaved.
    samples: Vec<f32>,
    frames: u64,
    /// The time stamp that the next packet has if none is lost.
    next_stamp: Option<i64>,
    /// The frame at which silence first stood in for something.
    first_damage: Option<u64>,
    ending: Option<Next>,
}

impl Decoder {
    pub fn new(mut source: Source) -> Result<Self> {
        let stream = contained(|| match Kind::find(&mut source)? {
            Kind::Wave(style) => wave::open(source, style),
            Kind::Aiff => aiff::open(source),
            Kind::Flac => compressed::flac(source),
            Kind::Ogg => compressed::ogg(source),
            Kind::Mp3 => compressed::mp3(source),
            Kind::Mp4 => compressed::mp4(source),
            Kind::Caf => caf::open(source),
        })?;
        let channels = stream.parameters.channels.as_ref().map_or(0, |channels| channels.count());
        let sample_rate = stream.parameters.sample_rate.unwrap_or(0);
        ensure!(CHANNELS.contains(&channels), "it has {channels} channels, not 1 to 64");
        ensure!(
            SAMPLE_RATES.contains(&sample_rate),
            "its sample rate, {sample_rate} Hz, is not from 1 to 768 kHz"
        );
        let codec = contained(|| {
            (symphonia::default::get_codecs())
                .make_audio_decoder(&stream.parameters, &Default::default())
                .context("its compression is damaged, or is not FLAC, Vorbis, MP3, Apple Lossless or AAC-LC")
        })?;
        Ok(Self {
            channels,
            sample_rate,
            expected_frames: stream.expected_frames,
            stream,
            codec,
            samples: Vec::new(),
            frames: 0,
            next_stamp: None,
            first_damage: None,
            ending: None,
        })
    }

    /// The next whole frames, interleaved, or `None` at the end.
    pub fn next(&mut self) -> Result<Option<&[f32]>> {
        match contained(|| Ok((self.stream.next)()?))? {
            Next::Packet(packet) => contained(|| {
                self.decode(&packet);
                Ok(())
            })?,
            ending => {
                let is_whole = matches!(ending, Next::End) && self.missing_frames().is_none();
                ensure!(self.frames > 0 || is_whole, "it is cut off before its first sample");
                self.ending = Some(ending);
                return Ok(None);
            }
        }
        Ok(Some(&self.samples))
    }

    /// What is lost or cannot be decoded becomes silence, so that the rest keeps its time.
    fn decode(&mut self, packet: &Packet) {
        let stamp = packet.pts.get();
        let expected =
            self.next_stamp.replace(stamp.saturating_add_unsigned(packet.block_dur().get()));
        let mut lost = expected.map_or(0, |expected| stamp.saturating_sub(expected).max(0) as u64);
        match self.codec.decode(packet) {
            Ok(sound) if sound.spec().channels().count() == self.channels => {
                sound.copy_to_vec_interleaved(&mut self.samples);
            }
            _ => {
                self.samples.clear();
                lost = lost.saturating_add(packet.dur.get());
            }
        }
        if lost >= *LOST_FRAMES.start() {
            let count = lost.min(*LOST_FRAMES.end()) as usize * self.channels;
            self.samples.splice(..0, std::iter::repeat_n(f32::NAN, count));
        }
        if let Trim::Delay(delay) = &mut self.stream.trim {
            let early = (*delay).min((self.samples.len() / self.channels) as u64);
            *delay -= early;
            self.samples.drain(..early as usize * self.channels);
            let left = self.stream.stated_frames.map_or(u64::MAX, |stated| stated - self.frames);
            self.samples.truncate(
                usize::try_from(left).unwrap_or(usize::MAX).saturating_mul(self.channels),
            );
        }
        for (index, sample) in self.samples.iter_mut().enumerate() {
            if !sample.is_finite() {
                *sample = 0.0;
                self.first_damage.get_or_insert(self.frames + (index / self.channels) as u64);
            }
        }
        self.frames += (self.samples.len() / self.channels) as u64;
    }

    pub fn notes(&self) -> Vec<String> {
        let seconds = |frames: u64| frames as f64 / f64::from(self.sample_rate);
        let damage = self.first_damage.map(|frame| {
            format!("it has damaged samples, first at {:.3} s, which are silent", seconds(frame))
        });
        let read = seconds(self.frames);
        let ending = match (&self.ending, self.missing_frames()) {
            (Some(Next::AnotherRecording), _) => {
                Some(format!("only the first of its recordings was read, which lasts {read:.3} s"))
            }
            (Some(_), Some(missing)) => Some(format!(
                "it is cut off: only {read:.3} of its {:.3} s are there",
                seconds(self.frames + missing)
            )),
            (Some(Next::Break), None) => Some(format!("it is cut off after {read:.3} s")),
            _ => None,
        };
        let start = (self.stream.trim == Trim::Unknown).then(|| {
            "it does not say where its sound starts, which may come some 50 ms late".to_owned()
        });
        self.stream.note.clone().into_iter().chain(start).chain(damage).chain(ending).collect()
    }

    fn missing_frames(&self) -> Option<u64> {
        self.stream.stated_frames?.checked_sub(self.frames).filter(|&missing| missing > 0)
    }
}

/// `symphonia` trusts some of a file's numbers, and a host must not go down with it.
fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(anyhow!("it is too damaged to be decoded")))
}
