//! Samples that are stored one after the other, as in WAV, AIFF and CAF.

use std::io::Read;

use anyhow::{Result, bail};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters};
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};

use super::source::Source;
use super::stream::{Next, Stream, Trim};

const PACKET_FRAMES: u64 = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    Signed,
    Unsigned,
    /// Signed, in the lower three of four bytes.
    Bottom24,
    Float,
    ALaw,
    MuLaw,
}

/// What a header says. None of it is checked yet.
pub struct Layout {
    pub coding: Coding,
    /// The bytes of one sample.
    pub width: u64,
    pub is_big_endian: bool,
    pub channels: u64,
    pub sample_rate: u64,
    /// The bytes of all samples, or `None` if they go on to the file's end.
    pub length: Option<u64>,
}

impl Layout {
    /// `source` is at the first sample.
    pub fn open(self, source: Source) -> Result<Stream> {
        let mut parameters = AudioCodecParameters::new();
        parameters
            .for_codec(self.codec()?)
            .with_channels(Channels::Discrete(self.channels as u16))
            .with_sample_rate(u32::try_from(self.sample_rate).unwrap_or(u32::MAX));
        if self.coding == Coding::Bottom24 {
            parameters.with_bits_per_coded_sample(24);
        }
        let frame_bytes = self.width * self.channels;
        let frames = |bytes: u64| bytes.checked_div(frame_bytes);
        let stated_frames = self.length.and_then(frames);
        let present_frames = source.remaining().and_then(frames);
        let mut samples = source.take(self.length.unwrap_or(u64::MAX));
        let next = move || {
            let mut bytes = Vec::new();
            samples.by_ref().take(PACKET_FRAMES * frame_bytes).read_to_end(&mut bytes)?;
            Ok(match bytes.is_empty() {
                true => Next::End,
                false => Next::Packet(Packet::new(0, Timestamp::ZERO, Duration::ZERO, bytes)),
            })
        };
        let expected_frames = stated_frames.into_iter().chain(present_frames).min();
        Ok(Stream {
            parameters,
            stated_frames,
            expected_frames,
            trim: Trim::None,
            note: None,
            next: Box::new(next),
        })
    }

    fn codec(&self) -> Result<AudioCodecId> {
        let [little_endian, big_endian] = match (self.coding, self.width) {
            (Coding::Unsigned, 1) => [CODEC_ID_PCM_U8; 2],
            (Coding::Signed, 1) => [CODEC_ID_PCM_S8; 2],
            (Coding::Signed, 2) => [CODEC_ID_PCM_S16LE, CODEC_ID_PCM_S16BE],
            (Coding::Signed, 3) => [CODEC_ID_PCM_S24LE, CODEC_ID_PCM_S24BE],
            (Coding::Signed | Coding::Bottom24, 4) => [CODEC_ID_PCM_S32LE, CODEC_ID_PCM_S32BE],
            (Coding::Float, 4) => [CODEC_ID_PCM_F32LE, CODEC_ID_PCM_F32BE],
            (Coding::Float, 8) => [CODEC_ID_PCM_F64LE, CODEC_ID_PCM_F64BE],
            (Coding::ALaw, 1) => [CODEC_ID_PCM_ALAW; 2],
            (Coding::MuLaw, 1) => [CODEC_ID_PCM_MULAW; 2],
            (_, width) => bail!(
                "its samples have {} bits: integers of up to 32 are read, and floating point of \
                 32 or 64",
                8 * width
            ),
        };
        Ok(if self.is_big_endian { big_endian } else { little_endian })
    }
}
