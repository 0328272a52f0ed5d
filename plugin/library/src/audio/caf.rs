//! The chunks and the packets of a Core Audio Format file.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_ALAC, CODEC_ID_FLAC, CODEC_ID_MP3,
};
use symphonia::core::io::BufReader;
use symphonia::core::packet::Packet;
use symphonia::core::units::{Duration, Timestamp};
use symphonia_common::mpeg::formats::{
    ESDescriptor, ObjectDescriptor, read_object_descriptor_header,
};

use super::chunks::Style;
use super::config;
use super::pcm::{Coding, Layout};
use super::source::Source;
use super::stream::{Next, Stream, Trim};
use crate::text::quoted;

/// Enough for the packet table of many hours.
const MAX_CHUNK_BYTES: u64 = 64 << 20;

const STYLE: Style = Style::BigEndian;

#[derive(Default)]
struct Chunks {
    description: Vec<u8>,
    cookie: Vec<u8>,
    packet_table: Vec<u8>,
    /// Where the samples start, and their bytes unless they go on to the file's end.
    samples: Option<(u64, Option<u64>)>,
}

pub fn open(source: Source) -> Result<Stream> {
    // The packet table may come after the samples.
    let mut source = source.spooled()?;
    let chunks = Chunks::read(&mut source)?;
    let (start, length) = chunks.samples.context("it ends without samples")?;
    let description = chunks.description.first_chunk::<32>();
    let description = description.context("the description of its samples is cut off")?;
    source.go_to(start)?;
    let [rate, flags, packet_bytes, packet_frames, channels] =
        [0..8, 12..16, 16..20, 20..24, 24..28].map(|place| STYLE.number(description, place));
    let sample_rate = f64::from_bits(rate).round() as u64;
    let layout = |coding: Coding| {
        let (width, is_big_endian) = (packet_bytes / channels.max(1), flags & 2 == 0);
        Layout { coding, width, is_big_endian, channels, sample_rate, length }
    };
    let codec = match &description[8..12] {
        b"lpcm" if flags & 1 == 1 => return layout(Coding::Float).open(source),
        b"lpcm" => return layout(Coding::Signed).open(source),
        b"alaw" => return layout(Coding::ALaw).open(source),
        b"ulaw" => return layout(Coding::MuLaw).open(source),
        b"aac " | b"aach" | b"aacp" => CODEC_ID_AAC,
        b"alac" => CODEC_ID_ALAC,
        b".mp3" => CODEC_ID_MP3,
        b"flac" => CODEC_ID_FLAC,
        name => bail!(
            "its samples are compressed as {}: save it as PCM or FLAC",
            quoted(&String::from_utf8_lossy(name))
        ),
    };
    let mut parameters = AudioCodecParameters::new();
    parameters
        .for_codec(codec)
        .with_sample_rate(u32::try_from(sample_rate).unwrap_or(u32::MAX))
        .with_channels(Channels::Discrete(channels as u16));
    parameters.extra_data = match codec {
        CODEC_ID_AAC => aac_config(&chunks.cookie),
        _ => Some(chunks.cookie.into()),
    };
    let note = config::apply(&mut parameters)?;

    let table = chunks.packet_table;
    ensure!(table.len() >= 24, "its table of packets is missing, so it may be cut off");
    let [mut count, frames, delay] = [0..8, 8..16, 16..20].map(|place| STYLE.number(&table, place));
    let is_whole = length <= source.remaining();
    // Apple Lossless needs no trimming, and ffmpeg counts its last packet as a full one.
    let is_exact = codec == CODEC_ID_ALAC && delay == 0 && is_whole;
    let (mut entries, mut stamp) = (table.into_iter().skip(24), 0_i64);
    let next = move || {
        let Some(left) = count.checked_sub(1) else { return Ok(Next::End) };
        count = left;
        let [Some(size), Some(frames)] = [packet_bytes, packet_frames]
            .map(|fixed| if fixed > 0 { Some(fixed) } else { variable_number(&mut entries) })
        else {
            return Ok(Next::Break);
        };
        let mut bytes = Vec::new();
        if size == 0 || source.by_ref().take(size).read_to_end(&mut bytes)? as u64 != size {
            return Ok(Next::Break);
        }
        let packet = Packet::new(0, Timestamp::new(stamp), Duration::new(frames), bytes);
        stamp = stamp.saturating_add_unsigned(frames);
        Ok(Next::Packet(packet))
    };
    let frames = Some(frames).filter(|&frames| frames > 0);
    Ok(Stream {
        parameters,
        stated_frames: frames.filter(|_| !is_exact),
        expected_frames: frames,
        trim: Trim::Delay(delay),
        note,
        next: Box::new(next),
    })
}

impl Chunks {
    /// Whatever follows the last whole header is padding.
    fn read(source: &mut Source) -> Result<Self> {
        source.skip(8)?;
        let mut chunks = Self::default();
        while let Some(&header) = source.peek(12)?.first_chunk::<12>() {
            let length = STYLE.number(&header, 4..12);
            let start = source.position() + 12;
            source.skip(12)?;
            let body = match &header[..4] {
                b"desc" => &mut chunks.description,
                b"kuki" => &mut chunks.cookie,
                b"pakt" => &mut chunks.packet_table,
                name => {
                    // A count of edits comes before the samples.
                    let bytes = (length != u64::MAX).then(|| length.saturating_sub(4));
                    chunks.samples =
                        chunks.samples.or((name == b"data").then_some((start + 4, bytes)));
                    source.skip(length)?;
                    continue;
                }
            };
            body.clear();
            source.by_ref().take(length.min(MAX_CHUNK_BYTES)).read_to_end(body)?;
            source.go_to(start.saturating_add(length))?;
        }
        Ok(chunks)
    }
}

/// AAC's cookie is the descriptor that MPEG-4 has around the configuration.
fn aac_config(cookie: &[u8]) -> Option<Box<[u8]>> {
    let mut reader = BufReader::new(cookie);
    let (_, length) = read_object_descriptor_header(&mut reader).ok()?;
    Some(ESDescriptor::read(&mut reader, length).ok()?.dec_config.dec_specific_info?.extra_data)
}

/// Seven bits a byte, of which all but the last have the top bit set.
fn variable_number(bytes: &mut impl Iterator<Item = u8>) -> Option<u64> {
    let mut number = 0;
    for byte in bytes.take(9) {
        number = number << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}
